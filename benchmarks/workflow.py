"""The default run's time, with and without work to do, and each rule's time and memory there and on a hub."""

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


def watch(folder: str) -> tuple[float, dict[str, tuple[float, float]]]:
    """Peak megabytes of all processes together, and each script's longest time and largest memory."""
    words = [sys.executable, "-m", "crosscal", "run", "--cores", "2", "--workdir", folder]
    top = psutil.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    peak, rules = 0.0, defaultdict[str, tuple[float, float]](lambda: (0.0, 0.0))
    while top.poll() is None:
        with suppress(psutil.Error):
            processes = [top, *top.children(recursive=True)]
            peak = max(peak, sum(process.memory_info().rss for process in processes) / 2**20)
            for process in processes:
                if ".snakemake/scripts" in (script := "".join(process.cmdline()[-1:])):
                    name, now = (
                        script.split(".")[-2],
                        (time.time() - process.create_time(), process.memory_info().rss / 2**20),
                    )
                    rules[name] = max(rules[name][0], now[0]), max(rules[name][1], now[1])
        time.sleep(0.05)
    return peak, rules


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        peak, rules = watch(f"{folder}/watched")
        rows = write_hub(Path(folder, "project", "hub"), 5)
        settings = "{bootstrap: 200, figures: 1, inflation: {series: []}, archives: {hub: {path: hub}}}"
        Path(folder, "project", "config.yaml").write_text(settings)
        hub_rules = watch(f"{folder}/project")[1]
        first, again = (measure("-m", "crosscal", "run", "--cores", 2, "--workdir", folder)[0] for _ in range(2))
    print(f"Default run, two cores: {first:.0f} s, {peak:.0f} MB; idle, {again:.1f} s ({again / first:.0%})")
    for title, own in (("Default run", rules), (f"Hub of {rows:,} rows, 200 replicates", hub_rules)):
        print(title)
        for name, (seconds, memory) in own.items():
            print(f"  {name:20} {seconds:4.0f} s {memory:5.0f} MB")
