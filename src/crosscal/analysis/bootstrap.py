"""The CEP bootstraps of an archive, as pieces of work that can be done in any order, anywhere."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np

from crosscal.analysis.cases import Case, ScoredPanel, count_cases
from crosscal.analysis.options import AnalysisOptions
from crosscal.calibration.cep import CepProblem, block_count, cep_levels, draw_block
from crosscal.calibration.design import FEWEST_PERIODS, NotApplicable
from crosscal.calibration.threads import in_threads
from crosscal.forecasts.archive import Archive
from crosscal.progress import Progress, duration, say

SECONDS_PER_CASE = 8e-3  # for all but the bootstrap
Counts = dict[int, np.ndarray]  # for one panel: the sum of `CepProblem.exceedances`, by place in `shared_nulls`


@dataclass
class SharedNull:
    """Cases with the same periods, reference set and levels, which one bootstrap serves."""

    index: np.ndarray
    levels: np.ndarray
    cases: list[Case] = field(default_factory=list)

    def problem(self) -> CepProblem | NotApplicable:
        pits = np.array([case.own.pit[case.own.rows(self.index)] for case in self.cases])
        quantiles = [member.quantiles(self.levels)[member.rows(self.index)] for member in self.cases[0].members]
        try:
            return CepProblem(pits, np.reshape(quantiles, (-1, len(self.index), len(self.levels))), self.levels)
        except NotApplicable as reason:
            return reason

    def seconds(self, bootstrap: int) -> float:
        """A rough cost on one core, fitted to `make bench` on a processor with AVX-512."""
        p, n = 1 + len(self.cases[0].reference), len(self.index)
        per_fit = 2e-8 + 5e-10 * n if p == 1 else 1e-7 + n * (6e-9 + 1.3e-10 * p**3) + 4e-10 * p**4
        return 0.0 if n < FEWEST_PERIODS else bootstrap * len(self.levels) * per_fit


def shared_nulls(cases: list[Case], options: AnalysisOptions) -> list[SharedNull]:
    grid = cep_levels(options.levels)
    found: dict[tuple[object, ...], SharedNull] = {}
    stated: dict[str, np.ndarray | None] = {}
    for case in cases:
        if case.obstacle:
            continue
        if case.forecaster not in stated:
            stated[case.forecaster] = case.own.forecast.stated_levels()
        levels = grid if (own := stated[case.forecaster]) is None else own
        for index in case.subseries():
            key = case.reference, index.tobytes(), levels.tobytes()
            found.setdefault(key, SharedNull(index, levels)).cases.append(case)
    return list(found.values())


def count_exceedances(
    scored: ScoredPanel,
    threads: int = 1,
    share: tuple[int, int] = (0, 1),
    advance: Callable[[float], None] = lambda seconds: None,
) -> Counts:
    """Run share k of K of a panel's bootstraps. The shares' counts add up to those of the whole."""
    options = scored.options

    def pieces() -> Iterator[tuple[int, SharedNull, CepProblem, int]]:
        nulls = shared_nulls(list(scored.cases()), options)
        for number, null in enumerate(nulls):
            blocks = range((share[0] - number) % share[1], block_count(options.bootstrap), share[1])
            if blocks and isinstance(problem := null.problem(), CepProblem):
                yield from ((number, null, problem, block) for block in blocks)

    def work(piece: tuple[int, SharedNull, CepProblem, int]) -> tuple[int, np.ndarray, float]:
        number, null, problem, block = piece
        draws = draw_block(problem.n, options.bootstrap, options.seed, block)
        return number, problem.exceedances(draws), null.seconds(len(draws))

    counts: Counts = {}
    for number, found, seconds in in_threads(work, pieces(), threads):
        counts[number] = counts.get(number, 0) + found
        advance(seconds)
    return counts


def bootstrap_archive(
    archive: Archive, options: AnalysisOptions, threads: int = 1, share: tuple[int, int] = (0, 1)
) -> list[Counts]:
    """Share k of K of all CEP bootstraps, by panel."""
    cases = count_cases(archive, options)
    nulls = (
        null for panel in archive.panels for null in shared_nulls(list(ScoredPanel(panel, options).cases()), options)
    )
    seconds = sum(null.seconds(options.bootstrap) for null in nulls) / share[1]
    if seconds > 20 or cases > 1000:
        say(
            f"Estimate: {cases:,} pairs of forecaster and reference set, about "
            f"{duration(seconds / threads + cases * SECONDS_PER_CASE)} with --cores {threads}. Fewer --bootstrap "
            "replicates or --references cost less."
        )
    progress = Progress("CEP bootstrap", seconds)
    return [
        count_exceedances(ScoredPanel(panel, options), threads, share, progress.advance) for panel in archive.panels
    ]
