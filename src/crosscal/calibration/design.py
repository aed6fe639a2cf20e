"""Design matrices: an intercept plus whatever the covariates add to it, in no particular units."""

import numpy as np
from numpy.typing import ArrayLike

from crosscal.arrays import as_numbers, flat
from crosscal.errors import InputError

CONSTANT = 1e-12  # a column whose spread is below this share of its size is constant
COLLINEAR = 1e-7  # a direction with less than this share of a standardised column's spread is dropped
FEWEST_PERIODS = 5


class NotApplicable(InputError):
    """The test cannot be run on these data. The message says why."""


def as_vector(values: ArrayLike, name: str) -> np.ndarray:
    vector = flat(as_numbers(values, name))
    if vector.ndim != 1 or np.isnan(vector).any():
        raise InputError(f"{name} must be one number for each period, with none missing.")
    return vector


def as_matrix(values: ArrayLike | None, n: int, name: str = "regressors") -> np.ndarray:
    """An array (period, column); None is the empty reference set."""
    matrix = np.empty((n, 0)) if values is None else as_numbers(values, name)
    matrix = matrix[:, None] if matrix.ndim == 1 else matrix
    if matrix.ndim != 2 or len(matrix) != n or not np.isfinite(matrix).all():
        raise InputError(f"{name} must have a row of finite numbers for each of the {n} periods.")
    return matrix


def require_periods(n: int, coefficients: int = 1) -> None:
    needed = max(FEWEST_PERIODS, coefficients + 2)
    if n < needed:
        raise NotApplicable(f"too short: {n} periods, and {needed} are needed")


def bases(covariates: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Orthogonal bases (m, 1 + k, n) and their ranks, for a stack of covariates (m, n, k).

    Row 0 is all ones. The next `rank - 1` rows have mean 0 and mean square 1, and span what is left of
    the covariates without constant and collinear columns.
    """
    m, n, k = covariates.shape
    require_periods(n)
    result = np.ones((m, 1 + min(k, n), n))
    if k == 0:
        return result, np.ones(m, np.int64)
    size = abs(covariates).max(axis=1, keepdims=True)
    centred = (covariates - covariates[:, :1]) / np.where(size > 0, size, 1.0)
    centred -= centred.mean(axis=1, keepdims=True)
    spread = np.sqrt((centred**2).mean(axis=1, keepdims=True))
    spread[spread <= CONSTANT] = np.inf
    vectors, values, _ = np.linalg.svd(centred / spread, full_matrices=False)
    # A column far from zero carries the rounding error of its size, not of its spread.
    floor = np.maximum(COLLINEAR, 1e-14 / spread.min(axis=2)) * np.sqrt(n)
    result[:, 1:] = vectors.transpose(0, 2, 1) * np.sqrt(n)
    return result, 1 + (values > floor).sum(axis=1)


def basis(regressors: np.ndarray) -> np.ndarray:
    """The basis (rank, n) of one design, which must leave enough periods to estimate a variance."""
    rows, ranks = bases(regressors[None])
    require_periods(len(regressors), int(ranks[0]))
    return rows[0, : ranks[0]]


def residuals(y: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """What least squares on a `basis` leaves of y."""
    return y - (rows @ y / len(y)) @ rows


def f_ratio(before: np.ndarray, after: np.ndarray, added: int, left: int) -> float:
    """The F statistic for `added` coefficients that take the residuals from `before` to `after`."""
    size = abs(before).max() or 1.0  # so that the squares cannot overflow
    total, remaining = (float((errors / size) @ (errors / size)) for errors in (before, after))
    if remaining <= 1e-24 * total:
        raise NotApplicable("the regression fits exactly, which leaves no variance to test against")
    return max(total - remaining, 0.0) / added / (remaining / left)
