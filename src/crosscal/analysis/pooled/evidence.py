"""The tests of one record, given no forecaster and given all. docs/verdicts.md has the reasons for the weights."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from crosscal.analysis.pooled.records import Record
from crosscal.calibration.design import FEWEST_PERIODS
from crosscal.calibration.instruments import BOUND, instruments
from crosscal.calibration.moments import folded_scores, moments_tests
from crosscal.calibration.pooled import Bets, pooled_test, series_e_values

REFERENCES = ("none", "all")
POOLED_E, POOLED_T, SERIES_E, MOMENTS = "pooled_evalue", "pooled_t", "series_evalue", "moments"
RIVALS_ONE_BY_ONE = 3  # with more, `moments` is given their mean disagreement
TAIL = 0.8  # under overlap, the far tail of `moments` is too thin: its p-value is taken to this power


@dataclass(frozen=True)
class Claim:
    """What a bet would show, and its weight given none and given all."""

    fault: str
    weights: tuple[float, float]
    rival: str = ""


@dataclass(frozen=True)
class Evidence:
    """One test's result for a pool or for one series."""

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


def _consensus(disagreements: np.ndarray) -> np.ndarray:
    """The mean over the rivals who are there, or NaN."""
    present = (~np.isnan(disagreements)).sum(axis=1)
    return np.nansum(disagreements, axis=1) / np.where(present > 0, present, np.nan)


def _bets(record: Record) -> tuple[Bets, list[Claim]]:
    mean, spread = record.scores, folded_scores(record.scores).clip(-BOUND, BOUND)
    parameters = np.column_stack([record.median, record.width])
    own = np.concatenate([instruments(parameters[rows], record.places[rows]) for rows in record.rows])
    ones = np.ones(len(mean))
    bets = [
        (ones, mean, Claim("bias", (0.5, 0.2))),
        (ones, spread, Claim("spread", (0.5, 0.2))),
        (own[:, 0], mean, Claim("errors follow its own median", (0, 0.1))),
        (own[:, 1], spread, Claim("the size of errors follows its own spread", (0, 0.05))),
    ]
    if record.rivals:
        only = record.rivals[0] if len(record.rivals) == 1 else ""
        wider = Claim("the size of errors follows the rivals' spread", (0, 0.1), only)
        bets.append((_consensus(record.width_disagreements), spread, wider))
        bets.append(
            (_consensus(record.disagreements), mean, Claim("errors follow the rivals' medians", (0, 0.15), only))
        )
        for name, column in zip(record.rivals, record.disagreements.T, strict=True):
            bets.append((column, mean, Claim("errors follow a rival's median", (0, 0.2 / len(record.rivals)), name)))
    given, responses, claims = zip(*bets, strict=True)
    return Bets.on(np.column_stack(given), np.column_stack(responses)), list(claims)


def _log_weights(claims: Sequence[Claim], counted: np.ndarray) -> np.ndarray:
    """An array (reference, bet), whose weights sum to 1 over the bets that are `counted`."""
    weights = np.array([claim.weights for claim in claims]).T * counted
    with np.errstate(divide="ignore"):
        return np.log(weights / weights.sum(axis=1, keepdims=True))


def betting_evidence(record: Record) -> Iterator[Evidence]:
    """The pooled tests, and the e-value of each series if there are several."""
    bets, claims = _bets(record)
    log_weights = _log_weights(claims, bets.cost.any(axis=0))
    names = [panel.series.name for panel in record.panels]
    weights = np.bincount(record.series, record.series_shares)

    def found(
        test: str, reference: str, series: str, weight: float, strength: float, statistic: float, bet: int
    ) -> Evidence:
        claim = claims[bet]
        return Evidence(test, reference, record.horizon, series, weight, strength, statistic, claim.fault, claim.rival)

    pooled = pooled_test(bets, record.date, record.shares)
    where = names[0] if len(names) == 1 else ""
    for reference, own in zip(REFERENCES, log_weights, strict=True):
        log_e = np.logaddexp.reduce(own + pooled.log_e)
        yield found(POOLED_E, reference, where, weights.sum(), log_e, log_e / np.log(10), (own + pooled.log_e).argmax())
        if not record.is_single and not np.isnan(pooled.t_p_value[0]):
            strengths = own - np.log(np.maximum(pooled.t_p_value, 1e-300))
            best = np.nanargmax(strengths)
            yield found(POOLED_T, reference, where, weights.sum(), strengths[best], pooled.t[best], best)
    if len(names) > 1:
        by_series = series_e_values(bets, record.series, record.series_shares)
        for reference, own in zip(REFERENCES, log_weights, strict=True):
            totals, best = np.logaddexp.reduce(own + by_series, axis=1), (own + by_series).argmax(axis=1)
            for name, weight, log_e, bet in zip(names, weights, totals, best, strict=True):
                yield found(SERIES_E, reference, name, weight, log_e, log_e / np.log(10), bet)


def moments_evidence(record: Record) -> Iterator[Evidence]:
    """`moments` for each series, on all its periods: an absent rival counts as one who agrees."""
    apart = [record.disagreements, record.width_disagreements]
    if len(record.rivals) > RIVALS_ONE_BY_ONE:
        apart = [_consensus(columns) for columns in apart]
    regressors = np.nan_to_num(np.column_stack([record.median, record.width, *apart]))
    for panel, rows in zip(record.panels, record.rows, strict=True):
        places, scores = record.places[rows], record.scores[None, rows]
        if len(places) < FEWEST_PERIODS or not np.diff(places).all():
            continue
        for reference, x in zip(REFERENCES, (regressors[rows, :0], regressors[rows]), strict=True):
            (result,) = moments_tests(scores, instruments(x, places), places, panel.overlap)
            strength = -np.log(max(result.p_value, 1e-300)) * (TAIL if panel.overlap > 1 else 1)
            weight = record.series_shares[rows].sum()
            yield Evidence(
                MOMENTS, reference, record.horizon, panel.series.name, weight, strength, result.statistic, result.part
            )
