"""A comparison that the page states: in symbols, and in numbers that bear it out as printed."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from operator import eq, ge, gt, le, lt

from anchorcalcs.basics import units
from anchorcalcs.basics.text import Text, joined, markup, symbol, text
from anchorcalcs.working.working import Argument, Value, flatten

_SIGNS = {">=": "≥", "<=": "≤", "==": "=", ">": ">", "<": "<"}
_TESTS = {">=": ge, "<=": le, "==": eq, ">": gt, "<": lt}
_MOST_FIGURES, _MOST_FIGURES_OF_A_TIE = 13, 7
_TIMES = "\N{NO-BREAK SPACE}·\N{NO-BREAK SPACE}"


def _compared(left: float, sign: str, right: float) -> bool:
    below, above = units.at_most(left, right), units.at_least(left, right)
    return {">=": above, "<=": below, "==": above and below, ">": not below, "<": not above}[sign]


@dataclass(frozen=True)
class Condition:
    """`source` compares products, as in `s >= 3 * h_ef and c >= 100 mm`.

    A list among the `values` stands for the product of its members.
    """

    source: str
    values: Mapping[str, Argument]

    def _factors(self, side: str) -> Iterator[Value]:
        for name in side.split(" * "):
            if name in self.values:
                yield from flatten([self.values[name]])
            else:
                number, _, unit = name.partition(" ")
                kind = units.BY_UNIT[unit]
                yield Value("", float(number) * kind.scale, kind)

    def _comparisons(self) -> Iterator[tuple[list[Value], str, list[Value]]]:
        for each in self.source.split(" and "):
            left, sign, right = re.split(" ([<>=]=?) ", each)
            yield [*self._factors(left)], sign, [*self._factors(right)]

    @property
    def holds(self) -> bool:
        return all(
            _compared(math.prod(map(float, left)), sign, math.prod(map(float, right)))
            for left, sign, right in self._comparisons()
        )

    @property
    def operands(self) -> list[Value]:
        sides = (left + right for left, _, right in self._comparisons())
        return [value for values in sides for value in values if value.symbol]

    def in_symbols(self) -> Text:
        def side(factors: list[Value]) -> Text:
            return joined(
                _TIMES, [symbol(v.symbol) if v.symbol else text(_amount(v)) for v in factors]
            )

        parts = [markup("{} {} {}", side(a), _SIGNS[s], side(b)) for a, s, b in self._comparisons()]
        return joined(" and ", parts)

    def in_numbers(self) -> str:
        return " and ".join(_in_numbers(*each) for each in self._comparisons())

    def as_text(self) -> Text:
        return markup("{} ({})", self.in_symbols(), self.in_numbers())


def _amount(value: Value, figures: int = units.FIGURES) -> str:
    return units.with_unit(value.digits(figures), value.kind)


def _in_numbers(left: list[Value], sign: str, right: list[Value]) -> str:
    """With more figures where four would hide the difference. A tie may never come out exactly."""
    is_tie = _compared(math.prod(map(float, left)), "==", math.prod(map(float, right)))
    for figures in range(units.FIGURES, _MOST_FIGURES_OF_A_TIE if is_tie else _MOST_FIGURES):
        a, b = (math.prod(v.printed(figures) for v in side) for side in (left, right))
        if _TESTS[sign](units.settled(a, _MOST_FIGURES), units.settled(b, _MOST_FIGURES)):
            printed = _SIGNS[sign]
            break
    else:
        printed, figures = "≈", units.FIGURES
    shown = [left] if printed == "=" and not any(v.symbol for v in right) else [left, right]
    sides = (_TIMES.join(_amount(value, figures) for value in side) for side in shown)
    return f" {printed} ".join(sides)


def condition(source: str, **values: Argument) -> Condition:
    return Condition(source, values)
