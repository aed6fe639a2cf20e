"""Reads delimited text and workbooks as rows of text cells. Row i of a grid is row i + 1 of a spreadsheet."""

import csv
import datetime
import io
import re
import unicodedata
import zipfile
import zlib
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import islice

from python_calamine import CalamineError, CalamineWorkbook, MergedCellsNotSupported

from crosscal.core.errors import InputError
from crosscal.io.tables.files import Blob
from crosscal.io.tables.strays import without_strays

Grid = list[list[str]]
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff"))


@dataclass(frozen=True)
class Sheet:
    grid: Grid
    merged: list[tuple[range, range]] = field(default_factory=list)  # the rows and columns of each merged cell


def cell_text(value: object) -> str:
    """A cell as trimmed text. Whole numbers lose their point, and dates become ISO."""
    if isinstance(value, float):
        return "" if value != value else str(int(value)) if value.is_integer() else repr(float(value))
    if isinstance(value, datetime.datetime):
        return value.date().isoformat() if value.time() == datetime.time() and not value.tzinfo else value.isoformat()
    if isinstance(value, bytes):
        value = value.decode(errors="replace")
    text = "" if value is None else str(value)
    if not text.isascii():
        text = unicodedata.normalize("NFC", text).translate(_INVISIBLE).replace("\xa0", " ")
    text = text.strip()
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text  # Excel's way to keep "02"


def separator_of(text: str) -> str:
    """The separator that splits most of the first lines into the same number of cells."""
    if declared := re.match(r'"?sep=(.)"?\s', text, re.I):
        return declared[1]

    def agreement(separator: str) -> int:
        try:
            rows = list(islice(csv.reader(io.StringIO(text[:200_000], newline=""), delimiter=separator), 60))
        except csv.Error:
            return 0
        widths = Counter(len(row) for row in rows if len(row) > 1)
        return max(widths.values(), default=0)

    # Decimal commas split data rows evenly too, but not the header, so a tie goes to the other separator.
    scores = {separator: agreement(separator) for separator in "\t;|,"}
    return max(scores, key=scores.__getitem__) if any(scores.values()) else ","


def text_rows(name: str, text: str, separator: str) -> Iterator[list[str]]:
    # Padding after a closing quote would otherwise count as a broken quote.
    tidy = re.sub(rf'" +(?=[{re.escape(separator)}\r\n]|$)', '"', text)
    reader = csv.reader(io.StringIO(tidy, newline=""), delimiter=separator, skipinitialspace=True, strict=True)
    row, tidied = 0, lru_cache(2**12)(cell_text)
    try:
        for cells in reader:
            row += 1
            yield list(map(tidied, cells))
    except csv.Error:
        raise InputError(
            f"{name}, row {row + 1}: a quotation mark is not closed. Close it, or get a whole copy of the file."
        ) from None


def _sheet_cell(value: object) -> str:
    text = cell_text(value)
    # A number's point is never a thousands separator, which a fourth decimal makes plain.
    return text + "0" if isinstance(value, float) and re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text) else text


def _grid(rows: Iterable[Sequence[object]]) -> Grid:
    """The cells as text. Empty rows share one list, as a sheet may have a million."""
    grid: Grid = []
    blank: list[str] = []
    for row in rows:
        blank = blank or [""] * len(row)
        grid.append(blank if row == blank else [_sheet_cell(cell) for cell in row])
    return grid


def _content(blob: Blob) -> bytes:
    if blob.data.startswith(b"PK"):
        with blob.as_zip() as book, suppress(zipfile.BadZipFile, zlib.error, EOFError, RuntimeError):  # told below
            if found := without_strays(blob.name, book):
                blob.strays[:] = found[1]
                return found[0]
    return blob.data


@contextmanager
def _parsing(blob: Blob) -> Iterator[None]:
    try:
        yield
    except BaseException as error:  # the parser panics on some damaged files, and that is no Exception
        if not isinstance(error, CalamineError | OSError) and type(error).__name__ != "PanicException":
            raise
        raise InputError(f"{blob.name} is a damaged or locked workbook ({error}). Save it again.") from None


def _workbook(blob: Blob, wanted: Callable[[str], bool] | None = None) -> dict[str, Sheet]:
    with _parsing(blob):
        book = CalamineWorkbook.from_filelike(io.BytesIO(_content(blob)))
        found = {}
        for name in filter(wanted, book.sheet_names):
            try:
                sheet = book.get_sheet_by_name(name, load_merged_cells=True)
                corners = sheet.merged_cell_ranges or []
            except MergedCellsNotSupported:  # in an OpenDocument file
                sheet, corners = book.get_sheet_by_name(name, load_merged_cells=False), []
            if sheet.height:
                grid = _grid(sheet.to_python(skip_empty_area=False))
                found[name] = Sheet(grid, [(range(a[0], b[0] + 1), range(a[1], b[1] + 1)) for a, b in corners])
        return found


def sheets(blob: Blob) -> dict[str, Sheet]:
    """Each sheet by name. Delimited text is one sheet with an empty name. The blob keeps them, so change none."""
    if blob.sheets:
        return blob.sheets
    kind = blob.kind
    if kind == "text":
        text = blob.text()
        blob.sheets[""] = Sheet(list(text_rows(blob.name, text, separator_of(text))))
    elif kind == "workbook":
        blob.sheets.update(_workbook(blob))
    else:
        what = {"html": "a web page", "zip": "a zip of files"}.get(kind, f"a {kind} file")
        raise InputError(f"{blob.name} is {what}, where a CSV file or workbook is needed. Supply the data file itself.")
    return blob.sheets


def grids(blob: Blob) -> dict[str, Grid]:
    return {name: sheet.grid for name, sheet in sheets(blob).items()}


def some_grids(workbook: Blob, wanted: Callable[[str], bool]) -> dict[str, Grid]:
    """Parse only the sheets whose names are `wanted`, which saves much in a large workbook."""
    with _parsing(workbook):
        names = CalamineWorkbook.from_filelike(io.BytesIO(workbook.data)).sheet_names
    found = _workbook(workbook, wanted) if any(map(wanted, names)) else {}
    return {name: sheet.grid for name, sheet in found.items()}


def place(name: str, sheet: str) -> str:
    return f"{name}, sheet '{sheet}'" if sheet else name
