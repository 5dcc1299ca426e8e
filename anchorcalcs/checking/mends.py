"""What would make a fixing pass. Every suggestion has been checked against all its load cases."""

from collections.abc import Iterator
from dataclasses import dataclass

from anchorcalcs.anchors.candidates import replacements
from anchorcalcs.basics.results import Note
from anchorcalcs.basics.text import Text, joined, markup, text
from anchorcalcs.basics.units import measure, utilisation_text
from anchorcalcs.checking.search import FURTHEST, Trials
from anchorcalcs.checking.thickness import least_thickness, with_thickness
from anchorcalcs.checking.trial import caveats, own_points, passes, with_anchor
from anchorcalcs.checking.verdict import remarks
from anchorcalcs.methods.screening import Screening
from anchorcalcs.project.consistency import splitting_findings
from anchorcalcs.project.models import Fixing
from anchorcalcs.project.own_checks import EDGES, OVERHANGS, PREFIX, SPACINGS, parsed
from anchorcalcs.statics.geometry import Geometry

_BY_SCALING = "with the points and the fixture scaled alike"


@dataclass(frozen=True)
class Mend:
    note: Note
    fixing: Fixing
    """As the mend would have it."""


def suggestions(screening: Screening) -> list[Mend]:
    if passes(screening):
        return []
    trials = Trials(screening.design.fixing)
    trials.learn(screening)
    found = [*_other_anchor(trials, remarks(screening)), *_dimensions(trials, screening)]
    return [*found, *_thicker_fixture(trials)]


def mends(screening: Screening) -> list[Note]:
    words = (
        "No other anchor could be shown to pass, and no edge distance, spacing or thickness mends "
        "it alone. The command select --all gives each anchor's reason."
    )
    none = [] if passes(screening) else [Note("mend-none", "mend", markup(words))]
    return [mend.note for mend in suggestions(screening)] or none


def _gives(screening: Screening) -> Text:
    """The end of every mend's first sentence, and what that figure rests on."""
    worst = max(float(envelope.utilisation.max()) for envelope in screening.envelopes.values())
    return joined(
        " ", [text(f"utilisation {utilisation_text(worst)}."), *caveats(screening.design)]
    )


def _reading(fixing: Fixing, *names: str) -> set[str]:
    """The own checks that use any of these names."""
    return {PREFIX + c.name for c in fixing.own_checks if {*names} & {*parsed(c).provided}}


def _other_anchor(trials: Trials, known: list[Note]) -> Iterator[Mend]:
    fixing = trials.fixing
    for anchor in replacements(fixing):
        changed = with_anchor(fixing, anchor)
        if any(splitting_findings(changed)) or not trials.may_pass(changed):
            continue
        if screening := trials.verified(changed):
            design = screening.design
            depth = markup(" at {}", design.h_ef) if design.h_ef else ""
            words = markup(
                "Use {}{}{}: {}",
                design.anchor,
                depth,
                f" ({design.installation.part})" * bool(design.installation.part),
                _gives(screening),
            )
            if "confirm-splitting-values" in design.remarks.rulings:
                words += text(" Look up the splitting and pull-out values again for this size.")
            if points := [n.marked for n in own_points(remarks(screening)) if n not in known]:
                words += markup(" With it, confirm too: {}", joined(" ", points))
            yield Mend(Note("mend-anchor", "mend", words), changed)
            return


def _without_departure(fixing: Fixing, name: str) -> Fixing:
    """Its reason was for the distance that is being changed."""
    kept = {key: reason for key, reason in fixing.departures.items() if key != name}
    return fixing.model_copy(update={"departures": kept})


def _further_edges(fixing: Fixing, least: float) -> Fixing:
    moved = {side: max(c, least) for side, c in fixing.edges if c is not None}
    changed = fixing.model_copy(update={"edges": fixing.edges.model_copy(update=moved)})
    return _without_departure(changed, "edge-below-minimum")


def _wider_spacing(fixing: Fixing, least: float) -> Fixing:
    """The fixture grows with the group, and the edge distances stay."""
    fixing = _without_departure(fixing, "spacing-below-minimum")
    if not (layout := fixing.layout.as_grid()):
        return _scaled(fixing, least / Geometry(fixing).least_distances[0].number)
    fixture, spacings, outline = fixing.fixture, {}, {}
    for count, name, side in ((layout.nx, "sx", "width"), (layout.ny, "sy", "length")):
        if count == 1:
            continue
        spacings[name] = max(getattr(layout, name), least)
        if size := getattr(fixture, side):
            outline[side] = size + (count - 1) * (spacings[name] - getattr(layout, name))
    changes = {
        "layout": layout.model_copy(update=spacings),
        "fixture": fixture.model_copy(update=outline),
    }
    return fixing.model_copy(update=changes)


def _scaled(fixing: Fixing, ratio: float) -> Fixing:
    sides = {s: ratio * size for s in ("width", "length") if (size := getattr(fixing.fixture, s))}
    points = [[ratio * along for along in point] for point in fixing.layout.points]
    changes = {
        "layout": fixing.layout.model_copy(update={"points": points}),
        "fixture": fixing.fixture.model_copy(update=sides),
    }
    return fixing.model_copy(update=changes)


def _thicker_member(fixing: Fixing, least: float) -> Fixing:
    return fixing.model_copy(update={"base": fixing.base.model_copy(update={"thickness": least})})


def _thicker_fixture(trials: Trials) -> Iterator[Mend]:
    """Only a profile, or an own check, makes its thickness count."""
    fixing, fixture = trials.fixing, trials.fixing.fixture
    counts = fixture.profile or _reading(fixing, "t_fix") & trials.checks.keys()
    if counts and fixture.thickness and (found := least_thickness(trials, fixture.thickness)):
        words = markup("Make the fixture {} thick: {}", measure(found[0]), _gives(found[1]))
        yield Mend(Note("mend-fixture", "mend", words), with_thickness(fixing, found[0]))


def _dimensions(trials: Trials, screening: Screening) -> Iterator[Mend]:
    geometry = screening.design.geometry
    for name, change, lengths, altered, template in (
        (
            "edge",
            _further_edges,
            geometry.edges.values(),
            EDGES,
            "Keep every edge at least {} away: {}",
        ),
        (
            "spacing",
            _wider_spacing,
            geometry.least_distances,
            (*SPACINGS, *OVERHANGS, "b_x", "b_y"),
            "Space the anchors at least {} apart, "
            + ("with the fixture grown to suit" if geometry.is_grid else _BY_SCALING)
            + " and the same edge distances: {}",
        ),
        (
            "thickness",
            _thicker_member,
            [geometry.h],
            ["h"],
            "Make the member at least {} thick: {}",
        ),
    ):
        if (start := min((length.number for length in lengths), default=None)) is None:
            continue
        found, following = trials.least(change, start), _reading(trials.fixing, *altered)
        bends = name == "spacing" and bool(trials.fixing.fixture.profile)
        if not found and (bends or following & trials.checks.keys()):
            # Halving misses a length that lies between our least and another check's greatest.
            found = trials.first(
                change, trials.lengths(start, FURTHEST if following else 2 * start)
            )
        if found:
            words = markup(template, measure(found[0]), _gives(found[1]))
            words += text(" An own check uses this length, so more may fail." * bool(following))
            words += text(" A wider plate bends more, so more may fail." * bends)
            yield Mend(Note(f"mend-{name}", "mend", words), change(trials.fixing, found[0]))
