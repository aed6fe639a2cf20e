import os
import subprocess
import sys

import numpy as np
import pytest
from firthmodels import FirthLogisticRegression
from scipy import optimize, special, stats

from crosscal import InputError, cep_levels, cep_test
from crosscal.stats.cep import CepProblem, draw_block, minus_log_p
from crosscal.stats.kernel.ceiling import BEND, CAP, level_ceilings
from crosscal.stats.kernel.firth import interleave
from crosscal.stats.kernel.stepdown import contenders


def penalised(beta, x, b):
    eta = x @ beta
    weight = special.expit(eta) * special.expit(-eta)
    return b @ eta - np.logaddexp(0, eta).sum() + np.linalg.slogdet(x.T * weight @ x)[1] / 2


def plain_statistic(covariates, b, level, fit=None):
    """The definition, with a general optimiser and no shortcut."""
    x = np.column_stack([np.ones(len(b)), covariates])
    null = np.r_[special.logit(level), np.zeros(x.shape[1] - 1)]
    if fit is None:
        start = np.r_[special.logit((b.sum() + 0.5) / (len(b) + 1)), null[1:]]
        fit = optimize.minimize(lambda beta: -penalised(beta, x, b), start, method="BFGS", options={"gtol": 1e-7}).x
        if len(b) > 1000:  # under separation, BFGS stops short of coefficients in the thousands
            tight = {"fatol": 1e-10, "xatol": 1e-7, "maxiter": 5000}
            fit = optimize.minimize(lambda beta: -penalised(beta, x, b), fit, method="Nelder-Mead", options=tight).x
    return 2 * (penalised(fit, x, b) - penalised(null, x, b))


def plain_counts(values, order, thresholds):
    return (np.maximum.accumulate(values[order], axis=1) >= thresholds[..., None]).sum(axis=2)


def our_statistic(covariates, b, level):
    pit = np.where(b, level / 2, (1 + level) / 2)
    result = cep_test(pit, covariates.T[:, :, None], [level], bootstrap=1)
    assert result.unconverged == 0
    return result.statistic[0]


def responses(x, rng):
    n = len(x)
    return {
        "random": rng.random(n) < 0.3,
        "separated": x[:, 0] > 0.2,
        "one hit": np.arange(n) == x[:, 0].argmax(),
        "all zero": np.zeros(n, bool),
        "all one": np.ones(n, bool),
    }


@pytest.mark.filterwarnings("ignore:Step-halving")
@pytest.mark.parametrize(("n", "rivals"), [(20, 1), (42, 2), (100, 5), (200, 10), (5000, 2)])
def test_statistic_agrees_with_the_definition_and_firthmodels(n, rivals):
    rng = np.random.default_rng(n)
    x = rng.standard_normal((n, rivals))
    for kind, b in responses(x, rng).items():
        ours = our_statistic(x, b, 0.2)
        assert ours == pytest.approx(plain_statistic(x, b * 1.0, 0.2), abs=1e-6), kind
        if 0 < b.sum() < n:
            peer = FirthLogisticRegression(backend="numpy", max_iter=5000, gtol=1e-8, xtol=1e-8).fit(x, b)
            assert ours == pytest.approx(
                plain_statistic(x, b * 1.0, 0.2, np.r_[peer.intercept_, peer.coef_]), abs=1e-6
            ), kind


@pytest.mark.parametrize("rivals", [0, 1, 2])
def test_p_values_equal_the_plain_algorithm_on_the_same_draws(rivals):
    """This covers the closed form, the look-up of equal sums, and a level at which a covariate is constant."""
    rng, n, levels, replicates = np.random.default_rng(rivals), 20, np.array([0.04, 0.3, 0.5, 0.96]), 60
    pit, quantiles = rng.random(n) ** 1.5, rng.standard_normal((rivals, n, 4))
    quantiles[:1, :, 2] = 7.0

    def pointwise(u):
        kept = [quantiles[np.ptp(quantiles[:, :, m], axis=1) > 0, :, m].T for m in range(4)]
        return [
            stats.chi2.sf(plain_statistic(x, (u <= z) * 1.0, z), 1 + x.shape[1])
            for x, z in zip(kept, levels, strict=True)
        ]

    observed, null = np.array(pointwise(pit)), np.array([pointwise(u) for u in draw_block(n, replicates, 9, 0)])
    order, expected, floor = np.argsort(observed), np.empty(4), 0
    for rank, m in enumerate(order):
        count = (null[:, order[rank:]].min(axis=1) <= observed[m] * (1 + 1e-6)).sum()
        expected[m] = floor = max(floor, (1 + count) / (1 + replicates))
    result = cep_test(pit, quantiles, levels, bootstrap=replicates, seed=9)
    assert result.p_pointwise == pytest.approx(observed, rel=1e-5)
    assert list(result.p_adjusted) == list(expected)


