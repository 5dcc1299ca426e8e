"""On the plan: the profile, the area that can bear, and each anchor's strip."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from anchorcalcs.drawings.canvas import DASHED, DOTTED, GREY, INK, Point
from anchorcalcs.drawings.view import View
from anchorcalcs.project.profile import Profile
from anchorcalcs.statics.plate import Plate
from anchorcalcs.working.shapes import Rectangle
from anchorcalcs.working.working import Working

_MOST_LETTERED = 16


def draw_profile(view: View, profile: Profile, plate: Plate | None) -> None:
    canvas = view.canvas
    for start, end in _outline(plate.rectangles if plate else ()):
        canvas.path([view.at(*start), view.at(*end)], 0.5, DASHED)
    for corners in _strips(view, plate) if plate else ():
        canvas.path([view.at(x, y) for x, y in [*corners, corners[0]]], 0.5, DOTTED)
    is_tube = profile.form == "tube"
    for left, bottom, right, top in profile.walls:
        fill = GREY if is_tube else INK
        canvas.box(view.at(left, bottom), view.at(right, top), fill=fill, stroke="none")
    if is_tube:
        radius = (profile.sizes["diameter"] - profile.sizes["t"]) / 2
        ring = [
            view.at(radius * np.cos(a), radius * np.sin(a)) for a in np.linspace(0, 2 * np.pi, 49)
        ]
        canvas.path(ring, max(profile.sizes["t"] * view.scale, 0.5))


def letter_strips(view: View, plate: Plate) -> None:
    if not plate.strips or view.geometry.size > _MOST_LETTERED:
        return
    for letter, point in zip(plate.strips.letters, view.geometry.points, strict=True):
        x, y = view.at(*point)
        view.canvas.label(letter, (x - 7, y + 4), (x + 7, y + 4), (x, y + 9), (x, y - 9))


def _strips(view: View, plate: Plate) -> Iterator[list[Point]]:
    """From the wall to the anchor. The narrower half lies towards the nearer side of the plate."""
    assert plate.strips, "there is a profile"
    half = np.array([b.number / 2 for b in view.geometry.outline.values()])
    for anchor, (at, root) in enumerate(zip(view.geometry.points, plate.strips.roots, strict=True)):
        strip = plate.strips.of(Working(), anchor)
        wide = min(2 * float(strip.m), float(strip.s or np.inf) / 2)
        across = (at - root)[::-1] * [1, -1] / float(strip.m)
        across *= -1 if across @ at < 0 else 1
        out, back = across * (float(strip.l) - wide), -across * wide
        corners = np.clip([root + out, at + out, at + back, root + back], -half, half)
        yield [(x, y) for x, y in corners.tolist()]


def _outline(rectangles: Sequence[Rectangle]) -> Iterator[tuple[Point, Point]]:
    """Their sides, without the parts that two of them share."""
    stops, level = (
        sorted({x for each in rectangles for x in each[::2]}),
        Counter[tuple[Point, Point]](),
    )
    for left, bottom, right, top in rectangles:
        yield from (((x, bottom), (x, top)) for x in (left, right))
        for start, end in pairwise(x for x in stops if left <= x <= right):
            level.update(((start, y), (end, y)) for y in (bottom, top))
    yield from (side for side, count in level.items() if count == 1)
