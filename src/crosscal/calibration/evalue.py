"""An e-process for cross-calibration: evidence that may be looked at after every period."""

import numpy as np
from numpy.typing import ArrayLike

from crosscal.calibration.design import CONSTANT, as_matrix, as_vector
from crosscal.calibration.kernel.betting import log_bets
from crosscal.errors import InputError

WEIGHTS = np.array([0.25, 0.5, 0.25])
COLLINEAR = 1e-4  # running cross-products resolve only half the digits that a full design does
IMPOSSIBLE = 8.0  # stands for an infinite score, which has probability 0 under the null


def e_process(
    scores: ArrayLike, regressors: ArrayLike | None = None, *, steps: int = 1, times: ArrayLike | None = None
) -> np.ndarray:
    """The log10 e-value after each period, for normal scores and the reference set's parameters.

    Under cross-calibration, the chance that it ever reaches log10(1 / alpha) is at most alpha. Entry t
    depends on rows 0 to t only. For forecasts several `steps` ahead, `times` gives each period's place on
    the calendar; each of the interleaved subseries runs its own process, and the e-value is the largest
    of them divided by `steps`.

    >>> bool(e_process(np.full(10, 2.0))[-1] > np.log10(20))
    True
    """
    y = np.nan_to_num(as_vector(scores, "scores"), posinf=IMPOSSIBLE, neginf=-IMPOSSIBLE).clip(-1e100, 1e100)
    x = as_matrix(regressors, len(y))
    time = np.arange(len(y)) if times is None else as_vector(times, "times")
    if steps < 1 or len(time) != len(y) or (np.diff(time) <= 0).any() or (time % 1).any():
        raise InputError("steps must be at least 1, and times must be increasing integers, one for each score.")
    phase = time % steps
    best = np.full(len(y), 0.0 if len(np.unique(phase)) < steps else -np.inf)
    for value in np.unique(phase):
        own = phase == value
        wealth = log_bets(y[own], np.ascontiguousarray(x[own]), CONSTANT, COLLINEAR).cumsum(axis=0)
        path = np.logaddexp.reduce(wealth + np.log(WEIGHTS), axis=1)
        best = np.maximum(best, np.r_[0.0, path][own.cumsum()])
    return (best - np.log(steps)) / np.log(10)


def anytime_p_value(path: np.ndarray) -> float:
    """One over the running maximum of a log10 e-process, capped at 1."""
    return float(10.0 ** -path.max(initial=0.0))
