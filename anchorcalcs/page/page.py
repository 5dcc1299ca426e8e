"""The working that prints: one load case, computed with units, each step typeset."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from anchorcalcs import units
from anchorcalcs.equations import quantities
from anchorcalcs.equations.definition import Equation
from anchorcalcs.equations.typeset import Shape, typeset
from anchorcalcs.errors import InternalError
from anchorcalcs.methods.working import (
    Argument,
    Content,
    LookUp,
    Value,
    Working,
    flatten,
    numbers,
)
from anchorcalcs.page import blocks
from anchorcalcs.page.blocks import Block, cells, cited, heads
from anchorcalcs.sources import Source
from anchorcalcs.text import Text, joined, markup, symbol, symbol_latex

REDONE_WITHIN = 1e-3
"""A substitution redone from its printed numbers is this close to its printed result."""
_MOST_FIGURES = 12
_NOISE = 1e-8

_UNIT_LATEX = {
    "": "",
    "°": r"\text{°}",
    "mm²": r"\,\text{mm}^{2}",
    "mm³": r"\,\text{mm}^{3}",
    "mm⁻¹": r"\,\text{mm}^{-1}",
}


class Page(Working):
    """Numbers the equations of one fixing. A step that was already printed is not repeated."""

    prints = True

    def __init__(self, draw: Callable[[object], Block] | None = None) -> None:
        super().__init__()
        self._draw, self._drawn = draw, set[object]()
        self._blocks: list[Block] = []
        self._solved: dict[object, Value] = {}
        self._shown: dict[tuple[str, float], str] = {}
        self._looked_up: set[tuple[str, int]] = set()
        self._introduced: dict[str, dict[object, int]] = {}

    def add(self, *added: Block) -> None:
        self._blocks += added

    def take(self) -> list[Block]:
        """The blocks added since the last call."""
        taken, self._blocks = self._blocks, []
        return taken

    def solve(
        self, equation: Equation, *arguments: Argument, name: str = "", title: str = ""
    ) -> Value:
        values = flatten(arguments)
        result = self._named_result(equation, values, name)
        name = result.symbol
        shape = _shape(arguments)
        key = (equation, name, shape, *((value.symbol, float(value)) for value in values))
        if key in self._solved:
            return self._solved[key]
        anchors = {value.symbol: self._anchor_of(value) for value in values}
        number = len(self._solved) + 1
        computed = _compute(equation, arguments, result.kind)
        result = replace(result, number=computed, origin=f"eq-{number}")
        figures = _figures_needed(equation, arguments, result)
        heading = markup(title or equation.title)
        self._solved[key] = result
        self.add(
            blocks.Step(
                number,
                heading,
                name,
                typeset(equation, shape, [symbol_latex(value.symbol) for value in values]),
                typeset(equation, shape, [_operand(value, figures) for value in values]),
                _latex(result, units.FIGURES),
                cited(equation.source),
                tuple(
                    blocks.Use(used, anchor, int(anchor[3:]) if anchor.startswith("eq-") else None)
                    for used, anchor in anchors.items()
                ),
            )
        )
        return result

    def list_values(self, values: Iterable[Value]) -> None:
        """A table of given values, which later equations can point back to."""
        listed = list(values)
        rows = [(symbol(v.symbol), v.amount, markup(v.meaning), cited(v.source)) for v in listed]
        anchors = tuple(map(self._register, listed))
        head = heads("Symbol", "Value", "Meaning", "Source")
        self.add(blocks.Table("l r l5 l6s", head, cells(rows), row_anchors=anchors))

    def look_up(self, table: LookUp, column: Any, *values: Value) -> None:
        super().look_up(table, column, *values)
        index = int(column if isinstance(column, int) else column.item())
        anchor = f"{re.sub('[^a-z]+', '-', table.title.lower())}-{index}"
        for value in values:
            self._register(value, anchor)
        if (table.title, index) in self._looked_up:
            self.say("{}, from the table above: {}.", table.title, _listed(values))
            return
        self._looked_up.add((table.title, index))
        self.add(
            blocks.Table(
                " ".join(["l", *["c1"] * len(table.keys)]),
                heads(table.heading, *table.keys),
                cells([(symbol(name), *row) for name, row in table.rows]),
                markup("{}: the boxed column gives {}", table.title, _listed(values)),
                cited(table.source),
                anchor,
                marked_column=index + 1,
            )
        )

    def tabulate(
        self, caption: str, head: Sequence[Text], rows: Sequence[Sequence[Content]], source: Source
    ) -> None:
        columns = " ".join(["l", *["r1"] * (len(head) - 1)])
        table = blocks.Table(columns, tuple(head), cells(rows), markup(caption), cited(source))
        self.add(table)

    def introduce(self, family: str, key: object) -> tuple[int, bool]:
        known = self._introduced.setdefault(family, {})
        is_new = key not in known
        return known.setdefault(key, len(known) + 1), is_new

    def illustrate(self, subject: object) -> None:
        if self._draw and subject not in self._drawn:
            self._drawn.add(subject)
            self.add(self._draw(subject))

    def step(self, template: str, *arguments: Content) -> None:
        self.add(blocks.Heading(3, markup(template, *arguments)))

    @contextmanager
    def without_words(self) -> Iterator[None]:
        before = self.take()
        yield
        self._blocks = before + [
            b for b in self._blocks if isinstance(b, blocks.Step | blocks.Given)
        ]

    def _paragraph(self, words: Text) -> None:
        self.add(blocks.Paragraph(words))

    def _register(self, value: Value, anchor: str = "") -> str:
        anchor = anchor or f"value-{len(self._shown) + 1}"
        return self._shown.setdefault((value.symbol, float(value)), anchor)

    def _anchor_of(self, value: Value) -> str:
        """Where the page shows a value. One that it does not show yet is stated here."""
        if value.origin:
            return value.origin
        if (value.symbol, float(value)) not in self._shown:
            words = markup("{}: {}", value, markup(value.meaning))
            self.add(blocks.Given(words, cited(value.source), self._register(value)))
        return self._shown[value.symbol, float(value)]


def _listed(values: Sequence[Value]) -> Text:
    return joined(", ", [value.as_text() for value in values])


def _shape(arguments: Sequence[Argument]) -> Shape:
    return tuple(0 if a is None else None if isinstance(a, Value) else len(a) for a in arguments)


def _compute(equation: Equation, arguments: Sequence[Argument], kind: units.Kind) -> float:
    """The result with units, which must agree with the plain numbers that screening uses."""
    plain = float(equation(*numbers(arguments, float)))
    noise = _NOISE * _sensitivity(equation, arguments, plain)
    with_units = numbers(arguments, lambda value: quantities.quantity(float(value), value.kind))
    result = quantities.evaluate(equation, with_units, kind)
    if not math.isclose(result, plain, rel_tol=1e-9, abs_tol=noise):
        raise InternalError(f"{equation.title}: {result} with units, but {plain} without")
    return 0.0 if abs(result) <= max(noise, kind.least) else result


def _sensitivity(equation: Equation, arguments: Sequence[Argument], result: float) -> float:
    """The size of the terms that made the result, which tells a true zero from rounding noise."""

    values = flatten(arguments)
    if not re.search("-|cos|sin", equation.expression) and all(float(v) >= 0 for v in values):
        return abs(result)  # Nothing can cancel.

    def nudged(moved: Value) -> float:
        shifted = numbers(arguments, lambda v: float(v) * (1 - 1e-6 * (v is moved)))
        return abs(float(equation(*shifted)) - result) / 1e-6

    return sum(change for change in map(nudged, values) if math.isfinite(change))


def _figures_needed(equation: Equation, arguments: Sequence[Argument], result: Value) -> int:
    """Operands get more figures where four would not lead a calculator to the result."""

    def printed(value: Value, figures: int) -> float:
        return float(value.digits(figures)) * value.kind.scale

    target = printed(result, units.FIGURES)
    for figures in range(units.FIGURES, _MOST_FIGURES):
        redone = equation(*numbers(arguments, lambda value, n=figures: printed(value, n)))
        if target == 0 or abs(redone - target) <= REDONE_WITHIN * abs(target):
            return figures
    return _MOST_FIGURES


def _latex(value: Value, figures: int) -> str:
    digits = re.sub(r"e(-?\d+)", r" \\times 10^{\1}", value.digits(figures))
    return digits + _UNIT_LATEX.get(value.kind.unit, rf"\,\text{{{value.kind.unit}}}")


def _operand(value: Value, figures: int) -> str:
    latex = _latex(value, figures)
    return rf"\left( {latex} \right)" if latex.startswith("-") else latex
