"""Firth likelihood-ratio statistics for many responses on one design.

A response enters only through its sums X'(b - 1/2). Each fit starts from a point that those sums
determine, so the statistic is one fixed function of the response, for the data and for every replicate.
"""

import math
from collections import namedtuple

import numpy as np

from crosscal.stats.kernel.compile import entry_point, hot, inlined, inner
from crosscal.stats.kernel.newton import (
    DECREMENT,
    DOUBT,
    SHIFT,
    VALUE,
    Workspace,
    multiply,
    newton_step,
    set_design,
    workspace,
)
from crosscal.stats.kernel.simd import LANES, if_less, load, packs, store

MAX_STEPS = 200
# The gain that Newton's step predicts is added to the value, which leaves an error near TOLERANCE ** 1.5.
TOLERANCE = 1e-7
MAX_MOVE = 2.0  # root-mean-square change of the log odds in one step, plus half their size
FEW = 3  # responses with at most this many hits, or misses, recur often enough to look up

# Each lane's fit: its response, the steps taken, its best point and value, and the step to try from there.
Lanes = namedtuple("Lanes", "task steps base best step")


@hot
def flat_value(hits: float, n: int, p: int, probability: float) -> float:
    """The penalised likelihood where every observation has the same probability."""
    likelihood = hits * math.log(probability) + (n - hits) * math.log1p(-probability)
    return likelihood + 0.5 * p * math.log(n * probability * (1 - probability))


@inlined
def _limit(step: np.ndarray, base: np.ndarray, lane: int) -> None:
    length = size = 0.0
    for a in range(len(step)):
        length += step[a, lane] ** 2
        size += base[a, lane] ** 2
    if length > MAX_MOVE**2:
        shrink = min(1.0, (MAX_MOVE + 0.5 * math.sqrt(size)) / math.sqrt(length))
        for a in range(len(step)):
            step[a, lane] *= shrink


@inner
def _flat_fits(p: int, n: int) -> np.ndarray:
    """By hits, the best fit with no slopes: its intercept and value, and two terms of the first step from it."""
    flat = np.empty((n + 1, 4))
    for hits in range(n + 1):
        mean = (hits + p / 2) / (n + p)
        flat[hits, 0], flat[hits, 1] = math.log(mean / (1 - mean)), flat_value(hits, n, p, mean)
        flat[hits, 2], flat[hits, 3] = 0.5 - mean, 1 / ((n + p) * mean * (1 - mean))
    return flat


@inlined
def _clear_of(marks: np.ndarray, low: float, high: float) -> bool:
    """Whether none of the ascending marks lies from low to high."""
    start, count = 0, len(marks)
    while count > 1:
        start += count // 2 if marks[start + count // 2 - 1] < low else 0
        count -= count // 2
    return not low <= marks[start] <= high


@hot
def _maximise(
    work: Workspace,
    lanes: Lanes,
    flat: np.ndarray,
    tilt: np.ndarray,
    sums: np.ndarray,
    queue: np.ndarray,
    marks: np.ndarray,
    ceilings: np.ndarray,
    values: np.ndarray,
    failed: np.ndarray,
) -> None:
    """Turn `values` from the null's value into the statistic, for the responses in `queue`.

    A lane takes the next response as soon as it is free.
    """
    p, n, (task, steps, base, best, step) = len(work.beta), len(work.weight), lanes
    taken = finished = 0
    while finished < len(queue):
        for lane in range(LANES):
            if task[lane] < 0 and taken < len(queue):
                task[lane], steps[lane] = queue[taken], 0
                taken += 1
                hits = int(sums[task[lane], 0] + n / 2)
                best[lane] = flat[hits, 1]
                for a in range(p):
                    work.sums[a, lane] = sums[task[lane], a]
                    base[a, lane] = 0.0
                    step[a, lane] = (work.sums[a, lane] + flat[hits, 2] * tilt[a]) * flat[hits, 3]
                base[0, lane], step[0, lane] = flat[hits, 0], 0.0
                _limit(step, base, lane)
        for a in range(p):
            store(work.beta, a, load(base, a) + load(step, a))
        newton_step(work)
        for lane in range(LANES):
            if task[lane] < 0:
                continue
            steps[lane] += 1
            value, decrement = work.result[VALUE, lane], work.result[DECREMENT, lane]
            done, null = False, values[task[lane]]
            if value >= best[lane] - 1e-10 and decrement >= 0:
                concave, doubt = work.result[SHIFT, lane] == 0, work.result[DOUBT, lane]
                done = decrement < (TOLERANCE if concave else TOLERANCE**2)
                if not done and concave and doubt < np.inf and len(marks):
                    statistic = 2 * (value - null) + decrement
                    done = _clear_of(marks, statistic - doubt, statistic + doubt)
                best[lane] = value + decrement / 2 if done else value
                if not done and ceilings[task[lane]] < np.inf and len(marks):  # later steps only lead uphill
                    done = _clear_of(marks, 2 * (value - null) - TOLERANCE, ceilings[task[lane]])
                if not done:
                    for a in range(p):
                        base[a, lane], step[a, lane] = work.beta[a, lane], work.step[a, lane]
                    _limit(step, base, lane)
            else:
                for a in range(p):
                    step[a, lane] *= 0.4
            if done or steps[lane] == MAX_STEPS:
                values[task[lane]], failed[task[lane]] = max(0.0, 2 * (best[lane] - null)), not done
                task[lane] = -1
                finished += 1


