"""Turns the rows of model files into records. Rows that are not chosen are dropped before their numbers are read."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from crosscal.archive.selection import fold, series_among
from crosscal.core.notes import Log
from crosscal.core.options import ReadOptions
from crosscal.distributions.categories import Categories
from crosscal.io.categories.choice import CATEGORY_TYPES, asked_for
from crosscal.io.hubverse.config import TESTED_TYPES, Config
from crosscal.io.hubverse.roles import Roles, find_roles
from crosscal.io.hubverse.rounds import stated_rounds, weekly_rounds
from crosscal.io.layouts import records
from crosscal.io.layouts.columns import spelling
from crosscal.io.tables.numbers import MISSING
from crosscal.io.tables.table import Table, categorical, run_starts

Parts = dict[str, str]  # a series' value of each task id


@dataclass
class Contents:
    """What model files hold, whether it is chosen or not."""

    series: dict[str, Parts] = field(default_factory=dict)
    testable: set[str] = field(default_factory=set)  # the series with quantiles or samples for a period
    horizons: set[float] = field(default_factory=set)
    roles: list[Roles] = field(default_factory=list)
    # The series that come as pmf or cdf for a period, and their horizons, by output type
    offered: dict[str, set[str]] = field(default_factory=dict)
    offered_horizons: set[float] = field(default_factory=set)

    def asked(self, options: ReadOptions, testable: Iterable[str] = ()) -> set[str]:
        """The series that are to be read as categories. More may be known to be `testable`."""
        kinds = [options.output_type] if options.output_type in CATEGORY_TYPES else CATEGORY_TYPES
        offered = {name for kind in kinds for name in self.offered.get(kind, ())}
        return asked_for(offered, {*self.testable, *testable}, options) if offered else offered

    def add(self, other: Contents) -> None:
        self.series |= other.series
        self.testable |= other.testable
        self.horizons |= other.horizons
        self.offered_horizons |= other.offered_horizons
        self.offered |= {kind: self.offered.get(kind, set()) | own for kind, own in other.offered.items()}
        self.roles += [roles for roles in other.roles if roles not in self.roles]


def each(text: pd.Categorical, test: Callable[[str], bool]) -> np.ndarray:
    """A test of each row's text, made once for each distinct one."""
    return np.array([test(name) for name in text.categories], bool)[text.codes]


def renamed(text: pd.Categorical, rename: Callable[[str], str]) -> pd.Categorical:
    return categorical(text.codes, [rename(name) for name in text.categories])


def _is_missing(text: str) -> bool:
    return text.lower() in MISSING


def as_configured(text: pd.Categorical, task: str, config: Config, log: Log) -> pd.Categorical:
    """A task id's column with its values as tasks.json writes them."""
    for name in text.categories:
        if name and (spelled := config.spelled(task, name)) != name:
            log.note("respelled values", f"The {task} '{name}' is read as '{spelled}', as tasks.json writes it.")
    return renamed(text, lambda name: config.spelled(task, name))


class _Runs:
    """Stretches of rows with one series, output type and horizon, such as the quantiles of one forecast.

    What is kept is decided once for each run, so the arrays here have an entry for each.
    """

    def __init__(self, table: Table, roles: Roles, config: Config, log: Log) -> None:
        labels = [*roles.series, *filter(None, map(roles.titles.get, ("output_type", "horizon", "period")))]
        starts = run_starts([table.codes(title) for title in labels])
        first = Table(table.name, {title: table.columns[title] for title in labels}, table.rows).take(starts)
        self.lengths = np.diff(np.flatnonzero(starts), append=len(table))
        self.parts = {spelling(t): as_configured(first.text(t), spelling(t), config, log) for t in roles.series}
        for task, text in self.parts.items():
            for name in config.unlisted(task, text.categories):
                log.note("unlisted values", f"The {task} '{name}' is in the model files, but not in tasks.json.")
        self.series = records.joined(list(self.parts.values()), len(first))
        self.kind = renamed(first.text(roles.titles["output_type"]), str.lower)
        horizon = first.text(roles.titles.get("horizon"))
        self.horizon = pd.to_numeric(horizon.categories, errors="coerce").to_numpy(float)[horizon.codes]
        self.tested = each(self.kind, TESTED_TYPES.__contains__)
        # Targets such as the season's peak have neither.
        self.timed = ~(each(horizon, _is_missing) & each(first.text(roles.titles.get("period")), _is_missing))

    def contents(self, roles: Roles) -> Contents:
        names, usable = self.series.categories.to_numpy(), self.tested & self.timed
        example = np.zeros(len(names), int)
        example[self.series.codes] = np.arange(len(self.series))
        values = {task: np.asarray(text[example]) for task, text in self.parts.items()}
        offered = {kind: own for kind in CATEGORY_TYPES if (own := self.timed & (self.kind == kind)).any()}
        return Contents(
            {name: {task: own[k] for task, own in values.items()} for k, name in enumerate(names)},
            set(names[pd.unique(self.series.codes[usable])]),
            self._horizons(usable),
            [roles],
            {kind: set(names[pd.unique(self.series.codes[own])]) for kind, own in offered.items()},
            {horizon for own in offered.values() for horizon in self._horizons(own)},
        )

    def _horizons(self, runs: np.ndarray) -> set[float]:
        return set(pd.unique(self.horizon[runs & np.isfinite(self.horizon)]).tolist())

    def by_row(self, text: pd.Categorical, kept: np.ndarray) -> pd.Categorical:
        return text[kept].repeat(self.lengths[kept])


