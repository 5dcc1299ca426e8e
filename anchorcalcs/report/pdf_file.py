"""The PDF, typeset by Typst with the fonts that ship with the package."""

import datetime
import os
import re
from typing import Any

import typst

from anchorcalcs.errors import InputError, InternalError
from anchorcalcs.render.typst import typst_blocks, words
from anchorcalcs.render.typst_maths import string
from anchorcalcs.report.chapters import Chapter
from anchorcalcs.report.document import Document, Written
from anchorcalcs.resources import FONTS, shipped

FONTS_VARIABLE = "ANCHORCALCS_FONTS"
_NO_GLYPH = re.compile(r'the text [`"]+(.*?)[`"]+ could not be displayed', re.DOTALL)


def typst_chapter(chapter: Chapter) -> Written:
    return Written(chapter.cover, typst_blocks(chapter.blocks))


def _short(content: str, longest: int) -> str:
    """For the title block, whose size is fixed. The summary has the whole text."""
    return words(content if len(content) <= longest else content[: longest - 1] + "…")


def _date(typed: str) -> str:
    """PDF/A needs a date, and the clock's would change the bytes."""
    try:
        date = datetime.date.fromisoformat(typed)
    except ValueError:
        date = datetime.date(1970, 1, 1)
    return f"datetime(year: {date.year}, month: {date.month}, day: {date.day})"


def _source(document: Document) -> str:
    project = document.title_block
    lengths = {"name": 52, "client": 52}
    fields = ", ".join(f"{key}: {_short(v, lengths.get(key, 18))}" for key, v in project.items())
    lines = [
        (shipped("templates") / "report" / "report.typ").read_text(encoding="utf-8"),
        f"#set document(title: {string(project['name'])}, date: {_date(project['date'])})",
        f"#let project = ({fields})",
    ]
    for index, written in enumerate(document.chapters):
        cover = written.cover
        names = f"{string(cover.anchor)}, {words(cover.heading)}, {_short(cover.heading, 52)}"
        contents = "#contents()" if index == 0 and len(document.chapters) > 1 else ""
        body = f"[\n{written.body}\n{contents}]"
        lines.append(f"#chapter(project, {names}, {string(cover.fingerprint)}){body}")
    return "\n".join(lines)


def compile_pdf(source: str) -> bytes:
    """Other fonts are tried only if ours lack a character, so most PDFs are the same anywhere."""
    extra = [folder for folder in os.environ.get(FONTS_VARIABLE, "").split(os.pathsep) if folder]
    files: Any = {"main.typ": source.encode()}
    for fallback in (False, True):
        try:
            pdf: bytes = typst.compile(
                files,
                font_paths=[str(FONTS), *extra * fallback],
                ignore_system_fonts=not fallback,
                pdf_standards=["a-3b"],
                pdf_tags=False,
            )
        except typst.TypstError as error:
            if not (missing := _NO_GLYPH.findall(error.message)):
                raise InternalError(f"Typst: {error.diagnostic or error}") from error
        else:
            return pdf
    characters = re.sub(r"\\u\{(\w+)\}", lambda code: chr(int(code[1], 16)), "".join(missing))
    named = [f"{c} (U+{ord(c):04X})" for c in dict.fromkeys(characters)]
    raise InputError(
        f"no font here has {', '.join(named[:10])}; "
        f"install one that does, name a folder of fonts in {FONTS_VARIABLE}, or use --format html"
    )


def pdf_file(document: Document) -> bytes:
    return compile_pdf(_source(document))
