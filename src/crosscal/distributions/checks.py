"""What the families demand of their parameters, outcomes and levels."""

from collections.abc import Callable, Sequence, Sized
from functools import wraps
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.typing import ArrayLike

from crosscal.core.errors import InputError
from crosscal.distributions.arrays import as_numbers, flat


class Rule(NamedTuple):
    """The values that a parameter may take."""

    holds: Callable[[np.ndarray], np.ndarray]
    wanted: str


FINITE = Rule(np.isfinite, "a finite number")
POSITIVE = Rule(lambda x: np.isfinite(x) & (x > 0), "a number above 0")
NOT_NEGATIVE = Rule(lambda x: np.isfinite(x) & (x >= 0), "a number of 0 or more")
PROBABILITY = Rule(lambda x: (x >= 0) & (x <= 1), "a number from 0 to 1")
ANY = Rule(lambda x: np.full(np.shape(x), True), "a number or empty")
ROUNDING = 0.05  # how far published probabilities may miss a total of 1
SLACK = 1e-6  # how far arithmetic in single precision may carry a probability beyond 0 or 1


class InvalidForecast(InputError):
    """The forecast at `position` is not a distribution."""

    def __init__(self, position: int, reason: str) -> None:
        super().__init__(f"Forecast {position}: {reason}")
        self.position, self.reason = position, reason


def require(valid: np.ndarray, reason: str) -> None:
    """Raise for the first forecast with an entry that is not valid."""
    if not valid.all():
        raise InvalidForecast(int(np.argwhere(~valid)[0, 0]), reason)


def as_shares(weights: np.ndarray, what: str) -> np.ndarray:
    """Rows that sum to 1, from rounded fractions or percentages. NaN counts as 0."""
    weights = np.nan_to_num(weights, nan=0.0)
    total = weights.sum(axis=1, keepdims=True)
    near = np.minimum(abs(total - 1), abs(total / 100 - 1)) <= ROUNDING + 1e-12
    require(near & (weights >= 0), f"the {what} must not be negative and must sum to 1 or to 100")
    return weights / total


def parameters(rules: dict[str, Rule], values: Sequence[ArrayLike], in_rows: bool = False) -> list[np.ndarray]:
    """The values as checked arrays of one shape: (period,), or with `in_rows` (period, k) padded with NaN."""
    given = [as_numbers(value, name) for value, name in zip(values, rules, strict=True)]
    shaped = [np.atleast_2d(array) if in_rows else flat(np.atleast_1d(array)) for array in given]
    try:
        arrays = np.broadcast_arrays(*shaped)
    except ValueError:
        arrays = ()
    if not arrays or arrays[0].ndim > (2 if in_rows else 1) or (in_rows and not arrays[0].shape[1]):
        shapes = ", ".join(f"{name} {array.shape}" for name, array in zip(rules, given, strict=True))
        entry = "a row" if in_rows else "a number"
        raise InputError(f"The shapes do not fit: {shapes}. Give each {entry} for every period, or one for all.")
    for array, (name, rule) in zip(arrays, rules.items(), strict=True):
        require(rule.holds(array) | (np.isnan(array) & in_rows), f"{name} must be {rule.wanted}")
    return [np.array(array) for array in arrays]


def _by_period(values: ArrayLike, name: str, periods: int) -> np.ndarray:
    array = as_numbers(values, name)
    if array.shape == (periods, 1):
        return flat(array)
    if periods != 1 and array.shape[-1:] not in ((), (1,), (periods,)):
        raise InputError(f"{name} has shape {array.shape}. Give one number, or one for each of the {periods} periods.")
    return array


def takes_outcomes[Method: Callable[..., np.ndarray]](method: Method) -> Method:
    """Check the outcomes `y` and any draws `v` of a public method, and answer NaN where an outcome is missing."""

    @wraps(method)
    def checked(self: Sized, y: ArrayLike, v: ArrayLike | None = None) -> Any:
        outcomes = _by_period(y, "y", len(self))
        draws = () if v is None else (_by_period(v, "v", len(self)),)
        missing = np.isnan(outcomes)
        if not missing.any():
            return method(self, outcomes, *draws)
        return np.where(missing, np.nan, method(self, np.where(missing, 0.0, outcomes), *draws))

    return cast(Method, checked)


def as_levels(levels: ArrayLike) -> np.ndarray:
    level = flat(np.atleast_1d(as_numbers(levels, "levels")))
    if not PROBABILITY.holds(level).all():
        raise InputError("Quantile levels must be numbers from 0 to 1.")
    return level
