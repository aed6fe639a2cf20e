"""Unifies names that differ only in case, spacing, character width or a final full stop."""

import unicodedata

import numpy as np
import pandas as pd

from crosscal._utils.text import listed
from crosscal.core.notes import Log
from crosscal.io.layouts import records
from crosscal.io.spool import spooled_rows
from crosscal.io.tables.table import categorical

_IDENTITY = ["forecaster", "horizon", "period", "origin", "event", "family", "key", "quantile_level", "bin_lower"]


def _fold(name: str) -> str:
    return "".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")


def _renamed(column: pd.Series, names: dict[str, str]) -> pd.Categorical:
    return categorical(column.array.codes, [names.get(name, name) for name in column.array.categories])


def unify_names(found: records.Records, log: Log) -> None:
    """Give such names their commonest spelling, unless both forecast the same thing and so are two."""
    frame, outcomes = found.forecasts, found.outcomes
    parts = [name for name in frame if name.startswith(records.PART)]
    identity = [*parts, *(name for name in _IDENTITY if name in frame)]
    for column in ["forecaster", *parts]:
        names = {*frame[column].array.categories}
        if outcomes is not None and column in outcomes:
            names.update(outcomes[column].array.categories)
        if len(set(map(_fold, names))) == len(names):
            continue
        spellings: dict[str, list[str]] = {}
        counts = pd.Series(np.maximum(spooled_rows(frame), 1)).groupby(frame[column].array).sum()
        for name, count in sorted(counts.items(), key=lambda item: (-item[1], item[0])):
            if count:
                spellings.setdefault(_fold(name), []).append(name)
        for same in (same for same in spellings.values() if len(same) > 1):
            rows = frame[frame[column].isin(same) & (frame["family"] != "")]
            rows = (found.spool.unspooled(rows) if found.spool else rows)[identity]
            apart = rows.drop(columns=column).duplicated().sum() > rows.duplicated().sum()
            fate = "are kept apart, since they forecast the same periods" if apart else f"are all taken as '{same[0]}'"
            log.note("similar names", f"The names {listed([repr(name) for name in same])} {fate}.")
            if not apart:
                frame[column] = _renamed(frame[column], dict.fromkeys(same, same[0]))
                frame["series"] = records.joined([frame[part].array for part in parts], len(frame))
                del same[1:]
        if outcomes is not None and column in outcomes:
            matches = {name: spellings.get(_fold(name), []) for name in outcomes[column].array.categories}
            outcomes[column] = _renamed(outcomes[column], {n: own[0] for n, own in matches.items() if len(own) == 1})
