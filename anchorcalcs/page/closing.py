"""The sections after the checks: the result, the notes and the installation data."""

from collections.abc import Iterable

from anchorcalcs import units
from anchorcalcs.methods.design import TITLES, Design
from anchorcalcs.methods.screening import Screening
from anchorcalcs.methods.verdict import severity
from anchorcalcs.methods.working import Content
from anchorcalcs.page import blocks
from anchorcalcs.page.blocks import cells, cited, heads
from anchorcalcs.page.checks import omission
from anchorcalcs.page.page import Page
from anchorcalcs.results import CheckResult, FixingResult, Note
from anchorcalcs.sources import approval
from anchorcalcs.text import Text, markup, strong, text

VERDICTS = {"pass": "PASS", "fail": "FAIL", "out-of-scope": "OUT OF SCOPE"}


def verdict_banner(result: FixingResult) -> blocks.Banner:
    verdict = strong(VERDICTS[result.verdict])
    if not result.governing:
        return blocks.Banner(result.verdict, markup("{}: no resistance is given.", verdict))
    words = markup(
        "{}: utilisation {}. {} governs, in case {}.",
        verdict,
        units.utilisation_text(result.utilisation),
        TITLES[result.governing.check],
        result.governing.case,
    )
    return blocks.Banner(result.verdict, words)


def check_row(name: str, check: CheckResult) -> tuple[Content, ...]:
    forces = [
        "–" if force is None else units.with_unit(units.significant(force), units.FORCE)
        for force in (check.action, check.resistance)
    ]
    verdict: Text = text("pass") if units.at_most(severity(check), 1) else strong("FAIL")
    return (TITLES[name], check.case, *forces, units.utilisation_text(check.utilisation), verdict)


def checks_table(checks: Iterable[tuple[str, CheckResult]]) -> blocks.Table:
    head = heads("Check", "Case", "Action", "Resistance", "Utilisation", "Verdict")
    return blocks.Table("l3 l3 r r r l", head, cells([check_row(*each) for each in checks]))


def write_result(page: Page, screening: Screening, result: FixingResult, notes: list[Note]) -> None:
    design = screening.design
    if design.in_scope:
        reasons = {name: omission(screening, name) for name in [*result.checks, *design.omitted]}
        page.add(checks_table((n, c) for n, c in result.checks.items() if not reasons[n]))
        if rows := [(TITLES[name], markup(why)) for name, why in reasons.items() if why]:
            page.add(blocks.Table("l1 l3", heads("Does not apply", "Reason"), cells(rows)))
    page.add(verdict_banner(result))
    for heading, kinds in (
        ("Limits that are not met", ("limit",)),
        ("What would mend it", ("mend",)),
        ("For the engineer to confirm", ("departure", "confirm")),
    ):
        if items := tuple(note.marked for note in notes if note.kind in kinds):
            page.step(heading)
            page.add(blocks.Bullets(items))


def write_rulings(page: Page, notes: list[Note]) -> None:
    rows = [(strong(n.id), n.kind, n.marked) for n in notes if n.kind in ("ruling", "erratum")]
    if rows:
        page.add(blocks.Table("l2 l l7", heads("Name", "Kind", "Reason"), cells(rows)))
    else:
        page.add(blocks.Omitted("None was needed."))


def write_installation(page: Page, design: Design) -> None:
    rows = [(each.item, each.value, cited(each.source)) for each in design.installation]
    page.add(blocks.Table("l4 l4 l5s", heads("Item", "Value", "Source"), cells(rows)))
    if passage := design.passages.get("installation"):
        passage(page)
    if design.procedure:
        page.step("Steps, in brief")
        page.add(blocks.Bullets(tuple(design.procedure), numbered=True))
    if design.record:
        page.step("Site record")
        caption = markup("Keep it on site, then with the delivery notes for at least five years")
        blank, source = cells([(item, "") for item in design.record]), cited(approval("4.4"))
        page.add(blocks.Table("l2 l3", heads("Item", "Entry"), blank, caption, source, tall=True))
