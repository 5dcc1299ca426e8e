"""What could be read in two ways in a user's formula: a name as a unit, or an angle's unit."""

import ast
from collections.abc import Collection, Iterator, Mapping
from itertools import pairwise

from anchorcalcs.basics.units import UNIT_NAMES

_LARGEST_FACTOR = 10
"""A larger number before N is no factor on a load."""


class TwoReadings(ValueError):
    """Its message has the spellings that have one."""


def _factors(node: ast.expr) -> Iterator[ast.expr]:
    """Of a product or quotient, in the order that they are written, and without their powers."""
    match node:
        case ast.BinOp(left, ast.Mult() | ast.Div(), right):
            yield from _factors(left)
            yield from _factors(right)
        case ast.BinOp(ast.Name() as base, ast.Pow(), _) | ast.UnaryOp(_, base):
            yield from _factors(base)
        case _:
            yield node


def _amount(node: ast.expr, numbers: Mapping[str, float | None]) -> float:
    match node:
        case ast.Constant(int() | float() as number):
            return number
        case ast.Name(name):
            return abs(numbers.get(name) or 0)
        case ast.BinOp(ast.Constant(10), ast.Pow(), ast.Constant(int(power))):
            return 10.0 ** min(power, 9)
    return 0


def refuse_names_as_units(
    tree: ast.expr, known: Collection[str], numbers: Mapping[str, float | None]
) -> None:
    """N is a load and a user may have a length m. Both are units too, where a unit would stand."""
    units = UNIT_NAMES.keys() - known
    forces = {name for name in units if UNIT_NAMES[name].force and not UNIT_NAMES[name].length}
    for product in (node for node in ast.walk(tree) if isinstance(node, ast.BinOp)):
        amount = 0.0
        for first, second in pairwise(_factors(product)):
            before, after = ast.unparse(first), ast.unparse(second)
            amount = max(amount, this) if (this := _amount(first, numbers)) else 0
            is_large = amount > _LARGEST_FACTOR
            if (before == "N" and after in units and not UNIT_NAMES[after].force) or (
                after == "N" and is_large
            ):
                raise TwoReadings(
                    "N could be the load or newtons here. For the unit write newton or MPa, as "
                    "235 * MPa. For the load put it first and give each unit a number, as "
                    "N * 235 / (1 * mm**2)"
                )
            if before in forces and after == "m" and "m" in known:
                raise TwoReadings(
                    "m could be your own m or metres here. For the unit write kNm or 1000 * mm. "
                    f"For your own put it first, as m * 5 * {before}"
                )


def is_bare(node: ast.expr, numbers: Collection[str]) -> bool:
    """Whether it has a term that is made of typed numbers alone, with no pi, unit or angle."""
    match node:
        case ast.Constant(number):
            return bool(number)
        case ast.Name(name):
            return name in numbers
        case ast.BinOp(left, ast.Add() | ast.Sub(), right):
            return is_bare(left, numbers) or is_bare(right, numbers)
        case ast.BinOp(left, _, right):
            return is_bare(left, numbers) and is_bare(right, numbers)
        case ast.UnaryOp(_, operand):
            return is_bare(operand, numbers)
        case ast.Call(ast.Name("min" | "max" | "abs" | "sqrt"), arguments, _):
            return any(is_bare(each, numbers) for each in arguments)
    return False


def refuse_bare_angles(tree: ast.expr, numbers: Collection[str]) -> None:
    for node in ast.walk(tree):
        match node:
            case ast.Call(ast.Name("sin" | "cos"), [angle], _) if is_bare(angle, numbers):
                raise TwoReadings(
                    f"{ast.unparse(angle)} could be in degrees or radians. Give the angle its "
                    "unit: 30 deg or 0.52 rad under given, and 30 * deg in a step"
                )
