"""Try the whole catalogue on each fixing."""

from dataclasses import asdict, dataclass
from typing import Any

from anchorcalcs.checking import Progress
from anchorcalcs.displayed import Displayed
from anchorcalcs.methods.candidates import candidates
from anchorcalcs.methods.design import TITLES
from anchorcalcs.methods.dispatch import anchor_label, design_for
from anchorcalcs.methods.screening import screen
from anchorcalcs.methods.trial import outcome
from anchorcalcs.project.consistency import splitting_findings
from anchorcalcs.project.loading import ProjectSource, load_project
from anchorcalcs.project.models import Anchor, Fixing
from anchorcalcs.results import RESULTS_FORMAT, Governing
from anchorcalcs.units import typed, utilisation_text

_CAVEATS = ("confirm-splitting-values",)


@dataclass(frozen=True)
class Option:
    """`anchor` can be pasted into the project file. `reason` is why not, or a caveat."""

    anchor: dict[str, Any]
    label: str
    part: str
    verdict: str
    utilisation: float | None
    governing: Governing | None
    reason: str


@dataclass(frozen=True)
class FixingSelection:
    id: str
    passing: tuple[Option, ...]
    """Smallest first."""
    rejected: tuple[Option, ...]


@dataclass(frozen=True)
class Selection(Displayed):
    fixings: tuple[FixingSelection, ...]

    @property
    def passed(self) -> bool:
        """Whether every fixing has an anchor that passes."""
        return all(fixing.passing for fixing in self.fixings)

    def to_dict(self) -> dict[str, Any]:
        return {"format": RESULTS_FORMAT, "fixings": [asdict(fixing) for fixing in self.fixings]}


def _option(fixing: Fixing, anchor: Anchor) -> Option:
    changed = fixing.model_copy(update={"anchor": anchor})
    fields = anchor.model_dump(exclude_none=True)
    label = anchor_label(anchor) + (f" at {typed(anchor.h_ef)} mm" if anchor.h_ef else "")
    design = design_for(changed)
    if design.in_scope and (missing := [message for _, message in splitting_findings(changed)]):
        return Option(fields, label, "", "out-of-scope", None, None, f"base.c_cr_sp {missing[0]}.")
    result = outcome(screen(design))
    if result.verdict == "fail" and result.governing:
        title, used = TITLES[result.governing.check], utilisation_text(result.utilisation)
        reason = f"{title}: {used} in case {result.governing.case}."
    else:
        notes = (n for n in result.notes if n.kind in ("limit", "departure") or n.id in _CAVEATS)
        reason = " ".join(f"Confirm: {n.text}" if n.kind == "confirm" else n.text for n in notes)
    return Option(
        fields, label, result.part, result.verdict, result.utilisation, result.governing, reason
    )


def select(
    project: ProjectSource, *, whole_catalogue: bool = False, progress: Progress | None = None
) -> Selection:
    """The anchors that pass. A fixing's `anchor` is a filter, unless `whole_catalogue`."""
    fixings, found = load_project(project, partial_anchors=True).fixings, []
    for fixing in fixings:
        wanted = Anchor() if whole_catalogue else fixing.anchor
        anchors = candidates(wanted, fixing.base.is_masonry) or [wanted] * bool(
            wanted.product and wanted.size
        )
        options = [_option(fixing, anchor) for anchor in anchors]
        passing = tuple(option for option in options if option.verdict == "pass")
        found.append(
            FixingSelection(fixing.id, passing, tuple(o for o in options if o.verdict != "pass"))
        )
        if progress:
            progress("Selecting", len(found), len(fixings))
    return Selection(tuple(found))
