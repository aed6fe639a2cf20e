"""The tests of one record, given no forecaster and given all. docs/verdicts.md says why each is valid."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import special

from crosscal.analysis.pooled.bets import BIAS, SPREAD, consensus, slate
from crosscal.analysis.pooled.records import Record
from crosscal.calibration.design import FEWEST_PERIODS
from crosscal.calibration.instruments import instruments
from crosscal.calibration.moments import PARTS, moments_tests
from crosscal.calibration.pooled import pooled_test, series_e_values

REFERENCES = ("none", "all")
POOLED_E, POOLED_T, SERIES_E, MOMENTS = "pooled_evalue", "pooled_t", "series_evalue", "moments"
RIVALS_ONE_BY_ONE = 3  # with more, `moments` is given their mean disagreement
TAIL = 0.8  # under overlap, the far tail of `moments` is too thin: its p-value is taken to this power
MOMENTS_FAULTS = (BIAS.words, SPREAD.words, "errors follow the forecasts", "the size of errors follows the forecasts")


@dataclass(frozen=True)
class Evidence:
    """One test's result, for a pool or for one series."""

    test: str
    reference: str
    horizon: int
    series: str  # empty for several
    weight: float  # how many of its forecasts do not overlap
    log_strength: float  # the log of an e-value, or of one over a p-value
    statistic: float
    fault: str
    rival: str = ""

    @property
    def is_exact(self) -> bool:
        return self.test in (POOLED_E, SERIES_E)


def betting_evidence(record: Record) -> Iterator[Evidence]:
    """The pooled tests and, if there are several series, the mean of their own e-values."""
    own, names = slate(record), [panel.series.name for panel in record.panels]
    weights = np.bincount(record.series, record.series_shares)
    everywhere = names[0] if len(names) == 1 else ""
    pooled = pooled_test(own.bets, record.date, record.shares)
    by_series = series_e_values(own.bets, record.series, record.series_shares)
    by_series += np.log(weights / weights.sum())[:, None]

    def found(test: str, reference: str, series: str, strength: float, statistic: float, bet: np.intp) -> Evidence:
        fault, rival = own.faults[bet].words, own.rivals[bet]
        return Evidence(test, reference, record.horizon, series, weights.sum(), strength, statistic, fault, rival)

    for reference, log_weights in zip(REFERENCES, own.log_weights, strict=True):
        terms = log_weights + pooled.log_e
        log_e = np.logaddexp.reduce(terms)
        yield found(POOLED_E, reference, everywhere, log_e, log_e / np.log(10), terms.argmax())
        if not record.is_single and not np.isnan(pooled.t_p_value[0]):
            strengths = log_weights - np.log(np.maximum(pooled.t_p_value, 1e-300))
            bet = np.nanargmax(strengths)
            yield found(POOLED_T, reference, everywhere, strengths[bet], pooled.t[bet], bet)
        if len(names) > 1:
            terms = log_weights + by_series
            log_e, (series, bet) = np.logaddexp.reduce(terms.ravel()), np.unravel_index(terms.argmax(), terms.shape)
            yield found(SERIES_E, reference, names[series], log_e, log_e / np.log(10), bet)


def _discounted(p_value: float, overlap: int, slack: float) -> float:
    """The log strength of a p-value of `moments`, less the `slack` in standard errors that ties could explain."""
    score = max(-special.ndtri(max(p_value, 1e-300) / 2) - slack, 0)
    return float(-(np.log(2) + special.log_ndtr(-score)) * (TAIL if overlap > 1 else 1))


def moments_evidence(record: Record) -> Iterator[Evidence]:
    """`moments` for each series, on all its periods: an absent rival counts as one who agrees."""
    apart = [record.disagreements, record.width_disagreements]
    if len(record.rivals) > RIVALS_ONE_BY_ONE:
        apart = [consensus(columns) for columns in apart]
    regressors = np.nan_to_num(np.column_stack([record.median, record.width, *apart]))
    lowest, highest = record.score_bounds
    for panel, rows in zip(record.panels, record.rows, strict=True):
        places, shares = record.places[rows], record.series_shares[rows]
        if len(places) < FEWEST_PERIODS or not np.diff(places).all():
            continue
        slack = shares @ (highest - lowest)[rows] / 2 / np.sqrt(shares.sum())
        for reference, x in zip(REFERENCES, (regressors[rows, :0], regressors[rows]), strict=True):
            (result,) = moments_tests(record.scores[None, rows], instruments(x, places), places, panel.overlap)
            strength, fault = (
                _discounted(result.p_value, panel.overlap, slack),
                MOMENTS_FAULTS[PARTS.index(result.part)],
            )
            yield Evidence(
                MOMENTS, reference, record.horizon, panel.series.name, shares.sum(), strength, result.statistic, fault
            )
