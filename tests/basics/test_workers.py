"""The process pool."""

import multiprocessing
import os
import time

import pytest

from anchorcalcs import AnchorcalcsError, InputError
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
