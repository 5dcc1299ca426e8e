"""Verdicts without notebooks."""

from __future__ import annotations

import os
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from anchorcalcs.basics.results import FixingResult, Results
from anchorcalcs.basics.workers import processes_for, workers

if TYPE_CHECKING:
    from anchorcalcs.project.loading import ProjectSource
    from anchorcalcs.project.models import Fixing, Project

Progress = Callable[[str, int, int], None]

_CASES_FOR_A_WORKER = 15_000
_CASES_THAT_COST_A_FIXING = 60
_TABLES_FOR_A_WORKER = 25


def own_template(project: Project, fixing: Fixing) -> bytes:
    return project.inputs.read(fixing.template) if fixing.template else b""


def _check_fixing(fixing_and_template: tuple[Fixing, bytes]) -> FixingResult:
    # Imported here, so that workers are started first.
    from anchorcalcs.checking.assessing import check_fixing

    return check_fixing(*fixing_and_template)


def _tables_named(project: ProjectSource) -> int:
    """A guess before the file is read, so that workers can start while the tables are."""
    if not (isinstance(project, str | Path) and os.path.isfile(project)):  # noqa: PTH113
        return 0
    with suppress(OSError), Path(project).open("rb") as file:
        return file.read(1_000_000).count(b"file")
    return 0


def check(
    project: ProjectSource, *, jobs: int | None = 1, progress: Progress | None = None
) -> Results:
    """Check every fixing of a project file, or of the same data as a mapping.

    `jobs` is the number of processes; None suits it to the machine and the project. `progress` is
    called with a stage's name, the steps done and the steps in all.
    """
    with ExitStack() as running:
        tables, each, found = _tables_named(project), None, []
        if (early := processes_for(jobs, tables, tables // _TABLES_FOR_A_WORKER)) > 1:
            each = running.enter_context(workers(early, warm="anchorcalcs.checking.assessing"))
        from anchorcalcs.project.loading import load_project  # While the workers start.

        loaded = load_project(project)
        work = [(fixing, own_template(loaded, fixing)) for fixing in loaded.fixings]
        effort = sum(len(f.case_names) + _CASES_THAT_COST_A_FIXING for f in loaded.fixings)
        count = processes_for(jobs, len(work), effort // _CASES_FOR_A_WORKER)
        if not each or count > early:
            each = running.enter_context(workers(count))
        for result in each(_check_fixing, work):
            found.append(result)
            if progress:
                progress("Checking", len(found), len(work))
    return Results(tuple(found))
