"""The conditional exceedance probability (CEP) test, with Westfall-Young adjustment."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from crosscal._utils.threads import in_threads
from crosscal.core.errors import InputError
from crosscal.distributions.arrays import as_numbers
from crosscal.stats.design import NotApplicable, as_vector, bases, require_periods
from crosscal.stats.instruments import is_whole_number
from crosscal.stats.kernel.ceiling import level_ceilings
from crosscal.stats.kernel.firth import interleave, level_statistics
from crosscal.stats.kernel.stepdown import contenders, step_down_counts

# Replicates come in blocks, each with a random stream of its own. Any split of the blocks over threads
# or jobs therefore gives the same counts. Changing BLOCK would change every seed's results.
BLOCK = 1000
TIE = 1e-7  # statistics this close, relative to 1 + their size, are equal
MOST_COVARIATES = 30
STRONGEST, FAILED, REPLICATES = -3, -2, -1  # columns of the counts: the most significant level's, and the two after it


@dataclass(frozen=True)
class CepResult:
    """Holds the result of `cep_test`.

    Attributes
    ----------
    p_value : float
        The smallest adjusted p-value, which tests all levels together.
    levels, statistic, p_pointwise, p_adjusted : numpy.ndarray
        For each level: the level, the likelihood ratio, its chi-squared p-value, and that adjusted for all levels.
    unconverged : int
        How many fits, of the data or of replicates, ran out of steps.
    replicates : int
        How many bootstrap replicates were drawn.
    """

    p_value: float
    levels: np.ndarray
    statistic: np.ndarray
    p_pointwise: np.ndarray
    p_adjusted: np.ndarray
    unconverged: int
    replicates: int = 0


def cep_levels(count: int = 150) -> np.ndarray:
    """Return the paper's grid of levels for `cep_test`.

    Parameters
    ----------
    count : int, default 150
        The number of levels, at least 2.

    Returns
    -------
    numpy.ndarray, shape (count,)
        Evenly spaced levels from 1 / count to 1 - 1 / count.

    References
    ----------
    Strähl, C. and Ziegel, J. (2015). Cross-calibration of probabilistic forecasts. arXiv:1505.05314.

    Examples
    --------
    >>> cep_levels(5)
    array([0.2 , 0.35, 0.5 , 0.65, 0.8 ])
    """
    if not is_whole_number(count, 2):
        raise InputError("The number of levels must be a whole number of at least 2.")
    return (1 + (count - 2) * np.arange(count) / (count - 1)) / count


def block_count(bootstrap: int) -> int:
    return -(-bootstrap // BLOCK)


def draw_block(n: int, bootstrap: int, seed: int, block: int) -> np.ndarray:
    """Draw the uniform vectors (replicate, period) of one block. Each is used at every level."""
    stream = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(block,)))
    return stream.random((min(BLOCK, bootstrap - block * BLOCK), n))


def minus_log_p(statistic: np.ndarray, df: np.ndarray) -> np.ndarray:
    """Give minus the log chi-squared tail, continued by its asymptotic series where the tail underflows."""
    tail = special.chdtrc(df, statistic)
    result = -np.log(np.maximum(tail, 1e-300))
    if (far := tail < 1e-300).any():
        a, x = np.broadcast_to(df / 2, far.shape)[far], statistic[far] / 2
        series = 1 + (a - 1) / x * (1 + (a - 2) / x * (1 + (a - 3) / x))
        result[far] = x - (a - 1) * np.log(x) + special.gammaln(a) - np.log(series)
    return result


def ceilings_pay(rank: int, n: int, levels: int, forecasters: int) -> bool:
    """Tell whether ceilings on the replicates' statistics save more than they cost. They never change a count.

    A small fit costs little more than its ceiling. Short records are often separated, and then have none. And each
    forecaster needs the fits at a few levels of each replicate, so that many forecasters need most of them.
    """
    return rank >= 6 and n >= 100 and levels >= 5 * forecasters


class CepProblem:
    """Holds several forecasters' PITs (forecaster, period) against one reference set, which share a bootstrap.

    `quantiles` holds the reference set's quantiles as (member, period, level).
    """

    def __init__(self, pits: np.ndarray, quantiles: np.ndarray, levels: np.ndarray) -> None:
        self.levels, self.n = np.array(levels, float), pits.shape[1]
        if len(quantiles) > MOST_COVARIATES:
            raise NotApplicable(f"CEP takes reference sets of up to {MOST_COVARIATES} forecasters")
        self.designs, self.ranks = bases(quantiles.transpose(2, 1, 0))
        require_periods(self.n, int(self.ranks.max()))
        self._one_rank = bool((self.ranks == self.ranks[0]).all())
        self.marks, self.first_marks = np.zeros(0), np.zeros(len(self.levels), np.int64)
        statistic, failed = self.statistics(pits)
        self.statistic, self.unconverged = statistic.T, failed.sum(axis=0)
        observed = np.ascontiguousarray(self._comparable(statistic).T)
        to_reach = observed - TIE * (1 + observed)
        self.order = np.argsort(observed, axis=1, kind="stable")  # least significant first
        self.thresholds = np.sort(to_reach, axis=1)
        if self._one_rank:  # a replicate's statistic meets only its own level's thresholds and higher ones
            self.marks = np.sort(to_reach, axis=None)
            self.first_marks = self.marks.searchsorted(to_reach.min(axis=0))

    def statistics(self, draws: np.ndarray, exact: bool = True) -> tuple[np.ndarray, np.ndarray]:
        """Give likelihood-ratio statistics (level, response) for rows of PITs, and the unconverged fits.

        Unless `exact`, each is only good enough to be compared with the thresholds.
        """
        return self._fit(interleave(draws), len(draws), np.empty((0, 0)), exact)

    def _fit(
        self, responses: np.ndarray, count: int, ceilings: np.ndarray, exact: bool = False
    ) -> tuple[np.ndarray, np.ndarray]:
        marks = self.marks[:0] if exact else self.marks
        return level_statistics(
            self.designs, self.ranks, self.levels, responses, count, ceilings, marks, self.first_marks
        )

    def _deciding_statistics(self, draws: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Give the `statistics` that the step-down counts depend on, and 0 for most of the others.

        The first round fits those that would count if all were at their ceilings. That is only a guess. The second
        fits every other one whose ceiling could add to the counts of the first, so the counts are those of all fits.
        """
        rank, count = int(self.ranks[0]), len(draws)
        if not (self._one_rank and ceilings_pay(rank, self.n, len(self.levels), len(self.order))):
            return self.statistics(draws, exact=False)
        responses = interleave(draws)
        ceilings = level_ceilings(self.designs, rank, self.levels, responses, count)
        likely = contenders(ceilings, np.where(ceilings < np.inf, ceilings, 0.0), self.order, self.thresholds)
        first, failed = self._fit(responses, count, np.where(likely, ceilings, 0.0))
        open_still = contenders(ceilings, first, self.order, self.thresholds) & ~likely
        second, failed_too = self._fit(responses, count, np.where(open_still, ceilings, 0.0))
        return first + second, failed | failed_too

    def _comparable(self, statistic: np.ndarray) -> np.ndarray:
        """Put statistics on a scale on which larger means a smaller pointwise p-value, at whichever level."""
        return statistic if self._one_rank else minus_log_p(statistic, self.ranks[:, None])

    def exceedances(self, draws: np.ndarray) -> np.ndarray:
        """Give step-down counts (forecaster, place in `order`), then those of unconverged fits and of replicates."""
        statistic, failed = self._deciding_statistics(draws)
        counts = np.empty((len(self.order), len(self.levels) + 2), np.int64)
        counts[:, :FAILED] = step_down_counts(self._comparable(statistic), self.order, self.thresholds)
        counts[:, FAILED], counts[:, REPLICATES] = np.count_nonzero(failed), len(draws)
        return counts

    def _looks(self, bootstrap: int, seed: int) -> Iterator[np.ndarray]:
        """Yield the exceedances of all replicates, a few at a time: by block, and the first block in three."""
        for block in range(block_count(bootstrap)):
            for draws in np.split(draw_block(self.n, bootstrap, seed, block), [] if block else [96, 256]):
                if len(draws):
                    yield self.exceedances(draws)

    def exceedances_until_plain(self, bootstrap: int, seed: int, alpha: float) -> np.ndarray:
        """Sum the `exceedances`, and stop for each forecaster once its p-value is plainly above alpha.

        The bound, four standard errors above alpha on the scale of square roots, falls from look to look. That
        keeps the p-value valid at every level: see docs/explanation/method.md.
        """
        counts, going = np.zeros((len(self.order), len(self.levels) + 2), np.int64), np.ones(len(self.order), bool)
        for more in self._looks(bootstrap, seed):
            counts[going] += more[going]
            p_values = (1 + counts[:, STRONGEST]) / (1 + counts[:, REPLICATES])
            going &= np.sqrt(p_values) <= np.sqrt(alpha) + 2 / np.sqrt(counts[:, REPLICATES])
            if not going.any():
                break
        return counts

    def results(self, counts: np.ndarray) -> Iterator[CepResult]:
        """Yield each forecaster's result, from the sum of `exceedances` over its replicates."""
        monotone = np.maximum.accumulate(counts[:, STRONGEST::-1], axis=1)[:, ::-1]
        ordered, adjusted = (1 + monotone) / (1 + counts[:, REPLICATES, None]), np.empty(self.order.shape)
        adjusted[np.arange(len(counts))[:, None], self.order] = ordered
        pointwise = special.chdtrc(self.ranks, self.statistic)
        for row, (failed, replicates) in enumerate(counts[:, FAILED:].tolist()):
            curves = self.levels, self.statistic[row], pointwise[row], adjusted[row]
            yield CepResult(float(ordered[row, -1]), *curves, failed + int(self.unconverged[row]), replicates)

    def rejects(self, bootstrap: int, seed: int, alpha: float) -> np.ndarray:
        """Tell whether each p-value is at most alpha. Stop drawing once no answer can change."""
        counts, left = np.zeros(len(self.order), int), bootstrap
        for more in self._looks(bootstrap, seed):
            counts, left = counts + more[:, STRONGEST], left - more[0, REPLICATES]
            certain = (1 + counts + left) / (1 + bootstrap) <= alpha
            if (certain == ((1 + counts) / (1 + bootstrap) <= alpha)).all():
                break
        return certain