@dataclass(frozen=True)
class RowReader:
    config: Config
    options: ReadOptions
    unit_of: Callable[[Mapping[str, str]], str]
    legacy: bool
    known: Sequence[str] = ()  # series seen elsewhere in the hub, which show what each word of the selection means
    testable: Collection[str] | None = None  # those of them with quantiles or samples. None reads no categories

    def read(self, table: Table, model: str, log: Log) -> tuple[list[pd.DataFrame], Contents]:
        """The chosen records, and all that the table holds. Series that prove not to be meant may be among them."""
        roles = find_roles(table, self.config, self.options.columns)
        runs = _Runs(table, roles, self.config, log)
        contents = runs.contents(roles)
        chosen = self._chosen(runs.series)
        if self.options.horizons:
            chosen &= np.isin(runs.horizon, self.options.horizons) | np.isnan(runs.horizon)
        asked = set() if self.testable is None else contents.asked(self.options, self.testable)
        read = runs.tested | (runs.kind.isin(CATEGORY_TYPES) & runs.series.isin(asked))
        if self.options.output_type in CATEGORY_TYPES:
            read &= runs.kind == self.options.output_type
        for name in runs.kind[chosen & ~read].unique():
            log.skip(f"of output type '{name}'", runs.lengths[chosen & ~read & (runs.kind == name)].sum())
        log.skip("with neither a horizon nor a period", runs.lengths[chosen & read & ~runs.timed].sum())
        labels = {records.PART + task: text for task, text in runs.parts.items()} | {
            "series": runs.series,
            "forecaster": records.constant(model, len(chosen)),
            "horizon_unit": renamed(runs.series, lambda name: self.unit_of(contents.series[name])),
        }
        frames = []
        for family in (*TESTED_TYPES, *CATEGORY_TYPES):
            if (kept := chosen & read & runs.timed & (runs.kind == family)).any():
                own = {column: runs.by_row(text, kept) for column, text in labels.items()}
                rows = table.take(kept.repeat(runs.lengths))
                frames.append(self._records(rows, own | self._rounds(rows, roles, model), roles, family, log))
        return frames, contents

    def _rounds(self, table: Table, roles: Roles, model: str) -> dict[str, pd.Categorical]:
        """Give the column round_id, unless the origin is the round: a hub has too many rows to say that twice."""
        if self.legacy:
            origins = table.text(roles.titles.get("origin"))
            return {"round_id": weekly_rounds(origins, self.options.date_order, table.name)}
        rounds = stated_rounds(table, roles, self.config, model)
        return {} if rounds is None else {"round_id": renamed(rounds, lambda text: "" if _is_missing(text) else text)}

    def _chosen(self, series: pd.Categorical) -> np.ndarray:
        """Case and spacing are not minded, since such names may later be taken as one."""
        if not self.options.series:
            return np.ones(len(series), bool)
        meant = set(series_among(map(fold, [*series.categories, *self.known]), set(map(fold, self.options.series))))
        return each(series, lambda name: fold(name) in meant)

    def _records(
        self, table: Table, labels: dict[str, pd.Categorical], roles: Roles, family: str, log: Log
    ) -> pd.DataFrame:
        titles: dict[str, str] = {role: roles.titles[role] for role in ("horizon", "predicted") if role in roles.titles}
        if family == "quantile":
            titles["quantile_level"] = roles.titles["output_type_id"]
        value = "probability" if family in CATEGORY_TYPES else "predicted"
        titles[value] = titles.pop("predicted")
        shares = [title for role, title in titles.items() if role != "predicted"]
        values, faults = table.numbers(list(titles.values()), shares, self.options.decimal, log)
        codes = np.zeros(len(table), np.int32)
        codes[list(faults)] = 1 + np.arange(len(faults))
        columns = labels | {
            "period": renamed(table.text(roles.titles.get("period")), lambda text: "" if _is_missing(text) else text),
            "origin": table.text(roles.titles.get("origin")),
            "family": categorical(np.zeros(len(table), np.int8), [family]),
            "key": table.text(roles.titles["output_type_id"] if family == "sample" else None),
            "file": table.file_of_rows(),
            "row": table.rows.astype(np.int32),
            "fault": categorical(codes, ["", *faults.values()]),
        }
        if family in CATEGORY_TYPES:
            columns["family"] = records.constant(Categories.family, len(table))
            columns["category"] = renamed(table.text(roles.titles["output_type_id"]), lambda text: text or "NA")
            columns["cumulative"] = records.constant("cdf" * (family == "cdf"), len(table))
        frame = pd.DataFrame(columns | {role: values[title] for role, title in titles.items()}, copy=False)
        if family == "sample":
            records.flag(frame, each(frame["key"].array, _is_missing), "output_type_id is empty. Number the sample.")
        empty = np.isnan(values[titles[value]]) & (codes == 0)
        log.skip("with no forecast", empty.sum())
        return frame[~empty] if empty.any() else frame
