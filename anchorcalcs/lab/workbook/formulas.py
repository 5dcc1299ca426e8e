"""An equation's body as a spreadsheet formula, over cells in the units that the report prints."""

import ast
import math
import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from anchorcalcs.basics.units import DEGREES, UNIT_NAMES, Kind

LONGEST_FORMULA, _MOST_ARGUMENTS = 8192, 255
"""What Excel takes."""
_LONGEST_NAME = 100
_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_LIKE_A_CELL = re.compile(r"[a-z]{1,3}\d+|r|c|rc|true|false", re.IGNORECASE)
_STARTS_LIKE_R1C1 = re.compile(r"(r|c|rc)\d", re.IGNORECASE)


class Names:
    """Gives names that Excel and LibreOffice both take. Both ignore case, so n and N clash."""

    def __init__(self, reserved: Iterable[str] = ()) -> None:
        self._taken = {name.lower() for name in reserved}

    def new(self, wanted: str) -> str:
        name = wanted[:_LONGEST_NAME]
        if _STARTS_LIKE_R1C1.match(name):
            name = re.sub(r"(?=\d)", "_", name, count=1)
        while _LIKE_A_CELL.fullmatch(name) or name.lower() in self._taken:
            name += "_"
        self._taken.add(name.lower())
        return name


class _Term(NamedTuple):
    code: str
    scale: float = 1.0
    """What its number is multiplied by to give newtons and millimetres."""
    rank: int = _ATOM

    def within(self, rank: int) -> str:
        return self.code if self.rank >= rank else f"({self.code})"

    def at(self, scale: float) -> "_Term":
        factor = self.scale / scale
        if self.code == "0" or math.isclose(factor, 1, rel_tol=1e-12):
            return self._replace(scale=scale)
        if self.code == "1":
            return _Term(_number(factor), scale)
        by = f"*{_number(factor)}" if factor > 1 else f"/{_number(1 / factor)}"
        return _Term(self.within(_PRODUCT) + by, scale, _PRODUCT)


def _number(number: float) -> str:
    return f"{number:.15G}"


def formula(body: str, cells: Mapping[str, tuple[str, Kind]], kind: Kind) -> str:
    """`cells` has each value's name in the workbook, and its kind. `kind` is the result's."""
    term = _term(ast.parse(body, mode="eval").body, cells)
    return f"DEGREES({term.at(1).code})" if kind == DEGREES else term.at(kind.shown.scale).code


def _term(node: ast.expr, cells: Mapping[str, tuple[str, Kind]]) -> _Term:
    match node:
        case ast.Constant(int() | float() as number):
            return _Term(_number(number))
        case ast.Name(name) if name in cells:
            cell, kind = cells[name]
            return _Term(f"RADIANS({cell})") if kind == DEGREES else _Term(cell, kind.shown.scale)
        case ast.Name("pi"):
            return _Term("PI()")
        case ast.Name(name):
            return _Term("1", UNIT_NAMES[name].scale)
        case ast.BinOp(left, sign, right):
            return _operation(_term(left, cells), sign, _term(right, cells))
        case ast.Call(ast.Name("min" | "max" as name), arguments):
            return _extreme(name.upper(), _alike([_term(each, cells) for each in arguments]))
        case ast.Call(ast.Name(name), [argument]):
            return _function(name.upper(), _term(argument, cells))
    raise TypeError(f"`{ast.unparse(node)}` is not allowed in an equation")


def _alike(terms: list[_Term]) -> list[_Term]:
    scale = next((term.scale for term in terms if term.code != "0"), 1.0)
    return [term.at(scale) for term in terms]


def _operation(left: _Term, sign: ast.operator, right: _Term) -> _Term:
    """A minus always has two operands, as Excel would square the sign of -x^2 too."""
    if isinstance(sign, ast.Add | ast.Sub):
        left, right = _alike([left, right])
        if isinstance(sign, ast.Add) and left.code == "0":
            return right
        between = "+" if isinstance(sign, ast.Add) else "-"
        return _Term(left.code + between + right.within(_PRODUCT), left.scale, _SUM)
    if isinstance(sign, ast.Pow):
        power = right.at(1)
        left, scale = (
            (left, left.scale ** int(power.code)) if power.code.isdigit() else (left.at(1), 1)
        )
        if left.code == "1":
            return _Term("1", scale)
        # Excel works a^b^c from the left.
        return _Term(f"{left.within(_ATOM)}^{power.within(_ATOM)}", scale, _POWER)
    is_product = isinstance(sign, ast.Mult)
    scale = left.scale * right.scale if is_product else left.scale / right.scale
    if right.code == "1" or (is_product and left.code == "1"):
        return (left if right.code == "1" else right)._replace(scale=scale)
    between = "*" if is_product else "/"
    return _Term(left.within(_PRODUCT) + between + right.within(_POWER), scale, _PRODUCT)


def _extreme(name: str, terms: list[_Term]) -> _Term:
    if len(terms) > _MOST_ARGUMENTS:
        return _extreme(name, [_extreme(name, terms[:_MOST_ARGUMENTS]), *terms[_MOST_ARGUMENTS:]])
    return _Term(f"{name}({','.join(term.code for term in terms)})", terms[0].scale)


def _function(name: str, argument: _Term) -> _Term:
    if name == "ABS":
        return _Term(f"ABS({argument.code})", argument.scale)
    if name == "SQRT" and math.sqrt(argument.scale).is_integer():
        return _Term(f"SQRT({argument.code})", math.sqrt(argument.scale))
    code = argument.at(1).code
    # Rounding can take a ratio just past 1.
    return _Term(f"ACOS(MAX(-1,MIN({code},1)))" if name == "ACOS" else f"{name}({code})")
