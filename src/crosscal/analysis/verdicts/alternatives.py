"""Lists the faults that a record is tested for. Each is a bet on the scores' mean, spread or shape."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from crosscal.analysis.verdicts.records import ForecastRecord
from crosscal.stats import running
from crosscal.stats.bets import Bets, MeanBets, ShapeBets, SpreadBets
from crosscal.stats.disagreement import consensus
from crosscal.stats.instruments import instruments

RIVALS_LEARNT = 15  # those with the most forecasts; the cost grows with the cube of this
PRIOR = 3.0  # shrinks each coefficient towards 0 as much as this many dates with no error would
LARGEST = 3.0  # of a score that is learnt from, and of the mean that is bet on


@dataclass(frozen=True)
class Fault:
    """Describes one way of not being calibrated."""

    words: str
    weights: tuple[float, float]  # given none, and given all; shared by all bets on it
    of_size: bool = False  # whether it concerns the size of the errors, whatever their sign


BIAS = Fault("bias", (0.45, 0.18))
OWN_MEDIAN = Fault("errors follow its own median", (0, 0.1))
RIVALS_MEDIAN = Fault("errors follow its rivals' medians", (0, 0.1))
ONE_RIVAL = Fault("errors follow a rival's median", (0, 0.15))
ALL_AT_ONCE = Fault("errors follow the forecasts", (0, 0.1))
SPREAD = Fault("wrong spread", (0.45, 0.18), of_size=True)
OWN_SPREAD = Fault("the size of errors follows its own spread", (0, 0.05), of_size=True)
RIVALS_SPREAD = Fault("the size of errors follows its rivals' spread", (0, 0.1), of_size=True)
ALL_SPREADS = Fault("the size of errors follows the forecasts", (0, 0), of_size=True)  # only `moments` tests it
SHAPE = Fault("wrong shape", (0.1, 0.04))


@dataclass(frozen=True)
class Alternatives:
    """Holds a record's bets. The other fields have an entry for each bet, in their order."""

    bets: list[Bets]
    faults: list[Fault]
    rivals: list[str]  # whom the bet is against, if one
    log_weights: np.ndarray  # (reference, bet); each row's weights sum to 1

    def instrument(self, bet: int) -> np.ndarray:
        """Give one bet's instrument for each forecast."""
        return [column for own in self.bets for column in own.instruments.T][bet].copy()


def _learnt_mean(record: ForecastRecord, own_median: np.ndarray) -> np.ndarray:
    """Predict each score from several rivals at once, by a regression on the outcomes known at its origin."""
    layout, apart = record.layout, record.disagreements
    if not record.rivals:
        return np.zeros(len(own_median))
    most_present = np.argsort(np.isnan(apart).sum(axis=0), kind="stable")[:RIVALS_LEARNT]
    features = np.column_stack([np.ones(len(apart)), own_median, consensus(apart), apart[:, most_present]])
    scores = record.scores.clip(-LARGEST, LARGEST)
    history = running.OutcomeHistory(np.arange(len(scores)), layout.date + 1, scores)
    overlap = max(panel.overlap for panel in record.panels)
    past = running.RunningFit(record.dates_known, layout.date, layout.series, overlap, history)
    return past.predict(np.nan_to_num(features), scores, [PRIOR] * features.shape[1]).clip(-LARGEST, LARGEST)


def build_alternatives(record: ForecastRecord) -> Alternatives:
    """Place all bets on a record, and share the level among those that have something at stake."""
    parameters, ones = np.column_stack([record.median, record.width]), np.ones(len(record.scores))
    median, width = np.concatenate([instruments(parameters[rows], record.places[rows]) for rows in record.rows]).T
    bounds, apart = record.bounds, record.disagreements
    bets = [
        ShapeBets(bounds),
        SpreadBets(np.column_stack([ones, width, consensus(record.width_disagreements)]), bounds),
        MeanBets(np.column_stack([ones, median, _learnt_mean(record, median), consensus(apart), apart]), bounds),
    ]
    faults = [SHAPE] * len(ShapeBets.HALF_WAVES) + [SPREAD, OWN_SPREAD, RIVALS_SPREAD]
    faults += [BIAS, OWN_MEDIAN, ALL_AT_ONCE, RIVALS_MEDIAN]
    only = record.rivals[0] if len(record.rivals) == 1 else ""
    rivals = [only if fault in (RIVALS_SPREAD, RIVALS_MEDIAN) else "" for fault in faults] + record.rivals
    faults += [ONE_RIVAL] * len(record.rivals)

    counts = Counter(faults)
    at_stake = np.concatenate([(abs(own.instruments) > 0).any(axis=0) for own in bets])
    weights = np.array([fault.weights for fault in faults]).T * at_stake / [counts[fault] for fault in faults]
    with np.errstate(divide="ignore"):
        return Alternatives(bets, faults, rivals, np.log(weights / weights.sum(axis=1, keepdims=True)))
