"""One exact Newton step of Firth's logistic regression, for LANES responses at once.

With eta = X beta, t = tanh(eta / 2), w = (1 - t^2) / 4, I = X'WX and q_i = x_i' I^-1 x_i:

    value    = s'beta - sum log(2 cosh(eta / 2)) + log|I| / 2,    s = X'(b - 1/2)
    gradient = s - X' t (1 + q w) / 2
    -Hessian = X' diag(w - q w (1 - 6 w) / 2) X + [trace(I^-1 T_j I^-1 T_k)] / 2,   T_j = X' diag(w t x_j) X

The exact Hessian gives quadratic convergence, also under separation, where Fisher scoring crawls.
Every sum over observations is a product with a table of monomials in the columns of X.
"""

from collections import namedtuple
from typing import Any

import numpy as np

from crosscal.stats.kernel.compile import hot, inlined, inner
from crosscal.stats.kernel.simd import (
    any_less,
    exp_negative,
    fma,
    if_less,
    load,
    log,
    packs,
    splat,
    sqrt,
    store,
    with_sign,
)

# `monomials` has a row per product of three columns of X. Column 0 is all ones, so its first p rows are
# X and its first p(p+1)/2 the products of two. `index[a, b, c]` is the row of x_a x_b x_c.
Workspace = namedtuple(
    "Workspace",
    "monomials index beta sums step result weight slope skew information hessian third factor root half whole gradient",
)
VALUE, DECREMENT, SHIFT, DOUBT = 0, 1, 2, 3  # rows of `result`
# Over 780,000 fits of short, separated and skewed designs, steps up to a size of 0.6 never missed their predicted
# gain by half its product with that size. Longer ones now and then led over a shoulder to a far higher maximum.
SHORT_STEP, SAFETY = 0.4, 2.0


@inner
def workspace(p: int, n: int) -> Workspace:
    """Scratch arrays for designs of shape (p, n)."""
    pairs, triples = p * (p + 1) // 2, p * (p + 1) * (p + 2) // 6
    index = np.empty((p, p, p), np.int64)
    row = 0
    for a in range(p):
        for b in range(a, p):
            for c in range(b, p):
                index[a, b, c] = index[a, c, b] = index[b, a, c] = row
                index[b, c, a] = index[c, a, b] = index[c, b, a] = row
                row += 1
    return Workspace(
        np.empty((triples, n)), index, packs(p), packs(p), packs(p), packs(4), packs(n), packs(n), packs(n),
        packs(pairs), packs(pairs), packs(triples), packs(p * p), packs(p * p), packs(3 * p), packs(p * p), packs(p),
    )  # fmt: skip


@hot
def set_design(work: Workspace, design: np.ndarray) -> None:
    p, n = len(work.beta), len(work.weight)
    for a in range(p):
        for b in range(a, p):
            for c in range(b, p):
                row = work.index[a, b, c]
                for i in range(n):
                    work.monomials[row, i] = design[a, i] * design[b, i] * design[c, i]


@hot
def multiply(matrix: np.ndarray, values: np.ndarray, out: np.ndarray) -> None:
    """out[k] = sum_i matrix[k, i] values[i], six rows at a time, which fills the registers and saves loads.

    Up to three rows that are left go through a narrower loop. A block that passes the last row repeats that row.
    """
    k, last = 0, len(out) - 1
    while k + 2 < last:
        first, second, third, fourth = matrix[k], matrix[k + 1], matrix[k + 2], matrix[k + 3]
        fifth, sixth = matrix[min(k + 4, last)], matrix[min(k + 5, last)]
        a = b = c = d = e = f = splat(0.0)
        for i in range(len(values)):
            value = load(values, i)
            a, b, c = fma(value, first[i], a), fma(value, second[i], b), fma(value, third[i], c)
            d, e, f = fma(value, fourth[i], d), fma(value, fifth[i], e), fma(value, sixth[i], f)
        store(out, k, a)
        store(out, k + 1, b)
        store(out, k + 2, c)
        store(out, k + 3, d)
        store(out, min(k + 4, last), e)
        store(out, min(k + 5, last), f)
        k += 6
    if k < last:
        first, second, third = matrix[k], matrix[k + 1], matrix[last]
        a = b = c = splat(0.0)
        for i in range(len(values)):
            value = load(values, i)
            a, b, c = fma(value, first[i], a), fma(value, second[i], b), fma(value, third[i], c)
        store(out, k, a)
        store(out, k + 1, b)
        store(out, last, c)
    elif k == last:
        a = splat(0.0)
        for i in range(len(values)):
            a = fma(load(values, i), matrix[k, i], a)
        store(out, k, a)


