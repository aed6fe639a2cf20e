"""Checks each record's numbers against the rules of its family, and says what is wrong in the source's own words."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from crosscal._utils.text import listed
from crosscal.core.notes import Log
from crosscal.core.options import ReadOptions
from crosscal.distributions.checks import NOT_NEGATIVE, POSITIVE, PROBABILITY, SLACK, Rule
from crosscal.distributions.families import FAMILIES
from crosscal.io.layouts import records
from crosscal.io.tables.table import categorical

LARGEST = 1e70  # beyond this, the squares of standardised errors could overflow
MOST_TIES = 0.1  # of the outcomes; with more, a half is a result of its own, and the event has three
_SHOWN = 100  # bad values that get a message of their own


def _headings(frame: pd.DataFrame, column: str, stated: Mapping[str, str], at: np.ndarray) -> np.ndarray:
    """Give the heading that the numbers of `column` stood under, for the rows that `at` marks."""
    if "heading" in frame and column in ("predicted", "probability"):
        return np.asarray(frame["heading"].array[at], object)
    return np.full(at.sum(), stated.get(column, column), object)


def _flag(frame: pd.DataFrame, bad: np.ndarray, column: str, stated: Mapping[str, str], advice: str) -> None:
    if not bad.any():
        return
    cells = pd.DataFrame({"heading": _headings(frame, column, stated, bad), "value": frame[column].to_numpy()[bad]})
    rows = np.flatnonzero(bad)
    for size, keys in ((_SHOWN, ["heading", "value"]), (None, ["heading"])):
        for own in list(cells.groupby(keys, sort=False, dropna=False).indices.values())[:size]:
            heading, value = cells.iloc[own[0]]
            shown = "wrong" if size is None else "empty" if np.isnan(value) else f"{value:.12g}"
            alike = np.zeros(len(frame), bool)
            alike[rows[own]] = True
            records.flag(frame, alike, f"{heading} is {shown}{advice}")


def _without_rounding_error(values: np.ndarray, rule: Rule) -> np.ndarray:
    """Take a probability of 1.0000000000000002, as a sum of others may give, for 1."""
    nearest = values.clip(0, 1 if rule is PROBABILITY else None)
    with np.errstate(invalid="ignore"):
        return np.where(abs(values - nearest) <= SLACK, nearest, values)


def _is_extreme(values: np.ndarray, rule: Rule) -> np.ndarray:
    return (values > LARGEST) | (values < (1 / LARGEST if rule is POSITIVE else -LARGEST))


def is_sound(frame: pd.DataFrame) -> np.ndarray:
    """Mark the rows that have no fault, and that `check_parameters` will leave alone. All must be of one family."""
    sound = (frame["fault"] == "").to_numpy(copy=True)
    for column, rule in FAMILIES[frame["family"].iloc[0]].columns.items():
        values = frame[column].to_numpy()
        sound &= rule.holds(values) & ~_is_extreme(values, rule)
    return sound


def _drop_unbounded(frame: pd.DataFrame, stated: Mapping[str, str], log: Log) -> None:
    """Leave out the infinite ends of intervals, which say nothing about where the outcome will lie."""
    if "quantile_level" not in frame or "predicted" not in frame or not np.isinf(frame["predicted"].to_numpy()).any():
        return
    value, level = frame["predicted"].to_numpy(), frame["quantile_level"].to_numpy()
    ends = (frame["family"] == "quantile").to_numpy() & np.isinf(value) & (np.sign(value) == np.sign(level - 0.5))
    if ends.any():
        family = frame["family"].array
        frame["family"] = categorical(np.where(ends, -1, family.codes), [*family.categories, ""])
        titles = listed(list(pd.unique(_headings(frame, "predicted", stated, ends))))
        log.note(
            "infinite bounds",
            f"infinite bounds in {titles} are left out: {ends.sum():,}. A forecast is tested and scored on its finite "
            "quantiles, and left out if it has none.",
            records.where(frame, ends.argmax()),
        )


def check_parameters(frame: pd.DataFrame, headings: Mapping[str, str], options: ReadOptions, log: Log) -> None:
    """Flag the rows that break a rule of their family."""
    if options.by_values:
        _drop_unbounded(frame, headings, log)
    for name, family in FAMILIES.items():
        own = (frame["family"] == name).to_numpy()
        for column, rule in family.columns.items() if own.any() else ():
            values = frame[column].to_numpy()
            bad = own & ~rule.holds(values)
            if bad.any() and rule in (PROBABILITY, NOT_NEGATIVE):
                frame[column] = values = _without_rounding_error(values, rule)
                bad &= ~rule.holds(values)
            _flag(frame, bad, column, headings, f". Make it {rule.wanted}.")
            if (extreme := own & _is_extreme(values, rule) & ~bad & np.isfinite(values)).any():
                titles = _headings(frame, column, headings, extreme)
                records.flag(frame, extreme, f"{titles[0]} is too extreme to compute with. Change the units.")


def leave_out_ties(forecasts: pd.DataFrame, outcomes: pd.DataFrame | None, log: Log) -> None:
    """Beside probabilities of an event, take a few outcomes of 0.5 as ties: it neither happened nor failed to."""
    known = forecasts if outcomes is None else outcomes
    families = [FAMILIES[name] for name in forecasts["family"].unique() if name]
    if "observed" not in known or not families or not all(family.of_events for family in families):
        return
    observed = known["observed"].to_numpy()
    if 0 < (tied := observed == 0.5).sum() <= MOST_TIES * np.count_nonzero(~np.isnan(observed)):
        known["observed"] = np.where(tied, np.nan, observed)
        count = len(known[tied].drop_duplicates([name for name in ("series", "period", "event") if name in known]))
        log.note(
            "ties",
            f"an outcome of 0.5 is taken as a tie, and left out. Such outcomes: {count:,}. The probabilities are "
            "tested as those of the event, given that there is no tie.",
            records.where(known, tied.argmax()),
        )
