"""How time and memory grow with the periods, the replicates and the rows of a hub."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from measure import measure
from scipy import special

CEP = """
import sys, time, numpy as np, crosscal
n, replicates = map(int, sys.argv[1:])
rng = np.random.default_rng(0)
pit, quantiles = rng.random(n), rng.standard_normal((2, n, 150))
crosscal.cep_test(pit, quantiles, bootstrap=1)
start = time.perf_counter()
crosscal.cep_test(pit, quantiles, bootstrap=replicates)
print(time.perf_counter() - start)
"""
LEVELS = np.r_[0.01, 0.025, np.arange(1, 20) / 20, 0.975, 0.99]


def write_hub(hub: Path, locations: int, models: int = 10, rounds: int = 100, horizons: int = 4) -> int:
    """A simulated hub in which later models see the signal with more noise. Returns its rows."""
    rng, weeks = np.random.default_rng(0), pd.date_range("2022-01-01", periods=rounds + horizons, freq="7D").date
    names, signal = [f"{k:02}" for k in range(locations)], rng.standard_normal((len(weeks), locations))
    truth = pd.MultiIndex.from_product([weeks, names], names=["date", "location"]).to_frame()
    (hub / "target-data").mkdir(parents=True)
    truth.assign(value=(signal + rng.standard_normal(signal.shape)).ravel()).to_csv(
        hub / "target-data" / "truth.csv", index=False
    )
    rows = pd.MultiIndex.from_product(
        [range(horizons), names, LEVELS], names=["horizon", "location", "output_type_id"]
    ).to_frame()
    for model, week in np.ndindex(models, rounds):
        centre = signal[week : week + horizons] + model / 10 * rng.standard_normal((horizons, locations))
        dates = {"reference_date": weeks[week], "target_end_date": weeks[week + rows["horizon"].to_numpy()]}
        table = rows.assign(
            **dates, output_type="quantile", value=(centre[..., None] + special.ndtri(LEVELS)).ravel().round(4)
        )
        (folder := hub / "model-output" / f"team{model}-model").mkdir(parents=True, exist_ok=True)
        table.to_csv(folder / f"{weeks[week]}.csv", index=False)
    return len(rows) * models * rounds


def report(title: str, small: tuple[float, float], large: tuple[float, float]) -> None:
    print(
        f"{title}: time x{large[0] / small[0]:.1f} ({small[0]:.1f} to {large[0]:.1f} s), "
        f"memory x{large[1] / small[1]:.2f} ({small[1]:.0f} to {large[1]:.0f} MB)"
    )


def cep(n: int, replicates: int) -> tuple[float, float]:
    runs = [measure("-c", CEP, n, replicates) for _ in range(3)]
    return min((float(seconds), memory) for _, memory, seconds in runs)


def hub(locations: int) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as folder:
        print(f"  a hub of {write_hub(Path(folder, 'hub'), locations):,} rows", flush=True)
        words = ["evaluate", Path(folder, "hub"), "--bootstrap", 200, "--figures", 0, "--out", Path(folder, "out")]
        return measure("-m", "crosscal", *words)[:2]


if __name__ == "__main__":
    usual = cep(42, 20_000)
    report("CEP, N from 42 to 420", usual, cep(420, 20_000))
    report("CEP, L from 20,000 to 200,000", usual, cep(42, 200_000))
    report("Hub, from 5 to 50 locations", hub(5), hub(50))
