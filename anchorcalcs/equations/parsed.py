"""An equation from a user's text. It is parsed and walked, and never executed."""

import ast
import operator
from collections.abc import Callable, Collection, Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from anchorcalcs.basics.sources import Source
from anchorcalcs.basics.units import UNIT_NAMES, Kind, kind_with
from anchorcalcs.equations import notation
from anchorcalcs.equations.definition import Equation, check_subset

LONGEST, DEEPEST, MOST_BRACKETS, HIGHEST_POWER = 200, 20, 5, 4

_CONSTANTS = {"pi": Kind(""), **UNIT_NAMES}
_ANGLES = {"deg": "pi / 180", "rad": "1"}
_OF_NUMBERS = ("sin", "cos", "atan", "acos")
_OPERATORS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}

Powers = tuple[Fraction, Fraction]
"""Of force and of length."""
_PLAIN = Fraction(), Fraction()


class _Respelt(ast.NodeTransformer):
    """The same arithmetic, in the forms that handcalcs prints rightly."""

    def __init__(self, known: Collection[str]) -> None:
        self._known, self._is_in_call = known, False

    def visit_UnaryOp(self, node: ast.UnaryOp) -> ast.AST:
        if not isinstance(node.op, ast.USub):
            return node
        return ast.BinOp(ast.Constant(0), ast.Sub(), self.visit(node.operand))

    def visit_Name(self, node: ast.Name) -> ast.AST:
        if node.id in _ANGLES and node.id not in self._known:
            return ast.parse(_ANGLES[node.id], mode="eval").body
        return node

    def visit_Call(self, node: ast.Call) -> ast.AST:
        is_inside, self._is_in_call = self._is_in_call, True
        node.args = [self.visit(each) for each in node.args]
        self._is_in_call = is_inside
        match node:
            case ast.Call(ast.Name("sqrt"), [inner], []) if is_inside:
                return ast.BinOp(inner, ast.Pow(), ast.Constant(0.5))
        return node


def parse_equation(
    text: str, symbol: str, known: Mapping[str, Kind], source: Source, title: str
) -> Equation:
    """Its parameters are those of the `known` names that it uses. A fault is a ValueError."""
    if len(text) > LONGEST:
        raise ValueError(f"is longer than {LONGEST} characters")
    if np.cumsum([0, *((c == "(") - (c == ")") for c in text)]).max() > MOST_BRACKETS:
        raise ValueError(f"has brackets nested more than {MOST_BRACKETS} deep")
    try:
        tree = _Respelt(known).visit(ast.parse(text.strip(), mode="eval").body)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise ValueError("is neither a number nor a formula such as h_ef + 30 * mm") from None
    force, length = powers_of(tree, known)
    if force.denominator > 1 or length.denominator > 1:
        raise ValueError("has a fraction of a unit; take roots of plain ratios, as sqrt(f / MPa)")
    try:
        check_subset(tree, {*known, *_CONSTANTS})
    except TypeError as error:
        raise ValueError(str(error)) from None
    used = {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}
    parameters = {name: each for name, each in known.items() if name in used}

    def walk(names: Mapping[str, Any], *arguments: Any, keep: Any = lambda v, *_: v) -> Any:
        own = dict(zip(parameters, arguments, strict=True))
        return _value(tree, {**names, **own}, names, keep)

    def function(*arguments: Any) -> Any:
        with np.errstate(all="ignore"):
            return walk(_ON_ARRAYS, *map(np.float64, arguments), keep=_if_finite)

    kind, body = kind_with(int(force), int(length)), ast.unparse(tree)
    return Equation(function, symbol, source, title, body, parameters, kind, walk=walk)


_ON_ARRAYS = vars(notation) | {name: kind.scale for name, kind in UNIT_NAMES.items()}
_ON_ARRAYS |= {"abs": abs, "acos": lambda x: np.where(abs(x) <= 1 + 1e-9, notation.acos(x), np.nan)}


