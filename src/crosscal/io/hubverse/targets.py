"""Finds the table that holds a hub's outcomes, and checks that it tells the hub's series apart."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property
from pathlib import Path

import pandas as pd

from crosscal._utils.text import listed
from crosscal.archive.panel import JOIN
from crosscal.archive.selection import fold
from crosscal.core.errors import InputError
from crosscal.core.notes import Log
from crosscal.core.options import ReadOptions
from crosscal.io.hubverse import folders, legacy
from crosscal.io.hubverse.config import Config
from crosscal.io.hubverse.oracle import with_history
from crosscal.io.hubverse.parsed import with_partitions
from crosscal.io.hubverse.roles import spellings
from crosscal.io.hubverse.rows import Parts, as_configured, renamed
from crosscal.io.layouts import records
from crosscal.io.layouts.account import doubt_second_outcome
from crosscal.io.layouts.columns import header_test, named, spelling
from crosscal.io.layouts.naming import name_column
from crosscal.io.layouts.outcome_files import named_by_files
from crosscal.io.layouts.outcomes import outcomes_with_roles
from crosscal.io.tables.files import load
from crosscal.io.tables.reading import read_table
from crosscal.io.tables.table import Table, stack

_SCENARIO = "scenarioid"  # all scenarios meet the one outcome that happened


class _Unfit(InputError):
    """A table that cannot say which outcome is whose. Another of the hub's tables still may."""


@dataclass
class _OutcomeTable:
    """One table of outcomes, which may be split over files. It is read when first needed."""

    name: str
    config: Config
    options: ReadOptions
    paths: Sequence[Path] = ()
    given: Table | None = None
    target: str | None = None  # where only the file's name tells it
    log: Log = field(default_factory=Log)
    account: str = field(default="", init=False)  # of its columns, once it is read

    @cached_property
    def tables(self) -> list[Table]:
        if self.given is not None:
            return [self.given]
        is_header = header_test(self.options.columns)
        read = ((path, read_table(load(path), is_header, self.options, self.log)) for path in self.paths)
        return list(stack(with_partitions(table, path, Path(self.name)) for path, table in read))

    @property
    def headings(self) -> set[str]:
        return {spelling(title) for table in self.tables for title in table.columns}

    def _implied_dates(self, table: Table, origin: str, horizon: str) -> pd.Categorical:
        """Oracle output may follow the model files in giving no date but the origin's."""
        if not (unit := self.config.unit_of({})):
            raise InputError(
                f"{table.name} has {origin} and {horizon}, but the hub states no single time_unit. Add the column "
                "target_end_date to it."
            )
        step = pd.DateOffset(**({"months": 3} if unit == "quarter" else {f"{unit}s": 1}))

        def target(pair: str) -> str:
            start, _, count = pair.rpartition(JOIN)
            try:
                return str((datetime.fromisoformat(start) + int(count) * step).date())
            except ValueError, OverflowError:
                return ""

        return renamed(records.joined([table.text(origin), table.text(horizon)], len(table)), target)

    def _without_descriptions(self, table: Table) -> Table:
        """Drop the columns of a time series that target-data.json says are no task ids, whatever they are called."""
        if "observation" not in map(spelling, table.columns) or self.options.valid_releases == "all":
            return table
        stated = {spelling(name) for role in self.options.columns for name in named(self.options.columns, role)}
        needed = {*stated, *self.config.values, *self.config.observable, self.config.date_col, "observation", "asof"}
        idle = self.config.described - needed
        return replace(
            table, columns={title: own for title, own in table.columns.items() if spelling(title) not in idle}
        )

    def _read(self, table: Table) -> pd.DataFrame:
        headings, table = list(table.columns), self._without_descriptions(table)
        titles, mapped = {spelling(title): title for title in table.columns}, dict(self.options.columns)
        origins = [title for name, title in titles.items() if self.config.is_origin(name)]
        if self.config.date_col in titles and not set(map(spelling, named(mapped, "period"))) & set(titles):
            mapped["period"] = titles[self.config.date_col]
        elif origins and "horizon" in titles and not set(spellings(mapped, "period")) & set(titles):
            table = table.with_text("period", self._implied_dates(table, origins[0], titles["horizon"]))
        tasks = [title for name, title in titles.items() if self.config.names_series(name)]
        frame, columns = outcomes_with_roles(table, replace(self.options, columns=mapped), self.log, tasks)
        columns.spent.update(filter(None, (name_column(key, columns.others) for key in columns.series)))
        unused = dict.fromkeys([*columns.unused, *(title for title in headings if title not in table.columns)])
        self.account = columns.described() + f"; not used: {', '.join(unused)}" * bool(unused)
        doubt_second_outcome(columns, self.options, self.log)
        if "oraclevalue" in titles:  # its as_of says which data it was made from, not when an outcome was known
            return frame.drop(columns="released", errors="ignore")
        return frame

    @cached_property
    def frame(self) -> pd.DataFrame:
        frame = records.concat([self._read(table) for table in self.tables])
        for task in _tasks(frame):
            frame[records.PART + task] = as_configured(frame[records.PART + task].array, task, self.config, self.log)
        if self.target is not None and "target" not in _tasks(frame):
            frame[records.PART + "target"] = records.constant(self.target, len(frame))
        return frame


