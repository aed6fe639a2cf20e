"""One forecaster's records, checked and turned into forecasts."""

import numpy as np
import pandas as pd

from crosscal.errors import InputError
from crosscal.forecasts.archive import Series, Track, listed
from crosscal.forecasts.base import POSITIVE, Forecast, InvalidForecast
from crosscal.forecasts.families import FAMILIES
from crosscal.forecasts.quantiles import LEVEL_DECIMALS, crosses
from crosscal.forecasts.stitched import Stitched
from crosscal.messages import Log
from crosscal.sources.layouts import records

LARGEST = 1e70  # beyond this, the squares of standardised errors could overflow
MOST_PARTS = 100_000  # quantiles, samples or bins in one forecast


def check_parameters(frame: pd.DataFrame) -> None:
    """Flag the rows that break a rule of their family."""
    for name, family in FAMILIES.items():
        own = (frame["family"] == name).to_numpy()
        for column, rule in family.columns.items() if own.any() else ():
            values = frame[column].to_numpy()
            bad = own & ~rule.holds(values)
            for value in pd.unique(values[bad])[:100]:
                shown = "empty" if np.isnan(value) else f"{value:g}"
                same = np.isnan(values) if np.isnan(value) else values == value
                records.flag(frame, bad & same, f"{column} is {shown}. Make it {rule.wanted}.")
            records.flag(frame, bad, f"{column} must be {rule.wanted}.")
            extreme = np.isfinite(values) & ((abs(values) > LARGEST) | ((rule is POSITIVE) & (values < 1 / LARGEST)))
            records.flag(frame, own & extreme, f"{column} is too extreme to compute with. Change the units.")


def _keys(rows: pd.DataFrame, family: type[Forecast]) -> np.ndarray:
    """Numbers that order the rows of one forecast, and are equal for duplicates."""
    if family.key is None:
        return np.zeros(len(rows))
    if family.key in family.columns:
        return np.nan_to_num(rows[family.key].to_numpy().round(LEVEL_DECIMALS), nan=-np.inf, neginf=-np.inf)
    key = rows["key"].array
    used, codes = np.unique(key.codes, return_inverse=True)
    return np.argsort(np.argsort(key.categories[used]))[codes]


def _duplicate(rows: pd.DataFrame, one: int, other: int, what: str) -> InputError:
    return InputError(
        f"{records.both(rows, one, other)}: duplicate {what} by {rows['forecaster'].iloc[one]} for "
        f"{rows['period'].iloc[one]}. Remove one, or name the column that tells them apart with --column "
        "forecaster=NAME, series=NAME or horizon=NAME."
    )


def _forecasts(rows: pd.DataFrame, family: type[Forecast], series: Series, log: Log) -> Track | None:
    keys = _keys(rows, family)
    order = np.lexsort((keys, rows["position"].to_numpy()))
    rows, keys = rows.iloc[order], keys[order]
    position = rows["position"].to_numpy()
    same = position[1:] == position[:-1]
    if (twice := np.flatnonzero(same & (keys[1:] == keys[:-1]))).size:
        raise _duplicate(rows, twice[0], twice[0] + 1, family.key or "forecast")
    if family.family == "quantile":
        value = rows["predicted"].to_numpy()
        if (crossing := np.flatnonzero(same & crosses(value[:-1], value[1:]))).size:
            periods, first = np.unique(position[crossing], return_index=True)
            named = [
                f"{series.periods[p]} ({records.both(rows, at, at + 1)})"
                for p, at in zip(periods[:6], crossing[first], strict=False)
            ]
            log.note(
                "crossing quantiles",
                f"the quantiles of {rows['forecaster'].iloc[0]} cross, so its forecast is left out for "
                f"{listed(named + [''] * (len(periods) - 6))}. Make them rise with the level.",
                series.name,
            )
            rows = rows[~np.isin(position, periods)]
    if rows.empty:
        return None
    index, starts, which = np.unique(rows["position"].to_numpy(), return_index=True, return_inverse=True)
    slot = np.arange(len(rows)) - starts[which]
    if slot.max() >= MOST_PARTS:
        raise InputError(f"{records.where(rows, slot.argmax())}: over {MOST_PARTS:,} rows in one forecast. Thin them.")
    arrays = np.full((len(family.columns), len(index), slot.max() + 1), np.nan)
    arrays[:, which, slot] = [rows[column].to_numpy() for column in family.columns]
    try:
        forecast = family(*(arrays if family.key else arrays[:, :, 0]))
        forecast.impossible(np.nan_to_num(series.observed[index]))
    except InvalidForecast as error:
        raise InputError(
            f"{records.where(rows, starts[error.position])}: {error.reason}. Correct the entry of "
            f"{rows['forecaster'].iloc[0]} for {series.periods[index[error.position]]}."
        ) from None
    return Track(index, forecast)


def build_track(rows: pd.DataFrame, series: Series, output_type: str | None, log: Log) -> Track | None:
    """`rows` carry the `position` of their period in the series. None if no forecast is usable."""
    names = sorted(rows["family"].unique())
    if {"quantile", "sample"} <= set(names):
        kept = output_type or "quantile"
        spare = rows["family"].isin({"quantile", "sample"} - {kept})
        spare &= rows["position"].isin(rows["position"][rows["family"] == kept])
        log.skip(f"for forecasts that also come as {kept} rows (see --output-type)", spare.sum())
        rows = rows[~spare]
    groups = [rows] if len(names) == 1 else [rows[rows["family"] == name] for name in names]
    built = (_forecasts(own, FAMILIES[name], series, log) for name, own in zip(names, groups, strict=True))
    parts = [track for track in built if track is not None]
    if len(parts) < 2:
        return parts[0] if parts else None
    index = np.concatenate([part.index for part in parts])
    order = np.argsort(index)
    if (twice := index[order][1:][np.diff(index[order]) == 0]).size:
        clash = rows[rows["position"] == twice[0]].drop_duplicates("family")
        raise _duplicate(clash, 0, 1, "forecast")
    source = np.repeat(np.arange(len(parts)), [len(part.index) for part in parts])
    return Track(index[order], Stitched(source[order], [part.forecast for part in parts]))
