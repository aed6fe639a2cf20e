"""Work in a second process, for code that threads cannot speed up."""

import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

# `multiprocessing` would fork a process that has threads, or else run the user's main script again.
_PROGRAM = """
import pickle, sys
from crosscal._utils.collector import collect_seldom
collect_seldom()
pickle.dump(pickle.load(sys.stdin.buffer)(), sys.stdout.buffer)
"""


def _start[Result](work: Callable[[], Result], stack: ExitStack) -> Callable[[], Result]:
    given = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    made = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    pickle.dump(work, given)
    given.seek(0)
    command, variables = [sys.executable, "-P", "-c", _PROGRAM], os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    process = subprocess.Popen(command, stdin=given, stdout=made, stderr=subprocess.DEVNULL, env=variables)
    stack.enter_context(process)
    stack.callback(process.kill)

    def result() -> Result:
        if process.wait():
            return work()
        made.seek(0)
        return pickle.load(made)

    return result


@contextmanager
def in_second_process[Result](work: Callable[[], Result]) -> Iterator[Callable[[], Result]]:
    """Start some work that can be pickled, and give the block a function that waits for its result.

    If the other process cannot start or fails, that function does the work itself, so that an error shows as usual.
    """
    with ExitStack() as stack:
        try:
            result = _start(work, stack)
        except OSError:
            result = work
        yield result
