"""An anchor's own share of the area: the part of its square that is nearer to it than to others."""

from itertools import pairwise

import numpy as np

from anchorcalcs.basics.ties import levelled
from anchorcalcs.basics.units import LENGTH, settled
from anchorcalcs.equations.common import sum_up
from anchorcalcs.equations.mechanisms import shear_offset, swept_area
from anchorcalcs.methods.concrete import union
from anchorcalcs.statics.geometry import Geometry
from anchorcalcs.statics.rectangles import of_rectangles
from anchorcalcs.working.shapes import Point
from anchorcalcs.working.working import Value, Working

_SOURCE = shear_offset.source


def _corners(geometry: Geometry, anchor: int, reach: float) -> list[Point]:
    """From the anchor, anticlockwise."""
    left, bottom, right, top = union.square(geometry, anchor, reach)
    at = complex(*geometry.points[anchor])
    corners = [
        complex(*c) - at for c in ((left, bottom), (right, bottom), (right, top), (left, top))
    ]
    others = geometry.points @ np.array([1, 1j]) - at
    for other in others[np.argsort(levelled(np.abs(others)), kind="stable")[1:]].tolist():
        if abs(other) / 2 >= max(map(abs, corners)):
            break
        corners = _cut_halfway(corners, other)
    rounded = ((round(each.real, 6) + 0.0, round(each.imag, 6) + 0.0) for each in corners)
    return list(dict.fromkeys(rounded))


def _cut_halfway(corners: list[complex], other: complex) -> list[complex]:
    beyond = [settled((corner / other).real, 12) - 0.5 for corner in corners]
    kept = []
    for (start, here), (end, there) in pairwise(
        [*zip(corners, beyond, strict=True), (corners[0], beyond[0])]
    ):
        kept += [start] * (here <= 0)
        if here * there < 0:
            kept.append(start + (end - start) * here / (here - there))
    return kept


def area(
    w: Working, geometry: Geometry, anchor: int, c_cr: Value, name: str
) -> tuple[Value, list[Point]]:
    """With its outline, from the centre of the fixture."""
    w.rely(_SOURCE.ruling)
    corners, (x_0, y_0) = _corners(geometry, anchor, c_cr.number), geometry.points[anchor].tolist()
    outline = [(x + x_0, y + y_0) for x, y in corners]
    caption = (
        f"The share ${name}$ of anchor {anchor + 1}. It reaches ${c_cr.symbol}$ along $x$ and $y$, "
        "or to an edge, or to the line halfway to a neighbour. "
    )
    xs, ys = (sorted(set(along)) for along in zip(*outline, strict=True))
    if len(xs) == len(ys) == 2 and len(corners) == 4:
        caption += "Its sides are from the centre of the fixture"
        return of_rectangles(w, [(xs[0], ys[0], xs[1], ys[1])], caption, name), outline
    stated = [
        [
            Value(f"{axis}_P{number}", at, LENGTH, "a corner", _SOURCE, is_rounded=True)
            for axis, at in zip("xy", corner, strict=True)
        ]
        for number, corner in enumerate(corners, start=1)
    ]
    with w.sheet(caption + "Its corners are from the anchor", "Corner", "x", "y", "A") as rows:
        parts = []
        for number, (corner, following) in enumerate(pairwise([*stated, stated[0]]), start=1):
            parts.append(w.solve(swept_area, *corner, *following, name=f"A_P{number}"))
            rows.append((f"P{number}", [*corner, parts[-1]]))
        whole = w.solve(sum_up, parts, name=name)
        rows.append(("Sum", [None, None, whole]))
    return whole, outline
