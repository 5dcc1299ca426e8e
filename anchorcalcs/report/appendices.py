"""The chapters at the back: symbols and sources, the comment register, and the sign-off sheet."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cache

from anchorcalcs.basics.results import Results
from anchorcalcs.basics.sources import DOCUMENTS
from anchorcalcs.basics.text import Run, link, markup, strong, symbol, text
from anchorcalcs.catalogue.tables import data_file
from anchorcalcs.page import blocks
from anchorcalcs.page.blocks import Block, cells, heads
from anchorcalcs.project.models import Comment
from anchorcalcs.report.chapters import Chapter, Cover, chapter
from anchorcalcs.working.working import Content

SIGN_OFF = "sign-off"
ROLES = ("prepared", "checked", "approved")


@cache
def _glossary() -> dict[str, str]:
    return {name: meaning for name, (_, meaning) in data_file("symbols").items()} | data_file(
        "glossary"
    )


def glossary_entry(name: str) -> str | None:
    while name not in _glossary():
        if (shorter := re.sub(r"[,;_][^,;_]*$", "", name)) == name:
            return None
        name = shorter
    return name


def symbols_chapter(used: Iterable[str], documents: Collection[str]) -> Chapter:
    names = sorted(
        {entry for name in used if (entry := glossary_entry(name))}, key=lambda n: (n.casefold(), n)
    )
    entries: list[Sequence[Content]] = [(symbol(name), markup(_glossary()[name])) for name in names]
    half = (len(entries) + 1) // 2
    rows = [
        (*left, *right)
        for left, right in zip(entries[:half], [*entries[half:], ("", "")], strict=False)
    ]
    cited = [(strong(short), title) for short, title in DOCUMENTS.items() if short in documents]
    content: list[Block] = [
        blocks.Heading(2, text("Symbols")),
        blocks.Paragraph(
            markup(
                "Further subscripts name an anchor, an axis, an edge or a point; a failure mode (s "
                "steel, p pull-out, c concrete, sp splitting, cp pry-out); a service load (k); or "
                "a state of the cycle (lo, up, t1 on the way, r1 a range with signs). Computed "
                "numbers have four significant figures, or more where a calculator needs them to "
                "come within 0.1 % of the printed result. “As (n)” means the formula of equation n."
            )
        ),
        blocks.Table("l l1 l l1", heads("Symbol", "Meaning", "Symbol", "Meaning"), cells(rows)),
        blocks.Heading(2, text("Sources")),
        blocks.Table("l l1", heads("In the margin", "Document"), cells([*cited, _OURS])),
    ]
    return chapter(Cover("symbols", "Symbols and sources"), content)


_OURS = (strong("Ours, Ruling"), "Not printed in a source: see the rulings and errata.")


def register_chapter(comments: Sequence[Comment], covers: Mapping[str, Cover]) -> Chapter:
    """`covers` are the fixings' chapters, by id."""

    def place(comment: Comment) -> Content:
        name = f"{comment.fixing or 'General'}" + (
            f" ({comment.equation})" if comment.equation else ""
        )
        if not comment.fixing:
            return name
        cover = covers.get(comment.fixing)
        if not cover or (comment.equation or 0) > cover.equations:
            return f"{name}, not in this report"
        return link(name, cover.anchor + (f"-eq-{comment.equation}" if comment.equation else ""))

    rows: list[Sequence[Content]] = [
        (
            number,
            place(c),
            c.comment,
            c.author,
            c.response,
            strong("OPEN") if c.is_open else "closed",
        )
        for number, c in enumerate(comments, start=1)
    ]
    head = heads("No.", "Fixing (equation)", "Comment", "Author", "Response", "Status")
    return chapter(
        Cover("comments", "Comment register"), [blocks.Table("r l3 l6 l3 l6 l", head, cells(rows))]
    )


def sign_off_chapter(results: Results, comments: Sequence[Comment], detail: str) -> Chapter:
    passing = sum(fixing.verdict == "pass" for fixing in results.fixings)
    words = markup(
        "Fixings that pass: {} of {}. Open comments: {}.{} Sign on paper, or with {}. The PDF "
        "carries its project file, load tables and results, which {} recomputes.",
        passing,
        len(results.fixings),
        sum(comment.is_open for comment in comments),
        " This is a summary, without the equations." * (detail == "summary"),
        (Run("code", "anchorcalcs sign"),),
        (Run("code", "anchorcalcs verify"),),
    )
    return chapter(Cover(SIGN_OFF, "Sign-off"), [blocks.Paragraph(words), blocks.Signatures(ROLES)])