def _tasks(frame: pd.DataFrame) -> list[str]:
    return [name.removeprefix(records.PART) for name in frame if name.startswith(records.PART)]


def _values(series: Mapping[str, Parts], task: str) -> list[str]:
    """The values of a task id, with one spelling of each."""
    return sorted({fold(value): value for value in (parts.get(task, "") for parts in series.values())}.values())


def _without_extra_tasks(
    source: _OutcomeTable, series: Mapping[str, Parts], tasks: Sequence[str], log: Log
) -> pd.DataFrame:
    """Settle the columns that name series in the outcomes but are not in the model files."""
    frame = source.frame
    for extra in [task for task in _tasks(frame) if task not in tasks]:
        column = records.PART + extra
        own = set(frame[column].unique())
        lacking, alone = [task for task in tasks if task not in _tasks(frame)], len(tasks) == len(_tasks(frame)) == 1
        same = [task for task in lacking if alone or own & set(_values(series, task))]
        if len(same) == 1:
            frame = frame.rename(columns={column: records.PART + same[0]})
        elif (only := source.config.only_value(extra)) in own:
            frame = frame[frame[column] == only]
    shared = [records.PART + task for task in tasks if task in _tasks(frame)]
    for extra in [task for task in _tasks(frame) if task not in tasks]:
        column = records.PART + extra
        if len(frame.drop_duplicates([*shared, column])) > (len(frame.drop_duplicates(shared)) if shared else 1):
            raise _Unfit(
                f"{source.name} has outcomes for several values of {extra} ({listed(sorted(frame[column].unique()))}), "
                "and the model files do not say which they forecast. Give --outcomes a table with the right one only."
            )
        if len(shared) < len(tasks):  # it may be what a task id is called there, and then the names differ
            held = listed(sorted(frame[column].unique()))
            log.note("outcomes assumed", f"its {extra} is {held}. Check that the models forecast that.", source.name)
        frame = frame.drop(columns=column)
    return frame


def _fitted(source: _OutcomeTable, every: Mapping[str, Parts], wanted: Mapping[str, Parts], log: Log) -> pd.DataFrame:
    """The outcomes with just the task ids of the `wanted` series, out of `every` one that the hub has.

    A hub's own table must tell all of them apart: a selection does not show that the table is about it. A table that
    the user names is taken to be, so it must tell only the wanted ones apart.
    """
    tasks = list(dict.fromkeys(task for parts in wanted.values() for task in parts))
    frame = _without_extra_tasks(source, every, tasks, log)
    for task in [task for task in tasks if task not in _tasks(frame)]:
        own, found = _values(wanted, task), _values(every, task)
        if task != _SCENARIO and len(own if source.given is not None else found) > 1:
            fix = f"name it with --outcomes and choose its {task}" if source.given is None else f"choose its {task}"
            raise _Unfit(
                f"{source.name} does not say which {task} its outcomes belong to, and the hub has {listed(found)}. "
                f"Add the column {task} to it, or {fix} with --series."
            )
        if len(found) > 1 or len(source.config.values.get(task, ())) > 1:
            log.note("outcomes assumed", f"it names no {task}, and is taken to hold {listed(own)}.", source.name)
        copies = [frame.assign(**{records.PART + task: records.constant(value, len(frame))}) for value in own]
        frame = records.concat(copies)
    return frame.assign(series=records.joined([frame[records.PART + task].array for task in tasks], len(frame)))


