"""Share work among processes, in a way that every system allows."""

import importlib
import itertools
import multiprocessing
import os
import pickle
import signal
import tempfile
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from anchorcalcs.basics.errors import AnchorcalcsError
from anchorcalcs.basics.memory import collect_rarely

_MOST_ON_WINDOWS = 61

Mapper = Callable[[Callable[[Any], Any], Iterable[Any]], Iterator[Any]]


def processes_for(jobs: int | None, items: int, worthwhile: int) -> int:
    """As many as asked for; or else one a core, as far as the work repays them."""
    return min(jobs or min(_cores(), worthwhile), items)


def _cores() -> int:
    count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return count or 1


def _start_worker() -> None:
    # Ctrl-C is the parent's to handle, and a worker never outlives its parent.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    collect_rarely()

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=follow_parent, daemon=True).start()


def _import(module: str) -> None:
    importlib.import_module(module)


def _into_file(function: Callable[[Any], Any], item: Any, path: Path) -> Path:
    """The pool waits for ever if a worker dies halfway through sending it a long result."""
    path.write_bytes(pickle.dumps(function(item)))
    return path


@contextmanager
def workers(jobs: int, warm: str = "") -> Iterator[Mapper]:
    """A `map` that keeps the order of its items, in this process if `jobs` is 1.

    With `warm`, the processes start at once, and import that module while they wait for work.
    """
    if jobs <= 1:
        yield map
        return
    others = set(multiprocessing.active_children())
    context = multiprocessing.get_context("spawn")
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        ProcessPoolExecutor(min(jobs, _MOST_ON_WINDOWS), context, _start_worker) as pool,
    ):
        paths = (Path(folder) / str(number) for number in itertools.count())

        def in_order(function: Callable[[Any], Any], items: Iterable[Any]) -> Iterator[Any]:
            # Not pool.map: it cancels on an error, which races with the pool's own clean-up.
            waiting = [pool.submit(_into_file, function, item, next(paths)) for item in items]
            for future in waiting:
                path = future.result()
                yield pickle.loads(path.read_bytes())
                path.unlink()

        try:
            for _ in range(min(jobs, _MOST_ON_WINDOWS) if warm else 0):
                pool.submit(_import, warm)
            yield in_order
        except BaseException as error:
            for child in set(multiprocessing.active_children()) - others:
                child.kill()
            if isinstance(error, BrokenProcessPool):
                message = "a worker process was killed, perhaps for memory; try fewer --jobs"
                raise AnchorcalcsError(message) from error
            raise
