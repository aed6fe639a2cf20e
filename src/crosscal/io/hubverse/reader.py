"""Reads a hub's forecasts and outcomes.

A survey of each model's first and last file comes first. It shows faults of the outcomes and of the options in a
moment, and it is the same whatever is selected, so what it settles is too.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

import pandas as pd

from crosscal._utils.processes import in_processes
from crosscal._utils.progress import Progress
from crosscal.archive.model import Hub
from crosscal.archive.panel import JOIN
from crosscal.archive.selection import matching_series, require_known
from crosscal.core.errors import InputError, suggest
from crosscal.core.notes import Log
from crosscal.core.options import ReadOptions
from crosscal.io.categories.choice import CATEGORY_TYPES, note_unasked
from crosscal.io.hubverse import folders, legacy
from crosscal.io.hubverse.categories import category_outcomes, open_targets
from crosscal.io.hubverse.config import read_config
from crosscal.io.hubverse.gathering import Gathering
from crosscal.io.hubverse.parsed import Parser, with_partitions
from crosscal.io.hubverse.rows import Contents, Parts, RowReader
from crosscal.io.hubverse.spooling import Divided, divided
from crosscal.io.hubverse.targets import Targets
from crosscal.io.layouts import records
from crosscal.io.layouts.account import account_for
from crosscal.io.layouts.columns import named, spelling
from crosscal.io.layouts.naming import Naming
from crosscal.io.spool import Spool
from crosscal.io.tables.table import MOST_ROWS, Table, stack

# Files of one model are read together up to these limits, since each table costs time however small it is.
BATCH, BATCH_BYTES = 40, 12 * 10**6
_OF_A_HORIZON = re.compile(rf"(.+){JOIN}horizon -?\d+")  # the name of a series whose outcome depends on the horizon
Files = Mapping[str, Sequence[Path]]  # by model


@dataclass
class _FilesRead:
    files: int
    records: list[Divided] = field(default_factory=list)
    contents: Contents = field(default_factory=Contents)
    log: Log = field(default_factory=Log)


def _batches(paths: Sequence[Path]) -> list[list[Path]]:
    batches, room = list[list[Path]](), 0
    for path in paths:
        if room <= 0 or len(batches[-1]) == BATCH:
            batches.append([])
            room = BATCH_BYTES
        batches[-1].append(path)
        with suppress(OSError):  # reading it will say what is wrong
            room -= folders.text_size(path)
    return batches


class _HubReader:
    def __init__(self, folder: Path, options: ReadOptions, threads: int, parsed: Mapping[Path, Path] | None) -> None:
        self.folder, self.options, self.threads = folder, options, threads
        self.output, self.is_legacy = folders.output_folder(folder), folders.is_legacy(folder)
        self.chosen = folders.files_by_model(folder, options.forecasters)
        self.files = folders.files_by_model(folder) if options.forecasters else self.chosen
        self.config, self.parser = read_config(folder), Parser(options, parsed)
        unit_of = legacy.unit_of if self.is_legacy else self.config.unit_of
        self.rows = RowReader(self.config, options, unit_of, self.is_legacy)
        self.spool = Spool()

    def _read(self, model: str, paths: Sequence[Path]) -> _FilesRead:
        batch = _FilesRead(len(paths))

        def tables() -> Iterator[Table]:
            for path in paths:
                if len(table := self.parser.table(path, batch.log)):
                    yield with_partitions(table, path, self.output / model)

        for table in stack(tables()):
            table = legacy.modernised(table, self.options, batch.log) if self.is_legacy else table
            if len(table):
                frames, contents = self.rows.read(table, model, batch.log)
                batch.records += [divided(frame, self.spool) for frame in frames]
                batch.contents.add(contents)
        return batch

    def batches(self, files: Files, what: str) -> Iterator[_FilesRead]:
        """In order. A model that is not chosen gives no records, and its bad files stop nothing."""

        def read(work: tuple[str, Sequence[Path]]) -> _FilesRead:
            if work[0] in self.chosen:
                return self._read(*work)
            with suppress(InputError):
                return _FilesRead(len(work[1]), contents=self._read(*work).contents)
            return _FilesRead(len(work[1]))

        work = [(model, batch) for model, paths in files.items() for batch in _batches(paths)]
        with Progress(what, sum(map(len, files.values()))) as progress:
            for batch in in_processes(read, work, self.threads):
                yield batch
                progress.advance(batch.files)

    def survey(self) -> tuple[Contents, set[str]]:
        """What each model's first and last file hold, and the series among them that are chosen."""
        contents, kept = Contents(), set[str]()
        ends = {model: sorted({paths[0], paths[-1]}) for model, paths in self.files.items()}
        for batch in self.batches(ends, "Looking over the hub"):
            contents.add(batch.contents)
            kept.update(name for own in batch.records for name in own.records["series"].unique())
        self.spool = Spool(kept)
        self.rows = replace(self.rows, known=list(contents.series), testable=set(contents.testable))
        return contents, kept

    def forecasts(self, files: Files, contents: Contents, log: Log) -> pd.DataFrame:
        gathering = Gathering()
        for batch in self.batches(files, "Reading the hub"):
            contents.add(batch.contents)
            log.notes += batch.log.notes
            log.skipped += batch.log.skipped
            for own in batch.records:
                gathering.add(own.spooled(self.spool))
            if gathering.rows > MOST_ROWS:
                raise InputError(
                    f"{self.folder} has over {MOST_ROWS:,} forecasts or rows of categories. Choose fewer with "
                    "--series, --horizons or --forecasters."
                )
        self.spool.close()
        return gathering.frame()

    def one_step(self, survey: Contents) -> int | None:
        """The horizon of one step ahead, or None while only the hub's other files can tell."""
        if self.options.one_step is not None:
            return self.options.one_step
        if self.is_legacy:
            return 1
        origins = {spelling(roles.titles.get("origin", "")) for roles in survey.roles}
        if "referencedate" in origins or "0" in self.config.horizons or 0 in survey.horizons:
            return 0
        if 0 in survey.offered_horizons and survey.asked(self.options):
            return 0
        return 1 if self.config.horizons else None


