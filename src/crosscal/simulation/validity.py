"""Size and power beyond the paper: each type of forecast, several steps ahead, and repeated looks.

A latent variable is the sum of two persistent signals, each of variance 1/2, and an error of variance 1
that is the sum of the last `steps` shocks. The ideal forecaster knows both signals and the partial one the
first. Each type of forecast states their predictive distributions in its own way.
"""

from collections.abc import Callable, Iterable

import numpy as np
import pandas as pd
from scipy import signal, special

from crosscal.analysis.bootstrap import count_exceedances
from crosscal.analysis.cases import ScoredPanel
from crosscal.analysis.methods import METHODS
from crosscal.analysis.options import AnalysisOptions
from crosscal.calibration.evalue import e_process
from crosscal.calibration.lra import lra_test
from crosscal.forecasts.archive import Panel, Series, Track
from crosscal.forecasts.base import Forecast
from crosscal.forecasts.bernoulli import Bernoulli
from crosscal.forecasts.histogram import Histogram
from crosscal.forecasts.normal import Normal
from crosscal.forecasts.quantiles import Quantiles
from crosscal.forecasts.samples import Samples
from crosscal.simulation.runner import ALPHA, Decisions, Study, rates
from crosscal.simulation.spaces import four_forecasters

PERIODS, MEMBERS = 160, 100
HUB_LEVELS = np.r_[0.01, 0.025, np.arange(1, 20) / 20, 0.975, 0.99]
EDGES = np.r_[-np.inf, np.arange(-3.0, 4.0), np.inf]
CELL = ["type", "steps", "test", "measure"]
MEASURES = {
    ("ideal", ()): "size given none",
    ("ideal", ("ideal", "partial")): "size given both",
    ("partial", ("ideal", "partial")): "power",
}
Stating = Callable[[Normal, np.random.Generator], Forecast]


def _count(latent: np.ndarray) -> np.ndarray:
    """Counts with median 2, of which about one in ten is 0."""
    return np.floor(np.exp(1 + 0.55 * latent))


def _draws(latent: Normal, rng: np.random.Generator) -> np.ndarray:
    return rng.normal(latent.mean[:, None], latent.sd[:, None], (len(latent), MEMBERS))


def _histogram(latent: Normal, rng: np.random.Generator) -> Forecast:
    cdf = special.ndtr((EDGES - latent.mean[:, None]) / latent.sd[:, None])
    return Histogram(EDGES[:-1], EDGES[1:], np.diff(cdf))


# For each type: the outcome as a function of the latent variable, and the forecast from its distribution
TYPES: dict[str, tuple[Callable[[np.ndarray], np.ndarray], Stating]] = {
    "normal": (np.array, lambda latent, rng: latent),
    "quantile": (np.array, lambda latent, rng: Quantiles(HUB_LEVELS, latent.quantile(HUB_LEVELS))),
    "sample": (np.array, lambda latent, rng: Samples(_draws(latent, rng))),
    "histogram": (np.array, _histogram),
    "bernoulli": (lambda y: (y > 0) * 1.0, lambda latent, rng: Bernoulli(1 - latent.cdf(0))),
    "count quantile": (
        _count,
        lambda latent, rng: Quantiles(HUB_LEVELS, _count(latent.quantile(HUB_LEVELS))),
    ),
    "count sample": (_count, lambda latent, rng: Samples(_count(_draws(latent, rng)))),
}


def _autoregression(rng: np.random.Generator, phi: float, n: int) -> np.ndarray:
    """A stationary AR(1) of variance 1."""
    shocks = rng.standard_normal(n) * np.r_[1.0, np.full(n - 1, np.sqrt(1 - phi**2))]
    return signal.lfilter([1.0], [1.0, -phi], shocks)


