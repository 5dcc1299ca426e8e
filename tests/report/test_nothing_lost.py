"""What is in the output folder before a run, during another, and after a kill."""

import hashlib
import io
import subprocess
import sys

import pytest
from helpers import fixing, project, write_project
from PIL import Image

import anchorcalcs

HTML = {"formats": ["html"], "detail": "summary"}


def names(folder):
    return sorted(str(p.relative_to(folder)) for p in folder.rglob("*") if p.is_file())


def listed_rightly(folder):
    lines = (folder / "checksums.txt").read_text(encoding="utf-8").splitlines()[1:]
    return all(hashlib.sha256((folder / l[66:]).read_bytes()).hexdigest() == l[:64] for l in lines)


@pytest.mark.parametrize("name", ["schedule.csv", "bill.csv", "notebooks/001-F1.ipynb"])
def test_an_input_is_never_written_over(cli, tmp_path, name):
    (table := tmp_path / name).parent.mkdir(exist_ok=True)
    table.write_text("N\n2\n", encoding="utf-8")
    path = write_project(tmp_path, project(fixing(loads={"file": name})))
    status, _, err = cli("report", path, "-o", tmp_path)
    assert status == 2 and "is an input" in err
    assert table.read_text(encoding="utf-8") == "N\n2\n" and len(names(tmp_path)) == 2


def test_the_project_file_is_an_input_too(cli, tmp_path):
    path = write_project(tmp_path, project(fixing()), "results.json")
    assert cli("report", path, "-o", tmp_path)[0] == 2


def test_a_file_that_we_did_not_write_is_kept(cli, tmp_path):
    path, out = write_project(tmp_path, project(fixing())), tmp_path / "out"
    anchorcalcs.write_report(project(fixing(quantity=2)), out, **HTML)
    for name in ("schedule.csv", "notebooks/001-F1.ipynb"):
        (out / name).write_bytes(b"edited")
    printed = cli("report", path, "-o", out, "--format", "html")[1]
    kept = [name for name in names(out) if ".kept-" in name]
    assert [(out / name).read_bytes() for name in kept] == [b"edited"] * 2
    assert printed.count("is kept as") == 2 and listed_rightly(out)


def run(*arguments, before=""):
    script = f"import sys\n{before}\nfrom anchorcalcs.cli import main\nsys.exit(main(sys.argv[1:]))"
    return subprocess.Popen(
        [sys.executable, "-c", script, *map(str, arguments)],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )


def test_two_runs_into_one_folder_take_turns(tmp_path):
    paths = [write_project(tmp_path, project(fixing(id=n)), f"{n}.yaml") for n in "ab"]
    runs = [run("report", path, "-o", tmp_path / "out") for path in paths]
    assert [each.wait() for each in runs] == [0, 0]
    assert len(list((tmp_path / "out" / "notebooks").iterdir())) == 1
    assert listed_rightly(tmp_path / "out") and len(names(tmp_path / "out")) == 7


KILL = """import os, pathlib
replace = pathlib.Path.replace
pathlib.Path.replace = lambda s, t: os._exit(9) if t.name == "report.pdf" else replace(s, t)"""


def test_a_kill_between_renames_shows_and_the_next_run_clears_up(cli, tmp_path, monkeypatch):
    out, path = tmp_path / "out", write_project(tmp_path, project(fixing(id="new")))
    anchorcalcs.write_report(project(fixing()), out)
    assert run("report", path, "-o", out, before=KILL).wait() == 9
    assert (out / "INCOMPLETE.txt").exists() and not listed_rightly(out)
    monkeypatch.setenv("ANCHORCALCS_PASSPHRASE", "p")
    assert (
        "stopped halfway" in cli("sign", out / "report.pdf", "--role", "prepared", "--key", "k")[2]
    )
    anchorcalcs.write_report(project(fixing(id="next")), out)
    anchorcalcs.write_report(project(fixing(id="next")), tmp_path / "clean")
    assert names(out) == names(tmp_path / "clean") and listed_rightly(out)


@pytest.mark.skipif(sys.platform == "win32", reason="it limits the size of files with setrlimit")
@pytest.mark.parametrize("command", [("new",), ("keygen", "--name", "Checker", "-o")])
def test_a_command_that_cannot_write_leaves_nothing(tmp_path, monkeypatch, command):
    monkeypatch.setenv("ANCHORCALCS_PASSPHRASE", "p")
    full = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))"
    full += "; sys.dont_write_bytecode = True"
    assert run(*command, tmp_path / "a" / "b.p12", before=full).wait() == 2
    assert list(tmp_path.iterdir()) == []


def test_a_cmyk_logo_is_bad_input(cli, tmp_path):
    Image.new("CMYK", (40, 20), (0, 90, 90, 0)).save(picture := io.BytesIO(), "JPEG")
    (tmp_path / "logo.jpg").write_bytes(picture.getvalue())
    path = write_project(tmp_path, project(fixing(), logo="logo.jpg"))
    status, _, err = cli("report", path, "-o", tmp_path / "out")
    assert status == 2 and "CMYK" in err


def test_an_installed_black_is_not_used(tmp_path, monkeypatch):
    (tmp_path / "black.py").write_text("raise RuntimeError('black was imported')", encoding="utf-8")
    monkeypatch.syspath_prepend(tmp_path)
    assert anchorcalcs.write_report(project(fixing()), tmp_path / "out", **HTML).passed
