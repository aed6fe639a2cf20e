"""The tests of one series where outcomes persist, so that forecasts made from their past break condition (1).

A design gives the outcomes, the forecaster under test, and its rivals. It is tested given all of them.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial

import numpy as np

from crosscal.analysis.cases import ScoredPanel
from crosscal.analysis.tests.finding import Finding
from crosscal.analysis.verdicts.pools import pools
from crosscal.analysis.verdicts.tables import forecaster_rows
from crosscal.distributions.base import Forecast
from crosscal.distributions.bernoulli import Bernoulli
from crosscal.distributions.filling import HUB_LEVELS
from crosscal.distributions.normal import Normal
from crosscal.distributions.quantiles import Quantiles
from crosscal.stats.moments import moments_test
from crosscal.studies.designs import (
    autoregression,
    decisions,
    expanding_mean,
    findings_by_case,
    ideal_forecast,
    overlapping,
    study_options,
    tidy_panel,
)
from crosscal.studies.runner import ALPHA, Decisions, Study, stream

LEAD_IN = 20  # periods before the first target; more than the longest horizon
Drawn = tuple[np.ndarray, list[Forecast]]  # the forecaster under test comes first
SeriesDesign = Callable[[np.random.Generator, int, int], Drawn]  # from the periods and the steps


def _from_shocks(shocks: np.ndarray, lags: Sequence[float], steps: int) -> tuple[np.ndarray, Normal, Normal]:
    """The outcomes, their ideal forecast if the shocks are N(0, 1), and an expanding mean."""
    y, mean, weights = ideal_forecast(shocks, lags, steps)
    past = expanding_mean(y)[LEAD_IN - steps : -steps]
    return y[LEAD_IN:], Normal(mean[LEAD_IN:], np.linalg.norm(weights)), Normal(past, 1)


def _ideal(rng: np.random.Generator, n: int, steps: int, lags: Sequence[float], alone: bool = False) -> Drawn:
    y, ideal, past = _from_shocks(rng.standard_normal(LEAD_IN + n), lags, steps)
    return y, [ideal] if alone else [ideal, past]


@cache
def _heavy_quantiles(steps: int) -> np.ndarray:
    """Of an AR(0.9)'s error when its shocks are t with 3 degrees of freedom. They have no closed form."""
    errors = stream(0, "heavy quantiles").standard_t(3, (200_000, steps)) @ 0.9 ** np.arange(steps)
    return np.quantile(np.r_[errors, -errors], HUB_LEVELS)


def _heavy_shocks(rng: np.random.Generator, n: int, steps: int) -> Drawn:
    y, ideal, past = _from_shocks(rng.standard_t(3, LEAD_IN + n), [0.9], steps)
    return y, [Quantiles(HUB_LEVELS, ideal.mean[:, None] + _heavy_quantiles(steps)), past]


def _four_regressors(rng: np.random.Generator, n: int, steps: int) -> Drawn:
    y, ideal, past = _from_shocks(rng.standard_normal(LEAD_IN + n), [0.9], steps)
    return y, [ideal, past, Normal(ideal.mean + rng.standard_normal(n), 1), Normal(autoregression(rng, 0.9, n), 1)]


def _outside_signal(rng: np.random.Generator, n: int, steps: int, phi: float, overlap: bool) -> Drawn:
    known, noise = autoregression(rng, phi, n), autoregression(rng, phi, n)
    return known + overlapping(rng, steps if overlap else 1, n), [Normal(known, 1), Normal(noise, 1)]


def _binary_event(rng: np.random.Generator, n: int, steps: int) -> Drawn:
    y, *latent = _from_shocks(rng.standard_normal(LEAD_IN + n), [0.9], steps)
    return 1.0 * (y > 0), [Bernoulli(1 - forecast.cdf(0)) for forecast in latent]


NULLS: dict[str, SeriesDesign] = {
    "AR(0.5)": partial(_ideal, lags=[0.5]),
    "AR(0.95)": partial(_ideal, lags=[0.95]),
    "random walk": partial(_ideal, lags=[1.0]),
    "ARIMA(1,1,0)": partial(_ideal, lags=[1.5, -0.5]),
    "t3 shocks": _heavy_shocks,
    "four regressors": _four_regressors,
    "overlapping errors, independent regressors": partial(_outside_signal, phi=0.0, overlap=True),
    "independent errors, persistent regressors": partial(_outside_signal, phi=0.95, overlap=False),
    "binary event": _binary_event,
}
ALONE: dict[str, SeriesDesign] = {
    "AR(0.95), given itself": partial(_ideal, lags=[0.95], alone=True),
    "random walk, given itself": partial(_ideal, lags=[1.0], alone=True),
}


