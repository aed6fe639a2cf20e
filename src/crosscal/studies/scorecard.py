"""Whether the scorecard's intervals cover, its comparison keeps its size, and its corrections do no harm.

An outcome is a signal plus an error of variance 1, which is the sum of the last `steps` shocks.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
from scipy import optimize, signal, special

from crosscal.analysis.cases import ScoredPanel
from crosscal.analysis.scorecard.common_score import panel_scores
from crosscal.analysis.scorecard.comparisons import score_tables
from crosscal.analysis.scorecard.faults import Measurer, ideal_value
from crosscal.analysis.scorecard.placements import Placements
from crosscal.analysis.scorecard.stack import Stack
from crosscal.archive.model import Panel, Series, Track
from crosscal.core.notes import Log
from crosscal.core.options import AnalysisOptions, CorrectionOptions
from crosscal.distributions.base import Forecast
from crosscal.distributions.bernoulli import Bernoulli
from crosscal.distributions.filling import HUB_LEVELS
from crosscal.distributions.histogram import Histogram
from crosscal.distributions.normal import Normal
from crosscal.distributions.quantiles import Quantiles
from crosscal.distributions.samples import Samples
from crosscal.postprocess.correctors import corrector
from crosscal.postprocess.pools import pools
from crosscal.stats.sizes import share
from crosscal.studies.runner import ALPHA, Decisions, Study

BIAS, SPREAD = 0.5, 1.3
FIVE_LEVELS = np.array([0.05, 0.25, 0.5, 0.75, 0.95])


class Design(NamedTuple):
    name: str
    steps: int = 1
    dates: int = 80
    series: int = 1
    events: int = 1  # on each date
    common: float = 0.0  # the share of variance that all series and events of a date have in common
    persistence: float = 0.0  # of the errors, beyond their overlap


DESIGNS = [
    Design("20 periods", dates=20),
    Design("80 periods"),
    Design("80 periods", steps=4),
    Design("80 periods", steps=13),
    Design("persistent errors", persistence=0.5),
    Design("10 series that move together", series=10, common=0.5),
    Design("10 series that move together", steps=4, series=10, common=0.5),
    Design("5 events on each of 40 dates", dates=40, events=5, common=0.5),
]


def noise(rng: np.random.Generator, design: Design, steps: int = 1, persistence: float = 0.0) -> np.ndarray:
    """Standard normal values (series, period), which overlap by `steps` or else persist."""
    warm_up = 40
    shape = design.series, warm_up + design.dates, design.events
    shocks = np.sqrt(1 - design.common) * rng.standard_normal(shape)
    shocks += np.sqrt(design.common) * rng.standard_normal((shape[1], 1))
    weights = np.full(steps, np.sqrt((1 - persistence**2) / steps))
    return signal.lfilter(weights, [1, -persistence], shocks, axis=1)[:, warm_up:].reshape(design.series, -1)


def _panels(design: Design, observed: np.ndarray, forecasts: Mapping[str, list[Forecast]]) -> list[Panel]:
    times = np.arange(design.dates).repeat(design.events)
    every = np.arange(len(times))
    return [
        Panel(
            Series(str(k), list(map(str, every)), times, times, own, events=design.events > 1),
            design.steps,
            design.steps,
            {name: Track(every, found[k]) for name, found in forecasts.items()},
        )
        for k, own in enumerate(observed)
    ]


def _normals(means: np.ndarray, sd: float) -> list[Forecast]:
    return [Normal(mean, sd) for mean in means]


def _true_sizes(bias: float, spread: float) -> dict[str, float]:
    def held(share: float, stretch: float = 1.0) -> float:
        end = stretch * special.ndtri(0.5 + share / 2)
        return special.ndtr((end - bias) / spread) - special.ndtr((-end - bias) / spread)

    stretch = optimize.brentq(lambda factor: held(0.9, factor) - 0.9, 0, 100)
    return {"bias": bias, "spread": spread, "stretch": stretch, "coverage_50": held(0.5), "coverage_90": held(0.9)}


def _misses(scored: list[ScoredPanel], truths: list[Mapping[str, float]]) -> Iterator[tuple[int, str, bool]]:
    """Say for each forecaster, in the order of their names, whether each interval leaves out its true value."""
    stack = Stack(scored)
    forecaster, found = Measurer(stack, Placements(stack.tracks)).measure(stack.forecaster)
    for k, measure, lower, upper in zip(forecaster, found["measure"], found["lower"], found["upper"], strict=True):
        if measure in truths[k]:
            yield k, f"misses {measure}", bool(lower > truths[k][measure] or upper < truths[k][measure])


def _poisson_quantiles(means: np.ndarray, levels: np.ndarray) -> np.ndarray:
    """Give the quantiles (series, period, level), by counting, which is far quicker than scipy's search."""
    below = special.pdtr(np.arange(45), means[..., None])
    return (below[..., None, :] < levels[..., None]).sum(axis=-1).astype(float)


