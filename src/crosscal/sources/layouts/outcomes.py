"""Outcomes from a table of their own, which must say whose they are."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from crosscal.errors import InputError
from crosscal.forecasts.archive import listed
from crosscal.messages import Log
from crosscal.sources.layouts import contents, records
from crosscal.sources.layouts.columns import SERIES_IDS, Columns, spelling
from crosscal.sources.layouts.rows import ROW_ORDER, number_rows
from crosscal.sources.layouts.selection import fold
from crosscal.sources.options import ReadOptions
from crosscal.sources.tabular.periods import parse_periods
from crosscal.sources.tabular.table import Table

SAME = 2e-7  # outcomes this close, relative to their size, are one value saved twice, once in single precision


def read_outcomes(table: Table, options: ReadOptions, log: Log, tasks: Sequence[str] = ()) -> pd.DataFrame:
    """Records with `observed`. `tasks` are headings that name series whatever they are called."""
    return _records(Columns(table, options.columns, tasks=tasks), options, log)


def outcomes_beside(table: Table, forecasts: Columns, options: ReadOptions, log: Log) -> tuple[pd.DataFrame, Columns]:
    """The outcomes of one table of forecasts, with their series named by the same columns, and their table's roles."""
    columns = Columns(table, options.columns, tasks=forecasts.series)
    _pair_by_values(columns, forecasts)
    _keep_those_meant(columns, forecasts, log)
    _require_apart(columns, forecasts, options, log)
    if forecasts.get("event"):
        columns.need("event", "Without it, nothing says which outcome belongs to which of a date's events.")
    if forecasts.get("period") == ROW_ORDER:
        _number_alike(columns, forecasts)
    return _records(columns, options, log), columns


def _outcome_column(columns: Columns) -> str:
    observed, value = columns.get("observed"), columns.get("predicted")
    if value and observed and spelling(observed) == "target" and "observed" not in columns.stated:
        return value
    taken = {*map(columns.get, ("period", "event", "as_of")), *columns.series, *columns.spent}
    spare = [title for title in columns.table.columns if title not in taken]
    numeric = [title for title in spare if contents.holds(contents.sample(columns.table, title), contents.is_number)]
    sole = numeric if len(spare) > 1 and not columns.misfits else spare
    return observed or value or (sole[0] if len(sole) == 1 else columns.need("observed"))


def _records(columns: Columns, options: ReadOptions, log: Log) -> pd.DataFrame:
    columns.need("period")
    title = _outcome_column(columns)
    if kind := columns.get("output_type"):  # for other types, a hub's oracle gives indicators, not the outcome
        columns.table = columns.table.take(~columns.table.text(kind).map(str.lower).isin(["pmf", "cdf"]))
    columns.keep(["period", "event", "as_of"])
    columns.roles["observed"], table = title, columns.table
    values, faults = table.numbers([title], [], options.decimal, log)
    frame = records.start(columns, faults)
    frame["observed"], frame["release"] = values[title], 0
    if dated := columns.get("as_of"):
        text = table.text(dated)
        dates = parse_periods(list(text.categories), lambda _: f"{table.name}, column {dated}", options.date_order)
        stamps = np.array([date.stamp if date else np.nan for date in dates], float)[text.codes]
        records.flag(frame, np.isnan(stamps), f"{dated} is not a date. Write it like 2024-11-23.")
        frame["released"] = stamps
        frame["release"] = np.nan_to_num(stamps) * (1 if options.release == "latest" else -1)
        log.note("releases", f"{table.name} has several releases; the {options.release} of each outcome is used.")
    return frame


def _names(columns: Columns, title: str) -> set[str]:
    return set(map(fold, columns.table.text(title).categories)) - {""}


def _unshared(columns: Columns, other: Columns) -> list[str]:
    return [title for title in columns.series if spelling(title) not in map(spelling, other.series)]


def _pair_by_values(columns: Columns, forecasts: Columns) -> None:
    """One table's country is the other's location, if they hold the same names or each has no other."""
    only = len(columns.series) == len(forecasts.series) == 1
    for title in _unshared(columns, forecasts):
        names = _names(columns, title)
        alike = [own for own in _unshared(forecasts, columns) if only or names & _names(forecasts, own)]
        if len(alike) == 1 and alike[0] not in columns.table.columns:
            renamed = {alike[0] if own == title else own: cells for own, cells in columns.table.columns.items()}
            columns.table = replace(columns.table, columns=renamed)
            columns.series[columns.series.index(title)] = alike[0]


def _keep_those_meant(columns: Columns, forecasts: Columns, log: Log) -> None:
    """Where all forecasts say pathogen = flu, say, the outcomes of other pathogens are not theirs."""
    for title in [*_unshared(columns, forecasts), *columns.others]:
        own = forecasts.find(title)
        if own is None or len(meant := _names(forecasts, own)) != 1 or (held := _names(columns, title)) <= meant:
            continue
        table, names_series = columns.table, title in columns.series or title in SERIES_IDS
        if not names_series and any(map(contents.is_period, held)):  # such as a date of download
            continue
        within = [other for other in (*columns.series, columns.get("period")) if other != title]
        told = f"its {title} is {listed(sorted(held))}, but that of the forecasts is {min(meant)}."
        if meant <= held and (names_series or contents.splits(table, title, within)):
            text = table.text(title)
            keep = text.isin([name for name in text.categories if fold(name) in meant])
            log.skip(f"of outcomes for another {title}", (~keep).sum())
            columns.table = table.take(keep)
        elif names_series:
            raise InputError(f"{table.name}: {told} Give the forecasts' own outcomes, or correct the name.")
        else:
            log.note("outcomes assumed", f"{told} If that names the series, these are the wrong outcomes.", table.name)


