"""Where a fixing's anchors and edges are."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from anchorcalcs.basics.sources import GEOMETRY
from anchorcalcs.basics.ties import exceeds
from anchorcalcs.basics.units import FACTOR, LENGTH, at_most
from anchorcalcs.equations.breakout import row_length, uneven_row_length
from anchorcalcs.equations.common import further_in, inner_edge_distance
from anchorcalcs.project.models import SIDES, Edges, Fixing
from anchorcalcs.working.working import Value, Working, given

Floats = NDArray[np.float64]

AXIS = {"left": "x", "right": "x", "bottom": "y", "top": "y"}
"""The axis that points at each edge."""
SIGN = {"left": -1, "right": 1, "bottom": -1, "top": 1}
ENDS = {"x": ("left", "right"), "y": ("bottom", "top")}
ACROSS = {"x": "y", "y": "x"}


class Geometry:
    """Anchors are counted from 0 along x, then y; the page numbers them from 1."""

    def __init__(self, fixing: Fixing) -> None:
        layout, thickness = fixing.layout, fixing.base.thickness
        self._fixing = fixing
        self._grid = grid = layout.as_grid()
        self.is_grid, self.size = grid is not None, layout.count
        self._points = sorted(layout.points, key=lambda point: point[::-1])
        self.n = given("n", self.size, FACTOR, "number of anchors")
        self.n_along: dict[str, Value] = {}
        self.spacings: dict[str, Value] = {}
        """Both are those of a grid, and empty for other layouts."""
        for axis, count, s in (("x", grid.nx, grid.sx), ("y", grid.ny, grid.sy)) if grid else ():
            self.n_along[axis] = given(f"n_{axis}", count, FACTOR, f"anchors along ${axis}$")
            if count > 1:
                self.spacings[axis] = given(f"s_{axis}", s, LENGTH, f"spacing along ${axis}$")
        meaning = "mean ${}$ of the anchors" if layout.points else "offset of the group along ${}$"
        self.offset = {
            axis: given(f"{axis}_g", offset, LENGTH, meaning.format(axis))
            for axis, offset in zip("xy", layout.centre, strict=True)
        }
        self.is_offset = any(layout.centre)
        self.edges = {
            side: given(f"c_{side}", distance, LENGTH, f"distance to the {side} edge")
            for side in SIDES
            if (distance := getattr(fixing.edges, side)) is not None
        }
        self.h = given("h", thickness or 0, LENGTH, "thickness of the member")
        self.outline = {
            axis: given(f"b_{axis}", size, LENGTH, f"{side} of the fixture")
            for axis, side in (("x", "width"), ("y", "length"))
            if (size := getattr(fixing.fixture, side))
        }
        between = "mortar bed" if fixing.fixture.grout else "gap"
        self.clamped = [
            given(name, length, LENGTH, meaning)
            for name, length, meaning in (
                ("t_fix", fixing.fixture.thickness, "thickness of the fixture"),
                ("e_gap", fixing.fixture.stand_off, f"{between} under the fixture"),
            )
            if length
        ]
        """What lies between the nut and the base, as far as it is given."""

    def pitch(self, axis: str) -> Value:
        """The spacing, or zero for a single row."""
        return self.spacings.get(axis) or given(
            f"s_{axis}", 0, LENGTH, "there is one row only", GEOMETRY
        )

    @cached_property
    def radii(self) -> dict[str, Floats]:
        """Each anchor's coordinates from the centre of the group."""
        if not (grid := self._grid):
            return {a: np.round(self.coordinates[a] - self.offset[a].number, 9) + 0.0 for a in "xy"}
        rows, columns = np.divmod(np.arange(self.size), grid.nx)
        return {
            "x": (columns - (grid.nx - 1) / 2) * self.pitch("x").number,
            "y": (rows - (grid.ny - 1) / 2) * self.pitch("y").number,
        }

    @cached_property
    def coordinates(self) -> dict[str, Floats]:
        """Each anchor's coordinates from the centre of the fixture."""
        if not self.is_grid:
            return dict(zip("xy", np.array(self._points, dtype=float).T, strict=True))
        return {axis: radii + self.offset[axis].number for axis, radii in self.radii.items()}

    @cached_property
    def lines(self) -> dict[str, list[float]]:
        """The coordinates of the columns (x) and of the rows (y)."""
        return {axis: sorted(set(along.tolist())) for axis, along in self.coordinates.items()}

    @cached_property
    def counts(self) -> dict[str, int]:
        return {axis: len(line) for axis, line in self.lines.items()}

    @cached_property
    def least_distances(self) -> list[Value]:
        """Between anchors: a grid's spacings, or else that of the nearest two."""
        if self.is_grid:
            return list(self.spacings.values())
        i, j = self.nearest_two
        apart = np.hypot(*(self.points[i] - self.points[j]))
        least = given(f"s_{i + 1},{j + 1}", apart, LENGTH, "the nearest two", GEOMETRY)
        return [replace(least, is_rounded=True)]

    @cached_property
    def nearest_two(self) -> tuple[int, int]:
        apart = np.hypot(*(along[:, None] - along for along in self.coordinates.values()))
        np.fill_diagonal(apart, np.inf)
        return divmod(int(exceeds(apart, apart.min()).argmin()), self.size)

    def extent(self, w: Working, anchors: Sequence[int], axis: str) -> Value | None:
        """Between the outer ones of these anchors, if they are not all in one column or row."""
        first, last = (self.outermost(anchors, side) for side in ENDS[axis])
        if not (gaps := self.position(last, axis) - self.position(first, axis)):
            return None
        name, title = f"Σs_{axis}", f"Between the outer anchors, along ${axis}$"
        if not self.is_grid:
            ends = (self.coordinate(anchor, axis) for anchor in (last, first))
            return w.solve(uneven_row_length, *ends, name=name, title=title)
        if gaps == 1:
            return self.spacings[axis]
        n = self.n_along[axis]
        if gaps + 1 < n.number:
            n = given(f"n_{axis},g", gaps + 1, FACTOR, f"their rows along ${axis}$", GEOMETRY)
        return w.solve(row_length, n, self.spacings[axis], name=name, title=title)

    @cached_property
    def points(self) -> Floats:
        """A row of x and y for each anchor."""
        return np.column_stack(list(self.coordinates.values())).astype(float)

    @cached_property
    def without_edges(self) -> "Geometry":
        return Geometry(self._fixing.model_copy(update={"edges": Edges()})) if self.edges else self

    def edge_coordinate(self, side: str) -> float:
        along = self.coordinates[AXIS[side]]
        outermost = along.max() if SIGN[side] > 0 else along.min()
        return float(outermost + SIGN[side] * self.edges[side].number)

    @cached_property
    def _half_plate(self) -> dict[str, float]:
        """Without an outline, that of the least plate that reaches every anchor."""
        halves = {axis: b.number / 2 for axis, b in self.outline.items()}
        return halves or {axis: float(np.abs(at).max()) for axis, at in self.coordinates.items()}

    @cached_property
    def overhung(self) -> list[str]:
        """The edges that the plate reaches beyond."""
        half = self._half_plate
        return [s for s in self.edges if SIGN[s] * self.edge_coordinate(s) < half[AXIS[s]]]

    @cached_property
    def bearing(self) -> dict[str, float]:
        """The coordinate of each side of the plate's part that lies on the base."""
        bounds = {side: SIGN[side] * self._half_plate[axis] for side, axis in AXIS.items()}
        return bounds | {side: self.edge_coordinate(side) for side in self.overhung}

    @cached_property
    def tips(self) -> bool:
        """Whether the plate's centre lies outside the kern of that part."""
        ends = ([self.bearing[side] for side in pair] for pair in ENDS.values())
        return sum(3 * abs(low + high) / (high - low) for low, high in ends if high > low) > 1

    def radius(self, anchor: int, axis: str) -> Value:
        meaning = f"anchor {anchor + 1} from the centre of the group, along ${axis}$"
        return given(f"r_{axis},{anchor + 1}", self.radii[axis][anchor], LENGTH, meaning, GEOMETRY)

    def coordinate(self, anchor: int, axis: str) -> Value:
        number = self.coordinates[axis][anchor]
        meaning = f"anchor {anchor + 1} from the centre of the fixture, along ${axis}$"
        return given(f"{axis}_{anchor + 1}", number, LENGTH, meaning, GEOMETRY)

    def arms(self, axis: str, anchors: Sequence[int]) -> Value:
        """For screening: a row for each anchor."""
        return Value(axis, self.coordinates[axis][list(anchors), None], LENGTH)

    @cached_property
    def _rows_towards(self) -> dict[str, list[int]]:
        found = {}
        for axis, (low, high) in ENDS.items():
            positions = np.searchsorted(self.lines[axis], self.coordinates[axis])
            found[low], found[high] = positions.tolist(), (positions.max() - positions).tolist()
        return found

    def position(self, anchor: int, axis: str) -> int:
        """Which column (x) or row (y) an anchor is in."""
        return self._rows_towards[ENDS[axis][0]][anchor]

    def rows_towards(self, anchor: int, side: str) -> int:
        """How many rows lie between an anchor and that side of the group."""
        return self._rows_towards[side][anchor]

    def outermost(self, anchors: Iterable[int], side: str) -> int:
        return min(anchors, key=self._rows_towards[side].__getitem__)

    def is_mirrored(self, anchors: Sequence[int], axis: str) -> bool:
        """Whether these anchors stay in their places when `axis` is reversed."""
        along, across = (self.coordinates[a][list(anchors)].round(9) for a in (axis, ACROSS[axis]))
        return set(zip(along, across, strict=True)) == set(zip(-along, across, strict=True))

    def rows_among(self, anchors: Iterable[int], axis: str) -> int:
        return len(set(map(self._rows_towards[ENDS[axis][0]].__getitem__, anchors)))

    def near_corners(self, rows: int) -> list[int]:
        """A grid's anchors within so many rows of two sides, and all of any other layout.

        Among anchors of equal resistance the forces are greatest at a corner, and from the second
        row inwards the resistances are equal. Under a profile any anchor may carry most.
        """
        if not self.is_grid or self._fixing.fixture.profile:
            return list(range(self.size))
        nx, ny = self.counts.values()
        columns, lines = ([i for i in range(n) if min(i, n - 1 - i) < rows] for n in (nx, ny))
        return [line * nx + column for line in lines for column in columns]

    def edge_distance(self, w: Working, anchor: int, side: str) -> Value:
        if not (rows := self.rows_towards(anchor, side)):
            return self.edges[side]
        name, axis = f"c_{side},{anchor + 1}", AXIS[side]
        title = f"Distance from anchor {anchor + 1} to the {side} edge"
        if not self.is_grid:
            both = (self.coordinate(i, axis) for i in (self._rows_towards[side].index(0), anchor))
            return w.solve(further_in, self.edges[side], *both, name=name, title=title)
        k = given("k", rows, FACTOR, f"rows between it and the {side} edge", GEOMETRY)
        arguments = self.edges[side], k, self.spacings[axis]
        return w.solve(inner_edge_distance, *arguments, name=name, title=title)

    def count(self, row: Sequence[int]) -> Value:
        """Of anchors in a row along an edge."""
        if self.is_grid and len(row) > 1:
            n = self.n_along["x" if self.rows_among(row, "x") > 1 else "y"]
            if n.number == len(row):
                return n
        return given("n_row", len(row), FACTOR, "anchors in the row", GEOMETRY)

    def flanks(
        self, w: Working, side: str, anchors: Sequence[int], within: float = np.inf
    ) -> list[Value]:
        """From these anchors of a row along one edge, to the edges at either end of it."""
        ends = (end for end in ENDS[ACROSS[AXIS[side]]] if end in self.edges)
        nearest = ((self.outermost(anchors, end), end) for end in ends)
        return [
            self.edge_distance(w, *each)
            for each in nearest
            if at_most(self.edge_distance(Working(), *each).number, within)
        ]
