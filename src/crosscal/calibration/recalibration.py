"""Learning a forecaster's faults from the outcomes known so far, and predicting those of its next forecasts.

The constants were chosen on simulations and on FluSight's season 2023-24. A prior is in dates that do not overlap.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import special

LARGEST_SCORE = 3.0  # normal scores are clipped here, so that one far miss teaches no more than a clear one
BIAS_PRIOR = 30.0  # large, since all series of a date share much of their error
SERIES_PRIOR = 3.0
CONSENSUS_PRIOR = 2.0
RIVAL_PRIOR = 12.0
SPREAD_PRIOR = 20.0
WIDTH_PRIOR = 2.0
SLOPE_PRIOR = 10.0
SERIES_MEMORY = 10.0  # outcomes after which half of a series' own bias is believed
PLAIN = 3.0  # standard errors, beyond which a constant fault is not held back by its prior
TOLERATED_LOSS = 0.02  # corrections are withheld while they would have raised the score by this share
MOST_CONTRASTS = 100.0  # the differences between the series of one date count for at most so many dates


class Lessons(NamedTuple):
    """Outcomes as they became known, in order of `row` and then of `known`. A revision is a further lesson."""

    row: np.ndarray  # the forecast that the outcome belongs to
    known: np.ndarray  # the first round whose forecasts may use it, from 1
    outcome: np.ndarray


def _ridge(gram: np.ndarray, moment: np.ndarray, priors: list[float]) -> np.ndarray:
    """The coefficients of each fit. The prior of the constant, which comes first, gives way to plain evidence."""
    penalty = np.tile(priors, (len(gram), 1))
    penalty[:, 0] /= 1 + np.maximum(moment[:, 0] ** 2 / gram[:, 0, 0] - PLAIN**2, 0)
    return np.linalg.solve(gram + penalty[:, :, None] * np.eye(len(priors)), moment[:, :, None])[:, :, 0]


class Record:
    """One forecaster's forecasts at one horizon: the round in which each was made, its date and its series."""

    def __init__(self, made: np.ndarray, date: np.ndarray, series: np.ndarray, overlap: int, lessons: Lessons) -> None:
        self.series, self.overlap, self.lessons = series, overlap, lessons
        # Rounds in which nothing new became known share the fit before them. Fit 0 knows nothing.
        rounds, known = np.unique(lessons.known, return_inverse=True)
        self._fits, self._fit = len(rounds) + 1, np.searchsorted(rounds, made, "right")
        self._is_first = np.diff(lessons.row, prepend=-1) > 0
        # A batch is the outcomes of one date that first became known together.
        first = np.flatnonzero(self._is_first)
        self._first = first[np.lexsort((date[lessons.row[first]], known[first]))]
        self._rows, self._first_fit = lessons.row[self._first], known[self._first] + 1
        changes = (np.diff(self._first_fit, prepend=0) != 0) | (np.diff(date[self._rows], prepend=-1) != 0)
        self._batch, self._batch_start = changes.cumsum() - 1, np.flatnonzero(changes)
        self._batch_size = np.bincount(self._batch)[self._batch, None]
        self._fit_bounds = np.searchsorted(self._first_fit, np.arange(1, self._fits + 1)).tolist()
        self._by_time = np.argsort(known, kind="stable")
        self._time_start = np.searchsorted(known[self._by_time], np.arange(len(rounds)))

    def _batch_means(self, values: np.ndarray) -> np.ndarray:
        return np.add.reduceat(values, self._batch_start)[self._batch] / self._batch_size

    def _news(self, values: np.ndarray) -> np.ndarray:
        """What each lesson adds to a sum: a revision takes back the version before it."""
        return np.where(self._is_first, values, np.diff(values, prepend=0))

    def _known_sums(self, news: np.ndarray) -> np.ndarray:
        """For each fit but the first."""
        return np.add.reduceat(news[self._by_time], self._time_start).cumsum(axis=0)

    def total(self, values: np.ndarray) -> np.ndarray:
        """For each forecast, the sum of the lessons' `values` over the versions that it could know."""
        return np.r_[0.0, self._known_sums(self._news(values))][self._fit]

    def predict(self, features: np.ndarray, target: np.ndarray, priors: list[float]) -> np.ndarray:
        """Each forecast's fitted value, from a ridge regression of the lessons' `target` on what it could know.

        Series move together, so the mean of a batch counts as one observation. The differences within it are nearly
        free of the common error, and count for more. The first feature is the constant.
        """
        x = features[self._rows]
        mean = self._batch_means(x)
        contrast = x - mean
        between, within = 1 / self._batch_size, MOST_CONTRASTS / (self._batch_size + MOST_CONTRASTS)
        rooted = np.sqrt(between) * mean + np.sqrt(within) * contrast
        gram = np.empty((self._fits - 1, len(priors), len(priors)))
        for fit, (start, end) in enumerate(zip(self._fit_bounds, self._fit_bounds[1:], strict=False)):
            np.matmul(rooted[start:end].T, rooted[start:end], out=gram[fit])
        weighted = np.zeros(features.shape)
        weighted[self._rows] = between * mean + within * contrast
        moment = self._known_sums(weighted[self.lessons.row] * self._news(target)[:, None])
        coefficients = np.zeros((self._fits, len(priors)))
        coefficients[1:] = _ridge(gram.cumsum(axis=0) / self.overlap, moment / self.overlap, priors)
        return np.einsum("ij,ij->i", features, coefficients[self._fit])

    def series_bias(self, errors: np.ndarray) -> np.ndarray:
        """For each forecast, how far its series' errors have so far lain from the other series'."""
        first, count = errors[self._first, None], self.series.max() + 1
        cell = self._first_fit * count + self.series[self._rows]
        total, seen = (
            np.bincount(cell, weights, self._fits * count).reshape(-1, count).cumsum(axis=0)[self._fit, self.series]
            for weights in ((first - self._batch_means(first))[:, 0], None)
        )
        return total / (seen + SERIES_MEMORY * self.overlap)


