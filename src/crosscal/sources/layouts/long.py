"""Long tables: the tidy archive, scoringutils' tables and hubverse model output."""

from dataclasses import replace

import numpy as np
import pandas as pd

from crosscal.errors import InputError, suggest
from crosscal.forecasts.checks import ANY
from crosscal.forecasts.families import FAMILIES
from crosscal.messages import Log
from crosscal.sources.layouts import records
from crosscal.sources.layouts.columns import PARAMETERS, SHARES, Columns, spelling
from crosscal.sources.options import ReadOptions
from crosscal.sources.tabular import numbers
from crosscal.sources.tabular.table import Table, categorical

_SPELLINGS = {spelling(name): name for name in FAMILIES} | {
    "gaussian": "normal", "t": "student_t", "splitnormal": "two_piece_normal", "binary": "bernoulli",
    "quantiles": "quantile", "samples": "sample", "ensemble": "sample",
}  # fmt: skip
_NAMES = ["", *FAMILIES]


def _missing(text: pd.Categorical) -> np.ndarray:
    return np.array([name.lower() in numbers.MISSING for name in text.categories], bool)[text.codes]


def is_long(columns: Columns) -> bool:
    """Whether the table has the columns of some family, or at least names families."""
    have = set(columns.roles)
    complete = any(set(family.columns) <= have for family in FAMILIES.values())
    return complete or bool(have & {"family", "output_type", "predicted", "quantile_level", "sample_id"})


def _families(frame: pd.DataFrame, stated: pd.Categorical, filled: dict[str, np.ndarray]) -> np.ndarray:
    """Each row's place in `_NAMES`: by name, or else by the columns that it fills."""
    known = [_SPELLINGS.get(spelling(text), "") for text in stated.categories]
    family = np.array([_NAMES.index(name) for name in known], np.int8)[stated.codes]
    anything = np.any([filled[name] for name in PARAMETERS if name != "quantile_level"], axis=0)
    unknown = (family == 0) & ~_missing(stated) & anything
    for text in pd.unique(stated[unknown])[:100]:
        records.flag(frame, unknown & (stated == text), f"there is no family '{text}'. {suggest(text, FAMILIES)}")
    for code, kind in enumerate(FAMILIES.values(), 1):
        needed = [filled[name] for name, rule in kind.columns.items() if rule is not ANY]
        if kind.key:
            ends = [filled[name] for name, rule in kind.columns.items() if rule is ANY]
            needed.append(np.any(ends, axis=0) if ends else filled[kind.key])
        family[(family == 0) & ~unknown & np.all(needed, axis=0)] = code
    records.flag(
        frame,
        (family == 0) & anything,
        "the row lacks a part of its forecast. Fill all columns of one family (such as mean and sd), or give "
        "predicted a quantile_level or sample_id. Point forecasts cannot be tested.",
    )
    return np.where(anything, family, 0)


def _hub_rows(columns: Columns, log: Log) -> Columns:
    """Turn output_type and output_type_id into the tidy archive's columns, and count other types."""
    table = columns.table
    kind = table.text(columns.roles["output_type"])
    kind = categorical(kind.codes, [text.lower() for text in kind.categories])
    usable = kind.isin(["quantile", "sample"])
    for name, count in kind[~usable].value_counts().items():
        log.skip(f"of output type '{name}'", count)
    table, sample = table.take(usable), (kind == "sample")[usable]
    title = columns.need("output_type_id")
    split = {f"{title} ": table.blank(title, ~sample), title: table.blank(title, sample)}
    columns.need("predicted")
    columns.table = replace(table, columns=table.columns | split)
    columns.roles |= {
        "family": columns.roles["output_type"],
        "quantile_level": title,
        "sample_id": f"{title} ",
    }
    return columns


def read_long(columns: Columns, options: ReadOptions, log: Log) -> pd.DataFrame:
    if columns.get("output_type"):
        columns = _hub_rows(columns, log)
    table: Table = columns.table
    roles = {role: title for role in ("horizon", "observed", *PARAMETERS) if (title := columns.get(role))}
    if not set(roles) & set(PARAMETERS):
        raise InputError(f"{table.name} has no column of forecasts. Name it with --column, as in predicted=NAME.")
    shares = [title for role, title in roles.items() if role in SHARES or role == "horizon"]
    values, faults = table.numbers(list(roles.values()), shares, options.decimal, log)
    frame = records.start(columns, faults)
    for role, title in roles.items():
        frame[role] = values[title]
    for role in ("origin", "forecaster"):
        frame[role] = table.text(columns.get(role))
    if columns.get("output_type"):  # only hub tables have this column
        frame["from_zero"] = spelling(columns.get("origin") or "") == "referencedate"
    keys = {role: table.text(columns.get(role)) for role in ("sample_id", "component")}
    filled = {
        name: frame[name].notna().to_numpy() if name in frame else np.zeros(len(frame), bool) for name in PARAMETERS
    }
    filled |= {role: ~_missing(text) for role, text in keys.items()}
    if "predicted" in frame and not set(columns.roles) & {"quantile_level", "sample_id", "probability"}:
        if not frame["predicted"].dropna().between(0, 1).all():
            raise InputError(
                f"{table.name} seems to hold point forecasts, which cannot be tested. Add a column quantile_level "
                "or sample_id, or name yours with --column."
            )
        frame["probability"], filled["probability"] = frame["predicted"], filled["predicted"]
    family = _families(frame, table.text(columns.get("family")), filled)
    frame["family"] = categorical(family, _NAMES)
    frame["key"] = records.joined(list(keys.values()), len(frame))
    for code in np.unique(family[family > 0]):
        kind = FAMILIES[_NAMES[code]]
        for name in kind.columns:
            if name not in frame:
                frame[name] = np.nan
        if kind.key in keys:
            records.flag(frame, (family == code) & ~filled[kind.key], f"{kind.key} is empty. Fill it in.")
    log.skip("with no forecast", ((family == 0) & (frame["fault"] == "")).sum())
    return frame
