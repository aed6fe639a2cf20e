"""Sets the uncertainty that each forecaster stated beside the errors that it made, in the outcome's own units."""

import numpy as np
import pandas as pd
from scipy import special

from crosscal.analysis.scorecard.placements import Placements
from crosscal.analysis.scorecard.stack import Pooling, Stack, rows_by
from crosscal.core.notes import Log
from crosscal.distributions.batches import batches


def _centre_and_sd(placed: Placements) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Give each forecast's mean and sd, and mark those where the median and a normal curve's sd stand in for them."""
    fan, from_range = placed.fan, ~np.isfinite(placed.mean + placed.sd)
    normal = (fan["outer_upper"] - fan["outer_lower"]) / (2 * special.ndtri((1 + fan["outer"]) / 2))
    return np.where(from_range, fan["centre"], placed.mean), np.where(from_range, normal, placed.sd), from_range


def uncertainty(stack: Stack, placed: Placements) -> dict[str, pd.DataFrame]:
    """Give the table `uncertainty`, unless no forecast states a size of error, as that of an event does not."""
    centre, sd, from_range = _centre_and_sd(placed)
    of_quantities = np.isnan([np.full(len(sd), np.nan), *placed.gaps.values()]).all(axis=0)
    if not (kept := np.isfinite(sd) & of_quantities).any():
        return {}
    group, keys = pd.factorize(stack.key(Pooling(by_series=True, by_horizon=True))[kept], sort=True)
    n, error = np.bincount(group), placed.observed - centre

    def total(values: np.ndarray) -> np.ndarray:
        return np.bincount(group, values[kept])

    stated, realised = np.sqrt(total(sd**2) / n), np.sqrt(total(error**2) / n)
    columns = {
        "n": n,
        "stated_sd": stated,
        "rmse": realised,
        "ratio": realised / np.where(stated > 0, stated, np.nan),
        "mean_error": total(error) / n,
        "from_range": total(from_range).astype(int),
        "in_open_bin": total(placed.in_open_bin).astype(int),
    }
    return {"uncertainty": pd.DataFrame(stack.labels(keys) | columns)}


def note_open_bins(stack: Stack, log: Log) -> None:
    """Count, for each series, the outcomes that fell in a bin with no outer edge."""
    observed, is_open = stack.of_tracks(lambda track: track.observed), np.zeros(len(stack.date), bool)
    for rows, forecast in batches(track.forecast for track in stack.tracks):
        is_open[rows] = forecast.in_open_bin(observed[rows])
    for series, rows in rows_by(stack.series) if is_open.any() else ():
        if len(outside := rows[is_open[rows]]):
            outcomes, of = (len(np.unique(stack.date[own])) for own in (outside, rows))
            log.note(
                "open bins",
                f"{outcomes:,} of {of:,} outcomes fell in an open bin, which concerns {len(outside):,} of "
                f"{len(rows):,} forecasts. The tests use only the bin's probability. Scores, errors and fans take the "
                "bin to be as wide as its neighbour, so they are rough there.",
                stack.series_names[series],
            )
