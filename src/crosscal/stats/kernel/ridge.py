"""Runs a ridge regression anew each time that outcomes come in, by updating one inverse matrix row by row.

A row costs the square of the number of features, where solving each fit afresh would cost its cube. The priors keep
the matrix far from singular, so the updates lose only a few digits.
"""

import math

import numpy as np

from crosscal.stats.kernel.compile import entry_point, hot


@hot
def _multiply(symmetric: np.ndarray, vector: np.ndarray, product: np.ndarray) -> None:
    product.fill(0)
    for j in range(len(vector)):
        entry = vector[j]
        if entry != 0:  # as it is for an absent rival
            for k in range(len(vector)):
                product[k] += entry * symmetric[j, k]


@hot
def _add_row(inverse: np.ndarray, row: np.ndarray, gain: np.ndarray) -> None:
    """Update the inverse of a sum of squares for one more row, by the formula of Sherman and Morrison."""
    _multiply(inverse, row, gain)
    size = 1.0
    for k in range(len(row)):
        size += row[k] * gain[k]
    scale = 1 / math.sqrt(size)
    for k in range(len(row)):
        gain[k] *= scale
    for j in range(len(row)):
        entry = gain[j]
        if entry != 0:
            for k in range(len(row)):
                inverse[j, k] -= entry * gain[k]


@entry_point
def batch_terms(
    features: np.ndarray, rows: np.ndarray, bounds: np.ndarray, most_contrasts: float
) -> tuple[np.ndarray, np.ndarray]:
    """Weigh each batch's mean as one observation, and the differences within it as up to `most_contrasts`.

    The batches are the `rows` between consecutive `bounds`. The first result has the roots of the weights, and is in
    the order of `rows`. The second has the weights themselves, and is in the order of `features`.
    """
    width = features.shape[1]
    rooted, weighted, mean = np.empty((len(rows), width)), np.empty(features.shape), np.empty(width)
    for batch in range(len(bounds) - 1):
        start, end = bounds[batch], bounds[batch + 1]
        mean.fill(0)
        for at in range(start, end):
            for k in range(width):
                mean[k] += features[rows[at], k]
        for k in range(width):
            mean[k] /= end - start
        between, within = 1 / (end - start), most_contrasts / (end - start + most_contrasts)
        root_between, root_within = math.sqrt(between), math.sqrt(within)
        for at in range(start, end):
            row = rows[at]
            for k in range(width):
                contrast = features[row, k] - mean[k]
                rooted[at, k] = root_between * mean[k] + root_within * contrast
                weighted[row, k] = between * mean[k] + within * contrast
    return rooted, weighted


@entry_point
def running_coefficients(
    x: np.ndarray, ends: np.ndarray, moments: np.ndarray, penalties: np.ndarray, overlap: float, plain: float
) -> np.ndarray:
    """Solve each fit, which knows the rows of `x` before its end, and has its row of `moments` on the right.

    The constant comes first. Its penalty shrinks once its squared t statistic, with `overlap` rows counted as one, is
    over `plain`.
    """
    width = x.shape[1]
    inverse, gain, coefficients = np.zeros((width, width)), np.empty(width), np.empty((len(ends), width))
    for k in range(width):
        inverse[k, k] = 1 / penalties[k]
    squares, known = 0.0, 0
    for fit in range(len(ends)):
        for at in range(known, ends[fit]):
            _add_row(inverse, x[at], gain)
            squares += x[at, 0] ** 2
        known = ends[fit]
        _multiply(inverse, moments[fit], coefficients[fit])
        relief = penalties[0] * (1 - 1 / (1 + max(moments[fit, 0] ** 2 / (squares * overlap) - plain, 0.0)))
        step = relief * coefficients[fit, 0] / (1 - relief * inverse[0, 0])
        for k in range(width):
            coefficients[fit, k] += step * inverse[0, k]
    return coefficients
