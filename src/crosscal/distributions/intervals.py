"""Place an outcome in its forecast: as the interval of PIT values that holds it, or as one draw from that interval.

An outcome that was rounded is known only to lie in a cell, from half a step below it to half a step above.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special


class Placed(NamedTuple):
    """Where outcomes fell in their forecasts, for one set of draws."""

    pit: np.ndarray
    z: np.ndarray  # the normal scores: the standard normal quantiles of the PITs


class PitInterval(NamedTuple):
    """The distribution of each randomised PIT, given its outcome. It is uniform within each of k pieces."""

    edges: np.ndarray  # (period, k + 1) ascending normal scores, which keep the tails accurate. They may be infinite
    weights: np.ndarray  # (period, k) the chance of each piece

    @classmethod
    def between(cls, low: np.ndarray, high: np.ndarray) -> PitInterval:
        """Make intervals of one piece from their ends, as normal scores."""
        return cls(np.column_stack([low, np.maximum(low, high)]), np.ones((len(low), 1)))

    @property
    def low(self) -> np.ndarray:
        return self.edges[:, 0]

    @property
    def high(self) -> np.ndarray:
        return self.edges[:, -1]

    def with_pieces(self, count: int) -> PitInterval:
        """Add empty pieces at the top, so that intervals of different families can share an array."""
        extra = ((0, 0), (0, count - self.weights.shape[1]))
        return PitInterval(np.pad(self.edges, extra, "edge"), np.pad(self.weights, extra)) if extra[1][1] else self

    def share_below(self, level: float) -> np.ndarray:
        """Give the chance that each PIT is at most `level`."""
        return self.shares_below([level])[0]

    def shares_below(self, levels: ArrayLike) -> np.ndarray:
        """Give `share_below` for several levels, as an array (level, period)."""
        edges = special.ndtr(self.edges)
        start, width = edges[:, :-1], np.maximum(np.diff(edges, axis=1), 1e-300)
        passed = ((np.reshape(levels, (-1, 1, 1)) - start + 1e-300) / width).clip(0, 1)
        return (passed * self.weights).sum(axis=2)


def normal_score(below: np.ndarray, above: np.ndarray) -> np.ndarray:
    """Give the normal score of a point with these probabilities on its two sides, from the nearer tail."""
    return np.where(below < above, 1.0, -1.0) * special.ndtri(np.minimum(below, above))


def normal_score_of_logs(below: np.ndarray, above: np.ndarray) -> np.ndarray:
    """Do as `normal_score` does, from the logs of the probabilities."""
    return np.where(below < above, 1.0, -1.0) * special.ndtri_exp(np.minimum(below, above))


def draw_between(low: np.ndarray, high: np.ndarray, v: np.ndarray) -> Placed:
    """Draw the PIT uniformly between the normal scores `low` and `high`, keeping each tail accurate."""
    below, above = (
        np.logaddexp(np.log1p(-v) + special.log_ndtr(side * low), np.log(v) + special.log_ndtr(side * high))
        for side in (1, -1)
    )
    return Placed(np.minimum(np.exp(below), 1.0), normal_score_of_logs(below, above))


class CellOverGaps(NamedTuple):
    """Rounding cells, for forecasts that place an outcome only in a gap between two levels.

    A gap is picked by its share of the cell, and the PIT is then uniform over that whole gap. So the guessed
    probabilities at the cell's ends matter only where it meets several gaps. Where they are NaN or equal, the PIT is
    that of an outcome which was not rounded.
    """

    levels: np.ndarray  # (period, k)
    low: np.ndarray  # the guessed probability below each cell
    high: np.ndarray  # and that up to its end

    def _usable(self) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
        rows = np.flatnonzero(self.high > self.low)
        edges = np.pad(self.levels[rows], ((0, 0), (1, 1)), constant_values=(0.0, 1.0))
        return rows, self.low[rows], self.high[rows], edges

    def draw(self, v: np.ndarray, unrounded: Placed) -> Placed:
        """Draw the PITs."""
        rows, low, high, edges = self._usable()
        drawn, own = low + v[rows] * (high - low), np.arange(len(rows))
        gap = (edges[:, 1:-1] < drawn[:, None]).sum(axis=1)
        start, end = edges[own, gap], edges[own, gap + 1]
        from_, to = np.maximum(start, low), np.minimum(end, high)
        straddles = (to > from_) & ((start > low) | (end < high))
        with np.errstate(invalid="ignore", divide="ignore"):
            pit = (start + (end - start) * (drawn - from_) / (to - from_))[straddles].clip(1e-16, 1 - 1e-16)
        placed = Placed(unrounded.pit.copy(), unrounded.z.copy())
        placed.pit[rows[straddles]], placed.z[rows[straddles]] = pit, special.ndtri(pit)
        return placed

    def interval(self, unrounded: PitInterval) -> PitInterval:
        """Give the distribution of `draw` in three pieces: the first gap, the whole gaps between, and the last."""
        rows, low, high, edges = self._usable()
        first, last = (edges[:, 1:-1] <= low[:, None]).sum(axis=1), (edges[:, 1:-1] < high[:, None]).sum(axis=1)
        ends = np.take_along_axis(edges, np.column_stack([first, first + 1, last, last + 1]), 1)
        shares = np.diff(np.column_stack([low, ends[:, 1:3], high]), axis=1) / (high - low)[:, None]
        found, several = unrounded.with_pieces(3), last > first
        found.edges[rows[several]] = special.ndtri(ends[several].clip(0, 1))
        found.weights[rows[several]] = shares[several]
        return found
