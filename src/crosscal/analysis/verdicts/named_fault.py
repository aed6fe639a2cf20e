"""Names the fault behind a rejection, and its direction.

The strongest test need not name the true fault. A large bias also puts outcomes far out, as narrow ranges do, and
narrow ranges also make the mean error large by chance. So a normal distribution is fitted to the scores in the place
of the evidence. The test's fault stands unless a bias or a wrong spread explains most of it.
"""

from typing import NamedTuple

import numpy as np

from crosscal.analysis.verdicts.alternatives import BIAS, SHAPE, SPREAD, Fault
from crosscal.analysis.verdicts.evidence import VerdictEvidence
from crosscal.stats.bets import ShapeBets
from crosscal.stats.intervals import ScoreBounds, ScoreIntervals, fit_normal

ABOVE, BELOW = "outcomes above", "outcomes below"
TOO_NARROW, TOO_WIDE = "ranges too narrow", "ranges too wide"
OF_CATEGORIES = {TOO_NARROW: "too confident", TOO_WIDE: "too cautious"}  # which state no ranges
PLAINLY_MORE = 1.5  # rare events fit a bias and a wrong spread about equally well, and the fault is then called a bias


class NamedFault(NamedTuple):
    fault: str
    direction: str = ""
    rival: str = ""


def _follows_instrument(evidence: VerdictEvidence, intervals: ScoreIntervals, weights: np.ndarray) -> bool:
    """Tell whether a bet won mostly because the errors vary with its instrument, and not by their constant part."""
    if evidence.instrument is None:
        return True
    placed = ~np.isnan(u := evidence.instrument[evidence.rows])
    values = (intervals.mean**2 + intervals.variance - 1 if evidence.fault.of_size else intervals.mean)[placed]
    weighted = (weights * u)[placed]
    constant = weighted.sum() * np.average(values, weights=weights[placed]) if placed.any() else 0.0
    return bool(abs(weighted @ values - constant) >= abs(constant))


def _shape_gain(scores: ScoreBounds, weights: np.ndarray) -> float:
    """Give the largest log likelihood ratio of any bet on the shape."""
    return float(np.tensordot(weights, ShapeBets(scores).log_ratios(), 1).max())


def _plain_fault(named: Fault, scores: ScoreBounds, weights: np.ndarray) -> NamedFault:
    """Choose among bias, spread and shape. Each of the first two is checked by a fit that allows for the other."""
    intervals, totals = scores.stated.distinct(weights)
    bias, spread, both = (
        fit_normal(intervals, totals, mean=mean, variance=variance)
        for mean, variance in ((True, False), (False, True), (True, True))
    )
    if named == SHAPE and _shape_gain(scores, weights) >= both.gain:
        return NamedFault(SHAPE.words)
    if named == BIAS and 2 * (both.gain - spread.gain) >= bias.gain or spread.log_variance * both.log_variance <= 0:
        is_spread = False
    else:
        stands = named == SPREAD and 2 * (both.gain - bias.gain) >= spread.gain
        is_spread = stands or spread.gain > PLAINLY_MORE * bias.gain
    if is_spread:
        return NamedFault(SPREAD.words, TOO_NARROW if spread.log_variance > 0 else TOO_WIDE)
    return NamedFault(BIAS.words, ABOVE if bias.mean > 0 else BELOW)


def name_fault(evidence: VerdictEvidence) -> NamedFault:
    """Name the fault that some evidence of a rejection shows."""
    record, rows = evidence.record, evidence.rows
    scores, shares = ScoreBounds(*(own[rows] for own in record.bounds)), record.layout.shares[rows]
    weights = shares / shares.sum()
    if evidence.fault not in (BIAS, SPREAD, SHAPE) and _follows_instrument(evidence, scores.stated, weights):
        return NamedFault(evidence.fault.words, rival=evidence.rival)
    named = _plain_fault(evidence.fault, scores, weights)
    tracks = record.tracks if evidence.place is None else [record.tracks[evidence.place]]
    if all(track.forecast.of_categories for track in tracks):
        return named._replace(direction=OF_CATEGORIES.get(named.direction, named.direction))
    return named
