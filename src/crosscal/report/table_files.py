"""Writes the files of a report's tables, a few rows at a time."""

from collections.abc import Iterable, Mapping
from pathlib import Path

from crosscal._utils import disk
from crosscal._utils.progress import Progress
from crosscal.report.export import csv_pieces, latex_pieces
from crosscal.results import stored
from crosscal.results.stored import StoredTable, Table
from crosscal.results.tables import LARGE, TABLES

PARQUET_ABOVE = 200_000  # rows


def _write_pieces(path: Path, pieces: Iterable[bytes]) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("wb") as file:
            file.writelines(pieces)
    except OSError as error:
        raise disk.disk_error(error, path) from None


def _write_parts(folder: Path, table: StoredTable) -> None:
    """Write a folder of Parquet files with one schema, whose names keep the order of the rows.

    A job's file is linked if it can serve as it is. A temporary one is copied, since an edit to the report would
    otherwise change the results that a running program holds.
    """
    for number, file in enumerate(table.files):
        path, part = folder / f"part-{number:06}.parquet", StoredTable([file], table.schema)
        if StoredTable.of_file(file).schema.equals(table.schema):
            disk.write_all({path: Path(file)}, link=isinstance(file, Path))
        else:
            stored.write_parquet(path, part.pieces(), table.schema)


def _forms(name: str, table: Table) -> list[str]:
    """List the endings of a table's files. A table that is not declared, such as lra_paper, is a main one."""
    forms = ["csv", *["tex"] * (name not in TABLES or TABLES[name].latex)]
    if name in LARGE and len(table) > PARQUET_ABOVE:
        return ["parquet"] if name == "fan" else [*forms, "parquet"]
    return forms


def write_tables(report: Path, tables: Mapping[str, Table], threads: int = 1) -> None:
    """Write each table in all its forms, into the folder of a draft."""
    files = [(f"tables/{name}.{form}", table) for name, table in tables.items() for form in _forms(name, table)]
    rows = sum(len(table) for name, table in files if not name.endswith(".parquet"))
    with Progress("Writing tables", rows) as progress:
        for name, table in files:
            chunks = stored.counted(stored.chunks(table), progress)
            match (path := report / name).suffix:
                case ".csv":
                    _write_pieces(path, csv_pieces(chunks, threads=threads))
                case ".tex":
                    _write_pieces(path, latex_pieces(chunks))
                case _:
                    _write_parts(path, stored.stored(table))
