"""One run as it is verified, and what the page says of it. Static cases and cycles share this."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from anchorcalcs.basics.sources import GEOMETRY
from anchorcalcs.basics.units import FACTOR, LENGTH
from anchorcalcs.equations import mechanisms
from anchorcalcs.equations.common import sum_up
from anchorcalcs.methods.concrete.groups import Group
from anchorcalcs.methods.concrete.runs import (
    Front,
    Row,
    Run,
    Stagger,
    along_edge,
    arms,
    counted_places,
    distances_to,
    nearly_in_line,
)
from anchorcalcs.statics.geometry import Geometry
from anchorcalcs.working.working import Value, Working, given

_STAGGER = mechanisms.stagger.source


class Body(NamedTuple):
    run: Run
    is_source: bool
    is_faded: bool = False
    """Whether it is no run of the source's, and yet has its side edges, by the twist."""

    @property
    def is_cut(self) -> bool:
        return self.is_source or self.is_faded

    def __str__(self) -> str:
        row, anchors = self.run.row, Group(tuple(sorted(self.run.anchors)))
        if row.is_front:
            return "the front row" if self.run.is_whole else f"{anchors} of the front row"
        return f"{anchors} at {'their' if len(anchors.anchors) > 1 else 'its'} own distance"


def introduce(w: Working, geometry: Geometry, body: Body) -> None:
    """Say what is verified, unless that is simply the front row."""
    run = body.run
    if not (geometry.is_grid and body.is_source):
        w.rely("edge-runs")
    if body.is_source and not run.is_whole:
        w.say("A gap exceeds 3 $c_1$, so the row falls into parts. The worst is {}.", str(body))
    elif not body.is_source and w.prints:
        has_sides = geometry.flanks(Working(), run.row.side, run.anchors)
        sides = "with the side edges, by the twist" if body.is_faded else "as if without side edges"
        w.say(
            "Of all runs of anchors the worst is {}{}.", str(body), f", {sides}" * bool(has_sides)
        )


def fades(w: Working, geometry: Geometry, row: Row, anchors: Sequence[int]) -> dict[int, Value]:
    """λ of those of the anchors that are nearly in the leader's line."""
    listed = [s for s in nearly_in_line(geometry, row.side, row.leader)[1] if s.anchor in anchors]
    if not listed:
        return {}
    c_1, found = geometry.edge_distance(w, row.leader, row.side), {}
    caption = (
        f"Anchors $δ$ out of the line of anchor {row.leader + 1}. Each is $δ_a$ further out than "
        "the neighbour in brackets, and $a$ from it along the edge"
    )
    with w.sheet(caption, "Anchor", "δ", "δ_a", "a", "λ") as rows:
        for each in listed:
            number = each.anchor + 1
            delta, delta_a, a = (
                Value(f"{name}{number}", length, LENGTH, "in the table", _STAGGER, is_rounded=True)
                for name, length in (("δ_", each.delta), ("δ_a,", each.delta_a), ("a_", each.a))
            )
            fade = w.solve(mechanisms.stagger, delta, c_1, delta_a, a, name=f"λ_{number}")
            found[each.anchor] = fade
            rows.append((f"{number} ({each.neighbour + 1})", [delta, delta_a, a, fade]))
    return found


def shares(w: Working, geometry: Geometry, run: Run) -> list[Value] | None:
    """By how much each anchor counts, unless all count in full."""
    if not (run.row.staggers and (faded := fades(w, geometry, run.row, run.anchors))):
        return None
    whole = given("k_i", 1, FACTOR, "an anchor in the line counts in full", _STAGGER)
    return [
        w.solve(mechanisms.share_in_row, faded[i], name=f"k_{i + 1}") if i in faded else whole
        for i in run.anchors
    ]


def size_of(w: Working, geometry: Geometry, run: Run, parts: list[Value] | None) -> Value:
    if parts:
        return w.solve(sum_up, parts, name="n_run", title="Anchors in this run")
    if run.is_whole and run.row.is_front:
        return geometry.count(run.anchors)
    return given("n_run", len(run.anchors), FACTOR, "anchors in this run", GEOMETRY)


def sharing(geometry: Geometry, row: Row) -> Value:
    """Among how many anchors the shear towards the edge is shared."""
    return geometry.count(row.anchors) if row.is_front else geometry.n


def levers(geometry: Geometry, run: Run) -> list[list[Value]]:
    """For each anchor, torsion's arms towards the edge and along it, and its place in the run."""
    side, anchors = run.row.side, run.anchors
    c = distances_to(geometry, side)[run.row.leader]
    u = counted_places(along_edge(geometry, side)[anchors], c)
    u = np.round(u - np.average(u, weights=run.row.shares[run.start : run.stop]), 9) + 0.0
    towards, along = (each[anchors] for each in arms(geometry, side))
    columns = (
        ("r_⊥,", towards, "the arm with which $T$ pushes it towards the edge"),
        ("r_∥,", along, "the arm with which $T$ pushes it along the edge"),
        ("u_", u, "its place from the middle of the run"),
    )
    return [
        [
            Value(f"{name}{anchor + 1}", numbers[i], LENGTH, meaning, GEOMETRY, is_rounded=True)
            for name, numbers, meaning in columns
        ]
        for i, anchor in enumerate(anchors)
    ]


def levers_explained(side: str) -> str:
    towards, along = {
        "left": ("$r_y$", "$r_x$"),
        "right": ("−$r_y$", "$r_x$"),
        "bottom": ("−$r_x$", "−$r_y$"),
        "top": ("$r_x$", "−$r_y$"),
    }[side]
    return (
        f"At the {side} edge $r_⊥$ is {towards} and $r_∥$ is {along}. $u$ is from the run's mean, "
        "with each gap counted up to 3 $c_1$"
    )


def thresholds(
    w: Working, geometry: Geometry, fronts: Sequence[Front]
) -> list[tuple[Value, Value]]:
    """The two ends of each front row's range."""
    w.say(
        "The front row is staggered. At a threshold from 0 to 1 it has the anchors whose $λ$ is "
        "below that, all taken at the nearest one's distance. The mean over the thresholds counts."
    )
    found = fades(w, geometry, fronts[-1].row, fronts[-1].row.anchors)

    def level(stagger: Stagger | None, end: int) -> Value:
        name, meaning = (("λ_min", "the first threshold"), ("λ_max", "the last threshold"))[end]
        return found[stagger.anchor] if stagger else given(name, end, FACTOR, meaning, _STAGGER)

    return [(level(front.lower, 0), level(front.upper, 1)) for front in fronts]


def announce(w: Working, row: Row, ends: tuple[Value, Value]) -> None:
    anchors = Group(tuple(sorted(row.anchors)))
    w.step("From {} to {}, the front row is {}", *(end.amount for end in ends), str(anchors))


def mean(w: Working, rows: Sequence[tuple[int, tuple[Value, Value], Value]], name: str) -> Value:
    """Each row has its number, its thresholds and its utilisation."""
    w.step("The staggered row")
    parts = [
        w.solve(mechanisms.between_thresholds, upper, lower, name=f"Δλ_{number}")
        for number, (lower, upper), _ in rows
    ]
    return w.solve(mechanisms.mean_of_rows, parts, [used for *_, used in rows], name=name)
