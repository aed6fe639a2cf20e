"""Divides the rows of a hub's quantiles and samples into one record for each forecast, and rows for the spool."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from crosscal.io.assemble.entries import group_numbers, numbers
from crosscal.io.assemble.parameters import is_sound
from crosscal.io.spool import SCHEMA, Columns, Spool, runs


class Divided(NamedTuple):
    """Holds some records, and the rows that those at the positions `at` stand for. Any thread may make one."""

    records: pd.DataFrame
    at: np.ndarray  # in the order of the spool's parts
    sizes: np.ndarray
    rows: Columns

    def spooled(self, spool: Spool) -> pd.DataFrame:
        """Put the rows in the spool, and give the records with their places in it."""
        sizes, places = np.zeros(len(self.records), np.int32), np.zeros(len(self.records), np.int64)
        if len(self.at):
            parts, keys = spool.part_of(self.records["series"].array[self.at]), self.records["key"].array.categories
            sizes[self.at], places[self.at] = self.sizes, spool.add(self.rows, keys, parts, self.sizes)
        return self.records.assign(spooled=sizes, spooled_at=places)


def _plain(column: pd.Series) -> np.ndarray:
    return column.array.codes if column.dtype == "category" else column.to_numpy()


def divided(frame: pd.DataFrame, spool: Spool) -> Divided:
    """Divide records of one family. A forecast with a doubtful number keeps all its rows, so that each is checked."""
    if "predicted" not in frame or frame.empty:  # categories are ranked from all their rows
        return Divided(frame, np.zeros(0, int), np.zeros(0, int), {})
    forecast, first = group_numbers(_plain(frame[name]) for name in frame if name not in SCHEMA.names)
    sizes, whole = np.bincount(forecast), np.zeros(len(first), bool)
    whole[forecast[~is_sound(frame)]] = True
    kept = whole[forecast]
    kept[first] = True
    kept = np.flatnonzero(kept)
    moved = np.flatnonzero(~whole)
    moved = moved[np.argsort(spool.part_of(frame["series"].array[first[moved]]), kind="stable")]
    order = np.argsort(forecast, kind="stable")[runs((sizes.cumsum() - sizes)[moved], sizes[moved])]
    rows = {name: (_plain(frame[name]) if name in frame else numbers(frame, name))[order] for name in SCHEMA.names}
    return Divided(frame.take(kept), kept.searchsorted(first[moved]), sizes[moved], rows)
