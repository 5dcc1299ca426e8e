"""An area made of rectangles."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby, pairwise

from anchorcalcs.basics.sources import GEOMETRY
from anchorcalcs.basics.units import LENGTH
from anchorcalcs.equations.common import between_sides, sum_up
from anchorcalcs.working.shapes import Rectangle
from anchorcalcs.working.working import Value, Working

_SIDES = ("x_l", "x_r", "y_b", "y_t")


@lru_cache(maxsize=2000)
def without_overlap(squares: tuple[Rectangle, ...]) -> list[Rectangle]:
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
