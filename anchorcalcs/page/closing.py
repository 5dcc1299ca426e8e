"""The sections after the checks: the result, the notes and the installation data."""

from collections.abc import Iterable, Sequence

from anchorcalcs.basics import units
from anchorcalcs.basics.results import CheckResult, FixingResult, Note
from anchorcalcs.basics.sources import approval
from anchorcalcs.basics.text import Text, bar, link, markup, reference, strong, text
from anchorcalcs.catalogue.rulings import is_standing, rulings
from anchorcalcs.checking.verdict import severity
from anchorcalcs.methods.design import Design
from anchorcalcs.methods.modes import title_of
from anchorcalcs.methods.screening import Screening
from anchorcalcs.page import blocks
from anchorcalcs.page.blocks import cells, cited, heads
from anchorcalcs.page.checks import omission
from anchorcalcs.page.page import Page
from anchorcalcs.working.working import Content

CHECK_HEADS = ("Case", "Action", "Resistance", "Utilisation", "", "Verdict")
VERDICTS = {"pass": "PASS", "fail": "FAIL", "out-of-scope": "OUT OF SCOPE"}


def verdict_banner(result: FixingResult) -> blocks.Banner:
    verdict = strong(VERDICTS[result.verdict])
    if not result.governing:
        return blocks.Banner(result.verdict, markup("{}: no resistance is given.", verdict))
    words = markup(
        "{}: utilisation {}. {} governs, in case {}.",
        verdict,
        units.utilisation_text(result.utilisation),
        title_of(result.governing.check, result.titles),
        result.governing.case,
    )
    return blocks.Banner(result.verdict, words)


def utilisation_cells(utilisation: float | None) -> tuple[str, Text]:
    """The figure and its bar."""
    return units.utilisation_text(utilisation), bar(utilisation and units.settled(utilisation))


def kilonewtons(force: float) -> str:
    """A force of the results, in the unit that is printed."""
    digits = units.figure(force * units.FORCE.scale, units.FORCE, units.FIGURES)
    return units.with_unit(digits, units.FORCE)


def check_row(check: CheckResult) -> tuple[Content, ...]:
    forces = [
        "–" if force is None else kilonewtons(force) for force in (check.action, check.resistance)
    ]
    verdict: Text = text("pass") if units.at_most(severity(check), 1) else strong("FAIL")
    return check.case, *forces, *utilisation_cells(check.utilisation), verdict


def checks_table(checks: Iterable[tuple[str, CheckResult]]) -> blocks.Table:
    rows = [(title_of(name), *check_row(check)) for name, check in checks]
    return blocks.Table("l3 l3 r r r l l", heads("Check", *CHECK_HEADS), cells(rows))


def _situation_rows(result: FixingResult) -> Iterable[tuple[Content, ...]]:
    for name, each in result.situations.items():
        check, used = (
            title_of(each.governing.check, result.titles),
            utilisation_cells(each.utilisation),
        )
        verdict = text("pass") if each.verdict == "pass" else strong("FAIL")
        yield name.capitalize(), check, each.governing.case, *used, verdict


def fixing_anchor(position: int) -> str:
    return f"f{position}"


def results_table(
    fixings: Sequence[FixingResult], titles: Sequence[str], linked: bool = True
) -> blocks.Table:
    rows: list[Sequence[Content]] = []
    for position, (fixing, title) in enumerate(zip(fixings, titles, strict=True), start=1):
        name = link(fixing.id, fixing_anchor(position)) if linked else strong(fixing.id)
        name += text(f" {title}".rstrip())
        anchor = f"{fixing.anchor}, {fixing.part}".rstrip(", ")
        outcome: Sequence[Content] = ("–", "–", "–", "")
        if governing := fixing.governing:
            used = utilisation_cells(fixing.utilisation)
            outcome = title_of(governing.check, fixing.titles), governing.case, *used
        rows.append((name, anchor, *outcome, strong(VERDICTS[fixing.verdict])))
        rows += [("", *row) for row in _situation_rows(fixing)]
    head = heads("Fixing", "Anchor", "Governed by", "Case", "Utilisation", "", "Verdict")
    return blocks.Table("l6 l6 l4 l4 r l l", head, cells(rows))


