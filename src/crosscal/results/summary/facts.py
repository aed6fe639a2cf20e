"""Gathers what the tables say of each forecaster, for the sentences to use."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from crosscal.archive.panel import CONSENSUS
from crosscal.results.contents import Results
from crosscal.results.verdicts import ON_ITS_OWN, Judged
from crosscal.results.view import split_by

COVERAGE = "coverage_"
FAMILIAR_RANGES = (50, 80, 90, 95)  # per cent


class Coverage(NamedTuple):
    """How many outcomes a central range held."""

    stated: float  # per cent
    held: float  # a share
    n: int
    is_clear: bool  # whether its interval leaves out the stated share

    @property
    def excess(self) -> float:
        return self.held - self.stated / 100

    @property
    def measure(self) -> str:
        return f"{COVERAGE}{self.stated:g}"


def coarsest(sizes: pd.DataFrame, *columns: str) -> pd.DataFrame:
    """Keep the rows of `faults` that are about all series, or all horizons, together.

    A selection has no such rows. Its own rows are kept then, so that each forecast still counts once.
    """
    kept = np.ones(len(sizes), bool)
    for column in columns:
        values = sizes[column].array
        together = kept & np.asarray(values == "" if column == "series" else values.isna())
        kept = together if together.any() else kept
    return sizes if kept.all() else sizes.take(np.flatnonzero(kept))


def coverages(sizes: pd.DataFrame) -> list[Coverage]:
    """Give the coverage of each stated range, from some rows of one forecaster in the table `faults`."""
    found, rows = [], coarsest(sizes, "series", "horizon")
    measures, n = rows["measure"].to_numpy(object), rows["n"].to_numpy(int)
    estimate, lower, upper = (rows[name].to_numpy(float) for name in ("estimate", "lower", "upper"))
    for measure in set(measures[~np.isnan(estimate)]):
        if measure.startswith(COVERAGE):
            stated, own = float(measure.removeprefix(COVERAGE)), (measures == measure) & ~np.isnan(estimate)
            is_clear = bool(((lower[own] > stated / 100) | (upper[own] < stated / 100)).all())
            found.append(Coverage(stated, np.average(estimate[own], weights=n[own]), n[own].sum(), is_clear))
    return sorted(found)


def strongest_first(pairs: pd.DataFrame) -> pd.DataFrame:
    """Keep the rows of `pooled_information` whose test could run, with the strongest help first."""
    order = np.argsort(-pairs["statistic"].to_numpy(float), kind="stable")
    return pairs.take(order[~np.isnan(pairs["p_value"].to_numpy(float)[order])])


@dataclass
class Facts(Judged):
    """One forecaster's rows of the tables."""

    row: Any  # of the scorecard
    tables: Mapping[str, pd.DataFrame]
    series: pd.DataFrame  # the rows of its dataset in the table `series`, indexed by name
    single_horizon: bool  # whether its dataset has only one
    is_part: bool  # whether only some series or horizons are selected, while the verdict is about all

    def __post_init__(self) -> None:
        self.verdict = self.row.verdict

    @property
    def name(self) -> str:
        return name_of(self.row.forecaster)

    @property
    def rests_on(self) -> str:
        """The one or two outcomes without which the rejection would go, if there are such."""
        return self.evidence.get("rests_on", "") if self.is_rejected else ""

    @cached_property
    def evidence(self) -> pd.Series:
        """The row of `overall` that a rejection comes from."""
        return self.tables["overall"].set_index("reference").loc["none" if self.row.verdict == ON_ITS_OWN else "all"]

    @cached_property
    def tested_rivals(self) -> pd.DataFrame:
        return strongest_first(self.tables["pooled_information"])

    @cached_property
    def coverages(self) -> list[Coverage]:
        return coverages(self.tables["faults"])

    def label(self, series: str) -> str:
        return self.series["label"].get(series) or series

    def sizes_at_fault(self) -> pd.DataFrame:
        """Return the rows of `faults` at the place of the scorecard's fault, which a selection may lack."""
        sizes = self.tables["faults"]
        if self.row.fault_series:
            sizes = sizes[sizes["series"] == self.row.fault_series]
        return sizes if pd.isna(self.row.fault_horizon) else sizes[sizes["horizon"].isin([self.row.fault_horizon])]

    def telling_coverage(self, sizes: pd.DataFrame) -> Coverage | None:
        """Choose the range that best shows the fault. With none, choose the one nearest to 90%."""
        every = self.coverages if sizes is self.tables["faults"] else coverages(sizes)
        choice = [own for own in every if own.stated in FAMILIAR_RANGES] or every
        side = {"too narrow": -1, "too wide": 1}.get(self.row.fault_direction, 0)
        if self.row.fault_measure.startswith(COVERAGE):
            choice = [own for own in every if own.measure == self.row.fault_measure]
        elif side:
            choice = [own for own in choice if side * own.excess > 0] or choice * self.is_part
            if side > 0:  # a wide range has little room to hold too much
                return max(choice, key=lambda own: (own.is_clear, own.excess), default=None)
        return min(choice, key=lambda own: (bool(side) and not own.is_clear, abs(own.stated - 90)), default=None)


def name_of(forecaster: str) -> str:
    """Make a panellist's number, or the panel's mean, readable as a name."""
    if forecaster == CONSENSUS:
        return "the mean"
    return f"forecaster {forecaster}" if forecaster.isdigit() else forecaster


def gather(results: Results) -> Iterator[Facts]:
    """Give the facts on each forecaster, in the order of the scorecard."""
    tables, is_part = results.tables, bool({"series", "horizon"} & results.selection.keys())
    names = ("faults", "faults_by_season", "pooled_information", "gains", "overall", "brier", "rps")
    groups = {name: split_by(tables[name], ["dataset", "forecaster"]) for name in names}
    series = {name: own.set_index("series") for name, own in tables["series"].groupby("dataset")}
    horizons = tables["faults"].groupby("dataset")["horizon"].nunique()
    for row in tables["scorecard"].itertuples():
        own = {name: groups[name]((row.dataset, row.forecaster)) for name in names}
        yield Facts(row, own, series[row.dataset], horizons.get(row.dataset, 1) <= 1, is_part)
