"""Corrects one forecaster's forecasts in a pool, alone or given its rivals."""

from abc import ABC, abstractmethod
from collections.abc import Collection

import numpy as np

from crosscal.archive.aligned.knowledge import KnownValues, Rounds
from crosscal.archive.aligned.rivals import Pool, Rivals
from crosscal.core.options import CorrectionOptions
from crosscal.distributions.base import Forecast, column
from crosscal.distributions.batches import batches, end_to_end
from crosscal.distributions.bernoulli import Bernoulli
from crosscal.distributions.filling import HUB_LEVELS, Filling
from crosscal.distributions.levels import usual_levels
from crosscal.distributions.quantiles import LEVEL_DECIMALS, Quantiles
from crosscal.postprocess.categories import CategoryCorrector
from crosscal.postprocess.outlines import Outlines
from crosscal.postprocess.pools import TrainingPanel
from crosscal.stats.ranges import LEVELS as OUTLINE_LEVELS
from crosscal.stats.recalibration import corrected_probability
from crosscal.stats.running import OutcomeHistory, RunningFit
from crosscal.stats.skill import on_scale, quantile_score

MOST_RIVALS = 200  # with a weight of their own. Where the series have more between them, some share a weight
LOWEST_LEVEL = 0.01  # whose quantile stands for the lowest value of a forecast that lists none
SMALLEST_LEVEL = 10.0**-LEVEL_DECIMALS


class Corrector(ABC):
    """Corrects a forecaster. Its forecasts are rows, panel after panel, including those that wait for an outcome."""

    def __init__(self, pool: Pool[TrainingPanel], name: str) -> None:
        self._pool, self._name, joined = pool, name, pool.panels_of(name)
        self.panels = panels = [own.panel for own in joined]
        self.tracks = [panel.tracks[name] for panel in panels]
        self.sizes = [len(track.index) for track in self.tracks]
        pairs = list(zip(panels, self.tracks, strict=True))
        self.observed = np.concatenate([panel.series.observed[track.index] for panel, track in pairs])
        rounds = Rounds(panels, name)
        self._made = rounds.made
        self._known = [rounds.known_values(own.panel.series, own.published) for own in joined]
        self.stamps = np.concatenate([panel.series.stamps[track.index] for panel, track in pairs])
        date = np.unique(self.stamps, return_inverse=True)[1]
        series = np.repeat(np.arange(len(panels)), self.sizes)
        self._fit = RunningFit(rounds.made, date, series, max(panel.overlap for panel in panels), self._history())

    def _history(self) -> OutcomeHistory:
        parts, start = [], 0
        for track, values in zip(self.tracks, self._known, strict=True):
            row = np.searchsorted(track.index, values.period)
            own = track.index.take(row, mode="clip") == values.period
            parts.append((start + row[own], values.known[own], values.value[own]))
            start += len(track.index)
        return OutcomeHistory(*map(np.concatenate, zip(*parts, strict=True)))

    def rivals(self, given: Collection[str] | None = None) -> Rivals:
        """Line up what the `given` rivals, or all, had said in time."""
        return self._pool.rivals(self._name, given, MOST_RIVALS)

    @abstractmethod
    def original(self) -> np.ndarray:
        """Give the forecaster's own forecasts, in the form of the corrected ones."""

    @abstractmethod
    def corrected(self, rivals: Rivals | None) -> np.ndarray:
        """Give the corrected forecasts: probabilities, or quantiles (forecast, level)."""

    @abstractmethod
    def as_forecast(self, forecasts: np.ndarray) -> Forecast:
        """Turn original or corrected forecasts into a family."""

    @abstractmethod
    def scores(self, forecasts: np.ndarray, scale: str) -> np.ndarray:
        """Score original or corrected forecasts, with NaN where there is no outcome."""