def write_overview(page: Page, screening: Screening, result: FixingResult) -> None:
    design = screening.design
    if design.in_scope:
        reasons = {
            name: omission(screening, name) for name in [*result.checks, *design.checks.omitted]
        }
        rows = [
            (design.checks.title(name), *check_row(check), reference(name))
            for name, check in result.checks.items()
            if not reasons[name]
        ]
        head = heads("Check", *CHECK_HEADS, "Working")
        page.add(blocks.Table("l3 l3 r r r l l l", head, cells(rows)))
        if result.situations:
            head = heads("Situation", "Governed by", "Case", "Utilisation", "", "Verdict")
            page.add(blocks.Table("l3 l3 l3 r l l", head, cells(list(_situation_rows(result)))))
        left_out: dict[str, list[str]] = {}
        for name in filter(reasons.__getitem__, reasons):
            left_out.setdefault(reasons[name], []).append(design.checks.title(name))
        if whys := [(", ".join(titles), markup(why)) for why, titles in left_out.items()]:
            page.add(blocks.Table("l1 l2", heads("Does not apply", "Why"), cells(whys)))
    for heading, kinds in (
        ("Limits that are not met", ("limit",)),
        ("What would mend it", ("mend",)),
        ("For the engineer to confirm", ("departure", "confirm")),
    ):
        notes = [note for note in result.notes if note.kind in kinds and not is_standing(note.id)]
        if notes:
            page.step(heading)
            page.add(blocks.Bullets(tuple(note.marked for note in notes)))


def write_conclusion(page: Page, result: FixingResult) -> None:
    page.add(verdict_banner(result))
    if points := [note.marked for note in result.notes if is_standing(note.id)]:
        table = blocks.Table("l1", (), cells([(point,) for point in points]))
        page.add(blocks.Standing("summary", "Standing points to confirm", table))


def write_rulings(page: Page, notes: list[Note]) -> None:
    listed = [note for note in notes if note.kind in ("ruling", "erratum")]

    def table(chosen: list[Note]) -> blocks.Table:
        rows = cells([(strong(note.id), note.kind, note.marked) for note in chosen])
        names = tuple(note.id for note in chosen)
        caption = markup("An erratum corrects a source. A ruling is ours, where it is unclear.")
        head = heads("Name", "Kind", "Reason")
        return blocks.Table("l l l7", head, rows, caption, row_anchors=names)

    if not listed:
        page.add(blocks.Omitted("None was needed."))
    if standing := [note for note in listed if note.marked == rulings()[note.id].text]:
        page.add(blocks.Standing("rulings", "", table(standing)))
    if particular := [note for note in listed if note not in standing]:
        page.add(table(particular))


def write_installation(page: Page, design: Design) -> None:
    if rows := [(each.item, each.value, cited(each.source)) for each in design.installation.data]:
        head = heads("Requirement", "This fixing", "Source")
        page.add(blocks.Table("l6 l5 l8s", head, cells(rows)))
    if passage := design.installation.working:
        passage(page)
    if design.installation.procedure:
        steps = cells([(step,) for step in design.installation.procedure])
        table = blocks.Table("l9", heads("In this order"), steps)
        page.add(blocks.Standing("installation", "Steps, in brief", table))
    if design.installation.record:
        caption = markup("Keep it on site, then with the delivery notes for at least five years")
        blank, source = (
            cells([(item, "") for item in design.installation.record]),
            cited(approval("4.4")),
        )
        table = blocks.Table("l2 l3", heads("Item", "Entry"), blank, caption, source, tall=True)
        page.add(blocks.Standing("installation", "Site record", table))
