"""The least thickness of a plate. An anchor limits it from above too, so this does not halve."""

from anchorcalcs.basics.units import INCH, at_most
from anchorcalcs.checking.search import Trials
from anchorcalcs.methods.screening import Screening
from anchorcalcs.project.models import Fixing

_PLATES = {"si": [*range(1, 101)], "us": [eighths * INCH / 8 for eighths in range(1, 33)]}
_ROUGH = {"si": (10, 15, 20, 25, 30, 40, 50, 60, 80, 100), "us": _PLATES["us"][3::2]}


def with_thickness(fixing: Fixing, thickness: float) -> Fixing:
    fixture = fixing.fixture.model_copy(update={"thickness": thickness})
    return fixing.model_copy(update={"fixture": fixture})


def least_thickness(trials: Trials, above: float = 0) -> tuple[float, Screening] | None:
    """In whole millimetres, or eighths of an inch."""
    plates = _PLATES[trials.fixing.units]
    return trials.first(with_thickness, (t for t in plates if not at_most(t, above)))


def thinnest_that_passes(screening: Screening) -> float | None:
    """For one of many anchors: most of those that no plate would save are dismissed quickly."""
    trials = Trials(screening.design.fixing)
    trials.learn(screening)
    tried = (trials.fixing.fixture.thickness or 0, *_ROUGH[trials.fixing.units])
    found = trials.first(with_thickness, tried) and least_thickness(trials)
    return found[0] if found else None