def _number_alike(columns: Columns, forecasts: Columns) -> None:
    if columns.get("period"):
        raise InputError(
            f"{columns.table.name} has periods in '{columns.get('period')}', but {forecasts.table.name} has none, so "
            "they cannot be matched. Add the periods to the forecasts, or remove that column."
        )
    theirs, ours = number_rows(columns), contents.distinct(forecasts.table, [ROW_ORDER])
    if theirs != ours:
        raise InputError(
            f"{columns.table.name} has {theirs:,} outcomes for {ours:,} forecasts, so their order does not match them. "
            "Add a column period to both tables."
        )


def _require_apart(columns: Columns, forecasts: Columns, options: ReadOptions, log: Log) -> None:
    """A table that cannot tell series apart is not a match, whatever a choice of forecasters or horizons leaves."""
    name, lacking, extra = columns.table.name, _unshared(forecasts, columns), _unshared(columns, forecasts)
    for title in extra:
        if contents.splits(columns.table, title, [own for own in columns.series if own not in extra]):
            raise InputError(
                f"{name} has outcomes for several values of {title} ({listed(sorted(_names(columns, title)))}), and "
                f"{forecasts.table.name} does not say which it forecasts. Add the column {title} to the forecasts, or "
                "keep only their outcomes."
            )
    shared = [title for title in forecasts.series if title not in lacking]
    untold = [title for title in lacking if contents.splits(forecasts.table, title, shared)]
    if untold and not options.series:
        example = sorted(forecasts.table.text(untold[0]).categories)
        raise InputError(
            f"{name} does not say which of the series {listed(example)} its outcomes belong to. Add the column "
            f"{' and '.join(untold)} to it, or choose one with --series."
        )
    if untold:
        log.note("outcomes assumed", f"it names no {' or '.join(untold)}, and is taken to hold the chosen one.", name)
    elif lacking and extra:
        theirs, ours = columns.table.text(extra[0]), forecasts.table.text(lacking[0])
        told = f"its {extra[0]} '{listed(list(theirs.categories))}' is taken to be the {lacking[0]} '{ours[0]}'."
        log.note("outcomes assumed", told, name)


def by_series(outcomes: pd.DataFrame, forecasts: pd.DataFrame) -> dict[str, np.ndarray]:
    """For each series of the forecasts, the positions of its outcomes. Shared name columns must match."""
    ours, theirs = ([name for name in frame if name.startswith(records.PART)] for frame in (forecasts, outcomes))
    shared = [name for name in ours if name in theirs]
    if not shared and len(ours) == len(theirs) == 1:
        outcomes, shared = outcomes.rename(columns={theirs[0]: ours[0]}), ours
    series = forecasts.drop_duplicates("series")
    keys, wanted = (records.joined([f[name].array for name in shared], len(f)) for f in (outcomes, series))
    if (twice := pd.Series(wanted).duplicated(keep=False).to_numpy()).any():
        missing = [name.removeprefix(records.PART) for name in ours if name not in shared]
        raise InputError(
            f"{outcomes['file'].iloc[0]} does not say which of the series {listed(list(series['series'][twice]))} its "
            f"outcomes belong to. Add the column {' and '.join(missing)} to it, or choose one with --series."
        )
    groups = pd.Series(keys).groupby(keys, observed=True).indices
    return {name: groups.get(key, np.zeros(0, int)) for name, key in zip(series["series"], wanted, strict=True)}


def one_each(outcomes: pd.DataFrame, keys: np.ndarray) -> np.ndarray:
    """The position of the preferred outcome for each distinct key, in the keys' order."""
    value, release = outcomes["observed"].to_numpy(), outcomes["release"].to_numpy()
    order = np.lexsort((value, -release, keys))
    first = np.diff(keys[order], prepend=keys[order][:1] - 1) != 0
    chosen = order[first][first.cumsum() - 1]
    clash = (release[order] == release[chosen]) & (abs(value[order] - value[chosen]) > SAME * abs(value[chosen]))
    if clash.any():
        ones, others = chosen[clash], order[clash]
        owner = outcomes["forecaster"].to_numpy() if "forecaster" in outcomes else np.zeros(len(value))
        telling = np.argmax(owner[ones] != owner[others])
        one, other = ones[telling], others[telling]
        between = f" between the models {owner[one]} and {owner[other]}" if owner[one] != owner[other] else ""
        raise InputError(
            f"{records.both(outcomes, one, other)}: conflicting outcomes for {outcomes['period'].iloc[one]}: the "
            f"outcome differs{between}, {value[one]:.12g} against {value[other]:.12g}. All forecasters must predict "
            "the same outcome. Correct one, or name the column that tells series apart with --column series=NAME."
        )
    return order[first]
