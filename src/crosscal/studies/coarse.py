"""Measures the overall verdicts for coarse bins and rare counts, with expected PITs and with random ones.

Each design states the forecasts of an AR(1) in one coarse form. Both treatments of the PIT see the same archives.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Final, NamedTuple

import numpy as np
from scipy import special

from crosscal.analysis.cases import ScoredPanel
from crosscal.analysis.verdicts.pools import pools
from crosscal.analysis.verdicts.tables import forecaster_rows
from crosscal.analysis.verdicts.verdict import Row
from crosscal.archive.model import Panel
from crosscal.distributions.bernoulli import Bernoulli
from crosscal.distributions.filling import HUB_LEVELS
from crosscal.distributions.histogram import Histogram
from crosscal.distributions.normal import Normal
from crosscal.distributions.quantiles import Quantiles
from crosscal.distributions.samples import Samples
from crosscal.studies.archives import DATES, FIVE_LEVELS, Latent, World, drawn
from crosscal.studies.designs import TYPES, Statement, draws, study_options, tidy_panel
from crosscal.studies.runner import ALPHA, Decisions, Study

WIDE_BINS = np.array([-np.inf, -3.0, -1.0, 1.0, 3.0, np.inf])
QUARTILES = np.array([0.25, 0.5, 0.75])
RARE = 2.2  # the outcome exceeds this on about 3% of dates
GRID = 2.0
PITS: Final = ("expected", "random")


def _as_rare_count(latent: np.ndarray) -> np.ndarray:
    """Make counts of which nine in ten are 0."""
    return np.ceil(2 * np.maximum(latent - 1.5, 0))


def _wide_bins(latent: Normal, rng: np.random.Generator) -> Histogram:
    cdf = special.ndtr((WIDE_BINS - latent.mean[:, None]) / latent.sd[:, None])
    return Histogram(WIDE_BINS[:-1], WIDE_BINS[1:], np.diff(cdf))


def _rounded(latent: np.ndarray) -> np.ndarray:
    return GRID * np.round(latent / GRID)


COARSE: dict[str, Statement] = {
    "bins 2 sd wide": (np.array, _wide_bins),
    "quartiles": (np.array, lambda latent, rng: Quantiles(QUARTILES, latent.quantile(QUARTILES))),
    "5 samples": (np.array, lambda latent, rng: Samples(draws(latent, rng, 5))),
    "common events": TYPES["bernoulli"],
    "rare events": (lambda y: 1.0 * (y > RARE), lambda latent, rng: Bernoulli(1 - latent.cdf(RARE))),
    "rare counts, 23 quantiles": (
        _as_rare_count,
        lambda latent, rng: Quantiles(HUB_LEVELS, _as_rare_count(latent.quantile(HUB_LEVELS))),
    ),
    "rare counts, 100 samples": (_as_rare_count, lambda latent, rng: Samples(_as_rare_count(draws(latent, rng)))),
    "rounded normal": (_rounded, lambda latent, rng: latent),
    "rounded, 5 quantiles": (_rounded, lambda latent, rng: Quantiles(FIVE_LEVELS, latent.quantile(FIVE_LEVELS))),
}
WORLDS = {"1 series": World(1), "1 series, overlapping": World(1, (4,)), "10 series": World(10)}


class Misstatement(NamedTuple):
    """Describes how a forecaster departs from the ideal one."""

    name: str
    bias: float = 0.0  # in standard deviations
    scale: float = 1.0
    unknown: float = 0.0  # the share of the variance of its errors that the rival knows


MISSTATEMENTS = [
    Misstatement("too low", bias=-0.6),
    Misstatement("too narrow", scale=0.6),
    Misstatement("too wide", scale=1.7),
    Misstatement("the rival knows more", unknown=0.33),
    Misstatement("too high", bias=0.6),
]


def _panel(rng: np.random.Generator, own: Latent, form: str, wrong: Misstatement) -> Panel:
    """State the forecaster A, and a rival B who is ideal but for some noise."""
    (outcome, state), mean, sd = COARSE[form], own.ideal.mean, own.ideal.sd
    missed = np.sqrt(wrong.unknown / (1 - wrong.unknown)) * sd * rng.standard_normal(DATES)
    first = Normal(mean + wrong.bias * sd, wrong.scale * sd / np.sqrt(1 - wrong.unknown))
    rival = Normal(rng.normal(mean + missed, 0.3 * sd), sd)
    forecasts = {"A": state(first, rng), "B": state(rival, rng)}
    return tidy_panel(own.name, outcome(own.observed + missed), forecasts, own.steps)


def _judged(rng: np.random.Generator, wrong: Misstatement) -> Iterator[tuple[tuple[str, str], str, Row, Row]]:
    """Yield each design's cell and treatment of the PIT, with A's verdict given all and its test of the rival."""
    for name, world in WORLDS.items():
        for form in COARSE:
            panels = [_panel(rng, own, form, wrong) for own in drawn(rng, world)]
            options = replace(study_options(rng), resolution=GRID if form.startswith("rounded") else None)
            for pit in PITS:
                pooled = pools([ScoredPanel(panel, replace(options, pit=pit)) for panel in panels], 1)
                rows = forecaster_rows(pooled, {}, ALPHA, "A")
                yield (
                    (f"{form}, {name}", str(world.horizons[0])),
                    pit,
                    rows["overall"][1],
                    rows["pooled_information"][0],
                )


def coarse_sizes(rng: np.random.Generator, bootstrap: int) -> Decisions:
    """Judge an ideal forecaster by the p-value itself, before Holm's procedure over the table makes it larger."""
    for cell, pit, verdict, rival in _judged(rng, Misstatement("ideal")):
        yield (*cell, "overall", f"size, {pit} PITs"), verdict["p_value"] <= ALPHA
        yield (*cell, "pooled_information", f"size, {pit} PITs"), rival.get("p_value", 1) <= ALPHA


def coarse_powers(rng: np.random.Generator, bootstrap: int) -> Decisions:
    for wrong in MISSTATEMENTS:
        for cell, pit, verdict, rival in _judged(rng, wrong):
            yield (*cell, "overall", f"{wrong.name}, {pit} PITs"), verdict["p_value"] <= ALPHA
            yield (*cell, "pooled_information", f"{wrong.name}, {pit} PITs"), rival.get("p_value", 1) <= ALPHA


STUDIES = [Study(coarse_sizes, 0.1), Study(coarse_powers, 0.02)]
