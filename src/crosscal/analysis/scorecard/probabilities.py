"""Tabulates the reliability curves and Brier scores of probability forecasts."""

import numpy as np
import pandas as pd

from crosscal.analysis.scorecard.stack import EVERY_POOLING, OVER_SERIES, Stack, rows_by
from crosscal.analysis.scored_tracks import ScoredTrack
from crosscal.stats.reliability import MOST_BINS, brier_parts, probability_bins
from crosscal.stats.sizes import share


def _probability(track: ScoredTrack) -> np.ndarray:
    return track.forecast.event_probability() if track.forecast.of_events else np.full(len(track.index), np.nan)


def reliability_points(stack: Stack, rows: np.ndarray, probability: np.ndarray, happened: np.ndarray) -> pd.DataFrame:
    """Bin the probabilities of some rows, for each forecaster over all horizons and at each."""
    tables = []
    for pooling in OVER_SERIES:
        key, bins = stack.key(pooling)[rows], np.empty(len(rows), int)
        for _, own in rows_by(key):
            bins[own] = probability_bins(probability[own])
        groups = stack.groups(key * MOST_BINS + bins, rows)
        frequency, lower, upper = share(groups, happened)
        points = {"forecast": groups.mean(probability), "frequency": frequency, "lower": lower, "upper": upper}
        tables.append(pd.DataFrame(stack.labels(groups.labels // MOST_BINS) | points | {"n": groups.n}))
    return pd.concat(tables, ignore_index=True)


def _brier(stack: Stack, rows: np.ndarray, probability: np.ndarray, happened: np.ndarray) -> pd.DataFrame:
    keys, found = [], []
    for pooling in EVERY_POOLING:
        for key, own in rows_by(stack.key(pooling)[rows]):
            keys.append(key)
            found.append({"n": len(own)} | brier_parts(probability[own], happened[own])._asdict())
    return pd.DataFrame(found).assign(**stack.labels(np.array(keys)))


def probability_tables(stack: Stack) -> dict[str, pd.DataFrame]:
    """Make `reliability` and `brier`, if there are probability forecasts."""
    if not any(track.forecast.of_events for track in stack.tracks):
        return {}
    probability = stack.of_tracks(_probability)
    rows = np.flatnonzero(~np.isnan(probability))
    forecasts = rows, probability[rows], stack.of_tracks(lambda track: track.observed)[rows]
    return {"reliability": reliability_points(stack, *forecasts), "brier": _brier(stack, *forecasts)}
