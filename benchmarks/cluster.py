"""The full detail of some FluSight locations on a real Slurm: what each job asks for and uses, and its tables.

`sudo make bench-slurm HUB=FOLDER OUT=FOLDER` runs this beside a cluster of one node. One job is cancelled, and later
the whole run is killed and resumed. The tables are then compared with those of a local run.
"""

import argparse
import filecmp
import json
import subprocess
import sys
import time
from collections import defaultdict
from contextlib import suppress
from pathlib import Path

import psutil
from hub import CORES, OUTCOMES, TARGET
from measure import megabytes

LOCATIONS = ["06", "12", "36", "48", "US"]
ON_SLURM = [
    "--profile",
    "slurm",
    "--",
    "--slurm-no-account",
    "--slurm-status-command",
    "squeue",
    "--max-threads",
    CORES,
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
    parser.add_argument("--bootstrap", type=int, default=200)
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

    run = start(cluster, settings, *ON_SLURM)
    subprocess.run(["scancel", watcher.until(run, tested=1)], check=True)
    watcher.until(run, tested=4)
    run.kill()
    run.wait()
    watcher.until(start(cluster, settings, *ON_SLURM))
    print(f"On Slurm: {(time.monotonic() - began) / 60:.0f} min, with {len(jobs('CANCELLED'))} jobs cancelled")
    watcher.report()

    began = time.monotonic()
    if start(local, settings, "--cores", CORES).wait():
        sys.exit("The local run failed. See run.log in its folder.")
    tables = sorted(path.name for path in local.glob("reports/tables/*.csv"))
    same, *others = filecmp.cmpfiles(local / "reports/tables", cluster / "reports/tables", tables, shallow=False)
    size = sum(path.stat().st_size for path in local.glob("reports/tables/*.csv")) / 1e9
    print(f"Locally: {(time.monotonic() - began) / 60:.0f} min. {len(same)} of {len(tables)} CSV tables are equal")
    print(f"byte for byte. They have {size:.1f} GB. These are not: {[name for own in others for name in own]}")


if __name__ == "__main__":
    main()
