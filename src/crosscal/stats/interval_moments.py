"""The parts of the test `moments` for scores that are known only to lie in intervals.

Each moment is replaced by its expectation given the interval. That keeps its null mean, but its null variance is
smaller, and differs from forecast to forecast. For intervals of no width, the parts are those of `moments_test`.
"""

import numpy as np
from scipy import optimize, special

from crosscal.stats.instruments import COLLINEAR
from crosscal.stats.intervals import ScoreIntervals, fit_normal, joined
from crosscal.stats.kernel.blocks import moment_statistics
from crosscal.stats.moments import LOWEST_FOLDED, folded_scores


def null_variances(intervals: ScoreIntervals) -> np.ndarray:
    """Estimate the variance that each expected z has under the null.

    One less the variance within the interval is unbiased for it, and so is the square of the expected z. The coarser
    the intervals, the more the square counts, up to a third. That share offsets the skewness of rare events.
    """
    share = intervals.variance.mean() / 3
    return np.maximum((1 - share) * np.maximum(1 - intervals.variance, 0) + share * intervals.mean**2, 1e-12)


def folded(intervals: ScoreIntervals) -> ScoreIntervals:
    """Give the intervals that hold the normal score of |z|."""
    halves = joined(intervals.split_at_median())
    lower, upper = np.sort(folded_scores(halves.ends, -np.inf), axis=0)
    return ScoreIntervals(lower, upper, halves.weight)


def _equivalent_mean_square(intervals: ScoreIntervals) -> float:
    """Give the mean square at which as many exact scores would be as strong evidence of a wrong spread."""
    fit = fit_normal(intervals, np.full(len(intervals), 2 / len(intervals)), mean=False, variance=True)
    farthest = np.copysign(fit.gain + 2, fit.log_variance)
    return float(np.exp(optimize.brentq(lambda x: np.expm1(x) - x - fit.gain, 0, farthest)))


class IntervalMoments:
    """Tests one series, whose forecasts have different `places` and of which `separate` do not overlap."""

    def __init__(self, intervals: ScoreIntervals, places: np.ndarray, overlap: int, separate: float) -> None:
        self._intervals, self._places, self._overlap = intervals, np.array(places, np.int64), int(overlap)
        self._variances = null_variances(intervals)
        self.bias = self._projection(intervals.mean, self._variances, np.ones((len(places), 1)))
        self.spread = self._spread(separate)

    def given(self, instruments: np.ndarray) -> tuple[float, float]:
        """Give the p-values of a mean and of a spread that follow the instruments, or NaN if none varies."""
        sizes = folded(self._intervals)
        return (
            self._projection(self._intervals.mean, self._variances, instruments),
            self._projection(np.maximum(sizes.mean, LOWEST_FOLDED), null_variances(sizes), instruments),
        )

    def _projection(self, values: np.ndarray, variances: np.ndarray, columns: np.ndarray) -> float:
        """Test whether values follow some columns. Scaling one down and the other up leaves their products alone."""
        sd = np.sqrt(variances)
        scaled, columns = (values / sd)[None], np.ascontiguousarray(columns * sd[:, None])
        statistics, freedom = moment_statistics(scaled, scaled, columns, self._places, self._overlap, COLLINEAR)
        return float(special.chdtrc(freedom[0, 2], statistics[0, 2])) if freedom[0, 2] else np.nan

    def _freedom(self) -> float:
        """Give the degrees of freedom of the mean square.

        Exact scores with correlation r have squares with correlation r². The square of an event's score is nearly
        a multiple of that score, and so has correlation r. Intervals lie between the two, by their coarseness.
        """
        scaled, coarseness = self._intervals.mean / np.sqrt(self._variances), self._intervals.variance.mean()
        n, square, inflation = len(scaled), max((scaled**2).mean(), 1e-300), 1.0
        for distance in range(1, self._overlap):
            later = self._places.searchsorted(self._places + distance).clip(max=n - 1)
            if (paired := self._places[later] == self._places + distance).any():
                r = np.clip((scaled * scaled[later])[paired].mean() / square, 0, 1)
                inflation += 2 * paired.mean() * (coarseness * r + (1 - coarseness) * r**2)
        most_overlapping = (self._places.searchsorted(self._places + self._overlap) - np.arange(n)).max()
        return n / min(inflation, int(most_overlapping))

    def _spread(self, separate: float) -> float:
        """Test the mean square against chi-squared, on both sides.

        Overlapping forecasts share their errors, so a long run of small errors can occur by chance. For ranges that
        seem too wide, count only the periods that do not overlap.
        """
        square, freedom = _equivalent_mean_square(self._intervals), self._freedom()
        p_value = 2 * min(special.chdtr(freedom, freedom * square), special.chdtrc(freedom, freedom * square))
        return float(max(p_value, 2 * special.chdtr(separate, separate * square)) if square < 1 else p_value)
