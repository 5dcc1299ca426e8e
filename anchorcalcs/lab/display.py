"""Projects, fixings, results and catalogue entries as a notebook shows them."""

from typing import Any

from anchorcalcs.anchors import lookup
from anchorcalcs.anchors.families import anchor_label
from anchorcalcs.basics.errors import InternalError
from anchorcalcs.basics.results import CheckResult, FixingResult, Results
from anchorcalcs.basics.text import markup, strong, text
from anchorcalcs.basics.units import printing_in
from anchorcalcs.checking.selection import Option, Selection, with_numbered_points
from anchorcalcs.checking.trial import screened
from anchorcalcs.page import blocks, closing, inputs
from anchorcalcs.page.blocks import Block, cells, heads
from anchorcalcs.page.closing import utilisation_cells
from anchorcalcs.page.page import Page
from anchorcalcs.project.consistency import anchor_findings, splitting_findings
from anchorcalcs.project.models import Fixing, Project
from anchorcalcs.render.section import Section
from anchorcalcs.working.working import Content


def bundle(subject: object) -> dict[str, Any]:
    shown = Section(describe(subject))._repr_mimebundle_()
    return shown | {"text/plain": f"<{type(subject).__name__}>"}


def describe(subject: object) -> list[Block]:
    match subject:
        case Results():
            return [
                closing.results_table(subject.fixings, [""] * len(subject.fixings), linked=False)
            ]
        case FixingResult():
            notes = tuple(
                note.marked for note in subject.notes if note.kind not in ("ruling", "erratum")
            )
            table = [closing.checks_table(subject.checks.items())] if subject.checks else []
            return [closing.verdict_banner(subject), *table, blocks.Bullets(notes)]
        case CheckResult():
            return [
                blocks.Table(
                    "l1 r r r l l", heads(*closing.CHECK_HEADS), cells([closing.check_row(subject)])
                )
            ]
        case Project():
            rows = [
                (strong(f.id), f.title, _anchor(f), f.base.material, len(f.case_names))
                for f in subject.fixings
            ]
            head = heads("Fixing", "Title", "Anchor", "Base", "Cases")
            return [blocks.Table("l l1 l1 l r", head, cells(rows), text(subject.project.name))]
        case Fixing():
            return _fixing(subject)
        case Selection():
            return [b for f in subject.fixings for b in _options(f.id, f.passing + f.rejected)]
        case lookup.Entries():
            grids = ((lookup.grid(table), str(table.source)) for table in subject.tables)
            return [
                blocks.Table("l1 " * len(head), heads(*head), cells(rows), text(source))
                for (head, *rows), source in grids
            ]
    raise InternalError(f"there is no display for {subject!r}")


def _anchor(fixing: Fixing) -> str:
    is_partial = any(anchor_findings(fixing.anchor, partial=False))
    return "to be selected" if is_partial else anchor_label(fixing)


def _fixing(fixing: Fixing) -> list[Block]:
    page = Page()
    page.add(blocks.Opening(fixing.id, fixing.title, {}))
    if any(anchor_findings(fixing.anchor, partial=False)) or any(splitting_findings(fixing)):
        page.say("The anchor is still to be selected. The base is {}.", fixing.base.material)
    else:
        with printing_in(fixing.units):
            inputs.write_inputs(page, screened(fixing))
    return page.take()


def _options(name: str, options: tuple[Option, ...]) -> list[blocks.Block]:
    reasons, points = with_numbered_points(options)
    rows: list[tuple[Content, ...]] = [
        (
            o.label,
            o.part,
            *(utilisation_cells(o.utilisation) if o.governing else ("", "")),
            o.verdict,
            reason,
        )
        for o, reason in zip(options, reasons, strict=True)
    ]
    head = heads("Anchor", "Part", "Utilisation", "", "Verdict", "Reason")
    caption = markup("{}: those that pass first", name)
    table = blocks.Table("l l r l l l1", head, cells(rows), caption)
    return [table, blocks.Bullets(heads(*points), numbered=True)]
