"""Tabulates the reliability curves and ranked probability scores of forecasts of ordered categories."""

import numpy as np
import pandas as pd

from crosscal.analysis.scorecard.probabilities import reliability_points
from crosscal.analysis.scorecard.stack import EVERY_POOLING, Stack


def _reliability(stack: Stack, rows: np.ndarray) -> pd.DataFrame:
    """Treat each category as an event: all of them together, and then those of each label and rank."""
    numbers: dict[tuple[int, str], int] = {}
    pieces = []
    for series, track in zip(stack.series_of_tracks, stack.tracks, strict=True):
        if series.is_ranked:
            labels = np.array([numbers.setdefault(own, len(numbers)) for own in enumerate(series.categories, 1)])
            came = track.observed[:, None] == np.arange(1, len(labels) + 1)
            stated, count = track.forecast.category_probabilities().ravel(), len(track.index)
            pieces.append((np.full(count, len(labels)), np.tile(labels, count), stated, came.ravel()))
    sizes, label, probability, happened = map(np.concatenate, zip(*pieces, strict=True))
    rows, happened = rows.repeat(sizes), happened.astype(float)
    tables = [reliability_points(stack, rows, probability, happened).assign(category="", category_rank=None)]
    for (rank, name), number in sorted(numbers.items()):
        own = label == number
        points = reliability_points(stack, rows[own], probability[own], happened[own])
        tables.append(points.assign(category=name, category_rank=rank))
    return pd.concat(tables, ignore_index=True).astype({"category_rank": "Int64"})


def _mean_scores(stack: Stack, rows: np.ndarray, scores: np.ndarray) -> pd.DataFrame:
    keys = np.concatenate([stack.key(pooling)[rows] for pooling in EVERY_POOLING])
    keys, group, n = np.unique(keys, return_inverse=True, return_counts=True)
    return pd.DataFrame(
        stack.labels(keys) | {"n": n, "score": np.bincount(group, np.tile(scores, len(EVERY_POOLING))) / n}
    )


def category_reliability(stack: Stack) -> dict[str, pd.DataFrame]:
    """Make the table of that name, if there are forecasts of categories."""
    rows = np.flatnonzero(stack.are_categories)
    return {"category_reliability": _reliability(stack, rows)} if len(rows) else {}


def ranked_probability_scores(stack: Stack, scores: np.ndarray) -> dict[str, pd.DataFrame]:
    """Make the table `rps`, if there are forecasts of categories. `scores` has one for each row."""
    rows = np.flatnonzero(stack.are_categories)
    return {"rps": _mean_scores(stack, rows, scores[rows])} if len(rows) else {}
