"""A table with a header, from text, a workbook, Parquet or a DataFrame. Text stays text until asked for."""

import io
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, islice
from typing import Self

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import compute, csv, feather, parquet

from crosscal.errors import InputError, suggest
from crosscal.messages import Log
from crosscal.sources.options import ReadOptions
from crosscal.sources.tabular import numbers
from crosscal.sources.tabular.cells import Grid, cell_text, grids, place, separator_of, text_rows
from crosscal.sources.tabular.files import Blob

MOST_ROWS = 50_000_000
TITLE_ROWS = 50  # how far down the header may stand
IsHeader = Callable[[Sequence[str]], bool]


def categorical(codes: np.ndarray, texts: Sequence[str]) -> pd.Categorical:
    """The texts at `codes`. Unlike categories, `texts` may repeat."""
    merged, distinct = pd.factorize(np.array(texts, object))
    return pd.Categorical.from_codes(merged[codes], pd.Index(distinct, dtype=object), validate=False)


@dataclass(frozen=True)
class Table:
    name: str
    columns: dict[str, pa.Array]
    rows: np.ndarray  # each row's number, as a spreadsheet shows it
    separator: str = ""  # empty where the source has true numbers
    files: pd.Categorical | None = None  # each row's file, where several are stacked

    def file_of_rows(self) -> pd.Categorical:
        return categorical(np.zeros(len(self), int), [self.name]) if self.files is None else self.files

    def __len__(self) -> int:
        return len(self.rows)

    def take(self, keep: np.ndarray) -> Self:
        mask = pa.array(keep)
        columns = {title: column.filter(mask) for title, column in self.columns.items()}
        return replace(self, columns=columns, rows=self.rows[keep], files=self.file_of_rows()[keep])

    def with_constant(self, column: str, text: str) -> Self:
        return replace(self, columns=self.columns | {column: pa.repeat(text, len(self))})

    def blank(self, column: str, where: np.ndarray) -> pa.Array:
        """A column with some of its cells emptied."""
        return compute.if_else(pa.array(where), pa.scalar(None, self.columns[column].type), self.columns[column])

    def text(self, column: str | None) -> pd.Categorical:
        """A column as trimmed text. A column that is None is empty throughout."""
        if column is None:
            return categorical(np.zeros(len(self), int), [""])
        encoded = compute.dictionary_encode(self.columns[column], null_encoding="encode")
        return categorical(encoded.indices.to_numpy(), [cell_text(v) for v in encoded.dictionary.to_pylist()])

    def numbers(
        self, names: Collection[str], shares: Collection[str], decimal: str | None, log: Log
    ) -> tuple[dict[str, np.ndarray], dict[int, str]]:
        """Number columns, and what is wrong by position. In `shares`, 5% is 0.05."""
        mark = numbers.stated_mark(decimal)
        direct = {name: self._direct(name, mark) for name in names}
        if all(values is not None for values in direct.values()):
            return direct, {}  # type: ignore[return-value]
        texts = {name: self.text(name) for name in names if not _is_number(self.columns[name])}

        def where(text: str) -> str:
            found = next(column for column in texts.values() if text in column.categories)
            at = np.argmax(found == text)
            return f"{self.file_of_rows()[at]}, row {self.rows[at]}"

        every = (text for column in texts.values() for text in column.categories)
        mark = mark or numbers.decimal_mark(every, where, log, self.separator != ";")
        parsed = {n: [numbers.to_number(t, mark, not self.separator) for t in c.categories] for n, c in texts.items()}
        # A variable in per cent may carry the sign, but only throughout: 2.5% beside 0.025 is ambiguous.
        signed = all(
            name in texts
            and all(t.endswith("%") for t, v in zip(texts[name].categories, parsed[name], strict=True) if v == v)
            for name in set(names) - set(shares)
        )
        faults: dict[int, str] = {}
        for name, column in texts.items():
            values = np.array(parsed[name], float)
            percent = np.array([text.endswith("%") for text in column.categories], bool)
            bad = np.array([value is None for value in parsed[name]], bool)
            if name in shares:
                values[percent] /= 100
            elif not signed:
                bad |= percent
            direct[name] = np.where(bad, np.nan, values)[column.codes]
            for at in np.flatnonzero(bad[column.codes]).tolist():
                faults[at] = f"{name} is '{column[at][:60]}'. Write a plain number like 1{mark}5, or leave it empty."
        return direct, faults  # type: ignore[return-value]

    def _direct(self, name: str, mark: str | None) -> np.ndarray | None:
        """The column's values, if they need no interpretation."""
        column = self.columns[name]
        if not _is_number(column):
            if mark == "," or self.separator == ";" or not _is_text(column):
                return None
            column = compute.if_else(compute.is_in(column, pa.array(["", "NA"], column.type)), None, column)
        try:
            if pa.types.is_float32(column.type):  # by its shortest text, so that 0.1 equals 0.1 elsewhere
                column = column.cast(pa.string())
            return column.cast(pa.float64(), safe=False).to_numpy(zero_copy_only=False)
        except pa.ArrowInvalid:
            return None