def _decide(
    kind: str,
    steps: int,
    observed: np.ndarray,
    tracks: dict[str, Track],
    rng: np.random.Generator,
    bootstrap: int,
) -> Decisions:
    times = np.arange(PERIODS)
    panel = Panel(Series(kind, list(map(str, times)), times, times, observed), steps, steps, tracks)
    references = [[], ["ideal", "partial"]]
    options = AnalysisOptions(references=references, bootstrap=bootstrap, levels=20, seed=int(rng.integers(2**62)))
    scored = ScoredPanel(panel, options)
    cases, counts = list(scored.cases()), count_exceedances(scored)
    for test in options.tests:
        for case, finding in METHODS[test](cases, options, counts):
            if finding.test == test and (measure := MEASURES.get((case.forecaster, case.reference))):
                yield (kind, str(steps), test, measure), finding.p_value <= ALPHA
                yield (kind, str(steps), test, f"warned {measure}"), bool(case.notes())


def forecast_types(rng: np.random.Generator, bootstrap: int) -> Decisions:
    every = np.arange(PERIODS)
    for steps in (1, 4, 8):
        first, second = (_autoregression(rng, 0.5, PERIODS) / np.sqrt(2) for _ in range(2))
        error = np.convolve(rng.standard_normal(PERIODS + steps - 1), np.full(steps, steps**-0.5), "valid")
        latent = {"ideal": Normal(first + second, 1), "partial": Normal(first, np.sqrt(1.5))}
        for kind, (outcome, state) in TYPES.items():
            tracks = {name: Track(every, state(forecast, rng)) for name, forecast in latent.items()}
            yield from _decide(kind, steps, outcome(first + second + error), tracks, rng, bootstrap)
        # Forecasts made from the past of a persistent outcome, which strains condition (1).
        y, weight = _autoregression(rng, 0.9, PERIODS + steps), 0.9**steps
        ideal, partial = Normal(weight * y[:-steps], np.sqrt(1 - weight**2)), Normal(np.zeros(PERIODS), 1)
        tracks = {"ideal": Track(every, ideal, from_past=True), "partial": Track(every, partial)}
        yield from _decide("normal, from past outcomes", steps, y[steps:], tracks, rng, bootstrap)


def repeated_looks(rng: np.random.Generator, bootstrap: int) -> Decisions:
    """The four forecasters, looked at after every period."""
    observed, forecasters = four_forecasters(rng, 200)
    scores = {name: forecast.normal_score(observed) for name, forecast in forecasters.items()}
    columns = {name: np.column_stack(list(f.regressors().values())) for name, f in forecasters.items()}
    columns |= {"all": np.hstack(list(columns.values())), "none": np.empty((200, 0))}
    for measure, name, reference, n in (
        ("size", "F1", "none", 200),
        ("size", "F1", "all", 200),
        ("size", "F3", "F1", 200),
        ("power", "F2", "F1", 50),
        ("power", "F3", "F3", 100),
    ):
        alarm = e_process(scores[name][:n], columns[reference][:n]).max() >= -np.log10(ALPHA)
        yield ("repeated looks", "1", "evalue", f"{measure}: {name} given {reference}, to N={n}"), alarm
    looks = (lra_test(scores["F1"][:n], columns["F1"][:n]).p_value <= ALPHA for n in range(20, 101))
    yield ("repeated looks", "1", "lra", "size: F1 given F1, N=20 to 100"), any(looks)


STUDIES = [Study(forecast_types), Study(repeated_looks)]


def validity_table(chunks: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """The table validity.csv. `warned` is the share of runs whose results carried a warning."""
    table = rates(chunks, CELL)
    is_warning = table["measure"].str.startswith("warned ")
    warned = table[is_warning].assign(measure=table["measure"].str.removeprefix("warned "), warned=table["rate"])
    table = table[~is_warning].merge(warned[[*CELL, "warned"]], on=CELL, how="left")
    return table[[*CELL, "rate", "standard_error", "replications", "warned"]].astype({"steps": int})