@hot
def sum_responses(work: Workspace, draws: np.ndarray, level: float, sums: np.ndarray) -> None:
    """Fill `sums` (response, column) with X'(b - 1/2), for the responses `draws <= level`."""
    for group in range(len(draws)):
        values = draws[group]
        for i in range(len(values)):
            store(work.slope, i, if_less(level, load(values, i), -0.5, 0.5))
        multiply(work.monomials, work.slope, work.gradient)
        for lane in range(min(LANES, len(sums) - group * LANES)):
            for a in range(sums.shape[1]):
                sums[group * LANES + lane, a] = work.gradient[a, lane]


@inner
def _first_equal(sums: np.ndarray, ceilings: np.ndarray, n: int) -> np.ndarray:
    """For each response, an earlier one with the very same sums, or itself. Those with a ceiling of 0 stay apart."""
    count, p = sums.shape
    first, slots = np.arange(count), np.full(4 * count, -1)
    bits = sums.view(np.int64)
    for r in range(count):
        if ceilings[r] > 0 and n / 2 - abs(sums[r, 0]) <= FEW:
            slot = (((bits[r, p - 1] ^ bits[r, 0]) * 0x2545F4914F6CDD1D >> 40) & 0xFFFFFF) * len(slots) >> 24
            same = slots[slot] >= 0
            for a in range(p):
                same = same and sums[slots[slot], a] == sums[r, a]
            if not same:
                slots[slot] = r
            first[r] = slots[slot]
    return first


@inner
def _tilt(work: Workspace) -> np.ndarray:
    """The slope of the penalty at a flat fit, up to a factor."""
    p, n = len(work.beta), len(work.weight)
    tilt = np.zeros(p)
    for a in range(1, p):
        for b in range(p):
            for i in range(n):
                tilt[a] += work.monomials[work.index[a, b, b], i]
        tilt[a] /= n
    return tilt


@entry_point
def level_statistics(
    designs: np.ndarray,
    ranks: np.ndarray,
    levels: np.ndarray,
    draws: np.ndarray,
    count: int,
    ceilings: np.ndarray,
    marks: np.ndarray,
    first_marks: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """Statistics (level, response) for the responses `draws <= level`, and which did not converge.

    `designs[m, :ranks[m]]` has orthogonal rows of mean square 1, the first all ones. `draws` comes from
    `interleave`, and holds `count` responses. If level m's statistics are only to be compared with the ascending
    `marks[first_marks[m]:]`, a fit ends as soon as its place among those is known. With no marks it is exact.

    `ceilings` is empty, or holds an upper bound on each statistic. Where that is 0, the statistic is 0 without a fit.
    """
    n, p = designs.shape[2], 0
    statistics = np.zeros((len(levels), count))
    failed = np.zeros((len(levels), count), np.bool_)
    queue, unbounded = np.empty(count, np.int64), np.full(count, np.inf)
    for m in range(len(levels)):
        level, ceiling, out = levels[m], ceilings[m] if len(ceilings) else unbounded, statistics[m]
        if ranks[m] != p or m == 0:
            p = ranks[m]
            work, flat, sums = workspace(p, n), _flat_fits(p, n), np.empty((count, p))
        set_design(work, designs[m])
        sum_responses(work, draws, level, sums)
        no_hits, per_hit = flat_value(0, n, p, level), math.log(level) - math.log1p(-level)
        for r in range(count):
            hits = int(sums[r, 0] + n / 2)
            null = no_hits + hits * per_hit
            out[r] = max(0.0, 2 * (flat[hits, 1] - null)) if p == 1 else null
        if p > 1:
            first, distinct = _first_equal(sums, ceiling, n), 0
            for r in range(count):
                queue[distinct] = r
                distinct += ceiling[r] > 0 and first[r] == r
            lanes = Lanes(np.full(LANES, -1), np.zeros(LANES, np.int64), packs(p), np.zeros(LANES), packs(p))
            own_marks = marks[first_marks[m] :]
            _maximise(work, lanes, flat, _tilt(work), sums, queue[:distinct], own_marks, ceiling, out, failed[m])
            for r in range(count):
                out[r], failed[m, r] = out[first[r]] if ceiling[r] > 0 else 0.0, failed[m, first[r]]
    return statistics, failed


def interleave(responses: np.ndarray) -> np.ndarray:
    """Lay an array (response, observation) out as (group, observation, lane)."""
    count, n = responses.shape
    padded = np.zeros((-(-count // LANES) * LANES, n))
    padded[:count] = responses
    return np.ascontiguousarray(padded.reshape(-1, LANES, n).transpose(0, 2, 1))
