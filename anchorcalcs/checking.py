"""Verdicts without notebooks."""

from collections.abc import Callable
from dataclasses import replace

from anchorcalcs.fingerprint import fingerprint
from anchorcalcs.methods.mends import mends
from anchorcalcs.methods.screening import Screening
from anchorcalcs.methods.trial import outcome, screened
from anchorcalcs.project.loading import ProjectSource, load_project
from anchorcalcs.project.models import Fixing, Project
from anchorcalcs.results import FixingResult, Note, Results
from anchorcalcs.table_notes import table_notes
from anchorcalcs.workers import processes_for, workers

Progress = Callable[[str, int, int], None]

_CASES_FOR_A_WORKER = 15_000
_CASES_THAT_COST_A_FIXING = 60

_last_mends: dict[str, list[Note]] = {}


def _mends_once(screening: Screening) -> list[Note]:
    """A report asks twice in a row, once to check and once in the notebook."""
    key = fingerprint(screening.design.fixing)
    if key not in _last_mends:
        _last_mends.clear()
        _last_mends[key] = mends(screening)
    return list(_last_mends[key])


def assessed(screening: Screening) -> FixingResult:
    """The result, with what would mend a failure and how its table was read."""
    fixing, result = screening.design.fixing, outcome(screening)
    notes = _mends_once(screening) if result.verdict != "pass" else []
    notes += table_notes(fixing.table) if fixing.table else ()
    return replace(result, notes=(*result.notes, *notes))


def own_template(project: Project, fixing: Fixing) -> bytes:
    return project.inputs.read(fixing.template) if fixing.template else b""


def check_fixing(fixing_and_template: tuple[Fixing, bytes]) -> FixingResult:
    result = assessed(screened(fixing_and_template[0]))
    return replace(result, fingerprint=fingerprint(*fixing_and_template))


def check(
    project: ProjectSource, *, jobs: int | None = 1, progress: Progress | None = None
) -> Results:
    """Check every fixing of a project file, or of the same data as a mapping.

    `jobs` is the number of processes; None suits it to the machine and the project. `progress` is
    called with a stage's name, the steps done and the steps in all.
    """
    loaded, found = load_project(project), []
    work = [(fixing, own_template(loaded, fixing)) for fixing in loaded.fixings]
    effort = sum(len(f.case_names) + _CASES_THAT_COST_A_FIXING for f in loaded.fixings)
    with workers(processes_for(jobs, len(work), effort // _CASES_FOR_A_WORKER)) as each:
        for result in each(check_fixing, work):
            found.append(result)
            if progress:
                progress("Checking", len(found), len(work))
    return Results(tuple(found))
