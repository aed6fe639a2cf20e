"""Keeps a table in Parquet files, and reads only the rows and columns that are asked for."""

import operator
from collections.abc import Iterable, Iterator, Mapping, Sequence, Sized
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from itertools import chain
from pathlib import Path
from typing import Any, Self

import pandas as pd
import pyarrow as pa
from pyarrow import compute, dataset, parquet

from crosscal._utils import disk
from crosscal._utils.progress import Progress
from crosscal._utils.scratch import ScratchFile
from crosscal.core.errors import CrosscalError

MOST_IN_MEMORY = 50_000  # rows
GROUP = 2**16  # rows of a file that are read at once
ROWS = "rows"  # the column of an outline that counts them
OUTLINE_KEYS = ("dataset", "series", "horizon", "forecaster")

Wanted = Mapping[str, Iterable[Any]]  # the values to keep, by the column that holds them


def write_parquet(path: Path, pieces: Iterable[pa.Table], schema: pa.Schema) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("wb") as file, parquet.ParquetWriter(file, schema, compression="zstd") as writer:
            for piece in pieces:
                writer.write_table(piece.cast(schema), GROUP)
    except OSError as error:
        raise disk.disk_error(error, path) from None


def _condition(wanted: Wanted) -> compute.Expression:
    """Say which rows to keep. The bounds let Arrow skip whole groups of rows by their statistics."""
    terms = [compute.scalar(True)]
    for column, values in wanted.items():
        if not (own := pd.Index(list(values)).tolist()):
            return compute.scalar(False)
        field = compute.field(column)
        terms += [field >= min(own), field <= max(own), *[field.isin(own)] * (len(own) > 1)]
    return reduce(operator.and_, terms)


@dataclass(frozen=True, eq=False)
class StoredTable:
    """A table whose rows lie in files, one after another. It never changes."""

    files: Sequence[Path | ScratchFile]
    schema: pa.Schema
    kept: compute.Expression | None = None  # the rows that count, if not all do

    @classmethod
    def of_file(cls, file: Path | ScratchFile) -> Self:
        return cls([file], parquet.read_schema(Path(file)))

    @classmethod
    def of_frames(cls, frames: Iterable[pd.DataFrame]) -> Self:
        """Write one or more frames to a temporary file. The first decides the types of the columns."""
        pieces = (pa.Table.from_pandas(frame, preserve_index=False, nthreads=1) for frame in frames)
        first, file = next(pieces), ScratchFile()
        write_parquet(Path(file), chain([first], pieces), first.schema)
        return cls.of_file(file)

    @property
    def columns(self) -> list[str]:
        return self.schema.names

    @cached_property
    def _length(self) -> int:
        if self.kept is None:
            return sum(self._fragment(file).metadata.num_rows for file in self.files)
        return sum(len(piece) for piece in self.pieces([]))

    @property
    def empty(self) -> bool:
        return next(self.pieces([]), None) is None

    def __len__(self) -> int:
        return self._length

    def narrowed(self, kept: compute.Expression) -> Self:
        return replace(self, kept=kept if self.kept is None else self.kept & kept)

    def _fragment(self, file: Path | ScratchFile) -> Any:
        try:
            (fragment,) = dataset.dataset(Path(file), self.schema).get_fragments()
            fragment.ensure_complete_metadata()
        except OSError, pa.ArrowInvalid:
            raise CrosscalError(
                f"{Path(file)} held a part of a large table, and is gone or damaged. Load or assess again."
            ) from None
        return fragment

    def pieces(self, columns: Sequence[str] | None = None) -> Iterator[pa.Table]:
        """Give the rows in order, a few at a time."""
        names = self.columns if columns is None else list(columns)
        for file in self.files:
            for group in self._fragment(file).split_by_row_group(self.kept, self.schema):
                if len(piece := group.to_table(self.schema, columns=names, filter=self.kept, use_threads=False)):
                    yield piece

    def read(self) -> pd.DataFrame:
        return pa.concat_tables([*self.pieces()] or [self.schema.empty_table()]).to_pandas(use_threads=False)

    @cached_property
    def outline(self) -> pd.DataFrame:
        return _outline(self)


type Table = pd.DataFrame | StoredTable


def whole(table: Table) -> pd.DataFrame:
    return table.read() if isinstance(table, StoredTable) else table


def chunks(table: Table, columns: Sequence[str] | None = None) -> Iterator[pd.DataFrame]:
    """Give the rows in order, a few at a time. An empty table gives one chunk, which has its columns."""
    names = list(table.columns if columns is None else columns)
    if isinstance(table, pd.DataFrame):
        yield from (table[names].iloc[start : start + GROUP] for start in range(0, len(table) or 1, GROUP))
        return
    pieces = table.pieces(names)
    for piece in chain([next(pieces, table.schema.empty_table().select(names))], pieces):
        yield piece.to_pandas(use_threads=False)


