import os
import signal
import subprocess
import sys
import threading

import psutil
import pytest

from crosscal._utils import processes
from crosscal._utils.processes import in_processes
from crosscal.core.errors import CrosscalError, InputError

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="work is forked only on Linux")


@pytest.fixture
def forking(monkeypatch):
    """The test runner may have threads of its own, which hold no lock that this work needs."""
    monkeypatch.setattr(processes, "can_fork", lambda: True)


def test_other_processes_give_the_results_in_order(forking):
    offset = 5  # a closure, which could not be pickled
    squares, pids = zip(*in_processes(lambda k: (k * k + offset, os.getpid()), range(30), 2), strict=True)
    assert list(squares) == [k * k + 5 for k in range(30)]
    assert pids[0] == os.getpid() and os.getpid() not in pids[1:]
    assert not any(map(psutil.pid_exists, pids[1:]))


def test_an_error_in_a_worker_is_raised_as_it_is(forking):
    def check(k):
        if k == 5:
            raise InputError("row 5 is bad")

    with pytest.raises(InputError, match="row 5 is bad"):
        list(in_processes(check, range(30), 2))


def test_a_killed_worker_gives_a_clear_error(forking):
    with pytest.raises(CrosscalError, match="fewer --cores"):
        list(in_processes(lambda k: k == 5 and os.kill(os.getpid(), signal.SIGKILL), range(30), 2))


def test_beside_another_thread_nothing_is_forked():
    (other := threading.Thread(target=(done := threading.Event()).wait)).start()
    pids = set(in_processes(lambda k: os.getpid(), range(30), 2))
    done.set()
    other.join()
    assert pids == {os.getpid()}


def test_workers_end_when_their_parent_is_killed():
    code = (
        "import os, time; from crosscal._utils.processes import in_processes\n"
        "list(in_processes(lambda k: k and (print(os.getpid(), flush=True), time.sleep(60)), range(30), 2))"
    )
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE) as parent:
        assert parent.stdout.readline() and parent.stdout.readline()
        parent.kill()
        assert parent.communicate(timeout=30)[0] == b""  # the pipe closes only once no worker holds it
