"""One exact Newton step of Firth's logistic regression, for LANES responses at once.

With eta = X beta, t = tanh(eta / 2), w = (1 - t^2) / 4, I = X'WX and q_i = x_i' I^-1 x_i:

    value    = s'beta - sum log(2 cosh(eta / 2)) + log|I| / 2,    s = X'(b - 1/2)
    gradient = s - X' t (1 + q w) / 2
    -Hessian = X' diag(w - q w (1 - 6 w) / 2) X + [trace(I^-1 T_j I^-1 T_k)] / 2,   T_j = X' diag(w t x_j) X

The exact Hessian gives quadratic convergence, also under separation, where Fisher scoring crawls.
Every sum over observations is a product with a table of monomials in the columns of X.
"""

from collections import namedtuple

import numpy as np

from crosscal.calibration.kernel.compile import hot, inner
from crosscal.calibration.kernel.simd import (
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
    "monomials index beta sums step result weight slope skew information hessian third factor inverse "
    "products gradient",
)
VALUE, DECREMENT, SHIFT = 0, 1, 2  # rows of `result`


@inner
def workspace(design: np.ndarray) -> Workspace:
    """Scratch arrays for a design of shape (p, n)."""
    p, n = design.shape
    pairs, triples = p * (p + 1) // 2, p * (p + 1) * (p + 2) // 6
    monomials = np.empty((triples, n))
    index = np.empty((p, p, p), np.int64)
    row = 0
    for a in range(p):
        for b in range(a, p):
            for c in range(b, p):
                index[a, b, c] = index[a, c, b] = index[b, a, c] = row
                index[b, c, a] = index[c, a, b] = index[c, b, a] = row
                for i in range(n):
                    monomials[row, i] = design[a, i] * design[b, i] * design[c, i]
                row += 1
    return Workspace(
        monomials, index, packs(p), packs(p), packs(p), packs(3), packs(n), packs(n), packs(n),
        packs(pairs), packs(pairs), packs(triples), packs(p * p), packs(pairs), packs(p * p * p), packs(p),
    )  # fmt: skip


@hot
def moments(monomials: np.ndarray, values: np.ndarray, out: np.ndarray) -> None:
    """out[k] = sum_i monomials[k, i] values[i], three rows at a time to save loads."""
    rows, n = len(out), monomials.shape[1]
    for k in range(0, rows - 2, 3):
        a = b = c = splat(0.0)
        for i in range(n):
            value = load(values, i)
            a = fma(value, monomials[k, i], a)
            b = fma(value, monomials[k + 1, i], b)
            c = fma(value, monomials[k + 2, i], c)
        store(out, k, a)
        store(out, k + 1, b)
        store(out, k + 2, c)
    for k in range(rows - rows % 3, rows):
        a = splat(0.0)
        for i in range(n):
            a = fma(load(values, i), monomials[k, i], a)
        store(out, k, a)


@hot
def _cholesky(work: Workspace, matrix: np.ndarray) -> object:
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


@hot
def _solve(factor: np.ndarray, x: np.ndarray) -> None:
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


@hot
def _value(work: Workspace) -> None:
    """The penalised likelihood, leaving w, t and the factored information behind."""
    x, p, n = work.monomials, len(work.beta), len(work.weight)
    for i in range(n):
        eta = load(work.beta, 0)
        for a in range(1, p):
            eta = fma(load(work.beta, a), x[a, i], eta)
        store(work.slope, i, eta)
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
    moments(x, work.weight, work.information)
    store(work.result, SHIFT, 0.0)
    root = _cholesky(work, work.information)
    store(work.result, VALUE, if_less(0.0, root, value + log(product / with_sign(root, 1.0)), -np.inf))


@hot
def _derivatives(work: Workspace) -> None:
    x, index, p, n = work.monomials, work.index, len(work.beta), len(work.weight)
    for a in range(p):
        for b in range(p):
            store(work.step, b, 1.0 if a == b else 0.0)
        _solve(work.factor, work.step)
        for b in range(a + 1):
            store(work.inverse, index[0, a, b], load(work.step, b))
            store(work.hessian, index[0, a, b], load(work.step, b) * (0.5 if a == b else 1.0))
    for i in range(n):
        half_q = load(work.hessian, 0)
        for pair in range(1, len(work.hessian)):
            half_q = fma(load(work.hessian, pair), x[pair, i], half_q)
        w, t = load(work.weight, i), load(work.slope, i)
        half_leverage = half_q * w
        store(work.skew, i, w * t)
        store(work.slope, i, t * (half_leverage + 0.5))
        store(work.weight, i, fma(half_leverage, fma(w, 6.0, -1.0), w))
    moments(x, work.slope, work.gradient)
    moments(x, work.weight, work.hessian)
    moments(x, work.skew, work.third)
    for j in range(p):
        store(work.gradient, j, load(work.sums, j) - load(work.gradient, j))
        for a in range(p):
            for b in range(p):
                total = splat(0.0)
                for c in range(p):
                    total = fma(load(work.inverse, index[0, a, c]), load(work.third, index[j, b, c]), total)
                store(work.products, (j * p + a) * p + b, total)
        for k in range(j + 1):
            total = splat(0.0)
            for a in range(p):
                for b in range(p):
                    left = load(work.products, (j * p + a) * p + b)
                    total = fma(left, load(work.products, (k * p + b) * p + a), total)
            store(work.hessian, index[0, j, k], fma(total, 0.5, load(work.hessian, index[0, j, k])))


@hot
def newton_step(work: Workspace) -> None:
    """Fill `work.step` and `work.result` for the coefficients in `work.beta`.

    The penalised likelihood is not concave everywhere. There the step is taken with a multiple of the
    information added to the Hessian, which keeps it uphill and free of the choice of basis.
    """
    _value(work)
    _derivatives(work)
    for _ in range(12):
        root = if_less(-np.inf, load(work.result, VALUE), _cholesky(work, work.hessian), 1.0)
        if not any_less(root, 0.0):
            break
        shift = load(work.result, SHIFT)
        store(work.result, SHIFT, if_less(root, 0.0, fma(shift, 3.0, 0.125), shift))
    for a in range(len(work.beta)):
        store(work.step, a, load(work.gradient, a))
    _solve(work.factor, work.step)
    decrement = splat(0.0)
    for a in range(len(work.beta)):
        decrement = fma(load(work.step, a), load(work.gradient, a), decrement)
    store(work.result, DECREMENT, decrement)
