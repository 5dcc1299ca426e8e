"""Make the files of a project's report."""

import logging
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import partial

from anchorcalcs.basics.errors import InputError
from anchorcalcs.basics.results import Results
from anchorcalcs.basics.units import printing_in
from anchorcalcs.basics.workers import processes_for, workers
from anchorcalcs.checking.projects import Progress
from anchorcalcs.project.models import Project
from anchorcalcs.report import appendices, schedule, standing
from anchorcalcs.report.attachments import attachments
from anchorcalcs.report.changes.baseline import barred_summary, reproducible
from anchorcalcs.report.changes.carried import earlier_than
from anchorcalcs.report.changes.difference import of_project, of_report
from anchorcalcs.report.changes.page import changes_chapter
from anchorcalcs.report.changes.since import Since
from anchorcalcs.report.chapters import Chapter
from anchorcalcs.report.document import Document
from anchorcalcs.report.html_file import html_chapter, html_file
from anchorcalcs.report.jobs import Baseline, Done, Job
from anchorcalcs.report.pdf_file import pdf_file, typst_chapter
from anchorcalcs.report.register import register_chapter
from anchorcalcs.report.sign_off import sign_off_chapter
from anchorcalcs.report.summary import summary_chapter

FORMATS = ("html", "pdf")
_FIXINGS_FOR_A_WORKER = 7
"""Fewer than this do not repay the start of a process."""


@dataclass(frozen=True)
class Options:
    formats: tuple[str, ...]
    detail: str
    paper: str
    jobs: int | None

    def __post_init__(self) -> None:
        for name, chosen, known in (
            ("format", self.formats or ("",), FORMATS),
            ("detail", (self.detail,), ("summary", "full")),
            ("paper", (self.paper,), ("a4", "letter")),
        ):
            if not set(chosen) <= set(known):
                raise InputError(
                    f"the {name} {','.join(chosen)!r} is not known; use {' or '.join(known)}"
                )


def _do(job: Job) -> Done:
    # Imported here, so that workers are started first.
    from anchorcalcs.report.fixing_job import do

    with printing_in(job.info.units):
        return do(job)


def produce(
    project: Project,
    options: Options,
    add: Callable[[str, bytes], None],
    progress: Progress | None = None,
) -> Results:
    """Hand each file of the report to `add`."""
    with printing_in(project.project.units):
        return _produce(project, options, add, progress)


def _produce(
    project: Project, options: Options, add: Callable[[str, bytes], None], progress: Progress | None
) -> Results:
    tell = progress or (lambda stage, done, total: None)
    info, folder = project.project, project.inputs.folder
    earlier, baselines = earlier_than(project), dict[str, Baseline]()
    if earlier:
        old = of_report(earlier.carried)
        known, is_summary = reproducible(old), earlier.carried.manifest.detail == "summary"
        baselines = {f.id: Baseline(known.get(f.id), is_summary) for f in project.fixings}
    work = [
        Job(
            position,
            info,
            fixing,
            options.formats,
            options.detail,
            options.paper,
            project.inputs.read_if_named(fixing.template),
            folder,
            baselines.get(fixing.id),
        )
        for position, fixing in enumerate(project.fixings, start=1)
    ]
    with workers(
        processes_for(options.jobs, len(work), len(work) // _FIXINGS_FOR_A_WORKER)
    ) as each:
        finished = []
        for done in each(_do, work):
            add(f"notebooks/{done.notebook_name}", done.notebook)
            finished.append(replace(done, notebook=b""))
            for mark in done.marks:
                warning = "Warning: %s: %s (marked in the report)"
                logging.getLogger(__name__).warning(warning, done.result.id, mark)
            tell("Calculating", len(finished), len(work))
        results, entries = Results(tuple(d.result for d in finished)), [d.entry for d in finished]
        add("results.json", results.to_json().encode())
        add("schedule.csv", schedule.csv_bytes(schedule.schedule_rows(entries)))
        add("bill.csv", schedule.csv_bytes(schedule.bill_rows(entries)))

        marks = [(done.result.id, mark) for done in finished for mark in done.marks]
        front = [summary_chapter(project, results, options.detail, marks)]
        if earlier:
            since = Since(earlier, old, of_project(project, results), options.detail)
            front = [barred_summary(front[0], since), changes_chapter(since)]
        back = _back(project, results, finished, options)
        logo = project.inputs.read_if_named(info.logo)

        def document(format: str) -> Document:
            write = html_chapter if format == "html" else typst_chapter
            chapters = [
                *map(write, front),
                *(d.chapters.pop(format).written() for d in finished),
                *map(write, back),
            ]
            return Document(info.model_dump(), chapters, options.paper, logo)

        def html() -> bytes:
            return html_file(document("html")).encode()

        if "pdf" not in options.formats:
            add("report.html", html())
            return results
        lines = [f"{fixing}: {mark}" for fixing, mark in marks]
        held = (earlier.record, earlier.carried.attachments) if earlier else None
        carried = attachments(project, results, options.detail, options.paper, lines, held)
        lacking = "".join(sorted({c for done in finished for c in done.lacking}))
        whole = replace(document("pdf"), attachments=carried, lacking=lacking)
        with ThreadPoolExecutor(1) as beside:  # Typst leaves the interpreter free.
            page = beside.submit(html) if "html" in options.formats else None
            add("report.pdf", pdf_file(whole, each, partial(tell, "Typesetting")))
        if page:
            add("report.html", page.result())
    return results


def _back(
    project: Project, results: Results, finished: list[Done], options: Options
) -> list[Chapter]:
    symbols = {name for done in finished for name in done.symbols}
    documents = {name for done in finished for name in done.documents}
    covers = {done.result.id: done.cover for done in finished}
    cited = {done.result.id: done.standing for done in finished}
    return [
        *standing.appendix("rulings", cited),
        *([appendices.symbols_chapter(symbols, documents)] if symbols else []),
        *standing.appendix("installation", cited),
        schedule.schedule_chapter([done.entry for done in finished]),
        *([register_chapter(project.review, covers)] if project.review else []),
        sign_off_chapter(results, project.review, options.detail),
    ]