def _parts(contents: Contents, names: set[str]) -> dict[str, Parts]:
    return {name: contents.series[name] for name in sorted(names)}


def _meant(contents: Contents, kept: set[str], options: ReadOptions) -> set[str]:
    return kept & set(matching_series(contents.series, options.series)) if options.series else kept


def _without_unasked(forecasts: pd.DataFrame, contents: Contents, options: ReadOptions, log: Log) -> pd.DataFrame:
    """Settle which categories are read, now that all files have shown which series have quantiles or samples."""
    if asked := contents.asked(options):
        contents.horizons |= contents.offered_horizons
        log.use(*["output_type"] * (options.output_type in CATEGORY_TYPES))
    elif contents.offered:
        note_unasked(set().union(*contents.offered.values()), contents.offered, contents.testable, log)
    if "category" not in forecasts:
        return forecasts
    unasked = (forecasts["category"] != "") & ~forecasts["series"].isin(asked)
    for kind, count in forecasts["cumulative"][unasked].value_counts().items():
        log.skip(f"of output type '{kind or 'pmf'}'", count)
    if not unasked.any():
        return forecasts
    forecasts = forecasts[~unasked].reset_index(drop=True)
    return forecasts.assign(series=forecasts["series"].cat.remove_unused_categories())


def _outcomes(hub: _HubReader, targets: Targets, contents: Contents, names: set[str], log: Log) -> pd.DataFrame:
    """Give the outcomes of these series, whether they are numbers or categories."""
    of_categories, frames = names & contents.asked(hub.options), []
    if names - of_categories:
        frames.append(
            targets.outcomes(_parts(contents, contents.testable), _parts(contents, names - of_categories), log)
        )
    if of_categories:
        frames.append(category_outcomes(hub.folder, targets, contents.series, _parts(contents, of_categories), log))
    return records.concat(frames) if frames[1:] else frames[0]


def _check_columns(hub: Path, contents: Contents, targets: Targets, options: ReadOptions) -> None:
    """A --column applies to whichever table has it, so it is wrong only if none does."""
    titles = {title for roles in contents.roles for title in (*roles.titles.values(), *roles.series, *roles.unused)}
    titles |= {title for source in targets.used for table in source.tables for title in table.columns}
    for name in (name for role in options.columns for name in named(options.columns, role)):
        if spelling(name) not in map(spelling, titles):
            raise InputError(f"No table of {hub} has a column '{name}'. {suggest(name, sorted(titles))}")


def _note_daily_outcomes(forecasts: pd.DataFrame, outcomes: pd.DataFrame, options: ReadOptions, log: Log) -> None:
    if list(forecasts["horizon_unit"].array.categories) == ["week"] and legacy.is_daily(
        legacy.days(outcomes, "period", options)
    ):
        log.note(
            "daily outcomes",
            "the outcomes are daily and the horizons weekly, so a forecast meets the value of its target date alone. "
            "If the target is a week's total, give --outcomes the totals.",
            outcomes["file"].iloc[0],
        )


