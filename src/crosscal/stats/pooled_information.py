"""Tests whether a rival's disagreement helps to predict a forecaster's errors, over many series.

The null allows the forecaster its own faults: any spread, and a bias of its own in each series. Centring by a
series' whole record would let outcomes into earlier instruments, a bias that adds up over series. So instruments
are cleared by their past alone, and errors by their future alone (recursive demeaning).
"""

import numpy as np

from crosscal.stats.bets import Layout
from crosscal.stats.design import FEWEST_PERIODS
from crosscal.stats.intervals import ScoreIntervals
from crosscal.stats.kernel.arguments import floats, integers
from crosscal.stats.kernel.rivals import against_later, running_residuals
from crosscal.stats.pooled import summing

RIDGE = 1e-6
FAINTEST = 0.01  # a disagreement that is cleared to less than this is rounding
LARGEST_ERROR = 4.0


def news(disagreements: np.ndarray, own: np.ndarray, bounds: np.ndarray) -> np.ndarray:
    """Give what the disagreements (forecast, rival) add to the forecaster's `own` two parameters (forecast, 2).

    They are the residuals of a regression on the series' rows so far, and 0 where the rival is absent, which NaN
    marks. Each series has the rows between two consecutive `bounds`.
    """
    return running_residuals(floats(disagreements), floats(own), integers(bounds), RIDGE)


def contrasts(instruments: np.ndarray, bounds: np.ndarray) -> np.ndarray:
    """Give weights that sum to 0 in each series: each instrument is set against its own and all later periods."""
    return against_later(floats(instruments), integers(bounds))


def centred_errors(scores: np.ndarray) -> np.ndarray:
    """Bound and centre one series' normal scores. The centring changes only the variance of a contrast."""
    errors = scores.clip(-LARGEST_ERROR, LARGEST_ERROR)
    return errors - errors.mean()


def unseen_variances(intervals: ScoreIntervals, errors: np.ndarray) -> np.ndarray:
    """Give what to add to each squared error, so that rare events which have not happened still count as a risk.

    The coarser the intervals, the more of the square is replaced by the variance that the forecast implies, up to
    two thirds. For exact scores nothing is added.
    """
    return 2 / 3 * intervals.variance.mean() * (1 - intervals.variance - errors**2)


def information_scores(
    weights: np.ndarray, errors: np.ndarray, unseen: np.ndarray, present: np.ndarray, layout: Layout
) -> np.ndarray:
    """Give each rival a statistic that is about N(0, 1) or narrower under the null; NaN with too few dates.

    The variance is the sum of squares over dates, so that no few dates can make the statistic large.
    """
    sums, present = summing(layout.date, errors) @ weights, present.astype(float)
    rounding = FAINTEST * (summing(layout.date, abs(errors)) @ present)
    variance = (1 / layout.date_shares) @ (sums**2 + rounding**2)
    variance += np.maximum((unseen / layout.date_shares[layout.date]) @ weights**2, 0)
    enough = (summing(layout.date) @ present > 0).sum(axis=0) >= FEWEST_PERIODS
    return np.where(enough, sums.sum(axis=0) / np.sqrt(np.maximum(variance, 1e-300)), np.nan)
