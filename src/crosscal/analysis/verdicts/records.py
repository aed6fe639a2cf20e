"""Lays out one forecaster's forecasts in a pool, series after series, beside what its rivals had said."""

import copy
from collections.abc import Collection, Sequence
from typing import Self

import numpy as np

from crosscal.analysis.scored_tracks import for_tracks, had_no_chance, pit_intervals
from crosscal.analysis.verdicts.pools import JudgedPanel
from crosscal.analysis.verdicts.scores import score_bounds
from crosscal.archive.aligned.rivals import Pool
from crosscal.archive.model import Series
from crosscal.stats.bets import Layout
from crosscal.stats.disagreement import MEDIAN, disagreement, outline, width, width_disagreement
from crosscal.stats.pooled import date_shares, dates_known


def by_date(stamps: np.ndarray, known_until: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Give some forecasts' distinct dates, each forecast's date, and the least that was known for each date."""
    dates, date = np.unique(stamps, return_inverse=True)
    known = np.full(len(dates), np.inf)
    np.minimum.at(known, date, known_until)
    return dates, date, known


class ForecastRecord:
    """Holds one forecaster's record in a pool. The arrays have a row for each forecast.

    The rivals are those `given`, or else all.
    """

    def __init__(self, pool: Pool[JudgedPanel], forecaster: str, given: Collection[str] | None = None) -> None:
        judged = pool.panels_of(forecaster)
        self.forecaster, self.horizon, self.judged = forecaster, pool.horizon, judged
        self.panels = [own.panel for own in judged]
        self.tracks = [own.scored.tracks[forecaster] for own in judged]
        lengths = [len(track.index) for track in self.tracks]
        self.rows = [slice(end - length, end) for end, length in zip(np.cumsum(lengths), lengths, strict=True)]
        self.places = self._stacked([panel.places for panel in self.panels])
        intervals = pit_intervals(self.tracks)
        self.bounds = score_bounds(self.tracks, intervals, judged[0].scored.options.pit)
        self.no_chance = had_no_chance(self.tracks, intervals)

        self.stamps = self._stacked([panel.series.stamps for panel in self.panels])
        self.known_until = self._stacked([own.known_until for own in judged])
        dates, date, known = by_date(self.stamps, self.known_until)
        self.dates_known = dates_known(dates, known)[date]
        series = np.repeat(np.arange(len(judged)), lengths)
        self.layout = Layout(date, date_shares(dates, known), series, self._shares(series))

        own = for_tracks(self.tracks, lambda forecast, observed: outline(forecast.with_outcome(observed)))
        self.median, self.width = own[:, MEDIAN], width(own)

        self.rivals, medians, widths, self.late = pool.rivals(forecaster, given)
        self.disagreements = disagreement(own, medians)
        self.width_disagreements = width_disagreement(self.width, widths)

    def _stacked(self, by_period: Sequence[np.ndarray]) -> np.ndarray:
        return np.concatenate([values[track.index] for values, track in zip(by_period, self.tracks, strict=True)])

    @property
    def is_single(self) -> bool:
        """Tell whether there is nothing to pool: one series, with one forecast for each date."""
        return len(self.panels) == 1 and len(self.layout.date_shares) == len(self.scores)

    @property
    def scores(self) -> np.ndarray:
        """Give each forecast's expected normal score."""
        return self.bounds.stated.mean

    def outcome_of(self, row: int | np.integer) -> tuple[Series, int]:
        """Give the series of a row, and the position of its period there."""
        at = self.layout.series[row]
        return self.panels[at].series, self.tracks[at].index[row - self.rows[at].start]

    def without(self, rows: np.ndarray) -> Self:
        """Give a copy in which the outcomes of some forecasts are unknown."""
        other = copy.copy(self)
        other.bounds = self.bounds.without(rows)
        return other

    def _shares(self, series: np.ndarray) -> np.ndarray:
        """Give each forecast's share in a test of its series alone. The events of a date divide its share."""
        overlaps = np.array([panel.overlap for panel in self.panels])[series]
        end_to_end = self.places + series * (np.ptp(self.places) + overlaps.max())
        dates, first, date, events = np.unique(end_to_end, return_index=True, return_inverse=True, return_counts=True)
        return (date_shares(dates, dates - overlaps[first]) / events)[date]
