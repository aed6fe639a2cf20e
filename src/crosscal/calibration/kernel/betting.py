"""The bets behind the e-process: predictive densities for the next normal score, from the past alone."""

import math

import numpy as np

from crosscal.calibration.kernel.compile import entry_point, hot

MEAN_PRIOR = 3.0  # periods' worth of belief that a coefficient of the mean is 0
VARIANCE_PRIOR = 6.0  # periods' worth of belief that the variance is 1
SPREAD_PRIOR = 30.0  # periods' worth of belief that the variance does not follow the regressors


@hot
def _student_bet(y: float, past: int, squares: float, uu: float, uc: float, cc: float) -> float:
    """Log of the normal-inverse-gamma predictive density of y over the N(0, 1) density.

    The design up to and including now is whitened, so its past rows have cross-product (past + 1) I - u u',
    where u is the current row. c is the sum of past rows times their scores. Three inner products suffice.
    """
    total = past + 1 + MEAN_PRIOR
    room = total - uu
    df = VARIANCE_PRIOR + past
    unexplained = VARIANCE_PRIOR + max(squares - (cc + uc * uc / room) / total, 0.0)
    width = unexplained * total / room
    log_t = math.lgamma((df + 1) / 2) - math.lgamma(df / 2) - (df + 1) / 2 * math.log1p((y - uc / room) ** 2 / width)
    return log_t - 0.5 * math.log(width / 2) + 0.5 * y * y


@entry_point
def log_bets(scores: np.ndarray, regressors: np.ndarray, constant: float, collinear: float) -> np.ndarray:
    """Log likelihood ratios (period, bet) for three bets: on bias and spread, on a mean that follows the
    regressors, and on a variance that follows them. Row t uses regressors up to t and scores before t.
    """
    n, k = regressors.shape
    bets = np.empty((n, 3))
    mean, size, scatter, factor = np.zeros(k), np.zeros(k), np.zeros((k, k)), np.zeros((k, k))
    raw = np.zeros((3, k))  # the current row, and the past rows summed with weights y and y^2 - 1
    white = np.zeros((3, k))
    total = squares = 0.0
    for t in range(n):
        excess = squares - t
        for a in range(k):
            raw[0, a] = regressors[t, a] - regressors[0, a] - mean[a]
            size[a] = max(size[a], abs(regressors[t, a]))
        for a in range(k):
            for b in range(a + 1):
                scatter[a, b] += raw[0, a] * raw[0, b] * t / (t + 1)
        for a in range(k):  # move the centre to the mean that includes this period
            move = raw[0, a] / (t + 1)
            mean[a] += move
            raw[0, a] -= move
            raw[1, a] -= move * total
            raw[2, a] -= move * excess
        uu, uc, cc, ue = 1.0, total, total * total, excess
        for a in range(k):  # Cholesky, passing over columns that so far are constant or collinear
            variance = scatter[a, a] / (t + 1)
            rest = variance
            for b in range(a):
                entry = scatter[a, b] / (t + 1)
                for c in range(b):
                    entry -= factor[a, c] * factor[b, c]
                factor[a, b] = entry * factor[b, b]
                rest -= factor[a, b] ** 2
            keep = rest > max(collinear**2 * variance, (constant * size[a]) ** 2)
            factor[a, a] = 1 / math.sqrt(rest) if keep else 0.0
            for row in range(3):
                entry = raw[row, a]
                for b in range(a):
                    entry -= factor[a, b] * white[row, b]
                white[row, a] = entry * factor[a, a]
            uu, uc = uu + white[0, a] ** 2, uc + white[0, a] * white[1, a]
            cc, ue = cc + white[1, a] ** 2, ue + white[0, a] * white[2, a]
        uu, y = min(uu, t + 1.0), scores[t]
        bets[t, 0] = _student_bet(y, t, squares, 1.0, total, total * total)
        bets[t, 1] = _student_bet(y, t, squares, uu, uc, cc)
        variance = min(max(1 + ue / (t + 1 + SPREAD_PRIOR - uu), 0.4), 5.0)
        bets[t, 2] = 0.5 * (y * y * (1 - 1 / variance) - math.log(variance))
        total, squares = total + y, squares + y * y
        for a in range(k):
            raw[1, a] += raw[0, a] * y
            raw[2, a] += raw[0, a] * (y * y - 1)
    return bets
