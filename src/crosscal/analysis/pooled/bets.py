"""The faults that a record is tested for. Each is a bet on the errors, or on their size, given one instrument."""

from dataclasses import dataclass

import numpy as np

from crosscal.analysis.pooled.records import Record
from crosscal.calibration.instruments import instruments
from crosscal.calibration.moments import folded_scores
from crosscal.calibration.pooled import Bets

LARGEST_SIZE = 2.0  # of a folded score, so that outcomes which are rounded to the median count for little


@dataclass(frozen=True)
class Fault:
    words: str
    of_size: bool  # whether it shows in the size of the errors, or in the errors themselves
    weights: tuple[float, float]  # given none, and given all


BIAS = Fault("bias", False, (0.5, 0.2))
SPREAD = Fault("wrong spread", True, (0.5, 0.2))
OWN_MEDIAN = Fault("errors follow its own median", False, (0, 0.1))
OWN_SPREAD = Fault("the size of errors follows its own spread", True, (0, 0.05))
RIVALS_SPREAD = Fault("the size of errors follows its rivals' spread", True, (0, 0.1))
RIVALS_MEDIAN = Fault("errors follow its rivals' medians", False, (0, 0.15))
ONE_RIVAL = Fault("errors follow a rival's median", False, (0, 0.2))  # for all rivals together


@dataclass(frozen=True)
class Slate:
    """A record's bets, with an entry for each."""

    bets: Bets
    faults: list[Fault]
    rivals: list[str]  # whom the bet is against, if one
    log_weights: np.ndarray  # (reference, bet); each row's weights sum to 1


def consensus(disagreements: np.ndarray) -> np.ndarray:
    """The mean over the rivals who are there, or NaN."""
    present = (~np.isnan(disagreements)).sum(axis=1)
    return np.nansum(disagreements, axis=1) / np.where(present > 0, present, np.nan)


def _size_bounds(lowest: np.ndarray, highest: np.ndarray) -> np.ndarray:
    nearest, farthest = np.maximum(np.maximum(lowest, -highest), 0), np.maximum(-lowest, highest)
    return folded_scores(np.array([nearest, farthest])).clip(-LARGEST_SIZE, LARGEST_SIZE)


def slate(record: Record) -> Slate:
    parameters = np.column_stack([record.median, record.width])
    own = np.concatenate([instruments(parameters[rows], record.places[rows]) for rows in record.rows])
    faults, columns = [BIAS, SPREAD, OWN_MEDIAN, OWN_SPREAD], [np.ones((len(own), 2)), own]
    rivals = [""] * len(faults)
    if record.rivals:
        faults += [RIVALS_SPREAD, RIVALS_MEDIAN] + [ONE_RIVAL] * len(record.rivals)
        columns += [consensus(record.width_disagreements), consensus(record.disagreements), record.disagreements]
        rivals += [record.rivals[0] if len(record.rivals) == 1 else ""] * 2 + record.rivals
    responses = np.dstack([record.score_bounds, _size_bounds(*record.score_bounds)])
    bets = Bets.on(np.column_stack(columns), *responses[:, :, [int(fault.of_size) for fault in faults]])

    weights = np.array([fault.weights for fault in faults]).T * bets.cost.any(axis=0)
    weights[:, [fault is ONE_RIVAL for fault in faults]] /= max(len(record.rivals), 1)
    with np.errstate(divide="ignore"):
        return Slate(bets, faults, rivals, np.log(weights / weights.sum(axis=1, keepdims=True)))
