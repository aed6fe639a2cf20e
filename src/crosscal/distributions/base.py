"""What every family of forecasts provides. One object holds a forecast for each of n periods."""

import copy
from abc import ABC, abstractmethod
from typing import ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from crosscal.core.errors import InputError
from crosscal.distributions.checks import PROBABILITY, Rule, parameters, takes_outcomes
from crosscal.distributions.filling import Filling
from crosscal.distributions.intervals import (
    CellOverGaps,
    PitInterval,
    Placed,
    draw_between,
    normal_score,
    normal_score_of_logs,
)
from crosscal.distributions.tails import Tails

USUAL_RANGES = (0.5, 0.8, 0.9, 0.95)  # that stand for a whole distribution
TidyRows = tuple[np.ndarray, dict[str, np.ndarray]]


class Forecast(ABC):
    """Hold a forecast of one family for each of n periods.

    `len` gives n, and indexing by a slice or an array gives the forecasts of those periods.

    A family is one subclass and one line of `families.py`. It keeps only arrays whose first axis is the period, and
    overrides those methods here whose default does not suit it.
    """

    family: ClassVar[str]
    # The columns of the tidy archive, in the order of the constructor's arguments.
    columns: ClassVar[dict[str, Rule]]
    # The column that tells one forecast's rows apart. Such families take (n, k) arrays padded with NaN.
    key: ClassVar[str | None] = None
    # The column whose values must not fall as the key rises.
    rising: ClassVar[str | None] = None
    # The family that this one counts as, where a source gives a forecast in several forms.
    form: ClassVar[str] = ""
    # Whether these are probabilities of an event, and not forecasts of a quantity.
    of_events: ClassVar[bool] = False
    # Whether these are probabilities of ordered categories, whose outcomes are ranks.
    of_categories: ClassVar[bool] = False
    # What a reader of this family's scores must know.
    score_note: ClassVar[str] = ""

    def _checked(self, *values: ArrayLike) -> list[np.ndarray]:
        return parameters(self.columns, values, in_rows=bool(self.key))

    def __len__(self) -> int:
        return len(next(iter(vars(self).values())))

    def __getitem__(self, index: np.ndarray | slice) -> Self:
        part = copy.copy(self)
        vars(part).update({name: value[index] for name, value in vars(self).items()})
        return part

    @abstractmethod
    def cdf(self, y: ArrayLike) -> np.ndarray:
        """Give the probability P(Y <= y) in each period.

        Quantiles are interpolated linearly, and stay at their outermost levels beyond them. A histogram is uniform
        within each bin.

        Parameters
        ----------
        y : array_like, shape (n,) or one number
            The outcomes. A missing one, NaN, gives NaN.

        Returns
        -------
        numpy.ndarray, shape (n,)
            The probabilities.

        Examples
        --------
        >>> import crosscal
        >>> crosscal.Normal([0, 1], 1).cdf(1).round(3)
        array([0.841, 0.5  ])
        """

    @abstractmethod
    def quantile(self, levels: ArrayLike) -> np.ndarray:
        """Give the quantiles of each forecast.

        Levels that a quantile forecast does not state are interpolated linearly, and beyond its outermost levels it
        gives its outermost quantiles.

        Parameters
        ----------
        levels : array_like, shape (m,)
            Levels from 0 to 1.

        Returns
        -------
        numpy.ndarray, shape (n, m)
            A row for each period.

        Examples
        --------
        >>> import crosscal
        >>> crosscal.Normal([0, 1], 1).quantile([0.5, 0.975]).round(2)
        array([[0.  , 1.96],
               [1.  , 2.96]])
        """

    @abstractmethod
    def regressors(self) -> dict[str, np.ndarray]:
        """Give the parameters that stand for this forecaster in a regression.

        Returns
        -------
        dict of str to numpy.ndarray
            Each parameter's n values, with the centre first.

        Examples
        --------
        >>> import crosscal
        >>> crosscal.Normal([0, 1], 2).regressors()
        {'mean': array([0., 1.]), 'sd': array([2., 2.])}
        """

    @abstractmethod
    def pit(self, y: ArrayLike, v: ArrayLike | None = None) -> np.ndarray:
        """Give the probability integral transform (PIT): the probability that the forecast put below the outcome.

        It is F(y-) + v (F(y) - F(y-)), and is uniform from 0 to 1 for an ideal forecaster. Where a forecast places the
        outcome only within an interval of probability, the draw v picks a point of that interval.

        Parameters
        ----------
        y : array_like, shape (n,) or one number
            The outcomes. A missing one, NaN, gives NaN.
        v : array_like, shape (n,), optional
            Uniform draws from 0 to 1. Quantiles, samples, histograms and events need them; other families ignore them.

        Returns
        -------
        numpy.ndarray, shape (n,)
            The PITs.

        Examples
        --------
        >>> import crosscal
        >>> crosscal.Normal(0, 1).pit(0)
        array([0.5])
        >>> crosscal.Quantiles([0.25, 0.75], [1, 3]).pit(5, v=0.2)
        array([0.8])
        """

    @abstractmethod
    def normal_score(self, y: ArrayLike, v: ArrayLike | None = None) -> np.ndarray:
        """Give the standard normal quantile of the PIT.

        It is worked out from the nearer tail, so it stays accurate where the PIT itself rounds to 1.

        Parameters
        ----------
        y : array_like, shape (n,) or one number
            The outcomes. A missing one, NaN, gives NaN.
        v : array_like, shape (n,), optional
            Uniform draws from 0 to 1. Quantiles, samples, histograms and events need them; other families ignore them.

        Returns
        -------
        numpy.ndarray, shape (n,)
            The normal scores, which are standard normal for an ideal forecaster.

        Examples
        --------
        >>> import crosscal
        >>> crosscal.Normal(10, 2).normal_score(90)
        array([40.])
        """

    def moments(self) -> tuple[np.ndarray, np.ndarray] | None:
        """Give the mean and the standard deviation, where score regression can rely on them.

        Returns
        -------
        tuple of two numpy.ndarray, or None
            The n means and standard deviations, or None if the forecasts do not determine them.

        Examples
        --------
        >>> import crosscal
        >>> crosscal.StudentT(6, 1, 2).moments()[1].round(3)
        array([2.449])
        """
        return None

    def crps(self, y: ArrayLike) -> np.ndarray:
        """Give the continuous ranked probability score. Lower is better.

        For an event it is the Brier score, and for ordered categories the ranked probability score. For quantiles it
        is twice the mean pinball loss: the weighted interval score, which approximates the CRPS.

        Parameters
        ----------
        y : array_like, shape (n,) or one number
            The outcomes. A missing one, NaN, gives NaN.

        Returns
        -------
        numpy.ndarray, shape (n,)
            The scores, or NaN where the forecast does not determine them, as a histogram does not.

        Examples
        --------
        >>> import crosscal
        >>> crosscal.Normal(0, 1).crps(0).round(4)
        array([0.2337])
        """
        return np.full(len(self), np.nan)

    def log_score(self, y: ArrayLike) -> np.ndarray:
        """Give minus the log of the outcome's density, or of its probability. Lower is better.

        Parameters
        ----------
        y : array_like, shape (n,) or one number
            The outcomes. A missing one, NaN, gives NaN.

        Returns
        -------
        numpy.ndarray, shape (n,)
            The scores, or NaN where the forecast does not determine them, as quantiles and samples do not.

        Examples
        --------
        >>> import crosscal
        >>> crosscal.Bernoulli(0.5).log_score(1).round(3)
        array([0.693])
        """
        return np.full(len(self), np.nan)

    def impossible(self, y: ArrayLike) -> np.ndarray:
        """Say whether each outcome was given no chance at all.

        Parameters
        ----------
        y : array_like, shape (n,) or one number
            The outcomes.

        Returns
        -------
        numpy.ndarray, shape (n,)
            True where it was.

        Examples
        --------
        >>> import crosscal
        >>> crosscal.Bernoulli([0, 0.1]).impossible(1)
        array([ True, False])
        """
        return np.zeros(len(self), bool)

    def tie_slack(self, y: np.ndarray, pit: np.ndarray) -> np.ndarray:
        """Give how far below and above `pit` the PIT could lie, as (period, 2), where a tie leaves it open."""
        return np.zeros((len(self), 2))

    def with_outcome(self, y: np.ndarray) -> Self:
        """Give the forecasts as they may be held fixed while the PIT stays uniform. An ensemble takes in y."""
        return self

    def stated_levels(self) -> np.ndarray | None:
        """Give the only levels at which the forecaster said anything, if there are such."""
        return None

    def caveat(self, y: np.ndarray, own_reference: bool) -> str:
        """Say why tests of these forecasts may reject too often, or give an empty string."""
        return ""

    def parts_by_family(self) -> list[tuple[np.ndarray | slice, Forecast]]:
        """List the rows of each family that the forecaster used, with their forecasts."""
        return [(slice(None), self)]

    def level_sets(self) -> list[tuple[np.ndarray, np.ndarray]]:
        """List each distinct row of stated quantile levels, with the periods that state it. Padding reads as 1."""
        return []

    def filled_quantiles(self, levels: np.ndarray, rule: Filling) -> np.ndarray:
        """Give quantiles (period, level), with those that were not stated filled in by a rule of `filling`."""
        return self.quantile(levels)

    def outline(self, z: np.ndarray) -> np.ndarray:
        """Give the quantiles at the normal scores z, from which forecasters' locations and widths are compared."""
        return self.quantile(special.ndtr(z)).clip(-1e150, 1e150)

    def centre(self) -> np.ndarray:
        """Give the parameter that says where each forecast lies."""
        return next(iter(self.regressors().values()))

    def event_probability(self) -> np.ndarray:
        """Give the probability of the event, where the outcome is 0 or 1."""
        return 1 - self.cdf(0.5)

    def category_probabilities(self) -> np.ndarray:
        """Give the probabilities (period, category), from the lowest category. Other families have no columns."""
        return np.empty((len(self), 0))

    def lowest_stated(self) -> np.ndarray:
        """Give the lowest value that each forecast lists, or NaN where it lists none."""
        return np.full(len(self), np.nan)

    def ideal_crps(self) -> float | None:
        """Give an ideal forecast's expected CRPS in standard deviations, if that is the same in all periods."""
        return None

    def place(self, y: np.ndarray, v: np.ndarray, resolution: float | None = None) -> Placed:
        """Give the PITs and normal scores for uniform draws v, with outcomes rounded to `resolution` if given."""
        if resolution is None or self.of_events:
            return self._unrounded(y, v)
        if cell := self._cell_over_gaps(y, resolution):
            return cell.draw(v, self._unrounded(y, v))
        return draw_between(*self._ends(y - resolution / 2, y + resolution / 2), v)

    def pit_interval(self, y: np.ndarray, resolution: float | None = None) -> PitInterval:
        """Give the distribution of what `place` draws. It depends on no draw."""
        if resolution is None or self.of_events:
            return PitInterval.between(*self._ends(y, y))
        if cell := self._cell_over_gaps(y, resolution):
            return cell.interval(self.pit_interval(y))
        return PitInterval.between(*self._ends(y - resolution / 2, y + resolution / 2))

    def _unrounded(self, y: np.ndarray, v: np.ndarray) -> Placed:
        return Placed(self.pit(y, v), self.normal_score(y, v))

    def _ends(self, low: np.ndarray, high: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Give the least normal score of the outcomes `low`, and the greatest of `high`."""
        return self.normal_score(low, np.zeros(len(self))), self.normal_score(high, np.ones(len(self)))

    def _cell_over_gaps(self, y: np.ndarray, resolution: float) -> CellOverGaps | None:
        """Give the rounding cells, if the family can only guess the probability at their ends."""
        return None

    def central_ranges(self) -> dict[float, np.ndarray]:
        """Give the share of each central range that these forecasts state, and whether each of them does."""
        return dict.fromkeys(() if self.of_events else USUAL_RANGES, np.ones(len(self), bool))

    def mean_and_sd(self) -> np.ndarray:
        """Give the mean and the standard deviation (2, period) for a reader, or NaN where the forecast has none."""
        return np.array(self.moments() or np.full((2, len(self)), np.nan))

    def in_open_bin(self, y: np.ndarray) -> np.ndarray:
        """Mark the outcomes that lie in a bin with no outer edge."""
        return np.zeros(len(self), bool)

    def tails(self) -> Tails | None:
        """Say how the forecasts go on beyond what they state, if they stop short."""
        return None

    def tie_readings(self, y: np.ndarray) -> tuple[np.ndarray, list[PitInterval]]:
        """Give the rows where a tie leaves the ends of the PIT's interval open, and the extremes that it allows."""
        return np.zeros(0, int), []

    def interpolated_score(self, y: np.ndarray) -> np.ndarray:
        """Guess the normal scores of outcomes that lie between two stated quantiles. It is NaN for all others."""
        return np.full(len(self), np.nan)

    def describe(self) -> str:
        """Describe the first forecast in the numbers that its file gave, as far as a line allows."""
        if self.key:
            return self._describe_range("a distribution")
        return f"{self.family} with " + ", ".join(f"{name} {getattr(self, name)[0]:.6g}" for name in self.columns)

    def _describe_range(self, what: str) -> str:
        low, median, high = self.quantile([0.1, 0.5, 0.9])[0]
        return f"{what} with median {median:.6g}, and 80% from {low:.6g} to {high:.6g}"

    def to_records(self) -> TidyRows:
        """Give the rows of a tidy archive: the period of each, as a position, and its columns."""
        stated, arrays = self._stated_arrays()
        position, place = np.nonzero(stated)
        columns = {name: array[stated] for name, array in zip(self.columns, arrays, strict=True)}
        numbered = {self.key: place + 1} if self.key and self.key not in columns else {}
        return position, {"family": np.full(len(position), self.family, object), **numbered, **columns}

    def _stated_arrays(self) -> tuple[np.ndarray, list[np.ndarray]]:
        """Give the entries (period, k) that are not padding, and an array of that shape for each of `columns`."""
        return np.ones((len(self), 1), bool), [getattr(self, name)[:, None] for name in self.columns]


class Continuous(Forecast):
    """A family with a density. Its PIT needs no random draw."""

    @abstractmethod
    def log_tails(self, y: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
        """Give log P(Y <= y) and log P(Y > y), each accurate where it is very negative."""

    @takes_outcomes
    def cdf(self, y: ArrayLike) -> np.ndarray:
        return np.minimum(np.exp(self.log_tails(y)[0]), 1.0)

    def pit(self, y: ArrayLike, v: ArrayLike | None = None) -> np.ndarray:
        return self.cdf(y)

    @takes_outcomes
    def normal_score(self, y: ArrayLike, v: ArrayLike | None = None) -> np.ndarray:
        return normal_score_of_logs(*self.log_tails(y))

    def ideal_crps(self) -> float | None:
        if (moments := self.moments()) is None:
            return None
        mean, sd = moments
        shapes = (self.quantile([0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99]) - mean[:, None]) / sd[:, None]
        if np.ptp(shapes, axis=0).max() > 1e-6:
            return None
        z = np.linspace(-7, 7, 2801)  # E|X - X'| / 2 is the integral of (2u - 1) Q(u), here with u = Phi(z)
        u = special.ndtr(z)
        return float(np.trapezoid((2 * u - 1) * (self[:1].quantile(u)[0] - mean[0]), u) / sd[0])


class Stepped(Forecast):
    """A family that places the outcome's PIT only within an interval."""

    @abstractmethod
    def bracket(self, y: ArrayLike) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Give the probability below, within and above the outcome's interval."""

    def _sides(self, y: ArrayLike, v: ArrayLike | None) -> tuple[np.ndarray, np.ndarray]:
        if v is None:
            raise InputError(f"The PIT of {self.family} forecasts is randomised: pass uniform draws as v.")
        below, within, above = self.bracket(y)
        draw = np.asarray(v, float)
        if not PROBABILITY.holds(draw).all():
            raise InputError("The draws v must be numbers from 0 to 1.")
        return np.minimum(below + draw * within, 1.0), above + (1 - draw) * within

    @takes_outcomes
    def pit(self, y: ArrayLike, v: ArrayLike | None = None) -> np.ndarray:
        return self._sides(y, v)[0]

    @takes_outcomes
    def normal_score(self, y: ArrayLike, v: ArrayLike | None = None) -> np.ndarray:
        return normal_score(*self._sides(y, v))

    def _unrounded(self, y: np.ndarray, v: np.ndarray) -> Placed:
        below, above = self._sides(y, v)
        return Placed(below, normal_score(below, above))

    def _ends(self, low: np.ndarray, high: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        first = self.bracket(low)
        last = first if high is low else self.bracket(high)
        return normal_score(first[0], first[1] + first[2]), normal_score(last[0] + last[1], last[2])

    def impossible(self, y: ArrayLike) -> np.ndarray:
        return self.bracket(y)[1] == 0


def column(y: ArrayLike) -> np.ndarray:
    """Shape outcomes, or one value for all periods, to broadcast against an (n, k) array."""
    return np.asarray(y, float).reshape(-1, 1)