class Targets:
    """The outcomes of a hub's series: from the table `given` by the user, or else from the hub's own."""

    def __init__(self, hub: Path, given: Table | None, config: Config, options: ReadOptions) -> None:
        self.config, self.options, self.folder = config, options, folders.target_folder(hub)
        self.is_legacy = folders.is_legacy(hub)
        self.tables = [] if given is not None else folders.target_tables(hub)
        self.given, self.used = given, list[_OutcomeTable]()
        self._by_target: dict[str, _OutcomeTable] = {}
        if given is not None:
            self.sources = [_OutcomeTable(given.name, config, options, given=given)]
        else:
            groups = list(folders.standard_targets(hub).values()) or ([self.tables] if len(self.tables) == 1 else [])
            self.sources = [self._own(paths) for paths in groups]
        self._has_both = len(self.sources) == len(folders.STANDARD_FORMS)
        if self._has_both and options.valid_releases == "complete":
            self.sources.reverse()  # the oracle first
        if not (self.sources or (self.is_legacy and self.tables)):
            raise self._no_choice(self.tables)

    def _own(self, paths: Sequence[Path], target: str | None = None) -> _OutcomeTable:
        top = self.folder / paths[0].relative_to(self.folder).parts[0]
        return _OutcomeTable(
            str(top if top.is_dir() and not target else paths[0]), self.config, self.options, paths, None, target
        )

    def _no_choice(self, tables: Sequence[Path]) -> InputError:
        if not tables:
            return InputError(f"{self.folder} is missing or has no table. Give the outcomes with --outcomes.")
        names = listed([str(path.relative_to(self.folder)) for path in tables], 12)
        return InputError(
            f"{self.folder} has several tables, and nothing says which holds the outcomes: {names}. Choose one with "
            f"--outcomes, as in --outcomes '{tables[0]}'."
        )

    def shared_date(self) -> str | None:
        """A task id of dates that the outcomes have too, which the hubverse asks of the date of observation."""
        headings = self.sources[0].headings if self.sources else set()
        dates = [task for task in self.config.values if task in headings and self.config.is_date(task)]
        if "horizon" in headings or headings & set(spellings(self.options.columns, "period")):
            dates = [task for task in dates if not self.config.is_origin(task)]
        return dates[0] if len(dates) == 1 else None

    def _named_after(self, targets: Sequence[str]) -> list[_OutcomeTable]:
        """An older hub has a file for each target."""
        for target in targets:
            if len(paths := legacy.truth_files(target, self.tables)) > 1:
                raise self._no_choice(paths)
            if not paths and len(self.tables) == len(targets) == 1 and legacy.names_a_target(self.tables[0]):
                raise InputError(f"{self.tables[0]} is named after another target than '{target}'. Give --outcomes.")
            if paths and target not in self._by_target:
                self._by_target[target] = self._own(paths, target)
        return [self._by_target[target] for target in targets if target in self._by_target]

    def _sources(self, every: Mapping[str, Parts], wanted: Mapping[str, Parts], log: Log) -> list[_OutcomeTable]:
        if self.given is not None and self.given.files is not None:
            tasks = dict.fromkeys(task for parts in every.values() for task in parts)
            series = {task: sorted({*_values(every, task), *self.config.values.get(task, ())}) for task in tasks}
            return [replace(self.sources[0], given=named_by_files(self.given, series, log))]
        if not (sources := (self._named_after(_values(wanted, "target")) if self.is_legacy else []) or self.sources):
            raise self._no_choice(self.tables)
        return sources

    def _with_history(
        self, oracle: pd.DataFrame, every: Mapping[str, Parts], wanted: Mapping[str, Parts], log: Log
    ) -> pd.DataFrame:
        """Add to the oracle's outcomes what the time series knows of them."""
        first, source = self.sources
        try:
            history = _fitted(source, every, wanted, Log())
        except InputError as error:
            log.note("no releases", f"The outcomes have no releases, since the time series cannot be used. {error}")
            return oracle
        history = history[renamed(history["series"].array, fold).isin(set(map(fold, wanted)))]
        joined = with_history(oracle, history, self.options)
        if differing := sorted(joined.differing):
            text = (
                f"its values for {listed(differing, 3)} are not those of {first.name}, so their outcomes come from "
                "the oracle alone, without releases. To judge by the time series, name it with --outcomes."
            )
            if self.options.release != "latest":
                raise InputError(f"{source.name}: {text} Or leave out --release.")
            log.note("oracle and time series differ", text, source.name)
        if joined.agreeing:
            self._use(source, Log(), log)
            added = f" It also gives {joined.added:,} outcomes of periods that the oracle lacks." * bool(joined.added)
            dated = ", so it dates their releases" * ("released" in history)
            log.note("source of outcomes", f"{source.name} agrees with the oracle{dated}.{added}")
        return joined.outcomes

    def _use(self, source: _OutcomeTable, own: Log, log: Log) -> None:
        if all(source is not other for other in self.used):
            self.used.append(source)
            log.skipped += source.log.skipped
        log.notes += source.log.notes + own.notes

    def outcomes(self, every: Mapping[str, Parts], wanted: Mapping[str, Parts], log: Log) -> pd.DataFrame:
        """Give each wanted series' outcomes, from the first table that has any."""
        frames: list[pd.DataFrame] = []
        refusals, self.used = [], []
        lacking = set(map(fold, wanted))
        log.use(*["valid_releases"] * self._has_both)
        for source in self._sources(every, wanted, log):
            own = Log()
            try:
                frame = _fitted(source, every, wanted, own)
            except _Unfit as refusal:
                refusals.append(str(refusal))
                continue
            if frames:
                frame = frame[renamed(frame["series"].array, fold).isin(lacking)]
            if frames and frame.empty:
                continue
            self._use(source, own, log)
            if self._has_both and self.options.valid_releases == "complete" and source is self.sources[0]:
                frame = self._with_history(frame, every, wanted, log)
            frames.append(legacy.by_week(frame, self.options, log) if self.is_legacy else frame)
            lacking -= set(map(fold, frame["series"].unique()))
            if not lacking:
                break
        if not frames:
            raise InputError("\n".join(refusals))
        if self.given is None:
            log.note("source of outcomes", f"Outcomes come from {self.names()}.")
        return records.concat(frames)

    def described(self) -> str:
        """Name each table that was used, with the roles of its columns."""
        return "\n".join(dict.fromkeys(": ".join(filter(None, [own.name, own.account])) for own in self.used))

    def names(self) -> str:
        return listed(list(dict.fromkeys(source.name for source in self.used)))
