"""Start Snakemake in the current folder, and turn its output into a few plain lines and one error."""

import fcntl
import os
import re
import signal
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from crosscal import disk
from crosscal.errors import BusyError, CrosscalError, InputError
from crosscal.pipeline.bundle import ROOT
from crosscal.pipeline.job import ERROR, SAID
from crosscal.pipeline.settings import Settings
from crosscal.progress import say

LOG = Path("logs/snakemake.log")
_STEP = re.compile(r"\d+ of \d+ steps \(\d+%\) done")
_DISK = re.compile("No space left on device|Disk quota exceeded|File too large|Read-only file system")


@contextmanager
def locked() -> Iterator[None]:
    """One command at a time in a folder. The system frees the lock however its holder ends, so none goes stale."""
    with open(".crosscal.lock", "a") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise BusyError(
                f"Another crosscal command is running in {Path.cwd()}. Run again when it has ended."
            ) from None
        except OSError:
            say("Warning: this file system has no locks, so do not start two runs in this folder at once.")
        yield


def _failure(lines: list[str], started: float) -> CrosscalError:
    logs = [path for path in Path("logs").rglob("*.log") if path != LOG and path.stat().st_mtime >= started - 1]
    every = [*lines, *(line for path in logs for line in path.read_text(errors="replace").splitlines())]
    found = [match for line in every if (match := re.search(rf"{ERROR}(\d): (.*)", line))]
    if found:
        kind = InputError if found[0][1] == "2" else CrosscalError
        return kind("\n".join(dict.fromkeys(match[2] for match in found)))
    if full := next(filter(None, map(_DISK.search, every)), None):
        return disk.disk_error(OSError(0, full[0]), Path.cwd())
    if usage := next((line for line in lines if ": error: " in line or "No rule to produce" in line), None):
        return InputError(f"Snakemake: {usage.split(': error: ')[-1]}")
    return CrosscalError(f"A job failed. The last good report is untouched; see {LOG.resolve()}, and run again.")


def snakemake(
    settings: Settings,
    targets: Sequence[str],
    cores: int | None,
    extra: Sequence[str] = (),
    verbose: bool = False,
) -> None:
    """Needs the folder's lock, which stands in for Snakemake's own."""
    disk.write_json("work/settings.json", settings)
    if not Path(".snakemake").is_dir():  # without Snakemake's records, nothing tells if old results still hold
        for path in Path("work").glob("**/*.pickle"):
            path.unlink()
    arguments = [*targets, "--snakefile", str(ROOT / "Snakefile"), "--configfile", "work/settings.json"]
    arguments += [
        "--nolock",
        "--rerun-incomplete",
        "--keep-going",
        "--scheduler",
        "greedy",
        "--max-checksum-file-size",
        "2GB",
    ]
    # Hashes stand for the code, so that a new install of the same version re-runs nothing.
    arguments += ["--rerun-triggers", "mtime", "params", "input", "--nocolor"]
    arguments += [*["--cores", str(cores)] * (cores is not None), *extra]
    lifeline, held = os.pipe()
    lines, started = list[str](), time.time()
    child = subprocess.Popen(
        [sys.executable, "-P", "-m", "crosscal.pipeline.guard", str(lifeline), *arguments],
        stdin=subprocess.DEVNULL, stdout=None if verbose else subprocess.DEVNULL, stderr=subprocess.PIPE,
        text=True, errors="replace", pass_fds=[lifeline], start_new_session=True,
        # Snakemake looks for `python` on the path, and cron's path is short.
        env=os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ.get('PATH', os.defpath)}"},
    )  # fmt: skip
    os.close(lifeline)
    assert child.stderr
    try:
        for line in map(str.rstrip, child.stderr):
            lines.append(line)
            if verbose or line.startswith(SAID) or _STEP.match(line):
                say(line.removeprefix(SAID))
        child.wait()
    except KeyboardInterrupt:  # let Snakemake cancel its cluster jobs
        with suppress(ProcessLookupError, subprocess.TimeoutExpired):
            os.killpg(child.pid, signal.SIGINT)
            child.communicate(timeout=60)
        raise
    finally:
        os.close(held)
        with suppress(OSError):
            LOG.parent.mkdir(exist_ok=True)
            LOG.write_text("\n".join(lines) + "\n", encoding="utf-8")
    if child.returncode:
        raise _failure(lines, started)