@pytest.mark.parametrize(
    ("n", "rivals", "skew"), [(12, 2, 1.5), (25, 10, 0), (40, 5, 1.5), (100, 2, 1.5), (200, 10, 0)]
)
def test_ending_fits_early_changes_no_count(n, rivals, skew):
    rng, levels = np.random.default_rng(n), cep_levels(12)
    quantiles = rng.standard_normal((rivals, n, 12)) + np.exp(skew * rng.standard_normal((n, 1))) ** 2
    problem, draws = CepProblem(rng.random((3, n)), quantiles, levels), draw_block(n, 300, 1, 0)
    exact = problem.statistics(draws)[0]
    assert (problem.statistics(draws, exact=False)[0] != exact).any()
    np.testing.assert_array_equal(
        problem.exceedances(draws)[:, :-2], plain_counts(exact, problem.order, problem.thresholds)
    )


@pytest.mark.parametrize(("n", "rivals", "skew"), [(30, 3, 1.5), (100, 5, 0), (100, 5, 1.5), (200, 10, 0)])
def test_no_statistic_passes_its_ceiling(n, rivals, skew):
    rng, levels = np.random.default_rng(n), np.array([0.01, 0.1, 0.5, 0.8])
    x = rng.standard_normal((n, rivals)) + np.exp(skew * rng.standard_normal((n, 1))) ** 2
    problem = CepProblem(rng.random((1, n)), np.repeat(x.T[:, :, None], 4, axis=2), levels)
    awkward = [np.where(b, 0.0, 1.0) for b in responses(x - x.mean(axis=0), rng).values()]
    draws = np.vstack([draw_block(n, 300, 1, 0), awkward])
    ceilings = level_ceilings(problem.designs, 1 + rivals, levels, interleave(draws), len(draws))
    assert (ceilings >= problem.statistics(draws)[0]).all()
    plain = np.array([plain_statistic(x, (u <= 0.5) * 1.0, 0.5) for u in draws[:5]])
    assert (plain <= ceilings[2, :5]).all()
    assert skew or (ceilings[2, :5] < plain + 1).all()


def test_the_roof_is_concave_and_bends_no_faster_than_its_bound_assumes():
    eta, a = np.linspace(-8, 8, 1601), np.linspace(0, CAP, 16)[:, None]
    psi = np.log(2 * np.cosh(eta / 2)) - a * special.expit(eta) * special.expit(-eta)
    second = np.diff(psi, 2) / 0.01**2
    assert second.min() > 0
    assert abs(np.diff(np.log(second))).max() / 0.01 < BEND


def test_values_that_are_no_contenders_change_no_count():
    """Whole numbers give many ties. The values that are known at first are chosen at random."""
    rng = np.random.default_rng(0)
    values = rng.integers(1, 12, (9, 2000)) * 1.0
    ceilings, known = values + rng.choice([0, 1, np.inf], values.shape), rng.random(values.shape) < 0.4
    order, thresholds = np.argsort(rng.random((2, 9))), np.sort(rng.integers(0, 12, (2, 9)) * 1.0)
    needed = known | contenders(ceilings, values * known, order, thresholds)
    assert not needed.all()
    assert (plain_counts(values * needed, order, thresholds) == plain_counts(values, order, thresholds)).all()


@pytest.mark.parametrize(
    ("n", "rivals", "skew", "powers"),
    [(100, 5, 1.5, [1]), (100, 5, 0, [1, 1.3, 4]), (200, 10, 0, [1]), (120, 8, 1, [1, 1])],
)
def test_leaving_out_fits_below_their_ceilings_changes_no_count(n, rivals, skew, powers):
    """The outer levels often have no hit or no miss, so their statistics tie and are looked up."""
    rng, levels = np.random.default_rng(n + rivals), np.r_[0.005, cep_levels(14), 0.995]
    quantiles = rng.standard_normal((rivals, n, 16)) + np.exp(skew * rng.standard_normal((n, 1))) ** 2
    pits = rng.random((len(powers), n)) ** np.array(powers)[:, None]
    problem, draws = CepProblem(pits, quantiles, levels), np.vstack([draw_block(n, 300, 1, 0), pits])
    assert (problem._deciding_statistics(draws)[0] == 0).any()
    expected = plain_counts(problem.statistics(draws)[0], problem.order, problem.thresholds)
    np.testing.assert_array_equal(problem.exceedances(draws)[:, :-2], expected)