def stack(tables: Iterable[Table], most_rows: int = 500_000) -> Iterator[Table]:
    """Join neighbouring tables that have the same columns, since each table costs time however small it is."""

    def form(table: Table) -> tuple[str, set[tuple[str, pa.DataType]]]:
        return table.separator, {(title, column.type) for title, column in table.columns.items()}

    def joined(batch: list[Table]) -> Table:
        columns = {title: pa.concat_arrays([t.columns[title] for t in batch]) for title in batch[0].columns}
        files = categorical(np.repeat(np.arange(len(batch)), list(map(len, batch))), [t.name for t in batch])
        return replace(batch[0], columns=columns, rows=np.concatenate([t.rows for t in batch]), files=files)

    for _, alike in groupby(tables, form):
        batch, rows = [], 0
        for table in alike:
            batch.append(table)
            if (rows := rows + len(table)) >= most_rows:
                yield joined(batch)
                batch, rows = [], 0
        if batch:
            yield joined(batch)


def _is_number(column: pa.Array) -> bool:
    kinds = (
        pa.types.is_integer,
        pa.types.is_floating,
        pa.types.is_boolean,
        pa.types.is_decimal,
        pa.types.is_null,
    )
    return any(kind(column.type) for kind in kinds)


def _is_text(column: pa.Array) -> bool:
    return pa.types.is_string(column.type) or pa.types.is_large_string(column.type)


def _check_size(name: str, rows: int) -> None:
    if rows > MOST_ROWS:
        raise InputError(f"{name} has {rows:,} rows, and the limit is {MOST_ROWS:,}. Split it by series.")


def _build(name: str, header: Sequence[str], columns: Sequence[pa.Array], first_row: int, separator: str) -> Table:
    """Drop unnamed columns, empty rows and repeats of the header."""
    named: dict[str, pa.Array] = {}
    for title, column in zip(header, columns, strict=True):
        column = column.combine_chunks() if isinstance(column, pa.ChunkedArray) else column
        column = column.dictionary_decode() if pa.types.is_dictionary(column.type) else column
        if title in named and not column.equals(named[title]):
            raise InputError(f"{name} has two columns called '{title}'. Rename or remove one.")
        if title and not title.startswith(("Unnamed: ", "__index_level_")) and not pa.types.is_nested(column.type):
            named[title] = column
    count = len(columns[0]) if columns else 0
    _check_size(name, count)
    filled, repeats = np.zeros(count, int), np.zeros(count, int)
    for title, column in named.items():
        if _is_text(column):
            trimmed = compute.utf8_trim_whitespace(column.fill_null(""))
            filled += compute.not_equal(trimmed, "").to_numpy(zero_copy_only=False)
            repeats += compute.equal(trimmed, title).to_numpy(zero_copy_only=False)
        else:
            filled += column.is_valid().to_numpy(zero_copy_only=False)
    table = Table(name, named, first_row + np.arange(count), separator)
    keep = (filled > 0) & (repeats < len(named))
    for at in np.flatnonzero(filled == 1):  # a footer or a comment; a lone cell with separators is a broken row
        texts = [cell_text(column[at].as_py()) for column in named.values()]
        keep[at] = sum(map("".join(texts).count, ",;\t")) >= max(len(named) - 1, 2)
    return table if keep.all() else table.take(keep)


def _header_row(grid: Grid, is_header: IsHeader) -> int | None:
    return next((i for i, row in enumerate(grid[:TITLE_ROWS]) if sum(map(bool, row)) > 1 and is_header(row)), None)


def _widest_row(grid: Grid) -> int:
    return max(range(min(len(grid), TITLE_ROWS)), key=lambda i: sum(map(bool, grid[i])), default=0)