class ProbabilityCorrector(Corrector):
    """Corrects probabilities of events."""

    def original(self) -> np.ndarray:
        return np.concatenate([track.forecast.event_probability() for track in self.tracks])

    def corrected(self, rivals: Rivals | None) -> np.ndarray:
        stated = rivals.centre if rivals else np.empty((len(self.observed), 0))
        return corrected_probability(self._fit, self.original(), stated)

    def as_forecast(self, forecasts: np.ndarray) -> Forecast:
        return Bernoulli(forecasts)

    def scores(self, forecasts: np.ndarray, scale: str) -> np.ndarray:
        return (forecasts - self.observed) ** 2


def _floors(floor: float | str | None, amounts: np.ndarray) -> np.ndarray:
    if floor == "auto":
        return np.where(amounts, 0.0, -np.inf)
    return np.full(len(amounts), -np.inf if floor is None or floor == "none" else float(floor))


def _first_negative(values: KnownValues) -> float:
    return float(values.known[values.value < 0].min()) if (values.value < 0).any() else np.inf


class QuantileCorrector(Corrector):
    """Corrects forecasts of quantities. It learns from their `Outlines`, and writes quantiles at any levels."""

    def __init__(self, pool: Pool[TrainingPanel], name: str, options: CorrectionOptions) -> None:
        super().__init__(pool, name)
        self._forecasts = [track.forecast for track in self.tracks]
        stated = usual_levels(own for _, own in batches(self._forecasts))
        asked = np.unique(np.round(options.quantile_levels, LEVEL_DECIMALS).clip(SMALLEST_LEVEL, 1 - SMALLEST_LEVEL))
        self.levels = asked if len(asked) else stated if len(stated) else HUB_LEVELS
        needed = np.unique(np.r_[self.levels, OUTLINE_LEVELS, LOWEST_LEVEL])
        filled = self._filled(needed, "ranks")
        self._quantiles, outlines, lowest = (
            filled.take(needed.searchsorted(own), axis=1) for own in (self.levels, OUTLINE_LEVELS, LOWEST_LEVEL)
        )
        amounts = self._amounts(lowest)
        self._floor = _floors(options.floor, amounts)
        has_past = len(self._fit.history.row) > 0
        self._outlines = Outlines(self._fit, outlines, amounts, self._floor, options.score_scale) if has_past else None

    def _filled(self, levels: np.ndarray, rule: Filling) -> np.ndarray:
        return end_to_end(self._forecasts, lambda own, _: own.filled_quantiles(levels, rule))

    def _amounts(self, lowest: np.ndarray) -> np.ndarray:
        """Mark the forecasts that state nothing negative, and could know no negative outcome of their series."""
        stated = np.concatenate([own.lowest_stated() for own in self._forecasts])
        seen = np.repeat([_first_negative(values) for values in self._known], self.sizes)
        return (np.where(np.isnan(stated), lowest, stated) >= 0) & (self._made < seen)

    def original(self) -> np.ndarray:
        return self._filled(self.levels, "normal")

    def as_forecast(self, forecasts: np.ndarray) -> Forecast:
        return Quantiles(self.levels, forecasts)

    def scores(self, forecasts: np.ndarray, scale: str) -> np.ndarray:
        return quantile_score(self.levels, on_scale(forecasts, scale), on_scale(self.observed, scale))

    def corrected(self, rivals: Rivals | None) -> np.ndarray:
        quantiles, nobody = self._quantiles, np.empty((len(self._quantiles), 0))
        if self._outlines:
            centres, widths = (rivals.centre, rivals.width) if rivals else (nobody, nobody)
            quantiles = self._outlines.corrected(self.levels, quantiles, centres, widths)
        return np.maximum(np.maximum.accumulate(quantiles, axis=1), column(self._floor))  # in order despite rounding


def corrector(pool: Pool[TrainingPanel], name: str, options: CorrectionOptions) -> Corrector | CategoryCorrector:
    if sources := pool.panels[0].sources:
        return CategoryCorrector(ProbabilityCorrector(pool, name), sources, name)
    return ProbabilityCorrector(pool, name) if pool.panels[0].of_events else QuantileCorrector(pool, name, options)
