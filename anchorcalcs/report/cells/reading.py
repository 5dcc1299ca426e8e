"""One notebook's cells, in order."""

import binascii
import re
from base64 import b64decode
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache, lru_cache
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from markdown_it import MarkdownIt

from anchorcalcs.basics.errors import InputError
from anchorcalcs.page import blocks
from anchorcalcs.page.blocks import Block
from anchorcalcs.project.files import read_bytes
from anchorcalcs.report.cells import pictures
from anchorcalcs.report.cells.html_blocks import Reader, parse_html
from anchorcalcs.report.cells.latex import Latex
from anchorcalcs.report.cells.misprints import with_marks
from anchorcalcs.report.cells.prose import Formulas, printable

_PICTURES = ("image/svg+xml", "image/png", "image/jpeg", "image/gif", "image/webp")
_LIVE = ("application/vnd.", "application/javascript", "application/pdf")


@cache
def _markdown() -> MarkdownIt:
    return MarkdownIt("commonmark").enable(["table", "strikethrough"])


def _decoded(kind: str, stored: str) -> bytes:
    try:
        return stored.encode() if stored.lstrip().startswith("<") else b64decode(stored)
    except (binascii.Error, ValueError):
        raise InputError(f"has a damaged {kind} picture") from None


@dataclass
class CellReader:
    """Pictures that a cell names are found from `folder`."""

    folder: Path
    latex: Latex = field(default_factory=Latex)

    def blocks(self, cell: Any) -> Iterator[Block]:
        try:
            if cell.cell_type == "markdown" and not re.search(r"[\\<!]", cell.source):
                yield from _plain_markdown(cell.source)
            elif cell.cell_type == "markdown":
                yield from self._markdown(cell.source, cell.get("attachments", {}))
            elif cell.cell_type == "raw" and cell.source.strip():
                yield blocks.Verbatim(printable(cell.source).rstrip())
            for output in cell.get("outputs", ()):
                yield from self._output(output)
        except RecursionError:
            raise InputError("is nested too deeply to print") from None

    def _reader(self, formulas: Formulas, pasted: Mapping[str, Any], finds: bool = False) -> Reader:
        return Reader(self.latex, formulas, lambda address: self._picture(address, pasted), finds)

    def _markdown(self, source: str, pasted: Mapping[str, Any]) -> list[Block]:
        formulas = Formulas()
        html = _markdown().render(formulas.marked(printable(source), is_markdown=True))
        return self._reader(formulas, pasted).blocks(parse_html(html))

    def _picture(self, address: str, pasted: Mapping[str, Any]) -> bytes:
        scheme, _, rest = unquote(address).partition(":")
        if scheme == "attachment" and pasted.get(rest):
            return _decoded(*next(iter(pasted[rest].items())))
        if scheme == "data":
            return _decoded("embedded", rest.partition(",")[2])
        if scheme == "attachment" or "//" in address:
            raise InputError(f"shows {address[:80]}, which it does not hold; paste the picture in")
        return read_bytes(self.folder / unquote(address), pictures.MOST_BYTES)

    def _output(self, output: Any) -> list[Block]:
        """In the form that JupyterLab prefers."""
        data = output.get("data", {})
        if output.output_type == "error":
            raise InputError(printable(f"ended in an error: {output.ename}: {output.evalue}"))
        if blocks.MIME_TYPE in data:
            return blocks.from_json(data[blocks.MIME_TYPE])
        still = next((kind for kind in _PICTURES if kind in data), None)
        is_live = any(kind.startswith(_LIVE) for kind in data)
        if "text/html" in data:
            root = parse_html(printable(data["text/html"]))
            is_live = bool(root.xpath("//script"))
            if (found := self._reader(Formulas(), {}, finds=True).blocks(root)) or not is_live:
                return found
        if "text/markdown" in data:
            return self._markdown(data["text/markdown"], {})
        if "text/latex" in data:
            root = parse_html("")
            root.text = printable(data["text/latex"])
            found = self._reader(Formulas(), {}, finds=True).blocks(root)
            is_worked = r"\begin{aligned}" in root.text
            return [each for block in found for each in with_marks(block)] if is_worked else found
        if still:
            width = output.get("metadata", {}).get(still, {}).get("width")
            return [pictures.picture(_decoded(still, data[still]), pictures.points(width))]
        if is_live:
            raise InputError(
                "shows a widget or a script; show a picture instead, or tag it `guide`"
            )
        printed = printable(data.get("text/plain") or output.get("text", "")).rstrip()
        return [blocks.Verbatim(printed)] if printed else []


@lru_cache(maxsize=1000)
def _plain_markdown(source: str) -> tuple[Block, ...]:
    """With no macro or picture it reads alike in any notebook, as our templates' text does."""
    return tuple(CellReader(Path())._markdown(source, {}))
