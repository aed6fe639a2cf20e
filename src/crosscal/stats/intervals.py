"""Exact expectations of a normal score z that is known only to lie in an interval.

Quantiles, samples, histograms and probabilities place an outcome only in an interval of the PIT. A draw from that
interval gives a z that is N(0, 1) under the null. Any function of z keeps its null mean if it is averaged over the
draw, and then depends on no seed. A continuous forecast, or a PIT that was drawn, gives an interval of no width.
"""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from scipy import optimize, special

from crosscal.distributions.intervals import PitInterval
from crosscal.stats.evalue import IMPOSSIBLE
from crosscal.stats.kernel.ratios import NARROW, expected_log_ratios

WIDEST_FIT = 16.0  # the bound on a fitted mean and on a fitted log variance
_ARRAYS = ("centre", "half_width", "weight", "wide", "_mass")  # that make up a ScoreIntervals


def _mass(distance: np.ndarray, half_width: np.ndarray) -> np.ndarray:
    """Give the standard normal probability of intervals whose centres lie at this distance from 0."""
    return np.maximum(special.ndtr(half_width - distance) - special.ndtr(-half_width - distance), 1e-300)


class ScoreIntervals:
    """Holds where each forecast's z lies: in one of some pieces, with the chance `weight`, and normal within it.

    The arrays are (piece, forecast). Most forecasts have one piece. Ends are kept within ±IMPOSSIBLE.

    >>> upper_half = ScoreIntervals([0.0], [np.inf])
    >>> upper_half.mean.round(4), upper_half.variance.round(4)
    (array([0.7979]), array([0.3634]))
    """

    def __init__(self, lower: np.ndarray, upper: np.ndarray, weight: np.ndarray | None = None) -> None:
        lower, upper = (np.atleast_2d(end).clip(-IMPOSSIBLE, IMPOSSIBLE) for end in (lower, upper))
        self.centre, self.half_width = (lower + upper) / 2, (upper - lower) / 2
        self.weight = np.ones(lower.shape) if weight is None else weight
        self.wide = self.half_width > NARROW
        self._mass = _mass(abs(self.centre), self.half_width)

    @classmethod
    def of(cls, parts: Sequence[PitInterval]) -> Self:
        """Put the intervals of some runs of forecasts one after the other."""
        pieces = max(part.weights.shape[1] for part in parts)
        edges, weights = map(np.concatenate, zip(*(part.with_pieces(pieces) for part in parts), strict=True))
        return cls(edges.T[:-1], edges.T[1:], weights.T)

    def __len__(self) -> int:
        return self.centre.shape[1]

    def __getitem__(self, rows: np.ndarray | slice) -> Self:
        part = object.__new__(type(self))
        for name in _ARRAYS:
            setattr(part, name, getattr(self, name)[:, rows])
        return part

    @property
    def ends(self) -> np.ndarray:
        """Give the lower and upper ends, as (2, piece, forecast)."""
        return np.array([self.centre - self.half_width, self.centre + self.half_width])

    @cached_property
    def pit_ends(self) -> np.ndarray:
        return special.ndtr(self.ends)

    def average(self, by_piece: np.ndarray) -> np.ndarray:
        """Average values (..., piece, forecast) over the pieces."""
        return (self.weight * by_piece).sum(axis=-2)

    @cached_property
    def _moments(self) -> tuple[np.ndarray, np.ndarray]:
        (lower, upper), densities = self.ends, np.exp(-(self.ends**2) / 2) / np.sqrt(2 * np.pi)
        at_lower, at_upper = densities * self.wide / self._mass
        means = np.where(self.wide, at_lower - at_upper, self.centre)
        squares = np.where(self.wide, 1 + lower * at_lower - upper * at_upper, self.centre**2)
        return self.average(means), self.average(squares)

    @property
    def mean(self) -> np.ndarray:
        """Give the expectation of each z."""
        return self._moments[0]

    @property
    def variance(self) -> np.ndarray:
        """Give the variance that a draw would add to each z."""
        return np.maximum(self._moments[1] - self.mean**2, 0)

    def log_ratio(self, mean: np.ndarray | float = 0.0, log_variance: np.ndarray | float = 0.0) -> np.ndarray:
        """Give the log of each forecast's expected likelihood ratio, of another normal distribution to N(0, 1).

        Within a piece, that expectation is the ratio of the piece's two probabilities. Parameters of shape
        (k, 1, forecast) give k rows at once.
        """
        means, log_variances = (np.array(own, float, ndmin=3)[:, 0].copy() for own in (mean, log_variance))
        logs = expected_log_ratios(self.pieces, means, log_variances)
        return logs if max(np.ndim(mean), np.ndim(log_variance)) == 3 else logs[0]

    @cached_property
    def pieces(self) -> np.ndarray:
        """Give the intervals in the form that the compiled functions take."""
        return np.ascontiguousarray(np.array([self.centre, self.half_width, self.weight, self._mass]).T)

    def split(self, share: np.ndarray) -> tuple[Self, Self]:
        """Cut each piece into the lowest `share` of its probability, and the rest."""
        (lower, upper), (start, end) = self.ends, self.pit_ends
        cut = np.where(share <= 0, lower, np.where(share >= 1, upper, special.ndtri(start + share * (end - start))))
        return type(self)(lower, cut, self.weight * share), type(self)(cut, upper, self.weight * (1 - share))

    def split_at_median(self) -> tuple[Self, Self]:
        """Cut each piece into its parts below and above z = 0."""
        return self._halves

    @cached_property
    def _halves(self) -> tuple[Self, Self]:
        return self.split(share_below_median(self.pit_ends))

    def distinct(self, weights: np.ndarray) -> tuple[Self, np.ndarray]:
        """Give each distinct interval once, with the sum of its forecasts' `weights`. Quantiles have few."""
        _, first, which = np.unique(self.mean + 1j * self.variance, return_index=True, return_inverse=True)
        return self[first], np.bincount(which, weights)

    def replaced(self, rows: np.ndarray, lower: np.ndarray | float, upper: np.ndarray | float) -> Self:
        """Give these intervals with other ends for some forecasts."""
        ends = self.ends
        ends[0][:, rows], ends[1][:, rows] = lower, upper
        return type(self)(ends[0], ends[1], self.weight)


