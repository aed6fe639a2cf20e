import numpy as np
import pytest
import scoringrules
from scipy import integrate, stats

from crosscal import Bernoulli, Histogram, Normal, NormalMixture, Quantiles, Samples, StudentT, TwoPieceNormal


def two_piece_density(x):
    return 2 / (0.5 + 1.5) * stats.norm.pdf((x - 1) / (0.5 if x < 1 else 1.5))


CONTINUOUS = {
    "normal": (Normal(1, 2), stats.norm(1, 2).pdf),
    "student_t": (StudentT(6, 1, 2), stats.t(6, 1, 2).pdf),
    "two_piece": (TwoPieceNormal(1, 0.5, 1.5), two_piece_density),
    "mixture": (
        NormalMixture([0.3, 0.7], [-1, 2], [0.5, 1]),
        lambda x: 0.3 * stats.norm.pdf(x, -1, 0.5) + 0.7 * stats.norm.pdf(x, 2),
    ),
}


def integral(function, low=-np.inf, high=np.inf):
    middle = min(max(1.0, low), high)
    return integrate.quad(function, low, middle)[0] + integrate.quad(function, middle, high)[0]


@pytest.mark.parametrize("name", CONTINUOUS)
def test_agrees_with_integrals_of_the_density(name):
    forecast, density = CONTINUOUS[name]
    mean = integral(lambda x: x * density(x))
    assert np.ravel(forecast.moments()) == pytest.approx(
        [mean, integral(lambda x: (x - mean) ** 2 * density(x)) ** 0.5]
    )
    for y in (-0.7, 2.2):
        assert forecast.pit(y)[0] == pytest.approx(integral(density, high=y))
        assert forecast.log_score(y)[0] == pytest.approx(-np.log(density(y)))
        below = integral(lambda x: forecast.cdf(x)[0] ** 2, high=y)
        assert forecast.crps(y)[0] == pytest.approx(below + integral(lambda x: (1 - forecast.cdf(x)[0]) ** 2, low=y))


@pytest.mark.parametrize("name", CONTINUOUS)
def test_quantile_inverts_the_cdf(name):
    forecast, levels = CONTINUOUS[name][0], [1e-9, 0.01, 0.25, 0.5, 0.9, 0.999]
    assert [forecast.cdf(q)[0] for q in forecast.quantile(levels)[0]] == pytest.approx(levels, rel=1e-8)


@pytest.mark.parametrize("forecast", [Normal(0, 1), TwoPieceNormal(0, 1, 1), NormalMixture([1.0], [0], [1])])
@pytest.mark.parametrize("y", [-60, -10, 10, 60])
def test_far_outcomes_have_finite_scores(forecast, y):
    assert forecast.normal_score(y)[0] == pytest.approx(y)


def test_student_tail():
    assert StudentT(5, 0, 1).normal_score(1e6)[0] == pytest.approx(stats.norm.isf(stats.t.sf(1e6, 5)))


def test_bank_parameters_of_2004q4():
    forecast = TwoPieceNormal.from_bank(1.18, 0.2006, -0.05)
    assert [forecast.sd_left[0], forecast.sd_right[0], forecast.pit(1.4)[0]] == pytest.approx(
        [0.238934, 0.176268, 0.910001], abs=1e-6
    )


def test_bernoulli_pit():
    assert Bernoulli([0.3, 0.3, 0.0, 1.0]).pit([0, 1, 0, 1], [0.5] * 4) == pytest.approx([0.35, 0.85, 0.5, 0.5])
    assert list(Bernoulli([0.0, 1.0, 0.5]).impossible([1, 0, 1])) == [True, True, False]


@pytest.mark.parametrize(
    ("y", "low", "high"),
    [(-9, 0, 0.1), (0.5, 0.1, 0.35), (9, 0.9, 1), (1, 0.225, 0.7), (0, 0, 0.225)],
    ids=["below all", "between", "above all", "equal to two", "equal to the lowest"],
)
def test_quantile_pit_stays_in_its_bracket(y, low, high):
    forecast = Quantiles([0.1, 0.35000000000000003, 0.5, 0.9], [0, 1, 1, 2])
    assert [forecast.pit([y], [v])[0] for v in (0, 1)] == pytest.approx([low, high])


def test_randomised_pits_are_uniform():
    rng, n = np.random.default_rng(0), 20_000
    y, v, edges = rng.standard_normal(n), rng.random(n), np.array([-np.inf, -1, 0, 0.5, np.inf])
    pits = [
        Quantiles([0.1, 0.5, 0.8], np.tile(stats.norm.ppf([0.1, 0.5, 0.8]), (n, 1))).pit(y, v),
        Samples(rng.poisson(1, (n, 3))).pit(rng.poisson(1, n), v),
        Histogram(edges[:-1], edges[1:], np.tile(np.diff(stats.norm.cdf(edges)), (n, 1))).pit(y, v),
        Bernoulli(np.full(n, 0.3)).pit(rng.random(n) < 0.3, v),
    ]
    assert min(stats.kstest(pit, "uniform").pvalue for pit in pits) > 0.001


def test_survey_bins_state_rounded_values():
    forecast = Histogram([np.nan, 0.0, 0.5, 1.0], [0.0, 0.4, 0.9, np.nan], [10, 20, 30, 40])
    assert [forecast.pit([y], [0])[0] for y in (-5, 0, 0.4, 0.44, 0.46, 0.9, 7)] == pytest.approx(
        [0, 0.1, 0.1, 0.1, 0.3, 0.3, 0.6]
    )


def test_bins_of_counts_keep_their_upper_edge():
    assert Histogram([1, 3], [2, 4], [0.25, 0.75]).log_score([2])[0] == pytest.approx(np.log(4))


def test_scores_agree_with_scoringrules():
    rng, levels = np.random.default_rng(1), np.array([0.1, 0.5, 0.9])
    y, members = rng.standard_normal(5), np.sort(rng.standard_normal((5, 3)))
    assert Samples(members).crps(y) == pytest.approx(scoringrules.crps_ensemble(y, members, estimator="nrg"))
    assert Quantiles(levels, members).crps(y) == pytest.approx(scoringrules.crps_quantile(y, members, levels))


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda: Normal(0, [1, -1]), "Forecast 1: sd must be"),
        (lambda: Bernoulli(1.2), "from 0 to 1"),
        (lambda: Quantiles([0.1, 0.9], [2, 1]), "cross"),
        (lambda: Histogram([0, 1], [2, 3], [0.5, 0.5]), "overlap"),
        (lambda: NormalMixture([0.2, 0.2], 0, 1), "sum to 1"),
    ],
)
def test_refuses_what_is_no_distribution(make, reason):
    with pytest.raises(ValueError, match=reason):
        make()
