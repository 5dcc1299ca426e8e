"""Verdicts without notebooks."""

from collections.abc import Callable

from anchorcalcs.methods.dispatch import design_for
from anchorcalcs.methods.screening import screen
from anchorcalcs.methods.verdict import fixing_result, remarks, screened_checks
from anchorcalcs.project.loading import ProjectSource, load_project
from anchorcalcs.project.models import Fixing
from anchorcalcs.results import FixingResult, Results

Progress = Callable[[str, int, int], None]


def check_fixing(fixing: Fixing) -> FixingResult:
    screening = screen(design_for(fixing))
    return fixing_result(screening, screened_checks(screening), remarks(screening))


def check(project: ProjectSource, *, progress: Progress | None = None) -> Results:
    """Check every fixing of a project file, or of the same data as a mapping.

    `progress` is called with a stage's name, the steps done and the steps in all.
    """
    fixings, found = load_project(project).fixings, []
    for fixing in fixings:
        found.append(check_fixing(fixing))
        if progress:
            progress("Checking", len(found), len(fixings))
    return Results(tuple(found))
