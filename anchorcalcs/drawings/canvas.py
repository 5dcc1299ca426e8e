"""A sheet to draw on, in points with y down, whose labels keep clear of each other."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import drawsvg

Point = tuple[float, float]
Box = tuple[float, float, float, float]

INK, GREY, CONCRETE, SHADE = "#16324f", "#777", "#f2f0ec", "#b9cbe0"
DASHED, DOTTED = "4 2", "1 2"
SIZE = 7.0
_FONT = "'Report Sans', 'Noto Sans', sans-serif"
_HEIGHT = 1.45 * SIZE
_SURE_PLACES = 6


@dataclass(frozen=True)
class Drawing:
    svg: str
    width: float
    """In points, at the size at which it is meant to print."""


def _steady(points: float) -> float:
    """`settled`, for a coordinate: its noise is that of the whole sheet, even at the origin."""
    return round(float(points), _SURE_PLACES) + 0.0


def _tenths(points: float) -> float:
    return round(_steady(points), 1) + 0.0


def _spans(words: str) -> list[str]:
    """Plain text and subscripts in turn. A subscript runs from `_` to the next space."""
    return re.split(r"_(\S+)", words)


def label_width(words: str) -> float:
    """A little more than the font needs."""
    widths = (
        sum(0.95 if c in "mMW" else 0.3 if c in " .,;:il" else 0.64 for c in s)
        for s in _spans(words)
    )
    return SIZE * sum(width * (0.8 if i % 2 else 1) for i, width in enumerate(widths)) + 1.5


@dataclass(frozen=True)
class _Broken:
    """A dotted or dashed line. It leaves a gap for each label, so it is drawn last."""

    points: Sequence[Point]
    style: dict[str, Any]

    def around(self, labels: Sequence[Box]) -> Any:
        path, pen = drawsvg.Path(**self.style), None
        for (x0, y0), (x1, y1) in pairwise(self.points):
            for stretch in _clear((x0, y0), (x1, y1), labels):
                start, end = (
                    (_tenths(x0 + t * (x1 - x0)), _tenths(y0 + t * (y1 - y0))) for t in stretch
                )
                (path if start == pen else path.M(*start)).L(*end)
                pen = end
        return path


def _clear(a: Point, b: Point, boxes: Sequence[Box]) -> Iterator[tuple[float, float]]:
    """The stretches from `a` (0) to `b` (1) that are in none of the boxes."""
    reached = 0.0
    for enters, leaves in sorted(_within(a, b, box) for box in boxes):
        if _steady(leaves - enters) > 0:
            yield from [(reached, enters)] * (_steady(enters - reached) > 0)
            reached = max(reached, leaves)
    yield from [(reached, 1.0)] * (_steady(1 - reached) > 0)


def _within(a: Point, b: Point, box: Box) -> tuple[float, float]:
    enters, leaves = 0.0, 1.0
    for start, end, low, high in zip(a, b, box[:2], box[2:], strict=True):
        if _steady(end - start):
            first, last = sorted((bound - start) / (end - start) for bound in (low, high))
            enters, leaves = max(enters, first), min(leaves, last)
        elif not _steady(start - low) > 0 < _steady(high - start):
            return 0, 0
    return enters, leaves


class Canvas:
    """The sheet grows to hold whatever is drawn."""

    def __init__(self) -> None:
        self._elements: list[Any] = []
        self._taken: list[Box] = []
        self._labels: list[Box] = []
        self._points: list[Point] = []

    def path(
        self, points: Sequence[Point], width: float = 0.5, dash: str = "", **style: Any
    ) -> None:
        """A line, or with `fill` a closed shape."""
        self._points += points
        style = {"stroke": INK, "fill": "none", "stroke_width": width} | style
        is_shape, flat = style["fill"] != "none", (_tenths(v) for point in points for v in point)
        if is_shape or not dash:
            solid = style | {"stroke": "none"} if dash else style
            self._elements.append(drawsvg.Lines(*flat, close=is_shape, **solid))
        if dash:
            outline = [*points, *points[:is_shape]]
            self._elements.append(
                _Broken(outline, style | {"fill": "none", "stroke_dasharray": dash})
            )

    def box(self, a: Point, b: Point, fill: str = "none", **style: Any) -> None:
        self.path([a, (b[0], a[1]), b, (a[0], b[1]), a], fill=fill, **style)

    def dot(self, at: Point, radius: float, filled: bool = True, fill: str = "white") -> None:
        x, y = (_tenths(value) for value in at)
        self._points += [(x - radius, y - radius), (x + radius, y + radius)]
        style = {"fill": INK if filled else fill, "stroke": INK, "stroke_width": 0.7}
        self._elements.append(drawsvg.Circle(x, y, _tenths(radius), **style))

    def keep_clear(self, at: Point, radius: float) -> None:
        self._taken.append((at[0] - radius, at[1] - radius, at[0] + radius, at[1] + radius))

    def arrow(self, start: Point, end: Point, width: float = 0.7) -> None:
        self.path([start, end], width)
        self.arrowhead(start, end, 3 + 2 * width)

    def arrowhead(self, start: Point, end: Point, size: float) -> None:
        angle = math.atan2(end[1] - start[1], end[0] - start[0])
        barbs = [
            (end[0] - size * math.cos(angle + t), end[1] - size * math.sin(angle + t))
            for t in (-0.4, 0.4)
        ]
        self.path([end, *barbs], fill=INK)

    def label(self, words: str, *places: Point, align: float = 0.5, upright: bool = False) -> None:
        """At the first of `places` that is free, or else as near the last as there is room.

        `align` is 0 for text that starts at the place and 1 for text that ends there.
        """
        length = label_width(words)
        half_x, half_y = (_HEIGHT / 2, length / 2) if upright else (length / 2, _HEIGHT / 2)
        for x, y in _outwards(places):
            x += 0 if upright else (0.5 - align) * length
            box = (x - half_x, y - half_y, x + half_x, y + half_y)
            if not any(_overlap(box, other) for other in self._taken):
                break
        self._taken.append(box)
        self._labels.append(box)
        self._points += [box[:2], box[2:]]
        anchor = {0: "start", 1: "end"}.get(align, "middle")  # type: ignore[call-overload]
        x, y = _tenths(x + (align - 0.5) * length), _tenths(y)
        turned = {"transform": f"rotate(-90 {x} {y})"} if upright else {}
        text = drawsvg.Text("", SIZE, x, _tenths(y + 0.33 * SIZE), text_anchor=anchor, **turned)
        for index, span in enumerate(_spans(words)):
            lowered = (
                {"dy": 1.6, "font_size": 0.8 * SIZE} if index % 2 else {"dy": -1.6 if index else 0}
            )
            # The font has no minus sign, and for one the whole label would change its font.
            text.append(drawsvg.TSpan(span.replace(" ", "\xa0").replace("−", "–"), **lowered))
        self._elements.append(text)

    def dimensions(
        self, stops: Sequence[float], labels: Sequence[str], at: float, upright: bool, out: int = 1
    ) -> None:
        """A chain of dimensions between `stops`, with its labels on the side `out`.

        A label that starts with ~ belongs to a length that is drawn shortened.
        """

        def point(along: float, across: float = 0) -> Point:
            return (at + across, along) if upright else (along, at + across)

        self.path([point(stops[0]), point(stops[-1])], 0.4)
        for stop in stops:
            self.path([point(stop, -3), point(stop, 3)], 0.4)
            self.path([point(stop - 1.5, 1.5), point(stop + 1.5, -1.5)], 0.8)
        spans = sorted(
            zip(stops, stops[1:], labels, strict=False), key=lambda s: -_steady(abs(s[1] - s[0]))
        )
        for start, end, words in (span for span in spans if span[2]):
            middle, length = (start + end) / 2, label_width(words)
            if words.startswith("~"):
                self.path(
                    [point(middle + d, a) for d, a in ((-3, 0), (-1, -3), (1, 3), (3, 0))], 0.7
                )
            away = math.copysign(length / 2, _steady(middle - (stops[0] + stops[-1]) / 2) or 1)
            places = [point(middle + step * away / 2, out * 8) for step in range(6)]
            self.label(words.lstrip("~"), *places, upright=upright)

    def key(self, at: Point, lines: Iterable[str]) -> None:
        for index, words in enumerate(lines):
            self.label(words, (at[0], at[1] + index * (_HEIGHT + 0.5)), align=0)

    @property
    def bounds(self) -> Box:
        xs, ys = zip(*self._points, strict=True)
        return min(xs), min(ys), max(xs), max(ys)

    def finish(self) -> Drawing:
        left, top, right, bottom = self.bounds
        width, height = (math.ceil(_steady(side)) + 5 for side in (right - left, bottom - top))
        origin = (math.floor(_steady(left)) - 2, math.floor(_steady(top)) - 2)
        sheet = drawsvg.Drawing(width, height, origin=origin, font_family=_FONT, fill="#111")
        sheet.extend(
            [e.around(self._labels) if isinstance(e, _Broken) else e for e in self._elements]
        )
        return Drawing(sheet.as_svg(header="").replace("\n", " ").strip(), width)


def _overlap(a: Box, b: Box) -> bool:
    """Boxes that only touch do not."""
    depth = min(b[2] - a[0], a[2] - b[0], b[3] - a[1], a[3] - b[1])
    return depth > 0 and _steady(depth) > 0


def _outwards(places: Sequence[Point]) -> Iterator[Point]:
    yield from places
    x, y = places[-1]
    for radius in range(4, 400, 4):
        for eighth in range(8):
            yield (
                x + radius * math.cos(eighth * math.pi / 4),
                y + radius * math.sin(eighth * math.pi / 4),
            )
