"""The periods of one series: which outcome belongs to which forecast, and how far ahead each was made."""

from dataclasses import replace

import numpy as np
import pandas as pd

from crosscal.errors import InputError
from crosscal.forecasts.archive import Series
from crosscal.sources.assembly.calendars import MONTHS_IN, Calendar, on_month_edges
from crosscal.sources.layouts import records
from crosscal.sources.layouts.outcomes import one_each
from crosscal.sources.options import ReadOptions
from crosscal.sources.tabular.periods import DAY, parse_periods, seconds
from crosscal.sources.tabular.table import categorical

MOST_PERIODS = 100_000  # with forecasts, in one series


def add_stamps(frame: pd.DataFrame, column: str, options: ReadOptions, needed: np.ndarray) -> None:
    """Parse a column of periods into `<column>_kind` and `<column>_stamp`, and flag `needed` rows that fail."""
    text = frame[column].array.remove_unused_categories()
    names = ["" if name.lower() in ("na", "nan", "null") else name for name in text.categories]
    parsed = parse_periods(
        names,
        lambda i: records.where(frame, np.argmax(text.codes == i)),
        options.date_order,
        options.period_unit,
    )
    frame[f"{column}_kind"] = categorical(text.codes, [period.kind if period else "" for period in parsed])
    frame[f"{column}_stamp"] = np.array([period.stamp if period else 0 for period in parsed], np.int64)[text.codes]
    failed = needed & (frame[f"{column}_kind"] == "").to_numpy()
    fix = "Write a quarter (2004Q1), month (2004-03), date (2004-03-31) or whole number."
    for name in pd.unique(text[failed])[:100]:
        records.flag(frame, failed & (text == name), f"cannot read the {column} '{name[:60]}'. {fix}")
    records.flag(frame, failed, f"cannot read the {column}. {fix}")


def targets_from_origins(frame: pd.DataFrame, unit: str | None) -> None:
    """Give rows with an origin and a horizon, but no target, the period that they imply."""
    kind, stamp = frame["origin_kind"].array, frame["origin_stamp"].to_numpy()
    lacking = ((frame["period"] == "") & frame["horizon"].notna() & (frame["origin_kind"] != "")).to_numpy()
    if not lacking.any():
        return
    own = str(kind[lacking][0])
    unit = unit if own == "date" else own
    if unit not in (*MONTHS_IN, "week", "day", "integer"):
        raise InputError(
            f"{records.where(frame, lacking.argmax())}: the target's date is not given, and neither is the unit of the "
            "horizon. Add a column period, or give --period-unit."
        )
    steps = frame["horizon"].to_numpy()[lacking].astype(np.int64)
    if unit in MONTHS_IN:
        months = stamp[lacking].astype("datetime64[s]").astype("datetime64[M]") + steps * MONTHS_IN[unit]
        target = months.astype("datetime64[s]").astype(np.int64)
    else:
        target = stamp[lacking] + steps * {"week": 7 * DAY, "day": DAY, "integer": 1}[unit]
    distinct, codes = np.unique(target, return_inverse=True)
    labels = Calendar.of(own, distinct, unit).labels(distinct)
    period = frame["period"].array
    merged = period.codes.astype(np.int64)
    merged[lacking] = len(period.categories) + codes
    frame["period"] = categorical(merged, [*period.categories, *labels])


def _calendar(rows: pd.DataFrame, options: ReadOptions) -> Calendar:
    examples = rows.drop_duplicates("period_kind")
    kinds = list(examples["period_kind"])
    named = [kind for kind in kinds if kind != "date"]
    dates = rows["period_stamp"][rows["period_kind"] == "date"].to_numpy()
    if len(named) > 1 or (len(kinds) > 1 and (named[0] not in MONTHS_IN or not on_month_edges(dates))):
        raise InputError(
            f"{records.both(examples, 0, 1)}: the periods '{examples['period'].iloc[0]}' and "
            f"'{examples['period'].iloc[1]}' are of different kinds. Write all periods of a series one way."
        )
    return Calendar.of(named[0] if named else "date", rows["period_stamp"].unique(), options.period_unit)


