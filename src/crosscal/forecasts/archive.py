"""Forecasts and outcomes, laid out for testing."""

from dataclasses import dataclass, field

import numpy as np

from crosscal.forecasts.base import Forecast


@dataclass
class Series:
    """One variable's periods, in order, with or without forecasts."""

    name: str
    periods: list[str]  # as shown: 2004Q1, 2024-11-23
    stamps: np.ndarray  # the period's start in seconds, or its number: the same for every spelling
    times: np.ndarray  # its place on the calendar, where one step is 1
    observed: np.ndarray  # NaN until the outcome arrives
    about: str = ""  # what the series and its forecasters are, for a reader
    unit: str = ""  # an axis label


@dataclass
class Track:
    """One forecaster's forecasts, and the ascending positions of their periods in the series."""

    index: np.ndarray
    forecast: Forecast
    from_past: bool = False  # fitted to past outcomes, which may break condition (1)

    def at(self, index: np.ndarray) -> Forecast:
        return self.forecast[np.searchsorted(self.index, index)]


@dataclass
class Panel:
    """All forecasts of one series at one horizon."""

    series: Series
    horizon: int  # the archive's own label
    steps: int  # periods from the last known outcome to the target
    tracks: dict[str, Track] = field(default_factory=dict)
    absent: dict[str, str] = field(default_factory=dict)  # forecasters who cannot be tested, and why

    @property
    def forecasters(self) -> list[str]:
        return sorted({*self.tracks, *self.absent})


@dataclass
class Archive:
    panels: list[Panel]
    notes: list[str] = field(default_factory=list)  # what was skipped or assumed
    faults: list[str] = field(default_factory=list)  # bad input that kept a series from being tested
    credits: list[str] = field(default_factory=list)  # which the publishers of the data ask for


def listed(items: list[str], most: int = 6) -> str:
    """The first few items, for a note."""
    more = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(items[:most]) + more
