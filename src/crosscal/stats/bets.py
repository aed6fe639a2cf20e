"""Bets against a normal score z that is N(0, 1) given an instrument u, which was known at the origin.

A bet is the likelihood ratio of another distribution, averaged over the interval that holds z. So its expectation
is 1. The stakes are fixed, and all are played, so nothing is lost to learning them. Where a tie leaves the interval
within bounds, a bet takes the bound that pays less.
"""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from crosscal.stats.intervals import ScoreBounds, ScoreIntervals
from crosscal.stats.kernel.arguments import floats, integers
from crosscal.stats.kernel.payments import add_bets, add_gains

STAKES = (0.2, 0.5, 1.0, 2.0)  # each up and down; high ones pay where many series average out the noise


class Layout(NamedTuple):
    """Says where each forecast belongs. Dates and series are numbered from 0."""

    date: np.ndarray
    date_shares: np.ndarray  # one for each date
    series: np.ndarray
    shares: np.ndarray  # in a test of the forecast's series alone


class Totals(NamedTuple):
    """Sums what some bets paid. A play is a direction and a stake."""

    counts: np.ndarray  # (date, bet) of the bets that were placed
    gains: np.ndarray  # (up or down, date, bet) what a t-test averages, with expectation at most 0
    ratios: np.ndarray  # (date, bet, play)
    logs: np.ndarray  # (series, bet, play) of the ratios, each times its forecast's share


class Bets(ABC):
    """Holds the bets on some `instruments` (forecast, bet), which are NaN where none is placed."""

    instruments: np.ndarray

    @abstractmethod
    def totals(self, layout: Layout) -> Totals: ...


class _OrderedBets(Bets):
    """Bets that pay more as some quantity rises if u is positive, and as it falls if u is negative."""

    on_spread: bool

    def __init__(self, instruments: np.ndarray, least: ScoreIntervals, most: ScoreIntervals) -> None:
        self.instruments, self._least, self._most = floats(instruments), least, most

    @abstractmethod
    def _quantity(self, intervals: ScoreIntervals) -> np.ndarray:
        """Give the expectation of the quantity, which has mean 0 under the null."""

    def totals(self, layout: Layout) -> Totals:
        both, stakes = (self._least, self._most), np.array([*STAKES, *(-stake for stake in STAKES)])
        places, bets = (
            (integers(layout.date), integers(layout.series), floats(layout.shares)),
            self.instruments.shape[1],
        )
        sums = np.zeros((3, len(layout.date_shares), bets))
        ratios, logs = (np.zeros((size, bets, len(stakes))) for size in (sums.shape[1], layout.series.max() + 1))
        add_gains(np.concatenate([self._quantity(own) for own in both]), self.instruments, places[0], sums)
        pieces = np.concatenate([own.pieces for own in both])
        add_bets(pieces, self.instruments, stakes, self.on_spread, *places, ratios, logs)
        return Totals(sums[0], sums[1:], ratios, logs)


class MeanBets(_OrderedBets):
    """Bets that z has mean m u, for a stake m."""

    on_spread = False

    def __init__(self, instruments: np.ndarray, scores: ScoreBounds) -> None:
        super().__init__(instruments, scores.lowest, scores.highest)

    def _quantity(self, intervals: ScoreIntervals) -> np.ndarray:
        return intervals.mean


class SpreadBets(_OrderedBets):
    """Bets that z has variance exp(m u), for a stake m."""

    on_spread = True

    def __init__(self, instruments: np.ndarray, scores: ScoreBounds) -> None:
        super().__init__(instruments, *scores.sizes())

    def _quantity(self, intervals: ScoreIntervals) -> np.ndarray:
        return intervals.average(4 * abs(intervals.pit_ends.mean(axis=0) - 0.5) - 1)  # uniform on (-1, 1) for points


class ShapeBets(Bets):
    """Bets that the PIT's density has a cosine wave in it, as it has for skewed errors or heavy tails."""

    HALF_WAVES = np.array([2, 3, 4])
    STAKES = 0.45 * np.array(STAKES)  # so that no bet can lose all

    def __init__(self, scores: ScoreBounds) -> None:
        self.instruments = np.ones((len(scores.stated), len(self.HALF_WAVES)))
        low, high, k = scores.lowest.pit_ends, scores.highest.pit_ends, self.HALF_WAVES[:, None, None]
        start, end = (low + high) / 2
        waves = np.cos(np.pi * k * (start + end) / 2) * np.sinc(k * (end - start) / 2)
        slacks = np.pi * k * (high - low).mean(axis=0) / 2  # a cosine moves by no more than its argument does
        wave, slack = (scores.lowest.average(values).T for values in (waves, slacks))
        self._gains = np.maximum(np.stack([wave - slack, -wave - slack], axis=2), -1)  # (forecast, bet, up or down)

    def log_ratios(self) -> np.ndarray:
        """Give the log of what each bet pays (forecast, bet, play)."""
        return np.log1p(self._gains[..., None] * self.STAKES).reshape(*self.instruments.shape, -1)

    def totals(self, layout: Layout) -> Totals:
        counts, gains = (_summed(own, layout.date) for own in (self.instruments, self._gains))
        ratios = counts[..., None] + (gains[..., None] * self.STAKES).reshape(*counts.shape, -1)
        logs = _summed(self.log_ratios() * layout.shares[:, None, None], layout.series)
        return Totals(counts, np.moveaxis(gains, 2, 0), ratios, logs)


def _summed(values: np.ndarray, group: np.ndarray) -> np.ndarray:
    """Sum the rows of each group, for groups numbered from 0."""
    size = values[0].size
    cells = group[:, None] * size + np.arange(size)
    return np.bincount(cells.ravel(), values.ravel()).reshape(-1, *values.shape[1:])
