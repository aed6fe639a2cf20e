"""Finds the outcomes that a forecaster gave no chance, and the one or two that its rejection may rest on."""

import shlex
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from crosscal.analysis.verdicts.records import ForecastRecord
from crosscal.archive.model import Series

RARELY = 0.25  # an outlier lies so far out that a calibrated record of this length has fewer such on average
MOST_OUTLIERS = 10  # with more, no rejection rests on two of them


class Outcome(NamedTuple):
    """Names one period of one series. It may have been forecast at several horizons."""

    series: str
    period: str
    date: str  # the period without the name of its event
    label: str  # of the series

    @classmethod
    def of(cls, series: Series, position: int) -> Outcome:
        return cls(series.name, series.periods[position], series.dates[position], series.label)


def outcome_names(outcomes: Sequence[Outcome], records: Sequence[ForecastRecord]) -> list[str]:
    """Name outcomes for a note, with their series if the forecaster has several."""
    several = len({panel.series.name for record in records for panel in record.panels}) > 1
    return [f"{outcome.period} in {outcome.label}" if several else outcome.period for outcome in outcomes]


def leave_out_flags(outcomes: Sequence[Outcome]) -> str:
    """Write the flags that judge an archive without the dates of these outcomes."""
    dates = dict.fromkeys(outcome.date for outcome in outcomes)
    return " ".join(f"--leave-out {shlex.quote(f'{date}:{date}')}" for date in dates)


def given_no_chance(records: Sequence[ForecastRecord]) -> Iterator[tuple[Outcome, int, float]]:
    """Yield the outcome, the horizon and the observed value of each forecast that gave its outcome probability 0."""
    for record in records:
        for series, position in map(record.outcome_of, np.flatnonzero(record.no_chance)):
            yield Outcome.of(series, position), record.horizon, series.observed[position]


def outliers(records: Sequence[ForecastRecord]) -> list[Outcome]:
    """List the outliers, farthest out first, or none if they are too many for a rejection to rest on two."""
    distances = Counter[Outcome]()
    for record in records:
        lower, upper = record.bounds.lowest.ends[0], record.bounds.highest.ends[1]
        nearest = np.maximum(lower.min(axis=0), -upper.max(axis=0))
        far = 2 * special.ndtr(-nearest) * len(nearest) < RARELY
        if far.sum() > MOST_OUTLIERS:
            return []
        for row in np.flatnonzero(far):
            distances[Outcome.of(*record.outcome_of(row))] += nearest[row] ** 2
    return [outcome for outcome, _ in distances.most_common()]


def without(record: ForecastRecord, outcomes: Collection[Outcome]) -> ForecastRecord:
    """Give a record in which these outcomes are unknown. It is the record itself if that has none of them."""
    named = {(outcome.series, outcome.period) for outcome in outcomes}
    marks = [
        [(panel.series.name, panel.series.periods[position]) in named for position in track.index]
        for panel, track in zip(record.panels, record.tracks, strict=True)
    ]
    return record.without(np.concatenate(marks)) if any(map(any, marks)) else record
