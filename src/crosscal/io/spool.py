"""Holds the rows of a hub's forecasts apart from its records, on disk if they are many.

A forecast has tens or hundreds of rows, which differ only in their numbers. Most checks look at its labels alone. So
the records keep only its first row, whose columns `spooled` and `spooled_at` say how many rows it has here, and where.
The spool is divided by series, so that building one series reads only a small part of it.
"""

from bisect import bisect_right
from collections.abc import Collection, Sequence
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import parquet

from crosscal._utils.scratch import ScratchFile, writing_scratch

SCHEMA = pa.schema({"row": pa.int32(), "key": pa.int32(), "quantile_level": pa.float64(), "predicted": pa.float64()})
MOST_WAITING = 400_000  # rows in memory
MOST_PARTS = 128  # each is an open file while the hub is read
PART_SIZE = 2**40  # a place in the spool is its part's number times this, plus the row in that part
Columns = dict[str, np.ndarray]


def spooled_rows(frame: pd.DataFrame) -> np.ndarray:
    """Give the number of rows in the spool that each record stands for. It is 0 for a record that is a single row."""
    return frame["spooled"].fillna(0).to_numpy(np.int32) if "spooled" in frame else np.zeros(len(frame), np.int32)


def runs(starts: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """List the positions in runs of these sizes.

    >>> runs(np.array([10, 3]), np.array([2, 3]))
    array([10, 11,  3,  4,  5])
    """
    return np.repeat(starts - (sizes.cumsum() - sizes), sizes) + np.arange(sizes.sum())


class Spool:
    """Takes rows until it is closed, and then gives them back. `series` are the names that are expected."""

    def __init__(self, series: Collection[str] = ()) -> None:
        self._firsts = sorted(series)[:: len(series) // MOST_PARTS + 1]
        self._files, self._writers = dict[int, ScratchFile](), dict[int, parquet.ParquetWriter]()
        self._waiting: dict[int, list[pa.Table]] = {}
        self._sizes, self._rows_waiting = np.zeros(MOST_PARTS + 1, np.int64), 0
        self._last: dict[int, Columns] = {}
        self.keys = {"": 0}  # the code of each sample's name

    @property
    def is_on_disk(self) -> bool:
        return bool(self._writers)

    def part_of(self, series: pd.Categorical) -> np.ndarray:
        return np.array([bisect_right(self._firsts, name) for name in series.categories], np.uint8)[series.codes]

    def add(self, rows: Columns, keys: Sequence[str], parts: np.ndarray, sizes: np.ndarray) -> np.ndarray:
        """Take the rows of some forecasts, and give each forecast's place.

        `parts` and `sizes` have an entry for each forecast, and the first ascends. The column `key` counts in `keys`.
        """
        codes = np.array([self.keys.setdefault(key, len(self.keys)) for key in keys], np.int32)
        table = pa.table(rows | {"key": codes[rows["key"]]}, SCHEMA)
        starts = np.r_[0, sizes.cumsum()]
        used, first, counts = np.unique(parts, return_index=True, return_counts=True)
        begin, end = starts[first], starts[first + counts]
        places = starts[:-1] + np.repeat(used.astype(np.int64) * PART_SIZE + self._sizes[used] - begin, counts)
        self._sizes[used] += end - begin
        for part, start, stop in zip(used.tolist(), begin.tolist(), end.tolist(), strict=True):
            self._waiting.setdefault(part, []).append(table[start:stop])
        self._rows_waiting += len(table)
        if self._rows_waiting > MOST_WAITING:
            self._write()
        return places

    def _write(self) -> None:
        with writing_scratch():
            for part, tables in self._waiting.items():
                if part not in self._writers:
                    self._files[part] = ScratchFile()
                    self._writers[part] = parquet.ParquetWriter(
                        Path(self._files[part]),
                        SCHEMA,
                        compression="none",
                        use_dictionary=["key", "quantile_level"],
                        write_statistics=False,
                    )
                self._writers[part].write_table(pa.concat_tables(tables))
        self._waiting, self._rows_waiting = {}, 0

    def close(self) -> None:
        if self.is_on_disk:
            self._write()
        with writing_scratch():
            for writer in self._writers.values():
                writer.close()

    def _part(self, part: int) -> Columns:
        """Read a part. The last one is kept, since its series are built one after another."""
        if part in self._last:
            return self._last[part]
        self._last = {}
        if self.is_on_disk:
            with parquet.ParquetFile(Path(self._files[part])) as file:
                table = file.read(use_threads=False)
        else:
            table = pa.concat_tables(self._waiting[part])
        self._last = {part: {name: table[name].to_numpy() for name in SCHEMA.names}}
        return self._last[part]

    def rows(self, places: np.ndarray, sizes: np.ndarray) -> Columns:
        """Give the rows of the forecasts at these places, one forecast after another."""
        parts, starts = np.divmod(places.astype(np.int64), PART_SIZE)
        at, of_row = runs(starts, sizes), parts.repeat(sizes)
        found = {field.name: np.empty(len(at), field.type.to_pandas_dtype()) for field in SCHEMA}
        for part in np.unique(parts).tolist():
            own = slice(None) if (parts == part).all() else of_row == part
            for name, column in self._part(part).items():
                found[name][own] = column[at[own]]
        return found

    def unspooled(self, frame: pd.DataFrame) -> pd.DataFrame:
        """Give a record for each row that these records stand for."""
        sizes = spooled_rows(frame)
        first = frame[sizes > 0]
        rows = self.rows(first["spooled_at"].to_numpy(), sizes[sizes > 0])
        rows["key"] = np.array(list(self.keys), object)[rows["key"]]
        whole = first.take(np.arange(len(first)).repeat(sizes[sizes > 0]))
        return pd.concat([frame[sizes == 0], whole.assign(**{name: rows[name] for name in rows if name in frame})])
