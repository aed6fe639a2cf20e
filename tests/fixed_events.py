"""Made-up surveys of calendar years, and matrices of releases."""

import numpy as np
import pandas as pd

import crosscal
from crosscal.analysis.headline import adjusted
from crosscal.analysis.tasks import ScoredArchive
from crosscal.analysis.verdicts.tables import Verdicts
from crosscal.core.options import AnalysisOptions


def survey(rng, years, horizons=range(8), first=1980, delay=0):
    """An ideal forecaster, each quarter, of a year's sum of quarterly AR(1) figures.

    It knows the quarters before its own, but for the last `delay`. Horizon 0 is the year's fourth quarter.
    """
    phi, lead_in = 0.7, 40
    shocks = rng.standard_normal(lead_in + 4 * years)
    lags = np.subtract.outer(np.arange(len(shocks)), np.arange(len(shocks)))
    effects = np.where(lags >= 0, phi ** lags.clip(0), 0)[lead_in:].reshape(years, 4, -1).sum(axis=1)
    rows = []
    for year, effect in enumerate(effects):
        for horizon in horizons:
            quarter = 4 * (first + year) + 3 - horizon
            known = lead_in + 4 * year + 3 - horizon - delay
            mean, sd = effect[:known] @ shocks[:known], np.linalg.norm(effect[known:])
            rows.append((f"{quarter // 4}Q{quarter % 4 + 1}", first + year, horizon, mean, sd, effect @ shocks))
    return pd.DataFrame(rows, columns=["origin", "period", "horizon", "mean", "sd", "observed"]).assign(forecaster="A")


def matrix(first, last, prefix="GDP"):
    """Quarterly levels, with a column for each quarter's release. Each has another base, and revises the growth."""
    quarters = np.arange(4 * first, 4 * last)
    rng = np.random.default_rng(1)
    growth = rng.normal(0.5, 0.5, len(quarters)) / 100
    table = {"DATE": [f"{q // 4}:Q{q % 4 + 1}" for q in quarters]}
    for release in range(quarters[8], quarters[-1] + 2):
        levels = rng.uniform(50, 500) * np.exp(np.cumsum(growth + rng.normal(0, 0.001, len(quarters))))
        table[f"{prefix}{release // 4 % 100:02}Q{release % 4 + 1}"] = np.where(quarters < release, levels, np.nan)
    return pd.DataFrame(table)


def late_releases(rng, months=240, delay=5):
    """An ideal forecaster of next month's random walk, whose figures come out `delay` months late, and their table."""
    periods, walk = pd.period_range("2000-01", periods=months, freq="M"), rng.standard_normal(months).cumsum()
    known = pd.DataFrame({"period": periods, "observed": walk, "as_of": (periods + delay + 1).start_time})
    table = {"period": periods[delay + 1 :], "origin": periods[delay + 1 :].start_time + pd.Timedelta(days=4)}
    return pd.DataFrame(table | {"mean": walk[: -delay - 1], "sd": np.sqrt(delay + 1)}), known


def panel(rng, rounds=400, size=12, stay=190):
    """Panellists who each see one part of the outcome, with noise, and stay for some rounds. 0 also sees another."""
    common, private = rng.standard_normal((2, rounds))
    observed, parts = 2 * common + private + 0.3 * rng.standard_normal(rounds), []
    for number, start in enumerate(np.linspace(0, rounds - stay, size).astype(int)):
        mean, variance = common + rng.standard_normal(rounds), 3.09
        if number == 0:
            mean, variance = mean + private, variance - 1
        own = pd.DataFrame({"period": range(rounds), "forecaster": str(number), "mean": mean, "sd": variance**0.5})
        parts.append(own[start : start + stay].sample(frac=0.7, random_state=rng))
    table = pd.concat(parts)
    average = table.groupby("period", as_index=False)[["mean", "sd"]].mean().assign(forecaster="mean")
    return pd.concat([table, average]).assign(observed=lambda own: observed[own["period"]])


def rejected(table, **options):
    """Whether any overall verdict is a rejection. It skips the rest of the overview."""
    archive, settings = crosscal.read(table, **options), AnalysisOptions()
    judge = Verdicts(ScoredArchive(archive, settings).panels, settings.alpha)
    verdicts = adjusted(judge.plainly(judge.names), settings.alpha)
    return bool((verdicts["verdict"] == "rejected").any())
