"""The overview of 200 forecasters and 100 periods, against release 0.2.0, which is taken from git's history."""

import subprocess
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from measure import measure

ROOT, EARLIER = Path(__file__).parents[1], "ff1005e"


def write_table(path: Path, forecasters: int, periods: int = 100) -> None:
    """Write normal forecasts by forecasters who each see the same signal, with more and more noise."""
    rng = np.random.default_rng(0)
    signal, error = rng.standard_normal((2, periods))
    parts = []
    for number, noise in enumerate(np.linspace(0.1, 1, forecasters)):
        trust = 1 / (1 + noise**2)
        stated = {"mean": trust * (signal + noise * rng.standard_normal(periods)), "sd": np.sqrt(2 - trust)}
        parts.append(pd.DataFrame({"period": range(periods), "forecaster": f"F{number:03}", **stated}))
    pd.concat(part.assign(observed=signal + error) for part in parts).to_csv(path, index=False)


def processor_seconds(source: Path, table: Path) -> float:
    words = ["-m", "crosscal", "evaluate", table, "--overview", "--cores", 1]
    return measure(*words, env={"PYTHONPATH": str(source)}).processor_seconds


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        packed = subprocess.run(["git", "archive", EARLIER], cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout
        subprocess.run(["tar", "-x", "-C", folder], input=packed, check=True)
        write_table(few := folder / "few.csv", 3)
        write_table(many := folder / "many.csv", 200)
        old, new = folder / "src", ROOT / "src"
        for source in (old, new):
            processor_seconds(source, few)  # which may compile
        # Today's code runs before and after, in case the machine's speed drifts.
        before, earlier, after = (processor_seconds(source, many) for source in (new, old, new))
    now = (before + after) / 2
    print(f"The overview of 200 forecasters: {now:.1f} s of processor time, and {earlier:.1f} s in 0.2.0")
    print(f"  That is {earlier / now:.1f} times as fast (target 4)")


if __name__ == "__main__":
    main()
