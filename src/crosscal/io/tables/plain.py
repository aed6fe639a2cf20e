"""Reads CSV and Parquet files that programs wrote, by a quicker way that suits archives of thousands of files.

It takes a file only if `reading.read_table` would give the same cells and row numbers, and at any doubt gives None.
"""

import csv as slow_csv
import re
from collections.abc import Callable
from functools import lru_cache

import numpy as np
import pyarrow as pa
from pyarrow import csv, parquet

from crosscal.io.tables.building import is_unnamed
from crosscal.io.tables.files import Blob
from crosscal.io.tables.frames import from_arrow
from crosscal.io.tables.table import MOST_ROWS, IsHeader, Table, check_size, is_number, is_text, texts_of

TEXT = pa.dictionary(pa.int32(), pa.string())
_HEADER = re.compile(rb"(?:\xef\xbb\xbf)?([\w\",. ]{1,10000})\r?\n")
_ODD = (b'"', b"\r", b"\n", b"\0")  # in a cell, these tell of broken quotes or another encoding


@lru_cache(maxsize=1024)
def _headings(line: bytes) -> list[str]:
    return [title.strip() for title in next(slow_csv.reader([line.decode()], skipinitialspace=True))]


def _is_odd(column: pa.DictionaryArray) -> bool:
    content = bytes(column.dictionary.buffers()[2] or b"")
    try:
        if not content.isascii():
            column.dictionary.validate(full=True)
    except pa.ArrowInvalid:  # not UTF-8
        return True
    return any(mark in content for mark in _ODD)


def _only_data(columns: dict[str, pa.DictionaryArray]) -> bool:
    """Whether two columns are filled in every row, so that none is empty, a footer or the header again."""
    full = 0
    for title, column in sorted(columns.items(), key=lambda item: len(item[1].dictionary)):
        full += not {"", title} & set(texts_of(column.dictionary))
        if full == 2:
            return True
    return False


def _is_plain_header(header: list[str], is_header: IsHeader) -> bool:
    return not any(map(is_unnamed, header)) and len(set(header)) == len(header) and is_header(header)


def _whole(column: pa.ChunkedArray) -> pa.Array:
    return column.chunk(0) if column.num_chunks == 1 else column.combine_chunks()


def _from_csv(data: bytes, is_header: IsHeader, holds_numbers: Callable[[str], bool]) -> dict[str, pa.Array] | None:
    if not (found := _HEADER.match(data)) or data[data.rfind(b"\n", 0, -1) :].count(b'"') % 2:
        return None
    if not _is_plain_header(header := _headings(found[1]), is_header):
        return None
    read = csv.read_csv(
        pa.BufferReader(pa.py_buffer(data)[found.end() :]),
        csv.ReadOptions(column_names=header, use_threads=False, block_size=2**24),
        csv.ParseOptions(ignore_empty_lines=False),
        csv.ConvertOptions(
            column_types={title: pa.float64() if holds_numbers(title) else TEXT for title in header},
            null_values=["", "NA"],
            check_utf8=False,  # it is checked on the distinct texts
        ),
    )
    return dict(zip(header, map(_whole, read.columns), strict=True))


def _as_text(column: pa.Array) -> pa.DictionaryArray:
    encoded = column.dictionary_encode()
    values = from_arrow(encoded.dictionary)
    if not is_text(values):
        values = pa.array(texts_of(values), pa.string())
    texts = values.cast(pa.string())
    if encoded.null_count:
        texts = pa.concat_arrays([texts, pa.array([""])])
    return pa.DictionaryArray.from_arrays(encoded.indices.cast(pa.int32()).fill_null(len(values)), texts)


def _from_parquet(data: bytes, is_header: IsHeader, holds_numbers: Callable[[str], bool]) -> dict[str, pa.Array] | None:
    file = parquet.ParquetFile(pa.BufferReader(data))
    schema = file.schema_arrow
    special = any(
        field.metadata or field.type.num_fields or isinstance(field.type, pa.BaseExtensionType) for field in schema
    )
    if special or file.metadata.num_rows > MOST_ROWS or not _is_plain_header(schema.names, is_header):
        return None
    read = parquet.ParquetFile(pa.BufferReader(data), read_dictionary=schema.names).read(use_threads=False)
    columns = zip(schema.names, map(_whole, read.columns), strict=True)
    return {
        title: column if holds_numbers(title) and is_number(column) else _as_text(column) for title, column in columns
    }


def read_plain(blob: Blob, is_header: IsHeader, holds_numbers: Callable[[str], bool]) -> Table | None:
    """The columns that `holds_numbers` picks by their headings may be numbers, and the rest are dictionary arrays."""
    is_csv = not blob.data.startswith(b"PAR1")
    try:
        columns = (_from_csv if is_csv else _from_parquet)(blob.data, is_header, holds_numbers)
    except pa.ArrowException, OSError, ValueError, OverflowError:
        return None
    texts = {title: column for title, column in (columns or {}).items() if column.type == TEXT}
    if columns is None or any(map(_is_odd, texts.values())) or not _only_data(texts):
        return None
    check_size(blob.name, count := len(next(iter(columns.values()))))
    return Table(blob.name, columns, np.arange(count, dtype=np.int32) + (2 if is_csv else 1), "," if is_csv else "")
