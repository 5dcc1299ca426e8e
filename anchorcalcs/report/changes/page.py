"""The chapter "Changes since"."""

import hashlib
from collections.abc import Iterator, Sequence

from anchorcalcs.basics.text import Text, joined, link, markup, strong, text
from anchorcalcs.basics.version import __version__
from anchorcalcs.catalogue.corrections import corrections
from anchorcalcs.page import blocks
from anchorcalcs.page.blocks import Block, cells, heads
from anchorcalcs.page.closing import fixing_anchor
from anchorcalcs.project.models import Project, ProjectInfo
from anchorcalcs.report.changes.inputs import input_rows
from anchorcalcs.report.changes.loads import load_changes
from anchorcalcs.report.changes.results import outcome, result_rows
from anchorcalcs.report.changes.rows import Row, differing_rows, side_by_side
from anchorcalcs.report.changes.since import Since, by_id
from anchorcalcs.report.chapters import Chapter, Cover, chapter

CHANGES = "changes"


def earlier_name(info: ProjectInfo) -> str:
    return f"revision {info.revision}" if info.revision else "the earlier report"


def changes_chapter(since: Since, linked: bool = True) -> Chapter:
    names = {
        fixing.id: link(fixing.id, fixing_anchor(position)) if linked else text(fixing.id)
        for position, fixing in enumerate(since.new.project.fixings, start=1)
    }
    content = [_compared_with(since), *_findings(since, names), *_cautions(since)]
    sections = {
        "Fixings added and removed": _added_and_removed(since),
        "Fixings that changed": (
            block
            for name in since.pairs
            if not since.is_as_before(name)
            for block in _fixing(since, name, names[name])
        ),
        "The project": _project(since.old.project, since.new.project),
    }
    for heading, section in sections.items():
        if listed := [*section]:
            content += [blocks.Heading(2, text(heading)), *listed]
    title = f"Changes since {earlier_name(since.old.project.project)}"
    return chapter(Cover(CHANGES, title), content)


def _compared_with(since: Since) -> Block:
    info, record = since.old.project.project, since.earlier.record
    facts = {"number": info.number, "revision": info.revision, "dated": info.date}
    signed = f"as {', '.join(record.signed)}; by whom was not examined" if record.signed else "no"
    rows = {
        "Compared with": ", ".join([info.name, *(f"{k} {v}" for k, v in facts.items() if v)]),
        "Its file's SHA-256": record.sha256 + " (a copy with notes on it)" * record.has_notes,
        "Digitally signed": signed,
    }
    return blocks.Table("l l1", (), cells([(strong(k), v) for k, v in rows.items()]))


def _findings(since: Since, names: dict[str, Text]) -> Iterator[Block]:
    def listed(ids: Sequence[str]) -> Text:
        return joined(", ", [names.get(each) or text(each) for each in ids]) or text("none")

    for doubt in since.doubts:
        yield blocks.Banner("notice", markup("{} {}", strong("CHECK EVERY FIXING."), doubt))
    rows = {
        "Need no second check": since.cleared,
        "Check again": [name for name in since.pairs if name not in since.cleared],
        "Added, so check in full": since.difference.added,
        "Removed": since.difference.removed,
    }
    yield blocks.Table("l l1", (), cells([(strong(k), listed(ids)) for k, ids in rows.items()]))


def _cautions(since: Since) -> Iterator[Block]:
    old, new, version = since.old.project, since.new.project, since.old.findings.version
    commented = {comment.fixing for comment in new.review if comment.is_open}
    lines = []
    if since.cleared:
        lines.append(
            "A fixing that needs no second check has the same inputs and results in both reports. "
            "That holds only as far as the earlier one was checked."
            + " It is not digitally signed as checked."
            * ("checked" not in since.earlier.record.signed)
        )
    if failing := [name for name in since.cleared if since.new.stated[name].verdict != "pass"]:
        lines.append(f"Unchanged, and still not passing: {', '.join(failing)}.")
    if waiting := [name for name in since.cleared if name in commented]:
        lines.append(f"Unchanged, but with an open comment: {', '.join(waiting)}.")
    if old.project.revision and old.project.revision == new.project.revision:
        lines.append(f"Both reports are called revision {new.project.revision}.")
    if version != __version__:
        lines.append(
            f"Version {version} made the earlier report. Its results were calculated anew, but its "
            "pages could not be compared: wording, equation numbers, fingerprints and the choice "
            "among equal cases may differ without a bar."
        )
    lines.append(
        "In the summary and on the fixings' pages, a bar in the margin marks each line that is new "
        "or has changed. Another equation number is no change. The appendices have no bars."
    )
    yield blocks.Bullets(tuple(map(text, lines)))


