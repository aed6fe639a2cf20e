"""Tabulate what a fan chart and a PIT histogram need, for any forecaster and series."""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from crosscal.analysis.cases import ScoredPanel
from crosscal.analysis.scorecard.placements import FAN, Placements, fan_columns
from crosscal.analysis.scorecard.stack import Pooling, Stack
from crosscal.distributions.batches import batches


class FanLabels(NamedTuple):
    """Lists the texts of a whole archive's table `fan`. It has a row for each forecast, so they are stored as codes."""

    series: pd.CategoricalDtype
    forecaster: pd.CategoricalDtype
    period: pd.CategoricalDtype

    @classmethod
    def of(cls, panels: Sequence[ScoredPanel]) -> Self:
        every = {scored.panel.series.name: scored.panel.series for scored in panels}
        periods = dict.fromkeys(label for series in every.values() for label in series.periods)
        texts = sorted(every), sorted({name for scored in panels for name in scored.tracks}), list(periods)
        return cls(*map(pd.CategoricalDtype, texts))


def fan(stack: Stack, labels: FanLabels) -> pd.DataFrame:
    """Give a row for each forecast that is not of categories."""
    ends, observed = np.empty((len(FAN), len(stack.date))), stack.of_tracks(lambda track: track.observed)
    for rows, forecast in batches(track.forecast for track in stack.tracks):
        ends[:, rows] = fan_columns(forecast, forecast.central_ranges())
    periods = [labels.period.categories.get_indexer(scored.panel.series.periods) for scored in stack.panels]
    columns = {
        "series": pd.Categorical(stack.series_names[1:], dtype=labels.series)[stack.series - 1],
        "horizon": stack.horizons[1:].astype(int)[stack.horizon - 1],
        "forecaster": pd.Categorical(stack.names, dtype=labels.forecaster)[stack.forecaster],
        "period": pd.Categorical.from_codes(stack.of_periods(periods), dtype=labels.period),
        "stamp": stack.stamps[stack.date],
        "observed": observed,
    }
    table, are_categories = pd.DataFrame(columns | dict(zip(FAN, ends, strict=True)), copy=False), stack.are_categories
    return table[~are_categories].reset_index(drop=True) if are_categories.any() else table


def pit_histogram(stack: Stack, placed: Placements) -> pd.DataFrame:
    """Count the PITs of each series, horizon and forecaster in equal bins. An interval is shared among its bins."""
    group, keys = pd.factorize(stack.key(Pooling(by_series=True, by_horizon=True)), sort=True)
    counts = {f"bin_{k}": count for k, count in enumerate(placed.pit_counts(group), 1)}
    return pd.DataFrame(stack.labels(keys) | {"n": np.bincount(group)} | counts)