def _outline(table: Table) -> pd.DataFrame:
    keys, sizes = ([name for name in own if name in table.columns] for own in (OUTLINE_KEYS, ["observed"]))
    sums = pd.concat(
        frame.assign(**{name: frame[name].abs() for name in sizes}, **{ROWS: 1}).groupby(keys, sort=False).sum()
        for frame in chunks(table, [*keys, *sizes])
    )
    return sums.reset_index()


def outline(table: Table) -> pd.DataFrame:
    """Sum up each forecaster in each panel, in one row or a few: its number of rows, and the size of its outcomes."""
    return table.outline if isinstance(table, StoredTable) else _outline(table)


def outlined(table: Table, rows: pd.DataFrame) -> pd.DataFrame:
    """Read the rows that some rows of the table's outline stand for."""
    keys = rows[[key for key in OUTLINE_KEYS if key in rows]].drop_duplicates()
    near = where(table, {key: keys[key].unique() for key in keys})
    return pd.concat([chunk.merge(keys) for chunk in chunks(near)], ignore_index=True)


def records(table: Table) -> Iterator[dict[str, Any]]:
    for chunk in chunks(table):
        yield from chunk.to_dict("records")


def counted[Piece: Sized](pieces: Iterable[Piece], progress: Progress) -> Iterator[Piece]:
    """Pass the pieces on, and count their rows as done."""
    for piece in pieces:
        yield piece
        progress.advance(len(piece))


def where(table: Table, *choices: Wanted) -> Table:
    """Keep the rows that fit any of the choices. A stored table is not read."""
    if isinstance(table, StoredTable):
        return table.narrowed(reduce(operator.or_, map(_condition, choices), compute.scalar(False)))
    fits = pd.Series(False, table.index)
    for wanted in choices:
        fits |= reduce(operator.and_, (table[column].isin(list(values)) for column, values in wanted.items()), True)
    return table[fits].reset_index(drop=True)


def of_panels(table: Table, panels: Iterable[tuple[str, int]]) -> Table:
    """Keep the rows of some panels, each given by its series and horizon."""
    series: dict[int, list[str]] = {}
    for name, horizon in panels:
        series.setdefault(horizon, []).append(name)
    choices: list[Wanted] = [{"series": names, "horizon": [horizon]} for horizon, names in series.items()]
    return where(table, *choices)


def with_value(table: Table, column: str) -> Table:
    """Keep the rows in which a column of numbers is not empty."""
    if isinstance(table, pd.DataFrame):
        return table.dropna(subset=column)
    return table.narrowed(~compute.field(column).is_null(nan_is_null=True))


def counts(table: Table, columns: Sequence[str]) -> dict[tuple[Any, ...], int]:
    """Count the rows of each combination of values, in the order in which they first appear."""
    found: dict[tuple[Any, ...], int] = {}
    for chunk in chunks(table, columns):
        for *key, size in chunk.groupby(list(columns), sort=False).size().reset_index().itertuples(index=False):
            found[tuple(key)] = found.get(tuple(key), 0) + size
    return found


def with_columns(table: Table, columns: Sequence[str]) -> Table:
    if isinstance(table, pd.DataFrame):
        return table[list(columns)]
    return replace(table, schema=pa.schema([table.schema.field(name) for name in columns], table.schema.metadata))


def stored(table: Table) -> StoredTable:
    """Give a table as files that hold just its rows."""
    return table if isinstance(table, StoredTable) and table.kept is None else StoredTable.of_frames(chunks(table))


def stacked(tables: Sequence[Table]) -> Table:
    """Put tables one after another. A long table stays in files if any part of it is there."""
    filled = [table for table in tables if len(table)] or tables[:1]
    if sum(map(len, filled)) <= MOST_IN_MEMORY or all(isinstance(table, pd.DataFrame) for table in filled):
        return pd.concat(map(whole, filled), ignore_index=True)
    parts = [stored(table) for table in filled]
    schema = pa.unify_schemas([part.schema for part in parts], promote_options="permissive")
    return StoredTable([file for part in parts for file in part.files], schema)


def collected(frames: Iterable[pd.DataFrame]) -> Table:
    """Stack one or more frames as they come, in a temporary file once they are many rows."""
    first, rest = [], iter(frames)
    for frame in rest:
        first.append(frame)
        if sum(map(len, first)) > MOST_IN_MEMORY:
            return StoredTable.of_frames(filter(len, chain(first, rest)))
    return whole(stacked(first))