def _from_grid(name: str, grid: Grid, top: int, separator: str) -> Table:
    if not grid:
        raise InputError(f"{name} is empty. Save it again with a header row and data.")
    header, body = grid[top], grid[top + 1 :]
    for number, row in enumerate(body, top + 2):
        if separator and any(row[len(header) :]):
            raise InputError(
                f"{name}, row {number}: {len(row)} cells under {len(header)} headings. Put quotation marks round "
                f"any cell that holds '{separator}', or add the missing heading."
            )
    columns = [pa.array([row[j] if j < len(row) else "" for row in body], pa.string()) for j in range(len(header))]
    return _build(name, header, columns, top + 2, separator)


def _from_text(name: str, text: str, is_header: IsHeader) -> Table:
    _check_size(name, text.count("\n") - 1)
    separator = separator_of(text)
    start = text if len(text) < 10**5 else text[: text.find("\n", 10**5) + 1 or None]
    try:
        head = list(islice(text_rows(name, start, separator), TITLE_ROWS))
    except InputError:
        head = list(islice(text_rows(name, text, separator), TITLE_ROWS))
    top = _header_row(head, is_header)
    top = _widest_row(head) if top is None else top
    # Arrow is far faster, but lets broken quotes pass and counts title rows in its own way.
    if head and top == 0 and text.count('"') % 2 == 0 and f'{separator} "' not in text:
        labels = [str(j) for j in range(len(head[0]))]
        try:
            read = csv.read_csv(
                io.BytesIO(text.encode()),
                csv.ReadOptions(column_names=labels, use_threads=False),
                csv.ParseOptions(delimiter=separator, newlines_in_values=True, ignore_empty_lines=False),
                csv.ConvertOptions(column_types=dict.fromkeys(labels, pa.large_string())),
            )
            return _build(name, head[0], read.slice(1).columns, 2, separator)
        except pa.ArrowInvalid:
            pass
    return _from_grid(name, list(text_rows(name, text, separator)), top, separator)


def _from_sheets(name: str, sheets: dict[str, Grid], is_header: IsHeader, wanted: str | None) -> Table:
    if wanted is not None and wanted not in sheets:
        raise InputError(f"{name} has no sheet '{wanted}'. {suggest(wanted, sheets)}")
    tops = {sheet: _header_row(grid, is_header) for sheet, grid in sheets.items() if wanted in (None, sheet)}
    found = {sheet: top for sheet, top in tops.items() if top is not None}
    if len(found) > 1:
        raise InputError(f"{name} has tables on the sheets {', '.join(found)}. Choose one with --sheet.")
    sheet = next(iter(found), None) or max(tops, key=lambda sheet: len(sheets[sheet]), default="")
    grid = sheets.get(sheet, [])
    return _from_grid(place(name, sheet), grid, found.get(sheet, _widest_row(grid)), "")


def read_table(blob: Blob, is_header: IsHeader, options: ReadOptions, log: Log) -> Table:
    kind = blob.kind
    if kind == "text":
        return _from_text(blob.name, blob.text(options.encoding, log), is_header)
    if kind not in ("parquet", "arrow"):
        return _from_sheets(blob.name, grids(blob), is_header, options.sheet)
    try:
        if kind == "parquet":
            file = parquet.ParquetFile(pa.BufferReader(blob.data))
            _check_size(blob.name, file.metadata.num_rows)
            read = file.read(use_threads=False)
        else:
            read = feather.read_table(pa.BufferReader(blob.data))
    except (pa.ArrowException, OSError) as error:
        raise InputError(f"{blob.name} is a damaged {kind} file ({error}). Write it again.") from None
    if b"pandas.period" in b"".join(b"".join((f.metadata or {}).values()) + str(f.type).encode() for f in read.schema):
        return from_frame(pd.read_parquet(io.BytesIO(blob.data)), blob.name)
    return _build(blob.name, [cell_text(title) for title in read.column_names], read.columns, 1, "")


def from_frame(frame: pd.DataFrame, name: str) -> Table:
    """Rows are numbered by position, from 1. A named index counts as columns."""
    frame = frame.reset_index([level for level in frame.index.names if level and level not in frame.columns])
    columns = []
    for _, column in frame.items():
        if column.dtype.kind not in "biuf":
            codes, values = pd.factorize(column)
            column = np.array([*map(cell_text, values), ""], object)[codes]
        columns.append(pa.array(column, from_pandas=True))
    return _build(name, [cell_text(title) for title in frame.columns], columns, 1, "")
