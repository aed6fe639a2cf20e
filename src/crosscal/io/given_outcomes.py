"""Reads the outcomes that the user gives apart from the forecasts: a table, a file, several of them, or a folder."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from crosscal._utils.text import listed
from crosscal.core.errors import InputError
from crosscal.core.notes import Log
from crosscal.core.options import ReadOptions
from crosscal.io.flusight import with_target_dates
from crosscal.io.hubverse.folders import MOST_FILES, data_under
from crosscal.io.hubverse.parsed import with_partitions
from crosscal.io.layouts.columns import header_test
from crosscal.io.layouts.folder import united
from crosscal.io.layouts.outcome_files import dated_by_names, with_headings_of_first, with_numbers
from crosscal.io.layouts.outcomes import outcome_roles
from crosscal.io.layouts.releases import as_long
from crosscal.io.netcdf.opening import is_netcdf, is_xarray
from crosscal.io.netcdf.reader import read_dataset_outcomes
from crosscal.io.publishers.registry import PUBLISHERS
from crosscal.io.publishers.statistics import Statistics, find_statistics
from crosscal.io.tables.files import Blob, load
from crosscal.io.tables.frames import from_frame, is_frame
from crosscal.io.tables.reading import read_table
from crosscal.io.tables.table import Table

type Source = Path | str | Blob | pd.DataFrame  # or a polars or Arrow table, or an xarray object


def name_of(source: Source) -> str:
    if is_xarray(source):
        return "the xarray object"
    return "the DataFrame" if is_frame(source) else source.name if isinstance(source, Blob) else str(source)


def as_sources(outcomes: Source | Sequence[Source] | None) -> list[Source]:
    return [] if outcomes is None else list(outcomes) if isinstance(outcomes, list | tuple) else [outcomes]


def outcome_paths(sources: Sequence[Source]) -> dict[Path, Path]:
    """List each file once, with the path that it was found under."""
    found: dict[Path, tuple[Path, Path]] = {}
    for root in (Path(source) for source in sources if isinstance(source, str | Path)):
        paths = data_under(root) if root.is_dir() else [root]
        if not 0 < len(paths) <= MOST_FILES:
            raise InputError(
                f"{root} holds {len(paths):,} tables, and outcomes can be read from 1 to {MOST_FILES:,}. Give "
                "--outcomes a folder of CSV, Excel, Parquet or NetCDF files, or the files themselves."
            )
        found |= {path.resolve(): (path, root) for path in paths}
    return dict(found.values())


@dataclass(frozen=True)
class GivenOutcomes:
    """Reads the sources when a reader of forecasts asks for them. A publisher's file adds its credit."""

    sources: Sequence[Source]
    options: ReadOptions
    log: Log
    credits: list[str]

    def __call__(self, code: str | None = None) -> Table | None:
        """Read all sources as one table. A file from ONS must be the series `code`."""
        tables = self._tables(code)
        return self._united([own.plain if own and not self.options.columns else table for table, own in tables])

    def by_publisher(self, code: str) -> tuple[list[Statistics], Table | None]:
        """Give the files of official statistics one by one, and all other sources as one table."""
        tables = list(self._tables(code))
        return [own for _, own in tables if own], self._united([table for table, own in tables if not own])

    def _credit(self, credit: str) -> None:
        if credit not in self.credits:
            self.credits.append(credit)

    def _from_file(self, blob: Blob, code: str | None) -> Table:
        for publisher in PUBLISHERS.values():
            if publisher.read_outcomes and (table := publisher.read_outcomes(blob, code)) is not None:
                self._credit(publisher.credit)
                return table
        table = read_table(blob, header_test(self.options.columns), self.options, self.log)
        return as_long(with_target_dates(table, self.options, self.log), self.options, self.log)

    def _read(self, code: str | None) -> Iterator[Table]:
        for number, source in enumerate(self.sources, 1):
            if isinstance(source, Blob):
                yield self._from_file(source, code)
            elif is_xarray(source):
                name = (
                    f"xarray object {number} of the outcomes" if self.sources[1:] else "the xarray object of outcomes"
                )
                yield read_dataset_outcomes(source, name, self.options, self.log)
            elif is_frame(source):
                name = f"DataFrame {number} of the outcomes" if self.sources[1:] else "the DataFrame of outcomes"
                yield as_long(from_frame(source, name), self.options, self.log)
        for path, root in outcome_paths(self.sources).items():
            if is_netcdf(path):
                table = read_dataset_outcomes(path, str(path), self.options, self.log)
            else:
                table = self._from_file(load(path), code)
            yield table if path == root else with_partitions(table, path, root)

    def _tables(self, code: str | None) -> Iterator[tuple[Table, Statistics | None]]:
        for table in self._read(code):
            if official := find_statistics(table):
                self._credit(official.credit)
            yield table, official

    def _united(self, tables: Sequence[Table]) -> Table | None:
        if len(tables) < 2:
            return next(iter(tables), None)
        roles = [outcome_roles(table, self.options) for table in tables]
        for role in ("period", "observed"):
            lacking = [table for table, own in zip(tables, roles, strict=True) if role not in own]
            if 0 < len(lacking) < len(tables):
                raise InputError(
                    f"{lacking[0].name} has no column '{role}', unlike the other tables of outcomes; its columns are "
                    f"{listed(list(lacking[0].columns), 20)}. Name it with --column {role}=NAME, or leave the file out."
                )
        tables = [with_numbers(*pair, self.options.decimal, self.log) for pair in zip(tables, roles, strict=True)]
        alike = with_headings_of_first(dated_by_names(tables, roles, self.log), roles)
        return united(listed([*map(name_of, self.sources)], 3), alike)
