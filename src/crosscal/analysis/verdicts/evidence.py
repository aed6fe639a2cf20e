"""Runs the tests of one record, given no forecaster and given all. docs/explanation/verdicts.md says why."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from crosscal.analysis.verdicts.alternatives import (
    ALL_AT_ONCE,
    ALL_SPREADS,
    BIAS,
    SPREAD,
    Fault,
    build_alternatives,
)
from crosscal.analysis.verdicts.records import ForecastRecord
from crosscal.stats.design import FEWEST_PERIODS
from crosscal.stats.disagreement import consensus
from crosscal.stats.instruments import instruments
from crosscal.stats.interval_moments import IntervalMoments, null_variances
from crosscal.stats.moments import SHARES, SHARES_ALONE
from crosscal.stats.pooled import PooledResult, pooled_test

REFERENCES = ("none", "all")
POOLED_E, POOLED_T, SERIES_E, MOMENTS = "pooled_evalue", "pooled_t", "series_evalue", "moments"
MOST_FOR_MOMENTS = 30  # series times horizons; with more, only its far tail would count
RIVALS_ONE_BY_ONE = 3  # with more, `moments` is given their mean disagreement
TAIL = 0.85  # under overlap, the far tail of `moments` is too thin: its p-value is taken to this power
MOMENTS_FAULTS = (BIAS, SPREAD, ALL_AT_ONCE, ALL_SPREADS)


@dataclass(frozen=True)
class VerdictEvidence:
    """Holds one test's result, for a pool or for one series."""

    test: str
    reference: str
    record: ForecastRecord
    place: int | None  # the position of the series in the record, or None for all
    weight: float  # how many of its forecasts do not overlap
    log_strength: float  # the log of an e-value, or of one over a p-value
    fault: Fault  # what the strongest bet or part looks for
    statistic: float = np.nan  # for the table `pooled`
    rival: str = ""
    instrument: np.ndarray | None = None  # of the strongest bet, for each forecast of the record

    @property
    def is_exact(self) -> bool:
        return self.test in (POOLED_E, SERIES_E)

    @property
    def rows(self) -> slice:
        return slice(None) if self.place is None else self.record.rows[self.place]

    @property
    def series(self) -> str:
        """Give the name of the series, or an empty string for several."""
        return "" if self.place is None else self.record.panels[self.place].series.name


def _betting_evidence(record: ForecastRecord) -> Iterator[VerdictEvidence]:
    """Yield the pooled tests and, if there are several series, the mean of their own e-values."""
    own, several = build_alternatives(record), len(record.panels) > 1
    results = (pooled_test(bets, record.layout) for bets in own.bets)
    pooled = PooledResult(*map(np.hstack, zip(*results, strict=True)))
    weights = np.bincount(record.layout.series, record.layout.shares)
    everywhere = None if several else 0
    has_t = not record.is_single and not np.isnan(pooled.t[0])

    def found(
        test: str, given: str, place: int | None, strength: float, statistic: float, bet: np.intp
    ) -> VerdictEvidence:
        fault, rival, instrument = own.faults[bet], own.rivals[bet], own.instrument(int(bet))
        return VerdictEvidence(test, given, record, place, weights.sum(), strength, fault, statistic, rival, instrument)

    for reference, log_weights in zip(REFERENCES, own.log_weights, strict=True):
        terms = log_weights + pooled.log_e
        log_e = np.logaddexp.reduce(terms)
        # Over many series, ranges that are too narrow pay a bet on bias too. The t-tests tell the two apart.
        plainest = np.nanargmax(log_weights + pooled.t**2 / 2) if has_t else terms.argmax()
        yield found(POOLED_E, reference, everywhere, log_e, log_e / np.log(10), plainest)
        if has_t:
            strength = np.nanmax(log_weights - np.log(np.maximum(pooled.t_p_value, 1e-300)))
            yield found(POOLED_T, reference, everywhere, strength, pooled.t[plainest], plainest)
        if several:
            terms = log_weights + pooled.series_log_e + np.log(weights / weights.sum())[:, None]
            log_e, (series, bet) = np.logaddexp.reduce(terms.ravel()), np.unravel_index(terms.argmax(), terms.shape)
            yield found(SERIES_E, reference, int(series), log_e, log_e / np.log(10), bet)


def _strength(p_value: float, overlap: int, slack: float) -> float:
    """Give the log of one over a p-value of `moments`, after taking off the `slack` standard errors that ties allow."""
    score = max(-special.ndtri(np.clip(p_value, 1e-300, 1) / 2) - slack, 0)
    return float(-(np.log(2) + special.log_ndtr(-score)) * (TAIL if overlap > 1 else 1))


def _moments_evidence(record: ForecastRecord) -> Iterator[VerdictEvidence]:
    """Yield `moments` for each series, on all its periods. An absent rival counts as one who agrees."""
    apart = [record.disagreements, record.width_disagreements]
    if len(record.rivals) > RIVALS_ONE_BY_ONE:
        apart = [consensus(columns) for columns in apart]
    regressors = np.nan_to_num(np.column_stack([record.median, record.width, *apart]))
    undetermined = (record.bounds.highest.mean - record.bounds.lowest.mean) / 2
    for place, (panel, rows) in enumerate(zip(record.panels, record.rows, strict=True)):
        places, intervals, shares = record.places[rows], record.bounds.stated[rows], record.layout.shares[rows]
        if len(places) < FEWEST_PERIODS or not np.diff(places).all():
            continue
        slack = shares @ undetermined[rows] / np.sqrt(shares @ null_variances(intervals))
        moments = IntervalMoments(intervals, places, panel.overlap, shares.sum())
        alone = np.array([moments.bias, moments.spread])
        given = np.r_[alone, moments.given(instruments(regressors[rows], places))]
        weighed = alone / SHARES_ALONE, alone / SHARES_ALONE if np.isnan(given[2:]).all() else given / SHARES
        for reference, p_values in zip(REFERENCES, weighed, strict=True):
            strength = _strength(np.nanmin(p_values), panel.overlap, slack)
            fault = MOMENTS_FAULTS[np.nanargmin(p_values)]
            yield VerdictEvidence(MOMENTS, reference, record, place, shares.sum(), strength, fault)


def gather_evidence(records: Sequence[ForecastRecord]) -> list[VerdictEvidence]:
    """Run every test on one forecaster's records."""
    evidence = [item for record in records for item in _betting_evidence(record)]
    if sum(len(record.panels) for record in records) <= MOST_FOR_MOMENTS:
        evidence += [item for record in records for item in _moments_evidence(record)]
    return evidence


def gather_again(record: ForecastRecord, earlier: Sequence[VerdictEvidence]) -> list[VerdictEvidence]:
    """Run on a changed record the tests that gave the `earlier` evidence on it."""
    with_moments = any(item.test == MOMENTS for item in earlier)
    return [*_betting_evidence(record), *(_moments_evidence(record) if with_moments else ())]
