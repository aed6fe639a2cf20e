"""Measures panels, so that their work can be planned and its progress shown."""

from collections.abc import Callable, Sequence

import numpy as np

from crosscal.analysis.cost import Cost, PanelSize
from crosscal.analysis.plan import Share
from crosscal.archive.model import Panel
from crosscal.core.options import AnalysisOptions

PORTION = 12_000  # forecasts that the overview holds at once in each thread, unless one series or forecaster has more


def in_portions[Item](items: Sequence[Item], size: Callable[[Item], int], share: Share) -> list[list[Item]]:
    """Cut the items into runs that are worked on at once, and give a job's `share` of those runs.

    The cuts do not depend on the number of jobs, so no result does. There is always at least one run.
    """
    portions, held = [list[Item]()], 0
    for item in items:
        if portions[-1] and held + size(item) > PORTION:
            portions.append([])
            held = 0
        portions[-1].append(item)
        held += size(item)
    first, end = (len(portions) * number // share.among for number in (share.number, share.number + 1))
    return portions[first:end] or [[]]


def _size(panel: Panel, rank: int) -> PanelSize:
    known = ~np.isnan(panel.series.observed)
    lengths = [int(known[track.index].sum()) for track in panel.tracks.values()] or [0]
    stated = next((track.forecast[:1].stated_levels() for track in panel.tracks.values()), None)
    periods, levels = sum(lengths) // len(lengths), None if stated is None else len(stated)
    return PanelSize(
        panel.series.name, panel.forecasters, periods, int(panel.overlap), levels, rank, panel.series.survey_mean
    )


def panel_sizes(panels: Sequence[Panel]) -> list[PanelSize]:
    """Measure all panels of an archive. Those with forecasts and the nearest horizons rank first for figures."""
    order = sorted(range(len(panels)), key=lambda at: (not panels[at].tracks, panels[at].steps))
    ranks = {at: rank for rank, at in enumerate(order)}
    return [_size(panel, ranks[at]) for at, panel in enumerate(panels)]


def cost_of(panel: Panel, options: AnalysisOptions) -> Cost:
    return _size(panel, 0).cost(options)
