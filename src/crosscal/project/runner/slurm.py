"""Cancel the Slurm jobs of a run that was interrupted.

Snakemake cancels only the jobs on its list, which lacks those that it is submitting or asking about just then. All
jobs of a run have the run's random name, so that name is kept on disk until the run has ended in order.
"""

import re
import subprocess
from pathlib import Path

from crosscal._utils import disk
from crosscal._utils.progress import warn

RUN_NAME = Path("work/slurm-run.txt")
_NAMED = re.compile(r"SLURM run ID: ([\w-]+)")


def run_name_in(message: str) -> str | None:
    """Find the run's name in a message of the Slurm executor, which announces it in no other way."""
    found = _NAMED.match(message)
    return found[1] if found else None


def remember(name: str) -> None:
    disk.write(RUN_NAME, name.encode())


def forget() -> None:
    RUN_NAME.unlink(missing_ok=True)


def _scancel(*arguments: str) -> bool:
    try:
        subprocess.run(["scancel", *arguments], check=True, capture_output=True, timeout=60, start_new_session=True)
    except OSError, subprocess.SubprocessError:
        return False
    return True


def cancel_jobs() -> None:
    """Cancel what is left of this folder's last run on Slurm. Needs the folder's lock."""
    if not RUN_NAME.exists():
        return
    name = RUN_NAME.read_text().strip()
    # Jobs may have gone to other clusters of the site. Where it has just one, Slurm can refuse --clusters.
    if name and not any([_scancel(f"--name={name}"), _scancel(f"--name={name}", "--clusters=all")]):
        warn(f"Slurm jobs of an interrupted run may be left. On the cluster, run: scancel --name={name}")
    forget()
