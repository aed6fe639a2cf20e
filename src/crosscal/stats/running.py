"""Computes sums and ridge regressions that use, for each forecast, only the outcomes known when it was made."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from crosscal.stats.kernel.arguments import floats, integers
from crosscal.stats.kernel.ridge import batch_terms, running_coefficients

SERIES_MEMORY = 10.0  # outcomes after which half of a series' own bias is believed
PLAIN = 3.0  # standard errors, beyond which a constant fault is not held back by its prior
MOST_CONTRASTS = 100.0  # the differences between the series of one date count for at most so many dates
MEMORY = 40.0  # outcomes, after which an outcome's weight has fallen to 1 / e
COMMON = 0.02  # the correlation that is assumed between the misses of one date
SHORTEST_MEMORY = 1 / 60  # as a share of the rounds so far. It keeps the weights of a long record finite


class OutcomeHistory(NamedTuple):
    """Has one row for each published value of an outcome, with the first round that could have used it.

    The rows are in order of `row` and then of `known`.
    """

    row: np.ndarray  # the forecast that the outcome belongs to
    known: np.ndarray  # the first round whose forecasts may use it, from 1
    outcome: np.ndarray


class RunningFit:
    """Learns from one forecaster's past at one horizon, anew for each round.

    `made`, `date` and `series` have an entry for each forecast: its round, and the numbers of its date and series.
    """

    def __init__(
        self, made: np.ndarray, date: np.ndarray, series: np.ndarray, overlap: int, history: OutcomeHistory
    ) -> None:
        self.series, self.overlap, self.history = series, overlap, history
        # Rounds in which nothing new became known share the fit before them. Fit 0 knows nothing.
        rounds, known = np.unique(history.known, return_inverse=True)
        self._fits, self._fit = len(rounds) + 1, np.searchsorted(rounds, made, "right")
        self._is_first = np.diff(history.row, prepend=-1) > 0
        self._revised = np.flatnonzero(~self._is_first)
        # A batch is the outcomes of one date that first became known together.
        first = np.flatnonzero(self._is_first)
        self._first = first[np.lexsort((date[history.row[first]], known[first]))]
        self._rows, self._first_fit = history.row[self._first], known[self._first] + 1
        changes = (np.diff(self._first_fit, prepend=0) != 0) | (np.diff(date[self._rows], prepend=-1) != 0)
        self._batch, self._batch_start = changes.cumsum() - 1, np.flatnonzero(changes)
        self._batch_size = np.bincount(self._batch)[self._batch, None]
        self._fit_bounds = np.searchsorted(self._first_fit, np.arange(1, self._fits + 1)).tolist()
        self._known_fit = known + 1
        self._by_time = np.argsort(known, kind="stable")
        self._time_start = np.searchsorted(known[self._by_time], np.arange(len(rounds)))

    def _batch_means(self, values: np.ndarray) -> np.ndarray:
        return np.add.reduceat(values, self._batch_start)[self._batch] / self._batch_size

    def _news(self, values: np.ndarray) -> np.ndarray:
        """Give what each published value adds to a sum. A revision replaces the value before it."""
        news = values.astype(float)
        news[self._revised] -= values[self._revised - 1]
        return news

    def _known_sums(self, news: np.ndarray) -> np.ndarray:
        """Sum what was known to each fit but the first."""
        return np.add.reduceat(news[self._by_time], self._time_start).cumsum(axis=0)

    def of_forecasts(self, values: np.ndarray) -> np.ndarray:
        """Hand each forecast the value of its fit, from one for each fit but the first, which gets 0."""
        return np.concatenate([[0.0], values])[self._fit]

    def total(self, values: np.ndarray) -> np.ndarray:
        """Sum `values`, one for each row of the history, over the latest outcomes that each forecast could know."""
        return self.of_forecasts(self._known_sums(self._news(values)))

    def _by_series(self, fit: np.ndarray, row: np.ndarray, values: np.ndarray | None) -> np.ndarray:
        """Sum, for each forecast, the `values` of its own series that had come in by its fit."""
        count = self.series.max() + 1
        sums = np.bincount(fit * count + self.series[row], values, self._fits * count)
        return sums.reshape(-1, count).cumsum(axis=0)[self._fit, self.series]

    def series_total(self, values: np.ndarray) -> np.ndarray:
        """Sum as `total` does, but over the forecast's own series alone."""
        return self._by_series(self._known_fit, self.history.row, self._news(values))

    def series_least(self, values: np.ndarray) -> np.ndarray:
        """Give, for each forecast, the least of its series' `values` that it could know, or else infinity."""
        least = np.full((self._fits, self.series.max() + 1), np.inf)
        np.minimum.at(least, (self._known_fit, self.series[self.history.row]), values)
        return np.minimum.accumulate(least)[self._fit, self.series]

    def _of_history(self, values: np.ndarray) -> np.ndarray:
        """Hand each row of the history its outcome's value, from `values` in the order of the batches."""
        found = np.empty(len(self._is_first))
        found[self._first] = values
        return found[self._is_first][self._is_first.cumsum() - 1]

    @cached_property
    def recency(self) -> np.ndarray:
        """Weigh each row of the history by how recent it is. Only the ratios of the weights have a meaning.

        A weight falls to 1 / e while `MEMORY` further outcomes come in, counting those that overlap as one, but no
        sooner than in one round. So many series learn from their last few rounds, and a single one from a long stretch.
        """
        rate = np.bincount(self._first_fit) / (MEMORY * self.overlap)
        fastest = 1 / np.maximum(SHORTEST_MEMORY * np.arange(len(rate)), 1)
        return self._of_history(np.exp(np.minimum(rate, fastest).cumsum())[self._first_fit])

    @cached_property
    def recent_outcomes(self) -> np.ndarray:
        """Count the independent outcomes that the recent ones are worth, for each fit but the first."""
        repeats = self._of_history(1 + COMMON * (self._batch_size[:, 0] - 1)) * self.overlap
        total, squares = (self._known_sums(self._news(own)) for own in (self.recency, repeats * self.recency**2))
        return total**2 / squares

    def recent_shares(self, bins: np.ndarray, count: int) -> np.ndarray:
        """Give the share of the recent outcomes (fit, bin) up to each bin, for each fit but the first."""
        cells = (self._known_fit - 1) * count
        cells = np.concatenate([cells + bins, cells[self._revised] + bins[self._revised - 1]])
        signed = np.concatenate([self.recency, -self.recency[self._revised]])  # a revision takes back the old value
        sums = np.bincount(cells, signed, (self._fits - 1) * count).reshape(-1, count).cumsum(axis=0).cumsum(axis=1)
        return sums / sums[:, -1:]

    def predict(self, features: np.ndarray, target: np.ndarray, priors: list[float]) -> np.ndarray:
        """Predict each forecast's `target` by a ridge regression on the rows of the history that it could know.

        Each coefficient is shrunk towards zero. A prior of 30 shrinks it as much as 30 independent dates with no
        error would.

        Series move together, so the mean of a batch counts as one observation. The differences within it are nearly
        free of the common error, and count for more. The first feature is the constant, which is shrunk less
        once it is over `PLAIN` standard errors from 0.
        """
        features, bounds = floats(features), np.append(self._batch_start, len(self._rows))
        rooted, weighted = batch_terms(features, integers(self._rows), integers(bounds), MOST_CONTRASTS)
        by_time = self._by_time
        news = self._news(target)[by_time], self.history.row[by_time], np.append(self._time_start, len(by_time))
        moments = (sparse.csr_array(news, (self._fits - 1, len(features))) @ weighted).cumsum(axis=0)
        # Forecasts that overlap count as one, so the priors count as that many times more.
        shrinking = self.overlap * floats(priors), float(self.overlap), PLAIN**2
        coefficients = running_coefficients(rooted, integers(self._fit_bounds[1:]), floats(moments), *shrinking)
        return np.einsum("ij,ij->i", features, np.vstack([np.zeros(len(priors)), coefficients])[self._fit])

    def series_bias(self, errors: np.ndarray) -> np.ndarray:
        """Estimate, for each forecast, how far its series' errors had lain from those of the other series."""
        first = errors[self._first, None]
        departures = (first - self._batch_means(first))[:, 0]
        total, seen = (self._by_series(self._first_fit, self._rows, own) for own in (departures, None))
        return total / (seen + SERIES_MEMORY * self.overlap)
