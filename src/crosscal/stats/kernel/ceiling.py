"""Upper bounds on Firth likelihood-ratio statistics, which cost much less than a fit with many covariates.

The symbols are those of `newton`. For any c > 0, log|I| <= c trace(I) - p log c - p. So with a_i = c |x_i|^2 / 2,
and since w <= 1/4, the penalised likelihood is nowhere above

    roof = s'beta - sum psi_i(eta_i) + sum max(a_i - CAP, 0) / 4 - p (1 + log c) / 2,
    psi_i = log(2 cosh(eta / 2)) - min(a_i, CAP) w.

The roof is close if the weights are all near 1 / (n c). It is concave, its Hessian needs no third moments, and the
third derivative of each psi is at most BEND times its second. Let Newton's step move no log odds by more than
size / BEND. If that size is below 1, duality shows that the roof rises by at most decrement (1 + size) / 2.
The bound holds for the highest maximum, and so for whichever one a fit finds.
"""

import math
from typing import Any

import numpy as np

from crosscal.stats.kernel.compile import entry_point, hot, inlined
from crosscal.stats.kernel.firth import flat_value, sum_responses
from crosscal.stats.kernel.newton import Workspace, cholesky, likelihood, multiply, set_design, solve, workspace
from crosscal.stats.kernel.simd import LANES, any_less, fma, if_less, load, log, splat, store, with_sign

CAP, BEND = 0.75, 4 / 3  # the derivatives' ratio is at most sqrt(1 - 4 w) (1 + 36 w) / (1 + 18 w), which peaks at 1.325
MAX_STEPS = 4
ROUNDING = 1e-8  # each observation adds this to a ceiling, which is far more than its rounding error


@inlined
def _roof(work: Workspace, lengths: np.ndarray, c: Any) -> Any:
    """The roof at `work.beta`, leaving its gradient and minus its Hessian behind. `lengths` holds |x_i|^2 / 2."""
    value, product = likelihood(work)
    for i in range(len(lengths)):
        w, full = load(work.weight, i), c * lengths[i]
        a = if_less(full, CAP, full, CAP)
        aw = a * w
        value = value + fma(full - a, 0.25, aw)
        store(work.slope, i, load(work.slope, i) * (aw + 0.5))
        store(work.weight, i, fma(aw, fma(w, 6.0, -1.0), w))
    multiply(work.monomials, work.slope, work.gradient)
    multiply(work.monomials, work.weight, work.hessian)
    for j in range(len(work.beta)):
        store(work.gradient, j, load(work.sums, j) - load(work.gradient, j))
    return value + log(product) - (log(c) + 1.0) * (len(work.beta) / 2)


@inlined
def _rise(work: Workspace) -> Any:
    """Step up the roof, and give the most that it can rise from the old point. That is infinite for a long step."""
    p, definite = len(work.beta), cholesky(work, work.hessian)
    for j in range(p):
        store(work.step, j, load(work.gradient, j))
    solve(work.factor, work.step)
    multiply(work.monomials.T, work.step, work.skew)
    size, decrement = splat(0.0), splat(0.0)
    for i in range(len(work.skew)):
        move = with_sign(load(work.skew, i), 1.0) * BEND
        size = if_less(move, size, size, move)
    for j in range(p):
        decrement = fma(load(work.step, j), load(work.gradient, j), decrement)
        store(work.beta, j, fma(load(work.step, j), if_less(size, 4.0, 1.0, 4.0 / size), load(work.beta, j)))
    return if_less(0.0, definite, if_less(size, 1.0, decrement * fma(size, 0.5, 0.5), np.inf), np.inf)


@hot
def _bound(work: Workspace, lengths: np.ndarray, top: np.ndarray) -> None:
    """Fill `top` with a bound on the penalised likelihood, for the responses whose sums are in `work.sums`."""
    p, n = len(work.beta), len(lengths)
    mean = load(work.sums, 0) / (n + p) + 0.5
    c = 1.0 / (mean * (1.0 - mean) * n)
    store(work.beta, 0, log(mean / (1.0 - mean)))
    for j in range(1, p):
        store(work.beta, j, load(work.sums, j) * c * (n / (n + p)))
    store(top, 0, np.inf)
    for _ in range(MAX_STEPS):
        bound = _roof(work, lengths, c)
        bound = bound + _rise(work)
        store(top, 0, if_less(load(top, 0), np.inf, load(top, 0), if_less(bound, np.inf, bound, np.inf)))
        if not any_less(np.finfo(np.float64).max, load(top, 0)):
            break


@entry_point
def level_ceilings(designs: np.ndarray, p: int, levels: np.ndarray, draws: np.ndarray, count: int) -> np.ndarray:
    """Bounds (level, response) on the `level_statistics` of `count` responses, for designs that all have rank p.

    A bound is infinite where none was found.
    """
    n = designs.shape[2]
    ceilings, sums = np.empty((len(levels), count)), np.empty((count, p))
    work, lengths, top = workspace(p, n), np.empty(n), np.empty(LANES)
    for m, level in enumerate(levels):
        set_design(work, designs[m])
        sum_responses(work, draws, level, sums)
        for i in range(n):
            lengths[i] = 0.0
            for j in range(p):
                lengths[i] += designs[m, j, i] ** 2 / 2
        no_hits, per_hit = flat_value(0, n, p, level), math.log(level) - math.log1p(-level)
        for start in range(0, count, LANES):
            for lane in range(LANES):
                for j in range(p):
                    work.sums[j, lane] = sums[min(start + lane, count - 1), j]
            _bound(work, lengths, top)
            for r in range(start, min(start + LANES, count)):
                null = no_hits + (sums[r, 0] + n / 2) * per_hit
                ceilings[m, r] = max(0.0, 2 * (top[r - start] - null)) + ROUNDING * n
    return ceilings
