"""Measures how far a rival's forecast lies from a forecaster's, in no units, so that series can be pooled."""

import numpy as np

from crosscal.distributions.base import Forecast
from crosscal.stats.kernel.arguments import floats
from crosscal.stats.kernel.rivals import gaps_passed, relative_differences, row_means

SCORES = np.arange(-3.0, 4.0)  # the normal scores at which a forecast is outlined
MEDIAN = 3  # the column of an outline that holds the median


def outline(forecast: Forecast) -> np.ndarray:
    """Give the quantiles (period, 7) at the normal scores -3 to 3."""
    return forecast.outline(SCORES)


def width(outlines: np.ndarray) -> np.ndarray:
    """Measure the spread, in a way that gives the standard deviation of a normal forecast."""
    return (outlines[:, MEDIAN + 1 : -1] - outlines[:, 1:MEDIAN]).sum(axis=1) / 6


def centre_and_width(outlines: np.ndarray) -> np.ndarray:
    return np.column_stack([outlines[:, MEDIAN], width(outlines)])


def disagreement(outlines: np.ndarray, medians: np.ndarray) -> np.ndarray:
    """Give the rivals' medians (period, rival) as normal scores of the outlined forecasts: Φ⁻¹(F(median)), within ±3.

    It is exact for normal forecasts, and interpolated for others. Equal medians give 0, also where quantiles
    are tied. NaN marks a rival who is absent.

    >>> disagreement(10 + 2 * SCORES[None], np.array([[11.0, 0.0, np.nan]]))
    array([[ 0.5, -3. ,  nan]])
    """
    return gaps_passed(floats(outlines), floats(medians))


def width_disagreement(widths: np.ndarray, rival_widths: np.ndarray) -> np.ndarray:
    """Say how much wider the rivals (period, rival) are: near the log of the ratio, but within ±2."""
    return relative_differences(floats(widths), floats(rival_widths))


def consensus(disagreements: np.ndarray, otherwise: float = np.nan) -> np.ndarray:
    """Give the mean over the rivals who are there, and `otherwise` where none is."""
    return row_means(floats(disagreements), float(otherwise))
