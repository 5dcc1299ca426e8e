"""One equation with its numbers: computed with units, and printed so that it can be redone."""

import math
import re
from collections.abc import Callable, Sequence
from functools import cache

from anchorcalcs.basics import units
from anchorcalcs.basics.errors import InternalError
from anchorcalcs.basics.ties import exceeds
from anchorcalcs.equations import quantities
from anchorcalcs.equations.definition import Equation
from anchorcalcs.equations.typeset import Shape
from anchorcalcs.working.working import Argument, Value, flatten, numbers

REDONE_WITHIN = 1e-3
"""A substitution redone from its printed numbers is this close to its printed result."""
_MOST_FIGURES = 12

_PLAIN_DIGITS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")


@cache
def _unit_latex(unit: str) -> str:
    if unit in ("", "°"):
        return rf"\text{{{unit}}}" * bool(unit)
    if not re.search("[⁻⁰¹²³⁴-⁹]", unit):
        return rf"\,\text{{{unit}}}"
    parts = re.findall(r"([A-Za-z]+)([-\d]*)", unit.translate(_PLAIN_DIGITS))
    return r"\," + r" \cdot ".join(rf"\text{{{n}}}" + f"^{{{p}}}" * bool(p) for n, p in parts)


def shape_of(arguments: Sequence[Argument]) -> Shape:
    return tuple(0 if a is None else None if isinstance(a, Value) else len(a) for a in arguments)


def compute(equation: Equation, arguments: Sequence[Argument], kind: units.Kind) -> float:
    """The result with units, which must agree with the plain numbers that screening uses."""
    plain = float(equation(*numbers(arguments, float)))
    noise = equation.noise * _sensitivity(equation, arguments, plain)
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


def can_be_redone(
    equation: Equation,
    arguments: Sequence[Argument],
    result: Value,
    figures: Callable[[Value], int],
) -> bool:
    """Whether a calculator comes to the result from operands with these figures."""

    def printed(value: Value) -> float:
        return value.printed(figures(value))

    target = printed(result)
    redone = equation(*numbers(arguments, printed))
    return bool(target == 0 or exceeds(REDONE_WITHIN, abs(redone / target - 1)))


def figures_needed(equation: Equation, arguments: Sequence[Argument], result: Value) -> int:
    """Operands get more figures where four would not lead a calculator to the result."""
    for count in range(units.FIGURES, _MOST_FIGURES):
        if can_be_redone(
            equation,
            arguments,
            result,
            lambda v, n=count: units.FIGURES if v is result else n,  # type: ignore[misc]
        ):
            return count
    return _MOST_FIGURES


def as_latex(value: Value, figures: int) -> str:
    digits = re.sub(r"e(-?\d+)", r" \\times 10^{\1}", value.digits(figures))
    return digits + _unit_latex(value.kind.shown.unit)


def operand(value: Value, figures: int) -> str:
    latex = as_latex(value, figures)
    return rf"\left( {latex} \right)" if latex.startswith("-") else latex
