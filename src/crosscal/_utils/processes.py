"""Work spread over forked processes, for code that holds Python's lock too often to gain from threads."""

import multiprocessing
import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from typing import Any

from crosscal._utils.errors import CrosscalError
from crosscal._utils.memory import give_back
from crosscal._utils.threads import BACKLOG, in_threads

FEWEST_ITEMS = 8  # with fewer, forking gains too little
_work: list[Callable[[int], Any]] = []  # in a worker, what it was forked to do


def can_fork() -> bool:
    """Tell whether a fork is safe. Another thread might hold a lock, which would then never open in the copy."""
    is_alone = threading.active_count() == 1 and not multiprocessing.current_process().daemon
    return sys.platform == "linux" and is_alone


def _end_with_the_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _start(work: Callable[[int], Any]) -> None:
    _work.append(work)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent is interrupted too, and ends its workers
    for number in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) != signal.SIG_IGN:  # as SIGHUP is under nohup
            signal.signal(number, signal.SIG_DFL)
    threading.Thread(target=_end_with_the_parent, daemon=True).start()


def _run(at: int) -> Any:
    return _work[-1](at)


def in_processes[Item, Result](
    function: Callable[[Item], Result], items: Sequence[Item], cores: int
) -> Iterator[Result]:
    """Like `map`, where `function` changes nothing that the caller sees. Only its results are pickled.

    The workers share this process's memory as it stands. Where they cannot be forked, threads do the work.
    """
    if cores <= 1 or len(items) < FEWEST_ITEMS or not can_fork():
        yield from in_threads(function, items, cores)
        return
    yield from in_threads(function, items[:1], 1)  # first, so that the workers share all that it imports and compiles
    give_back()
    context, work = multiprocessing.get_context("fork"), lambda at: function(items[at])
    pool = ProcessPoolExecutor(min(cores, len(items)), context, _start, (work,))
    try:
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):  # about the libraries' idle threads
            pool.submit(int).result()  # which forks all workers
        yield from pool.map(_run, range(1, len(items)), buffersize=BACKLOG * cores)
    except BrokenExecutor:
        raise CrosscalError(
            "A worker process was ended from outside, perhaps for lack of memory. Run again with fewer --cores."
        ) from None
    except BaseException:
        pool.kill_workers()
        raise
    finally:
        pool.shutdown(cancel_futures=True)
