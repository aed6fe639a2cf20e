"""All forecasts of an archive that have an outcome, as the rows of one long table."""

from collections.abc import Callable, Collection, Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from crosscal.analysis.cases import ScoredPanel
from crosscal.analysis.scored_tracks import ScoredTrack
from crosscal.archive.aligned.knowledge import last_overlapping
from crosscal.stats.dated import DatedGroups


class Pooling(NamedTuple):
    """Which of a forecaster's rows are kept apart."""

    by_series: bool
    by_horizon: bool


OVER_SERIES = [Pooling(False, False), Pooling(False, True)]
EVERY_POOLING = [*OVER_SERIES, Pooling(True, False), Pooling(True, True)]


class Stack:
    """The rows go panel by panel and forecaster by forecaster. Their series, horizon and so on are numbered.

    It may hold `only` some forecasters. Its `stamps` are the dates of all of them even then.
    """

    def __init__(self, panels: Sequence[ScoredPanel], only: Collection[str] | None = None) -> None:
        self.panels = panels
        chosen = [(at, name) for at, own in enumerate(panels) for name in own.tracks if only is None or name in only]
        self._places, names = [at for at, _ in chosen], [name for _, name in chosen]
        self.tracks = [panels[at].tracks[name] for at, name in chosen]
        self.series_of_tracks = [panels[at].panel.series for at in self._places]
        self._lengths = [len(track.index) for track in self.tracks]
        self.series_names = np.array(["", *sorted({scored.panel.series.name for scored in panels})], object)
        self.horizons = np.array([None, *sorted({scored.panel.horizon for scored in panels})], object)
        self.names = np.array(sorted(set(names)), object)
        self.series = self._numbered(self.series_names, [series.name for series in self.series_of_tracks])
        self.horizon = self._numbered(self.horizons, [panels[at].panel.horizon for at in self._places])
        self.forecaster = self._numbered(self.names, names)
        self.stamps = np.unique(np.concatenate([scored.panel.series.stamps[scored.judged] for scored in panels]))
        self.date = self._dates([scored.panel.series.stamps for scored in panels])
        self.until = self._dates([last_overlapping(scored.panel) for scored in panels])

    @property
    def are_categories(self) -> np.ndarray:
        return np.repeat([scored.track.held.of_categories for scored in self.tracks], self._lengths)

    def _numbered(self, labels: np.ndarray, of_tracks: Sequence[object]) -> np.ndarray:
        number = {known: k for k, known in enumerate(labels)}
        return np.repeat(np.array([number[label] for label in of_tracks], np.int32), self._lengths)

    def _dates(self, stamps: Sequence[np.ndarray]) -> np.ndarray:
        return self.of_periods([self.stamps.searchsorted(own, "right").astype(np.int32) - 1 for own in stamps])

    def of_periods(self, arrays: Sequence[np.ndarray]) -> np.ndarray:
        """A column, from an array over the series' periods for each panel."""
        return np.concatenate([arrays[at][track.index] for at, track in zip(self._places, self.tracks, strict=True)])

    def of_tracks(self, values: Callable[[ScoredTrack], np.ndarray]) -> np.ndarray:
        return np.concatenate([values(track) for track in self.tracks])

    def groups(self, group: np.ndarray, rows: np.ndarray | slice = slice(None)) -> DatedGroups:
        """`group` has a number for each of `rows`."""
        return DatedGroups(group, self.date[rows], self.until[rows])

    def key(self, pooling: Pooling) -> np.ndarray:
        """A number for each row's series, horizon and forecaster, which `labels` turns back into those."""
        parts = self.series * pooling.by_series, self.horizon * pooling.by_horizon, self.forecaster
        return np.ravel_multi_index(parts, self._shape)

    def labels(self, keys: np.ndarray) -> dict[str, np.ndarray]:
        series, horizon, forecaster = np.unravel_index(keys, self._shape)
        return {
            "series": self.series_names[series],
            "horizon": pd.array(self.horizons, "Int64")[horizon],
            "forecaster": self.names[forecaster],
        }

    @property
    def _shape(self) -> tuple[int, int, int]:
        return len(self.series_names), len(self.horizons), len(self.names)


def rows_by(key: np.ndarray) -> Iterator[tuple[int, np.ndarray]]:
    """Each distinct key in ascending order, and its rows."""
    order = np.argsort(key, kind="stable")
    distinct, start = np.unique(key[order], return_index=True)
    return zip(distinct.tolist(), np.split(order, start[1:]), strict=False)
