"""An equation from a user's text. It is parsed and walked, and never executed."""

import ast
import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

from anchorcalcs.basics.sources import Source
from anchorcalcs.basics.units import FORCE, LENGTH, STRESS, Kind
from anchorcalcs.equations import notation
from anchorcalcs.equations.definition import Equation, check_subset

LONGEST, DEEPEST, HIGHEST_POWER = 200, 20, 4

_UNITS = {"mm": LENGTH, "newton": FORCE, "MPa": STRESS, "pi": Kind("")}
_FUNCTIONS = ("min", "max", "abs", "sqrt")
_OPERATORS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}

Powers = tuple[Fraction, Fraction]
"""Of force and of length."""


def parse_equation(
    text: str, symbol: str, kind: Kind, known: Mapping[str, Kind], source: Source, title: str
) -> Equation:
    """Its parameters are those of the `known` names that it uses. A fault is a ValueError."""
    if len(text) > LONGEST:
        raise ValueError(f"is longer than {LONGEST} characters")
    try:
        tree = ast.parse(text.strip(), mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise ValueError("is neither a number nor a formula such as h_ef + 30 * mm") from None
    if _powers(tree, {**known, **_UNITS}, 1) != (Fraction(kind.force), Fraction(kind.length)):
        raise ValueError(f"does not come out in {kind.unit or 'a plain number'}")
    try:
        check_subset(tree, set(known))
    except TypeError as error:
        raise ValueError(str(error)) from None
    used = {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}
    parameters = {name: each for name, each in known.items() if name in used}

    def walk(names: Mapping[str, Any], *arguments: Any) -> Any:
        return _value(tree, {"abs": abs, **names, **dict(zip(parameters, arguments, strict=True))})

    def function(*arguments: Any) -> Any:
        return walk(vars(notation), *arguments)

    return Equation(function, symbol, source, title, ast.unparse(tree), parameters, kind, walk=walk)


def _value(node: ast.expr, names: Mapping[str, Any]) -> Any:
    match node:
        case ast.Constant(value):
            return value
        case ast.Name(name):
            return names[name]
        case ast.BinOp(left, sign, right):
            return _OPERATORS[type(sign)](_value(left, names), _value(right, names))
        case ast.Call(function, arguments):
            return _value(function, names)(*(_value(each, names) for each in arguments))


def _powers(node: ast.expr, kinds: Mapping[str, Kind], depth: int) -> Powers:
    """forallpeople would add a bare number to a length, as metres, so units are checked here."""
    if depth > DEEPEST:
        raise ValueError(f"is nested more than {DEEPEST} deep")

    def alike(*terms: ast.expr) -> Powers:
        if len(found := {_powers(term, kinds, depth + 1) for term in terms}) > 1:
            raise ValueError(f"mixes units in {ast.unparse(node)}; write 30 mm as 30 * mm")
        return found.pop()

    def raised(base: ast.expr, power: Fraction) -> Powers:
        force, length = alike(base)
        return force * power, length * power

    match node:
        case ast.Constant(int() | float() as number) if number < 1e9:
            return Fraction(), Fraction()
        case ast.Name(name) if name in kinds:
            return Fraction(kinds[name].force), Fraction(kinds[name].length)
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
        case ast.BinOp(left, ast.Pow(), ast.Constant(int() | float() as power)) if (
            power <= HIGHEST_POWER and not any(isinstance(e, ast.Pow) for e in ast.walk(left))
        ):
            return raised(left, Fraction(str(float(power))))
        case ast.Call(ast.Name("sqrt"), [inner], []):
            return raised(inner, Fraction(1, 2))
        case ast.Call(ast.Name("abs"), [inner], []):
            return alike(inner)
        case ast.Call(ast.Name("min" | "max"), [_, _, *_] as terms, []):
            return alike(*terms)
    raise ValueError(
        f"cannot have {ast.unparse(node)}; use + - * /, ** up to {HIGHEST_POWER}, and "
        + ", ".join(_FUNCTIONS)
    )
