"""Where a fixing's anchors and edges are."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from anchorcalcs.basics.sources import GEOMETRY
from anchorcalcs.basics.units import FACTOR, LENGTH
from anchorcalcs.equations.common import inner_edge_distance
from anchorcalcs.project.models import SIDES, Fixing
from anchorcalcs.working.working import Value, Working, given

Floats = NDArray[np.float64]

AXIS = {"left": "x", "right": "x", "bottom": "y", "top": "y"}
"""The axis that points at each edge."""
SIGN = {"left": -1, "right": 1, "bottom": -1, "top": 1}
ENDS = {"x": ("left", "right"), "y": ("bottom", "top")}
ACROSS = {"x": "y", "y": "x"}


@dataclass(frozen=True)
class Row:
    """The anchors nearest one edge, and what lies to either side of them."""

    side: str
    c: Value
    n: Value
    s: Value | None
    flanks: list[Value]
    anchors: list[int]


class Geometry:
    """Anchors are counted from 0 along x, then y; the page numbers them from 1."""

    def __init__(self, fixing: Fixing) -> None:
        layout, thickness = fixing.layout, fixing.base.thickness
        self.counts = {"x": layout.nx, "y": layout.ny}
        self.size = layout.nx * layout.ny
        self.n = given("n", self.size, FACTOR, "number of anchors")
        self.n_along = {
            axis: given(f"n_{axis}", count, FACTOR, f"anchors along ${axis}$")
            for axis, count in self.counts.items()
        }
        self.spacings = {
            axis: given(f"s_{axis}", spacing, LENGTH, f"spacing along ${axis}$")
            for axis, spacing in (("x", layout.sx), ("y", layout.sy))
            if self.counts[axis] > 1
        }
        self.offset = {
            axis: given(f"{axis}_g", offset, LENGTH, f"offset of the group along ${axis}$")
            for axis, offset in (("x", layout.offset.x), ("y", layout.offset.y))
        }
        self.is_offset = bool(layout.offset.x or layout.offset.y)
        self.edges = {
            side: given(f"c_{side}", distance, LENGTH, f"distance to the {side} edge")
            for side in SIDES
            if (distance := getattr(fixing.edges, side)) is not None
        }
        self.h = given("h", thickness or 0, LENGTH, "thickness of the member")
        self._front_rows: dict[str, Row] = {}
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

    def position(self, anchor: int, axis: str) -> int:
        """Which column (x) or row (y) an anchor is in."""
        return anchor % self.counts["x"] if axis == "x" else anchor // self.counts["x"]

    @cached_property
    def radii(self) -> dict[str, Floats]:
        """Each anchor's coordinates from the centre of the group."""
        return {
            axis: (np.array(self._rows_towards[ENDS[axis][0]]) - (count - 1) / 2)
            * self.pitch(axis).number
            for axis, count in self.counts.items()
        }

    @cached_property
    def coordinates(self) -> dict[str, Floats]:
        """Each anchor's coordinates from the centre of the fixture."""
        return {axis: radii + self.offset[axis].number for axis, radii in self.radii.items()}

    def edge_coordinate(self, side: str) -> float:
        along = self.coordinates[AXIS[side]]
        outermost = along.max() if SIGN[side] > 0 else along.min()
        return float(outermost + SIGN[side] * self.edges[side].number)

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
        return {
            side: [
                position if SIGN[side] < 0 else self.counts[axis] - 1 - position
                for position in (self.position(anchor, axis) for anchor in range(self.size))
            ]
            for side, axis in AXIS.items()
        }

    def rows_towards(self, anchor: int, side: str) -> int:
        """How many rows lie between an anchor and that side of the group."""
        return self._rows_towards[side][anchor]

    def outermost(self, anchors: Iterable[int], side: str) -> int:
        return min(anchors, key=self._rows_towards[side].__getitem__)

    def rows_among(self, anchors: Iterable[int], axis: str) -> int:
        return len(set(map(self._rows_towards[ENDS[axis][0]].__getitem__, anchors)))

    def near_corners(self, rows: int) -> list[int]:
        """The anchors within so many rows of two sides.

        Among anchors of equal resistance the forces are greatest at a corner, and from the second
        row inwards the resistances are equal.
        """
        nx, ny = self.counts.values()
        columns, lines = ([i for i in range(n) if min(i, n - 1 - i) < rows] for n in (nx, ny))
        return [line * nx + column for line in lines for column in columns]

    def edge_distance(self, w: Working, anchor: int, side: str) -> Value:
        if not (rows := self.rows_towards(anchor, side)):
            return self.edges[side]
        k = given("k", rows, FACTOR, f"rows between it and the {side} edge", GEOMETRY)
        return w.solve(
            inner_edge_distance,
            self.edges[side],
            k,
            self.spacings[AXIS[side]],
            name=f"c_{side},{anchor + 1}",
            title=f"Distance from anchor {anchor + 1} to the {side} edge",
        )

    def front_row(self, side: str) -> Row:
        if side not in self._front_rows:
            along = ACROSS[AXIS[side]]
            self._front_rows[side] = Row(
                side,
                self.edges[side],
                self.n_along[along],
                self.spacings.get(along),
                [self.edges[flank] for flank in ENDS[along] if flank in self.edges],
                [i for i, rows in enumerate(self._rows_towards[side]) if not rows],
            )
        return self._front_rows[side]
