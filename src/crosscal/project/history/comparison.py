"""Compares the results of two runs.

Rows are matched by their keys and numbers within a tolerance, so a reworded note, a new column or the last digit
of another machine's arithmetic is no difference.
"""

import zlib
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate, compress, groupby

import numpy as np
import pandas as pd

from crosscal._utils import disk
from crosscal._utils.progress import Progress
from crosscal.results import stored
from crosscal.results.spec import Compared
from crosscal.results.stored import StoredTable, Table
from crosscal.results.tables import TABLES

TOLERANCE = {"rtol": 1e-6, "atol": 1e-12}
PANEL = ("series", "horizon")
CASE = (*PANEL, "forecaster", "reference")
ROWS_AT_ONCE = 1_000_000  # of the tables that are compared, together
COMPARED = {name: spec.compared for name, spec in TABLES.items() if spec.compared}


def read_results(content: disk.Content, compared: Compared, is_packed: bool = False) -> Table:
    """Read the compared columns of a published table, which may be gzipped. A long one goes to a temporary file."""
    texts = [*compared.keys, *compared.words]

    def cleaned(chunk: pd.DataFrame) -> pd.DataFrame:
        progress.advance(file.tell() - progress.done)
        chunk[texts] = chunk[texts].apply(lambda column: column.str.removeprefix("'"))
        return chunk.astype({"horizon": int}) if "horizon" in chunk else chunk

    with disk.opened(content) as file, Progress("Reading a table to compare", disk.size_of(content)) as progress:
        chunks = pd.read_csv(
            file,
            compression="gzip" if is_packed else None,
            usecols=[*texts, *compared.numbers],
            dtype=dict.fromkeys(texts, str) | dict.fromkeys(compared.numbers, float),
            keep_default_na=False,
            na_values={name: [""] for name in compared.numbers},
            chunksize=stored.GROUP,
        )
        with chunks:
            return stored.collected(map(cleaned, chunks))


def in_step(*tables: Table) -> Iterator[list[pd.DataFrame]]:
    """Give the tables' rows for a few panels at a time, in the order of the first table, and then of the others."""
    if not any(isinstance(table, StoredTable) and "horizon" in table.columns for table in tables):
        yield [*map(stored.whole, tables)]
        return
    sizes = Counter[tuple[str, int]]()
    for table in tables:
        sizes.update(stored.counts(table, PANEL))
    turns = dict(zip(sizes, (end // ROWS_AT_ONCE for end in accumulate(sizes.values())), strict=True))
    with Progress("Comparing runs", sizes.total()) as progress:
        for panels in [list(run) for _, run in groupby(sizes, turns.get)] or [[]]:
            yield [stored.whole(stored.of_panels(table, panels)) for table in tables]
            progress.advance(sum(sizes[panel] for panel in panels))


def as_totals(compared: Compared) -> Compared:
    """Say how the totals of a table are compared."""
    return Compared(compared.totalled_by, ("rows", *compared.numbers, *compared.words))


def totals(table: Table, compared: Compared) -> pd.DataFrame:
    """Sums over groups of rows. They are small, yet a change in any row shows in them, and so does its place."""
    sums = pd.concat(_totals(rows, compared) for (rows,) in in_step(table))
    return sums.sort_index().reset_index()


def _totals(table: pd.DataFrame, compared: Compared) -> pd.DataFrame:
    terms = table[list(compared.numbers)].abs().assign(rows=1.0)
    for name in compared.words:
        terms[name] = table[name].map({word: zlib.crc32(word.encode()) % 997.0 for word in table[name].unique()})
    return terms.groupby([table[key] for key in compared.totalled_by]).sum()


def side_by_side(old: pd.DataFrame, new: pd.DataFrame, keys: Sequence[str]) -> pd.DataFrame:
    """Join the rows that both tables have. The old one's columns end in _old."""
    return new.merge(old, on=list(keys), suffixes=("", "_old"))


def differs(both: pd.DataFrame, column: str) -> np.ndarray:
    """For the rows of `side_by_side`."""
    old, new = both[f"{column}_old"], both[column]
    if pd.api.types.is_float_dtype(new):
        return ~np.isclose(new, old, equal_nan=True, **TOLERANCE)
    return (old != new).to_numpy(bool)


def lacking(table: pd.DataFrame, other: pd.DataFrame, keys: Sequence[str]) -> pd.DataFrame:
    """Return the rows of `table` that `other` lacks."""
    marked = table[list(keys)].merge(other[list(keys)].drop_duplicates(), "left", indicator=True)
    return table[(marked["_merge"] == "left_only").to_numpy()]


def _shown(value: object) -> str:
    if isinstance(value, float):
        return "empty" if np.isnan(value) else f"{value:.8g}"
    return str(value) or "empty"


def differences(old: pd.DataFrame, new: pd.DataFrame, compared: Compared) -> Iterator[str]:
    """Give a line for each old row that is gone or has another result. New rows do not count."""

    def named(row: dict) -> str:
        return ", ".join(f"{key} {row[key]}" for key in compared.keys if row[key] != "")

    for row in lacking(old, new, compared.keys).to_dict("records"):
        yield f"{named(row)}: the row is gone"
    both = side_by_side(old, new, compared.keys)
    moved = pd.DataFrame({name: differs(both, name) for name in (*compared.numbers, *compared.words)})
    kept = moved.any(axis=1).to_numpy()
    for values, flags in zip(both[kept].itertuples(index=False), moved.to_numpy()[kept], strict=True):
        row, names = dict(zip(both.columns, values, strict=True)), compress(moved.columns, flags)
        parts = [f"{name} was {_shown(row[f'{name}_old'])}, now {_shown(row[name])}" for name in names]
        yield f"{named(row)}: {'; '.join(parts)}"
