"""Time and peak memory of a fresh process."""

import os
import subprocess
import sys
import time


def measure(*words: object) -> tuple[float, float, str]:
    """Seconds, peak megabytes of the largest process, and standard output of `python WORDS`."""
    start = time.perf_counter()
    child = subprocess.Popen(
        [sys.executable, *map(str, words)], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    )
    assert child.stdout
    output = child.stdout.read()
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        raise SystemExit(f"Failed: {words}")
    return time.perf_counter() - start, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10), output
