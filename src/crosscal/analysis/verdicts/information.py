"""Tests which rival helps to predict whose errors, over all series and horizons."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from scipy import special

from crosscal.analysis.verdicts.pools import JudgedPanel
from crosscal.analysis.verdicts.records import ForecastRecord, by_date
from crosscal.archive.aligned.rivals import Pool
from crosscal.stats.bets import Layout
from crosscal.stats.pooled import date_shares
from crosscal.stats.pooled_information import centred_errors, contrasts, information_scores, news, unseen_variances


def _terms(record: ForecastRecord) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Give the first four arguments of `information_scores`."""
    # A bias of so many units shifts the normal scores by that over the spread.
    own = np.column_stack([record.median, 1 / np.where(record.width > 1e-150, record.width, np.inf)])
    bounds = np.array([0, *(rows.stop for rows in record.rows)])
    weights = contrasts(news(record.disagreements, own, bounds), bounds)
    errors = np.concatenate([centred_errors(record.scores[rows]) for rows in record.rows])
    return weights, errors, unseen_variances(record.bounds.stated, errors), ~np.isnan(record.disagreements)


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
    rivals = sorted({rival for record in records for rival in record.rivals})
    number = {rival: k for k, rival in enumerate(rivals)}
    # A weight counts the shared forecasts that do not overlap. It is 0 in a pool where the test did not run.
    n, scores, weights = np.zeros((3, len(records), len(rivals)))
    for at, record in enumerate(records):
        if columns := [number[rival] for rival in record.rivals]:
            *_, present = terms = _terms(record)
            found = information_scores(*terms, record.layout)
            n[at, columns], scores[at, columns] = present.sum(axis=0), abs(np.nan_to_num(found))
            weights[at, columns] = (record.layout.shares @ present) * ~np.isnan(found)
    ran = weights > 0
    p_values = np.where(ran, 2 * special.ndtr(-scores) * weights.sum(axis=0) / np.where(ran, weights, 1), 1.0)
    results = np.where(ran.any(axis=0), [scores.max(axis=0, initial=0), p_values.min(axis=0, initial=1)], np.nan)
    for rival, count, statistic, p_value in zip(rivals, n.sum(axis=0).tolist(), *results.tolist(), strict=True):
        yield {"rival": rival, "n": int(count), "statistic": statistic, "p_value": p_value}
