"""The first chapter: every fixing's verdict, and what the engineer must look at."""

from collections.abc import Iterator, Sequence

from anchorcalcs.methods.design import TITLES
from anchorcalcs.methods.working import Content
from anchorcalcs.page import blocks
from anchorcalcs.page.blocks import Block, cells, heads
from anchorcalcs.page.closing import VERDICTS
from anchorcalcs.project.models import Project
from anchorcalcs.report.chapters import Chapter, Cover, chapter
from anchorcalcs.results import FixingResult, Note, Results
from anchorcalcs.text import bar, link, markup, strong, text
from anchorcalcs.units import utilisation_text

_ATTENTION = (
    ("Limits that are not met", "limit"),
    ("What would mend it", "mend"),
    ("Departures", "departure"),
    ("For the engineer to confirm", "confirm"),
)


def fixing_anchor(position: int) -> str:
    return f"f{position}"


def summary_chapter(project: Project, results: Results) -> Chapter:
    info = project.project.model_dump()
    names = ("name", "number", "client", "revision", "date", "prepared_by")
    details = [(strong(n.replace("_", " ").capitalize()), info[n]) for n in names if info[n]]
    titles = [fixing.title for fixing in project.fixings]
    content: list[Block] = [
        blocks.Table("l l1", (), cells(details)),
        _banner(results),
        results_table(results.fixings, titles),
        *_attention(results.fixings),
    ]
    return chapter(Cover("summary", "Summary"), content)


def _banner(results: Results) -> blocks.Banner:
    verdicts = [fixing.verdict for fixing in results.fixings]
    counts = ", ".join(
        f"{verdicts.count(v)} {VERDICTS[v].lower()}" for v in VERDICTS if v in verdicts
    )
    if results.passed:
        words = markup(
            "{} ({}), subject to the points to confirm below.", strong("ALL PASS"), len(verdicts)
        )
        return blocks.Banner("pass", words)
    return blocks.Banner("fail", markup("{}: {}.", strong("NOT ALL FIXINGS PASS"), counts))


def results_table(fixings: Sequence[FixingResult], titles: Sequence[str]) -> blocks.Table:
    rows: list[Sequence[Content]] = []
    for position, (fixing, title) in enumerate(zip(fixings, titles, strict=True), start=1):
        name = link(fixing.id, fixing_anchor(position)) + text(f" {title}".rstrip())
        anchor = f"{fixing.anchor}, {fixing.part}".rstrip(", ")
        outcome: Sequence[Content] = ("–", "–", "–", "")
        if governing := fixing.governing:
            used = utilisation_text(fixing.utilisation), bar(fixing.utilisation)
            outcome = TITLES[governing.check], governing.case, *used
        rows.append((name, anchor, *outcome, strong(VERDICTS[fixing.verdict])))
    head = heads("Fixing", "Anchor", "Governing check", "Case", "Utilisation", "", "Verdict")
    return blocks.Table("l6 l6 l4 l3 r l l", head, cells(rows))


def _attention(fixings: Sequence[FixingResult]) -> Iterator[Block]:
    for heading, kind in _ATTENTION:
        concerned: dict[Note, list[str]] = {}
        for fixing in fixings:
            for note in fixing.notes:
                if note.kind == kind:
                    concerned.setdefault(note, []).append(fixing.id)
        rows = [
            ("All" if len(ids) == len(fixings) > 1 else ", ".join(ids), note.marked)
            for note, ids in concerned.items()
        ]
        if rows:
            yield blocks.Heading(2, text(heading))
            yield blocks.Table("l1 l5", heads("Fixings", "Note"), cells(rows))
