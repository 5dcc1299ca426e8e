"""Blocks as calls to the functions in templates/report/report.typ."""

import re
from collections.abc import Sequence

from anchorcalcs.page import blocks
from anchorcalcs.page.blocks import Block
from anchorcalcs.render.columns import columns
from anchorcalcs.render.maths import lines
from anchorcalcs.render.typst_maths import display_typst, inline_typst, string
from anchorcalcs.text import Run, Text, plain, symbol_latex

_FUNCTIONS = {"strong": "strong", "emphasis": "emph"}
# The result is boxed so that no line ends in its equals sign.
_PARTS = {"indent": "#hide(${}$)", "result": "#box(inner(${}$))"}
# Any very long word, and a shorter one that is a code and not language.
_LONG_WORD = re.compile(r"([^\s/-]{18,}|(?=[^\s/-]*[\d_])[^\s/-]{12,})")


def words(content: str) -> str:
    """Text that can break however long its words are. Boxes add no character to search past."""
    pieces = _LONG_WORD.split(content)
    if len(pieces) == 1:
        return string(content)
    written = (
        "".join(f"#box({string(part)})" for part in re.findall(".{1,6}", piece))
        if index % 2
        else f"#{string(piece)}"
        for index, piece in enumerate(pieces)
    )
    return f"[{''.join(written)}]"


def _run(run: Run) -> str:
    if run.kind in ("symbol", "latex"):
        return inline_typst(symbol_latex(run.text) if run.kind == "symbol" else run.text)
    if run.kind == "link":
        chapter = run.target.partition("-eq-")[0]
        return f"#link(label({string(chapter)}), {words(run.text)})"
    if run.kind == "bar":
        return f"#bar({float(run.target)})"
    if run.kind == "code":
        return f"#raw({string(run.text)})"
    if function := _FUNCTIONS.get(run.kind):
        return f"#{function}({words(run.text)})"
    return f"#({words(run.text)})"


def content(text: Text) -> str:
    return f"[{''.join(map(_run, text))}]"


def _array(items: Sequence[str]) -> str:
    return f"({''.join(f'{item}, ' for item in items)})"


def _step(step: blocks.Step) -> str:
    written = []
    for line in lines(step):
        parts = [_PARTS.get(role, "{}").format(display_typst(latex)) for role, latex in line]
        written.append(f"$display({' '.join(parts)})$")
    earlier = sorted({use.equation for use in step.uses if use.equation})
    uses = string("from " + ", ".join(f"({number})" for number in earlier) if earlier else "")
    heading = f"{step.number}, {content(step.title)}, {uses}, {content(step.source)}"
    return f"#step({heading}, {', '.join(written)})"


def _table(table: blocks.Table) -> str:
    layout = columns(table.columns)

    def cell(index: int, text: Text) -> str:
        if index == table.marked_column:
            return f"marked({content(text)})"
        return f"source({content(text)})" if layout[index].is_source else content(text)

    head = [
        cell(i, t) if i == table.marked_column else content(t) for i, t in enumerate(table.head)
    ]
    arguments = {
        "columns": _array([f"{column.share}fr" if column.share else "auto" for column in layout]),
        "align": _array([column.align for column in layout]),
        "head": _array(head),
        "caption": content(table.caption) if table.caption else "none",
        "cited": content(table.source),
        "tall": str(table.tall).lower(),
        "whole": str(
            len(table.rows) <= 11 and sum(len(plain(c)) for row in table.rows for c in row) < 1200
        ).lower(),
    }
    named = ", ".join(f"{name}: {value}" for name, value in arguments.items())
    body = ",\n".join(", ".join(cell(*pair) for pair in enumerate(row)) for row in table.rows)
    return f"#data({named},\n{body})"


def _block(block: Block, following: Block | None) -> str:
    # What introduces or concludes something stays on the same page with it.
    ends_section = not following or (isinstance(following, blocks.Heading) and following.level < 3)
    sticky = str(not ends_section).lower()
    match block:
        case blocks.Heading():
            return f"#heading(level: {block.level}, {content(block.text)})"
        case blocks.Paragraph():
            return f"#block(sticky: {sticky}, {content(block.text)})"
        case blocks.Bullets():
            items = ", ".join(map(content, block.items))
            return f"#{'enum' if block.numbered else 'list'}({items})"
        case blocks.Step():
            kept = isinstance(following, blocks.Banner)
            return f"#block(sticky: true)[{_step(block)}]" if kept else _step(block)
        case blocks.Given():
            return f"#given({content(block.text)}, {content(block.source)})"
        case blocks.Table():
            return _table(block)
        case blocks.Banner():
            return f"#banner({string(block.status)}, {content(block.text)})"
        case blocks.Figure():
            panels = ", ".join(f"({string(p.svg)}, {p.width}pt)" for p in block.panels)
            return f"#drawing({content(block.caption)}, {panels})"
        case blocks.Signatures():
            return f"#signatures({', '.join(string(role.capitalize()) for role in block.roles)})"
        case blocks.Maths():
            return "\n".join(f"#maths($display({display_typst(line)})$)" for line in block.lines)
        case blocks.Verbatim():
            wrapped = re.sub(r"(\S{90})(?=\S)", "\\1\n", block.text)
            return f"#raw(block: true, {string(wrapped)})"
        case blocks.Opening() | blocks.Omitted():
            return ""


def typst_blocks(listed: Sequence[Block]) -> str:
    return "\n".join(map(_block, listed, [*listed[1:], None]))
