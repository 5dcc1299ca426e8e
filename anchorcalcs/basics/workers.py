"""Share work among processes, in a way that every system allows."""

import atexit
import gc
import importlib
import itertools
import multiprocessing
import os
import pickle
import signal
import tempfile
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from anchorcalcs.basics.errors import AnchorcalcsError
from anchorcalcs.basics.own_process import economise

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
    economise()
    atexit.register(gc.freeze)  # Spares the last collection.

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=follow_parent, daemon=True).start()


def _import(module: str) -> None:
    importlib.import_module(module)


def _into_file(function: Callable[[Any], Any], item: Any, path: Path) -> bool:
    """The process that creates the file does the work; says whether this one did.

    A result is not returned, since the pool waits for ever if a worker dies while sending it.
    """
    try:
        path.touch(exist_ok=False)
    except FileExistsError:
        return False
    path.write_bytes(pickle.dumps(function(item)))
    return True


class Workers:
    """A `map` that keeps the order of its items. Without a pool, all is done in this process."""

    def __init__(self, pool: ProcessPoolExecutor | None = None, folder: str = "") -> None:
        self._pool, self._work = pool, list[tuple[Callable[[Any], Any], Any, Path]]()
        self._paths = (Path(folder) / str(number) for number in itertools.count())
        self._waiting: list[Future[bool]] = []

    def __call__(self, function: Callable[[Any], Any], items: Iterable[Any]) -> Iterator[Any]:
        for item in items:
            self.start(function, item)
        return self.results()

    def start(self, function: Callable[[Any], Any], item: Any) -> None:
        # Not pool.map: it cancels on an error, which races with the pool's own clean-up.
        self._work.append(work := (function, item, next(self._paths)))
        self._waiting += [self._pool.submit(_into_file, *work)] if self._pool else []

    def results(self) -> Iterator[Any]:
        """Of all that was started since the last results."""
        work, waiting, mine = self._work, self._waiting, len(self._work)
        self._work, self._waiting = [], []
        for position, (function, item, path) in enumerate(work):
            if not self._pool:
                yield function(item)
                continue
            # This process works from the far end for as long as it would have to wait.
            while position < mine - 1 and not waiting[position].done():
                if not _into_file(*work[mine - 1]):
                    break
                mine -= 1
            if position < mine:
                waiting[position].result()
            yield pickle.loads(path.read_bytes())
            path.write_bytes(b"")


@contextmanager
def workers(jobs: int, warm: str = "") -> Iterator[Workers]:
    """This process is one of the `jobs`.

    With `warm`, the others start at once, and import that module while they wait for work.
    """
    if jobs <= 1:
        yield Workers()
        return
    others, count = set(multiprocessing.active_children()), min(jobs - 1, _MOST_ON_WINDOWS)
    context = multiprocessing.get_context("spawn")
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        ProcessPoolExecutor(count, context, _start_worker) as pool,
    ):
        try:
            for _ in range(count if warm else 0):
                pool.submit(_import, warm)
            yield Workers(pool, folder)
            pool.shutdown(cancel_futures=True)
        except BaseException as error:
            for child in set(multiprocessing.active_children()) - others:
                child.kill()
            if isinstance(error, BrokenProcessPool):
                message = "a worker process was killed, perhaps for memory; try fewer --jobs"
                raise AnchorcalcsError(message) from error
            raise