def _mark_used(hub: _HubReader, targets: Targets, outcomes: pd.DataFrame, log: Log) -> None:
    """Mark the options that act on the hub's files by their kinds, since their parsed forms may come from a cache."""
    paths = [*(path for own in hub.chosen.values() for path in own), *(p for own in targets.used for p in own.paths)]
    kinds = {path.suffix.lower() for path in paths} - {".parquet", ".arrow", ".feather"}
    books = kinds & {".xlsx", ".xlsm", ".xls", ".ods"}
    log.use("decimal", *["sheet"] * bool(books), *["encoding"] * bool(kinds - books))
    if "released" in outcomes:
        log.use("release", "date_order")


def _facts(hub: _HubReader, contents: Contents, targets: Targets) -> list[tuple[str, str]]:
    kind = "an older hub" if hub.is_legacy else "a hubverse hub"
    files = f"{sum(map(len, hub.chosen.values())):,} files of {len(hub.chosen):,} models in {hub.output.name}"
    configured = ", read by its tasks.json" if hub.config.values else ""
    return [
        ("Layout", f"{kind}, with {files}{configured}"),
        ("Columns", f"forecaster = the folder's name, {contents.roles[0].described()}"),
        ("Outcomes", targets.described()),
    ]


def read_hub(
    folder: Path,
    outcomes: Table | None,
    options: ReadOptions,
    log: Log,
    threads: int = 1,
    parsed: Mapping[Path, Path] | None = None,
) -> records.Records:
    """`outcomes` replace the hub's own. `parsed` says where the parsed form of a model file may be kept."""
    by_horizon = {name: found[1] for name in options.series if (found := _OF_A_HORIZON.fullmatch(name))}
    options = replace(options, series=[by_horizon.get(name, name) for name in options.series])
    hub = _HubReader(folder, options, threads, parsed)
    targets = open_targets(folder, outcomes, hub.config, options)
    hub.config.date_col = hub.config.date_col or targets.shared_date()
    contents, kept = hub.survey()
    one_step = hub.one_step(contents)
    try:
        early = _meant(contents, kept | contents.asked(options), options)
    except InputError:  # the series may be in a file that the survey did not open
        early = set()
    if early and (contents.testable or not hub.config.horizons):
        _outcomes(hub, targets, contents, early, Log())
        _check_columns(folder, contents, targets, options)

    forecasts = hub.forecasts(hub.files if one_step is None else hub.chosen, contents, log)
    forecasts = _without_unasked(forecasts, contents, options, log)
    kept = set(forecasts["series"].array.categories) if len(forecasts) else set()
    meant = _meant(contents, kept, options)
    require_known("horizon", options.horizons if contents.horizons else (), map(int, contents.horizons))
    if not meant:
        raise InputError(
            f"{folder} holds no {options.output_type or 'quantile or sample'} forecast for a period. Check the "
            "selection, or name the target's date with --column period=NAME. "
            f"{' '.join(str(m) for m in Log(skipped=log.skipped).messages())}".strip()
        )
    known = _outcomes(hub, targets, contents, meant, log)
    _check_columns(folder, contents, targets, options)
    if not hub.is_legacy:
        _note_daily_outcomes(forecasts, known, options, log)
    unused = sorted({title for roles in contents.roles for title in roles.unused})
    account_for(str(folder), unused, forecasts["family"].array.categories, options, log)
    if one_step is None:
        one_step = 0 if 0 in contents.horizons else 1
    models = [] if options.series or options.horizons else list(hub.chosen)
    _mark_used(hub, targets, known, log)
    options = replace(
        options,
        series=() if meant == kept and not by_horizon else sorted({*meant - {*by_horizon.values()}, *by_horizon}),
        one_step=one_step if contents.horizons else options.one_step,
    )
    keys = (title for roles in contents.roles for title in roles.series)
    roles, tables = contents.roles[0], (table for source in targets.used for table in source.tables)
    naming = Naming.of(keys, tables, roles.titles.get("period"), roles.titles.get("origin"))
    columns = roles.titles | ({"round_id": roles.round_id} if roles.round_id else {})
    headings = roles.titles | {"quantile_level": roles.titles["output_type_id"]}
    place = Hub(folder.resolve(), hub.is_legacy, columns, roles.unused)
    facts = _facts(hub, contents, targets)
    return records.Records(
        forecasts,
        known,
        options,
        facts,
        naming,
        place,
        models,
        listed_order=hub.config.order_of,
        headings=headings,
        spool=hub.spool,
    )