def cep_test(
    pit: ArrayLike,
    quantiles: ArrayLike | None = None,
    levels: ArrayLike | None = None,
    *,
    bootstrap: int = 20_000,
    seed: int = 1,
    threads: int = 1,
) -> CepResult:
    """Test whether each quantile is exceeded as often as stated, whatever the reference set's quantiles were.

    This is the test of conditional exceedance probabilities (CEP). At each level z, Firth's logistic regression fits

        logit P(PIT <= z) = b0 + b1 Q1(z) + ... + bk Qk(z),

    where Q1 to Qk are the quantile functions of the reference set. The null, b0 = logit z and no slopes, is tested
    by a penalised likelihood ratio. A bootstrap adjusts the p-values for the number of levels. The forecasts must be
    one step ahead. If the reference set follows past outcomes, the test may reject too often: use `moments_test`.

    Parameters
    ----------
    pit : array_like, shape (n,)
        The forecaster's PITs, as `forecast.pit(observed)` returns them.
    quantiles : array_like, shape (n, m) or (k, n, m), optional
        For each forecaster in the reference set, what `forecast.quantile(levels)` returns. Leave it out to test the
        forecaster on its own.
    levels : array_like, shape (m,), optional
        Levels between 0 and 1. The default is `cep_levels(150)`.
    bootstrap : int, default 20000
        The number of replicates. No p-value can be below 1 / (1 + bootstrap).
    seed : int, default 1
        The seed of the bootstrap.
    threads : int, default 1
        The number of threads. It does not change the result.

    Returns
    -------
    CepResult
        The `p_value` of all levels together, and `statistic`, `p_pointwise` and `p_adjusted` for each of `levels`.

    References
    ----------
    Strähl, C. and Ziegel, J. (2015). Cross-calibration of probabilistic forecasts. arXiv:1505.05314.

    Examples
    --------
    A forecaster ignores a signal that its rival knows. It passes on its own, and fails given the rival.

    >>> from crosscal import Normal
    >>> signal, noise = np.random.default_rng(0).normal(size=(2, 60))
    >>> pit, levels = Normal(0, np.full(60, 2**0.5)).pit(signal + noise), cep_levels(20)
    >>> cep_test(pit, levels=levels, bootstrap=999).p_value > 0.05
    True
    >>> cep_test(pit, Normal(signal, 1).quantile(levels), levels, bootstrap=999).p_value
    0.001
    """
    z = as_vector(pit, "pit")
    grid = cep_levels() if levels is None else as_vector(levels, "levels")
    if ((z < 0) | (z > 1)).any() or ((grid <= 0) | (grid >= 1)).any() or not len(grid):
        raise InputError("PITs must lie in [0, 1] and levels in (0, 1).")
    if not (is_whole_number(bootstrap, 1) and is_whole_number(seed, 0) and is_whole_number(threads, 0)):
        raise InputError("bootstrap, seed and threads must be whole numbers, none negative, and bootstrap at least 1.")
    bootstrap, seed, threads = int(bootstrap), int(seed), int(threads)
    covariates = as_numbers([] if quantiles is None else quantiles, "quantiles")
    if covariates.size and (covariates.shape[-2:] != (len(z), len(grid)) or not np.isfinite(covariates).all()):
        raise InputError(f"quantiles must hold finite arrays of shape ({len(z)}, {len(grid)}): periods by levels.")
    require_periods(len(z))
    problem = CepProblem(z[None], covariates.reshape(-1, len(z), len(grid)), grid)
    counts = in_threads(
        lambda block: problem.exceedances(draw_block(len(z), bootstrap, seed, block)),
        range(block_count(bootstrap)),
        threads,
    )
    return next(problem.results(sum(counts, np.zeros(1, int))))
