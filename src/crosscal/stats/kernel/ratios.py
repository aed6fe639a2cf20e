"""Works out likelihood ratios for normal scores that are known only to lie in intervals."""

import math

import numpy as np
from scipy import special

from crosscal.stats.kernel.compile import entry_point, hot, inlined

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
def _probability(distance: float, reach: float) -> float:
    return max(upper_tail(distance - reach) - upper_tail(distance + reach), 1e-300)


@inlined
def _log_ratio(centre: float, half_width: float, mass: float, mean: float, log_variance: float) -> float:
    precision = math.exp(-log_variance / 2) if log_variance != 0 else 1.0
    distance = abs(centre - mean) * precision
    if not half_width > NARROW:
        return (centre**2 - distance**2 - log_variance) / 2
    return math.log(_probability(distance, half_width * precision) / mass)


@hot
def _averaged(pieces: np.ndarray, at: int, mean: float, log_variance: float) -> float:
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
            logs[row, at] = _averaged(pieces, at, own, log_variances[min(at, len(log_variances) - 1)])
    return logs


@hot
def _settle(products: np.ndarray, share: float, logs: np.ndarray) -> None:
    """Add the logs of some products (bet, stake) to their sums, and start the products anew."""
    for bet in range(len(products)):
        for k in range(products.shape[1]):
            if products[bet, k] != 1:
                logs[bet, k] += share * math.log(products[bet, k])
                products[bet, k] = 1


@entry_point
def add_bets(
    pieces: np.ndarray,
    instruments: np.ndarray,
    stakes: np.ndarray,
    on_spread: bool,
    date: np.ndarray,
    series: np.ndarray,
    shares: np.ndarray,
    ratios: np.ndarray,
    logs: np.ndarray,
) -> None:
    """Add the likelihood ratios of bets to `ratios` (date, bet, stake), and their logs to `logs` (series, bet, stake).

    A bet moves the mean, or else the log variance, by its stake times its instrument (forecast, bet), unless that is
    NaN. `pieces` is as for `expected_log_ratios`, with all forecasts twice: for moves up, and then for moves down.
    Each log counts by its forecast's share. Logs are slow, so ratios are multiplied for as long as that is safe.
    """
    n, products = len(instruments), np.ones(ratios.shape[1:])
    for row in range(n):
        share, day, own = shares[row], date[row], series[row]
        is_plain = not on_spread and pieces.shape[1] == 1 and min(pieces[row, 0, 1], pieces[n + row, 0, 1]) > NARROW
        for bet in range(instruments.shape[1]):
            u = instruments[row, bet]
            for k in range(len(stakes) if u == u else 0):
                move = stakes[k] * u
                at = n + row if move < 0 else row
                if is_plain:
                    ratio = _probability(abs(pieces[at, 0, 0] - move), pieces[at, 0, 1]) / pieces[at, 0, 3]
                    product = products[bet, k] * ratio
                    if 1e-300 < product < 1e300:
                        products[bet, k] = product
                    else:
                        logs[own, bet, k] += share * (math.log(products[bet, k]) + math.log(ratio))
                        products[bet, k] = 1
                else:
                    found = _averaged(pieces, at, 0.0 if on_spread else move, move if on_spread else 0.0)
                    logs[own, bet, k] += share * found
                    ratio = math.exp(found)
                ratios[day, bet, k] += ratio
        if row + 1 == n or series[row + 1] != own or shares[row + 1] != share:
            _settle(products, share, logs[own])


@entry_point
def add_gains(values: np.ndarray, instruments: np.ndarray, date: np.ndarray, sums: np.ndarray) -> None:
    """Add to `sums` (3, date, bet) the number of bets, their gains if staked up, and their gains if staked down.

    A gain is a move times the forecast's value. `values` has all forecasts twice, as the pieces of `add_bets` have.
    """
    n = len(instruments)
    for row in range(n):
        for bet in range(instruments.shape[1]):
            u = instruments[row, bet]
            if u == u:
                sums[0, date[row], bet] += 1
                sums[1, date[row], bet] += u * values[n + row if u < 0 else row]
                sums[2, date[row], bet] -= u * values[n + row if u > 0 else row]