def _if_finite(value: Any, *operands: Any) -> Any:
    """Else NaN, which unlike infinity no later min or division can hide."""
    return value + sum(0 * np.float64(each) for each in (value, *operands))


def _value(node: Any, names: Mapping[str, Any], functions: Mapping[str, Any], keep: Any) -> Any:
    match node:
        case ast.Constant(int() | float() as number):
            return keep(float(number)) if number or functions is _ON_ARRAYS else 0
        case ast.Name(name):
            return keep(names[name])
        case ast.BinOp(left, sign, right):
            operands = [_value(each, names, functions, keep) for each in (left, right)]
            return keep(_OPERATORS[type(sign)](*operands), *operands)
    arguments = (_value(each, names, functions, keep) for each in node.args)
    return keep(functions[node.func.id](*arguments))


def _constant(node: ast.expr) -> Fraction | None:
    match node:
        case ast.Constant(int() | float() as number):
            return Fraction(str(float(number)))
        case ast.BinOp(left, ast.Sub() | ast.Div() as sign, right):
            first, second = _constant(left), _constant(right)
            if first is not None and second:
                found: Fraction = _OPERATORS[type(sign)](first, second)
                return found
    return None


def powers_of(node: ast.expr, kinds: Mapping[str, Kind], depth: int = 1) -> Powers:
    """forallpeople would add a bare number to a length, as metres, so units are checked here."""
    if depth > DEEPEST:
        raise ValueError(f"is nested more than {DEEPEST} deep")

    def alike(*terms: ast.expr) -> Powers:
        sized = [term for term in terms if ast.unparse(term) != "0"]
        if len(found := {powers_of(term, kinds, depth + 1) for term in sized}) > 1:
            raise ValueError(f"mixes units in {ast.unparse(node)}; write 30 mm as 30 * mm")
        return found.pop() if found else _PLAIN

    def raised(base: ast.expr, power: Fraction) -> Powers:
        force, length = alike(base)
        return force * power, length * power

    match node:
        case ast.Constant(int() | float() as number) if not isinstance(number, bool):
            if number and not 1e-4 <= number < 1e9:
                raise ValueError(f"has {ast.unparse(node)}; name so small or large a number first")
            return _PLAIN
        case ast.Name(name) if kind := kinds.get(name) or _CONSTANTS.get(name):
            return Fraction(kind.force), Fraction(kind.length)
        case ast.Name(name):
            raise ValueError(f"has the unknown name {name}; it may use {', '.join(kinds)}")
        case ast.BinOp(left, ast.Add() | ast.Sub(), right):
            return alike(left, right)
        case ast.BinOp(left, ast.Mult() | ast.Div() as sign, right):
            first, second = (
                alike(left),
                raised(right, Fraction(1 if type(sign) is ast.Mult else -1)),
            )
            return first[0] + second[0], first[1] + second[1]
        case ast.BinOp(left, ast.Pow(), right) if (
            alike(right) == _PLAIN and (power := _constant(right)) and abs(power) <= HIGHEST_POWER
        ):
            if max(map(abs, found := raised(left, power))) <= 2 * HIGHEST_POWER:
                return found
        case ast.Call(ast.Name("sqrt"), [inner], []):
            return raised(inner, Fraction(1, 2))
        case ast.Call(ast.Name("abs"), [inner], []):
            return alike(inner)
        case ast.Call(ast.Name(name), [inner], []) if name in _OF_NUMBERS and not any(alike(inner)):
            return _PLAIN
        case ast.Call(ast.Name("min" | "max"), [_, _, *_] as terms, []):
            return alike(*terms)
    raise ValueError(
        f"cannot have {ast.unparse(node)}; use + - * /, ** to a number up to {HIGHEST_POWER}, min, "
        f"max, abs and sqrt, and of plain numbers {', '.join(_OF_NUMBERS)}"
    )
