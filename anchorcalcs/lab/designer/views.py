"""What the designer shows of a fixing's result, as HTML."""

from collections.abc import Sequence
from dataclasses import replace

from markupsafe import Markup

from anchorcalcs.basics.text import markup, strong, text
from anchorcalcs.checking.assessing import assessed
from anchorcalcs.methods.screening import Screening
from anchorcalcs.page import blocks, checks, closing, figures, inputs
from anchorcalcs.page.blocks import Block, cells
from anchorcalcs.page.closing import utilisation_cells
from anchorcalcs.page.page import Page
from anchorcalcs.render.html import Html
from anchorcalcs.report.summary import ATTENTION


def _html(content: Sequence[Block]) -> Markup:
    return Markup(Html(traced=False).body(content))


def overview(screening: Screening) -> dict[str, Markup]:
    """By the part of the window that it goes in."""
    result, drawn = assessed(screening, found_mends=()), figures.general_arrangement(screening)
    verdict: list[Block] = [closing.verdict_banner(result)]
    if any(note.id == "not-for-design" for note in result.notes):
        words = markup("{}: this anchor's figures are illustrative.", strong("NOT FOR DESIGN"))
        verdict.append(blocks.Banner("notice", words))
    if screening.design.fixing.template:
        words = text("This verdict leaves out whatever your own template adds.")
        verdict.append(blocks.Banner("notice", words))
    rows = [
        (title, *utilisation_cells(result.checks[name].utilisation))
        for name, title in checks_of(screening).items()
    ]
    notes: list[Block] = []
    for heading, kind in ATTENTION:
        if listed := tuple(note.marked for note in result.notes if note.kind == kind):
            notes += blocks.Heading(3, text(heading)), blocks.Bullets(listed)
    return {
        "verdict": _html(verdict),
        "drawing": _html([replace(drawn, caption=())]),
        "bars": _html([blocks.Table("l1 r l", (), cells(rows))] if rows else []),
        "notes": _html(notes),
    }


def checks_of(screening: Screening) -> dict[str, str]:
    loaded = (name for name in screening.envelopes if not checks.omission(screening, name))
    return {name: screening.design.checks.title(name) for name in loaded}


def working(screening: Screening, name: str) -> Markup:
    design = screening.design
    page = Page(design, lambda shape: figures.illustration(design, shape))
    if name in checks_of(screening):
        checks.write_check(page, screening, name)
    return _html(page.take())


def table_as_read(screening: Screening) -> Markup:
    page = Page()
    if screening.design.fixing.table:
        inputs.write_table_preview(page, screening)
    return _html(page.take())
