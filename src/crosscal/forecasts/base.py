"""What every family of forecasts provides. One object holds a forecast for each of n periods."""

import copy
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import ClassVar, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import special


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


class InvalidForecast(ValueError):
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


class Forecast(ABC):
    """Subclasses keep only arrays whose first axis is the period."""

    family: ClassVar[str]
    # The columns of the tidy archive, in the order of the constructor's arguments.
    columns: ClassVar[dict[str, Rule]]
    # The column that tells one forecast's rows apart. Such families take (n, k) arrays padded with NaN.
    key: ClassVar[str | None] = None

    def _checked(self, *values: ArrayLike) -> list[np.ndarray]:
        shape = np.atleast_2d if self.key else np.atleast_1d
        arrays = np.broadcast_arrays(*(shape(np.asarray(value, float)) for value in values))
        for array, (name, rule) in zip(arrays, self.columns.items(), strict=True):
            require(rule.holds(array) | (np.isnan(array) & bool(self.key)), f"{name} must be {rule.wanted}")
        return [np.array(array) for array in arrays]

    def __len__(self) -> int:
        return len(next(iter(vars(self).values())))

    def __getitem__(self, index: np.ndarray | slice) -> Self:
        part = copy.copy(self)
        vars(part).update({name: value[index] for name, value in vars(self).items()})
        return part

    @abstractmethod
    def cdf(self, y: ArrayLike) -> np.ndarray:
        """P(Y <= y) in each period."""

    @abstractmethod
    def quantile(self, levels: ArrayLike) -> np.ndarray:
        """Quantiles as an array (period, level)."""

    @abstractmethod
    def regressors(self) -> dict[str, np.ndarray]:
        """The parameters that stand for this forecaster in a regression, the centre first."""

    @abstractmethod
    def pit(self, y: ArrayLike, v: ArrayLike | None = None) -> np.ndarray:
        """The probability integral transform F(y-) + v (F(y) - F(y-)), for uniform draws v."""

    @abstractmethod
    def normal_score(self, y: ArrayLike, v: ArrayLike | None = None) -> np.ndarray:
        """The standard normal quantile of the PIT, worked out from the nearer tail."""

    def moments(self) -> tuple[np.ndarray, np.ndarray] | None:
        """Mean and standard deviation, where score regression can rely on them."""
        return None

    def crps(self, y: ArrayLike) -> np.ndarray:
        """The continuous ranked probability score; NaN where the forecast does not determine it."""
        return np.full(len(self), np.nan)

    def log_score(self, y: ArrayLike) -> np.ndarray:
        """Minus the log density or probability; NaN where the forecast does not determine it."""
        return np.full(len(self), np.nan)

    def impossible(self, y: ArrayLike) -> np.ndarray:
        """Whether the outcome was given no chance at all."""
        return np.zeros(len(self), bool)

    def stated_levels(self) -> np.ndarray | None:
        """The only levels at which the forecaster said anything, if there are such."""
        return None

    def caveat(self, y: np.ndarray, own_reference: bool) -> str:
        """Why tests of these forecasts may reject too often, or an empty string."""
        return ""


class Continuous(Forecast):
    """A family with a density. Its PIT needs no random draw."""

    @abstractmethod
    def log_tails(self, y: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
        """log P(Y <= y) and log P(Y > y), each accurate where it is very negative."""

    def cdf(self, y: ArrayLike) -> np.ndarray:
        return np.minimum(np.exp(self.log_tails(y)[0]), 1.0)

    def pit(self, y: ArrayLike, v: ArrayLike | None = None) -> np.ndarray:
        return self.cdf(y)

    def normal_score(self, y: ArrayLike, v: ArrayLike | None = None) -> np.ndarray:
        below, above = self.log_tails(y)
        return np.where(below < above, 1.0, -1.0) * special.ndtri_exp(np.minimum(below, above))


class Stepped(Forecast):
    """A family that places the outcome's PIT only within an interval."""

    @abstractmethod
    def bracket(self, y: ArrayLike) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The probability below, within and above the outcome's interval."""

    def _tails(self, y: ArrayLike, v: ArrayLike | None) -> tuple[np.ndarray, np.ndarray]:
        if v is None:
            raise ValueError(f"The PIT of {self.family} forecasts is randomised: pass uniform draws as v.")
        below, within, above = self.bracket(y)
        draw = np.asarray(v, float)
        return np.minimum(below + draw * within, 1.0), above + (1 - draw) * within

    def pit(self, y: ArrayLike, v: ArrayLike | None = None) -> np.ndarray:
        return self._tails(y, v)[0]

    def normal_score(self, y: ArrayLike, v: ArrayLike | None = None) -> np.ndarray:
        below, above = self._tails(y, v)
        return np.where(below < above, 1.0, -1.0) * special.ndtri(np.minimum(below, above))

    def impossible(self, y: ArrayLike) -> np.ndarray:
        return self.bracket(y)[1] == 0


def column(y: ArrayLike) -> np.ndarray:
    """Outcomes, or one value for all periods, shaped to broadcast against an (n, k) array."""
    return np.asarray(y, float).reshape(-1, 1)


def interpolate(x: np.ndarray, knots: np.ndarray, values: np.ndarray) -> np.ndarray:
    """Row-wise linear interpolation at x (n or 1, m), flat outside. Knots ascend and may end in NaN."""
    last = (~np.isnan(knots)).sum(axis=1, keepdims=True) - 1
    passed = np.zeros((len(knots), x.shape[1]), int)
    for knot in knots.T:
        passed += knot[:, None] <= x
    left, right = np.maximum(passed - 1, 0), np.minimum(passed, last)
    x0, x1, y0, y1 = (np.take_along_axis(a, i, 1) for a in (knots, values) for i in (left, right))
    return y0 + (y1 - y0) * np.divide(x - x0, x1 - x0, out=np.zeros(x0.shape), where=x1 > x0)
