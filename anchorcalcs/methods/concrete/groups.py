"""The anchors that share a cone, and its projected area."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby
from typing import Literal

import numpy as np

from anchorcalcs.basics.sources import GEOMETRY, ours
from anchorcalcs.basics.units import FACTOR, LENGTH, at_least, at_most
from anchorcalcs.equations import annex_c, breakout
from anchorcalcs.equations.common import smallest, sum_up
from anchorcalcs.methods.concrete import subsets, union
from anchorcalcs.statics.geometry import ENDS, SIGN, Geometry
from anchorcalcs.working.shapes import Rectangle
from anchorcalcs.working.working import Value, Working, given


@lru_cache(maxsize=1000)
def _listed(anchors: tuple[int, ...]) -> str:
    """From 1, with a long run as its two ends."""
    runs = (
        [i + 1 for _, i in run] for _, run in groupby(enumerate(anchors), lambda p: p[1] - p[0])
    )
    return ", ".join(f"{r[0]} to {r[-1]}" if len(r) > 4 else ", ".join(map(str, r)) for r in runs)


@dataclass(frozen=True)
class Group:
    anchors: tuple[int, ...]
    role: Literal["", "far", "cluster", "share"] = ""
    """As it stands; or taken far from edges; or so and any subset of the layout; or one anchor on
    its own share of the area."""

    def __str__(self) -> str:
        named = f"anchor{'s' * (len(self.anchors) > 1)} {_listed(self.anchors)}"
        remarks = {"far": ", taken far from edges", "share": " on its own share of the area"}
        return named + remarks.get(self.role, "")

    def set_in(self, geometry: Geometry) -> Geometry:
        return geometry.without_edges if self.role in ("far", "cluster") else geometry

    def count(self) -> Value:
        name, what = ("n_cl", "cluster") if self.role == "cluster" else ("n_g", "group")
        return given(name, len(self.anchors), FACTOR, f"anchors in this {what}", GEOMETRY)


def separate(geometry: Geometry, anchors: Iterable[int], s_cr: float) -> list[Group]:
    if not geometry.is_grid:
        return [Group(each) for each in union.touching(geometry, list(anchors), s_cr)]
    apart = [axis for axis, s in geometry.spacings.items() if not at_most(s.number, s_cr)]
    if not apart:
        return [Group(together)] if (together := tuple(anchors)) else []
    groups: dict[tuple[int, ...], list[int]] = {}
    for anchor in anchors:
        groups.setdefault(tuple(geometry.position(anchor, axis) for axis in apart), []).append(
            anchor
        )
    return [Group(tuple(members)) for members in groups.values()]


def near_edges(w: Working, geometry: Geometry, group: Group, c_cr: float) -> list[Value]:
    """The group's distances to the edges that are nearer than `c_cr`."""
    nearest = {side: geometry.outermost(group.anchors, side) for side in geometry.edges}
    return [
        geometry.edge_distance(w, anchor, side)
        for side, anchor in nearest.items()
        if not at_least(geometry.edge_distance(Working(), anchor, side).number, c_cr)
    ]


def longest_link(geometry: Geometry, group: Group, order: float = 2) -> float:
    """Of the shortest tree that joins the group. `order` is as for `subsets.distances`."""
    # Only the subsets of a small grid can skip an anchor.
    if geometry.is_grid and (group.role != "cluster" or geometry.size > subsets.ALL_UP_TO):
        spanned = (a for a in geometry.spacings if geometry.rows_among(group.anchors, a) > 1)
        return float(max((geometry.spacings[axis].number for axis in spanned), default=0))
    apart = subsets.distances(geometry.points[list(group.anchors)], order)
    return round(float(subsets.longest_links(apart, np.ones((1, len(apart)), dtype=bool))[0]), 9)


def link(geometry: Geometry, group: Group) -> Value:
    length, is_ours = longest_link(geometry, group), not geometry.is_grid
    meaning = f"longest link of the shortest tree that joins {Group(group.anchors)}"
    source = ours("group-spacing") if is_ours else GEOMETRY
    name = "s_link" + ",cl" * (group.role == "cluster")
    return Value(name, length, LENGTH, meaning, source, is_rounded=True)


@dataclass(frozen=True)
class ProjectedArea:
    """`mode` marks the symbols: N for the cone, sp for splitting."""

    w: Working
    geometry: Geometry
    c_cr: Value
    mode: str

    def of(self, group: Group) -> tuple[Value, list[Rectangle]]:
        if not self.geometry.is_grid or group.role == "cluster":
            return union.area(self.w, self.geometry, group.anchors, self.c_cr, f"A_c,{self.mode}")
        # Anchors in tension lie to one side of a line, so their rows nest, the longest outermost.
        in_a_row = self.geometry.counts["x"]
        rows = [list(row) for _, row in groupby(group.anchors, lambda anchor: anchor // in_a_row)]
        if len(rows[0]) < len(rows[-1]):
            rows.reverse()
        bands = [[i for row in alike for i in row] for _, alike in groupby(rows, len)]
        strips: list[Value] = []
        rectangles, reached, before = [], [], None
        for number, band in enumerate(bands, start=1):
            reached += band
            suffix = f",{number}" * (len(bands) > 1)
            (l_x, left, right) = self._extent(band, "x", suffix)
            (l_y, bottom, top) = self._extent(reached, "y", suffix)
            rectangles.append((left, bottom, right, top))
            name = f"A_c,{self.mode}{suffix}"
            if before:
                strips.append(self.w.solve(annex_c.further_strip, l_x, l_y, before, name=name))
            else:
                strips.append(self.w.solve(annex_c.rectangle, l_x, l_y, name=name))
            before = l_y
        if len(strips) > 1:
            name = f"A_c,{self.mode}"
            return self.w.solve(sum_up, strips, name=name, title="Projected area"), rectangles
        return strips[0], rectangles

    def _reach(self, anchor: int, side: str) -> Value:
        """How far the area runs beyond an anchor: to the edge, if that comes first."""
        if side not in self.geometry.edges:
            return self.c_cr
        if at_least(self.geometry.edge_distance(Working(), anchor, side).number, self.c_cr.number):
            return self.c_cr
        return self.geometry.edge_distance(self.w, anchor, side)

    def _extent(self, anchors: list[int], axis: str, suffix: str) -> tuple[Value, float, float]:
        ends = {side: self.geometry.outermost(anchors, side) for side in ENDS[axis]}
        between = []
        if (rows := self.geometry.rows_among(anchors, axis)) > 1:
            n = self.geometry.n_along[axis]
            if rows < n.number:
                n = given(
                    f"n_{axis},g", rows, FACTOR, f"rows of the group along ${axis}$", GEOMETRY
                )
            spacing, title = self.geometry.spacings[axis], f"Length of the group along ${axis}$"
            between = [
                self.w.solve(
                    breakout.row_length, n, spacing, name=f"Σs_{axis}{suffix}", title=title
                )
            ]
        first, last = reaches = [self._reach(anchor, side) for side, anchor in ends.items()]
        title = f"Extent along ${axis}$, cut by any edge nearer than ${self.c_cr.symbol}$"
        name = f"l_{axis}{suffix}"
        length = self.w.solve(sum_up, [first, *between, last], name=name, title=title)
        low, high = (
            float(self.geometry.coordinates[axis][anchor] + SIGN[side] * reach.number)
            for (side, anchor), reach in zip(ends.items(), reaches, strict=True)
        )
        return length, low, high


def nearest(w: Working, distances: list[Value]) -> Value:
    if len(distances) == 1:
        return distances[0]
    return w.solve(smallest, distances, name="c", title="The smallest edge distance")