def _matching(outcomes: pd.DataFrame, calendar: Calendar, keys: np.ndarray) -> tuple[pd.DataFrame, np.ndarray]:
    """The outcomes that lie on the forecasts' calendar, and their keys."""
    kind, stamp = outcomes["period_kind"].to_numpy(), outcomes["period_stamp"].to_numpy()
    if calendar.unit == "year" and (kind == "integer").any():
        years = (kind == "integer") & (stamp > 999) & (stamp < 3000)
        return outcomes[years], calendar.keys(np.array([seconds(year) for year in stamp[years]], np.int64))
    if calendar.unit == "integer" or (calendar.whole and (kind == calendar.unit).any()):
        own = kind == calendar.unit
        return outcomes[own], calendar.keys(stamp[own])
    outcomes, stamp = outcomes[kind == "date"], stamp[kind == "date"]
    distinct = np.unique(stamp)
    apart = len(np.unique(calendar.times(distinct))) == len(distinct)
    if calendar.whole and apart and (calendar.unit == "week" or on_month_edges(distinct)):
        return outcomes, calendar.keys(stamp)
    if apart:  # the same day only; an outcome on another day of a forecast's week or month is not its outcome
        own = np.isin(stamp, keys) | ~np.isin(calendar.times(stamp), calendar.times(keys))
    else:
        own = np.isin(stamp, keys)
        if calendar.length and len(np.unique(keys % calendar.length)) == 1:
            own = stamp % calendar.length == keys[0] % calendar.length
    return outcomes[own], stamp[own]


def build_series(
    name: str, rows: pd.DataFrame, outcomes: pd.DataFrame, options: ReadOptions
) -> tuple[Series, Calendar, np.ndarray]:
    """The series, its calendar, and the position in it of each of the forecasts' `rows`."""
    calendar = _calendar(rows, options)
    stamps = rows["period_stamp"].to_numpy()
    if calendar.whole and (rows["period_kind"] == "date").all():
        dated = outcomes["period_stamp"][outcomes["period_kind"] == "date"].unique()
        if len(np.unique(calendar.times(dated))) < len(dated):  # finer outcomes, so a date means that very day
            calendar = replace(calendar, whole=False)
    keys = calendar.keys(stamps)
    if len(distinct := np.unique(keys)) > MOST_PERIODS:
        raise InputError(f"{name} has over {MOST_PERIODS:,} periods. Choose fewer with --first and --last.")
    if (close := np.flatnonzero(np.diff(calendar.times(distinct)) == 0)).size:
        one, other = (np.argmax(keys == distinct[close[0] + k]) for k in (0, 1))
        raise InputError(f"{records.both(rows, one, other)}: two periods in one {calendar.unit}. Check --period-unit.")
    outcomes, outcome_keys = _matching(outcomes[outcomes["observed"].notna()], calendar, distinct)
    chosen = one_each(outcomes, outcome_keys)
    every = np.union1d(distinct, outcome_keys)
    observed = np.full(len(every), np.nan)
    observed[np.searchsorted(every, outcome_keys[chosen])] = outcomes["observed"].to_numpy()[chosen]
    series = Series(name, calendar.labels(every), every, calendar.times(every), observed)
    return series, calendar, np.searchsorted(every, keys)


def within(rows: pd.DataFrame, calendar: Calendar, options: ReadOptions) -> np.ndarray:
    """Which rows lie between the first and last period asked for."""
    inside, keys = np.ones(len(rows), bool), calendar.keys(rows["period_stamp"].to_numpy())
    for name, text, sign in (("first", options.first, 1), ("last", options.last, -1)):
        if text is not None:
            (period,) = parse_periods([str(text)], lambda _, name=name: name, options.date_order)  # type: ignore[misc]
            if period is None or period.kind not in (
                "date" if calendar.unit != "integer" else "",
                calendar.unit,
            ):
                raise InputError(f"Cannot use '{text}' as the {name} period. Write it like {rows['period'].iloc[0]}.")
            inside &= sign * keys >= sign * calendar.keys(np.array([period.stamp]))[0]
    return inside


def leads(rows: pd.DataFrame, calendar: Calendar) -> np.ndarray:
    """Steps on the calendar from each row's origin to its target; NaN without a comparable origin."""
    kind = rows["origin_kind"]
    comparable = ((kind != "") & ((kind == "integer") == (calendar.unit == "integer"))).to_numpy()
    distance = calendar.distance(rows["origin_stamp"].to_numpy(), rows["period_stamp"].to_numpy())
    return np.where(comparable, distance, np.nan)
