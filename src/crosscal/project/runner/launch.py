"""Start Snakemake in the current folder, and turn its output into a few plain lines and one error."""

import os
import re
import shlex
import signal
import socket
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from functools import cache
from pathlib import Path
from queue import Empty, SimpleQueue
from subprocess import DEVNULL, PIPE, Popen, TimeoutExpired
from threading import Thread
from typing import IO

from crosscal.project.runner.job import WATCHED, error_in
from crosscal._utils import disk
from crosscal._utils.progress import say, warn
from crosscal.core.errors import BusyError, CrosscalError, InputError
from crosscal.project.bundle import ROOT
from crosscal.project.cache.hashes import project_hashes
from crosscal.project.config import Settings
from crosscal.project.datasets import datasets, input_hashes
from crosscal.project.runner import slurm
from crosscal.project.runner.events import Event, JobFailed, SlurmRunNamed, Stopped, Tick, from_line
from crosscal.project.runner.steps import Steps
from crosscal.project.runner.time_left import TimeLeft
from crosscal.project.workload import Workload

LOG = Path("logs/snakemake.log")
TICK = 2.0  # seconds without news, after which the time left is renewed
PROFILE = "SNAKEMAKE_PROFILE"  # set for other workflows, it would send our jobs to a cluster unasked
_DISK = re.compile("No space left on device|Disk quota exceeded|File too large|Read-only file system")
_USAGE = re.compile(r"^snakemake: error: (.*)", re.M)  # from argparse, before any logger exists
_ARGUMENTS = [
    *("--snakefile", str(ROOT / "Snakefile"), "--configfile", "work/settings.json"),
    *("--nolock", "--rerun-incomplete", "--keep-going", "--scheduler", "greedy", "--max-checksum-file-size", "2GB"),
    # The seals hold a hash of the code, so a new install of the same version need re-run nothing.
    *("--rerun-triggers", "mtime", "params", "input", "--nocolor"),
]


@contextmanager
def locked() -> Iterator[None]:
    """Allow one command at a time in a folder. The system frees the lock however its holder ends."""
    from filelock import FileLock, Timeout

    path = Path(".crosscal.lock")
    path.touch()  # a folder that cannot be written is an error, unlike a file system without locks
    lock = FileLock(path, timeout=0, fallback_to_soft=False)
    try:
        lock.acquire()
    except Timeout:
        raise BusyError(f"Another crosscal command is running in {Path.cwd()}. Run again when it has ended.") from None
    except OSError, NotImplementedError:
        warn("This file system has no locks, so do not start two runs in this folder at once.")
    try:
        yield
    finally:
        lock.release()


def _failure(lines: list[str], events: list[Event]) -> CrosscalError:
    """Find the cause of a failed run. A job on a cluster leaves its messages only in its log."""
    logs = [Path(log) for event in events if isinstance(event, JobFailed) for log in event.logs]
    text = "\n".join([*lines, *(path.read_text(errors="replace") for path in logs if path.is_file())])
    if error := error_in(text):
        return error
    if full := _DISK.search(text):
        return disk.disk_error(OSError(0, full[0]), Path.cwd())
    unknown = [e.message for e in events if isinstance(e, Stopped) and e.exception == "MissingRuleException"]
    if misuse := [*unknown, *_USAGE.findall(text)]:
        return InputError(f"Snakemake: {misuse[0].strip().splitlines()[-1]}")
    return CrosscalError(f"A job failed. The last good report is untouched; see {LOG.resolve()}, and run again.")


def _prepare(settings: Settings) -> None:
    if os.name == "nt":
        raise CrosscalError("The workflow needs Linux or macOS. On Windows use WSL, or `crosscal evaluate`.")
    slurm.cancel_jobs()
    for folder in ("work", "reports"):
        disk.sweep(Path(folder))
    disk.write_json("work/settings.json", settings)
    for dataset in datasets(settings):  # here, since the Snakefile must write nothing while it is read
        with suppress(InputError):  # a target that needs the file will say so
            input_hashes(settings, dataset)
    project_hashes().save()


