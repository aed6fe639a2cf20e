"""The time and peak memory of a fresh process, with all that it starts."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import NamedTuple

import psutil

EVERY = 0.25  # seconds between looks at the memory


class Measured(NamedTuple):
    seconds: float
    processor_seconds: float
    largest: float  # megabytes of the largest process, as the system counts its peak
    together: float  # the most megabytes that all processes were seen to hold at once
    output: str


def megabytes(processes: Iterable[psutil.Process]) -> float:
    """Sum the memory of some processes. On Linux, a page that they share counts once."""
    total = 0
    for process in processes:
        with suppress(psutil.Error):
            memory = process.memory_full_info()
            total += getattr(memory, "pss", memory.rss)
    return total / 2**20


def measure(
    *words: object, env: Mapping[str, str] | None = None, look: Callable[[psutil.Process], None] = lambda process: None
) -> Measured:
    """Run `python WORDS`. `look` is shown each of its processes from time to time."""
    with tempfile.TemporaryFile("w+") as output:
        start, together = time.perf_counter(), 0.0
        command, settings = [sys.executable, *map(str, words)], {**os.environ, **(env or {})}
        top = psutil.Process(subprocess.Popen(command, stdout=output, stderr=subprocess.DEVNULL, env=settings).pid)
        while not (ended := os.wait4(top.pid, os.WNOHANG))[0]:
            with suppress(psutil.Error):
                together = max(together, megabytes(every := [top, *top.children(recursive=True)]))
                for process in every:
                    look(process)
            time.sleep(EVERY)
        seconds, (_, status, usage) = time.perf_counter() - start, ended
        if status:
            raise SystemExit(f"Failed: {words}")
        output.seek(0)
        largest = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
        return Measured(seconds, usage.ru_utime + usage.ru_stime, largest, together, output.read())
