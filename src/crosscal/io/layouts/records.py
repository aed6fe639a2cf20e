"""Defines records, the form that every source is turned into: a DataFrame with a row for each row of a forecast.

Text columns are categorical: `series`, `period`, `origin`, `forecaster`, `family`, `key` (a sample or
component), `file` and `fault`. Number columns are `horizon`, `observed`, `row` and the families'
parameters. A row with an empty `family` carries at most an outcome. A row that cannot be used has its
reason in `fault`, which counts only if the row is selected. The parts of the series' name stand in columns
of their own, for matching with a separate table of outcomes.

Where they apply, `event` tells a date's events apart, `horizon_unit` is the unit that a horizon was given in, and
`steps_ahead` and `overlap_steps` are the archive's own counts of steps. `round_id` is the round, where that is not
the origin. A row with no `family` but a reason in `absent` stands for a forecast that was due and is missing: it
gives the benchmark a target. Outcomes have `release`, which is larger for the preferred version
of one outcome, `released`, its date in seconds, and `released_by`, the last second that this date may stand for.
`heading` is the column that a wide table's number stood in. A hub's record may stand for all rows of its forecast,
as `io/spool.py` explains.
"""

from collections.abc import Callable, Mapping, Sequence
from types import MappingProxyType
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd
from pandas.api.types import union_categoricals

from crosscal.archive.model import Hub
from crosscal.archive.panel import JOIN, UNNAMED
from crosscal.core.options import ReadOptions
from crosscal.io.categories.order import Order
from crosscal.io.layouts.columns import CARRIED, ColumnRoles, spelling
from crosscal.io.layouts.naming import Naming
from crosscal.io.spool import Spool
from crosscal.io.tables.table import categorical

PART = "part:"
Transform = Literal["annual", "year_on_year", "mean", "fall"]


class Target(NamedTuple):
    """What a publisher knows of one series' targets. Its origins are rounds, whose own period is never over yet."""

    # How the outcomes follow from the table: as the option growth has it, as the mean over the target's period, or as
    # 1 if the level fell from the period before. With None they are taken as they stand.
    transform: Transform | None = None
    delay: int = 0  # months before an origin starts whose outcomes were not yet published


class Records(NamedTuple):
    """What a source holds, in the form that `assemble` takes."""

    forecasts: pd.DataFrame
    outcomes: pd.DataFrame | None  # None where they stand in the forecasts' own rows
    options: ReadOptions  # the user's, with what the source itself settles
    facts: list[tuple[str, str]]  # how it was read
    naming: Naming
    hub: Hub | None = None
    forecasters: Sequence[str] = ()  # who are to be accounted for, even if they have no records
    pending: bool = True  # whether the benchmark also forecasts periods that have no outcome
    targets: Mapping[str, Target] = MappingProxyType({})  # by series
    # The categories that the source lists for a series, by the parts of its name
    listed_order: Callable[[Mapping[str, str]], Order | None] | None = None
    headings: Mapping[str, str] = MappingProxyType({})  # what the source calls each role, for messages
    spool: Spool | None = None


def from_tidy(rows: pd.DataFrame, source: str, options: ReadOptions, *, pending: bool = True) -> Records:
    """Make records of rows that a publisher's reader has given the records' own columns, outcomes included."""
    defaults = {"family": "", "fault": "", "file": source, "row": 0}
    rows = pd.DataFrame({**defaults, **rows}).fillna(defaults)
    frame = rows.assign(**{PART + "series": rows["series"]}, row=rows["row"].astype(np.int32))
    for name in frame.select_dtypes(exclude="number"):
        frame[name] = categorical(*pd.factorize(frame[name].fillna("")))
    return Records(frame, None, options, [], Naming.of(["series"], []), pending=pending)


def constant(text: str, count: int) -> pd.Categorical:
    return categorical(np.zeros(count, int), [text])


def joined(parts: Sequence[pd.Categorical], count: int) -> pd.Categorical:
    """The parts' texts, joined row by row."""
    if not parts:
        return constant(UNNAMED, count)
    result = parts[0]
    for part in parts[1:]:
        size = len(part.categories)
        codes, pairs = pd.factorize(result.codes.astype(np.int64) * size + part.codes)
        result = categorical(codes, [f"{result.categories[k // size]}{JOIN}{part.categories[k % size]}" for k in pairs])
    return result


def start(columns: ColumnRoles, faults: Mapping[int, str]) -> pd.DataFrame:
    """The columns that say where each row of a table belongs and where it came from."""
    table = columns.table
    parts = {PART + spelling(title): table.text(title) for title in columns.series}
    codes = np.zeros(len(table), int)
    codes[list(faults)] = 1 + np.arange(len(faults))
    frame = {
        "series": joined(list(parts.values()), len(table)),
        "period": table.text(columns.get("period")),
        "file": table.file_of_rows(),
        "row": table.rows.astype(np.int32),
        "fault": categorical(codes, ["", *faults.values()]),
    }
    if event := columns.get("event"):
        frame["event"] = table.text(event)
    frame |= {title.removeprefix(CARRIED): table.text(title) for title in table.columns if title.startswith(CARRIED)}
    return pd.DataFrame(frame | parts, copy=False)


def flag(frame: pd.DataFrame, bad: np.ndarray, reason: str) -> None:
    """Give a reason to those `bad` rows that have none yet."""
    if bad.any():
        fault = frame["fault"].array
        codes = np.where(bad & (fault == ""), len(fault.categories), fault.codes)
        frame["fault"] = categorical(codes, [*fault.categories, reason])


def concat(frames: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """Stack frames, keeping text categorical. A column that a frame lacks is empty there."""
    stacked = {}
    for name in dict.fromkeys(name for frame in frames for name in frame):
        if any(name in frame and frame[name].dtype == "category" for frame in frames):
            pieces = [frame[name].array if name in frame else constant("", len(frame)) for frame in frames]
            whole = union_categoricals(pieces)
            stacked[name] = whole.rename_categories(whole.categories.astype(object))  # so that it can be stacked again
        else:
            stacked[name] = np.concatenate([f[name] if name in f else np.full(len(f), np.nan) for f in frames])
    return pd.DataFrame(stacked, copy=False)


def where(frame: pd.DataFrame, position: int | np.integer) -> str:
    return f"{frame['file'].iloc[position]}, row {frame['row'].iloc[position]}"


def both(frame: pd.DataFrame, one: int | np.integer, other: int | np.integer) -> str:
    """The places of two rows, the earlier first."""
    one, other = sorted((one, other), key=lambda at: (frame["file"].iloc[at], frame["row"].iloc[at]))
    if where(frame, one) == where(frame, other):
        headings = dict.fromkeys(frame["heading"].iloc[[one, other]]) if "heading" in frame else ()
        return ", ".join([where(frame, one), *filter(None, [" and ".join(headings)])])
    if frame["file"].iloc[one] == frame["file"].iloc[other]:
        return f"{where(frame, one)} and row {frame['row'].iloc[other]}"
    return f"{where(frame, one)} and {where(frame, other)}"
