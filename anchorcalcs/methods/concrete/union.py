"""Anchors in any layout: those whose squares touch, and the area that the squares cover."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby, pairwise

import numpy as np

from anchorcalcs.basics.sources import GEOMETRY
from anchorcalcs.basics.units import LENGTH, TOLERANCE
from anchorcalcs.equations.common import between_sides, sum_up
from anchorcalcs.statics.geometry import ENDS, SIGN, Geometry
from anchorcalcs.working.shapes import Rectangle
from anchorcalcs.working.working import Value, Working

_SIDES = ("x_l", "x_r", "y_b", "y_t")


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


@lru_cache(maxsize=2000)
def _without_overlap(squares: tuple[Rectangle, ...]) -> list[Rectangle]:
    """In bands from the bottom, each as high as its outline stays the same."""

    def spans(band: tuple[float, float]) -> list[list[float]]:
        joined: list[list[float]] = []
        for left, bottom, right, top in squares:
            if bottom <= band[0] and band[1] <= top:
                if joined and left <= joined[-1][1]:
                    joined[-1][1] = max(joined[-1][1], right)
                else:
                    joined.append([left, right])
        return joined

    levels = sorted({level for each in squares for level in each[1::2]})
    found = []
    for outline, run in groupby(pairwise(levels), spans):
        bands = list(run)
        found += [(left, bands[0][0], right, bands[-1][1]) for left, right in outline]
    return found


def area(
    w: Working, geometry: Geometry, group: Sequence[int], c_cr: Value, name: str
) -> tuple[Value, list[Rectangle]]:
    """With the rectangles that it is made of."""
    squares = (square(geometry, anchor, c_cr.number) for anchor in group)
    rectangles = _without_overlap(tuple(sorted(squares)))
    caption = (
        f"The projected area ${name}$, as rectangles that do not overlap. Each side, from the "
        f"centre of the fixture, is an anchor's coordinate ± ${c_cr.symbol}$"
    ) + ", or an edge" * bool(geometry.edges)
    return of_rectangles(w, rectangles, caption, name), rectangles


def of_rectangles(w: Working, rectangles: Sequence[Rectangle], caption: str, name: str) -> Value:
    with w.sheet(caption, "Part", *_SIDES, "A") as rows:
        areas = []
        for number, (left, bottom, right, top) in enumerate(rectangles, start=1):
            sides = [
                Value(f"{side},{number}", at, LENGTH, "a side", GEOMETRY, is_rounded=True)
                for side, at in zip(_SIDES, (left, right, bottom, top), strict=True)
            ]
            part = f"A_{number}" if len(rectangles) > 1 else name
            areas.append(w.solve(between_sides, *sides, name=part))
            rows.append((str(number), [*sides, areas[-1]]))
        if len(areas) > 1:
            areas = [w.solve(sum_up, areas, name=name)]
            rows.append(("Sum", [None, None, None, None, areas[0]]))
    return areas[0]
