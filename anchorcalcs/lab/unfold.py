"""One fixing as an ordinary hand calculation, which needs only handcalcs and forallpeople."""

import re
import string
from collections.abc import Iterator

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from anchorcalcs.basics.errors import InputError
from anchorcalcs.basics.text import plain, symbol_latex
from anchorcalcs.basics.units import utilisation_text
from anchorcalcs.checking.trial import outcome, screened
from anchorcalcs.lab.transcript import Line, Transcript, unit_code
from anchorcalcs.methods.screening import Screening
from anchorcalcs.page import blocks, checks, forces
from anchorcalcs.project.models import Fixing

_LONGEST_RENDERED = 400
_SET_UP = """import math
from math import atan, cos, pi, sin

import forallpeople as si
import handcalcs.render

si.environment("structural")
newton, kN, kPa, MPa, m, mm = si.N, si.kN, si.kPa, si.MPa, si.m, si.mm
cm, GPa, kNm, deg = 10 * mm, 1000 * MPa, kN * m, pi / 180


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


def _cells(line: Line) -> Iterator[NotebookNode]:
    source = plain(blocks.cited(line.source))
    title = _escaped(line.title) if line.is_own else _ours(line.title)
    yield new_markdown_cell(title + f" (*{_escaped(source)}*)" * bool(source))
    if len(line.code) > _LONGEST_RENDERED:
        yield new_code_cell(f"{line.code}\n{line.code.partition(' ')[0]}")
    else:
        yield new_code_cell(f"%%render 4{' sci_not' * line.has_small_numbers}\n{line.code}")


def _working(page: Transcript, screening: Screening) -> Iterator[NotebookNode]:
    design, utilisations = screening.design, {}

    def section(heading: str) -> Iterator[NotebookNode]:
        lines, page.lines = page.lines, []
        cases = (plain(b.text) for b in page.take() if isinstance(b, blocks.Governing))
        if words := [*map(_escaped, cases)] or [""] * bool(lines):
            yield new_markdown_cell(f"## {_escaped(heading)}\n\n{words[0]}".strip())
        yield from (cell for line in lines for cell in _cells(line))

    for each in design.figures.derived:
        page.derive(each.value, each.equation, each.arguments)
    yield from section("Figures")
    forces.write_forces(page, screening)
    yield from section("Anchor forces")
    for name in screening.envelopes:
        page.concluded = "0.0"
        if not checks.omission(screening, name):
            checks.write_check(page, screening, name)
            yield from section(design.checks.title(name))
        utilisations[name] = page.concluded
    listed = "".join(f'    "{name}": {code},\n' for name, code in utilisations.items())
    yield new_markdown_cell("## Utilisations\n\nThe limit of each is 1.")
    yield new_code_cell(f"utilisations = {{\n{listed}}}\nutilisations")


def unfolded(fixing: Fixing) -> NotebookNode:
    screening = screened(fixing)
    result = outcome(screening)
    if not screening.envelopes:
        reasons = " ".join(note.text for note in result.notes if note.kind == "limit")
        raise InputError(f"{fixing.id} is out of scope, so it has no working. {reasons}")
    page = Transcript(screening.design)
    working = list(_working(page, screening))
    stated = {
        name: (f"{float(v) / v.kind.scale:.15g}{unit_code(v.kind)}", v.meaning.replace("$", ""), v)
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
        *working,
    ]
    for number, cell in enumerate(cells):
        cell.id = f"cell-{number}"
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    notebook: NotebookNode = new_notebook(cells=cells, metadata={"kernelspec": kernel})
    return notebook
