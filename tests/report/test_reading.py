"""What a checker is given to read: fingerprints, the register, the appendices, and the options."""

import re
import shutil
import subprocess
import sys
import time

import psutil
import pytest
import readback
from helpers import EXAMPLES, fixing, project, result, write_project
from pypdf import PdfReader

import anchorcalcs
from anchorcalcs.report import pdf_file
from anchorcalcs.report.appendices import glossary_entry


def html_of(folder):
    return (folder / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "name", ["plant-room", "crane-rail", "roof-frame", "canopy", "services", "warehouse"]
)
def test_an_example_passes_and_every_line_can_be_redone_traced_and_looked_up(example, name):
    page = html_of(example(name))
    assert "ALL PASS" in page
    assert readback.faults(page)[0] == []
    for notebook in example(name).glob("notebooks/*.ipynb"):
        symbols = re.findall(r'\\"symbol\\":\\"([^\\]+)', notebook.read_text(encoding="utf-8"))
        own = {"a", "b", "b_col", "f_y", "M_Ed", "M_Rd", "α_cc", "f_cd"} if name == "canopy" else ()
        assert symbols
        assert [symbol for symbol in symbols if not (symbol in own or glossary_entry(symbol))] == []


def test_a_fingerprint_follows_the_inputs_and_not_their_spelling():
    assert result().fingerprint == result(loads=[{"name": "A", "n": "2000 N", "Vx": 0}]).fingerprint
    changes = [{}, {"loads": [{"name": "A", "N": 2.001}]}, {"edges": {"top": 900}}, {"title": "x"}]
    assert len({result(**change).fingerprint for change in changes}) == len(changes)


def test_changing_one_fixing_leaves_the_others_pages_as_they_were(tmp_path):
    def second_chapter(first):
        anchorcalcs.write_report(project(first, fixing(id="F2")), tmp_path, formats=["html"])
        return html_of(tmp_path).partition('id="f2"')[2].partition('id="rulings"')[0]

    assert second_chapter(fixing()) == second_chapter(fixing(edges={"top": 90}, loads=[{"Vy": 2}]))


def test_the_comment_register_links_to_equations(tmp_path):
    review = [
        {"fixing": "F1", "equation": "(2)", "comment": "Which <row>?", "author": "Checker"},
        {"fixing": "gone", "comment": "Old", "response": "Removed", "status": "Closed"},
    ]
    anchorcalcs.write_report(project(fixing()) | {"review": review}, tmp_path)
    for expected in (
        '<a href="#f1-eq-2">F1 (2)</a>',
        "Which &lt;row&gt;?",
        "gone, not in this report",
        "Open comments: 1",
    ):
        assert expected in html_of(tmp_path)
    with pytest.raises(anchorcalcs.InputError, match="not a fixing's id"):
        anchorcalcs.check(project(fixing()) | {"review": [{"fixing": "F9", "comment": "x"}]})


def test_a_summary_on_letter_paper(cli, tmp_path):
    command = ("report", EXAMPLES / "starter.yaml", "-o", tmp_path)
    assert cli(*command, "--detail", "summary", "--paper", "Letter")[0] == 0
    assert 'class="row step"' not in html_of(tmp_path)
    assert "This is a summary" in html_of(tmp_path)
    assert PdfReader(tmp_path / "report.pdf").pages[0].mediabox == [0, 0, 612, 792]
    assert cli(*command, "--detail", "brief")[0] == 2


@pytest.mark.parametrize(
    ("content", "mend"),
    [
        (b"text", "not a PNG"),
        (b"\x89PNG\r\n\x1a\n cut short", "damaged"),
        (b'<svg xmlns="http://www.w3.org/2000/svg"><image href="other.png"/></svg>', "other files"),
    ],
)
def test_a_bad_logo_is_bad_input(cli, tmp_path, content, mend):
    (tmp_path / "logo").write_bytes(content)
    status, _, err = cli(
        "report", write_project(tmp_path, project(fixing(), logo="logo")), "-o", tmp_path
    )
    assert (status, mend in err) == (2, True)


