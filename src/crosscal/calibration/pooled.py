"""Tests over many series at once, which hold under any dependence within a date.

A bet pairs a response v, which is N(0, 1) under the null, with an instrument u that was known at the origin.
For any stake m, exp(m u v - m² u² / 2) then has expectation 1, and so has its mean over the forecasts of a date.
These factors multiply over dates that do not overlap. By Hölder's inequality all dates may be used, each to the
power of its `date_shares`. The stakes are fixed and mixed, so nothing is lost to learning them.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse, special

from crosscal.calibration.design import FEWEST_PERIODS

STAKES = np.outer([-1, 1], [0.2, 0.5, 1.0, 2.0]).ravel()  # high ones pay where many series average out the noise
CREDIT = 10.0  # how many times smaller than the exact p-value a t-test's may be


@dataclass(frozen=True)
class Bets:
    """Arrays (forecast, bet). Where a bet is not placed, as against an absent rival, both are 0."""

    gain: np.ndarray  # u v
    cost: np.ndarray  # u² / 2
    placed: np.ndarray

    @classmethod
    def on(cls, instruments: np.ndarray, responses: np.ndarray) -> "Bets":
        """From instruments that are NaN where there is none."""
        placed = ~np.isnan(instruments)
        u = np.where(placed, instruments, 0.0)
        return cls(u * responses, u * u / 2, placed)


@dataclass(frozen=True)
class PooledResult:
    """An entry for each bet."""

    log_e: np.ndarray  # exact
    t: np.ndarray
    t_p_value: np.ndarray  # approximate; NaN where the dates are too few


def date_shares(dates: np.ndarray, known: np.ndarray) -> np.ndarray:
    """A share for each of the ascending `dates`, such that those of dates that all overlap sum to at most 1.

    `known` is the last date whose outcome was known when the date's forecasts were made.

    >>> date_shares(np.array([1, 2, 3, 9]), np.array([-1, 0, 1, 7]))
    array([0.5, 0.5, 0.5, 1. ])
    """
    own = np.arange(len(dates))
    first = np.minimum(np.searchsorted(dates, known, "right"), own)
    depth = np.bincount(first, minlength=len(dates) + 1).cumsum() - np.arange(len(dates) + 1)
    return 1 / np.maximum.reduceat(depth, np.column_stack([first, own + 1]).ravel())[::2]


def summing(group: np.ndarray, weights: np.ndarray | None = None) -> sparse.csc_array:
    """The matrix that sums rows within each group, for groups numbered from 0."""
    entries = np.ones(len(group)) if weights is None else weights
    return sparse.csc_array((entries, group, np.arange(len(group) + 1)))


def _mixed(log_e: np.ndarray) -> np.ndarray:
    """The mean over stakes, which run along the first axis."""
    return np.logaddexp.reduce(log_e, axis=0) - np.log(len(STAKES))


def pooled_test(bets: Bets, date: np.ndarray, shares: np.ndarray) -> PooledResult:
    """An e-value for each bet, and a t-test of its mean gain over dates. `date` indexes `shares`.

    The t-test is stronger where series move together. But it takes the dates' spread for all the risk there is,
    which fails when a rare shock has not yet come. So it is believed only as far as the e-value backs it.
    """
    by_date = summing(date)
    counts = by_date @ bets.placed.astype(float)
    weights, counts = shares[:, None] * (counts > 0), np.maximum(counts, 1)
    paths = []
    for stake in STAKES:
        factors = by_date @ (np.exp(stake * bets.gain - stake**2 * bets.cost) * bets.placed) / counts
        paths.append((weights * np.log(np.maximum(factors, 1e-300))).sum(axis=0))
    log_e = _mixed(np.array(paths))

    gains, separate = by_date @ bets.gain / counts, weights.sum(axis=0)
    freedom = np.where(separate >= FEWEST_PERIODS - 1e-9, separate - 1, np.nan)
    mean = (weights * gains).sum(axis=0) / (freedom + 1)
    variance = (weights * (gains - mean) ** 2).sum(axis=0) / freedom
    t = mean * np.sqrt(separate / np.maximum(variance, 1e-12))
    backed = np.exp(-np.maximum(log_e + np.log(CREDIT), 0))
    return PooledResult(log_e, t, np.maximum(2 * special.stdtr(freedom, -abs(t)), backed))


def series_e_values(bets: Bets, series: np.ndarray, shares: np.ndarray) -> np.ndarray:
    """The log e-value (series, bet) of each series by itself, from each forecast's series and share."""
    by_series, stakes = summing(series, shares), STAKES[:, None, None]
    return _mixed(stakes * (by_series @ bets.gain) - stakes**2 * (by_series @ bets.cost))