@inlined
def cholesky(work: Workspace, matrix: np.ndarray) -> Any:
    """Factor matrix + shift * information, keeping reciprocals on the diagonal.

    Returns the product of those reciprocals, or -1 in lanes that are not positive definite.
    """
    p, factor = len(work.beta), work.factor
    product = splat(1.0)
    for a in range(p):
        for b in range(a + 1):
            pair = work.index[0, a, b]
            total = fma(load(work.result, SHIFT), load(work.information, pair), load(matrix, pair))
            for c in range(b):
                total = total - load(factor, a * p + c) * load(factor, b * p + c)
            if b < a:
                store(factor, a * p + b, total * load(factor, b * p + b))
            else:
                store(factor, a * p + a, 1.0 / sqrt(total))
                product = product * load(factor, a * p + a)
    return if_less(product, np.inf, product, -1.0)


@inlined
def solve(factor: np.ndarray, x: np.ndarray) -> None:
    """Overwrite x with the solution of the factored system."""
    p = len(x)
    for a in range(p):
        total = load(x, a)
        for b in range(a):
            total = total - load(factor, a * p + b) * load(x, b)
        store(x, a, total * load(factor, a * p + a))
    for a in range(p - 1, -1, -1):
        total = load(x, a)
        for b in range(a + 1, p):
            total = total - load(factor, b * p + a) * load(x, b)
        store(x, a, total * load(factor, a * p + a))


@inlined
def likelihood(work: Workspace) -> tuple[Any, Any]:
    """Give a and b such that the log likelihood is a + log(b), leaving w in `weight` and t in `slope`."""
    x, p, n = work.monomials, len(work.beta), len(work.weight)
    multiply(x.T, work.beta, work.slope)
    value, product = splat(0.0), splat(1.0)
    for i in range(n):
        eta = load(work.slope, i)
        minus_size = with_sign(eta, -1.0)
        odds = exp_negative(minus_size)
        larger = 1.0 / (1.0 + odds)
        smaller = odds * larger
        store(work.weight, i, smaller * larger)
        store(work.slope, i, with_sign(larger - smaller, eta))
        value, product = fma(minus_size, 0.5, value), product * larger
        if i % 256 == 255:  # one logarithm serves many observations
            value, product = value + log(product), splat(1.0)
    for a in range(p):
        value = fma(load(work.sums, a), load(work.beta, a), value)
    return value, product


@inlined
def _value(work: Workspace) -> None:
    """The penalised likelihood, leaving w, t and the factored information behind."""
    value, product = likelihood(work)
    multiply(work.monomials, work.weight, work.information)
    store(work.result, SHIFT, 0.0)
    root = cholesky(work, work.information)
    store(work.result, VALUE, if_less(0.0, root, value + log(product / with_sign(root, 1.0)), -np.inf))


@inlined
def _invert(work: Workspace) -> None:
    """Leave M = L^-1 in `root`, where L L' = I, and the coefficients of the form x' I^-1 x / 2 in `hessian`."""
    p, factor, root = len(work.beta), work.factor, work.root
    for a in range(p):
        store(root, a * p + a, load(factor, a * p + a))
        for b in range(a):
            total = splat(0.0)
            for c in range(b, a):
                total = total - load(factor, a * p + c) * load(root, c * p + b)
            store(root, a * p + b, total * load(factor, a * p + a))
    for a in range(p):
        for b in range(a + 1):
            total = splat(0.0)
            for c in range(a, p):
                total = fma(load(root, c * p + a), load(root, c * p + b), total)
            store(work.hessian, work.index[0, a, b], total * (0.5 if a == b else 1.0))


