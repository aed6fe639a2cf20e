"""Screens, scores and pools the members' forecasts, in one form for quantities and in another for events."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from crosscal.archive.aligned.knowledge import KnownValues, Rounds, published_values
from crosscal.core.options import QuantileOptions
from crosscal.distributions.base import Forecast
from crosscal.distributions.bernoulli import Bernoulli
from crosscal.distributions.categories import Categories
from crosscal.distributions.filling import HUB_LEVELS
from crosscal.distributions.levels import usual_levels
from crosscal.distributions.quantiles import LEVEL_DECIMALS, Quantiles
from crosscal.postprocess.combine.lineup import Lineup
from crosscal.stats.linear_pool import mixture_quantiles
from crosscal.stats.medians import median_of_known, middle_two, weighted_median
from crosscal.stats.skill import on_scale, quantile_score

# A forecast is absurd if its distance from the last known outcome is beyond both of these.
ABSURD = 10.0  # times that of the typical member
ABSURD_CHANGE = 3.0  # times the series' largest change so far, and the root of the steps ahead
SCORED_LEVELS = HUB_LEVELS.round(LEVEL_DECIMALS)
SMALLEST_LEVEL = 10.0**-LEVEL_DECIMALS
TAIL_LEVELS = (0.001, 0.999)  # where each member's distribution is cut off, unless levels beyond them are asked for


class Form(ABC):
    """Holds the members' forecasts of one panel. Arrays have the rows and columns of the `Lineup`."""

    values: np.ndarray  # (row, column, k): numbers that stand for a forecast, and whose weighted mean is one too
    used: np.ndarray  # the forecasts that were made, and are not set aside as absurd

    @abstractmethod
    def as_forecast(self, values: np.ndarray) -> Forecast:
        """Turn values (forecast, k) into a family."""

    @abstractmethod
    def losses(self, rows: np.ndarray, outcomes: np.ndarray) -> np.ndarray:
        """Score each member against an outcome for each of `rows`, in units that are alike in all series."""

    def pooled(self, rows: np.ndarray, weights: np.ndarray) -> Forecast:
        """Combine the members of `rows`, by default by their weighted mean. The weights sum to 1 in each row."""
        return self.as_forecast((weights[:, :, None] * self.values[rows]).sum(axis=1))


class Probabilities(Form):
    """Scores probabilities of events by the Brier score, and pools them by their weighted mean."""

    def __init__(self, lineup: Lineup) -> None:
        self.used = lineup.present
        self.values = lineup.side_by_side(lambda _, track: track.forecast.event_probability()[:, None], 0.0)

    def as_forecast(self, values: np.ndarray) -> Forecast:
        return Bernoulli(values[:, 0].clip(0, 1))

    def losses(self, rows: np.ndarray, outcomes: np.ndarray) -> np.ndarray:
        return (self.values[rows, :, 0] - outcomes[:, None]) ** 2


class CategoryProbabilities(Form):
    """Scores ordered categories by the ranked probability score, and pools them by their weighted mean."""

    def __init__(self, lineup: Lineup) -> None:
        self.used = lineup.present
        self.values = lineup.side_by_side(lambda _, track: track.forecast.category_probabilities(), 0.0)
        self._ranks = np.arange(1, self.values.shape[2] + 1)

    def as_forecast(self, values: np.ndarray) -> Forecast:
        return Categories(self._ranks, values.clip(0, 1))

    def losses(self, rows: np.ndarray, outcomes: np.ndarray) -> np.ndarray:
        return ((self.values[rows].cumsum(axis=2) - (outcomes[:, None, None] <= self._ranks)) ** 2).sum(axis=2)


