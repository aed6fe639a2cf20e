"""Pools the panels whose series learn together, with what was known of their rivals and outcomes."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy import special

from crosscal.archive.aligned.knowledge import published_values
from crosscal.archive.aligned.pooling import pooled_positions
from crosscal.archive.aligned.rivals import AlignedPanel, KnownOutlines, Outlines, Pool, RivalTiming, outlines_of
from crosscal.archive.benchmark import with_benchmark_as_known
from crosscal.archive.model import Panel
from crosscal.distributions.base import Forecast
from crosscal.postprocess.categories import boundary_panels, with_like_categories
from crosscal.stats.disagreement import SCORES, centre_and_width

OUTLINE_LEVELS = special.ndtr(SCORES)


def as_rival(forecast: Forecast) -> np.ndarray:
    """Give the centre and width (forecast, 2) by which forecasts are used to correct those of a quantity."""
    return centre_and_width(forecast.filled_quantiles(OUTLINE_LEVELS, "normal"))


def _as_probability(forecast: Forecast) -> np.ndarray:
    return np.column_stack([forecast.event_probability(), np.full(len(forecast), np.nan)])


class TrainingPanel(AlignedPanel):
    """Lines up a panel to correct its forecasts of events, or those of quantities. No late rival is ever used."""

    def __init__(
        self, panel: Panel, of_events: bool, sources: Sequence[Panel] = (), known: Outlines | None = None
    ) -> None:
        self.sources = sources  # the panels of categories whose boundaries make up the pool, if any
        self.of_events, self.published = of_events, published_values(panel.series)
        periods = {name: track.index for name, track in panel.tracks.items() if track.held.of_events == of_events}
        outlines = (
            outlines_of(panel.tracks, _as_probability) if of_events else outlines_of(panel.tracks, as_rival, known)
        )
        super().__init__(panel, periods, outlines, RivalTiming(panel))


def pools(panels: Sequence[Panel], outlines: KnownOutlines | None = None) -> Iterator[Pool[TrainingPanel]]:
    """Give the pools one at a time, since each holds a copy of its forecasts' centres and widths.

    `outlines` has any that `as_rival` has given already.
    """
    given = outlines or {}
    for group in pooled_positions(panels, "corrections"):
        known = [with_benchmark_as_known(panels[at]) for at in group]
        for sources in with_like_categories(known):
            yield Pool([TrainingPanel(own, True, sources) for panel in sources for own in boundary_panels(panel)])
        known = [panel for panel in known if not panel.series.is_ranked]
        for of_events in (False, True):
            alike = [own for own in known if any(t.held.of_events == of_events for t in own.tracks.values())]
            if alike:
                yield Pool([TrainingPanel(p, of_events, (), given.get((p.series.name, p.horizon))) for p in alike])
