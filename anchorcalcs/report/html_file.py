"""One HTML file that needs nothing else: no script, and its fonts inside it."""

import base64

import jinja2

from anchorcalcs.basics.resources import FONTS, shipped
from anchorcalcs.project.logo import logo_type
from anchorcalcs.render.html import Html, block_styles
from anchorcalcs.report.chapters import Chapter, numbers
from anchorcalcs.report.document import Document, Written


def html_chapter(chapter: Chapter, traced: bool = True) -> Written:
    numbered = numbers(chapter.blocks)
    traced = traced and len(numbered) == len(set(numbered))
    return Written(chapter.cover, Html(chapter.cover.anchor, traced).body(chapter.blocks))


def html_file(document: Document, title_blocks: bool = True) -> str:
    loader = jinja2.FileSystemLoader(shipped("templates") / "report", encoding="utf-8")
    environment = jinja2.Environment(loader=loader, autoescape=True, keep_trailing_newline=True)
    fonts = {
        path.stem: base64.b64encode(path.read_bytes()).decode() for path in FONTS.glob("*.woff2")
    }
    logo = ""
    if document.logo:
        logo = f"data:{logo_type(document.logo)};base64,{base64.b64encode(document.logo).decode()}"
    return environment.get_template("report.html.j2").render(
        document=document,
        project=document.title_block,
        fonts=fonts,
        title_blocks=title_blocks,
        logo=logo,
        block_styles=block_styles(),
    )
