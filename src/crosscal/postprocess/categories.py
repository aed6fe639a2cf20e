"""Turns forecasts of ordered categories into those of events, and back, so that they are corrected as events are.

There is one event for each boundary between categories: that the outcome lies above it. The Brier scores of these
events add up to the ranked probability score.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from crosscal.archive.aligned.rivals import Rivals
from crosscal.archive.panel import CATEGORY, JOIN, Panel, Track
from crosscal.distributions.bernoulli import Bernoulli
from crosscal.distributions.categories import Categories

if TYPE_CHECKING:
    from crosscal.postprocess.correctors import Corrector

LEAST_KEPT = 0.1  # of a category's probability, so that a correction never comes near a new impossibility


def chances_above(probability: np.ndarray) -> np.ndarray:
    """Give the chance (forecast, boundary) of an outcome above each boundary."""
    return probability[:, :0:-1].cumsum(axis=1)[:, ::-1].clip(0, 1)


def chances_between(above: np.ndarray, original: np.ndarray) -> np.ndarray:
    """Give the categories' probabilities. Chances that are out of order are sorted, which never worsens the score."""
    found = np.diff(np.sort(1 - above, axis=1), axis=1, prepend=0.0, append=1.0)
    found = np.maximum(found, LEAST_KEPT * original)
    return found / found.sum(axis=1, keepdims=True)


def boundary_panels(panel: Panel) -> Iterator[Panel]:
    """Yield a panel of events for each boundary, from the lowest."""
    series = panel.series
    above = {name: chances_above(track.forecast.category_probabilities()) for name, track in panel.tracks.items()}
    for rank in range(1, len(series.categories)):
        releases = series.releases and replace(series.releases, value=np.heaviside(series.releases.value - rank, 0))
        events = replace(
            series,
            name=f"{series.name}{JOIN}above {rank}",
            observed=np.heaviside(series.observed - rank, 0),  # which keeps NaN
            releases=releases,
            categories=(),
        )
        tracks = {
            name: replace(own, forecast=Bernoulli(above[name][:, rank - 1])) for name, own in panel.tracks.items()
        }
        yield replace(panel, series=events, tracks=tracks)


def with_like_categories(panels: Sequence[Panel]) -> list[list[Panel]]:
    """Group the panels of ordered categories by their labels. Only series with the same ones learn together."""
    alike = defaultdict(list)
    for panel in panels:
        if panel.series.is_ranked and panel.tracks:
            alike[panel.series.categories].append(panel)
    return list(alike.values())


class CategoryCorrector:
    """Does for categories what a `Corrector` does. `events` corrects the `boundary_panels` of the `panels`."""

    def __init__(self, events: Corrector, panels: Sequence[Panel], name: str) -> None:
        self._events, self.panels = events, [panel for panel in panels if name in panel.tracks]
        self.tracks = [panel.tracks[name] for panel in self.panels]
        self.sizes = [len(track.index) for track in self.tracks]
        self.observed = np.concatenate([own.series.observed[own.tracks[name].index] for own in self.panels])
        self.stamps = np.concatenate([own.series.stamps[own.tracks[name].index] for own in self.panels])
        self._boundaries = len(panels[0].series.categories) - 1

    def rivals(self, given: Collection[str] | None = None) -> Rivals:
        found = self._events.rivals(given)
        return found._replace(late={name: count // self._boundaries for name, count in found.late.items()})

    def original(self) -> np.ndarray:
        return np.concatenate([track.forecast.category_probabilities() for track in self.tracks])

    def corrected(self, rivals: Rivals | None) -> np.ndarray:
        by_panel = np.split(self._events.corrected(rivals), self._boundaries * np.cumsum(self.sizes)[:-1])
        return chances_between(
            np.concatenate([own.reshape(self._boundaries, -1).T for own in by_panel]), self.original()
        )

    def as_forecast(self, forecasts: np.ndarray) -> Categories:
        return Categories(np.arange(1, forecasts.shape[1] + 1), forecasts)

    def scores(self, forecasts: np.ndarray, scale: str) -> np.ndarray:
        return self.as_forecast(forecasts).crps(self.observed)


def summing_to_one(panels: Sequence[Panel]) -> None:
    """Rescale one forecaster's corrected events, where they are all the unordered categories of one variable."""
    variables = defaultdict[tuple, list[Track]](list)
    for panel in panels:
        if panel.series.categories and not panel.series.is_ranked:
            keys = tuple(item for item in panel.series.keys.items() if item[0] != CATEGORY)
            variables[panel.series.prefix, keys, panel.horizon, panel.series.categories] += panel.tracks.values()
    for (*_, labels), tracks in variables.items():
        if len(tracks) == len(labels) and all(np.array_equal(own.index, tracks[0].index) for own in tracks):
            total = sum(track.forecast.event_probability() for track in tracks)
            for track in tracks:
                track.forecast = Bernoulli(np.minimum(track.forecast.event_probability() / total, 1))
