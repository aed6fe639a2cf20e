"""The rows of model files as records. What is not chosen is dropped first, while it is still codes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from crosscal.messages import Log
from crosscal.sources.layouts import records
from crosscal.sources.layouts.columns import spelling
from crosscal.sources.layouts.hubs.config import TESTED_TYPES, Config
from crosscal.sources.layouts.hubs.roles import Roles, find_roles
from crosscal.sources.layouts.selection import fold, series_among
from crosscal.sources.options import ReadOptions
from crosscal.sources.tabular.numbers import MISSING
from crosscal.sources.tabular.table import Table, categorical

Parts = dict[str, str]  # a series' value of each task id


@dataclass
class Contents:
    """What model files hold, whether it is chosen or not."""

    series: dict[str, Parts] = field(default_factory=dict)
    testable: set[str] = field(default_factory=set)  # the series with quantiles or samples for a period
    horizons: set[float] = field(default_factory=set)
    roles: list[Roles] = field(default_factory=list)

    def add(self, other: "Contents") -> None:
        self.series |= other.series
        self.testable |= other.testable
        self.horizons |= other.horizons
        self.roles += [roles for roles in other.roles if roles not in self.roles]


def each(text: pd.Categorical, test: Callable[[str], bool]) -> np.ndarray:
    """A test of each row's text, made once for each distinct one."""
    return np.array([test(name) for name in text.categories], bool)[text.codes]


def renamed(text: pd.Categorical, rename: Callable[[str], str]) -> pd.Categorical:
    return categorical(text.codes, [rename(name) for name in text.categories])


def _is_missing(text: str) -> bool:
    return text.lower() in MISSING


def _counts(text: pd.Categorical, rows: np.ndarray) -> dict[str, int]:
    counts = np.bincount(text.codes[rows], minlength=len(text.categories))
    return {name: count for name, count in zip(text.categories, counts.tolist(), strict=True) if count}


def as_configured(text: pd.Categorical, task: str, config: Config, log: Log) -> pd.Categorical:
    """A task id's column with its values as tasks.json writes them."""
    for name in text.categories:
        if name and (spelled := config.spelled(task, name)) != name:
            log.note("respelled values", f"The {task} '{name}' is read as '{spelled}', as tasks.json writes it.")
    return renamed(text, lambda name: config.spelled(task, name))


@dataclass(frozen=True)
class RowReader:
    config: Config
    options: ReadOptions
    unit_of: Callable[[Mapping[str, str]], str]
    known: Sequence[str] = ()  # series seen elsewhere in the hub, which show what each word of the selection means

    def read(self, table: Table, model: str, log: Log) -> tuple[list[pd.DataFrame], Contents]:
        """The chosen records, and all that the table holds. Series that prove not to be meant may be among them."""
        roles = find_roles(table, self.config, self.options.columns)
        parts = {spelling(t): as_configured(table.text(t), spelling(t), self.config, log) for t in roles.series}
        series = records.joined(list(parts.values()), len(table))
        kind = renamed(table.text(roles.titles["output_type"]), str.lower)
        horizon = table.text(roles.titles.get("horizon"))
        steps = pd.to_numeric(horizon.categories, errors="coerce").to_numpy(float)
        tested = each(kind, TESTED_TYPES.__contains__)
        timeless = tested & each(horizon, _is_missing)
        if timeless.any():  # targets such as the season's peak
            timeless &= each(table.text(roles.titles.get("period")), _is_missing)
        usable = tested & ~timeless

        example = np.zeros(len(series.categories), int)
        example[series.codes] = np.arange(len(table))
        values = {task: np.asarray(text[example]) for task, text in parts.items()}
        contents = Contents(
            {name: {task: own[k] for task, own in values.items()} for k, name in enumerate(series.categories)},
            set(_counts(series, usable)),
            set(steps[np.isfinite(steps) & horizon.categories.isin(list(_counts(horizon, usable)))].tolist()),
            [roles],
        )

        chosen = self._chosen(series)
        if self.options.horizons:
            chosen &= (np.isin(steps, self.options.horizons) | np.isnan(steps))[horizon.codes]
        for name, count in _counts(kind, chosen & ~tested).items():
            log.skip(f"of output type '{name}'", count)
        log.skip("with neither a horizon nor a period", np.count_nonzero(chosen & timeless))
        names = {"series": series} | {records.PART + task: text for task, text in parts.items()}
        frames = []
        for family in TESTED_TYPES:
            if (own := chosen & usable & (kind == family)).any():
                frame = self._records(table.take(own), roles, family, log)
                frame = frame.assign(**{column: text[own] for column, text in names.items()})
                frame["forecaster"] = records.constant(model, len(frame))
                frame["horizon_unit"] = renamed(frame["series"].array, lambda name: self.unit_of(contents.series[name]))
                frames.append(_with_values(frame, log))
        return frames, contents

    def _chosen(self, series: pd.Categorical) -> np.ndarray:
        """Case and spacing are not minded, since such names may later be taken as one."""
        if not self.options.series:
            return np.ones(len(series), bool)
        meant = set(series_among(map(fold, [*series.categories, *self.known]), set(map(fold, self.options.series))))
        return each(series, lambda name: fold(name) in meant)

    def _records(self, table: Table, roles: Roles, family: str, log: Log) -> pd.DataFrame:
        titles = {role: roles.titles[role] for role in ("horizon", "predicted") if role in roles.titles}
        if family == "quantile":
            titles["quantile_level"] = roles.titles["output_type_id"]
        shares = [title for role, title in titles.items() if role != "predicted"]
        values, faults = table.numbers(list(titles.values()), shares, self.options.decimal, log)
        codes = np.zeros(len(table), np.int32)
        codes[list(faults)] = 1 + np.arange(len(faults))
        columns = {
            "period": renamed(table.text(roles.titles.get("period")), lambda text: "" if _is_missing(text) else text),
            "origin": table.text(roles.titles.get("origin")),
            "family": records.constant(family, len(table)),
            "key": table.text(roles.titles["output_type_id"] if family == "sample" else None),
            "file": table.file_of_rows(),
            "row": table.rows.astype(np.int32),
            "fault": categorical(codes, ["", *faults.values()]),
        }
        frame = pd.DataFrame(columns | {role: values[title] for role, title in titles.items()}, copy=False)
        if family == "sample":
            records.flag(frame, each(frame["key"].array, _is_missing), "output_type_id is empty. Number the sample.")
        return frame


def _with_values(frame: pd.DataFrame, log: Log) -> pd.DataFrame:
    empty = np.isnan(frame["predicted"].to_numpy()) & (frame["fault"].array == "")
    log.skip("with no forecast", np.count_nonzero(empty))
    return frame[~empty] if empty.any() else frame
