"""What a process is given for one fixing, and what it gives back."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from anchorcalcs.basics.errors import Problem
from anchorcalcs.basics.results import FixingResult
from anchorcalcs.page.blocks import Standing
from anchorcalcs.project.models import Fixing, ProjectInfo
from anchorcalcs.report import schedule
from anchorcalcs.report.document import Written


@dataclass(frozen=True)
class Job:
    position: int
    info: ProjectInfo
    fixing: Fixing
    formats: tuple[str, ...]
    detail: str
    own_template: bytes
    folder: Path | None


@dataclass(frozen=True)
class Done:
    result: FixingResult
    entry: schedule.Entry
    notebook_name: str
    notebook: bytes
    chapters: dict[str, Written]
    symbols: set[str]
    documents: set[str]
    standing: Sequence[Standing]
    misprints: Sequence[Problem]


def do(job: Job) -> Done:
    # Imported here, so that workers are started first.
    from anchorcalcs.report import fixing_job

    return fixing_job.do(job)
