"""The sections after the checks: the result, the notes and the installation data."""

from collections.abc import Iterable, Sequence

import numpy as np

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
from anchorcalcs.text import Text, bar, link, markup, strong, text

_MOST_UTILISED = 5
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
        TITLES[result.governing.check],
        result.governing.case,
    )
    return blocks.Banner(result.verdict, words)


def check_row(check: CheckResult) -> tuple[Content, ...]:
    forces = [
        "–" if force is None else units.with_unit(units.significant(force), units.FORCE)
        for force in (check.action, check.resistance)
    ]
    verdict: Text = text("pass") if units.at_most(severity(check), 1) else strong("FAIL")
    return (
        check.case,
        *forces,
        units.utilisation_text(check.utilisation),
        bar(check.utilisation),
        verdict,
    )


def checks_table(checks: Iterable[tuple[str, CheckResult]]) -> blocks.Table:
    rows = [(TITLES[name], *check_row(check)) for name, check in checks]
    return blocks.Table("l3 l3 r r r l l", heads("Check", *CHECK_HEADS), cells(rows))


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
            used = units.utilisation_text(fixing.utilisation), bar(fixing.utilisation)
            outcome = TITLES[governing.check], governing.case, *used
        rows.append((name, anchor, *outcome, strong(VERDICTS[fixing.verdict])))
    head = heads("Fixing", "Anchor", "Governed by", "Case", "Utilisation", "", "Verdict")
    return blocks.Table("l6 l6 l4 l4 r l l", head, cells(rows))


def _most_utilised(screening: Screening) -> blocks.Table:
    cases, by_case = screening.design.cases, screening.by_case()
    static = {name: e.utilisation for name, e in screening.static.items()}
    rows = []
    for index in np.argsort(-by_case, kind="stable")[:_MOST_UTILISED]:
        name = next(name for name, found in static.items() if found[index] == by_case[index])
        rows.append((cases.names[index], TITLES[name], units.utilisation_text(by_case[index])))
    caption = markup(
        "The most utilised of the {} static cases, as screened by the same equations", len(cases)
    )
    return blocks.Table(
        "l1 l1 r", heads("Case", "Worst check", "Utilisation"), cells(rows), caption
    )


def write_result(page: Page, screening: Screening, result: FixingResult, notes: list[Note]) -> None:
    design = screening.design
    if design.in_scope:
        reasons = {name: omission(screening, name) for name in [*result.checks, *design.omitted]}
        page.add(checks_table((n, c) for n, c in result.checks.items() if not reasons[n]))
        if rows := [(TITLES[name], markup(why)) for name, why in reasons.items() if why]:
            page.add(blocks.Table("l1 l3", heads("Does not apply", "Reason"), cells(rows)))
        if len(design.cases) > 2:
            page.add(_most_utilised(screening))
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
