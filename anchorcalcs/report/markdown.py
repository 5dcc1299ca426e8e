"""A notebook's Markdown and LaTeX as blocks."""

import html
import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import Any

import mistune

from anchorcalcs.basics.text import Run, Text, joined
from anchorcalcs.page import blocks
from anchorcalcs.page.blocks import Block
from anchorcalcs.render.maths import parse

Token = dict[str, Any]

_DISPLAY = re.compile(r"\$\$(.+?)\$\$|\\\[(.+?)\\\]", re.DOTALL)
_ALIGNED = re.compile(r"\\(?:begin|end)\{(?:aligned|align\*?|equation\*?|gathered|split)\}")
_STRUCTURE = re.compile(r"\\begin\{|\\end\{|\\\\(?:\[[^\]]*\])?|\\&|&")


@cache
def _parser() -> mistune.Markdown:
    return mistune.create_markdown(renderer="ast", plugins=["math", "table"])


@lru_cache(maxsize=1000)
def markdown_blocks(source: str) -> tuple[Block, ...]:
    # Jupyter takes `$$` as display maths anywhere; mistune only on lines of its own.
    source = re.sub(
        r"\$\$(.+?)\$\$", lambda m: f"\n\n$$\n{m[1].strip()}\n$$\n\n", source, flags=re.S
    )
    tokens: Any = _parser()(source)
    return tuple(_blocks(tokens))


def latex_block(latex: str) -> blocks.Maths:
    """Display maths, such as a `%%render` cell's, with each row of an alignment on its own."""
    found = [a or b for a, b in _DISPLAY.findall(latex)]
    body = _ALIGNED.sub("", "\\\\".join(found) if found else latex.strip().strip("$"))
    depth = 0

    def outermost(token: re.Match[str]) -> str:
        nonlocal depth
        depth += token[0].startswith("\\begin") - token[0].startswith("\\end")
        if depth or token[0].startswith(("\\end", "\\&")):
            return token[0]
        return (
            "\\quad "
            if token[0] == "&" and body[token.end() :].lstrip()[:1] != "="
            else (" " if token[0] == "&" else "\0")
        )

    rows = (" ".join(row.split()) for row in _STRUCTURE.sub(outermost, body).split("\0"))
    return blocks.Maths(tuple(row for row in rows if row))


def _blocks(tokens: list[Token]) -> Iterator[Block]:
    for token in tokens:
        children = token.get("children", [])
        match token["type"]:
            case "heading":
                yield blocks.Heading(2 if token["attrs"]["level"] <= 2 else 3, _text(children))
            case "paragraph" | "block_text":
                yield blocks.Paragraph(_text(children))
            case "list":
                items = tuple(_text(item["children"]) for item in children)
                yield blocks.Bullets(items, token["attrs"]["ordered"])
            case "block_math":
                yield latex_block(token["raw"])
            case "block_code" | "block_html":
                yield blocks.Verbatim(token["raw"].rstrip())
            case "table":
                yield _table(*children)
            case _:
                yield from _blocks(children)


def _table(head: Token, body: Token) -> blocks.Table:
    def row(token: Token) -> tuple[Text, ...]:
        return tuple(_text(cell["children"]) for cell in token["children"])

    layout = " ".join(f"{(cell['attrs']['align'] or 'l')[0]}1" for cell in head["children"])
    return blocks.Table(layout, row(head), tuple(map(row, body["children"])))


def _text(tokens: list[Token], kind: Any = "text") -> Text:
    runs: list[Run] = []
    for token in tokens:
        children = token.get("children", [])
        match token["type"]:
            case "inline_math" | "block_math":
                runs.append(Run("latex", token["raw"]))
            case "codespan":
                runs.append(Run("code", token["raw"]))
            case "strong" | "emphasis":
                runs += _text(children, token["type"])
            case "softbreak" | "linebreak" | "blank_line":
                runs.append(Run("text", " "))
            case "list":
                runs += (Run("text", " "), *joined("; ", [_text([item]) for item in children]))
            case "link" | "image":
                runs += (*_text(children, kind), Run("text", f" ({token['attrs']['url'][:200]})"))
            case _:
                runs += _text(children, kind) or [Run(kind, html.unescape(token.get("raw", "")))]
    return tuple(runs)


def check_maths(block: Block) -> None:
    """Typeset the user's maths now, while it is still known which cell it came from."""
    texts: list[Text] = []
    match block:
        case blocks.Maths():
            texts = [(Run("latex", line),) for line in block.lines]
        case blocks.Heading() | blocks.Paragraph():
            texts = [block.text]
        case blocks.Bullets():
            texts = list(block.items)
        case blocks.Table():
            texts = [cell for row in (block.head, *block.rows) for cell in row]
    for run in (run for each in texts for run in each if run.kind == "latex"):
        parse(run.text)
