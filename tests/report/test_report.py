"""The files that `report` writes."""

import html
import json
import re
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
import readback
from helpers import EXAMPLES, concrete, fixing, project, write_project
from pypdf import PdfReader

import anchorcalcs
from anchorcalcs.report import build, fixing_job


def files(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def pages(folder):
    return [page.extract_text() for page in PdfReader(folder / "report.pdf").pages]


def test_the_example_uses_all_five_ramset_templates(plant_room):
    sources = "".join(p.read_text(encoding="utf-8") for p in plant_room.glob("notebooks/*.ipynb"))
    assert len(set(re.findall(r'template=\\"(\w+)', sources))) == 5
    for path in plant_room.glob("notebooks/*.ipynb"):
        nbformat.validate(nbformat.read(path, as_version=4))


def test_every_equation_of_the_example_can_be_redone(plant_room):
    faults, count = readback.faults((plant_room / "report.html").read_text(encoding="utf-8"))
    assert faults == []
    assert count > 90


def test_the_pdf_prints_the_numbers_that_the_html_does(plant_room):
    printed, position = "".join(pages(plant_room)), 0
    for line in readback.equations((plant_room / "report.html").read_text(encoding="utf-8")):
        numbers = [re.escape(n.text) for e in line.numeric + line.result for n in e.iter("mn")]
        found = re.compile(r"\D{0,30}".join(numbers)).search(printed, position)
        assert found, line.anchor
        position = found.end()


def test_results_are_those_of_check(plant_room, cli):
    stored = (plant_room / "results.json").read_text(encoding="utf-8")
    assert stored == cli("check", EXAMPLES / "plant-room.yaml", "--json")[1]


def test_each_page_has_its_title_block_and_each_fixing_a_bookmark(plant_room):
    texts = pages(plant_room)
    for number, text in enumerate(texts, start=1):
        for expected in ("Plant room", "2026-12-20", f"{number} of {len(texts)}", "anchorcalcs 0."):
            assert expected in text
    reader = PdfReader(plant_room / "report.pdf")
    marks = {m.title[:2]: m for m in reader.outline if not isinstance(m, list)}
    assert list(marks)[:6] == ["Su", "F1", "F2", "F3", "F4", "F5"]
    assert "Roof ladder" in texts[reader.get_destination_page_number(marks["F2"])]
    assert "The guard comes drilled" in " ".join(texts[0].split())


def test_the_html_needs_nothing_else(plant_room):
    page = (plant_room / "report.html").read_text(encoding="utf-8")
    assert "<script" not in page
    assert not re.findall(r'(?:src|href)="(?!#|data:)|url\((?!data:|#)', page)
    ids = re.findall(r' id="([^"]+)"', page)
    assert len(ids) == len(set(ids))
    assert set(re.findall(r'href="#([^"]+)"', page)) <= set(ids)


def test_the_same_input_gives_the_same_bytes_with_any_number_of_jobs(plant_room, tmp_path):
    command = ["report", EXAMPLES / "plant-room.yaml", "-o", tmp_path / "{a} b", "--jobs", "2"]
    subprocess.run([sys.executable, "-m", "anchorcalcs", *command], check=True, cwd=tmp_path)
    assert files(tmp_path / "{a} b") == files(plant_room)


ODD = "<b>&amp;</b> $x^2$ #panic() \\end{a} {{7*7}} \"'`*_@a] ../{id}"


def test_the_users_text_stays_text(tmp_path):
    odd = fixing(id=ODD, title=ODD, loads=[{"name": ODD, "N": 1}], layout={"nx": 2, "sx": 100})
    odd["departures"] = {"spacing-below-minimum": ODD}
    results = anchorcalcs.write_report(project(odd, name=ODD, client=ODD), tmp_path)
    assert results.fixings[0].governing.case == ODD
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "<b>" not in page
    assert html.unescape(page).count(ODD) > 10
    assert ODD.replace(" ", "") in re.sub(r"\s", "", pages(tmp_path)[0])
    (notebook,) = (tmp_path / "notebooks").iterdir()
    assert re.fullmatch(r"001-[\w-]+\.ipynb", notebook.name, re.ASCII)


def test_a_character_without_a_font_is_named_and_greek_and_cyrillic_print(tmp_path):
    anchorcalcs.write_report(project(fixing(title="Στήριξη Опора ≥ ø")), tmp_path)
    assert "Στήριξη Опора" in pages(tmp_path)[0]
    with pytest.raises(anchorcalcs.InputError, match=r"no font here has .*U\+D0FFF"):
        anchorcalcs.write_report(project(fixing(title="unassigned \U000d0fff")), tmp_path)


def test_a_failing_or_refused_fixing_is_reported_with_exit_one(cli, tmp_path):
    failing = fixing(loads=[{"N": 6.7 * 1.0004}])
    path = write_project(tmp_path, project(failing, fixing(id="F2", base=concrete(cracked=True))))
    assert cli("report", path, "-o", tmp_path)[0] == 1
    text = " ".join(" ".join(pages(tmp_path)).split())
    assert "1.0004" in text
    assert "Not met: Non-cracked concrete" in text
    assert "Pull-out" not in text[text.index("OUT OF SCOPE: no resistance") :]
    assert "Does not apply" in text


@pytest.mark.parametrize(("fault", "status"), [(RuntimeError, 3), (KeyboardInterrupt, 130)])
def test_a_run_that_ends_early_leaves_the_earlier_outputs(
    cli, tmp_path, monkeypatch, fault, status
):
    out = tmp_path / "out"
    anchorcalcs.write_report(project(fixing()), out)
    before = files(out)

    def fail(*_):
        raise fault

    monkeypatch.setattr(build, "pdf_file", fail)
    found = cli("report", EXAMPLES / "starter.yaml", "-o", out)
    assert found[0] == status
    assert files(out) == before


def test_a_file_that_cannot_be_replaced_rolls_the_others_back(tmp_path, monkeypatch):
    anchorcalcs.write_report(project(fixing()), tmp_path)
    before, replace = files(tmp_path), Path.replace

    def locked(self, target):
        if target.name == "report.pdf":
            raise PermissionError(13, "in use", str(target))
        return replace(self, target)

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(anchorcalcs.InputError, match="close the file"):
        anchorcalcs.write_report(project(fixing(id="other")), tmp_path)
    assert files(tmp_path) == before


def test_only_our_own_stale_notebooks_are_removed(tmp_path):
    anchorcalcs.write_report(project(fixing(id="a"), fixing(id="b")), tmp_path, formats=["html"])
    saved = tmp_path / "notebooks" / "002-b.ipynb"
    nbformat.write(nbformat.read(saved, as_version=4), saved)
    anchorcalcs.write_report(project(fixing(id="c")), tmp_path, formats=["html"])
    assert sorted(p.name for p in saved.parent.iterdir()) == ["001-c.ipynb", "002-b.ipynb"]


def test_a_notebook_that_disagrees_with_the_check_stops_the_report(cli, tmp_path, monkeypatch):
    other = anchorcalcs.check(project(fixing())).fixings[0]
    monkeypatch.setattr(fixing_job, "assessed", lambda *_: other)
    assert cli("report", EXAMPLES / "starter.yaml", "-o", tmp_path)[0] == 3
    assert files(tmp_path) == {}


def test_check_imports_nothing_of_jupyter():
    script = (
        "import json, sys; from anchorcalcs.cli import main;"
        f"main(['check', {str(EXAMPLES / 'starter.yaml')!r}]); print(json.dumps(list(sys.modules)))"
    )
    printed = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout
    heavy = {
        "nbformat",
        "papermill",
        "nbconvert",
        "IPython",
        "handcalcs",
        "traitlets",
        "jsonschema",
    }
    assert not heavy & set(json.loads(printed.splitlines()[-1]))


def test_a_report_from_python_leaves_the_callers_imports_alone(tmp_path):
    script = (
        "import sys, anchorcalcs;"
        f"anchorcalcs.write_report({str(EXAMPLES / 'starter.yaml')!r}, {str(tmp_path)!r});"
        "import jsonschema;"
        "assert not any('anchorcalcs' in type(each).__module__ for each in sys.meta_path);"
        "assert 'iri' in jsonschema.FormatChecker.checkers;"
        "assert 'HTMLExporter' in vars(sys.modules['nbconvert'])"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


def test_the_command_spares_slow_imports_and_still_has_all_of_nbconvert():
    script = (
        "import sys; from anchorcalcs.basics.own_process import economise; economise();"
        "import anchorcalcs.report.exporters;"
        "assert not {'rfc3987_syntax', 'nbconvert.exporters.html'} & sys.modules.keys();"
        "from nbconvert import HTMLExporter, get_exporter;"
        "assert get_exporter('html') is HTMLExporter"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
