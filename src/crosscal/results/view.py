"""Splits results by dataset and by panel, and writes their series and quantile levels for a reader."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, partial
from itertools import accumulate, groupby, pairwise, starmap

import numpy as np
import pandas as pd

from crosscal._utils.text import in_words, listed, slug
from crosscal.core.registry import TESTS
from crosscal.results.contents import PanelInfo, Results
from crosscal.results.stored import of_panels, where, whole
from crosscal.results.table_set import TableSet

TEST_NAMES = {name: spec.title for name, spec in TESTS.items()}
OVERALL_TEST_NAMES = TEST_NAMES | {
    "pooled_evalue": "Pooled e-value",
    "pooled_t": "Pooled t",
    "series_evalue": "E-value",
}
Tables = Mapping[str, pd.DataFrame]


@dataclass
class Dataset:
    """The overview of one dataset. Its name is empty where it is the only one."""

    name: str
    tables: TableSet

    @property
    def slug(self) -> str:
        return f"overview-{slug(self.name)}".rstrip("-")

    def slug_of(self, forecaster: str) -> str:
        return f"{self.slug}-forecaster-{slug(forecaster)}"

    @property
    def title(self) -> str:
        """Name it for a reader, by its series if it has only one. Like its name, this is empty for a lone dataset."""
        labels = self.tables["series"]["label"].tolist()
        return self.name and (labels[0] if len(labels) == 1 and labels[0] else self.name)

    def titled(self, title: str) -> str:
        return f"{self.title}: {title[0].lower()}{title[1:]}" if self.name else title


def datasets(results: Results) -> list[Dataset]:
    """Split the overview tables by dataset."""
    names = results.tables["scorecard"]["dataset"].unique()
    tables = {name: table for name, table in results.tables.held.items() if "dataset" in table.columns}
    if len(names) == 1:
        return [Dataset("", TableSet(tables))]
    return [
        Dataset(name, TableSet({key: where(own, {"dataset": [name]}) for key, own in tables.items()})) for name in names
    ]


def split_by(table: pd.DataFrame, keys: str | list[str]) -> Callable[[Hashable], pd.DataFrame]:
    """Return a function that gives the rows with one value of the keys. The rows are moved only once, for all."""
    groups = table.groupby(keys).indices
    ends = accumulate(map(len, groups.values()), initial=0)
    places = dict(zip(groups, starmap(slice, pairwise(ends)), strict=True))
    ordered = table.take(np.concatenate([np.zeros(0, int), *groups.values()]))
    return lambda key: ordered.iloc[places.get(key, slice(0))]


def series_labels(results: Results) -> dict[str, str]:
    """Map each series' name to its name for a reader, which is empty if the archive gives it none."""
    labels = {info.series: info.label for info in results.panels}
    if (table := results.tables.get("series")) is not None:
        labels |= dict(zip(table["series"], table["label"], strict=True))
    return labels


@dataclass
class View:
    """One series at one horizon."""

    info: PanelInfo
    table: Callable[[str], pd.DataFrame]  # gives its rows of a table

    @property
    def slug(self) -> str:
        return f"{slug(self.info.series)}-h{self.info.horizon}".lstrip("-")

    @property
    def label(self) -> str:
        return self.info.label

    @property
    def title(self) -> str:
        horizon = f"{self.info.horizon} ({self.info.steps} step{'s' * (self.info.steps > 1)} ahead)"
        return f"{self.label}, horizon {horizon}" if self.label else f"Horizon {horizon}"

    def members(self, reference: str) -> str:
        """Name the forecasters of a reference set."""
        members = self.info.references[reference]
        if len(members) > 2 and len(members) == len(self.info.forecasters):
            return f"all {len(members)}"
        return in_words(members) or "no forecaster"


def _sharing_views(results: Results, panels: list[PanelInfo]) -> list[View]:
    """Make views that share one reading of each table, which happens when the first of them needs it."""

    @cache
    def read(name: str) -> Callable[[Hashable], pd.DataFrame]:
        table = of_panels(results.tables.held[name], [(info.series, info.horizon) for info in panels])
        return split_by(whole(table), ["series", "horizon"])

    def rows_of(info: PanelInfo, name: str) -> pd.DataFrame:
        return read(name)((info.series, info.horizon))

    return [View(info, partial(rows_of, info)) for info in panels]


def views_of(results: Results, panels: Iterable[PanelInfo]) -> Iterator[View]:
    """Give a view of each of these panels. One with figures needs its curves too, and so is read by itself."""
    for _, run in groupby(panels, lambda info: info.illustrated and (info.series, info.horizon)):
        yield from _sharing_views(results, list(run))


def rejected_ranges(curve: pd.DataFrame, alpha: float) -> list[tuple[float, float]]:
    """Find the runs of consecutive levels whose adjusted p-value is at most alpha."""
    edges = np.flatnonzero(np.diff(np.r_[0, curve["p_adjusted"].to_numpy() <= alpha, 0]))
    levels = curve["level"].to_numpy()
    return [(levels[start], levels[stop - 1]) for start, stop in edges.reshape(-1, 2)]


def level_text(level: float) -> str:
    """Write a quantile level as it was stated, such as 0.975. One from a grid, such as 1/3, gets three decimals."""
    return f"{level:g}" if abs(level - round(level, 4)) < 1e-9 else f"{level:.3f}"


def rejected_levels_text(curve: pd.DataFrame, alpha: float, most: int = 1000) -> str:
    """Write the levels at which one CEP curve is at most alpha, as in "0.1 to 0.25, 0.975". It is empty if none is."""
    runs = [" to ".join(dict.fromkeys(map(level_text, ends))) for ends in rejected_ranges(curve, alpha)]
    return listed(runs, most)
