"""Anchors in any layout: those whose squares touch, and the area that the squares cover."""

from collections.abc import Sequence

import numpy as np

from anchorcalcs.basics.units import TOLERANCE
from anchorcalcs.statics.geometry import ENDS, SIGN, Geometry
from anchorcalcs.statics.rectangles import of_rectangles, without_overlap
from anchorcalcs.working.shapes import Rectangle
from anchorcalcs.working.working import Value, Working


def touching(geometry: Geometry, anchors: list[int], s_cr: float) -> list[tuple[int, ...]]:
    x, y = (along[anchors] for along in geometry.coordinates.values())
    near = np.maximum(np.abs(x[:, None] - x), np.abs(y[:, None] - y)) <= s_cr * (1 + TOLERANCE)
    groups, left = [], np.ones(len(anchors), dtype=bool)
    while left.any():
        reached = near[left.argmax()]
        while (more := near[reached].any(axis=0)).sum() > reached.sum():
            reached = more
        groups.append(tuple(anchors[i] for i in np.flatnonzero(reached)))
        left &= ~reached
    return groups


def square(geometry: Geometry, anchor: int, reach: float) -> Rectangle:
    """Around an anchor, cut by the edges."""

    def limit(side: str, axis: str) -> float:
        free = float(SIGN[side] * geometry.coordinates[axis][anchor] + reach)
        cut = SIGN[side] * geometry.edge_coordinate(side) if side in geometry.edges else free
        return round(SIGN[side] * min(free, cut), 9) + 0.0

    (left, right), (bottom, top) = ([limit(s, axis) for s in ENDS[axis]] for axis in "xy")
    return left, bottom, right, top


def area(
    w: Working, geometry: Geometry, group: Sequence[int], c_cr: Value, name: str
) -> tuple[Value, list[Rectangle]]:
    """With the rectangles that it is made of."""
    squares = (square(geometry, anchor, c_cr.number) for anchor in group)
    rectangles = without_overlap(tuple(sorted(squares)))
    caption = (
        f"The projected area ${name}$, as rectangles that do not overlap. Each side, from the "
        f"centre of the fixture, is an anchor's coordinate ± ${c_cr.symbol}$"
    ) + ", or an edge" * bool(geometry.edges)
    return of_rectangles(w, rectangles, caption, name), rectangles
