import numpy as np
import pytest
from scipy import stats

from crosscal import e_process
from crosscal.calibration.kernel.betting import MEAN_PRIOR, VARIANCE_PRIOR, log_bets

RNG = np.random.default_rng(0)
Z, X = RNG.standard_normal(80), RNG.standard_normal((80, 3))
ALARM = np.log10(20)


@pytest.mark.parametrize("past", [0, 1, 3, 25])
def test_each_bet_is_fair(past):
    """Under the null the next factor has mean 1, whatever came before. That makes the product a martingale."""
    grid = np.sinh(np.linspace(-7, 7, 1401))
    wealth = np.array([e_process(np.r_[Z[:past] + 1, y], X[: past + 1])[-1] for y in grid])
    before = e_process(Z[:past] + 1, X[:past])[-1] if past else 0.0
    density = np.exp((wealth - before) * np.log(10) + stats.norm.logpdf(grid))
    assert np.trapezoid(density * np.hypot(1, grid), np.arcsinh(grid)) == pytest.approx(1, abs=1e-6)


def test_first_bet_is_a_multivariate_t_likelihood_ratio():
    mixture = stats.multivariate_t(shape=np.eye(10) + 1 / (MEAN_PRIOR + 0.0), df=VARIANCE_PRIOR)
    total = log_bets(Z[:10], np.empty((10, 0)), 1e-12, 1e-4)[:, 0].sum()
    assert total == pytest.approx(mixture.logpdf(Z[:10]) - stats.norm.logpdf(Z[:10]).sum())


@pytest.mark.parametrize("steps", [1, 4])
def test_appending_never_changes_the_past(steps):
    x = X * np.where(np.arange(80)[:, None] < 30, [1, 0, 1], [1e6, 1, 1])  # a column wakes up, and one explodes
    for n in (1, 2, 29, 50):
        np.testing.assert_array_equal(e_process(Z[:n], x[:n], steps=steps), e_process(Z, x, steps=steps)[:n])


def test_free_of_units_and_order():
    assert e_process(Z, 1e6 * X[:, ::-1] - 3e7) == pytest.approx(e_process(Z, X), abs=1e-7)


@pytest.mark.parametrize(
    "faulty", [Z + 0.7, Z * 1.8, Z / 2, (Z + X[:, 0]) / 2**0.5], ids=["bias", "narrow", "wide", "rival"]
)
def test_sees_each_kind_of_fault(faulty):
    assert e_process(faulty, X).max() > ALARM > e_process(Z, X).max()


def test_false_alarms_and_power():
    rng = np.random.default_rng(1)
    mu, error = rng.standard_normal((2, 2000, 200))
    assert np.mean([e_process(e, m).max() >= ALARM for m, e in zip(mu, error, strict=True)]) <= 0.05
    climate = (mu + error)[:500, :50] / 2**0.5
    assert np.mean([e_process(z, m[:50]).max() >= ALARM for m, z in zip(mu, climate, strict=False)]) >= 0.95
