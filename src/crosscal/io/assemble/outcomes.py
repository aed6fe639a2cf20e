"""Finds the outcomes that belong to a series and lie on its calendar, and picks one release of each."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from crosscal._utils.text import listed
from crosscal.core.errors import InputError
from crosscal.core.notes import Log
from crosscal.io.assemble.calendars import SeriesCalendar, at_month_edge, commonest, month_starts
from crosscal.io.assemble.entries import Dated, GroupedRecords, group_numbers, numbers
from crosscal.io.layouts import records

SAME = 2e-7  # outcomes this close, relative to their size, are one value, once saved in single precision


@dataclass(frozen=True)
class Outcomes(Dated):
    value: np.ndarray
    rank: np.ndarray  # the version with the highest is used
    released: np.ndarray  # NaN where the archive does not say

    @classmethod
    def of(cls, frame: pd.DataFrame) -> Self:
        rank = np.nan_to_num(numbers(frame, "release"))
        values = {"value": numbers(frame, "observed"), "rank": rank, "released": numbers(frame, "released")}
        return cls._with(frame, np.arange(len(frame)), **values)


def own_outcomes(rows: GroupedRecords) -> pd.DataFrame:
    """The outcomes that stand in the forecasts' rows, once for each entry."""
    frame = rows.frame
    kept = [name for name in ("observed", "release", "released") if name in frame]
    _, first = group_numbers([rows.entry, *(numbers(frame, name) for name in kept)])
    own = frame[[*kept, "file", "row"]].take(first).assign(entry=rows.entry[first])
    return own[own["observed"].notna()] if "observed" in own else own[:0].assign(observed=np.nan)


def dated_like_entries(own: pd.DataFrame, heads: pd.DataFrame, chosen: np.ndarray) -> pd.DataFrame:
    """Give the archive's own outcomes the periods of their entries.

    Entries outside the selection still give the benchmark its history, where chosen ones are silent.
    """
    counts = chosen | ~heads["attempt"].to_numpy() | (heads["fault"] == "").to_numpy()
    shared = ["entry", "series", "forecaster", "period", "period_kind", "period_stamp", "event", "fault"]
    own = own.merge(heads[shared].assign(chosen=chosen)[counts], on="entry")
    return own if "released" in own else own.assign(release=own["chosen"])


def by_series(outcomes: pd.DataFrame, series: pd.DataFrame, share: bool, log: Log) -> dict[str, np.ndarray]:
    """The positions of the outcomes of each row of `series`. The columns of the name that both have must match.

    With `share`, series that those columns do not tell apart have the same outcomes.
    """
    ours, theirs = ([name for name in frame if name.startswith(records.PART)] for frame in (series, outcomes))
    shared = [name for name in ours if name in theirs]
    if not shared and len(ours) == len(theirs) == 1:
        outcomes, shared = outcomes.rename(columns={theirs[0]: ours[0]}), ours
    keys, wanted = (records.joined([f[name].array for name in shared], len(f)) for f in (outcomes, series))
    if (twice := pd.Series(wanted).duplicated(keep=False).to_numpy()).any():
        missing = [name.removeprefix(records.PART) for name in ours if name not in shared]
        table = outcomes["file"].iloc[0] if len(outcomes) else "The table of outcomes"
        names = listed(list(series["series"][twice]))
        if not share:
            raise InputError(
                f"{table} does not say which of the series {names} its outcomes belong to. Add the column "
                f"{' and '.join(missing)} to it, choose one with --series, or give --share-outcomes if all have these."
            )
        log.use("share_outcomes")
        log.note("shared outcomes", f"its outcomes serve each of the series {names}.", table)
    groups = pd.Series(keys).groupby(keys, observed=True).indices
    return {name: groups.get(key, np.zeros(0, int)) for name, key in zip(series["series"], wanted, strict=True)}


def _keyed(outcomes: Outcomes, keep: np.ndarray, keys: np.ndarray) -> Outcomes:
    return replace(outcomes, stamp=keys)[keep]


