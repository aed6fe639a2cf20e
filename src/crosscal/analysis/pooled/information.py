"""Which rival helps to predict whose errors, over all series and horizons."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from crosscal.analysis.pooled.records import Record
from crosscal.calibration.pooled_information import centred_errors, contrasts, information_scores, news


@dataclass(frozen=True)
class Help:
    """One rival's help in one pool."""

    rival: str
    n: int
    weight: float  # how many of the shared forecasts do not overlap
    score: float


def helps(record: Record) -> Iterator[Help]:
    if not record.rivals:
        return
    # A bias of so many units shifts the normal scores by that over the spread.
    own = np.column_stack(
        [record.median, np.divide(1, record.width, np.zeros(len(record.width)), where=record.width > 1e-150)]
    )
    weights = np.concatenate([contrasts(news(record.disagreements[rows], own[rows])) for rows in record.rows])
    errors = np.concatenate([centred_errors(record.scores[rows]) for rows in record.rows])
    present = ~np.isnan(record.disagreements)
    scores = information_scores(weights, errors, present, record.date, record.shares)
    yield from map(Help, record.rivals, present.sum(axis=0), record.series_shares @ present, scores)


def information_rows(found: Sequence[Help]) -> Iterator[tuple[str, int, float, float]]:
    """For each rival: its name, the shared forecasts, the largest statistic, and Bonferroni's p-value over pools."""
    by_rival = defaultdict(list)
    for item in found:
        by_rival[item.rival].append(item)
    for rival, items in sorted(by_rival.items()):
        n = sum(item.n for item in items)
        if run := [item for item in items if not np.isnan(item.score)]:
            scores, weights = abs(np.array([item.score for item in run])), np.array([item.weight for item in run])
            yield rival, n, scores.max(), min(1.0, (2 * special.ndtr(-scores) * weights.sum() / weights).min())
        else:
            yield rival, n, np.nan, np.nan
