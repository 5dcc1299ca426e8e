"""What is the same for many fixings stands once in a report, and the fixings cite it."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from graphlib import TopologicalSorter
from itertools import groupby

from anchorcalcs.basics.text import Text, joined, link, markup, plain, text
from anchorcalcs.page import blocks
from anchorcalcs.page.blocks import Block, Standing
from anchorcalcs.report.chapters import Chapter, Cover, chapter

_TITLES = {"rulings": "Rulings and errata", "installation": "Installation"}


def _anchor(title: str) -> str:
    return re.sub("[^a-z]+", "-", title.lower())


def _citation(standing: Sequence[Standing]) -> blocks.Paragraph:
    appendix = standing[0].appendix
    if appendix == "summary":
        cited = link("the summary", appendix)
        return blocks.Paragraph(markup("The standing points to confirm in {} apply too.", cited))
    links = [
        link(name, f"{appendix}-{_anchor(name) if each.title else name}")
        for each in standing
        for name in ([each.title] if each.title else sorted(each.table.row_anchors))
    ]
    return blocks.Paragraph(
        markup("In the appendix {}: {}.", _TITLES[appendix], joined("; ", links))
    )


def cited_only(whole: Chapter) -> Chapter:
    content: list[Block] = []
    for appendix, run in groupby(whole.blocks, lambda b: isinstance(b, Standing) and b.appendix):
        listed = list(run)
        content += [_citation(_standing(listed))] if appendix else listed
    return replace(whole, blocks=content, standing=_standing(whole.blocks))


def _standing(listed: Sequence[Block]) -> list[Standing]:
    return [block for block in listed if isinstance(block, Standing)]


def appendix(name: str, standing: Mapping[str, Sequence[Standing]]) -> Iterator[Chapter]:
    """If there is anything for it. `standing` is by the fixing's id."""
    tables: dict[str, dict[str, blocks.Table]] = {}
    for fixing, listed in standing.items():
        for each in (each for each in listed if each.appendix == name):
            tables.setdefault(each.title, {})[fixing] = each.table
    content: list[Block] = []
    for title, by_fixing in tables.items():
        if title:
            content.append(blocks.Heading(2, text(title)))
            content.append(blocks.Paragraph(markup("For {}.", ", ".join(by_fixing))))
        content.append(replace(_merged(by_fixing), anchor=_anchor(title)))
    if content:
        yield chapter(Cover(name, _TITLES[name]), content)


def _merged(tables: Mapping[str, blocks.Table]) -> blocks.Table:
    """Named rows by name. Others keep their order, and say whom they are for if not for all."""
    first, users = next(iter(tables.values())), dict[tuple[Text, ...], list[str]]()
    order = TopologicalSorter[tuple[Text, ...]]()
    for fixing, table in tables.items():
        for position, row in enumerate(table.rows):
            users.setdefault(row, []).append(fixing)
            order.add(row, *table.rows[max(position - 1, 0) : position])
    if first.row_anchors:
        rows = sorted(users, key=lambda row: plain(row[0]))
        return replace(first, rows=tuple(rows), row_anchors=tuple(plain(row[0]) for row in rows))
    if all(len(ids) == len(tables) for ids in users.values()):
        return first
    marked = [
        (*row, text("All" if len(users[row]) == len(tables) else f"Only {', '.join(users[row])}"))
        for row in order.static_order()
    ]
    head = (*first.head, text("For"))
    return replace(first, columns=f"{first.columns} l2", head=head, rows=tuple(marked))
