"""A quick way through CSV files as programs write them, for archives of thousands of files.

It takes a file only if `reading.read_table` would give the same cells and row numbers, and at any doubt gives None.
"""

import csv as slow_csv
import re
from collections.abc import Callable
from functools import lru_cache

import numpy as np
import pyarrow as pa
from pyarrow import csv

from crosscal.sources.tabular.cells import cell_text
from crosscal.sources.tabular.files import Blob
from crosscal.sources.tabular.table import IsHeader, Table, check_size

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
        full += not {"", title} & set(map(cell_text, column.dictionary.to_pylist()))
        if full == 2:
            return True
    return False


def read_plain(blob: Blob, is_header: IsHeader, holds_numbers: Callable[[str], bool]) -> Table | None:
    """The columns that `holds_numbers` picks by their headings are doubles, and the rest are dictionary arrays."""
    data = blob.data
    if not (found := _HEADER.match(data)) or data[data.rfind(b"\n", 0, -1) :].count(b'"') % 2:
        return None
    header = _headings(found[1])
    if not (all(header) and len(set(header)) == len(header) and is_header(header)):
        return None
    try:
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
    except pa.ArrowInvalid:
        return None
    check_size(blob.name, len(read))
    columns = {
        title: column.chunk(0) if column.num_chunks == 1 else column.combine_chunks()
        for title, column in zip(header, read.columns, strict=True)
    }
    texts = {title: column for title, column in columns.items() if column.type == TEXT}
    if any(map(_is_odd, texts.values())) or not _only_data(texts):
        return None
    return Table(blob.name, columns, np.arange(2, len(read) + 2, dtype=np.int32), ",")
