"""Parses one model file into a table, and keeps that as Parquet, so that the file need not be parsed again.

The parsed form holds all of the file's rows and columns, and each row's number. It depends on the file's bytes and on
the options encoding, sheet, decimal and columns: not on its name, the hub's configuration or the selection.
"""

import json
import os
import uuid
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from urllib.parse import unquote

import pyarrow as pa
from pyarrow import parquet

from crosscal._utils.progress import Progress
from crosscal._utils.threads import in_threads
from crosscal.core.errors import InputError
from crosscal.core.notes import Log
from crosscal.core.options import ReadOptions
from crosscal.io.hubverse.roles import spellings
from crosscal.io.layouts.columns import spelling
from crosscal.io.layouts.records import constant
from crosscal.io.tables.files import load
from crosscal.io.tables.numbers import stated_mark
from crosscal.io.tables.plain import read_plain
from crosscal.io.tables.reading import read_table
from crosscal.io.tables.table import Table, is_number

FORMAT = 1
_ROW = "(row)"
_spelling = lru_cache(maxsize=1024)(spelling)  # thousands of files have the same few headings


class Parser:
    """Gives the tables of model files, with text as dictionary arrays. `kept` says where parsed forms may be."""

    def __init__(self, options: ReadOptions, kept: Mapping[Path, Path] | None = None) -> None:
        self.options, self.kept = options, kept or {}
        self.value_titles = set(spellings(options.columns, "predicted"))
        self.type_titles = set(spellings(options.columns, "output_type"))

    def _is_value(self, title: str) -> bool:
        return _spelling(title) in self.value_titles

    def _is_header(self, row: Sequence[str]) -> bool:
        return any(map(self._is_value, row)) and any(_spelling(title) in self.type_titles for title in row)

    def parse(self, path: Path, log: Log) -> Table:
        blob = load(path)
        usual = self.options.encoding is None and stated_mark(self.options.decimal) != ","
        if usual and (table := read_plain(blob, self._is_header, self._is_value)) is not None:
            return table
        table = read_table(blob, self._is_header, self.options, log)
        for title, column in table.columns.items():
            if not (self._is_value(title) and is_number(column)):
                table = table.with_text(title, table.text(title))
        return table

    def table(self, path: Path, log: Log) -> Table:
        if path in self.kept and (table := _restore(self.kept[path], str(path), log)) is not None:
            return table
        return self.parse(path, log)


def with_partitions(table: Table, path: Path, folder: Path) -> Table:
    """A partitioned table keeps columns in the names of its folders, as in as_of=2024-11-23."""
    for part in path.parts[len(folder.parts) : -1]:
        title, sign, value = map(unquote, part.partition("="))
        if sign and title not in table.columns:
            table = table.with_text(title, constant("" if value == "__HIVE_DEFAULT_PARTITION__" else value, len(table)))
    return table


def _save(table: Table, source: str, log: Log, target: Path) -> None:
    facts = {
        "format": FORMAT,
        "sheet": table.name.removeprefix(source),
        "separator": table.separator,
        "notes": [(note.kind, note.text, note.place.removeprefix(source)) for note in log.notes],
    }
    form = pa.table(table.columns | {_ROW: table.rows}, metadata={"crosscal": json.dumps(facts)})
    texts = [field.name for field in form.schema if pa.types.is_dictionary(field.type)]
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        parquet.write_table(
            form, draft, use_dictionary=texts, column_encoding={_ROW: "DELTA_BINARY_PACKED"}, write_statistics=False
        )
        os.replace(draft, target)
    finally:
        draft.unlink(missing_ok=True)


def _restore(kept: Path, source: str, log: Log) -> Table | None:
    """None if the parsed form is missing, damaged or of another format, since the file itself is still there."""
    try:
        form = parquet.ParquetFile(pa.BufferReader(kept.read_bytes())).read(use_threads=False)
        facts = json.loads((form.schema.metadata or {})[b"crosscal"])
    except OSError, pa.ArrowException, KeyError, ValueError:
        return None
    if facts["format"] != FORMAT:
        return None
    for kind, text, place in facts["notes"]:
        log.note(kind, text, source + place)
    columns = {title: column.combine_chunks() for title, column in zip(form.column_names, form.columns, strict=True)}
    rows = columns.pop(_ROW).to_numpy()
    return Table(source + facts["sheet"], columns, rows, facts["separator"])


def keep_parsed(kept: Mapping[Path, Path], options: ReadOptions, threads: int = 1) -> None:
    """Write the parsed form of each model file to the path given for it, unless it is there.

    A file that cannot be parsed gets none. Reading the hub then says why, if the file is among those chosen.
    """
    parser = Parser(options)

    def keep(path: Path) -> None:
        with suppress(InputError):
            log = Log()
            _save(parser.parse(path, log), str(path), log, kept[path])

    new = [path for path, target in kept.items() if not target.exists()]
    with Progress("Parsing the hub's files", len(new)) as progress:
        for _ in in_threads(keep, new, threads):
            progress.advance(1)
