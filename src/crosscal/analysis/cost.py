"""Estimates the work of the tests from counts alone. The workflow asks on every run, so nothing slow is imported."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, NamedTuple

from crosscal.analysis.references import reference_sets, setting_for
from crosscal.core.options import AnalysisOptions

SECONDS_PER_CASE = 2e-3  # for all but the bootstrap


class Cost(NamedTuple):
    """The seconds are rough, for one core of a processor with AVX2, and assume no early stop."""

    pairs: int  # of forecaster and reference set
    bootstrap_seconds: float
    test_seconds: float


def fit_seconds(members: int, n: int) -> float:
    """For one of CEP's regressions, fitted to `make bench`."""
    p = 1 + members
    if n < max(5, p + 2) or members > 30:
        return 0.0
    return 2e-8 + 5e-10 * n if p == 1 else 1.5e-7 + n * (4.5e-9 + 4e-11 * p**3) + 4e-10 * p**4


@cache
def _sets(names: tuple[str, ...], setting: str | tuple[tuple[str, ...], ...]) -> tuple[int, Counter[int]]:
    """The number of pairs, and that of distinct reference sets by their size."""
    sets = [members for name in names for members in reference_sets(name, names, setting)]
    return len(sets), Counter(map(len, set(sets)))


def panel_cost(
    forecasters: Sequence[str], periods: int, overlap: int, options: AnalysisOptions, levels: int | None = None
) -> Cost:
    """`periods` is the usual length of a track, and `levels` the number that quantile forecasts state."""
    if isinstance(options.references, str):  # then only the number of forecasters matters
        pairs, sizes = _sets(tuple(map(str, range(len(forecasters)))), options.references)
    else:
        pairs, sizes = _sets(tuple(forecasters), tuple(map(tuple, options.references)))
    fits = overlap * options.bootstrap * (levels or options.levels) if "cep" in options.chosen_tests else 0
    bootstrap = fits * sum(count * fit_seconds(size, periods // overlap) for size, count in sizes.items())
    return Cost(pairs, bootstrap, pairs * SECONDS_PER_CASE * max(1, periods / 100))


@dataclass(frozen=True)
class PanelSize:
    """As much of a panel as planning needs."""

    series: str
    forecasters: list[str]
    periods: int  # of a forecaster, on average
    overlap: int
    levels: int | None  # stated quantile levels
    rank: int  # among the panels that could get figures
    survey_mean: str = ""  # as in `Series`

    @property
    def forecasts(self) -> int:
        return len(self.forecasters) * self.periods

    def cost(self, options: AnalysisOptions) -> Cost:
        references: Any = setting_for(self.forecasters, self.survey_mean, options.references)
        own = replace(options, references=references)
        return panel_cost(self.forecasters, self.periods, self.overlap, own, self.levels)


def total_cost(sizes: Sequence[PanelSize], options: AnalysisOptions) -> Cost:
    costs = [size.cost(options) for size in sizes]
    return Cost(
        sum(cost.pairs for cost in costs),
        sum(cost.bootstrap_seconds for cost in costs),
        sum(cost.test_seconds for cost in costs),
    )