def stepped_intervals(rng: np.random.Generator, bootstrap: int) -> Decisions:
    """Faulty forecasters of normal shape state only quantiles, and ideal ones have shapes that are far from normal."""
    ideal = {measure: ideal_value(measure) for measure in ("bias", "spread", "coverage_50", "coverage_90")}
    for design in (DESIGNS[1], DESIGNS[2], DESIGNS[6]):
        known, errors = noise(rng, design) / 2, noise(rng, design, design.steps)
        u, edges, rows = special.ndtr(errors), np.r_[-np.inf, -3:4, np.inf], np.zeros((*known.shape, 1))
        means = 2 * np.exp(known)
        counts = _poisson_quantiles(means, HUB_LEVELS)
        quartiles, coarse = FIVE_LEVELS[1:4], np.diff(special.ndtr((edges - known[..., None]) / 0.4))
        skewed = known[..., None] + np.exp(special.ndtri(quartiles))
        members = known[..., None] + rng.lognormal(size=(*known.shape, 20))
        kinds: dict[str, tuple[np.ndarray, list[Forecast], Mapping[str, float]]] = {
            f"{len(levels)} quantiles, bias {bias}, spread {spread}": (
                bias + spread * errors,
                [Quantiles(levels, own + special.ndtri(levels)) for own in rows],
                _true_sizes(bias, spread),
            )
            for levels, bias, spread in ((FIVE_LEVELS, 0, 0.3), (FIVE_LEVELS, 2, 1), (HUB_LEVELS, 8, 5))
        }
        of_skewed, of_counts = known + np.exp(errors), _poisson_quantiles(means, u[..., None])[..., 0]
        kinds |= {
            "ideal skewed quartiles": (of_skewed, [Quantiles(quartiles, q) for q in skewed], ideal),
            "ideal skewed samples": (of_skewed, list(map(Samples, members)), ideal),
            "ideal quantiles of counts": (of_counts, [Quantiles(HUB_LEVELS, q) for q in counts], ideal),
            "ideal coarse bins": (known + 0.4 * errors, [Histogram(edges[:-1], edges[1:], p) for p in coarse], ideal),
        }
        for kind, (observed, forecasts, truth) in kinds.items():
            scored = [ScoredPanel(panel, AnalysisOptions()) for panel in _panels(design, observed, {"A": forecasts})]
            for _, measure, missed in _misses(scored, [truth]):
                yield (f"{kind}, {design.name}", str(design.steps), "interval", measure), missed


def intervals_and_comparisons(rng: np.random.Generator, bootstrap: int) -> Decisions:
    """Forecaster A has a known bias and spread. B is as good: its own errors have the same law as A's."""
    for design in DESIGNS:
        observed, *own = (noise(rng, design, design.steps, design.persistence) * 0.5**0.5 for _ in range(3))
        forecasts = {name: _normals(e - BIAS / SPREAD, 1 / SPREAD) for name, e in zip("AB", own, strict=True)}
        scored = [ScoredPanel(panel, AnalysisOptions()) for panel in _panels(design, observed, forecasts)]
        stack, cell = Stack(scored), (design.name, str(design.steps))
        groups, scores = stack.groups(stack.forecaster), stack.of_tracks(lambda track: track.scores)
        for _, measure, missed in _misses(scored, [_true_sizes(BIAS, SPREAD), {}]):
            yield (*cell, "interval", measure), missed
        _, lower, upper = share(groups, scores > BIAS + SPREAD * special.ndtri(0.97))
        yield (*cell, "interval", "misses a frequency of 0.03"), not lower[0] <= 0.03 <= upper[0]
        losses = np.concatenate([own for panel in scored for own in panel_scores(panel, Log())])
        yield (*cell, "comparison", "size"), score_tables(stack, losses, 1)["comparisons"]["p_value"][0] <= ALPHA


