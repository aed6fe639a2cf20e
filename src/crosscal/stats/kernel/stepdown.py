"""Westfall and Young's step-down counts."""

import numpy as np

from crosscal.stats.kernel.compile import entry_point


@entry_point
def step_down_counts(values: np.ndarray, order: np.ndarray, thresholds: np.ndarray) -> np.ndarray:
    """For each forecaster and place in its `order` of levels, how many replicates reach the threshold there.

    `values` is (level, replicate). A replicate counts with its largest value at that place or an earlier one.
    """
    counts, running = np.zeros(order.shape, np.int64), np.empty(values.shape[1])
    for row in range(len(order)):
        for r in range(len(running)):
            running[r] = -np.inf
        for place in range(order.shape[1]):
            level, threshold, count = values[order[row, place]], thresholds[row, place], 0
            for r in range(len(running)):
                running[r] = level[r] if level[r] > running[r] else running[r]
                count += running[r] >= threshold
            counts[row, place] = count
    return counts


@entry_point
def contenders(ceilings: np.ndarray, floors: np.ndarray, order: np.ndarray, thresholds: np.ndarray) -> np.ndarray:
    """Tell which values (level, replicate) could add to the `step_down_counts` of `floors`, given their `ceilings`.

    Such a value must reach the threshold at its place, and pass the floors at all earlier places. Once one of those
    has reached the last threshold, the replicate counts at every later place anyway.
    """
    found, running = np.zeros(ceilings.shape, np.bool_), np.empty(ceilings.shape[1])
    for row in range(len(order)):
        for r in range(len(running)):
            running[r] = -np.inf
        for place in range(order.shape[1]):
            m, threshold, last = order[row, place], thresholds[row, place], thresholds[row, -1]
            ceiling, floor, out = ceilings[m], floors[m], found[m]
            for r in range(len(running)):
                out[r] |= (ceiling[r] >= threshold) & (ceiling[r] > running[r]) & (running[r] < last)
                running[r] = floor[r] if floor[r] > running[r] else running[r]
    return found
