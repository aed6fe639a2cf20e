"""Gives the rows that make up some forecasts as plain arrays, from the records or from a hub's spool."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from crosscal.core.options import ReadOptions
from crosscal.distributions.base import Forecast
from crosscal.distributions.families import FAMILIES
from crosscal.distributions.quantiles import LEVEL_DECIMALS
from crosscal.io.assemble.entries import GroupedRecords
from crosscal.io.layouts import records
from crosscal.io.spool import Spool, spooled_rows


@dataclass(frozen=True)
class ForecastRows:
    """Holds rows of forecasts. The arrays have an entry for each."""

    frame: pd.DataFrame  # the records, for messages
    record: np.ndarray  # the position in it
    family: np.ndarray  # as a code
    values: dict[str, np.ndarray]  # the families' columns, the `row` in its file, and the rank of its `key`

    def keys(self, at: np.ndarray, family: type[Forecast]) -> np.ndarray:
        """Give numbers that order the rows of one forecast, and are equal for duplicates."""
        if family.key is None:
            return np.zeros(len(at))
        if family.key not in family.columns:
            return self.values["key"][at]
        keys = self.values[family.key][at].round(LEVEL_DECIMALS)
        return np.where(np.isnan(keys), -np.inf, keys)

    def _records(self, at: Sequence[int | np.integer] | np.ndarray) -> pd.DataFrame:
        return self.frame.take(self.record[np.array(at)]).assign(row=self.values["row"][np.array(at)])

    def where(self, at: int | np.integer) -> str:
        return records.where(self._records([at]), 0)

    def both(self, one: int | np.integer, other: int | np.integer) -> str:
        return records.both(self._records([one, other]), 0, 1)

    def origins(self, at: np.ndarray) -> list[str]:
        return list(self._records(at)["origin"].unique()) if "origin" in self.frame else []


class ForecastColumns:
    """The records' columns that make up forecasts, taken out of the frame once."""

    def __init__(
        self, grouped: GroupedRecords, spool: Spool | None, headings: Mapping[str, str], options: ReadOptions
    ) -> None:
        self._grouped, self._spool, frame = grouped, spool, grouped.frame
        self.sizes, self.headings, self.sorts = grouped.sizes, headings, options.crossings == "sort"
        self.family, self.families = frame["family"].array.codes, list(frame["family"].array.categories)
        self.forms = np.array([name and (FAMILIES[name].form or name) for name in self.families], object)
        key = frame["key"].array if "key" in frame else records.constant("", len(frame))
        ranks = np.unique(np.array([*key.categories, *(spool.keys if spool else ())], object), return_inverse=True)[1]
        self._key, (self._ranks, self._spooled_ranks) = key.codes, np.split(ranks, [len(key.categories)])
        names = {"row", *(name for family in FAMILIES.values() for name in family.columns)}
        self._values = {name: frame[name].to_numpy() for name in names if name in frame}
        self._spooled = spooled_rows(frame)

    def heading(self, role: str) -> str:
        return self.headings.get(role, role)

    def rows_of(self, entries: np.ndarray) -> ForecastRows:
        """Give the rows of these entries, entry by entry."""
        at, frame = self._grouped.of(entries), self._grouped.frame
        spooled = self._spooled[at]
        record = at.repeat(counts := np.maximum(spooled, 1))
        values = {name: own[at].repeat(counts) for name, own in self._values.items()}
        values["key"] = self._ranks[self._key[at]].repeat(counts)
        if self._spool and spooled.any():
            found = self._spool.rows(frame["spooled_at"].to_numpy()[at[spooled > 0]], spooled[spooled > 0])
            found["key"], rows = self._spooled_ranks[found["key"]], (spooled > 0).repeat(counts)
            for name in found.keys() & values.keys():
                values[name][rows] = found[name]
        return ForecastRows(frame, record, self.family[record], values)
