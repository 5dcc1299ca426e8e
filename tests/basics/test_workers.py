"""The process pool."""

import multiprocessing

import pytest

from anchorcalcs import AnchorcalcsError, InputError
from anchorcalcs.basics.workers import workers
from anchorcalcs.project.loading import load_fixing


def test_results_keep_their_order_and_errors_their_problems():
    with pytest.raises(InputError) as raised, workers(2) as each:
        assert list(each(abs, range(-20, 0))) == list(range(20, 0, -1))
        list(each(load_fixing, [{"id": "F1"}]))
    assert "base" in [problem.field for problem in raised.value.problems]


@pytest.mark.parametrize("attempt", range(3))
def test_a_worker_killed_among_long_results_does_not_hang_the_pool(attempt):
    with pytest.raises(AnchorcalcsError, match="was killed"), workers(2) as each:
        for number, _ in enumerate(each(bytes, [3_000_000] * 2000)):
            if number == 3 + attempt:
                multiprocessing.active_children()[0].kill()
    assert multiprocessing.active_children() == []
