"""A report is a list of chapters; an executed notebook is one."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from nbformat import NotebookNode

from anchorcalcs.errors import InputError
from anchorcalcs.page import blocks
from anchorcalcs.page.blocks import Block
from anchorcalcs.page.section import RESULT_MIME_TYPE
from anchorcalcs.report.markdown import latex_block, markdown_blocks
from anchorcalcs.text import plain, text

GUIDE_TAG = "guide"
"""A cell with this tag is for whoever opens the notebook, and stays out of reports."""


@dataclass(frozen=True)
class Cover:
    """What contents, bookmarks and title blocks say of a chapter."""

    anchor: str
    label: str
    title: str = ""
    fingerprint: str = ""
    sections: tuple[tuple[str, str], ...] = ()
    """Each section's anchor and heading."""

    @property
    def heading(self) -> str:
        return f"{self.label} – {self.title}" if self.title else self.label


@dataclass(frozen=True)
class Chapter:
    cover: Cover
    blocks: list[Block]


def chapter(cover: Cover, content: list[Block], numbered: bool = False) -> Chapter:
    """Give each section its anchor, and its number if asked."""
    sections: list[tuple[str, str]] = []
    anchored: list[Block] = []
    for block in content:
        if isinstance(block, blocks.Heading) and block.level == 2:
            number = len(sections) + 1
            heading = (*text(f"{number}\u2002" * numbered), *block.text)
            block = blocks.Heading(2, heading, f"section-{number}")
            sections.append((block.anchor, plain(heading)))
        anchored.append(block)
    return Chapter(replace(cover, sections=tuple(sections)), anchored)


def notebook_chapter(
    notebook: NotebookNode, anchor: str, name: str = "Calculation"
) -> tuple[Chapter, dict[str, str]]:
    """The notebook's text and outputs, without its code; and the project that it names."""
    content: list[Block] = []
    section_start = 0
    for number, cell in enumerate(notebook.cells, start=1):
        if GUIDE_TAG in cell.metadata.get("tags", ()):
            continue
        found = list(_cell_blocks(cell, number))
        if found and all(isinstance(block, blocks.Omitted) for block in found):
            del content[section_start:]
            continue
        if cell.cell_type == "code" and found:
            section_start = len(content) + len(found)
        elif found and isinstance(found[0], blocks.Heading):
            section_start = len(content)
        content += found
    opening = next((b for b in content if isinstance(b, blocks.Opening)), None)
    opening = opening or blocks.Opening(name, "", {"name": name})
    cover = Cover(anchor, opening.id, opening.title)
    body: list[Block] = [block for block in content if not isinstance(block, blocks.Opening)]
    return chapter(cover, body, numbered=True), opening.project


def notebook_results(notebook: NotebookNode) -> list[dict[str, Any]]:
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", ()))
    return [o["data"][RESULT_MIME_TYPE] for o in outputs if RESULT_MIME_TYPE in o.get("data", ())]


def _cell_blocks(cell: NotebookNode, number: int) -> Iterator[Block]:
    if cell.cell_type == "markdown":
        yield from markdown_blocks(cell.source)
    for output in cell.get("outputs", ()):
        data = output.get("data", {})
        if output.output_type == "error":
            raise InputError(f"cell {number} ended in an error: {output.ename}: {output.evalue}")
        if blocks.MIME_TYPE in data:
            yield from blocks.from_json(data[blocks.MIME_TYPE])
        elif "text/latex" in data:
            yield latex_block(data["text/latex"])
        elif "text/markdown" in data:
            yield from markdown_blocks(data["text/markdown"])
        elif printed := data.get("text/plain") or (output.get("name") == "stdout" and output.text):
            yield blocks.Verbatim(printed.rstrip())
