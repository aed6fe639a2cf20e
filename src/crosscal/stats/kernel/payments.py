"""Sums what bets pay, by date and by series. Logs are slow, so ratios are multiplied for as long as that is safe."""

import math

import numpy as np

from crosscal.stats.kernel.compile import entry_point, hot, inlined
from crosscal.stats.kernel.ratios import NARROW, averaged_log_ratio, probability_within


@hot
def _settle(products: np.ndarray, share: float, logs: np.ndarray) -> None:
    """Add the logs of some products (bet, stake) to their sums, and start the products anew."""
    for bet in range(len(products)):
        for k in range(products.shape[1]):
            if products[bet, k] != 1:
                logs[bet, k] += share * math.log(products[bet, k])
                products[bet, k] = 1


@inlined
def _multiply(product: float, factor: float, share: float) -> tuple[float, float]:
    """Give a new product and 0, or, where it would leave the range of numbers, 1 and its log times its share."""
    new = product * factor
    if 1e-300 < new < 1e300:
        return new, 0.0
    return 1.0, share * (math.log(product) + math.log(factor))


@entry_point
def sums_of_log_means(ratios: np.ndarray, counts: np.ndarray, shares: np.ndarray) -> np.ndarray:
    """Sum the logs of the mean ratios (date, bet, stake) over the dates that have a bet, each by its share."""
    products, logs = np.ones(ratios.shape[1:]), np.zeros(ratios.shape[1:])
    for day in range(len(ratios)):
        for bet in range(len(products)):
            for k in range(products.shape[1] if counts[day, bet] else 0):
                mean = max(ratios[day, bet, k] / counts[day, bet], 1e-300)
                products[bet, k], rest = _multiply(products[bet, k], mean, shares[day])
                logs[bet, k] += rest
        if day + 1 == len(ratios) or shares[day + 1] != shares[day]:
            _settle(products, shares[day], logs)
    return logs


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
    Each log counts by its forecast's share.
    """
    n, products = len(instruments), np.ones(ratios.shape[1:])
    is_plain = not on_spread and pieces.shape[1] == 1  # as nearly all bets are, and they get the two short ways
    for row in range(n):
        share, day, own = shares[row], date[row], series[row]
        for bet in range(instruments.shape[1]):
            u = instruments[row, bet]
            for k in range(len(stakes) if u == u else 0):
                move = stakes[k] * u
                at = n + row if move < 0 else row
                centre, half_width = pieces[at, 0, 0], pieces[at, 0, 1]
                if is_plain and half_width > NARROW:
                    ratio = probability_within(abs(centre - move), half_width) / pieces[at, 0, 3]
                    products[bet, k], rest = _multiply(products[bet, k], ratio, share)
                    logs[own, bet, k] += rest
                else:
                    if is_plain:
                        found = move * (centre - move / 2)
                    else:
                        found = averaged_log_ratio(pieces, at, 0.0 if on_spread else move, move if on_spread else 0.0)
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
