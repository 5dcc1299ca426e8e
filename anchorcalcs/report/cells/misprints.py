"""Redo each line of a plain handcalcs cell from its printed numbers, and mark those that differ."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import takewhile

from anchorcalcs.basics.text import markup, strong
from anchorcalcs.page import blocks
from anchorcalcs.page.blocks import Block
from anchorcalcs.render.maths import Node, parse

_WITHIN = 0.02
"""Of the result, besides its last digit. handcalcs rounds operands to fixed decimals."""
_MISPRINT = "its printed numbers do not give its printed result"
MARK = blocks.Banner("notice", markup("{} {}.", strong("Misprint in the line above:"), _MISPRINT))

_FUNCTIONS: dict[str, Callable[..., float]] = {"min": min, "max": max, "abs": abs, "ln": math.log}
_FUNCTIONS |= {name: getattr(math, name) for name in ("exp", "radians", "degrees", "hypot")}
for _name in ("sin", "cos", "tan"):
    _FUNCTIONS |= {_name: getattr(math, _name), f"arc{_name}": getattr(math, f"a{_name}")}
_BRACKETS: dict[str, Callable[..., float]] = {"(": lambda x: x, "|": abs}
_BRACKETS |= {"⌊": math.floor, "⌈": math.ceil}

_PREFIXES = {"": 0, "k": 3, "M": 6, "G": 9, "T": 12, "c": -2, "m": -3, "μ": -6, "n": -9}
_INCH, _POUND = 0.0254, 4.4482216152605
_PLAIN_UNITS = {"m": (1, 1, 0), "N": (1, 0, 1), "Pa": (1, -2, 1), "J": (1, 1, 1)}
_UNITS: dict[str, tuple[float, int, int]] = {
    prefix + name: (size * 10.0**power, length, force)
    for name, (size, length, force) in _PLAIN_UNITS.items()
    for prefix, power in _PREFIXES.items()
}
"""Each one's size in SI, and its powers of length and force."""
_UNITS |= {"inch": (_INCH, 1, 0), "in": (_INCH, 1, 0), "ft": (12 * _INCH, 1, 0)}
_UNITS |= {"lb": (_POUND, 0, 1), "kip": (1000 * _POUND, 0, 1)}
_UNITS |= {"psi": (_POUND / _INCH**2, -2, 1), "ksi": (1000 * _POUND / _INCH**2, -2, 1)}


def _split(nodes: Sequence[Node], sign: str) -> list[list[Node]]:
    parts: list[list[Node]] = [[]]
    for node in nodes:
        parts.append([]) if (node.tag, node.text) == ("mo", sign) else parts[-1].append(node)
    return parts


@dataclass(frozen=True)
class _Calculator:
    """Raises LookupError for what is no number, such as a symbol or an unknown unit."""

    metre: float
    newton: float

    def sum(self, nodes: Sequence[Node]) -> complex:
        total: complex = 0
        term: complex = 1.0
        is_open, in_unit, waiting = True, False, iter(nodes)
        for node in waiting:
            if node.text in ("+", "−"):
                total, term = (total, term) if is_open else (total + term, 1.0)
                term, is_open, in_unit = term * (-1 if node.text == "−" else 1), True, False
            elif node.text in ("·", "⋅", "×"):
                is_open = True
            elif node.text.isspace():
                in_unit = not is_open
            elif node.tag == "mi" and node.text in _FUNCTIONS:
                arguments = _split(next(waiting, node).children[1:-1], ",")
                values = (self.sum(argument).real for argument in arguments)
                term, is_open = term * _FUNCTIONS[node.text](*values), False
            else:
                term, is_open = term * self._factor(node, in_unit), False
        if is_open:
            raise LookupError(nodes)
        return total + term

    def _factor(self, node: Node, in_unit: bool) -> complex:
        parts = node.children
        name = node.text or "".join(part.text or "?" for part in parts)
        if node.tag == "mn":
            return float(name)
        if in_unit and re.fullmatch(r"[^\W\d]+(/[^\W\d]+)?", name):
            over, _, under = name.partition("/")
            return self._unit(over) / (self._unit(under) if under else 1)
        match node.tag:
            case "mfrac":
                return self.sum(parts[:1]) / self.sum(parts[1:])
            case "msup":
                return self._factor(parts[0], in_unit) ** self.sum(parts[1:])
            case "msqrt":
                return self.sum(parts) ** 0.5
            case "mrow" if parts[0].text in _BRACKETS:
                inner = self.sum(parts[1:-1])
                return _BRACKETS[parts[0].text](inner if inner.imag else inner.real)
            case "mrow":
                return self.sum(parts)
        return {"j": 1j, "π": math.pi}[name]

    def _unit(self, name: str) -> float:
        size, length, force = _UNITS[name]
        return size * self.metre**length * self.newton**force

    def agrees(self, substitution: Sequence[Node], result: Sequence[Node]) -> bool:
        number = next(index for index, node in enumerate(result) if node.tag == "mn")
        digit = f"0.9e-{len(result[number].text.partition('.')[2])}"
        step = abs(self.sum([result[number]._replace(text=digit), *result[number + 1 :]]))
        printed = self.sum(result)
        allowed = _WITHIN * abs(printed) + (0 if printed.imag else step)
        return abs(self.sum(substitution) - printed) <= allowed


def _is_misprinted(latex: str) -> bool:
    """In two systems of units, since only a right dimension gives the result in both."""
    before_comment = takewhile(lambda node: node.tag != "mspace", parse(latex))
    try:
        _, *_, substitution, result = _split(list(before_comment), "=")
        calculators = _Calculator(1, 1), _Calculator(1000, 0.001)
        return not all(each.agrees(substitution, result) for each in calculators)
    except ZeroDivisionError:
        return True
    except (LookupError, ValueError, TypeError, OverflowError, StopIteration):
        return False


def with_marks(block: Block) -> Iterator[Block]:
    """A line that starts with = carries on the equation above it."""
    if not isinstance(block, blocks.Maths):
        yield block
        return
    lines, shown, start = block.lines, 0, 0
    for end in range(1, len(lines) + 1):
        if end < len(lines) and lines[end].startswith("="):
            continue
        if _is_misprinted(" ".join(lines[start:end])):
            yield from (blocks.Maths(lines[shown:end]), MARK)
            shown = end
        start = end
    if lines[shown:]:
        yield blocks.Maths(lines[shown:])
