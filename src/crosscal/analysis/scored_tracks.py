"""Sets one forecaster's forecasts against their outcomes, track by track or many tracks at once."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property

import numpy as np

from crosscal.archive.model import Track
from crosscal.archive.stored import in_memory
from crosscal.distributions.base import Forecast
from crosscal.distributions.batches import batches, end_to_end
from crosscal.distributions.intervals import PitInterval, Placed


class ScoredTrack:
    """One forecaster's forecasts that have an outcome. What the tests need of them is worked out on first use.

    `draws` gives the panel's `uniform_draws`.
    """

    def __init__(
        self, track: Track, outcomes: np.ndarray, draws: Callable[[], np.ndarray], resolution: float | None = None
    ) -> None:
        self.track, self._outcomes, self._draws, self.resolution = track, outcomes, draws, resolution
        known = np.flatnonzero(~np.isnan(outcomes[track.index]))
        is_start = not len(known) or known[-1] == len(known) - 1  # as it mostly is, and then nothing is copied
        self._rows = slice(len(known)) if is_start else known
        self.index = track.index[self._rows]

    def forget(self) -> None:
        """Let go of the forecasts, and of all that was worked out from them."""
        for name in ("forecast", "observed", "draws", "_placed", "interval", "no_chance", "regressors"):
            vars(self).pop(name, None)

    @cached_property
    def forecast(self) -> Forecast:
        return self.track.forecast if len(self.index) == len(self.track.index) else self.track.forecast[self._rows]

    @cached_property
    def observed(self) -> np.ndarray:
        return self._outcomes[self.index]

    @cached_property
    def draws(self) -> np.ndarray:
        return self._draws()[self.index]

    @cached_property
    def _placed(self) -> Placed:
        return self.forecast.place(self.observed, self.draws, self.resolution)

    @property
    def pit(self) -> np.ndarray:
        return self._placed.pit

    @property
    def scores(self) -> np.ndarray:
        return self._placed.z

    @cached_property
    def interval(self) -> PitInterval:
        """Give the intervals that the PITs were drawn from."""
        return self.forecast.pit_interval(self.observed, self.resolution)

    @cached_property
    def no_chance(self) -> np.ndarray:
        """Mark the outcomes that were given probability 0."""
        return had_no_chance([self], self.interval)

    @cached_property
    def regressors(self) -> np.ndarray:
        return np.column_stack(list(self.forecast.regressors().values()))

    def rows(self, index: np.ndarray) -> np.ndarray:
        return self.index.searchsorted(index)


def for_tracks(tracks: Sequence[ScoredTrack], function: Callable[[Forecast, np.ndarray], np.ndarray]) -> np.ndarray:
    """Work something out for the tracks laid end to end. `function` gets a batch of forecasts and their outcomes."""
    observed = np.concatenate([track.observed for track in tracks])
    return end_to_end([track.forecast for track in tracks], lambda own, rows: function(own, observed[rows]))


def pit_intervals(tracks: Sequence[ScoredTrack]) -> PitInterval:
    """Give the `interval` of tracks laid end to end."""
    observed, resolution = np.concatenate([track.observed for track in tracks]), tracks[0].resolution
    alike = batches((track.forecast for track in tracks), unmix=False)
    rows, parts = zip(*((rows, own.pit_interval(observed[rows], resolution)) for rows, own in alike), strict=True)
    order, pieces = np.argsort(np.concatenate(rows), kind="stable"), max(part.weights.shape[1] for part in parts)
    edges, weights = map(np.concatenate, zip(*(part.with_pieces(pieces) for part in parts), strict=True))
    return PitInterval(edges[order], weights[order])


def had_no_chance(tracks: Sequence[ScoredTrack], intervals: PitInterval) -> np.ndarray:
    """Mark the outcomes that were given probability 0, in tracks with these `pit_intervals`."""
    is_point = intervals.low == intervals.high
    return is_point & for_tracks(tracks, lambda own, observed: own.impossible(observed)) if is_point.any() else is_point


@contextmanager
def at_hand(tracks: Iterable[ScoredTrack]) -> Iterator[None]:
    """Hold the forecasts of these tracks, and what is worked out from them, in memory only until the block ends."""
    tracks = list(tracks)
    try:
        with in_memory({id(own.track): own.track for own in tracks}.values()):
            yield
    finally:
        for own in tracks:
            own.forget()
