"""The fixing schedule and the bill of anchors, for the report and as CSV."""

import csv
import io
import re
from collections.abc import Sequence
from dataclasses import astuple, dataclass

from anchorcalcs.basics.results import FixingResult
from anchorcalcs.basics.text import markup
from anchorcalcs.basics.units import LENGTH, STRESS, figure, measure
from anchorcalcs.methods.design import Design
from anchorcalcs.page import blocks
from anchorcalcs.page.blocks import cells, heads
from anchorcalcs.page.closing import VERDICTS
from anchorcalcs.project.models import Fixture
from anchorcalcs.report.chapters import Chapter, Cover, chapter

Rows = list[list[str | int]]


@dataclass(frozen=True)
class Entry:
    id: str
    title: str
    quantity: int
    anchors_each: int
    anchor: str
    part: str
    h_ef: str
    hole: str
    verdict: str
    remark: str
    plate: str
    """Under a profile."""


def entry(design: Design, result: FixingResult) -> Entry:
    fixing, part = (
        design.fixing,
        (design.installation.part + design.installation.order_suffix).strip(),
    )
    h_ef = figure(design.h_ef.number, LENGTH) if design.h_ef else ""
    hole = " × ".join(figure(size, LENGTH) for size in design.installation.hole or ())
    count = design.geometry.size
    return Entry(
        fixing.id,
        fixing.title,
        fixing.quantity,
        count,
        design.anchor,
        part,
        h_ef,
        hole,
        result.verdict,
        design.installation.bill_remark,
        _plate(fixing.fixture),
    )


def _plate(fixture: Fixture) -> str:
    if not fixture.profile:
        return ""
    sizes = " × ".join(
        figure(s or 0, LENGTH) for s in (fixture.width, fixture.length, fixture.thickness)
    )
    f_y = measure(fixture.f_y or 0, STRESS)
    return f"{sizes} {LENGTH.shown.unit}, yield strength {f_y}, under {fixture.profile}"


def schedule_rows(entries: Sequence[Entry], with_plates: bool = True) -> Rows:
    head = [
        "Fixing",
        "Title",
        "Quantity",
        "Anchors each",
        "Anchor",
        "Part",
        f"Depth ({LENGTH.shown.unit})",
        f"Hole ({LENGTH.shown.unit})",
    ]
    rows: Rows = [[*head, "Verdict"]]
    rows += [[*astuple(each)[:-3], VERDICTS[each.verdict]] for each in entries]
    if with_plates and any(each.plate for each in entries):
        plates = ["Plate", *(each.plate for each in entries)]
        return [[*row, plate] for row, plate in zip(rows, plates, strict=True)]
    return rows


def bill_rows(entries: Sequence[Entry]) -> Rows:
    """Anchors of fixings that do not pass are listed apart, so that nobody orders them unawares."""
    alike: dict[tuple[bool, str, str], list[Entry]] = {}
    for each in entries:
        alike.setdefault((each.verdict != "pass", each.anchor, each.part), []).append(each)
    rows: Rows = [["Anchor", "Part", "Number", "Fixings", "Remark"]]
    for (doubtful, anchor, part), group in sorted(alike.items()):
        number = sum(each.quantity * each.anchors_each for each in group)
        remarks = filter(None, ["Does not pass: do not order" * doubtful, group[0].remark])
        rows.append(
            [anchor, part, number, ", ".join(each.id for each in group), ". ".join(remarks)]
        )
    return rows


def schedule_chapter(entries: Sequence[Entry]) -> Chapter:
    (head, *rows), (bill_head, *bill) = schedule_rows(entries, False), bill_rows(entries)
    total = sum(each.quantity * each.anchors_each for each in entries)
    content: list[blocks.Block] = [
        blocks.Heading(2, markup("Fixing schedule")),
        blocks.Table("l4 l6 r r3 l6 l4 r3 r4 l3", heads(*head), cells(rows)),
        blocks.Heading(2, markup("Bill of anchors")),
        blocks.Table("l4 l3 r l3 l3", heads(*bill_head), cells(bill)),
        blocks.Paragraph(markup("{} anchors in all, with no allowance for waste.", total)),
    ]
    if plates := [(each.id, each.quantity, each.plate) for each in entries if each.plate]:
        content += [
            blocks.Heading(2, markup("Base plates")),
            blocks.Table("l r l1", heads("Fixing", "Quantity", "Plate"), cells(plates)),
        ]
    return chapter(Cover("schedule", "Schedule"), content)


def csv_bytes(rows: Rows) -> bytes:
    """With the byte-order mark that Excel needs, and no cell that it would run as a formula."""

    def inert(cell: str | int) -> str | int:
        # After a semicolon too: that is where Excel splits the line in much of Europe.
        return re.sub(r"(^|;)(?=[\s\"]*[=+\-@])", r"\1'", cell) if isinstance(cell, str) else cell

    text = io.StringIO()
    csv.writer(text).writerows([map(inert, row) for row in rows])
    return text.getvalue().encode("utf-8-sig")
