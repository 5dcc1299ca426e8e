"""One HTML file that needs nothing else: no script, and its fonts inside it."""

import base64

import jinja2

from anchorcalcs.render.html import Html, block_styles
from anchorcalcs.report.chapters import Chapter
from anchorcalcs.report.document import Document, Written
from anchorcalcs.resources import FONTS, shipped


def html_chapter(chapter: Chapter) -> Written:
    return Written(chapter.cover, Html(chapter.cover.anchor).body(chapter.blocks))


def html_file(document: Document) -> str:
    loader = jinja2.FileSystemLoader(shipped("templates") / "report", encoding="utf-8")
    environment = jinja2.Environment(loader=loader, autoescape=True, keep_trailing_newline=True)
    fonts = {
        path.stem: base64.b64encode(path.read_bytes()).decode() for path in FONTS.glob("*.woff2")
    }
    return environment.get_template("report.html.j2").render(
        document=document, project=document.title_block, fonts=fonts, block_styles=block_styles()
    )
