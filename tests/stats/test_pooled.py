from itertools import combinations

import numpy as np
import pytest
from scipy import special, stats

from crosscal.distributions.bernoulli import Bernoulli
from crosscal.distributions.normal import Normal
from crosscal.distributions.quantiles import Quantiles
from crosscal.stats.bets import STAKES, Layout, MeanBets, ShapeBets, SpreadBets
from crosscal.stats.disagreement import disagreement, outline, width
from crosscal.stats.intervals import ScoreBounds, ScoreIntervals
from crosscal.stats.pooled import date_shares, pooled_test
from crosscal.stats.pooled_information import contrasts, news

GRID = np.linspace(-25, 25, 20_001)


def exact(z):
    return ScoreBounds(*[ScoreIntervals(z, z)] * 3)


def all_bets(scores):
    given = np.tile([1.0, -0.7, 0.0], (len(scores.stated), 1))
    return MeanBets(given, scores), SpreadBets(given, scores), ShapeBets(scores)


def payments(scores):
    """The likelihood ratios and gains of all bets, as (stake or direction, forecast, bet)."""
    totals = [bets.totals(tidy_layout(1, len(scores.stated))) for bets in all_bets(scores)]
    return np.dstack([np.concatenate([own.ratios.transpose(2, 0, 1), own.gains]) for own in totals])


def bounded(lowest, highest):
    """From PITs (end, forecast)."""
    return ScoreBounds(*(ScoreIntervals(*special.ndtri(own)) for own in ((lowest + highest) / 2, lowest, highest)))


def tidy_layout(series, dates):
    every = np.ones(series * dates)
    return Layout(np.tile(np.arange(dates), series), np.ones(dates), np.arange(series).repeat(dates), every)


def test_every_bet_is_fair():
    paid = np.einsum("f,sfb->sb", stats.norm.pdf(GRID) * (GRID[1] - GRID[0]), payments(exact(GRID)))
    assert paid[8:] == pytest.approx(0, abs=1e-5)
    assert paid[:8].max() < 1 + 1e-6 and paid[:8].min() > 0.995  # scores beyond 8 count as 8


@pytest.mark.parametrize("levels", [[0, 0.98, 1], [0, 0.05, 0.25, 0.6, 0.6001, 0.95, 1]])
def test_every_bet_on_intervals_is_fair(levels):
    ends = np.array([levels[:-1], levels[1:]])
    paid = np.einsum("f,sfb->sb", np.diff(levels), payments(bounded(ends, ends)))
    assert paid[8:] == pytest.approx(0, abs=1e-9)
    assert paid[:8].max() < 1 + 1e-9 and paid[:8].min() > 0.995


def test_a_bet_on_a_tied_interval_is_the_mean_of_the_bets_on_its_draws():
    ends = np.sort(np.random.default_rng(5).uniform(0.02, 0.98, (4, 30)), axis=0)
    lowest, highest, v = ends[[0, 2]], ends[[1, 3]], (np.arange(400)[:, None] + 0.5) / 400
    drawn = (np.tile((own[0] + v * (own[1] - own[0])).ravel(), (2, 1)) for own in (lowest, highest))
    mean, found = payments(bounded(*drawn)).reshape(10, 400, 30, 9).mean(axis=1), payments(bounded(lowest, highest))
    assert found[..., :6] == pytest.approx(mean[..., :6], rel=2e-3, abs=1e-4)
    assert (found[..., 6:] <= mean[..., 6:] + 1e-4).all()  # a wave's floor of -1 comes after its mean


def test_a_bet_within_bounds_never_pays_more_than_on_any_interval_between_them():
    rng = np.random.default_rng(0)
    pits = np.sort(rng.random((6, 500)), axis=0)
    for lowest, between, highest in (pits.reshape(2, 3, -1).transpose(1, 0, 2), pits[[[0, 0], [2, 2], [4, 4]]]):
        assert (payments(bounded(lowest, highest)) <= payments(bounded(between, between)) + 1e-9).all()


def test_shares_of_dates_that_all_overlap_sum_to_at_most_one():
    rng = np.random.default_rng(1)
    for _ in range(30):
        dates = np.sort(rng.choice(20, 8, replace=False))
        known = dates - rng.integers(1, 7, 8)
        shares = date_shares(dates, known)
        for chosen in (list(own) for size in range(1, 7) for own in combinations(range(8), size)):
            if all(dates[early] > known[late] for early, late in combinations(chosen, 2)):
                assert shares[chosen].sum() <= 1 + 1e-12
    assert date_shares(np.arange(30), np.arange(30) - 4) == pytest.approx(0.25)


def test_e_values_and_t_against_their_definitions():
    z = np.random.default_rng(2).normal(0.25, 1, (3, 40))
    result = pooled_test(MeanBets(np.ones((120, 1)), exact(z.ravel())), tidy_layout(3, 40))
    ratios = np.array([stats.norm.pdf(z, mean) / stats.norm.pdf(z) for mean in np.outer([1, -1], STAKES).ravel()])
    assert np.exp(result.log_e[0]) == pytest.approx(ratios.mean(axis=1).prod(axis=1).mean())
    assert np.exp(result.series_log_e[:, 0]) == pytest.approx(ratios.prod(axis=2).mean(axis=0))
    peer = stats.ttest_1samp(z.mean(axis=0), 0)
    assert result.t[0] == pytest.approx(peer.statistic)
    assert result.t_p_value[0] == pytest.approx(max(peer.pvalue, 0.1 / np.exp(result.log_e[0])))


def test_a_rare_shock_that_has_not_come_is_no_evidence():
    """Once in 20 dates all series fall into their lowest 5%. No such date in 40 has a chance of 0.13."""
    z = special.ndtri(np.random.default_rng(3).uniform(0.05, 1, 200 * 40))
    result = pooled_test(MeanBets(np.ones((len(z), 1)), exact(z)), tidy_layout(200, 40))
    assert result.t[0] > 8 and result.t_p_value[0] > 0.05


def test_disagreement_is_the_normal_score_of_the_rivals_median():
    own, medians = Normal([0.0, 100.0], [1.0, 20.0]), np.array([[0.4, -9.0], [55.0, np.nan]])
    expected = np.array([[0.4, -3], [-2.25, np.nan]])
    assert disagreement(outline(own), medians) == pytest.approx(expected, nan_ok=True)
    assert width(outline(own)) == pytest.approx(own.sd)
    counts = outline(Quantiles([0.1, 0.5, 0.9], [0, 0, 2]))
    assert np.sign(disagreement(counts, np.array([[0.0, 1.0]]))).tolist() == [[0, 1]]
    rival = outline(Bernoulli([0.8]))[:, [3]]
    assert disagreement(outline(Bernoulli([0.5])), rival)[0, 0] == pytest.approx(special.ndtri(0.8))


def test_news_are_residuals_on_the_rows_so_far():
    rng = np.random.default_rng(4)
    own, apart = rng.normal(size=(30, 2)), rng.normal(size=(30, 1))
    found = news(np.column_stack([apart, 3 + own @ [1, -2]]), own, [0, len(own)])
    assert abs(found[:, 1]).max() < 1e-3
    assert news(apart[:20], own[:20], [0, 20])[5:, 0] == pytest.approx(found[5:20, 0], abs=1e-3)
    assert contrasts(found, [0, len(own)]).sum(axis=0) == pytest.approx(0, abs=1e-12)
