"""Tests which rival helps to predict whose errors, over all series and horizons."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from crosscal.analysis.verdicts.pools import JudgedPanel
from crosscal.analysis.verdicts.records import ForecastRecord, by_date
from crosscal.archive.aligned.rivals import Pool
from crosscal.stats.bets import Layout
from crosscal.stats.pooled import date_shares
from crosscal.stats.pooled_information import centred_errors, contrasts, information_scores, news, unseen_variances


class Help(NamedTuple):
    """Holds the evidence of one rival's help in one pool."""

    rival: str
    n: int
    weight: float  # how many of the shared forecasts do not overlap
    score: float


def _terms(record: ForecastRecord) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Give the first four arguments of `information_scores`."""
    # A bias of so many units shifts the normal scores by that over the spread.
    own = np.column_stack([record.median, 1 / np.where(record.width > 1e-150, record.width, np.inf)])
    bounds = np.array([0, *(rows.stop for rows in record.rows)])
    weights = contrasts(news(record.disagreements, own, bounds), bounds)
    errors = np.concatenate([centred_errors(record.scores[rows]) for rows in record.rows])
    return weights, errors, unseen_variances(record.bounds.stated, errors), ~np.isnan(record.disagreements)


def _helps(record: ForecastRecord) -> Iterator[Help]:
    weights, errors, unseen, present = _terms(record)
    scores = information_scores(weights, errors, unseen, present, record.layout)
    return map(Help, record.rivals, present.sum(axis=0), record.layout.shares @ present, scores, strict=True)


def helps_all(pooled: Sequence[Pool[JudgedPanel]], rival: str) -> tuple[int, float]:
    """Test whether one rival helps all the others together, and give the number of forecasts and the p-value.

    In a pool, the forecasters are taken as its series would be. The pools' statistics are then averaged, by the
    roots of their dates that do not overlap. However they are related, that mean varies no more than each of them.
    """
    n, scores, weights = 0, [], []
    for pool in pooled:
        records = [ForecastRecord(pool, name, [rival]) for name in pool.names if name != rival]
        if records := [record for record in records if record.rivals]:
            terms = [np.concatenate(own) for own in zip(*map(_terms, records), strict=True)]
            stamps, known_until = np.hstack([(record.stamps, record.known_until) for record in records])
            dates, date, known = by_date(stamps, known_until)
            layout = Layout(date, date_shares(dates, known), np.zeros(len(date), int), np.ones(len(date)))
            if not np.isnan(score := information_scores(terms[0], terms[1], terms[2], terms[3], layout)[0]):
                n += int(terms[3].sum())
                scores.append(score)
                weights.append(np.sqrt(layout.date_shares.sum()))
    return n, float(2 * special.ndtr(-abs(np.average(scores, weights=weights)))) if scores else np.nan


def information_rows(records: Sequence[ForecastRecord]) -> Iterator[dict[str, Any]]:
    """Yield a row for each rival: the largest statistic of any pool, and a weighted Bonferroni p-value."""
    by_rival = defaultdict(list)
    for record in records:
        for item in _helps(record) if record.rivals else ():
            by_rival[item.rival].append(item)
    for rival, items in sorted(by_rival.items()):
        row = {"rival": rival, "n": sum(item.n for item in items)}
        if run := [item for item in items if not np.isnan(item.score)]:
            scores, weights = abs(np.array([item.score for item in run])), np.array([item.weight for item in run])
            p_values = 2 * special.ndtr(-scores) * weights.sum() / weights
            row |= {"statistic": scores.max(), "p_value": min(1.0, p_values.min())}
        yield row