def _added_and_removed(since: Since) -> Iterator[Block]:
    rows = [
        (f"{name} {fixings[name].title}".rstrip(), word, stated.anchor, outcome(stated))
        for word, side, ids in (
            ("added", since.new, since.difference.added),
            ("removed", since.old, since.difference.removed),
        )
        for fixings in [by_id(side.project)]
        for name in ids
        if (stated := side.stated.get(name))
    ]
    if rows:
        yield blocks.Table("l4 l l3 l3", heads("Fixing", "Change", "Anchor", "Result"), cells(rows))


def _fixing(since: Since, name: str, label: Text) -> Iterator[Block]:
    old, new = since.pairs[name]
    was, now = since.old.stated.get(name), since.new.stated[name]
    yield blocks.Heading(3, label + text(f" {new.title}".rstrip()))
    yield from _corrections(since, name)
    if new.template or old.template:
        yield blocks.Paragraph(
            text(
                "An own template is code, and the earlier one was not run again. The bars compare "
                "with the built-in template, so read its own cells in both reports."
            )
        )
    changes = next((each.inputs for each in since.difference.changed if each.id == name), [])
    rows = [*input_rows(changes, old, new), *_template(since, name)]
    inputs = [*side_by_side("Input", (row for row in rows if row.old != row.new))]
    if slight := [text(row.item) for row in rows if row.old == row.new]:
        words = markup("These differ by less than is printed: {}.", joined("; ", slight))
        inputs.append(blocks.Paragraph(words))
    if name not in since.earlier.carried.refused:
        governing = {check.case for each in (was, now) if each for check in each.checks.values()}
        inputs += load_changes(old, new, governing)
    unseen = "An input differs in a way that is not printed." if changes else "No input changed."
    yield from inputs or [blocks.Paragraph(text(unseen))]
    titles = next(each.titles for each in since.new.results.fixings if each.id == name)
    results = [*side_by_side("Result", result_rows(was, now, titles) if was else ())]
    yield from results or [blocks.Paragraph(text(f"No printed result changed: {outcome(now)}."))]


def _corrections(since: Since, name: str) -> Iterator[Block]:
    found = [
        n for each in since.old.findings.corrected if each.id == name for n in each.corrections
    ]
    if found:
        words = "{} The program has been corrected since, so every line has a bar."
        yield blocks.Banner("notice", markup(words, strong("CHECK IN FULL.")))
        rows = [
            (
                strong(each.name),
                text(each.version),
                *(text(t.replace("`", "")) for t in (each.fault, each.recheck)),
            )
            for each in corrections()
            if each.name in found
        ]
        head = heads("Correction", "Version", "What was wrong", "Recheck")
        yield blocks.Table("l2 l l5 l4", head, cells(rows))
    if refusal := since.earlier.carried.refused.get(name):
        words = "This version refuses the earlier input, so the loads are not compared: {}"
        yield blocks.Paragraph(markup(words, refusal.reason))


def _digest(content: bytes) -> str:
    return f"SHA-256 {hashlib.sha256(content).hexdigest()[:16]}…"


def _template(since: Since, name: str) -> Iterator[Row]:
    old, new = (
        side.project.inputs.read_if_named(fixing.template).replace(b"\r\n", b"\n")
        for side, fixing in zip((since.old, since.new), since.pairs[name], strict=True)
    )
    if old and new and old != new:
        yield Row("Own template: its cells", "as they were", "edited")


def _project(*projects: Project) -> Iterator[Block]:
    details = (
        {key.replace("_", " ").capitalize(): value for key, value in p.project.model_dump().items()}
        for p in projects
    )
    yield from side_by_side("Title block", differing_rows(*details))
    files = ({n: _digest(data) for n, data in sorted(p.inputs.files.items())} for p in projects)
    if changed := [*side_by_side("File", differing_rows(*files))]:
        words = (
            "A table or data file counts only for the fixings whose own rows or figures changed. "
            "Others may have a bar where they describe the file."
        )
        yield from (*changed, blocks.Paragraph(text(words)))
    comments = (
        {
            f"No. {number}, {c.fixing or 'general'}": f"{c.status.capitalize()}: {c.comment}"
            + f" Response: {c.response}" * bool(c.response)
            for number, c in enumerate(p.review, start=1)
        }
        for p in projects
    )
    yield from side_by_side("Comment", differing_rows(*comments))