@cache
def _say_unused(profile: str) -> None:
    say(f"Note: ${PROFILE} is not used. To run with that profile, give --profile {shlex.quote(profile)}")


def _output(stderr: IO[str], channel: socket.socket) -> Iterator[str | Event]:
    """Start reading Snakemake's lines of text and its events. The iterator gives both in the order of arrival."""
    arrived: SimpleQueue[str | Event | None] = SimpleQueue()

    def read(stream: IO[str], parse: Callable[[str], str | Event]) -> None:
        with suppress(OSError, ValueError), stream:  # a killed Snakemake may leave half a line
            for line in stream:
                arrived.put(parse(line))
        arrived.put(None)

    streams = [(stderr, str.rstrip), (channel.makefile(encoding="utf-8"), from_line)]
    for stream in streams:
        Thread(target=read, args=stream, daemon=True).start()

    def next_item() -> str | Event | None:
        try:
            return arrived.get(timeout=TICK)
        except Empty:
            return Tick()

    return (item for _ in streams for item in iter(next_item, None))  # each stream ends with None


@contextmanager
def _running(arguments: list[str], verbose: bool, watched: bool) -> Iterator[tuple[Popen[str], Iterator[str | Event]]]:
    """Run Snakemake in a process group of its own. If the block is cut short, end it with all its jobs."""
    # Snakemake looks for `python` on the path, and cron's path is short.
    env = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ.get('PATH', os.defpath)}"}
    env.pop(PROFILE, None)
    if watched:
        env[WATCHED] = "1"
    ours, theirs = socket.socketpair()
    with theirs:
        child = Popen(
            [sys.executable, "-P", "-m", "crosscal.project.runner.guard", str(theirs.fileno()), *arguments],
            stdin=DEVNULL, stdout=None if verbose else DEVNULL, stderr=PIPE,
            text=True, errors="replace", pass_fds=[theirs.fileno()], start_new_session=True, env=env,
        )  # fmt: skip
    assert child.stderr
    try:
        yield child, _output(child.stderr, ours)
        child.wait()
    except BaseException:
        with suppress(KeyboardInterrupt, ProcessLookupError, TimeoutExpired):
            os.killpg(child.pid, signal.SIGINT)
            # Time for Snakemake to cancel its jobs. On Slurm it then sleeps for long, and we cancel them anyway.
            child.wait(timeout=3 if slurm.RUN_NAME.exists() else 60)
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(child.pid, signal.SIGKILL)
        raise
    finally:
        ours.close()
        if child.returncode == 0:
            slurm.forget()
        slurm.cancel_jobs()


def snakemake(
    settings: Settings,
    targets: Sequence[str],
    cores: int | None,
    extra: Sequence[str] = (),
    verbose: bool = False,
) -> None:
    """Make the targets. The caller must hold the folder's lock, which replaces Snakemake's own."""
    _prepare(settings)
    if os.environ.get(PROFILE) and not any(word.startswith("--profile") for word in extra):
        _say_unused(os.environ[PROFILE])
    arguments = [*targets, *_ARGUMENTS, *([] if cores is None else ["--cores", str(cores)]), *extra]
    lines, events = list[str](), list[Event]()
    steps = Steps(TimeLeft(Workload(settings).seconds), verbose)
    try:
        with closing(steps), _running(arguments, verbose, steps.bar is not None) as (child, output):
            for item in output:
                if isinstance(item, str):
                    lines.append(item)
                    steps.show_line(item)
                elif isinstance(item, SlurmRunNamed):
                    slurm.remember(item.name)
                else:
                    events += [item] if isinstance(item, JobFailed | Stopped) else []
                    steps.show_event(item)
    finally:
        with suppress(OSError):
            LOG.parent.mkdir(exist_ok=True)
            LOG.write_text("\n".join(lines) + "\n", encoding="utf-8")
    if child.returncode:
        raise _failure(lines, events)
