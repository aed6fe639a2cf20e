"""The overview and the combination of a large hub against a bare read, and how the overview grows with a hub.

`hub.py` simulates the hub. `hub.py FOLDER` takes a copy of cdcepi/FluSight-forecast-hub instead.
"""

import argparse
import tempfile
from pathlib import Path

from measure import Measured, measure

TARGET = "wk inc flu hosp"
OUTCOMES = "target-data/target-hospital-admissions.csv"
CORES = 2
SIMULATED_RIVAL = "team00-model"  # a simulated hub has no ensemble of its own
USUAL = {"locations": 10, "rounds": 60, "models": 12, "levels": 23}
BARE = """
import sys, time, pathlib
from pyarrow import csv, parquet
start, rows = time.perf_counter(), 0
for path in pathlib.Path(sys.argv[1]).glob("model-output/*/*"):
    if path.suffix == ".csv":
        rows += len(csv.read_csv(path, csv.ReadOptions(use_threads=False)))
    elif path.suffix == ".parquet":
        rows += len(parquet.ParquetFile(path).read(use_threads=False))
print(time.perf_counter() - start, rows)
"""


def simulate(hub: Path, *sizes: int) -> str:
    """In a process of its own, since a child's peak memory starts from its parent's."""
    return measure(Path(__file__).with_name("hub_writer.py"), hub, *sizes).output.strip()


def command(name: str, hub: Path, *flags: object) -> Measured:
    return measure(
        "-m", "crosscal", name, hub, "--series", TARGET, "--outcomes", hub / OUTCOMES, "--cores", CORES, *flags
    )


def overview(hub: Path, out: Path) -> Measured:
    return command("evaluate", hub, "--overview", "--out", out)


def bare_read(hub: Path) -> float:
    return float(measure("-c", BARE, hub).output.split()[0])


def memory(run: Measured) -> str:
    return f"{run.together:,.0f} MB together, {run.largest:,.0f} MB in the largest process"


def against_bare_read(hub: Path, out: Path, rival: list[str]) -> None:
    """Each command is set against the mean of the bare reads before and after it, since a machine's speed drifts."""
    for path in hub.glob("model-output/*/*"):
        path.read_bytes()  # so that all runs find the files in the system's cache
    before = bare_read(hub)
    for what, name, flags in (
        ("The overview with its report (target: x5 and 1,024 MB)", "evaluate", ["--overview", "--out", out / "report"]),
        ("This week's combined submission", "combine", ["--hub-out", out / "week"]),
        ("All rounds combined, with the tests and the page", "combine", ["--out", out / "page", *rival]),
    ):
        run, after = command(name, hub, *flags), bare_read(hub)
        ratio, bare = 2 * run.seconds / (before + after), f"bare reads {before:.1f} and {after:.1f} s"
        times = f"{run.seconds:.0f} s, processor time {run.processor_seconds:.0f} s; {bare}"
        print(f"{what}: x{ratio:.2f} ({times}), {memory(run)}", flush=True)
        before = after
    print(f"  The overview's page has {(out / 'report' / 'index.html').stat().st_size / 2**20:.1f} MB")


def growth(folder: Path, fixed: Measured) -> None:
    """Give ratios of what a hub adds to the `fixed` cost of starting, which would otherwise flatter them."""
    print(f"The overview of a tiny hub: {fixed.seconds:.1f} s, {memory(fixed)}")
    added = {}
    for what, grown in (("usual", ""), ("series", "locations"), ("rounds", "rounds"), ("rows of a forecast", "levels")):
        size = simulate(folder / what, *(10 * n if name == grown else n for name, n in USUAL.items()))
        run = overview(folder / what, folder / f"{what}-out")
        added[what] = [run.seconds - fixed.seconds, run.together - fixed.together]
        time, together = (own / usual for own, usual in zip(added[what], added["usual"], strict=True))
        ratios = f"Ten times the {what}: time x{time:.1f}, memory x{together:.1f}"
        print(f"{ratios if grown else 'A usual hub'} ({size}: {run.seconds:.1f} s, {memory(run)})", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("hub", nargs="?", type=Path, help="a copy of the FluSight hub")
    parser.add_argument("--only", choices=["size", "growth"], help="run one of the two parts")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        simulate(folder / "tiny", 1, 30, 2, 5)
        overview(folder / "tiny", folder / "first")  # which may compile
        if arguments.only != "growth":
            if arguments.hub is None:
                print(f"A simulated hub of {simulate(folder / 'hub')}", flush=True)
            rival = [] if arguments.hub else ["--against", SIMULATED_RIVAL]
            against_bare_read(arguments.hub or folder / "hub", folder, rival)
        if arguments.only != "size":
            growth(folder, overview(folder / "tiny", folder / "tiny-out"))


if __name__ == "__main__":
    main()
