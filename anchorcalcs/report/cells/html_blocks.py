"""HTML, which Markdown becomes too, as blocks. No tag is ever passed on."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import lxml.html

from anchorcalcs.basics.errors import InputError
from anchorcalcs.basics.text import Run, Text, joined
from anchorcalcs.page import blocks
from anchorcalcs.page.blocks import Block
from anchorcalcs.report.cells import pictures
from anchorcalcs.report.cells.latex import Latex
from anchorcalcs.report.cells.prose import Formula, Formulas, printable

_STYLES = {"sup": "sup", "sub": "sub", "u": "u", "ins": "u"} | dict.fromkeys(
    ("s", "del", "strike"), "s"
)
_STYLES |= dict.fromkeys(("b", "strong", "mark", "dt"), "strong") | dict.fromkeys(("i", "em"), "em")
_PARAGRAPHS = {"p", "div", "blockquote", "center", "section", "details", "summary", "figure", "hr"}
_PARAGRAPHS |= {"figcaption", "dl", "dt", "dd", "li", "article", "header", "footer"}
_UNSEEN = {"script", "style", "head", "title", "template", "meta", "link"}
_UNPRINTABLE = {"iframe", "video", "audio", "canvas", "object", "embed", "svg", "math", "input"}
_UNPRINTABLE |= {"select", "textarea", "button"}
_MOST_COLUMNS = 16

Piece = Run | Block | None
"""None ends a paragraph."""


def parse_html(html: str) -> Any:
    try:
        return lxml.html.fragment_fromstring(html, create_parent="div")
    except (ValueError, AssertionError, lxml.etree.LxmlError):
        raise InputError("has HTML that cannot be read") from None


@dataclass(frozen=True)
class Reader:
    latex: Latex
    formulas: Formulas
    read_picture: Callable[[str], bytes]
    finds_maths: bool = False
    """In the text between the tags, if it was not marked before."""

    def blocks(self, element: Any) -> list[Block]:
        found: list[Block] = []
        runs: list[Run] = []
        for piece in [*self._inside(element, ()), None]:
            if isinstance(piece, Run):
                runs.append(piece)
                continue
            found += [blocks.Paragraph(words)] if (words := _trimmed(runs)) else []
            found += [piece] if piece else []
            runs = []
        return found

    def words(self, text: str | None, styles: tuple[str, ...]) -> Iterator[Piece]:
        text = self.formulas.marked(text or "") if self.finds_maths else text or ""
        for piece in self.formulas.pieces(text):
            if isinstance(piece, Formula):
                yield from self._formula(piece, styles)
            else:
                spaced = re.sub(r"[ \t\r\n]+", " ", printable(piece))
                yield Run("styled", spaced, " ".join(styles)) if styles else Run("text", spaced)

    def _formula(self, formula: Formula, styles: tuple[str, ...]) -> Iterator[Piece]:
        latex = printable(formula.latex)
        if formula.is_display and "s" not in styles:
            yield blocks.Maths(lines) if (lines := self.latex.lines(latex)) else None
        elif latex := self.latex.inline(latex):
            for style, form in (("s", r"\sout{%s}"), ("sup", "{}^{%s}"), ("sub", "{}_{%s}")):
                latex = form % latex if style in styles else latex
            yield Run("latex", latex)

    def _inside(self, element: Any, styles: tuple[str, ...]) -> Iterator[Piece]:
        yield from self.words(element.text, styles)
        for child in element:
            yield from self._element(child, styles) if isinstance(child.tag, str) else ()
            yield from self.words(child.tail, styles)

    def _element(self, element: Any, styles: tuple[str, ...]) -> Iterator[Piece]:
        tag, look = element.tag, element.get("style", "").replace(" ", "").lower()
        if (
            tag in _UNSEEN
            or "hidden" in element.attrib
            or re.search("display:none|visibility:hidden", look)
        ):
            return
        if tag in _UNPRINTABLE:
            raise InputError(
                f"shows an HTML <{tag}>, which cannot be printed; show a picture instead"
            )
        more = _STYLES.get(tag), "s" * ("line-through" in look)
        styles = tuple(dict.fromkeys([*styles, *filter(None, more)]))
        match tag:
            case "br":
                yield Run("break", " ")
            case "code" | "kbd" | "tt" if "s" not in styles:
                yield Run("code", printable(self.formulas.as_typed(element.text_content())))
            case "pre":
                yield blocks.Verbatim(
                    printable(self.formulas.as_typed(element.text_content())).rstrip()
                )
            case "img":
                width = pictures.points(element.get("width"))
                yield pictures.picture(self.read_picture(element.get("src", "")), width)
            case "h1" | "h2" | "h3" | "h4" | "h5" | "h6":
                yield blocks.Heading(2 if tag <= "h2" else 3, self._line(element))
            case "ul" | "ol":
                yield from self._list(element)
            case "table":
                yield self._table(element)
            case _:
                yield from [None] * (tag in _PARAGRAPHS)
                yield from self._inside(element, styles)
                yield from [None] * (tag in _PARAGRAPHS)
                address = element.get("href", "") if tag == "a" else ""
                if "://" in address and address != element.text_content():
                    yield Run("text", f" ({printable(self.formulas.as_typed(address))[:200]})")

    def _line(self, element: Any) -> Text:
        """For where there is room for no block: in a heading or a table's cell."""
        parts: list[Text] = []
        for block in self.blocks(element):
            match block:
                case blocks.Paragraph() | blocks.Heading():
                    parts.append(block.text)
                case blocks.Maths():
                    parts += [(Run("latex", line),) for line in block.lines]
                case blocks.Bullets():
                    parts += block.items
                case _:
                    raise InputError("has a picture, table or code inside a table or heading")
        return joined("; ", parts)

    def _list(self, element: Any) -> Iterator[Block]:
        start = element.get("start", "1")
        waiting = blocks.Bullets((), element.tag == "ol", int(start) if start.isdecimal() else 1)
        for item in element.iterchildren("*"):
            rest = self.blocks(item)
            first = rest.pop(0) if rest and isinstance(rest[0], blocks.Paragraph) else None
            waiting = replace(waiting, items=(*waiting.items, getattr(first, "text", ())))
            if rest:
                yield waiting
                yield from (
                    replace(b, depth=b.depth + 1) if isinstance(b, blocks.Bullets) else b
                    for b in rest
                )
                waiting = replace(waiting, items=(), start=waiting.start + len(waiting.items))
        yield from [waiting] * bool(waiting.items)

    def _table(self, table: Any) -> Block:
        grid: dict[tuple[int, int], Text] = {}
        rows, aligns = table.xpath("./tr | ./*/tr"), dict[int, str]()
        for y, row in enumerate(rows):
            for cell in row.xpath("./td | ./th"):
                x = next(x for x in range(len(grid) + 1) if (y, x) not in grid)
                across, down = (_span(cell.get(name)) for name in ("colspan", "rowspan"))
                if x + across > _MOST_COLUMNS:
                    raise InputError(
                        f"has a table of over {_MOST_COLUMNS} columns; split or turn it"
                    )
                words = self._line(cell)
                if cell.tag == "th" and y:
                    words = tuple(
                        r._replace(kind="strong") if r.kind == "text" else r for r in words
                    )
                # A cell that spans others is repeated, so that each row and column reads alone.
                grid |= {(y + j, x + i): words for j in range(down) for i in range(across)}
                aligns[x] = "r" if "right" in cell.get("style", "") else "l"
        if not grid:
            return blocks.Paragraph(self._line(table) if not len(table) else ())
        count = max(x for _, x in grid) + 1
        cells = [tuple(grid.get((y, x), ()) for x in range(count)) for y in range(len(rows))]
        head = cells.pop(0) if not rows[0].xpath("./td") else ()
        caption = joined(" ", [self._line(each) for each in table.xpath("./caption")])
        layout = " ".join(f"{aligns.get(x, 'l')}1" for x in range(count))
        return blocks.Table(layout, head, tuple(cells), caption)


def _span(typed: str | None) -> int:
    return min(max(int(typed), 1), 1000) if typed and typed.isdecimal() else 1


def _trimmed(runs: Iterable[Run]) -> Text:
    kept = list(runs)
    for end, strip in ((0, str.lstrip), (-1, str.rstrip)):
        while kept and not kept[end].text.strip():
            del kept[end]
        if kept and kept[end].kind != "latex":
            kept[end] = kept[end]._replace(text=strip(kept[end].text))
    return tuple(kept)
