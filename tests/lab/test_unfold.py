"""An unfolded fixing reaches our utilisations with the stock libraries alone."""

import ast
import json
import math

import nbformat
import papermill
import pytest
from helpers import EXAMPLES, TEMPLATES, fixing, project, utilisations, write_project
from pytest import approx
from random_fixings import checked, random_fixing, seeds

import anchorcalcs
from anchorcalcs.lab.unfold import unfolded
from anchorcalcs.project.loading import load_fixing
from anchorcalcs.report.exporters import HtmlExporter, PdfExporter


def run_plainly(notebook, old="", new=""):
    """Without a kernel or the rendering."""
    names = {}
    for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
        lines = (
            e for e in cell.source.splitlines() if not e.startswith(("%%", "import handcalcs"))
        )
        exec("\n".join(lines).replace(old, new), names)
    return names["utilisations"]


@pytest.mark.parametrize("path", sorted(TEMPLATES.glob("*.ipynb")), ids=lambda path: path.stem)
def test_each_templates_example_under_plain_papermill(path, cli, tmp_path):
    defaults = {}
    exec(nbformat.read(path, 4).cells[1].source, defaults)
    for name, text in defaults.get("anchor_files", {}).items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    data = project(defaults["fixing"], **defaults["project"])
    source, target = write_project(tmp_path, data), tmp_path / "u.ipynb"
    assert cli("unfold", source, defaults["fixing"]["id"], "-o", target)[0] == 0
    assert "anchorcalcs" not in target.read_text(encoding="utf-8")
    executed = papermill.execute_notebook(str(target), None, progress_bar=False)
    reached = ast.literal_eval(executed.cells[-1].outputs[0].data["text/plain"])
    assert reached == approx(utilisations(anchorcalcs.check(source).fixings[0]), rel=1e-6)
    assert "Misprint" not in HtmlExporter().from_notebook_node(executed)[0]
    assert PdfExporter().from_notebook_node(executed)[0].startswith(b"%PDF")


@pytest.mark.parametrize("seed", seeds(60))
def test_any_fixing(seed):
    data = random_fixing(seed)
    expected = {k: math.inf if u is None else u for k, u in utilisations(checked(data)).items()}
    assert run_plainly(unfolded(load_fixing(data))) == approx(expected, rel=1e-5, abs=1e-6)


def test_own_checks_unfold_too():
    loaded = anchorcalcs.load_project(EXAMPLES / "canopy.yaml")
    expected = utilisations(anchorcalcs.check(loaded).fixings[-1])
    assert run_plainly(unfolded(loaded.fixings[-1])) == approx(expected, rel=1e-5)


def test_a_changed_load_runs_through_to_the_edge():
    near = fixing(edges={"bottom": 90}, loads=[{"Vx": 2, "Vy": -1}])
    edited = run_plainly(unfolded(load_fixing(near)), "V_y = -1 *", "V_y = -1.1 *")
    assert edited == approx(utilisations(checked(near | {"loads": [{"Vx": 2, "Vy": -1.1}]})))


def test_what_cannot_be_unfolded_and_what_is_never_overwritten(cli, tmp_path):
    title = 'x""" $a$ <b> *c*'
    path = write_project(tmp_path, project(fixing(title=title), fixing(id="F2", edges={"top": 9})))
    assert "F1" in cli("unfold", path, "F3", "-o", tmp_path / "u.ipynb")[2]
    assert "out of scope" in cli("unfold", path, "F2", "-o", tmp_path / "u.ipynb")[2]
    assert [cli("unfold", path, "F1", "-o", tmp_path / "u.ipynb")[0] for _ in "12"] == [0, 2]
    book = nbformat.from_dict(json.loads((tmp_path / "u.ipynb").read_text(encoding="utf-8")))
    assert "$a$ &lt;b&gt; *c*" in HtmlExporter().from_notebook_node(book)[0]
