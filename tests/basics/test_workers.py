"""The process pool."""

import multiprocessing
import os
import time

import pytest
from helpers import fixing, project, write_project

from anchorcalcs import AnchorcalcsError, InputError, check, load_project
from anchorcalcs.basics.workers import workers
from anchorcalcs.project.loading import load_fixing


def test_results_keep_their_order_and_errors_their_problems():
    with pytest.raises(InputError) as raised, workers(2) as each:
        assert list(each(abs, range(-20, 0))) == list(range(20, 0, -1))
        list(each(load_fixing, [{"id": "F1"}]))
    assert "base" in [problem.field for problem in raised.value.problems]


def leave_a_mark(path):
    with path.open("a", encoding="utf-8") as marks:
        marks.write("done")
    time.sleep(0.02)
    return path.name, os.getpid()


def test_each_item_is_done_once_and_the_caller_is_one_of_the_jobs(tmp_path):
    paths = [tmp_path / str(number) for number in range(40)]
    with workers(2) as each:
        names, processes = zip(*each(leave_a_mark, paths), strict=True)
    assert list(names) == [path.name for path in paths]
    assert {path.read_text(encoding="utf-8") for path in paths} == {"done"}
    assert len(set(processes)) == 2 and os.getpid() in processes


@pytest.mark.parametrize("attempt", range(3))
def test_a_worker_killed_among_long_results_does_not_hang_the_pool(attempt):
    with pytest.raises(AnchorcalcsError, match="was killed"), workers(2) as each:
        for number, _ in enumerate(each(bytes, [3_000_000] * 2000)):
            if number == 3 + attempt:
                multiprocessing.active_children()[0].kill()
    assert multiprocessing.active_children() == []


def test_fixings_handed_over_while_their_tables_are_read(tmp_path):
    rows = "".join(f"{node},A,{node / 5}\n" for node in range(60))
    (tmp_path / "loads.csv").write_text("Node,Case,N\n" + rows, encoding="utf-8")
    fixings = [fixing(id=f"F{n}", loads={"file": "loads.csv", "node": n}) for n in range(60)]
    path = write_project(tmp_path, project(*fixings))
    found = check(path, jobs=2)
    assert [each.checks["cone"].action for each in found.fixings[1:]] == pytest.approx(
        [node / 5 for node in range(1, 60)]
    )
    assert found.to_json() == check(load_project(path)).to_json()

    fixings[-1]["loads"]["node"] = 99
    with pytest.raises(InputError, match="99"):
        check(write_project(tmp_path, project(*fixings)), jobs=2)
    assert multiprocessing.active_children() == []