@dataclass
class Scores:
    """Where outcomes lie on their forecasts' normal scale: at a point, or between two if they equal a quantile."""

    lower: np.ndarray
    upper: np.ndarray

    def mean(self) -> np.ndarray:
        found, tied = self.lower.copy(), self.lower < self.upper
        low, high = self.lower[tied], self.upper[tied]
        found[tied] = _excess(low, high, 0.0) / (special.ndtr(high) - special.ndtr(low))
        return found

    def distance(self, centre: np.ndarray) -> np.ndarray:
        """The expected distance from `centre`."""
        found, tied = abs(self.lower - centre), self.lower < self.upper
        low, high, centre = self.lower[tied], self.upper[tied], centre[tied]
        cut = centre.clip(low, high)
        total = _excess(cut, high, centre) - _excess(low, cut, centre)
        found[tied] = total / (special.ndtr(high) - special.ndtr(low))
        return found


def _excess(low: np.ndarray, high: np.ndarray, centre: np.ndarray | float) -> np.ndarray:
    """The integral of (z - centre) over the standard normal density from `low` to `high`."""
    densities = (np.exp(-(low**2) / 2) - np.exp(-(high**2) / 2)) / np.sqrt(2 * np.pi)
    return densities - centre * (special.ndtr(high) - special.ndtr(low))


def mean_of_present(values: np.ndarray) -> np.ndarray:
    """Each row's mean without its NaNs, and 0 where there is nothing else."""
    present = ~np.isnan(values)
    return np.where(present, values, 0).sum(axis=1) / np.maximum(present.sum(axis=1), 1)


def _shift(record: Record, errors: np.ndarray, own: dict[float, np.ndarray], disagreements: np.ndarray) -> np.ndarray:
    """The predicted error. `own` holds the features that need no rival, by their priors."""
    columns, priors = [*own.values(), record.series_bias(errors)], [*own, SERIES_PRIOR]
    if disagreements.shape[1]:
        consensus = mean_of_present(disagreements)
        columns += [consensus, np.where(np.isnan(disagreements), 0, disagreements - consensus[:, None])]
        priors += [CONSENSUS_PRIOR, *[RIVAL_PRIOR] * disagreements.shape[1]]
    return record.predict(np.column_stack(columns), errors, priors)


def shift_and_stretch(
    record: Record, scores: Scores, disagreements: np.ndarray, widths: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The predicted mean and standard deviation of each forecast's normal score.

    `disagreements` holds the rivals' medians as normal scores, and `widths` how much wider they are than
    the forecaster. Both are arrays (forecast, rival), with NaN for a rival who is absent.
    """
    ones = np.ones(len(disagreements))
    shift = _shift(record, scores.mean(), {BIAS_PRIOR: ones}, disagreements)
    excess = scores.distance(shift[record.lessons.row]) * np.sqrt(np.pi / 2) - 1
    stretch = 1 + record.predict(np.column_stack([ones, mean_of_present(widths)]), excess, [SPREAD_PRIOR, WIDTH_PRIOR])
    return shift, stretch.clip(0.1, 5)


def share_applied(record: Record, original: np.ndarray, corrected: np.ndarray) -> np.ndarray:
    """How much of each correction to apply, from the lessons' scores: all, unless earlier ones have done harm."""
    before, after = record.total(original), record.total(corrected)
    loss = np.divide(after - before, before, out=1.0 * (after > 0), where=before > 0)
    return (1 - loss / TOLERATED_LOSS).clip(0, 1)


def corrected_probability(record: Record, probability: np.ndarray, rivals: np.ndarray) -> np.ndarray:
    """The same regression for probabilities, whose error is the outcome minus the probability.

    It is linear in the probabilities, so it aims at the Brier score, and can move a forecast of exactly 0 or 1.
    """
    if not len(record.lessons.row):
        return probability
    differences, row = rivals - probability[:, None], record.lessons.row
    middle = probability + mean_of_present(differences) / 2
    sd = np.sqrt(np.maximum(middle * (1 - middle), 0.09))  # or one miss of a sure forecast would outweigh all else
    own = {BIAS_PRIOR: np.ones(len(sd)), SLOPE_PRIOR: (0.5 - probability) / sd}
    errors = (record.lessons.outcome - probability[row]) / sd[row]
    shift = sd * _shift(record, errors, own, differences / sd[:, None])
    shift = shift.clip(-0.9 * probability, 0.9 * (1 - probability))  # never to a new certainty
    missed = record.lessons.outcome - probability[row]
    return probability + shift * share_applied(record, missed**2, (missed - shift[row]) ** 2)
