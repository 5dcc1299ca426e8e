"""Run the user's own template, on a real kernel."""

import logging
import re
from pathlib import Path
from typing import Any

import nbformat
import papermill
from nbformat import NotebookNode
from papermill.exceptions import PapermillExecutionError

from anchorcalcs.basics.errors import InputError, Problem
from anchorcalcs.report.notebooks import LANGUAGE


def run_own_template(
    name: str, content: bytes, folder: Path, parameters: dict[str, Any]
) -> NotebookNode:
    try:
        template = nbformat.reads(content.decode("utf-8-sig"), as_version=4)
        nbformat.validate(template)
    except (ValueError, AttributeError, nbformat.ValidationError) as error:
        raise InputError(
            Problem("is not a notebook; start from `anchorcalcs template`", name)
        ) from error
    tagged = [i for i, c in enumerate(template.cells) if "parameters" in c.metadata.get("tags", ())]
    if not tagged:
        raise InputError(Problem("has no cell tagged `parameters`; keep the template's own", name))
    logging.getLogger("papermill").setLevel(logging.ERROR)
    try:
        notebook: NotebookNode = papermill.execute_notebook(
            template,
            None,
            parameters,
            kernel_name="python3",
            language=LANGUAGE,
            progress_bar=False,
            cwd=str(folder),
            extra_arguments=["--log-level=ERROR"],
        )
    except PapermillExecutionError as error:
        # papermill counts from 0, and has added a cell after the parameters.
        number = error.cell_index + (error.cell_index <= tagged[0])
        lines = [
            line for line in error.source.splitlines() if line.strip() and not line.startswith("%%")
        ]
        start = re.sub(r"\s+", " ", lines[0])[:50] if lines else ""
        message = f"failed with {error.ename}: {error.evalue}"
        raise InputError(Problem(message, name, field=f"cell {number} ({start})")) from error
    except RuntimeError as error:
        raise InputError(Problem(f"stopped its kernel: {error}", name)) from error
    return notebook