def _of_whole_periods(outcomes: Outcomes, calendar: SeriesCalendar, keys: np.ndarray) -> Outcomes:
    """Outcomes of whole weeks or months, for forecasts that are dated by a day in each."""
    own = SeriesCalendar.of(calendar.unit, outcomes.stamp, None)
    times, targets = own.times(outcomes.stamp), own.times(keys)
    near = np.searchsorted(targets, times).clip(max=len(keys) - 1)
    usual_day = commonest(keys - own.starts(targets)) if calendar.unit == "week" else 0
    return replace(outcomes, stamp=np.where(targets[near] == times, keys[near], outcomes.stamp + usual_day))


def on_calendar(outcomes: Outcomes, calendar: SeriesCalendar, keys: np.ndarray) -> Outcomes:
    """The outcomes that lie on the calendar of the forecasts, whose periods are `keys`, with keys for stamps."""
    kind, stamp = outcomes.kind, outcomes.stamp
    if calendar.unit == "year" and (kind == "integer").any():
        years = (kind == "integer") & (stamp > 999) & (stamp < 3000)
        outcomes = _keyed(replace(outcomes, kind=np.full(len(kind), "year")), years, month_starts(12 * stamp * years))
        kind, stamp = outcomes.kind, outcomes.stamp
    named = kind == calendar.unit
    if calendar.unit == "integer" or (calendar.whole and named.any()):
        return outcomes[named & (calendar.keys(stamp) == stamp)]  # a fiscal quarter is not the calendar's
    if named.any() and not np.isin(stamp[kind == "date"], keys).any():
        return _of_whole_periods(outcomes[named], calendar, keys)
    outcomes = outcomes[kind == "date"]
    stamp = outcomes.stamp
    if calendar.whole:
        return _one_date_each(outcomes, calendar)
    if calendar.apart(np.unique(stamp)):  # an outcome on another day of a forecast's week or month is not its outcome
        return outcomes[np.isin(stamp, keys) | ~np.isin(calendar.times(stamp), calendar.times(keys))]
    if calendar.length and len(np.unique(keys % calendar.length)) == 1:
        return outcomes[stamp % calendar.length == keys[0] % calendar.length]
    return outcomes[np.isin(stamp, keys)]


def _one_date_each(outcomes: Outcomes, calendar: SeriesCalendar) -> Outcomes:
    """Dated outcomes that stand for whole periods, but for a few slips. One day of daily outcomes is not its week's."""
    stamp = outcomes.stamp
    usual = np.ones(len(stamp), bool) if calendar.unit == "week" else at_month_edge(stamp)
    if not calendar.apart(np.unique(stamp[usual])):
        usual &= calendar.phases(stamp) == commonest(calendar.phases(stamp))
    return _keyed(outcomes, usual & (usual.sum() >= 0.8 * len(usual)), calendar.keys(stamp))


def one_each(outcomes: Outcomes, position: np.ndarray) -> np.ndarray:
    """Of the outcomes at each position in the series, the one that is used."""
    value, rank = outcomes.value, outcomes.rank
    rounded = value == value.astype(np.float32)  # so the more exact of two that agree is used
    order = np.lexsort((value, rounded, -rank, position))
    first = np.diff(position[order], prepend=-1) != 0
    used = order[first][first.cumsum() - 1]
    counts = (value[order] % 1 == 0) & (value[used] % 1 == 0) & ~(rounded[order] & (abs(value[order]) > 2**24))
    clash = (rank[order] == rank[used]) & (abs(value[order] - value[used]) > SAME * abs(value[used]) * ~counts)
    if clash.any():
        raise _conflict(outcomes, used[clash], order[clash])
    return order[first]


def _conflict(outcomes: Outcomes, ones: np.ndarray, others: np.ndarray) -> InputError:
    frame, between = outcomes.frame, ""
    one, other = ones[0], others[0]
    if "forecaster" in frame:
        owner = frame["forecaster"].array.codes[outcomes.at]
        if (differ := np.flatnonzero(owner[ones] != owner[others])).size:
            one, other = ones[differ[0]], others[differ[0]]
            between = f" between the models {outcomes.cell('forecaster', one)} and {outcomes.cell('forecaster', other)}"
    return InputError(
        f"{outcomes.both(one, other)}: conflicting outcomes for {outcomes.cell('period', one)}: the outcome "
        f"differs{between}, {outcomes.value[one]:.12g} against {outcomes.value[other]:.12g}. All forecasters must "
        "predict the same outcome. Correct one, or name the column that tells them apart: --column series=NAME for "
        "different variables, or --column event=NAME for several events on one date."
    )
