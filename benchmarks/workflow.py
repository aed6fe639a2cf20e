"""The workflow's time with and without work to do, and each rule's time and memory.

It measures the default run and a simulated hub. With a project's folder as its argument, it measures that instead.
"""

import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from contextlib import suppress
from pathlib import Path

import psutil
from measure import measure
from scaling import write_hub

HUB = "{bootstrap: 200, figures: 1, shards: 2, inflation: {series: []}, archives: {hub: {path: hub}}}"


def watch(title: str, folder: Path) -> None:
    """Print each rule's largest processor time and memory, and then the time of a run with nothing to do."""
    words = ["-m", "crosscal", "run", "--cores", "2", "--workdir", str(folder)]
    start = time.monotonic()
    top = psutil.Popen([sys.executable, *words], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    peak, rules = 0.0, defaultdict[str, tuple[float, float]](lambda: (0.0, 0.0))
    while top.poll() is None:
        with suppress(psutil.Error):
            memory = {process: process.memory_info().rss / 2**20 for process in [top, *top.children(recursive=True)]}
            peak = max(peak, sum(memory.values()))
            for process, megabytes in memory.items():
                if ".snakemake/scripts" in (script := "".join(process.cmdline()[-1:])):
                    name, seconds = script.split(".")[-2], sum(process.cpu_times()[:2])
                    rules[name] = max(rules[name][0], seconds), max(rules[name][1], megabytes)
        time.sleep(0.1)
    if top.returncode:
        sys.exit(f"The run in {folder} failed.")
    first, idle = time.monotonic() - start, measure(*words)[0]
    print(f"{title}, two cores: {first:.0f} s, {peak:.0f} MB; idle, {idle:.1f} s ({idle / first:.0%})")
    for name, (seconds, megabytes) in rules.items():
        print(f"  {name:20} {seconds:4.0f} s {megabytes:5.0f} MB")


if __name__ == "__main__":
    if sys.argv[1:]:
        watch(sys.argv[1], Path(sys.argv[1]))
    else:
        with tempfile.TemporaryDirectory() as folder:
            watch("Default run", Path(folder, "default"))
            rows = write_hub(Path(folder, "project", "hub"), 5)
            Path(folder, "project", "config.yaml").write_text(HUB)
            watch(f"Hub of {rows:,} rows in two shards, 200 replicates", Path(folder, "project"))