def _misstated(rng: np.random.Generator, n: int, steps: int, bias: float = 0.0, scale: float = 1.0) -> Drawn:
    y, ideal, _ = _from_shocks(rng.standard_normal(LEAD_IN + n), [0.9], steps)
    return y, [Normal(ideal.mean + bias * ideal.sd, scale * ideal.sd)]


def _missed_signal(rng: np.random.Generator, n: int, steps: int, phi: float, share: float) -> Drawn:
    """The rival knows this `share` of the variance of the forecaster's errors."""
    y, own, _ = _from_shocks(rng.standard_normal(LEAD_IN + n), [0.9], steps)
    known, rest = own.mean + np.sqrt(share) * own.sd * autoregression(rng, phi, n), np.sqrt(1 - share)
    return known + rest * (y - own.mean), [own, Normal(known, rest * own.sd)]


def _missed_volatility(rng: np.random.Generator, n: int, steps: int) -> Drawn:
    y, own, _ = _from_shocks(rng.standard_normal(LEAD_IN + n), [0.9], steps)
    volatility = np.exp(0.5 * autoregression(rng, 0.9, n) - 0.25)  # of mean square 1
    return own.mean + volatility * (y - own.mean), [own, Normal(own.mean, volatility * own.sd)]


def _heavy_tails(rng: np.random.Generator, n: int, steps: int) -> Drawn:
    y, own, _ = _from_shocks(rng.standard_t(3, LEAD_IN + n) / np.sqrt(3), [0.9], steps)
    return y, [own]


FAULTS: dict[str, SeriesDesign] = {
    "bias of 0.6 sd": partial(_misstated, bias=0.6),
    "sd times 0.7": partial(_misstated, scale=0.7),
    "sd times 1.5": partial(_misstated, scale=1.5),
    "a rival's fast signal": partial(_missed_signal, phi=0.3, share=0.2),
    "a rival's slow signal": partial(_missed_signal, phi=0.9, share=0.33),
    "a rival knows the volatility": _missed_volatility,
    "t3 tails": _heavy_tails,
}


def _moments_rejects(rng: np.random.Generator, design: SeriesDesign, n: int, steps: int) -> bool:
    observed, forecasts = design(rng, n, steps)
    regressors = np.column_stack([column for forecast in forecasts for column in forecast.regressors().values()])
    return moments_test(forecasts[0].normal_score(observed, rng.random(n)), regressors, steps=steps).p_value <= ALPHA


def moments_sizes(rng: np.random.Generator, bootstrap: int) -> Decisions:
    for name, design in NULLS.items():
        for n in (40, 160):
            for steps in (1, 4, 13):
                yield (name, str(steps), "moments", f"size at N={n}"), _moments_rejects(rng, design, n, steps)


def moments_powers(rng: np.random.Generator, bootstrap: int) -> Decisions:
    for name, design in FAULTS.items():
        for steps in (1, 2, 4, 8):
            yield (name, str(steps), "moments", "power at N=80"), _moments_rejects(rng, design, 80, steps)


def overall_powers(rng: np.random.Generator, bootstrap: int) -> Decisions:
    """Judge the same faults by the overall p-value given all, where forecasts overlap most."""
    for name, design in FAULTS.items():
        observed, forecasts = design(rng, 80, 8)
        panel = tidy_panel("", observed, {str(at): forecast for at, forecast in enumerate(forecasts)}, 8)
        rows = forecaster_rows(pools([ScoredPanel(panel, study_options(rng))], 1), {}, ALPHA, "0")
        yield (name, "8", "overall", "power at N=80"), rows["overall"][1]["p_value"] <= ALPHA


def _given_all(
    rng: np.random.Generator, drawn: Drawn, steps: int, tests: Sequence[str], bootstrap: int
) -> list[Finding]:
    observed, forecasts = drawn
    names = tuple(map(str, range(len(forecasts))))
    panel = tidy_panel("", observed, dict(zip(names, forecasts, strict=True)), steps)
    return findings_by_case(panel, replace(study_options(rng, tests, bootstrap), references=[names]))["0", names]


def other_sizes(rng: np.random.Generator, bootstrap: int) -> Decisions:
    """The paper's tests and the e-value, with the note on condition (1)."""
    for name, design in (NULLS | ALONE).items():
        for n in (40, 160):
            found = _given_all(rng, design(rng, n, 1), 1, ("cep", "lra", "evalue"), bootstrap)
            yield from decisions(name, 1, f"size at N={n}", found)


def other_powers(rng: np.random.Generator, bootstrap: int) -> Decisions:
    for name, design in FAULTS.items():
        for steps in (1, 4, 8):
            found = _given_all(rng, design(rng, 80, steps), steps, ("cep", "lra", "evalue"), bootstrap)
            yield from decisions(name, steps, "power at N=80", found)


STUDIES = [
    Study(moments_sizes),
    Study(moments_powers, 0.5),
    Study(overall_powers, 0.25),
    Study(other_sizes, 0.1),
    Study(other_powers, 0.05),
]