def _recent_past(known: KnownValues, made: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Give, for the rounds `made`, the latest known outcome and the largest change so far, or NaN and 0."""
    order = np.lexsort((known.period, known.known))
    latest = order[known.period[order] == np.maximum.accumulate(known.period[order])]
    values = known.value[latest]
    changes = np.maximum.accumulate(abs(np.diff(values, prepend=values[:1])))
    count = known.known[latest].searchsorted(made, "right")
    return np.r_[np.nan, values][count], np.r_[0.0, changes][count]


def _middle_member(values: np.ndarray, knots: np.ndarray) -> np.ndarray:
    """Give the middle member's median, which stands in for the last outcome while none is known.

    A forecast of no width, such as a file of zeros, counts only where all are like it. Of two in the middle, the one
    nearer to 0 can do less harm.
    """
    has_width = values[:, :, -1] > values[:, :, 0]
    counted = has_width | ~has_width.any(axis=1, keepdims=True)
    low, high = middle_two(np.where(counted, values[:, :, knots.searchsorted(0.5)], np.nan))
    return np.where(abs(low) < abs(high), low, high)


def _lowest(forecast: Forecast) -> np.ndarray:
    stated = forecast.lowest_stated()
    return (
        np.where(np.isnan(stated), forecast.quantile(SCORED_LEVELS[:1])[:, 0], stated)
        if np.isnan(stated).any()
        else stated
    )


class Quantities(Form):
    """Holds forecasts of any family as quantiles, and pools them at `levels`.

    `known` holds the series' outcomes, and `made` the round of each row.
    """

    def __init__(
        self, lineup: Lineup, known: KnownValues, made: np.ndarray, levels: np.ndarray, options: QuantileOptions
    ) -> None:
        self._levels, self._knots = levels, np.unique(np.r_[TAIL_LEVELS, SCORED_LEVELS, levels])
        self._scored = self._knots.searchsorted(SCORED_LEVELS)
        self.values = lineup.side_by_side(lambda _, track: track.forecast.filled_quantiles(self._knots, "ranks"))
        last, largest_change = _recent_past(known, made)
        last = np.where(np.isnan(last), _middle_member(self.values, self._knots), last)
        distances = abs(self.values[:, :, self._scored] - last[:, None, None]).mean(axis=2)
        self._distance = middle_two(distances)[0]
        limit = np.maximum(ABSURD * self._distance, ABSURD_CHANGE * np.sqrt(lineup.panel.steps) * largest_change)
        self.used = distances <= np.where(limit > 0, limit, np.inf)[:, None]
        negative = (lineup.side_by_side(lambda _, track: _lowest(track.forecast)) < 0) & self.used
        self._is_amount = ~negative.any(axis=1) & (made < known.known[known.value < 0].min(initial=made.max() + 1))
        stated = -np.inf if options.floor in (None, "none", "auto") else float(options.floor or 0)
        self._floor = np.where(self._is_amount & (options.floor == "auto"), 0.0, stated)

    def as_forecast(self, values: np.ndarray) -> Forecast:
        return Quantiles(SCORED_LEVELS, np.maximum.accumulate(values[:, self._scored], axis=1))

    def losses(self, rows: np.ndarray, outcomes: np.ndarray) -> np.ndarray:
        """Score amounts on the log scale, and other quantities relative to the typical member's spread and error."""
        values, amounts, outcomes = self.values[rows][:, :, self._scored], self._is_amount[rows], outcomes.copy()
        values[amounts], outcomes[amounts] = on_scale(values[amounts], "log"), on_scale(outcomes[amounts], "log")
        flat = quantile_score(SCORED_LEVELS, values.reshape(-1, len(SCORED_LEVELS)), outcomes.repeat(values.shape[1]))
        losses = np.where(self.used[rows], flat.reshape(values.shape[:2]), np.nan)
        unit = self._distance[rows] + median_of_known(losses)
        return losses / np.where(amounts, 1.0, np.where(unit > 0, unit, np.inf))[:, None]

    def pooled(self, rows: np.ndarray, weights: np.ndarray) -> Forecast:
        """Average the quantiles of the mixture, which is too wide as a rule, and the mean quantiles, which are not.

        First each member is moved to within reach of the members' weighted median.
        """
        floor, values = self._floor[rows, None, None], self.values[rows]
        middle = weighted_median(values, weights)[:, None]
        reach = middle[:, :, self._scored[-1:]] - middle[:, :, self._scored[:1]] + self._distance[rows, None, None]
        values = np.where(weights[:, :, None] > 0, values.clip(middle - reach, middle + reach), middle)
        values = np.maximum(values, floor)
        stated = values[:, :, self._knots.searchsorted(self._levels)]
        centre = stated[:, 0]  # differences from one member are summed, so that members who agree are kept exactly
        mean = centre + np.einsum("rm,rml->rl", weights, stated - centre[:, None])
        both = (mean + mixture_quantiles(self._knots, values, weights, self._levels)) / 2
        return Quantiles(self._levels, np.maximum.accumulate(np.maximum(both, floor[:, 0]), axis=1))


def of_events(lineup: Lineup) -> bool:
    return any(track.held.of_events for track in lineup.tracks.values())


def _levels(pool: Sequence[Lineup], options: QuantileOptions) -> np.ndarray:
    if options.quantile_levels:
        return np.unique(np.round(options.quantile_levels, LEVEL_DECIMALS).clip(SMALLEST_LEVEL, 1 - SMALLEST_LEVEL))
    stated = usual_levels(track.forecast for lineup in pool for track in lineup.tracks.values())
    return stated if len(stated) else SCORED_LEVELS


def forms_of(
    pool: Sequence[Lineup], rounds: Rounds, made: Sequence[np.ndarray], options: QuantileOptions
) -> Iterator[Callable[[], Form]]:
    """Give what makes the form of each panel of a pool. `made` holds, for each, the numbers of its rows' `rounds`."""
    levels = _levels(pool, options)
    for lineup, own in zip(pool, made, strict=True):
        if lineup.panel.series.is_ranked:
            yield partial(CategoryProbabilities, lineup)
        elif of_events(lineup):
            yield partial(Probabilities, lineup)
        else:
            known = rounds.known_values(lineup.panel.series, published_values(lineup.panel.series))
            yield partial(Quantities, lineup, known, own, levels, options)