class Trial(NamedTuple):
    """The ideal forecaster is corrected given rivals who see its signal with noise, or a naive one given the ideal."""

    forecaster: str
    design: Design
    rivals: int = 0
    of_events: bool = False

    @property
    def name(self) -> str:
        given = "the ideal one" if self.forecaster == "naive" else f"{self.rivals} noisy rivals"
        return f"{self.forecaster} {'probabilities' if self.of_events else 'normal'}, given {given}, {self.design.name}"

    @property
    def tolerance(self) -> float:
        return 0.05 if self.forecaster == "naive" else 0.03


TRIALS = [
    trial._replace(of_events=of_events)
    for of_events in (False, True)
    for trial in (
        Trial("ideal", Design("N=100", dates=100)),
        Trial("ideal", Design("N=100", dates=100), rivals=9),
        Trial("ideal", Design("N=100", steps=4, dates=100), rivals=9),
        Trial("naive", Design("N=400", dates=400)),
        Trial("naive", Design("N=400", steps=4, dates=400)),
    )
]


def corrected_and_ideal(rng: np.random.Generator, trial: Trial) -> tuple[float, float]:
    """The mean scores, over all periods, of the corrected forecaster and of the ideal one."""
    design = trial.design
    known = noise(rng, design, persistence=0.5)
    observed = known + noise(rng, design, design.steps)
    forecasts = {"ideal": _normals(known, 1)}
    if trial.forecaster == "naive":
        forecasts["naive"] = _normals(0 * known, np.sqrt(2))
    for k in range(trial.rivals):
        forecasts[f"rival {k}"] = _normals(known + 0.7 * noise(rng, design, persistence=0.5), 1)
    if trial.of_events:
        observed = 1.0 * (observed > 0)
        forecasts = {name: [Bernoulli(1 - own.cdf(0)) for own in found] for name, found in forecasts.items()}
    (pool,) = pools(_panels(design, observed, forecasts))
    own, ideal = (corrector(pool, name, CorrectionOptions()) for name in (trial.forecaster, "ideal"))
    corrected = own.corrected(own.rivals())
    return own.scores(corrected, "natural").mean(), ideal.scores(ideal.original(), "natural").mean()


class WidthTrial(NamedTuple):
    """A forecaster has the right median, but its ranges are `factor` times as wide as they should be."""

    factor: float
    steps: int = 1

    @property
    def name(self) -> str:
        return f"{self.factor} times the right width, horizon {self.steps}"


WIDTH_TRIALS = [WidthTrial(factor, steps) for steps in (1, 4) for factor in (0, 0.2, 1, 3)]


def corrected_coverage(rng: np.random.Generator, trial: WidthTrial) -> dict[float, float]:
    """Give the shares of outcomes that the corrected 50, 90 and 95% ranges hold, in the periods 101 to 400."""
    design = Design("N=400", trial.steps, dates=400)
    known = noise(rng, design, persistence=0.5)
    observed = known + noise(rng, design, trial.steps)
    stated = Quantiles(HUB_LEVELS, known.T + trial.factor * special.ndtri(HUB_LEVELS))
    (pool,) = pools(_panels(design, observed, {"A": [stated]}))
    below = (corrector(pool, "A", CorrectionOptions()).corrected(None) < observed.T)[100:].mean(axis=0)
    return {round(1 - 2 * float(HUB_LEVELS[k]), 2): below[k] - below[-1 - k] for k in (6, 2, 1)}


def corrections(rng: np.random.Generator, bootstrap: int) -> Decisions:
    for trial in TRIALS:
        corrected, ideal = corrected_and_ideal(rng, trial)
        measure = f"over {trial.tolerance:.0%} worse than the ideal one"
        yield (trial.name, str(trial.design.steps), "correction", measure), corrected > (1 + trial.tolerance) * ideal


STUDIES = [
    Study(intervals_and_comparisons, share_of_runs=0.2),
    Study(stepped_intervals, share_of_runs=0.1),
    Study(corrections, share_of_runs=0.1),
]