def test_stopping_early_keeps_small_p_values_and_saves_nine_tenths():
    rng, levels, replicates = np.random.default_rng(3), cep_levels(5), 20_000
    problem = CepProblem(rng.random((300, 60)), np.empty((0, 60, 5)), levels)
    counts = sum(problem.exceedances(draw_block(60, replicates, 1, block)) for block in range(20))
    full, early = (list(problem.results(c)) for c in (counts, problem.exceedances_until_plain(replicates, 1, 0.05)))
    small = [(a.p_value, b.p_value) for a, b in zip(full, early, strict=True) if min(a.p_value, b.p_value) <= 0.05]
    assert small and all(a == b for a, b in small)
    assert np.mean([result.replicates for result in early]) < replicates / 10


def test_one_level_and_no_rival_is_an_exact_binomial_test():
    hits = np.arange(31)
    statistic = np.array([plain_statistic(np.empty((30, 0)), (np.arange(30) < k) * 1.0, 0.3) for k in hits])
    exact = stats.binom.pmf(hits, 30, 0.3)[statistic >= statistic[14] - 1e-6].sum()
    result = cep_test(np.where(np.arange(30) < 14, 0.1, 0.9), levels=[0.3], bootstrap=40_000)
    assert result.p_value == pytest.approx(exact, abs=4 * (exact / 40_000) ** 0.5)


@pytest.fixture
def data():
    rng = np.random.default_rng(1)
    return rng.random((3, 42)) ** [[1.0], [1.4], [2.0]], rng.standard_normal((2, 42, 20)), cep_levels(20)


def test_threads_and_sharing_change_nothing(data):
    pits, quantiles, levels = data
    shared = CepProblem(pits, quantiles, levels)
    counts = sum(shared.exceedances(draw_block(42, 2500, 1, block)) for block in range(3))
    for threads, pit, together in zip((1, 2, 5), pits, shared.results(counts), strict=True):
        alone = cep_test(pit, quantiles, levels, bootstrap=2500, threads=threads)
        np.testing.assert_array_equal(alone.p_adjusted, together.p_adjusted)


def test_stopping_early_gives_the_full_decision(data):
    pits, quantiles, levels = data
    for seed in range(4):
        p_values = np.array([cep_test(pit, quantiles, levels, bootstrap=500, seed=seed).p_value for pit in pits])
        for alpha in (0.05, p_values[1], p_values[1] - 1e-9):
            assert list(CepProblem(pits, quantiles, levels).rejects(500, seed, alpha)) == list(p_values <= alpha)


def test_constant_and_collinear_rivals_and_units_change_nothing(data):
    pits, (a, b), levels = data
    plain = cep_test(pits[1], [a, b], levels, bootstrap=300)
    padded = cep_test(pits[1], [1e9 * a + 5e9, -a, np.full_like(a, 0.1), 1e-9 * b, a + b], levels, bootstrap=300)
    assert padded.p_pointwise == pytest.approx(plain.p_pointwise, rel=1e-6)
    np.testing.assert_array_equal(padded.p_adjusted, plain.p_adjusted)


def test_comparison_scale_does_not_underflow():
    assert minus_log_p(np.array([10.0, 5000.0]), np.array([2, 2])) == pytest.approx([5, 2500])


def test_refuses_bad_arguments():
    with pytest.raises(InputError, match="PITs must lie"):
        cep_test([0.5] * 9 + [1.5])
    with pytest.raises(InputError, match="too short"):
        cep_test([0.5] * 3)


def test_cache_survives_rival_jobs_damage_another_cpu_and_no_folder(tmp_path):
    code = "import crosscal; print(round(crosscal.e_process([0.5, 2.0, -1.0], [1.0, 3.0, 2.0])[-1], 9))"

    def start(**more):
        nowhere = {"CROSSCAL_CACHE": str(tmp_path), "XDG_CACHE_HOME": os.devnull, "NUMBA_CACHE_DIR": ""}
        return subprocess.Popen([sys.executable, "-c", code], env=os.environ | nowhere | more, stdout=subprocess.PIPE)

    outputs = [job.communicate()[0] for job in [start(), start()]]
    entries = list(tmp_path.rglob("*.nb?"))
    for path in entries:
        path.write_bytes(b"damaged")
    outputs += [
        job.communicate()[0] for job in [start(), start(NUMBA_CPU_NAME="generic"), start(CROSSCAL_CACHE=os.devnull)]
    ]
    assert entries and len(list(tmp_path.iterdir())) == 2
    assert outputs[0].strip() and len(set(outputs)) == 1
