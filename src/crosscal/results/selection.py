"""Selects the rows of an evaluation that are about some series, horizons or forecasters."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from crosscal.archive.selection import Selection, matching_series, require_known
from crosscal.results.contents import PanelInfo
from crosscal.results.stored import Table, where
from crosscal.results.table_set import TableSet
from crosscal.results.tables import TABLES

Kept = dict[str, list[Any]]  # the values to keep, by the column that holds them


def _known(tables: Mapping[str, pd.DataFrame], column: str) -> list[Any]:
    holders = (own[column] for name in ("series", "scorecard", "pooled", "scores") if column in (own := tables[name]))
    return list(dict.fromkeys(value for values in holders for value in values.dropna().unique().tolist()))


def checked_selection(tables: Mapping[str, pd.DataFrame], wanted: Selection) -> Kept:
    """Refuse names that the tables lack. A series may be named by a part of its name."""
    every: Kept = {"series": wanted.series, "horizon": wanted.horizons, "forecaster": wanted.forecasters}
    selection = {column: values for column, values in every.items() if values}
    for column, values in selection.items():
        if column == "series":
            selection[column] = matching_series(_known(tables, column), values)
        else:
            require_known(column, values, _known(tables, column))
    return selection


def selected_tables(tables: TableSet, selection: Kept) -> dict[str, Table]:
    """Filter each table by those of the selection's columns that are among its keys."""
    if "series" in selection:  # so that the datasets of other series go too
        datasets = tables["series"]["dataset"][tables["series"]["series"].isin(selection["series"])]
        selection = selection | {"dataset": datasets.unique().tolist()}
    selected = {}
    for name, table in tables.held.items():
        keys = {*TABLES[name].keys, "dataset"}.intersection(table.columns, selection)
        selected[name] = where(table, {key: selection[key] for key in keys})
    return selected


def selected_panels(panels: Iterable[PanelInfo], selection: Kept) -> list[PanelInfo]:
    def keeps(column: str, value: Any) -> bool:
        return value in selection.get(column, [value])

    narrowed = (
        replace(panel, forecasters=[name for name in panel.forecasters if keeps("forecaster", name)])
        for panel in panels
        if keeps("series", panel.series) and keeps("horizon", panel.horizon)
    )
    return [panel for panel in narrowed if panel.forecasters]
