"""Verdicts without notebooks."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from anchorcalcs.basics.results import FixingResult, Results
from anchorcalcs.basics.workers import Workers, processes_for, workers

if TYPE_CHECKING:
    from anchorcalcs.project.loading import ProjectSource
    from anchorcalcs.project.models import Fixing

Progress = Callable[[str, int, int], None]

_CASES_FOR_A_WORKER = 15_000
_CASES_THAT_COST_A_FIXING = 60
_MANY_TABLES, _TABLES_FOR_A_WORKER = 50, 10


def _check_fixing(fixing_and_template: tuple[Fixing, bytes]) -> FixingResult:
    # Imported here, so that workers are started first.
    from anchorcalcs.checking.assessing import check_fixing

    return check_fixing(*fixing_and_template)


def _tables_named(project: str | Path) -> int:
    """A guess, before the file is parsed."""
    if not os.path.isfile(project):  # noqa: PTH113
        return 0
    with suppress(OSError), Path(project).open("rb") as file:
        return file.read(1_000_000).count(b"file")
    return 0


@contextmanager
def _started(project: ProjectSource, jobs: int | None) -> Iterator[tuple[Workers, int]]:
    """Workers that were given every fixing, and how many those are.

    Reading many tables takes long, so then each fixing is handed over as soon as it is read.
    """
    if isinstance(project, str | Path) and (tables := _tables_named(project)) >= _MANY_TABLES:
        count = processes_for(jobs, tables, tables // _TABLES_FOR_A_WORKER)
        with workers(count, warm="anchorcalcs.checking.assessing") as shared:
            from anchorcalcs.project.loading import load_file  # While the workers start.

            loaded = load_file(Path(project), ready=lambda *work: shared.start(_check_fixing, work))
            yield shared, len(loaded.fixings)
        return
    from anchorcalcs.project.loading import load_project

    loaded = load_project(project)
    effort = sum(len(f.case_names) + _CASES_THAT_COST_A_FIXING for f in loaded.fixings)
    with workers(processes_for(jobs, len(loaded.fixings), effort // _CASES_FOR_A_WORKER)) as shared:
        for fixing in loaded.fixings:
            shared.start(_check_fixing, (fixing, loaded.inputs.read_if_named(fixing.template)))
        yield shared, len(loaded.fixings)


def check(
    project: ProjectSource, *, jobs: int | None = 1, progress: Progress | None = None
) -> Results:
    """Check every fixing of a project file, or of the same data as a mapping.

    `jobs` is the number of processes; None suits it to the machine and the project. `progress` is
    called with a stage's name, the steps done and the steps in all.
    """
    found = []
    with _started(project, jobs) as (shared, count):
        for result in shared.results():
            found.append(result)
            if progress:
                progress("Checking", len(found), count)
    return Results(tuple(found))