def test_a_pdf_typeset_in_parts_is_the_same_document(example, tmp_path, monkeypatch):
    monkeypatch.setattr(pdf_file, "FIXINGS_IN_ONE_RUN", 1)
    monkeypatch.setattr(pdf_file, "FIXINGS_IN_A_PART", 2)
    for jobs in (1, 2):
        anchorcalcs.write_report(
            EXAMPLES / "plant-room.yaml", tmp_path / str(jobs), formats=["pdf"], jobs=jobs
        )
    assert (tmp_path / "1" / "report.pdf").read_bytes() == (
        tmp_path / "2" / "report.pdf"
    ).read_bytes()
    whole, joined = (
        PdfReader(folder / "report.pdf") for folder in (example("plant-room"), tmp_path / "1")
    )

    def bookmarks(reader):
        flat = [m for item in reader.outline for m in (item if isinstance(item, list) else [item])]
        return [(mark.title, reader.get_destination_page_number(mark)) for mark in flat]

    assert bookmarks(joined) == bookmarks(whole)
    assert dict(joined.attachments) == dict(whole.attachments)
    assert joined.xmp_metadata.pdfaid_part == "3"
    assert "/OutputIntents" in joined.root_object
    for one, other in zip(whole.pages, joined.pages, strict=True):
        assert sorted("".join(one.extract_text().split())) == sorted(
            "".join(other.extract_text().split())
        )


@pytest.mark.parametrize("victim", ["worker", "parent"])
def test_a_killed_worker_or_an_interrupt_ends_the_run_with_the_outputs_whole(tmp_path, victim):
    out = tmp_path / "out"
    anchorcalcs.write_report(project(fixing()), out)
    before = {path: path.read_bytes() for path in out.rglob("*") if path.is_file()}
    path = write_project(tmp_path, project(*(fixing(id=str(i)) for i in range(2000))))
    command = [sys.executable, "-m", "anchorcalcs", "report", path, "-o", out, "--jobs", "2"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as run:
        while not any(out.glob(".anchorcalcs-*/*")):
            assert run.poll() is None
            time.sleep(0.05)
        family = psutil.Process(run.pid).children(recursive=True)
        workers = [child for child in family if "spawn_main" in " ".join(child.cmdline())]
        workers[0].kill() if victim == "worker" else run.terminate()
        try:
            err = run.communicate(timeout=120)[1]
        finally:
            run.kill()
    assert not psutil.wait_procs(workers, timeout=30)[1]
    assert "Traceback" not in err
    assert {path: path.read_bytes() for path in before} == before
    if sys.platform != "win32":  # There a process that is terminated cannot tidy up.
        assert run.returncode == (3 if victim == "worker" else 130)
        assert not any(out.glob(".anchorcalcs-*"))


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="poppler's pdftotext is not installed")
@pytest.mark.parametrize(
    "name", ["plant-room", "crane-rail", "roof-frame", "canopy", "services", "warehouse"]
)
def test_nothing_in_the_pdf_runs_into_the_equation_numbers_or_off_the_page(example, name):
    command = ["pdftotext", "-bbox", example(name) / "report.pdf", "-"]
    pages = subprocess.run(command, capture_output=True, check=True).stdout.decode().split("<page")
    box, checked = r'xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax=".*?">(.*?)<', 0
    for page in pages[1:]:
        words = [(*map(float, place), text) for *place, text in re.findall(box, page)]
        margin = float(re.match(r' width="(.*?)"', page)[1]) - 595.276  # Beyond that of A4.
        assert max(right for _, _, right, _ in words) < 557 + margin
        for start, level, end, text in words:
            if re.fullmatch(r"\(\d+\)", text) and 554 < end - margin < 556.5:
                checked += 1
                beside = [w for w in words if abs(w[1] - level) < 6 and w[2] > start - 3]
                assert beside == [(start, level, end, text)]
    assert checked > (80 if name == "services" else 90)
