"""The time and memory of a survey's overview, which should stay under a minute and 1 GB on two cores.

`surveys.py` simulates a survey of the size of the ECB's. Where CROSSCAL_SAMPLES names the folder of the publishers'
real files, it also measures those.
"""

import os
import tempfile
import zipfile
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd
from measure import measure
from scipy import stats

MOST_SECONDS, MOST_MB = 60, 1024
ROUNDS, PANELLISTS, SHARE_ANSWERING = 102, 110, 0.4
STARTS = np.arange(-1, 4.5, 0.5)  # of the bins' labels
REAL = {
    "The ECB's survey, HICP": ["ecb/SPF_individual_forecasts.zip", "ecb/hicp_2025-12.csv"],
    "The US survey's means, PRGDP and RECESS": ["philadelphia/prob.xlsx", "philadelphia/ROUTPUTQvQd.xlsx"],
    "The US survey's panellists, PRGDP": ["philadelphia/Individual_PRGDP.xlsx", "philadelphia/ROUTPUTQvQd.xlsx"],
}


def header() -> str:
    def code(value: float) -> str:
        return f"{value:.1f}".replace("-", "N").replace(".", "_")

    inner = [f"F{code(start)}T{code(end - 0.1)}" for start, end in pairwise(STARTS)]
    return ",".join(["TARGET_PERIOD,FCT_SOURCE,POINT", f"T{code(STARTS[0])}", *inner, f"F{code(STARTS[-1])}"])


def simulate(folder: Path) -> list[Path]:
    """Write the zip and the outcomes of a survey of inflation, whose panellists are overconfident and come and go."""
    rng, months = np.random.default_rng(1), pd.period_range("1998-01", periods=3 * ROUNDS + 48, freq="M")
    rates = pd.Series(2 + np.convolve(rng.normal(0, 0.25, len(months)), np.ones(12), "same"), months).round(1)
    joined = rng.uniform(-SHARE_ANSWERING, 1, PANELLISTS) * ROUNDS
    with zipfile.ZipFile(folder / "survey.zip", "w") as survey:
        for number, quarter in enumerate(pd.period_range("1999Q1", periods=ROUNDS, freq="Q")):
            known = quarter.asfreq("M", "start") - 1
            lines = ["INFLATION EXPECTATIONS; YEAR-ON-YEAR CHANGE IN HICP", header()]
            for target in (known + 12, known + 24):
                for who in np.flatnonzero((number - joined) % ROUNDS < SHARE_ANSWERING * ROUNDS):
                    below = stats.norm.cdf(STARTS - 0.05, rng.normal(2, 0.3), rng.uniform(0.3, 0.8))
                    shares = np.diff((100 * np.r_[0, below, 1]).round())
                    lines.append(",".join([target.strftime("%Y%b"), str(who), "", *(f"{own:g}" for own in shares)]))
            survey.writestr(f"{quarter}.csv", "\n".join(lines))
    rates.rename_axis("period").rename("observed").to_csv(folder / "outcomes.csv")
    return [folder / "survey.zip", folder / "outcomes.csv"]


def overview(title: str, forecasts: Path, outcomes: Path, out: Path, *more: str) -> None:
    words = ["evaluate", forecasts, "--outcomes", outcomes, "--overview", "--cores", 2, "--out", out, *more]
    seconds, processor_seconds, _, megabytes, _ = measure("-m", "crosscal", *words)
    verdict = "within" if seconds < MOST_SECONDS and megabytes < MOST_MB else "OVER"
    print(
        f"{title}: {seconds:.0f} s ({processor_seconds:.0f} s of processor time), {megabytes:,.0f} MB; "
        f"{verdict} the target of {MOST_SECONDS} s and {MOST_MB:,} MB",
        flush=True,
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        forecasts, outcomes = simulate(folder)
        title = f"A simulated survey of {ROUNDS} rounds and {PANELLISTS} panellists"
        overview(title, forecasts, outcomes, folder / "simulated", "--series", "HICP")
        for number, (title, names) in enumerate(REAL.items() if os.environ.get("CROSSCAL_SAMPLES") else ()):
            forecasts, outcomes = (Path(os.environ["CROSSCAL_SAMPLES"], "surveys", own) for own in names)
            overview(title, forecasts, outcomes, folder / str(number))


if __name__ == "__main__":
    main()
