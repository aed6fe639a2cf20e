"""Outcomes from a table of their own, and one value for each period."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from crosscal.errors import InputError
from crosscal.forecasts.archive import listed
from crosscal.messages import Log
from crosscal.sources.layouts import records
from crosscal.sources.layouts.columns import Columns
from crosscal.sources.options import ReadOptions
from crosscal.sources.tabular.periods import parse_periods
from crosscal.sources.tabular.table import Table

SAME = 1e-9  # outcomes this close, relative to their size, are one value saved twice


def read_outcomes(table: Table, options: ReadOptions, log: Log, tasks: Sequence[str] = ()) -> pd.DataFrame:
    """Records with `observed`, and `release`, which orders the versions of one outcome."""
    columns = Columns(table, options.columns, strict=False, tasks=tasks)
    columns.need("period")
    spare = [title for title in table.columns if title not in (columns.get("period"), *columns.series)]
    title = columns.get("observed") or columns.get("predicted") or (spare[0] if len(spare) == 1 else None)
    title = title or columns.need("observed")
    if kind := columns.get("output_type"):  # for other types, a hub's oracle gives indicators, not the outcome
        columns.table = table = table.take(~table.text(kind).map(str.lower).isin(["pmf", "cdf"]))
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
