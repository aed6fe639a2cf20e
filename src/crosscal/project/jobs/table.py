"""Writes one large table of the report, from the results of all shards."""

from collections.abc import Sequence
from pathlib import Path

from crosscal.report.table_files import write_tables
from crosscal.results.storage import load_table
from crosscal.results.stored import stacked, with_columns
from crosscal.results.tables import TABLES


def write_table(name: str, shards: Sequence[str], output: str, threads: int) -> None:
    parts = [part for shard in shards if (part := load_table(Path(shard), name)) is not None]
    table = with_columns(stacked(parts or [TABLES[name].empty()]), TABLES[name].columns)
    write_tables(Path(output), {name: table}, threads)
