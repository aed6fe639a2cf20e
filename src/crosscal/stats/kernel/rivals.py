"""Works through arrays (forecast, rival) in one pass each. NaN marks a rival who is absent."""

import math

import numpy as np

from crosscal.stats.kernel.compile import entry_point, inner


@entry_point
def row_means(values: np.ndarray, otherwise: float) -> np.ndarray:
    """Give each row's mean without its NaNs, and `otherwise` where there is nothing else."""
    means = np.empty(len(values))
    for row in range(len(values)):
        total, count = 0.0, 0
        for value in values[row]:
            total += value if value == value else 0.0
            count += value == value
        means[row] = total / count if count else otherwise
    return means


@entry_point
def gaps_passed(outlines: np.ndarray, medians: np.ndarray) -> np.ndarray:
    """Count the gaps of each outline that lie between its middle and each median. Those below count as negative."""
    scores, middle = np.empty(medians.shape), outlines.shape[1] // 2
    for row in range(len(medians)):
        own, found = medians[row], scores[row]
        for rival in range(len(own)):
            found[rival] = 0.0 if own[rival] == own[rival] else math.nan
        for k in range(outlines.shape[1] - 1):
            gap, sign = max(outlines[row, k + 1] - outlines[row, k], 1e-300), -1.0 if k < middle else 1.0
            start = outlines[row, k + 1 if k < middle else k]
            for rival in range(len(own)):
                way = sign * (own[rival] - start)
                way = way if way > 0 else 0.0
                found[rival] += sign * (way if way < gap else gap) / gap
    return scores


@entry_point
def relative_differences(own: np.ndarray, others: np.ndarray) -> np.ndarray:
    """Give each difference from the row's `own` value, over the mean of the two."""
    found = np.empty(others.shape)
    for row in range(len(others)):
        value = own[row]
        for rival in range(others.shape[1]):
            total = others[row, rival] + value
            found[row, rival] = 2 * (others[row, rival] - value) / (total if total > 1e-300 else 1e-300)
    return found


@inner
def _centred_by_past(values: np.ndarray) -> np.ndarray:
    """Take the mean so far from each value. The result is scaled so that its largest size is 1, unless it is noise."""
    centred, size, largest, total = np.empty(len(values)), 1e-300, 1e-9, 0.0
    for value in values:
        size = max(size, abs(value))
    for t in range(len(values)):
        total += values[t] / size
        centred[t] = values[t] / size - total / (t + 1)
        largest = max(largest, abs(centred[t]))
    for t in range(len(values)):
        centred[t] /= largest
    return centred


@entry_point
def running_residuals(values: np.ndarray, own: np.ndarray, bounds: np.ndarray, ridge: float) -> np.ndarray:
    """Regress each column on the two columns of `own`, by the rows so far, anew between each two `bounds`."""
    residuals, sums = np.empty(values.shape), np.empty((4, values.shape[1]))
    total, count, with_x, with_y = sums[0], sums[1], sums[2], sums[3]
    for run in range(len(bounds) - 1):
        start, end = bounds[run], bounds[run + 1]
        xs, ys = _centred_by_past(own[start:end, 0]), _centred_by_past(own[start:end, 1])
        sums.fill(0)
        xx = xy = yy = 0.0
        for t in range(start, end):
            x, y = xs[t - start], ys[t - start]
            xx, xy, yy = xx + x * x, xy + x * y, yy + y * y
            slope = xy / (xx + ridge)
            on_y = (y - slope * x) / (yy + ridge - slope * xy)
            on_x = (x - xy * on_y) / (xx + ridge)
            for k in range(values.shape[1]):
                value, residuals[t, k] = values[t, k], 0.0
                if value == value:
                    total[k] += value
                    count[k] += 1
                    value -= total[k] / count[k]
                    with_x[k] += x * value
                    with_y[k] += y * value
                    residuals[t, k] = value - (on_x * with_x[k] + on_y * with_y[k])
    return residuals


@entry_point
def against_later(values: np.ndarray, bounds: np.ndarray) -> np.ndarray:
    """Share each value's opposite equally among its own row and the later ones before the next bound."""
    found, shared = np.empty(values.shape), np.empty(values.shape[1])
    for run in range(len(bounds) - 1):
        shared.fill(0)
        for t in range(bounds[run], bounds[run + 1]):
            later = bounds[run + 1] - t
            for k in range(len(shared)):
                shared[k] += values[t, k] / later
                found[t, k] = values[t, k] - shared[k]
    return found
