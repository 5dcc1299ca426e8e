"""Fill a template with one fixing and run it, through papermill."""

import re
import unicodedata
from typing import Any

import papermill
from nbformat import NotebookNode
from papermill.engines import papermill_engines
from papermill.translators import PythonTranslator, papermill_translators
from pydantic_core import to_json

from anchorcalcs.anchors.families import template_for
from anchorcalcs.basics.resources import shipped
from anchorcalcs.basics.results import Note
from anchorcalcs.project.fields import as_typed
from anchorcalcs.project.models import Fixing, ProjectInfo
from anchorcalcs.render.calculation import mends_of
from anchorcalcs.report.engine import InProcessEngine

LANGUAGE = "anchorcalcs-python"


class _Unformatted(PythonTranslator):
    """papermill's own has black reformat the parameters, if that happens to be installed."""

    @classmethod
    def codify(cls, parameters: dict[str, Any], comment: str = "Parameters") -> str:
        lines = (cls.assign(name, cls.translate(value)) for name, value in parameters.items())
        return "\n".join([cls.comment(comment), *lines, ""])


papermill_engines.register("anchorcalcs", InProcessEngine)
papermill_translators.register(LANGUAGE, _Unformatted)


def parameters(info: ProjectInfo, fixing: Fixing) -> dict[str, Any]:
    return {
        "project": info.model_dump(exclude_unset=True),
        "fixing": as_typed(fixing, info.units, exclude_unset=True, exclude={"template"}),
        "load_table": fixing.table.model_dump() if fixing.table else None,
    } | ({"anchor_files": {fixing.anchor.file: data.text}} if (data := fixing.anchor_file) else {})


def run_template(fixing: Fixing, filled: dict[str, Any]) -> tuple[NotebookNode, list[Note]]:
    """The executed notebook, and the mends that its calculation found."""
    path = shipped("templates") / f"{template_for(fixing)}.ipynb"
    template = str(path).replace("{", "{{").replace("}", "}}")  # papermill formats its paths.
    executed: list[tuple[NotebookNode, dict[str, Any]]] = []
    options = {"engine_name": "anchorcalcs", "language": LANGUAGE, "progress_bar": False}
    papermill.execute_notebook(template, None, filled, executed=executed, **options)
    notebook, names = executed[0]
    return notebook, mends_of(names["calc"])


def notebook_bytes(notebook: NotebookNode) -> bytes:
    """The executed notebook, without the random ids and clock times of its run."""
    notebook.metadata.pop("papermill", None)
    notebook.metadata["anchorcalcs"] = {"written_by": "report"}
    for index, cell in enumerate(notebook.cells):
        cell.id = f"cell-{index}"
        cell.metadata.pop("papermill", None)
        cell.metadata.pop("execution", None)
    return to_json(notebook, indent=1) + b"\n"  # json.dumps is slow when it indents.


def notebook_name(position: int, fixing: Fixing) -> str:
    """Safe on every system, and unique by its number."""
    letters = unicodedata.normalize("NFKD", fixing.id).encode("ascii", "ignore").decode()
    slug = re.sub("[^A-Za-z0-9]+", "-", letters).strip("-")[:40]
    return f"{position:03}-{slug or 'fixing'}.ipynb"
