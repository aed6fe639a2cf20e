"""Learns a forecaster's faults from the outcomes known so far, and predicts those of its next forecasts.

The constants were chosen on simulations and on the FluSight hub.

Each coefficient is shrunk towards zero. A prior of 30 shrinks it as much as 30 independent dates with no error would.
"""

import numpy as np

from crosscal.stats.disagreement import consensus
from crosscal.stats.running import RunningFit

LARGEST_ERROR = 3.0  # in units. Errors are clipped here, so that one far miss cannot dominate a fit
LEAST_UNIT = 0.75  # of the standard deviation of a series' past errors
WILD = 10.0  # an error that is over so many times the usual one raises the unit no further
SD_PER_DISTANCE = np.sqrt(np.pi / 2)  # a normal distribution's standard deviation over its mean absolute deviation
BIAS_PRIOR = 30.0  # large, since all series of a date share much of their error
SERIES_PRIOR = 3.0
CONSENSUS_PRIOR = 2.0
RIVAL_PRIOR = 12.0
SPREAD_PRIOR = 20.0
WIDTH_PRIOR = 2.0
SLOPE_PRIOR = 10.0
TOLERATED_LOSS = 0.02  # corrections are withheld while they would have raised the score by this share


def _shift(
    fit: RunningFit, errors: np.ndarray, disagreements: np.ndarray, slope: np.ndarray | None = None
) -> np.ndarray:
    """Predict each forecast's error from `errors`, which has one for each row of the history."""
    columns, priors = [np.ones(len(disagreements)), fit.series_bias(errors)], [BIAS_PRIOR, SERIES_PRIOR]
    if slope is not None:
        columns.append(slope)
        priors.append(SLOPE_PRIOR)
    if disagreements.shape[1]:
        mean = consensus(disagreements, 0)
        columns += [mean, np.where(np.isnan(disagreements), 0, disagreements - mean[:, None])]
        priors += [CONSENSUS_PRIOR, *[RIVAL_PRIOR] * disagreements.shape[1]]
    return fit.predict(np.column_stack(columns), errors, priors)


def usual_distance(fit: RunningFit, distances: np.ndarray, widths: np.ndarray) -> np.ndarray:
    """Give, for each forecast, the mean distance of its series' known outcomes from their forecasts, or else 0."""
    seen = np.maximum(fit.series_total(np.ones(len(distances))), 1)
    expected = np.maximum(fit.series_total(distances) / seen, widths)[fit.history.row]
    return fit.series_total(np.minimum(distances, np.where(expected > 0, WILD * expected, np.inf))) / seen


def units(
    fit: RunningFit, widths: np.ndarray, usual: np.ndarray, distances: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Give the size of error that counts as 1: for each forecast, and for each row of the history.

    It is the forecast's own standard deviation, unless its series' errors have been far larger. So a forecast of
    little or no width can be moved and widened as far as it needs. A row of the history counts its own error among
    them, or the first errors of such a forecaster would seem endless.
    """
    row, least = fit.history.row, LEAST_UNIT * SD_PER_DISTANCE
    seen = fit.series_total(np.ones(len(row)))[row]
    afterwards = (seen * usual[row] + distances) / (seen + 1)
    return np.maximum(widths, least * usual), np.maximum(widths[row], least * afterwards)


def in_units(values: np.ndarray, unit: np.ndarray) -> np.ndarray:
    """Divide by the unit, which may be 0, and clip at the largest error."""
    return values.clip(-LARGEST_ERROR * unit, LARGEST_ERROR * unit) / np.where(unit > 0, unit, 1)


def shift_and_stretch(
    fit: RunningFit, errors: np.ndarray, disagreements: np.ndarray, widths: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Predict each forecast's error, and how far the error's standard deviation will exceed 1. All are in units.

    `disagreements` holds how far above the forecaster's median the rivals' lie, and `widths` how much wider they are.
    Both are arrays (forecast, rival), with NaN for a rival who is absent. Without rivals there is no stretch.
    """
    shift = _shift(fit, errors, disagreements)
    if not widths.shape[1]:
        return shift, np.zeros(len(shift))
    excess = abs(errors - shift[fit.history.row]) * SD_PER_DISTANCE - 1
    features = np.column_stack([np.ones(len(widths)), consensus(widths, 0)])
    return shift, fit.predict(features, excess, [SPREAD_PRIOR, WIDTH_PRIOR]).clip(-0.9, 4)


def share_applied(fit: RunningFit, original: np.ndarray, corrected: np.ndarray) -> np.ndarray:
    """Choose how much of each correction to apply, from past scores: all, unless earlier ones have done harm."""
    before, after = fit.total(original), fit.total(corrected)
    loss = np.divide(after - before, before, out=1.0 * (after > 0), where=before > 0)
    return (1 - loss / TOLERATED_LOSS).clip(0, 1)


def corrected_probability(fit: RunningFit, probability: np.ndarray, rivals: np.ndarray) -> np.ndarray:
    """Correct probabilities by the same regression, where the error is the outcome minus the probability.

    It is linear in the probabilities, so it aims at the Brier score, and can move a forecast of exactly 0 or 1.
    """
    if not len(fit.history.row):
        return probability
    differences, row = rivals - probability[:, None], fit.history.row
    middle = probability + consensus(differences, 0) / 2
    sd = np.sqrt(np.maximum(middle * (1 - middle), 0.09))  # or one miss of a sure forecast would outweigh all else
    missed = fit.history.outcome - probability[row]
    shift = sd * _shift(fit, missed / sd[row], differences / sd[:, None], slope=(0.5 - probability) / sd)
    shift = shift.clip(-0.9 * probability, 0.9 * (1 - probability))  # never to a new certainty
    return probability + shift * share_applied(fit, missed**2, (missed - shift[row]) ** 2)
