"""Turns a forecaster's outcomes into the intervals of normal scores that the overall verdicts test."""

from collections.abc import Sequence

import numpy as np
from scipy import special

from crosscal.analysis.scored_tracks import ScoredTrack
from crosscal.distributions.batches import batches
from crosscal.distributions.intervals import PitInterval
from crosscal.stats.intervals import ScoreBounds, ScoreIntervals

FARTHEST_TIE = 4.0  # in normal scores, for an outcome that equals a stated minimum or maximum


def _tie_slack(tracks: Sequence[ScoredTrack], pits: np.ndarray) -> np.ndarray:
    """Give how far down and up ties could move PITs (end, forecast), as an array (down or up, end, forecast)."""
    observed, slack = np.concatenate([track.observed for track in tracks]), np.empty((*pits.shape, 2))
    for rows, forecast in batches(track.forecast for track in tracks):
        slack[:, rows] = [forecast.tie_slack(observed[rows], end[rows]) for end in pits]
    return np.moveaxis(slack * [-1, 1], 2, 0)


def score_bounds(tracks: Sequence[ScoredTrack], intervals: PitInterval, pit: str) -> ScoreBounds:
    """Give each forecast's interval, track after track. If `pit` is "random", that is the one point that was drawn."""
    if pit == "random":
        stated = ScoreIntervals(*[np.concatenate([track.scores for track in tracks])] * 2)
    else:
        stated = ScoreIntervals.of([intervals])
    pits = stated.pit_ends[:, 0]  # a tied outcome has one piece
    slack = _tie_slack(tracks, pits)
    tied = np.asarray((abs(slack) > 1e-12).any(axis=(0, 1)))
    if not tied.any():
        return ScoreBounds(stated, stated, stated)
    ends = special.ndtri((pits + slack)[..., tied].round(14).clip(0, 1))
    ends = np.where(ends[:, :1] == ends[:, 1:], ends.clip(-FARTHEST_TIE, FARTHEST_TIE), ends)
    return ScoreBounds(stated, *(stated.replaced(tied, *bound) for bound in ends))
