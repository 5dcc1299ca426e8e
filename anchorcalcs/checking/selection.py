"""Try the whole catalogue on each fixing."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

from anchorcalcs.anchors.candidates import candidates, from_file
from anchorcalcs.anchors.families import anchor_label, design_for
from anchorcalcs.basics.displayed import Displayed
from anchorcalcs.basics.results import RESULTS_FORMAT, Governing
from anchorcalcs.basics.text import plain
from anchorcalcs.basics.ties import least
from anchorcalcs.basics.units import measure, printing_in, utilisation_text
from anchorcalcs.checking.projects import Progress
from anchorcalcs.checking.thickness import thinnest_that_passes
from anchorcalcs.checking.trial import caveats, outcome, own_points, screened, with_anchor
from anchorcalcs.methods.modes import title_of
from anchorcalcs.project.consistency import splitting_findings
from anchorcalcs.project.fields import as_typed
from anchorcalcs.project.loading import ProjectSource, load_project
from anchorcalcs.project.models import Anchor, Fixing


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
    confirm: tuple[str, ...] = ()
    """The points to confirm that come with this anchor. `reason` ends with them."""
    least_thickness: float | None = None
    """Under a profile, the thinnest plate with which this anchor passes, in mm."""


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


def _to_confirm(points: Sequence[str]) -> str:
    return " ".join(f"Confirm: {point}" for point in points)


def _option(fixing: Fixing, anchor: Anchor) -> Option:
    changed = with_anchor(fixing, anchor)
    fields = as_typed(anchor, fixing.units, exclude_none=True)
    label = anchor_label(changed) + (f" at {measure(anchor.h_ef)}" if anchor.h_ef else "")
    if (missing := list(splitting_findings(changed))) and design_for(changed).in_scope:
        return Option(
            fields, label, "", "out-of-scope", None, None, f"base.c_cr_sp {missing[0][1]}."
        )
    result = outcome(screening := screened(changed))
    confirm: tuple[str, ...] = ()
    if result.verdict == "pass":
        points = [*caveats(screening.design), *(note.marked for note in own_points(result.notes))]
        confirm = tuple(map(plain, points))
    if result.verdict == "fail" and result.governing:
        title, used = (
            title_of(result.governing.check, result.titles),
            utilisation_text(result.utilisation),
        )
        reasons = [f"{title}: {used} in case {result.governing.case}."]
    else:
        reasons = [note.text for note in result.notes if note.kind in ("limit", "departure")]
    reason = " ".join(filter(None, [*reasons, _to_confirm(confirm)]))
    found = result.part, result.verdict, result.utilisation, result.governing
    return Option(fields, label, *found, reason, confirm)


def _shallowest(fixing: Fixing, depths: Sequence[Anchor]) -> Option:
    """The least depth that passes, or else the one that comes nearest."""
    tried = []
    for anchor in depths:
        tried.append(_option(fixing, anchor))
        if tried[-1].verdict == "pass":
            return tried[-1]
    failing = [option for option in tried if option.verdict == "fail"]
    return least(failing or tried, lambda option: option.utilisation or math.inf)


def options_for(fixing: Fixing, wanted: Anchor) -> list[Option]:
    options = [_shallowest(fixing, depths) for depths in from_file(fixing, wanted)]
    if not wanted.file:
        anchors = candidates(wanted, fixing.base.is_masonry)
        anchors = anchors or [wanted] * bool(wanted.product and wanted.size)
        options += [_option(fixing, anchor) for anchor in anchors]
    return options


def anchor_of(option: Option, fixing: Fixing) -> Anchor:
    return Anchor.model_validate(option.anchor, context={"units": fixing.units})


def _with_plate(fixing: Fixing, option: Option) -> Option:
    changed = with_anchor(fixing, anchor_of(option, fixing))
    if not fixing.fixture.profile or any(splitting_findings(changed)):
        return option
    thickness = thinnest_that_passes(screened(changed))
    if not thickness:
        return option
    if option.verdict == "pass":
        reason = f"The least plate is {measure(thickness)} thick. {option.reason}".strip()
    else:
        reason = f"{option.reason} It passes with a plate of {measure(thickness)}."
    return replace(option, reason=reason, least_thickness=thickness)


def with_numbered_points(options: Sequence[Option]) -> tuple[list[str], list[str]]:
    """Each option's reason with numbers for its points to confirm, and those points, once each."""
    points = list(dict.fromkeys(point for option in options for point in option.confirm))
    reasons = []
    for option in options:
        numbers = ", ".join(str(points.index(point) + 1) for point in option.confirm)
        before = option.reason.removesuffix(_to_confirm(option.confirm))
        reasons.append(before + f"Confirm {numbers}." * bool(numbers))
    return reasons, points


def select(
    project: ProjectSource, *, whole_catalogue: bool = False, progress: Progress | None = None
) -> Selection:
    """The anchors that pass. A fixing's `anchor` is a filter, unless `whole_catalogue`."""
    fixings, found = load_project(project, partial_anchors=True).fixings, []
    for fixing in fixings:
        wanted = Anchor() if whole_catalogue else fixing.anchor
        with printing_in(fixing.units):
            options = [_with_plate(fixing, option) for option in options_for(fixing, wanted)]
        passing = tuple(option for option in options if option.verdict == "pass")
        found.append(
            FixingSelection(fixing.id, passing, tuple(o for o in options if o.verdict != "pass"))
        )
        if progress:
            progress("Selecting", len(found), len(fixings))
    return Selection(tuple(found))
