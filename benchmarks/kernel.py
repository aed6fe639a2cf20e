"""The CEP kernel beside firthmodels' numba back end, in one run. docs/performance.md states the method."""

import os
import platform
import time
import warnings
from collections.abc import Callable
from functools import partial

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["NUMBA_NUM_THREADS"] = "1"

import numpy as np
from firthmodels import FirthLogisticRegression
from firthmodels._numba.logistic import newton_raphson_logistic
from firthmodels.logistic import _Workspace

from crosscal._utils.threads import in_threads
from crosscal.analysis.cases import ScoredPanel, batches
from crosscal.analysis.tests.bootstrap import bootstrap_share, run_bootstraps
from crosscal.analysis.tests.finding import Work
from crosscal.core.options import AnalysisOptions
from crosscal.io.publishers.bank import inflation
from crosscal.project.bundle import published
from crosscal.stats.cep import CepProblem, cep_levels, draw_block
from crosscal.stats.kernel.simd import LANES

Fit = tuple[np.ndarray, np.ndarray]


def best_of(repeats: int, *works: Callable[[], object]) -> list[float]:
    """The shortest time of each, taking turns so that a slow spell of the machine hits all alike."""
    times = np.empty((repeats, len(works)))
    for (repeat, k), _ in np.ndenumerate(times):
        start = time.perf_counter()
        works[k]()
        times[repeat, k] = time.perf_counter() - start
    return list(times.min(axis=0))


def sample_fits(problem: CepProblem, count: int) -> list[Fit]:
    """Pointwise regressions of the same bootstrap. firthmodels refuses a response that is all 0 or all 1."""
    draws, levels = (
        draw_block(problem.n, count, 1, 0),
        np.random.default_rng(0).integers(len(problem.levels), size=count),
    )
    fits = [
        (problem.designs[m, : problem.ranks[m]].T.copy(), 1.0 * (u <= problem.levels[m]))
        for u, m in zip(draws, levels, strict=True)
    ]
    return [(x, b) for x, b in fits if 0 < b.mean() < 1]


def peer(fits: list[Fit]) -> None:
    for x, b in fits:
        FirthLogisticRegression(backend="numba", fit_intercept=False).fit(x, b)


def peer_core(fits: list[Fit]) -> None:
    """firthmodels' compiled solver alone, at its default tolerances, without its checks and standard errors."""
    n, p = fits[0][0].shape
    ones, zeros, buffers = np.ones(n), np.zeros(n), _Workspace(n, p).numba_buffers()
    for x, b in fits:
        newton_raphson_logistic(
            x,
            b,
            ones,
            zeros,
            workspace=buffers,
            penalty_weight=0.5,
            max_iter=25,
            max_step=5.0,
            max_halfstep=25,
            gtol=1e-4,
            xtol=1e-4,
        )


def by_size() -> None:
    """The last row tests ten forecasters in one bootstrap, which leaves few fits that none of them needs."""
    print("N     rivals  tested  exact (us/fit)  in a bootstrap  times firthmodels  times its solver alone  failed")
    sizes = (42, 2), (20, 1), (20, 10), (200, 1), (200, 5), (200, 10), (5000, 1), (5000, 10)
    for n, rivals, tested in [*((n, rivals, 1) for n, rivals in sizes), (200, 10, 10)]:
        rng, levels = np.random.default_rng(n), cep_levels(150 if n == 42 else 20)
        problem = CepProblem(rng.random((tested, n)), rng.standard_normal((rivals, n, len(levels))), levels)
        draws, fits = draw_block(n, 1000 if n < 1000 else 128, 1, 0), sample_fits(problem, 300 if n < 1000 else 20)
        works = partial(problem.statistics, draws), partial(problem.exceedances, draws)
        *own, theirs, core = best_of(3, *works, partial(peer, fits), partial(peer_core, fits))
        exact, ours = (seconds / len(draws) / len(levels) for seconds in own)
        ratios = f"{theirs / len(fits) / ours:17,.0f}  {core / len(fits) / ours:22,.0f}"
        micros = f"{exact * 1e6:14.2f}  {ours * 1e6:14.2f}"
        print(f"{n:<5} {rivals:<6}  {tested:<6}  {micros}  {ratios}  {problem.statistics(draws)[1].sum():6}")


def bare_threads(problem: CepProblem, threads: int) -> None:
    """Two equal calls of the kernel and nothing else, which shows the most that the machine's second core gives."""
    list(in_threads(problem.statistics, [draw_block(problem.n, 1000, 1, 0).repeat(4, axis=0)] * 2, threads))


def data_example() -> None:
    outcomes, bank = (
        inflation.published_outcomes(published("ons_cpi")),
        inflation.published_projections(published("bank_cpi")),
    )
    archive, options = (
        inflation.inflation_archive("cpi", outcomes, bank, inflation.Window("2004Q1", "bank")),
        AnalysisOptions(),
    )
    scored = ScoredPanel(archive.panels[0], options)
    done = list(run_bootstraps(batches(scored.cases()), options, Work()))
    problems = [own.problem for own in done if isinstance(own.problem, CepProblem)]
    fits = [fit for problem in problems for fit in sample_fits(problem, 300)]
    one, two, theirs, bare_one, bare_two = best_of(
        5,
        *(partial(bootstrap_share, [scored], options, k) for k in (1, 2)),
        partial(peer, fits),
        *(partial(bare_threads, problems[-1], k) for k in (1, 2)),
    )
    tests = sum(len(own.cases) for own in done) * options.levels * options.bootstrap
    print(f"CPI: {tests:,} pointwise tests in {one:.1f} s on one core; firthmodels {theirs / len(fits) * 1e6:.0f} us")
    print(f"  times firthmodels per pointwise test: {theirs / len(fits) * tests / one:,.0f} (target 1,000)")
    print(f"  two cores over one: {one / two:.2f} (target 1.85); with the bare kernel: {bare_one / bare_two:.2f}")


if __name__ == "__main__":
    warnings.simplefilter("ignore")  # firthmodels warns whenever it stops short
    print(f"{platform.machine()}, {os.cpu_count()} cores, {LANES} fits at once.")
    print("Targets for one forecaster: 300 times firthmodels in the first row, and 120 with ten rivals at N = 200.")
    by_size()
    data_example()
