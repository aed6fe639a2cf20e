"""Finds what a source calls the columns that identify its series, and the names that it gives to their codes."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import pandas as pd

from crosscal.archive.frame import NAME_ENDING
from crosscal.archive.model import SourceColumns
from crosscal.archive.panel import Series
from crosscal.archive.selection import fold
from crosscal.io.layouts import contents
from crosscal.io.layouts.columns import spelling
from crosscal.io.tables.table import Table


def name_column(key: str, titles: Iterable[str]) -> str | None:
    """Find the heading such as location_name, which names the codes in the column `key`."""
    return next((title for title in titles if spelling(title) == spelling(key + NAME_ENDING)), None)


def _names(key: str, tables: Iterable[Table]) -> dict[str, str]:
    """Map each code in the column `key` to its name. A code with several names gets none."""
    found: dict[str, set[str]] = {}
    for table in tables:
        own = next((title for title in table.columns if spelling(title) == spelling(key)), None)
        if own and (title := name_column(key, table.columns)):
            pairs = pd.DataFrame({"code": table.text(own), "name": (names := table.text(title))})
            for code, name in pairs[contents.filled(names)].drop_duplicates().itertuples(index=False):
                found.setdefault(fold(code), set()).add(name)
    return {code: min(names) for code, names in found.items() if len(names) == 1}


class Described(NamedTuple):
    """What a publisher's reader says of a series. `Series` explains the fields."""

    title: str = ""
    about: str = ""
    unit: str = ""
    survey_mean: str = ""


@dataclass(frozen=True)
class Naming:
    """The columns that identify a source's series. Both mappings go by the `spelling` of a column's heading."""

    headings: Mapping[str, str]
    names: Mapping[str, Mapping[str, str]]  # of each column's codes
    described: Mapping[str, Described] = field(default_factory=dict)  # by the name of the series
    times: SourceColumns = SourceColumns()

    @classmethod
    def of(
        cls, keys: Iterable[str], tables: Iterable[Table], period: str | None = None, origin: str | None = None
    ) -> Naming:
        """Look up the names of the codes in the columns `keys`, in whichever of the tables gives them."""
        headings, tables = {spelling(key): key for key in reversed(list(keys))}, list(tables)
        return cls(
            headings, {own: _names(key, tables) for own, key in headings.items()}, times=SourceColumns(period, origin)
        )

    def identify(self, series: Series, parts: Mapping[str, str]) -> None:
        """Give a series its keys and their names, from the `parts` of its own name."""
        series.title, series.about, series.unit, series.survey_mean = self.described.get(series.name, Described())
        for own, code in parts.items():
            if code:
                series.keys[self.headings[own]] = code
            if (name := self.names[own].get(fold(code))) and code:
                series.key_names[self.headings[own]] = name
