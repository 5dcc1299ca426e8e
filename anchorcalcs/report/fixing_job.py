"""One fixing's share of a report, which can be done in any process."""

import math
from dataclasses import dataclass
from functools import cache
from typing import Any

from anchorcalcs.checking import check_fixing
from anchorcalcs.errors import InternalError
from anchorcalcs.project.models import Fixing, ProjectInfo
from anchorcalcs.report.chapters import notebook_results
from anchorcalcs.report.document import Written
from anchorcalcs.report.exporters import HtmlExporter, PdfExporter
from anchorcalcs.report.notebooks import notebook_bytes, notebook_name, run_template
from anchorcalcs.report.summary import fixing_anchor
from anchorcalcs.results import FixingResult


@dataclass(frozen=True)
class Job:
    position: int
    info: ProjectInfo
    fixing: Fixing
    formats: tuple[str, ...]


@dataclass(frozen=True)
class Done:
    result: FixingResult
    notebook_name: str
    notebook: bytes
    chapters: dict[str, Written]


@cache
def _exporter(format: str) -> HtmlExporter | PdfExporter:
    return HtmlExporter() if format == "html" else PdfExporter()


def agree(a: Any, b: Any) -> bool:
    """Whether two results, as plain data, are equal but for the last bits of their numbers."""
    if isinstance(a, dict) and isinstance(b, dict):
        return a.keys() == b.keys() and all(agree(a[key], b[key]) for key in a)
    if isinstance(a, list) and isinstance(b, list):
        return len(a) == len(b) and all(map(agree, a, b))
    if isinstance(a, float) and isinstance(b, float):
        return math.isclose(a, b, rel_tol=1e-7, abs_tol=1e-7)
    return bool(a == b)


def do(job: Job) -> Done:
    result = check_fixing(job.fixing)
    notebook = run_template(job.info, job.fixing)
    if not agree(notebook_results(notebook), [result.to_dict()]):
        raise InternalError(f"{job.fixing.id}: the notebook's results differ from the check's")
    anchor = fixing_anchor(job.position)
    chapters = {f: _exporter(f).chapter_from_notebook_node(notebook, anchor) for f in job.formats}
    return Done(result, notebook_name(job.position, job.fixing), notebook_bytes(notebook), chapters)