def share_below_median(pit_ends: np.ndarray) -> np.ndarray:
    """Give the share of each interval of the PIT that lies below one half."""
    start, end = pit_ends
    return np.divide((0.5 - start).clip(0, end - start), end - start, out=1.0 * (start < 0.5), where=end > start)


def joined(parts: Iterable[ScoreIntervals]) -> ScoreIntervals:
    """Put together parts of the same forecasts, whose weights add up to 1."""
    ends, weights = zip(*((part.ends, part.weight) for part in parts), strict=True)
    lower, upper = np.concatenate(ends, axis=1)
    return ScoreIntervals(lower, upper, np.concatenate(weights))


class ScoreBounds(NamedTuple):
    """Holds the intervals of some forecasts, and the lowest and the highest that they could be.

    The three differ only where an outcome equals a quantile. Its interval then has ends that the forecast left open.
    """

    stated: ScoreIntervals
    lowest: ScoreIntervals
    highest: ScoreIntervals

    def without(self, rows: np.ndarray) -> ScoreBounds:
        """Forget some outcomes, by letting their intervals hold every z."""
        if self.lowest is self.highest:
            return ScoreBounds(*[self.stated.replaced(rows, -np.inf, np.inf)] * 3)
        return ScoreBounds(*(own.replaced(rows, -np.inf, np.inf) for own in self))

    def sizes(self) -> tuple[ScoreIntervals, ScoreIntervals]:
        """Give the z that is nearest to 0 and the one that is farthest, for each draw. No piece holds both signs."""
        negative, positive = self.highest.split_at_median()[0], self.lowest.split_at_median()[1]
        if self.lowest is self.highest:
            return (both := joined([negative, positive])), both
        rest = np.maximum(self.lowest.weight - negative.weight - positive.weight, 0).sum(axis=0, keepdims=True)
        turn, zero = share_below_median((self.lowest.pit_ends + self.highest.pit_ends) / 2), np.zeros(rest.shape)
        return (
            joined([negative, positive, ScoreIntervals(zero, zero, rest)]),
            joined([self.lowest.split(turn)[0], self.highest.split(turn)[1], ScoreIntervals(zero, zero, zero)]),
        )


class LikelihoodFit(NamedTuple):
    """Holds the normal distribution that explains the intervals best, and the log likelihood that it gains."""

    mean: float
    log_variance: float
    gain: float


def fit_normal(intervals: ScoreIntervals, weights: np.ndarray, *, mean: bool, variance: bool) -> LikelihoodFit:
    """Fit the `mean` of z, its `variance` or both by weighted maximum likelihood. The other stays as in N(0, 1)."""
    centre = np.average(intervals.mean, weights=weights) * mean
    square = np.average((intervals.mean - centre) ** 2 + intervals.variance, weights=weights)
    best, free = np.array([centre, np.log(max(square, 1e-300)) * variance]), np.array([mean, variance])

    def loss(values: np.ndarray) -> float:
        best[free] = values
        return -float(weights @ intervals.log_ratio(*best))

    found, limits = best[free], (-WIDEST_FIT, WIDEST_FIT)
    is_wide = intervals.variance.any()  # for points, the moments are the maximum already
    if is_wide and not mean:  # a survey needs thousands of these fits, and a search along a line starts much faster
        found = optimize.minimize_scalar(loss, bounds=limits).x
    elif is_wide:
        found = optimize.minimize(loss, found.clip(*limits), method="L-BFGS-B", bounds=[limits] * len(found)).x
    gain = -loss(found)
    return LikelihoodFit(float(best[0]), float(best[1]), max(gain, 0.0))
