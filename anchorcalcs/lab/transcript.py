"""A fixing's working as lines of plain Python, with units, for handcalcs to render."""

import ast
import keyword
import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from anchorcalcs.basics import units
from anchorcalcs.basics.sources import Source
from anchorcalcs.basics.units import Kind
from anchorcalcs.equations.definition import Equation
from anchorcalcs.equations.parsed import powers_of
from anchorcalcs.equations.typeset import expanded
from anchorcalcs.methods.design import Design
from anchorcalcs.page.page import Page
from anchorcalcs.page.sheet import Key, key_of
from anchorcalcs.page.substitution import shape_of
from anchorcalcs.working.working import Argument, Value, flatten

RESERVED = {*units.UNIT_NAMES, "pi", "si", "math", "deg", "utilisations", "handcalcs", "result"}
RESERVED |= {"min", "max", "abs", "sin", "cos", "atan", "acos"}
_SPELT = {"⊥": "perp", "∥": "par", "∞": "inf", "+": "plus", "−": "minus", "'": "p", "^": ""}
_SPELT |= {"Δ": "D", "Σ": "Sum"}
_SMALL = 0.01
"""Below this, fixed decimals would print too few of a number's figures."""


@dataclass(frozen=True)
class Line:
    code: str
    title: str
    source: Source | None
    has_small_numbers: bool
    is_own: bool = False
    """Whether its title is the user's text."""


def unit_code(kind: Kind) -> str:
    """As a factor after a number."""
    named = {units.DEGREES: "deg", units.MOMENT: "kN * m", units.TORQUE: "newton * m"}
    named |= {each: name for name, each in units.UNIT_NAMES.items() if each not in named}
    powers = {"newton": kind.force, "mm": kind.length}.items()
    factors = [named[kind]] if kind in named else [f"{u}**{n}" for u, n in powers if n]
    return "".join(f" * {factor}" for factor in factors).replace("**1 ", " ")


def _spelt(character: str) -> str:
    if "GREEK" not in (name := unicodedata.name(character, "")) or character in _SPELT:
        return _SPELT.get(character, character)
    letter = name.split()[-1].lower().replace("lamda", "lamb")
    return letter.capitalize() if "CAPITAL" in name else letter


def _is_small(value: Value) -> bool:
    in_si = float(value) * 1e-3**value.kind.length
    return 0 < abs(in_si) < _SMALL and not (value.kind.force or value.kind.length > 0)


class _ForQuantities(ast.NodeTransformer):
    """forallpeople misleads math.sqrt with its prefixes, and a bare 0 has no unit."""

    def __init__(self, names: dict[str, str], kinds: dict[str, Kind]) -> None:
        self.names, self.kinds = names, kinds

    def visit_Name(self, node: ast.Name) -> ast.expr:
        return ast.Name(self.names.get(node.id, node.id))

    def visit_Call(self, node: ast.Call) -> ast.AST:
        zeros = [i for i, each in enumerate(node.args) if ast.unparse(each) == "0"]
        kind = units.kind_with(*map(int, powers_of(node, self.kinds))) if zeros else None
        node.args = [self.visit(each) for each in node.args]
        for position in zeros if kind else ():
            node.args[position] = ast.parse(f"0{unit_code(kind or units.FACTOR)}", mode="eval").body
        if ast.unparse(node.func) == "sqrt":
            return ast.BinOp(node.args[0], ast.Pow(), ast.Constant(0.5))
        return node


class Transcript(Page):
    """Stands in for a page, and keeps each value and equation that the page would show."""

    def __init__(self, design: Design) -> None:
        super().__init__(None, design.checks.citations, design.forces.action)
        self.givens: dict[str, Value] = {}
        self.lines: list[Line] = []
        self.concluded = ""
        """The code of the last check's utilisation."""
        self._names: dict[Key | str, str] = {}
        self._taken = set(RESERVED)

    def solve(
        self, equation: Equation, *arguments: Argument, name: str = "", title: str = ""
    ) -> Value:
        result = super().solve(equation, *arguments, name=name, title=title)
        if result.origin not in self._names:
            values, (body, slots) = flatten(arguments), expanded(equation, shape_of(arguments))
            names = {slot: self._name_of(values[i]) for slot, i in slots.items()}
            kinds = {slot: values[i].kind for slot, i in slots.items()}
            tree = _ForQuantities(names, kinds).visit(ast.parse(body, mode="eval"))
            self._names[result.origin] = own = self._new_name(result.symbol)
            small = any(map(_is_small, [*values, result]))
            about = title or equation.title, self._source(equation), small, bool(equation.walk)
            self.lines.append(Line(f"{own} = {ast.unparse(tree)}", *about))
        return result

    def derive(self, value: Value, equation: Equation, arguments: Sequence[Value]) -> None:
        self._names[key_of(value)] = self._names[self.solve(equation, *arguments).origin]

    def conclude(self, utilisation: Value, passes: bool) -> bool:
        self.concluded = (
            "math.inf" if math.isinf(float(utilisation)) else self._name_of(utilisation)
        )
        return True

    def _new_name(self, symbol: str) -> str:
        base = re.sub("[^A-Za-z0-9]+", "_", "".join(map(_spelt, symbol))).strip("_")
        name, count = base, 1
        while name in self._taken or keyword.iskeyword(name):
            name = f"{base}_v{(count := count + 1)}"
        self._taken.add(name)
        return name

    def _name_of(self, value: Value) -> str:
        if known := self._names.get(value.origin) or self._names.get(key_of(value)):
            return known
        self._names[key_of(value)] = name = self._new_name(value.symbol)
        if value.alias:
            code = f"{name} = {'0 - ' * (value.alias[1] < 0)}{self._name_of(value.alias[0])}"
            self.lines.append(
                Line(code, value.meaning.capitalize()[0] + value.meaning[1:], None, False)
            )
        else:
            self.givens[name] = value
        return name
