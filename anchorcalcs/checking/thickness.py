"""The least thickness of a plate. An anchor limits it from above too, so this does not halve."""

from anchorcalcs.checking.search import Trials
from anchorcalcs.methods.screening import Screening
from anchorcalcs.project.models import Fixing

_THICKEST = 100
_ROUGH = (10, 15, 20, 25, 30, 40, 50, 60, 80, _THICKEST)


def with_thickness(fixing: Fixing, thickness: float) -> Fixing:
    fixture = fixing.fixture.model_copy(update={"thickness": thickness})
    return fixing.model_copy(update={"fixture": fixture})


def least_thickness(trials: Trials, above: float = 0) -> tuple[float, Screening] | None:
    """In whole millimetres."""
    return trials.first(with_thickness, (t for t in range(1, _THICKEST + 1) if t > above))


def thinnest_that_passes(screening: Screening) -> float | None:
    """For one of many anchors: most of those that no plate would save are dismissed quickly."""
    trials = Trials(screening.design.fixing)
    trials.learn(screening)
    tried = (trials.fixing.fixture.thickness or 0, *_ROUGH)
    found = trials.first(with_thickness, tried) and least_thickness(trials)
    return found[0] if found else None
