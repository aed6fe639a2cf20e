"""The full detail of some FluSight locations on a real Slurm: what each job asks for and uses, and its tables.

`sudo make bench-slurm HUB=FOLDER OUT=FOLDER` runs this beside a cluster of one node. One job is cancelled, and later
the whole run is killed and resumed. The tables are then compared with those of `crosscal evaluate`, which runs
meanwhile at the lowest priority.
"""

import argparse
import json
import os
import subprocess
import sys
import time
from collections import defaultdict
from contextlib import suppress
from functools import partial
from pathlib import Path

import psutil
from hub import OUTCOMES, TARGET
from measure import megabytes

from crosscal.results.tables import DETAIL

LOCATIONS = ["06", "12", "36", "48", "US"]
ON_SLURM = [
    "--profile",
    "slurm",
    "--",
    "--slurm-no-account",
    "--slurm-status-command",
    "squeue",
    "--max-threads",
    1,
]
ON_SLURM += ["--slurm-init-seconds-before-status-checks", 3]


def jobs(state: str) -> list[list[str]]:
    """List the jobs in a state, each with its number, rule, time limit, time used and memory."""
    words = ["squeue", "--noheader", f"--states={state}", "--format=%i %k %l %M %m"]
    rows = (line.split() for line in subprocess.run(words, capture_output=True, text=True).stdout.splitlines())
    return [[number, rule.removeprefix("rule_").partition("_wildcards")[0], *rest] for number, rule, *rest in rows]


def seconds(clock: str) -> int:
    days, _, rest = clock.rpartition("-")
    return 86_400 * int(days or 0) + sum(int(part) * 60**k for k, part in enumerate(reversed(rest.split(":"))))


def start(folder: Path, settings: dict, *words: object) -> subprocess.Popen[bytes]:
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "config.yaml").write_text(json.dumps(settings))
    with (folder / "run.log").open("a") as log:
        command = [sys.executable, "-m", "crosscal", "run", *map(str, words)]
        return subprocess.Popen(command, cwd=folder, stdout=log, stderr=log)


def starts_with(whole: Path, first: Path) -> bool:
    with whole.open("rb") as one, first.open("rb") as other:
        return all(piece == one.read(len(piece)) for piece in iter(partial(other.read, 2**20), b""))


class Watcher:
    """Notes the most memory that the processes of each Slurm job hold together."""

    def __init__(self) -> None:
        self.peaks = defaultdict[str, float](float)

    def until(self, run: subprocess.Popen[bytes], tested: int | None = None) -> str:
        """Watch until so many shards are tested, and give a job that tests another. With None, wait for the end."""
        while run.poll() is None:
            by_job = defaultdict(list)
            for process in psutil.process_iter():
                with suppress(psutil.Error, KeyError):
                    by_job[process.environ()["SLURM_JOB_ID"]].append(process)
            self.peaks |= {job: max(self.peaks[job], megabytes(own)) for job, own in by_job.items()}
            if tested is not None:
                done, running = ([job[0] for job in jobs(own) if job[1] == "run_tests"] for own in ("CD", "R"))
                if len(done) >= tested and running:
                    return running[-1]
            time.sleep(1)
        if run.returncode or tested is not None:
            sys.exit("The run failed, or ended too soon. See run.log in its folder.")
        return ""

    def report(self) -> None:
        by_rule = defaultdict(list)
        for number, rule, limit, used, memory in jobs("COMPLETED"):
            asked = float(memory[:-1]) * (1024 if memory.endswith("G") else 1)
            by_rule[rule].append((self.peaks[number], asked, seconds(used), seconds(limit)))
        print("Rule, jobs, and the job nearest to its request: MB used of asked, seconds used of asked")
        for rule, own in by_rule.items():
            memory_use, time_use = max(own, key=lambda job: job[0] / job[1]), max(own, key=lambda job: job[2] / job[3])
            line = f"  {rule:18} {len(own):3} {memory_use[0]:6.0f} of {memory_use[1]:6.0f} MB"
            print(f"{line} {time_use[2]:6} of {time_use[3]:6} s; most used {max(own)[0]:.0f} MB", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("hub", type=Path, help="a copy of the FluSight hub")
    parser.add_argument("out", type=Path, help="a new folder for the two projects")
    parser.add_argument("--bootstrap", type=int, default=50)
    parser.add_argument("--compared", type=int, default=len(LOCATIONS), help="how many locations are also run locally")
    arguments = parser.parse_args()
    hub = arguments.hub.resolve()
    archive = {"path": str(hub), "outcomes": str(hub / OUTCOMES), "series": [TARGET, *LOCATIONS]}
    settings = {
        "bootstrap": arguments.bootstrap,
        "figures": 1,
        "inflation": {"series": []},
        "archives": {"hub": archive},
    }
    cluster, local, watcher, began = arguments.out / "slurm", arguments.out / "local", Watcher(), time.monotonic()

    chosen = [word for name in [TARGET, *LOCATIONS[: arguments.compared]] for word in ("--series", name)]
    words = ["evaluate", hub, *chosen, "--outcomes", hub / OUTCOMES, "--bootstrap", arguments.bootstrap, "--figures", 1]
    command = ["nice", "-n", 19, sys.executable, "-m", "crosscal", *words, "--cores", 1, "--out", local]
    alone = subprocess.Popen([*map(str, command)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    run = start(cluster, settings, *ON_SLURM)
    subprocess.run(["scancel", watcher.until(run, tested=1)], check=True)
    watcher.until(run, tested=4)
    run.kill()
    run.wait()
    watcher.until(start(cluster, settings, *ON_SLURM))
    print(f"On Slurm: {(time.monotonic() - began) / 60:.0f} min, with {len(jobs('CANCELLED'))} jobs cancelled")
    watcher.report()

    _, status, usage = os.wait4(alone.pid, 0)
    if status:
        sys.exit(f"Failed: {command}")
    tables = [f"tables/{spec.name}.csv" for spec in DETAIL]
    unlike = [name for name in tables if not starts_with(cluster / "reports" / name, local / name)]
    size = sum((cluster / "reports" / name).stat().st_size for name in tables) / 1e9
    print(
        f"The {len(tables)} CSV tables of the detail have {size:.1f} GB. The local run took {usage.ru_maxrss >> 10} MB."
    )
    print(f"Tables that differ in the first {arguments.compared} locations: {', '.join(unlike) or 'none'}")


if __name__ == "__main__":
    main()
