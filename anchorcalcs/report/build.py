"""Write a project's report."""

import os
from collections.abc import Sequence
from pathlib import Path

from anchorcalcs.checking import Progress
from anchorcalcs.errors import InputError
from anchorcalcs.project.loading import ProjectSource, load_project
from anchorcalcs.report import fixing_job
from anchorcalcs.report.document import Document
from anchorcalcs.report.html_file import html_chapter, html_file
from anchorcalcs.report.outputs import staged
from anchorcalcs.report.pdf_file import pdf_file, typst_chapter
from anchorcalcs.report.summary import summary_chapter
from anchorcalcs.results import Results
from anchorcalcs.workers import cores, workers

FORMATS = ("html", "pdf")
_FIXINGS_FOR_A_WORKER = 6
"""Fewer than this do not repay the start of a process."""


def write_report(
    project: ProjectSource,
    folder: str | os.PathLike[str],
    *,
    formats: Sequence[str] = FORMATS,
    jobs: int | None = 1,
    progress: Progress | None = None,
) -> Results:
    """Write the report, `results.json` and the executed notebooks into `folder`.

    `jobs` is the number of processes; None suits it to the machine and the project. `progress` is
    called with a stage's name, the steps done and the steps in all.
    """
    if not formats or not set(formats) <= set(FORMATS):
        raise InputError(
            f"the format {','.join(formats)!r} is not known; use html, pdf or html,pdf"
        )
    loaded = load_project(project)
    tell = progress or (lambda stage, done, total: None)
    work = [
        fixing_job.Job(position, loaded.project, fixing, tuple(formats))
        for position, fixing in enumerate(loaded.fixings, start=1)
    ]
    processes = min(jobs or min(cores(), len(work) // _FIXINGS_FOR_A_WORKER), len(work))
    with staged(Path(folder)) as staging, workers(processes) as each:
        found, chapters = [], []
        for done in each(fixing_job.do, work):
            staging.add(f"notebooks/{done.notebook_name}", done.notebook)
            found.append(done.result)
            chapters.append(done.chapters)
            tell("Calculating", len(found), len(work))
        results = Results(tuple(found))
        staging.add("results.json", results.to_json().encode())
        summary, info = summary_chapter(loaded, results), loaded.project.model_dump()
        if "html" in formats:
            document = Document(info, [html_chapter(summary), *(c["html"] for c in chapters)])
            staging.add("report.html", html_file(document).encode())
        if "pdf" in formats:
            tell("Typesetting", 0, 1)
            document = Document(info, [typst_chapter(summary), *(c["pdf"] for c in chapters)])
            staging.add("report.pdf", pdf_file(document))
            tell("Typesetting", 1, 1)
    return results
