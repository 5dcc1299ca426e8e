"""The `@equation` decorator, and the subset of Python that it admits.

handcalcs can print one thing and compute another, so a body is one `return` of plain arithmetic.
"""

import ast
import linecache
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, get_args

from anchorcalcs.basics.sources import Source
from anchorcalcs.basics.units import Kind

CONSTANTS = frozenset({"mm", "newton", "MPa", "inch", "lbf", "psi", "pi"})
SEQUENCE_FUNCTIONS = frozenset({"total", "product", "dot"})
_FUNCTIONS = SEQUENCE_FUNCTIONS | {"min", "max", "abs", "sqrt", "sin", "cos", "atan", "acos"}
_OPERATORS = (ast.Add, ast.Sub, ast.Mult, ast.Div, ast.Pow)


@dataclass(frozen=True, eq=False)
class Equation:
    """A formula with its symbol, title and source. Calling it works in newtons and millimetres."""

    function: Callable[..., Any]
    symbol: str
    source: Source
    title: str
    expression: str
    parameters: Mapping[str, Kind | None]
    kind: Kind | None
    evident_if: str = ""
    """Where the result is plainly 0 or 1, as in `e == 0 or s >= 3 * h_ef`. It is not worked."""
    walk: Callable[..., Any] | None = None
    """For one that was parsed: gives its value from the notation's names, and its arguments."""
    noise: float = 1e-8
    """A result below this share of the terms that made it is zero on the page."""

    def __call__(self, *arguments: Any) -> Any:
        """An optional factor given as None is left out, here and on the page."""
        return self.function(*(1 if argument is None else argument for argument in arguments))


def equation(
    symbol: str, source: Source, evident_if: str = ""
) -> Callable[[Callable[..., Any]], Equation]:
    """Declare a formula. Its docstring is its title on the page."""

    def define(function: Callable[..., Any]) -> Equation:
        code = function.__code__
        match _functions(code.co_filename)[code.co_firstlineno].body:
            case [ast.Expr(ast.Constant(str(title))), ast.Return(ast.expr() as expression)]:
                pass
            case _:
                raise TypeError(f"{code.co_name}: an equation is a docstring and one return")
        kinds = {name: _kind(hint) for name, hint in function.__annotations__.items()}
        kind = kinds.pop("return")
        check_subset(expression, set(kinds))
        body = ast.unparse(expression)
        return Equation(function, symbol, source, title.rstrip("."), body, kinds, kind, evident_if)

    return define


def check_subset(node: ast.expr, names: set[str], inside_call: bool = False) -> None:
    """Refuse whatever handcalcs would not print as Python computes it."""
    match node:
        case ast.Constant(value) if type(value) in (int, float) and "e" not in repr(value):
            return
        case ast.Name(name) if name in names or name in CONSTANTS:
            return
        case ast.BinOp(left, operator, right) if isinstance(operator, _OPERATORS):
            check_subset(left, names, inside_call)
            check_subset(right, names, inside_call)
        case ast.Call(ast.Name(name), arguments, []) if name in _FUNCTIONS:
            if name == "sqrt" and inside_call:
                raise TypeError("a root inside a function prints wrongly: give it its own equation")
            for argument in arguments:
                check_subset(argument, names, inside_call=True)
        case _:
            raise TypeError(f"`{ast.unparse(node)}` is not allowed in an equation")


def _kind(hint: Any) -> Kind | None:
    """The kind in `Force`, `list[Force]` or `Factor | None`."""
    while not hasattr(hint, "__metadata__"):
        hint = get_args(hint)[0]
    kind: Kind | None = hint.__metadata__[0]
    return kind


@cache
def _functions(filename: str) -> dict[int, ast.FunctionDef]:
    """A file's functions by their first line, from one parse."""
    tree = ast.parse("".join(linecache.getlines(filename)))
    return {
        node.decorator_list[0].lineno: node
        for node in tree.body
        if isinstance(node, ast.FunctionDef) and node.decorator_list
    }
