"""Tests over many series at once, which hold under any dependence within a date.

A bet has expectation 1, and so has its mean over the forecasts of a date. These factors multiply over dates that do
not overlap. By Hölder's inequality all dates may be used, each to the power of its `date_shares`.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse, special

from crosscal.stats.bets import Bets, Layout
from crosscal.stats.design import FEWEST_PERIODS
from crosscal.stats.kernel.arguments import floats
from crosscal.stats.kernel.payments import sums_of_log_means

CREDIT = 10.0  # how many times smaller than the exact p-value a t-test's may be


class PooledResult(NamedTuple):
    """Holds the pooled tests of some bets. The last axis is the bet."""

    log_e: np.ndarray
    series_log_e: np.ndarray  # of each series by itself
    t: np.ndarray
    t_p_value: np.ndarray  # approximate; NaN where the dates are too few


def dates_known(dates: np.ndarray, known: np.ndarray) -> np.ndarray:
    """Count how many of the ascending `dates` had their outcomes when each one's forecasts were made.

    `known` is the time up to which outcomes were then known.
    """
    return np.minimum(np.searchsorted(dates, known, "right"), np.arange(len(dates)))


def date_shares(dates: np.ndarray, known: np.ndarray) -> np.ndarray:
    """Give a share to each of the ascending `dates`, such that those of dates that all overlap sum to at most 1.

    >>> date_shares(np.array([1, 2, 3, 9]), np.array([-1, 0, 1, 7]))
    array([0.5, 0.5, 0.5, 1. ])
    """
    own, first = np.arange(len(dates)), dates_known(dates, known)
    depth = np.bincount(first, minlength=len(dates) + 1).cumsum() - np.arange(len(dates) + 1)
    return 1 / np.maximum.reduceat(depth, np.column_stack([first, own + 1]).ravel())[::2]


def summing(group: np.ndarray, weights: np.ndarray | None = None) -> sparse.csc_array:
    """Make the matrix that sums rows within each group, for groups numbered from 0."""
    entries = np.ones(len(group)) if weights is None else weights
    return sparse.csc_array((entries, group, np.arange(len(group) + 1)))


def _mixed(log_e: np.ndarray) -> np.ndarray:
    """Give the log of the mean over the plays, which are the last axis."""
    top = log_e.max(axis=-1)
    return top + np.log(np.exp(log_e - top[..., None]).mean(axis=-1))


def _t_statistics(gains: np.ndarray, weights: np.ndarray, freedom: np.ndarray) -> np.ndarray:
    """Give the t statistics of mean gains (..., date, bet), as if dates that overlap were one."""
    mean = (weights * gains).sum(axis=-2) / (freedom + 1)
    variance = (weights * (gains - mean[..., None, :]) ** 2).sum(axis=-2) / freedom
    return mean * np.sqrt((freedom + 1) / np.maximum(variance, 1e-12))


def pooled_test(bets: Bets, layout: Layout) -> PooledResult:
    """Compute e-values for each bet, and a t-test of its mean gain over dates.

    The t-test is stronger where series move together. But it takes the dates' spread for all the risk there is,
    which fails when a rare shock has not yet come. So its p-value is at least a tenth of the e-value's.
    """
    totals = bets.totals(layout)
    weights, counts = layout.date_shares[:, None] * (totals.counts > 0), np.maximum(totals.counts, 1)
    log_e = _mixed(sums_of_log_means(totals.ratios, totals.counts, floats(layout.date_shares)))

    separate = weights.sum(axis=0)
    freedom = np.where(separate.round(6) >= FEWEST_PERIODS, separate - 1, np.nan)
    up, down = np.maximum(_t_statistics(totals.gains / counts, weights, freedom), 0)
    backed = np.exp(-np.maximum(log_e + np.log(CREDIT), 0))
    return PooledResult(
        log_e, _mixed(totals.logs), up - down, np.maximum(2 * special.stdtr(freedom, -(up + down)), backed)
    )
