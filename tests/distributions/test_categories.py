"""The family of ordered categories, against scoringrules and closed forms."""

import numpy as np
import pytest
import scoringrules

from crosscal import Bernoulli, Categories, InputError

RNG = np.random.default_rng(4)
P, RANKS = RNG.dirichlet(np.full(5, 0.7), 200), RNG.integers(1, 6, 200)
FORECAST = Categories(np.arange(1, 6), P)


def test_the_ranked_probability_score_is_that_of_scoringrules():
    np.testing.assert_allclose(FORECAST.crps(RANKS), scoringrules.rps_score(RANKS, P), atol=1e-12)
    np.testing.assert_allclose(FORECAST.log_score(RANKS), -np.log(P[np.arange(200), RANKS - 1]))


def test_two_categories_are_an_event():
    two, event, y, v = Categories([1, 2], np.c_[1 - P[:, 0], P[:, 0]]), Bernoulli(P[:, 0]), RANKS % 2, P[:, 1]
    np.testing.assert_allclose(two.crps(y + 1), event.crps(y), atol=1e-12)
    np.testing.assert_allclose(two.pit(y + 1, v), event.pit(y, v), atol=1e-12)


def test_the_pit_of_an_ideal_forecast_is_exactly_uniform():
    intervals = FORECAST[np.zeros(5, int)].pit_interval(np.arange(1.0, 6), resolution=0.1)
    levels = np.linspace(0, 1, 21)
    np.testing.assert_allclose(intervals.shares_below(levels) @ P[0], levels, atol=1e-12)


def test_ranks_may_come_in_any_order_or_be_left_out():
    forecast = Categories([[4, 1, np.nan], [2, 3, 4]], [[25, 75, np.nan], [0.5, 0.5, 0]])
    np.testing.assert_array_equal(forecast.probability, [[0.75, 0, 0, 0.25], [0, 0.5, 0.5, 0]])
    np.testing.assert_array_equal(forecast.quantile([0, 0.5, 0.75, 0.8, 1]), [[1, 1, 1, 4, 4], [2, 2, 3, 3, 3]])
    np.testing.assert_array_equal(forecast.impossible([2, 3]), [True, False])
    np.testing.assert_array_equal(forecast.cdf([3.5, np.nan]), [0.75, np.nan])
    assert Categories([1, 2], [0.5, 0.5]).crps(4) == Categories([1, 2, 3, 4], [0.5, 0.5, 0, 0]).crps(4) == 2.25


@pytest.mark.parametrize(
    ("rank", "probability", "outcome", "words"),
    [
        ([1, 1], [0.5, 0.5], 1, "given twice"),
        ([0, 1], [0.5, 0.5], 1, "whole number"),
        ([1, 2], [0.5, 0.3], 1, "sum to 1"),
        ([1, np.nan], [0.5, 0.5], 1, "no rank"),
        ([1, 2], [0.5, 0.5], 1.5, "rank of a category"),
    ],
)
def test_what_is_no_forecast_or_outcome_is_refused(rank, probability, outcome, words):
    with pytest.raises(InputError, match=words):
        Categories(rank, probability).pit(outcome, 0.5)
