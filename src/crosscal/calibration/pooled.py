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

STAKES = np.array([0.2, 0.5, 1.0, 2.0])  # each up and down; high ones pay where many series average out the noise
CREDIT = 10.0  # how many times smaller than the exact p-value a t-test's may be


@dataclass(frozen=True)
class Bets:
    """Arrays (forecast, bet). Where a bet is not placed, as against an absent rival, gains and cost are 0."""

    gains: tuple[np.ndarray, np.ndarray]  # u v and -u v, each at the least that it may be
    cost: np.ndarray  # u² / 2
    placed: np.ndarray

    @classmethod
    def on(cls, instruments: np.ndarray, lowest: np.ndarray, highest: np.ndarray) -> "Bets":
        """From instruments that are NaN where there is none, and the bounds of the responses."""
        placed = ~np.isnan(instruments)
        u = np.where(placed, instruments, 0.0)
        one, other = u * lowest, u * highest
        return cls((np.minimum(one, other), -np.maximum(one, other)), u * u / 2, placed)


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


def _mixed(log_e: list[np.ndarray]) -> np.ndarray:
    return np.logaddexp.reduce(log_e) - np.log(len(log_e))


def _t_statistics(gains: np.ndarray, weights: np.ndarray, freedom: np.ndarray) -> np.ndarray:
    """Of mean gains (date, bet), as if dates that overlap were one."""
    mean = (weights * gains).sum(axis=0) / (freedom + 1)
    variance = (weights * (gains - mean) ** 2).sum(axis=0) / freedom
    return mean * np.sqrt((freedom + 1) / np.maximum(variance, 1e-12))


def pooled_test(bets: Bets, date: np.ndarray, shares: np.ndarray) -> PooledResult:
    """An e-value for each bet, and a t-test of its mean gain over dates. `date` indexes `shares`.

    The t-test is stronger where series move together. But it takes the dates' spread for all the risk there is,
    which fails when a rare shock has not yet come. So it is believed only as far as the e-value backs it.
    """
    by_date = summing(date)
    counts = by_date @ bets.placed.astype(float)
    weights, counts = shares[:, None] * (counts > 0), np.maximum(counts, 1)
    cost = np.where(bets.placed, bets.cost, np.inf)  # so that a bet not placed adds nothing to its date
    factors = (by_date @ np.exp(stake * (gain - stake * cost)) / counts for gain in bets.gains for stake in STAKES)
    log_e = _mixed([(weights * np.log(np.maximum(factor, 1e-300))).sum(axis=0) for factor in factors])

    separate = weights.sum(axis=0)
    freedom = np.where(separate.round(6) >= FEWEST_PERIODS, separate - 1, np.nan)
    up, down = (np.maximum(_t_statistics(by_date @ gain / counts, weights, freedom), 0) for gain in bets.gains)
    backed = np.exp(-np.maximum(log_e + np.log(CREDIT), 0))
    return PooledResult(log_e, up - down, np.maximum(2 * special.stdtr(freedom, -(up + down)), backed))


def series_e_values(bets: Bets, series: np.ndarray, shares: np.ndarray) -> np.ndarray:
    """The log e-value (series, bet) of each series by itself, from each forecast's series and share."""
    by_series = summing(series, shares)
    cost, gains = by_series @ bets.cost, [by_series @ gain for gain in bets.gains]
    return _mixed([stake * (gain - stake * cost) for gain in gains for stake in STAKES])