@inlined
def _add_traces(work: Workspace) -> None:
    """Add trace(I^-1 T_j I^-1 T_k) / 2 to the Hessian, as the inner product of S_j = M T_j M' and S_k.

    S_j is symmetric and M triangular, so row a needs only columns up to a. Each row is used as soon as it is made,
    which keeps the work in the fastest cache. Sums go three at a time, and the last may be done twice.
    """
    p, index, root, half, whole = len(work.beta), work.index, work.root, work.half, work.whole
    for a in range(p):
        for j in range(0, p, 3):
            j1, j2 = min(j + 1, p - 1), min(j + 2, p - 1)
            for b in range(a + 1):
                x = y = z = splat(0.0)
                for c in range(a + 1):
                    weight = load(root, a * p + c)
                    x = fma(weight, load(work.third, index[b, j, c]), x)
                    y = fma(weight, load(work.third, index[b, j1, c]), y)
                    z = fma(weight, load(work.third, index[b, j2, c]), z)
                store(half, 3 * b, x)
                store(half, 3 * b + 1, y)
                store(half, 3 * b + 2, z)
                x = y = z = splat(0.0)
                for c in range(b + 1):
                    weight = load(root, b * p + c)
                    x = fma(weight, load(half, 3 * c), x)
                    y = fma(weight, load(half, 3 * c + 1), y)
                    z = fma(weight, load(half, 3 * c + 2), z)
                scale = 0.5**0.5 if b == a else 1.0  # an entry off the diagonal stands for two
                store(whole, j * p + b, x * scale)
                store(whole, j1 * p + b, y * scale)
                store(whole, j2 * p + b, z * scale)
        for j in range(p):
            for k in range(0, j + 1, 3):
                k1, k2 = min(k + 1, j), min(k + 2, j)
                first, second, third = index[0, j, k], index[0, j, k1], index[0, j, k2]
                x, y, z = load(work.hessian, first), load(work.hessian, second), load(work.hessian, third)
                for b in range(a + 1):
                    weight = load(whole, j * p + b)
                    x = fma(weight, load(whole, k * p + b), x)
                    y = fma(weight, load(whole, k1 * p + b), y)
                    z = fma(weight, load(whole, k2 * p + b), z)
                store(work.hessian, first, x)
                store(work.hessian, second, y)
                store(work.hessian, third, z)


@inlined
def _derivatives(work: Workspace) -> Any:
    """The gradient and minus the Hessian. Returns the largest q."""
    x, largest = work.monomials, splat(0.0)
    _invert(work)
    multiply(x.T, work.hessian, work.skew)
    for i in range(len(work.weight)):
        w, t, half_q = load(work.weight, i), load(work.slope, i), load(work.skew, i)
        half_leverage, largest = half_q * w, if_less(largest, half_q, half_q, largest)
        store(work.skew, i, w * t)
        store(work.slope, i, t * (half_leverage + 0.5))
        store(work.weight, i, fma(half_leverage, fma(w, 6.0, -1.0), w))
    multiply(x, work.slope, work.gradient)
    multiply(x, work.weight, work.hessian)
    multiply(x, work.skew, work.third)
    for j in range(len(work.beta)):
        store(work.gradient, j, load(work.sums, j) - load(work.gradient, j))
    _add_traces(work)
    return 2.0 * largest


@inlined
def _doubt(work: Workspace, decrement: Any, largest_q: Any) -> Any:
    """How far twice the gain up to the maximum may be from the decrement; infinite unless the step is safe.

    No log odds move by more than the root of q times the step's squared length in the metric of I, and the
    penalty's curvature changes about q / 4 times as fast as the likelihood's. A step is safe if it is short on that
    scale, and if the function curves along it at least half as much as the likelihood alone.
    """
    length = splat(0.0)
    for a in range(len(work.beta)):
        for b in range(a + 1):
            term = load(work.step, a) * load(work.step, b) * load(work.information, work.index[0, a, b])
            length = fma(term, 1.0 if a == b else 2.0, length)
    size = sqrt(largest_q * length) * fma(largest_q, 0.25, 1.0)
    doubt = if_less(size, SHORT_STEP, SAFETY * size * decrement, np.inf)
    return if_less(length, 2.0 * decrement, doubt, np.inf)


@hot
def newton_step(work: Workspace) -> None:
    """Fill `work.step` and `work.result` for the coefficients in `work.beta`.

    The penalised likelihood is not concave everywhere. There the step is taken with a multiple of the
    information added to the Hessian, which keeps it uphill and free of the choice of basis.
    """
    _value(work)
    largest_q = _derivatives(work)
    for _ in range(12):
        root = if_less(-np.inf, load(work.result, VALUE), cholesky(work, work.hessian), 1.0)
        if not any_less(root, 0.0):
            break
        shift = load(work.result, SHIFT)
        store(work.result, SHIFT, if_less(root, 0.0, fma(shift, 3.0, 0.125), shift))
    for a in range(len(work.beta)):
        store(work.step, a, load(work.gradient, a))
    solve(work.factor, work.step)
    decrement = splat(0.0)
    for a in range(len(work.beta)):
        decrement = fma(load(work.step, a), load(work.gradient, a), decrement)
    store(work.result, DECREMENT, decrement)
    store(work.result, DOUBT, _doubt(work, decrement, largest_q))
