"""The templates as notebooks in their own right, on a real kernel."""

import subprocess
import sys

import nbformat
import papermill
import pytest
import readback
from helpers import TEMPLATES, fixing, project, write_project
from pypdf import PdfReader

import anchorcalcs
from anchorcalcs.basics.results import agree
from anchorcalcs.report.chapters import notebook_results
from anchorcalcs.report.exporters import HtmlExporter


@pytest.mark.parametrize("path", sorted(TEMPLATES.glob("*.ipynb")), ids=lambda path: path.stem)
def test_a_template_runs_under_plain_papermill(path, tmp_path):
    stored = nbformat.read(path, as_version=4)
    assert not any(cell.get("outputs") for cell in stored.cells)
    (cell,) = (cell for cell in stored.cells if "parameters" in cell.metadata.get("tags", ()))
    defaults = {}
    exec(cell.source, defaults)

    executed = papermill.execute_notebook(str(path), None, progress_bar=False)
    for name, text in defaults.get("anchor_files", {}).items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    data = project(defaults["fixing"], **defaults["project"])
    (checked,) = anchorcalcs.check(write_project(tmp_path, data)).fixings
    assert checked.verdict == "pass"
    assert agree(notebook_results(executed), [checked.to_dict() | {"fingerprint": ""}])
    faults, count = readback.faults(HtmlExporter().from_notebook_node(executed)[0])
    assert faults == []
    assert count >= len(checked.checks)


def test_the_exporters_work_from_the_nbconvert_command(plant_room, tmp_path):
    notebook = plant_room / "notebooks" / "002-F2.ipynb"
    for name in ("anchorcalcs_html", "anchorcalcs_pdf", "html"):
        command = ["--to", name, notebook, "--output-dir", tmp_path, "--output", name]
        subprocess.run([sys.executable, "-m", "nbconvert", *command], check=True)
    assert "Roof ladder" in PdfReader(tmp_path / "anchorcalcs_pdf.pdf").pages[0].extract_text()
    assert "<math" in (tmp_path / "anchorcalcs_html.html").read_text(encoding="utf-8")
    assert r"\frac" in (tmp_path / "html.html").read_text(encoding="utf-8")


def test_a_template_refuses_another_product():
    with pytest.raises(anchorcalcs.InputError, match=r"needs the template dynabolt_zinc\.ipynb"):
        anchorcalcs.Calculation(fixing(), template="drop_in_zinc")


def test_running_a_cell_again_shows_the_same_equations():
    calc = anchorcalcs.Calculation(fixing())
    first = calc.check("cone").blocks
    assert len(first) > 3
    assert calc.check("cone").blocks == first
