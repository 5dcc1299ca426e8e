"""Verdicts without notebooks."""

from anchorcalcs.methods.dispatch import design_for
from anchorcalcs.methods.screening import screen
from anchorcalcs.methods.verdict import fixing_result, remarks, screened_checks
from anchorcalcs.project.loading import ProjectSource, load_project
from anchorcalcs.project.models import Fixing
from anchorcalcs.results import FixingResult, Results


def check_fixing(fixing: Fixing) -> FixingResult:
    screening = screen(design_for(fixing))
    return fixing_result(screening, screened_checks(screening), remarks(screening))


def check(project: ProjectSource) -> Results:
    """Check every fixing of a project file, or of the same data as a mapping."""
    return Results(tuple(map(check_fixing, load_project(project).fixings)))
