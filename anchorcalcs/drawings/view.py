"""The fixing seen from above, at one scale: what the plan and the cone's area have in common."""

from collections.abc import Collection

from anchorcalcs.basics.units import LENGTH, at_least, at_most, decimals, typed
from anchorcalcs.drawings.canvas import CONCRETE, Canvas, Point
from anchorcalcs.statics.geometry import AXIS, ENDS, SIGN, Geometry

_DENSEST = 17
"""Points between anchors below which only the corner ones are numbered."""


def length(mm: float) -> str:
    unit = LENGTH.shown
    return typed(float(decimals(mm / unit.scale, 1 if unit is LENGTH else 3)))


class View:
    """`extent` is what must be seen beyond the anchors, by side, from the centre of the fixture.

    An edge further out than `furthest` is drawn at that distance, or not at all.
    """

    def __init__(
        self,
        geometry: Geometry,
        extent: dict[str, float],
        furthest: float,
        room: Point,
        shorten: bool,
    ) -> None:
        self.geometry, self.canvas = geometry, Canvas()
        self.outermost = {
            side: SIGN[side] * float((SIGN[side] * geometry.coordinates[axis]).max())
            for side, axis in AXIS.items()
        }
        self.edges = {
            side: self.outermost[side] + SIGN[side] * min(c.number, furthest)
            for side, c in geometry.edges.items()
            if shorten or at_most(c.number, furthest)
        }
        self.shortened = {
            side for side in self.edges if not at_most(geometry.edges[side].number, furthest)
        }
        margin = 0.1 * max(extent["right"] - extent["left"], extent["top"] - extent["bottom"])
        self.concrete = {s: self.edges.get(s, extent[s] + SIGN[s] * margin) for s in AXIS}
        self.seen = {
            s: SIGN[s] * max(SIGN[s] * self.concrete[s], SIGN[s] * extent[s]) for s in AXIS
        }
        self.scale = min(
            space / max(self.seen[high] - self.seen[low], 1)
            for space, (low, high) in zip(room, ENDS.values(), strict=True)
        )

    def at(self, x: float, y: float) -> Point:
        return x * self.scale, -y * self.scale

    def along(self, axis: str, value: float) -> float:
        return value * self.scale * (1 if axis == "x" else -1)

    def draw_concrete(self) -> None:
        c = self.concrete
        corners = self.at(c["left"], c["bottom"]), self.at(c["right"], c["top"])
        self.canvas.box(*corners, fill=CONCRETE, stroke="none")

    def draw_edges(self) -> None:
        c = self.concrete
        for side, position in self.edges.items():
            if AXIS[side] == "x":
                ends = [self.at(position, c["bottom"]), self.at(position, c["top"])]
            else:
                ends = [self.at(c["left"], position), self.at(c["right"], position)]
            self.canvas.path(ends, 1.8)

    def draw_anchors(self, filled: Collection[int], diameter: float) -> None:
        geometry = self.geometry
        points = [self.at(x, y) for x, y in zip(*geometry.coordinates.values(), strict=True)]
        pitch = min((s.number * self.scale for s in geometry.least_distances), default=99)
        radius = min(max(diameter * self.scale / 2, 2.2), pitch / 2.5)
        for anchor, point in enumerate(points):
            self.canvas.dot(point, radius, anchor in filled)
            self.canvas.keep_clear(point, radius)
        for anchor, (x, y) in enumerate(points):
            at_corner = all(
                any(not geometry.rows_towards(anchor, s) for s in ENDS[a]) for a in ENDS
            )
            if at_least(pitch, _DENSEST) or at_corner or geometry.size < 4:
                gap = radius + 2 + 2.6 * len(str(anchor + 1))
                places = [
                    (x + gap, y - 4),
                    (x - gap, y - 4),
                    (x, y - radius - 6),
                    (x, y + radius + 6),
                ]
                self.canvas.label(str(anchor + 1), *places)

    def outside(self, axis: str, tier: int) -> float:
        """Where a chain of dimensions along `axis` runs: below the view, or to its left."""
        gap = 9 + 19 * tier
        if axis == "x":
            return self.along("y", self.seen["bottom"]) + gap
        return self.along("x", self.seen["left"]) - gap

    def dimension(self, axis: str, stops: list[float], labels: list[str], tier: int) -> None:
        positions = [self.along(axis, stop) for stop in stops]
        out = 1 if axis == "x" else -1
        self.canvas.dimensions(positions, labels, self.outside(axis, tier), axis == "y", out)
