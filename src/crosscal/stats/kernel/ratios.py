"""Works out likelihood ratios for normal scores that are known only to lie in intervals."""

import math

import numpy as np
from scipy import special

from crosscal.stats.kernel.compile import entry_point, inlined

NARROW = 1e-5  # an interval with a smaller half-width counts as a point
STEPS, FARTHEST = 64, 16  # the table of the normal tail has so many rows for each unit, up to this score


def _tail_series() -> np.ndarray:
    """Give eight terms of the Taylor series of P(Z > x), about the middle of each step.

    That is several times as fast as `erfc`. Its relative error is about 1e-15 up to 4, and 1e-12 at the end.
    """
    x = (np.arange(STEPS * FARTHEST) + 0.5) / STEPS
    density = np.exp(-(x**2) / 2) / math.sqrt(2 * math.pi)
    terms = [(-1) ** k * special.eval_hermitenorm(k - 1, x) * density / math.factorial(k) for k in range(1, 8)]
    return np.column_stack([special.ndtr(-x), *terms])


_SERIES = _tail_series()


@inlined
def upper_tail(x: float) -> float:
    """Give P(Z > x) for a standard normal Z."""
    if not abs(x) < FARTHEST:
        return math.erfc(x / math.sqrt(2)) / 2
    row = np.uint64(abs(x) * STEPS)
    h = abs(x) - (row + 0.5) / STEPS
    square = h * h
    low = _SERIES[row, 0] + h * _SERIES[row, 1] + square * (_SERIES[row, 2] + h * _SERIES[row, 3])
    high = _SERIES[row, 4] + h * _SERIES[row, 5] + square * (_SERIES[row, 6] + h * _SERIES[row, 7])
    tail = low + square * square * high
    return tail if x > 0 else 1 - tail


@inlined
def probability_within(distance: float, reach: float) -> float:
    """Give the standard normal probability within `reach` of a point at this distance from 0."""
    return max(upper_tail(distance - reach) - upper_tail(distance + reach), 1e-300)


@inlined
def _log_ratio(centre: float, half_width: float, mass: float, mean: float, log_variance: float) -> float:
    precision = math.exp(-log_variance / 2) if log_variance != 0 else 1.0
    distance = abs(centre - mean) * precision
    if not half_width > NARROW:
        return (centre**2 - distance**2 - log_variance) / 2
    return math.log(probability_within(distance, half_width * precision) / mass)


@inlined
def averaged_log_ratio(pieces: np.ndarray, at: int, mean: float, log_variance: float) -> float:
    """Average one forecast's ratios over its pieces, as a multiple of the largest so that none overflows."""
    largest, total = -math.inf, 0.0
    for k in range(pieces.shape[1]):
        weight = pieces[at, k, 2]
        if weight > 0:
            found = _log_ratio(pieces[at, k, 0], pieces[at, k, 1], pieces[at, k, 3], mean, log_variance)
            if found > largest:
                total = total * math.exp(largest - found) + weight if total > 0 else weight
                largest = found
            else:
                total += weight * math.exp(found - largest)
    return largest if total == 1 else largest + math.log(total)


@entry_point
def expected_log_ratios(pieces: np.ndarray, mean: np.ndarray, log_variance: np.ndarray) -> np.ndarray:
    """Give the log of the expected ratio of N(mean, variance) to N(0, 1), as an array (row, forecast).

    `pieces` is (forecast, piece, 4), with each piece's centre, half-width, weight and standard normal probability.
    The two parameters are (row, forecast), and are repeated along an axis of length 1.
    """
    logs = np.empty((max(len(mean), len(log_variance)), len(pieces)))
    for row in range(len(logs)):
        means = mean[min(row, len(mean) - 1)]
        log_variances = log_variance[min(row, len(log_variance) - 1)]
        for at in range(len(pieces)):
            own = means[min(at, len(means) - 1)]
            logs[row, at] = averaged_log_ratio(pieces, at, own, log_variances[min(at, len(log_variances) - 1)])
    return logs
