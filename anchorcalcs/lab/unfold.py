"""One fixing as an ordinary hand calculation, which needs only handcalcs and forallpeople."""

import ast
import math
import re
import string
from collections.abc import Iterator

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from anchorcalcs.basics import units
from anchorcalcs.basics.text import plain, symbol_latex
from anchorcalcs.basics.units import Kind, utilisation_text
from anchorcalcs.checking.trial import outcome, screened
from anchorcalcs.equations.parsed import powers_of
from anchorcalcs.lab.transcript import Line, Transcript, transcribed
from anchorcalcs.page import blocks
from anchorcalcs.project.models import Fixing
from anchorcalcs.working.working import Value

_SMALL = 0.01
"""Below this, fixed decimals would print too few of a number's figures."""
_LONGEST_RENDERED = 400
_SET_UP = """import math
from math import atan, cos, pi, sin

import forallpeople as si
import handcalcs.render

si.environment("structural")
newton, kN, kPa, MPa, m, mm = si.N, si.kN, si.kPa, si.MPa, si.m, si.mm
cm, GPa, kNm, deg = 10 * mm, 1000 * MPa, kN * m, pi / 180
inch, ft, lbf, kip, PSI, ksi = si.inch, si.ft, si.lb, si.kip, si.psi, si.ksi


def acos(ratio):
    return math.acos(max(-1, min(ratio, 1)))  # Rounding can take a ratio just past 1."""
_CAVEAT = """**This is no longer the checked calculation.** It was written from the same equations,
and gave {}. It cannot be signed, and nothing checks what you change.

These choices are frozen, and do not follow a change:

- the governing case, anchor, group and edge of each check;
- the rows read from tables, and every figure that the parameters call geometry;
- the branches taken, such as which edges are near, and the limits of the scope;
- the plate's plane of strain. After a change to a load or the plate, its sums of equilibrium no
  longer give the loads back, and the tensions are wrong: change the project, and unfold it again.

Angles are in radians. A name that ends in `_v2` is the same symbol in another place or case."""


def _escaped(words: str) -> str:
    """So that Markdown shows the user's text as it is."""
    return "".join(
        f"&#{ord(c)};" if c in string.punctuation and c not in ",.:;'" else c for c in words
    ).replace("&#36;", "<span>&#36;</span>")


def _ours(title: str) -> str:
    return re.sub(r"\$([^$]+)\$", lambda found: f"${symbol_latex(found[1])}$", title)


def _unit_code(kind: Kind) -> str:
    """As a factor after a number."""
    named = {units.DEGREES: "deg", units.MOMENT: "kN * m", units.TORQUE: "newton * m"}
    named |= {units.STRENGTH: "MPa", units.MOMENT.within("us"): "kip * ft"}
    named |= {units.TORQUE.within("us"): "lbf * ft", units.STRENGTH.within("us"): "PSI"}
    named |= {each: name for name, each in units.UNIT_NAMES.items() if each not in named}
    bases = ("newton", "mm") if kind.shown is kind else ("kip", "inch")
    kind = kind.shown
    powers = zip(bases, (kind.force, kind.length), strict=True)
    factors = [named[kind]] if kind in named else [f"{u}**{n}" for u, n in powers if n]
    return "".join(f" * {factor}" for factor in factors).replace("**1 ", " ")


def _is_small(value: Value) -> bool:
    in_si = float(value) * 1e-3**value.kind.length
    return 0 < abs(in_si) < _SMALL and not (value.kind.force or value.kind.length > 0)


class _ForQuantities(ast.NodeTransformer):
    """forallpeople misleads math.sqrt with its prefixes, and a bare 0 has no unit."""

    def __init__(self, kinds: dict[str, Kind]) -> None:
        self.kinds = kinds

    def visit_Name(self, node: ast.Name) -> ast.AST:
        return ast.Name("PSI") if node.id == "psi" else node  # handcalcs would print ψ.

    def visit_Call(self, node: ast.Call) -> ast.AST:
        zeros = [i for i, each in enumerate(node.args) if ast.unparse(each) == "0"]
        kind = units.kind_with(*map(int, powers_of(node, self.kinds))) if zeros else None
        node.args = [self.visit(each) for each in node.args]
        for position in zeros if kind else ():
            node.args[position] = ast.parse(
                f"0{_unit_code(kind or units.FACTOR)}", mode="eval"
            ).body
        if ast.unparse(node.func) == "sqrt":
            return ast.BinOp(node.args[0], ast.Pow(), ast.Constant(0.5))
        return node


def _cells(page: Transcript, line: Line) -> Iterator[NotebookNode]:
    source = plain(blocks.cited(line.source))
    title = _escaped(line.title) if line.is_own else _ours(line.title)
    yield new_markdown_cell(title + f" (*{_escaped(source)}*)" * bool(source))
    kinds = {name: page.values[name].kind for name in line.operands}
    tree = _ForQuantities(kinds).visit(ast.parse(line.body, mode="eval"))
    if len(code := f"{line.name} = {ast.unparse(tree)}") > _LONGEST_RENDERED:
        yield new_code_cell(f"{code}\n{line.name}")
    else:
        is_small = any(_is_small(page.values[name]) for name in (line.name, *line.operands))
        yield new_code_cell(f"%%render 4{' sci_not' * is_small}\n{code}")


def _working(page: Transcript) -> Iterator[NotebookNode]:
    for section in page.sections:
        heading = f"## {_escaped(section.title)}\n\n{_escaped(section.case)}"
        yield new_markdown_cell(heading.strip())
        yield from (cell for line in section.lines for cell in _cells(page, line))
    listed = "".join(
        f'    "{name}": {"math.inf" if found == math.inf else found},\n'
        for name, found in page.utilisations.items()
    )
    yield new_markdown_cell("## Utilisations\n\nThe limit of each is 1.")
    yield new_code_cell(f"utilisations = {{\n{listed}}}\nutilisations")


def unfolded(fixing: Fixing) -> NotebookNode:
    with units.printing_in(fixing.units):
        return _notebook(fixing)


def _notebook(fixing: Fixing) -> NotebookNode:
    screening = screened(fixing)
    page, result = transcribed(screening), outcome(screening)
    stated = {
        name: (
            f"{float(v) / v.kind.shown.scale:.15g}{_unit_code(v.kind)}",
            v.meaning.replace("$", ""),
            v,
        )
        for name, v in page.givens.items()
    }
    parameters = (
        f"{name} = {code}  # {meaning}" + f" ({plain(blocks.cited(v.source))})" * bool(v.source)
        for name, (code, meaning, v) in stated.items()
    )
    gave = f"a utilisation of {utilisation_text(result.utilisation)} ({result.verdict})"
    heading = _escaped(f"{fixing.id} {fixing.title}: {result.anchor}".replace(" :", ":"))
    cells = [
        new_markdown_cell(f"# {heading}\n\n{_CAVEAT.format(gave)}"),
        new_code_cell(_SET_UP),
        new_code_cell("\n".join(parameters), metadata={"tags": ["parameters"]}),
        *_working(page),
    ]
    for number, cell in enumerate(cells):
        cell.id = f"cell-{number}"
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    notebook: NotebookNode = new_notebook(cells=cells, metadata={"kernelspec": kernel})
    return notebook
