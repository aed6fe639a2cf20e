"""The compiled sums of the overview, against scipy and plain linear algebra."""

import numpy as np
import pytest
from scipy import special, stats

from crosscal.stats.bets import STAKES, Layout, MeanBets
from crosscal.stats.intervals import ScoreBounds, ScoreIntervals
from crosscal.stats.kernel.ridge import running_coefficients
from crosscal.stats.pooled import pooled_test
from crosscal.stats.pooled_information import RIDGE, news


def test_ratios_of_intervals_are_scipys_far_into_the_tails():
    low, mean = np.linspace(-7.9, 7, 3001), np.linspace(9, -9, 3001)
    found = ScoreIntervals(low, low + 0.5).log_ratio(mean)
    near, own = abs(low + 0.25 - mean) - 0.25, abs(low + 0.25) - 0.25
    moved, stated = (special.ndtr(-end) - special.ndtr(-end - 0.5) for end in (near, own))
    assert found == pytest.approx(np.log(moved / stated), rel=0, abs=1e-10)


def test_e_values_too_large_for_a_product_are_those_of_summed_logs():
    n, rng = 400, np.random.default_rng(0)
    low, shares = rng.normal(4, 0.5, n), np.where(np.arange(n) < 300, 1, 0.5)
    bets = MeanBets(np.ones((n, 1)), ScoreBounds(*[ScoreIntervals(low, low + 0.2)] * 3))
    result = pooled_test(bets, Layout(np.arange(n), shares, np.zeros(n, int), shares))
    mass = [stats.norm.sf(low, mean) - stats.norm.sf(low + 0.2, mean) for mean in (0, *STAKES, *-np.array(STAKES))]
    expected = special.logsumexp(np.log(np.array(mass[1:]) / mass[0]) @ shares) - np.log(8)
    assert expected > 2000
    assert [result.log_e[0], result.series_log_e[0, 0]] == pytest.approx([expected] * 2, rel=1e-11)


@pytest.mark.parametrize(("rows", "width"), [(3000, 40), (60, 200)])
def test_updating_the_inverse_gives_each_fits_own_solution(rows, width):
    rng = np.random.default_rng(width)
    x = np.column_stack([np.ones(rows), rng.normal(size=(rows, 1)) + 0.01 * rng.normal(size=(rows, width - 1))])
    y, ends, penalties = rng.normal(1, 1, rows), np.arange(10, rows + 1, rows // 6), np.full(width, 2.0)
    moments = np.array([y[:end] @ x[:end] for end in ends])
    for end, moment, found in zip(
        ends, moments, running_coefficients(x, ends, moments, penalties, 1.0, 9.0), strict=True
    ):
        own = np.r_[2 / (1 + max(moment[0] ** 2 / end - 9, 0)), penalties[1:]]
        assert found == pytest.approx(np.linalg.solve(x[:end].T @ x[:end] + np.diag(own), moment), abs=1e-8)


def test_news_of_each_series_are_its_running_residuals():
    rng = np.random.default_rng(1)
    apart, own = rng.normal(size=(50, 3)), rng.normal(size=(50, 2))
    d, x = (values[20:] - values[20:].cumsum(axis=0) / np.arange(1, 31)[:, None] for values in (apart, own))
    x /= abs(x).max(axis=0)
    slopes = np.linalg.solve(x.T @ x + RIDGE * np.eye(2), x.T @ d)
    assert news(apart, own, [0, 20, 50])[-1] == pytest.approx(d[-1] - x[-1] @ slopes)
