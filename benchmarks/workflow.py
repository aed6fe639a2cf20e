"""The workflow's time with and without work to do, and each rule's time and memory.

It measures the default run, and the full detail of a simulated hub at two sizes. With a project's folder as its
argument, it measures that instead.
"""

import json
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

import psutil
from hub import CORES, OUTCOMES, TARGET, simulate
from measure import measure

LOCATIONS_PER_SHARD = 3


def watch(title: str, folder: Path) -> float:
    """Print each script's largest processor time and memory, and give the megabytes of the largest process."""
    scripts = defaultdict[str, tuple[float, float]](lambda: (0.0, 0.0))

    def look(process: psutil.Process) -> None:
        if ".snakemake/scripts" in (script := "".join(process.cmdline()[-1:])):
            name, seconds = script.split(".")[-2], sum(process.cpu_times()[:2])
            scripts[name] = max(scripts[name][0], seconds), max(scripts[name][1], process.memory_info().rss / 2**20)

    words = ["-m", "crosscal", "run", "--cores", CORES, "--workdir", folder]
    first, idle = measure(*words, look=look), measure(*words).seconds
    print(f"{title}: {first.seconds:.0f} s, {first.together:.0f} MB together; with nothing to do, {idle:.1f} s")
    for name, (seconds, megabytes) in scripts.items():
        print(f"  {name:20} {seconds:4.0f} s {megabytes:5.0f} MB", flush=True)
    return max(megabytes for _, megabytes in scripts.values())


def detail(folder: Path, shards: int) -> float:
    """A larger hub has more shards of the same size, as it has by default once a shard is full."""
    size = simulate(folder / "hub", LOCATIONS_PER_SHARD * shards, 60, 12, 23)
    archive = {"path": "hub", "outcomes": f"hub/{OUTCOMES}", "series": [TARGET]}
    settings = {"bootstrap": 200, "figures": 1, "shards": shards, "inflation": {"series": []}}
    (folder / "config.yaml").write_text(json.dumps(settings | {"archives": {"hub": archive}}))
    return watch(f"The detail of a hub of {size}, with 200 replicates", folder)


if __name__ == "__main__":
    if sys.argv[1:]:
        watch(sys.argv[1], Path(sys.argv[1]))
    else:
        with tempfile.TemporaryDirectory() as folder:
            watch("The default run", Path(folder, "default"))
            usual, tenfold = (detail(Path(folder, str(shards)), shards) for shards in (1, 10))
            print(f"The largest job at ten times the series: x{tenfold / usual:.2f} ({usual:.0f} to {tenfold:.0f} MB)")
