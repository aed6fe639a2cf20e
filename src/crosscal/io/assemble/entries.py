"""Groups records into entries, one for each forecast. All rows of a forecast agree on its dates and horizon.

So the rows are grouped once into entries, and are not looked at again until the tracks are built.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from crosscal.io.layouts import records
from crosscal.io.spool import runs, spooled_rows

_TEXTS = ["series", "forecaster", "period", "origin", "event", "horizon_unit", "round_id", "absent"]
_NUMBERS = ["horizon", "steps_ahead", "overlap_steps"]


def group_numbers(columns: Iterable[np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
    """Each row's group of equal rows, numbered as they appear, and each group's first row.

    Equal rows mostly stand together, so only the first of each run is hashed.
    """
    columns = [column.view(np.int64) if column.dtype == np.float64 else column for column in columns]  # NaN equals NaN
    new = np.zeros(len(columns[0]), bool)
    new[:1] = True
    for column in columns:
        new[1:] |= column[1:] != column[:-1]
    runs = np.flatnonzero(new)
    group = np.zeros(len(runs), np.int64)
    for column in columns:
        codes, distinct = pd.factorize(column[runs])
        if len(distinct) > 1:
            group = pd.factorize(group * len(distinct) + codes)[0]
    first = np.flatnonzero(np.diff(np.maximum.accumulate(group), prepend=-1))
    return np.repeat(group.astype(np.int32), np.diff(runs, append=len(new))), runs[first]


def grouped(codes: np.ndarray) -> Iterator[np.ndarray]:
    """The positions of each distinct value, from the least."""
    order = np.argsort(codes, kind="stable")
    if len(order):
        yield from np.split(order, np.flatnonzero(np.diff(codes[order])) + 1)


def texts(frame: pd.DataFrame, column: str, at: np.ndarray) -> np.ndarray:
    return np.asarray(frame[column].array[at], object) if column in frame else np.full(len(at), "", object)


def numbers(frame: pd.DataFrame, column: str) -> np.ndarray:
    return frame[column].to_numpy(float) if column in frame else np.full(len(frame), np.nan)


class GroupedRecords:
    """The records, grouped into entries: rows that agree on who forecast what, and when."""

    def __init__(self, frame: pd.DataFrame) -> None:
        self.frame = frame
        self._attempt = ((frame["family"] != "") | (frame["fault"] != "") | (frame.get("absent", "") != "")).to_numpy()
        columns = [frame[name].array.codes for name in _TEXTS if name in frame]
        columns += [numbers(frame, name) for name in _NUMBERS if name in frame]
        self.entry, self._first = group_numbers([*columns, self._attempt])
        self._order = np.argsort(self.entry, kind="stable").astype(np.int32)
        self.counts = np.bincount(self.entry)  # of records
        self._starts = self.counts.cumsum() - self.counts
        self.sizes = np.bincount(self.entry, np.maximum(spooled_rows(frame), 1)).astype(int)  # in rows of the source

    def heads(self) -> pd.DataFrame:
        """A row for each entry: its first with a fault, or else its first. `attempt` marks forecasts, sound or not."""
        first = self._first.copy()
        faulty = np.flatnonzero((self.frame["fault"] != "").to_numpy())[::-1]
        first[self.entry[faulty]] = faulty
        parts = [name for name in self.frame if name.startswith(records.PART)]
        kept = [name for name in [*_TEXTS, *_NUMBERS, *parts, "family", "file", "row", "fault"] if name in self.frame]
        heads = self.frame[kept].take(first).reset_index(drop=True)
        empty = {name: records.constant("", len(heads)) for name in _TEXTS} | dict.fromkeys(_NUMBERS, np.nan)
        lacking = {name: value for name, value in empty.items() if name not in heads}
        return heads.assign(entry=np.arange(len(heads), dtype=np.int32), attempt=self._attempt[first], **lacking)

    def of(self, entries: np.ndarray) -> np.ndarray:
        """The positions of these entries' records, entry by entry."""
        return self._order[runs(self._starts[entries], self.counts[entries])]


@dataclass(frozen=True)
class Dated:
    """Rows of a frame as plain arrays, which cost far less than a frame to cut up by series."""

    frame: pd.DataFrame  # for messages
    at: np.ndarray  # positions in it
    entry: np.ndarray
    kind: np.ndarray
    stamp: np.ndarray
    event: np.ndarray
    faulty: np.ndarray

    @classmethod
    def _with(cls, frame: pd.DataFrame, at: np.ndarray, **own: np.ndarray) -> Self:
        return cls(
            frame,
            at=at,
            entry=frame["entry"].to_numpy()[at] if "entry" in frame else np.full(len(at), -1),
            kind=texts(frame, "period_kind", at),
            stamp=frame["period_stamp"].to_numpy()[at],
            event=texts(frame, "event", at),
            faulty=np.asarray(frame["fault"].array[at] != ""),
            **own,
        )

    def __len__(self) -> int:
        return len(self.at)

    def __getitem__(self, index: np.ndarray) -> Self:
        return replace(self, **{name: value[index] for name, value in vars(self).items() if name != "frame"})

    def cell(self, column: str, i: int | np.integer) -> str:
        return str(self.frame[column].iloc[self.at[i]])

    def where(self, i: int | np.integer) -> str:
        return records.where(self.frame, self.at[i])

    def both(self, one: int | np.integer, other: int | np.integer) -> str:
        return records.both(self.frame, self.at[one], self.at[other])


@dataclass(frozen=True)
class Entries(Dated):
    forecaster: np.ndarray
    horizon: np.ndarray  # NaN where none is stated
    horizon_unit: np.ndarray
    steps_ahead: np.ndarray  # NaN unless the archive states the steps beside its own labels
    overlap_steps: np.ndarray
    absent: np.ndarray  # why a forecast that was due is missing; empty for one that is there
    round_id: np.ndarray  # empty where there is none
    origin_kind: np.ndarray  # empty where there is no origin
    origin: np.ndarray
    origin_cell: np.ndarray  # as the source wrote it

    @classmethod
    def of(cls, heads: pd.DataFrame, at: np.ndarray) -> Self:
        """Take the entries at these positions. Those of a whole hub would need several times the frame's memory."""
        labels = ("forecaster", "horizon_unit", "origin_kind", "round_id", "absent")
        return cls._with(
            heads,
            at,
            origin=heads["origin_stamp"].to_numpy()[at],
            origin_cell=texts(heads, "origin", at),
            **{name: texts(heads, name, at) for name in labels},
            **{name: numbers(heads, name)[at] for name in _NUMBERS},
        )

    @property
    def dated(self) -> np.ndarray:
        """Which entries have an origin that is a time, and not a bare number."""
        return (self.origin_kind != "") & (self.origin_kind != "integer")
