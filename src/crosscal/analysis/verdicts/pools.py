"""Pools the panels that can be tested together, date by date."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from crosscal._utils.threads import in_threads
from crosscal.analysis.cases import ScoredPanel
from crosscal.archive.aligned.knowledge import known_until, usual_step
from crosscal.archive.aligned.pooling import pooled_positions
from crosscal.archive.aligned.rivals import AlignedPanel, KnownOutlines, Pool, outlines_of
from crosscal.distributions.base import Forecast
from crosscal.stats.disagreement import centre_and_width, outline


def as_rival(forecast: Forecast) -> np.ndarray:
    """Give the centre and width (forecast, 2) by which forecasts are used to judge others."""
    return centre_and_width(outline(forecast))


class JudgedPanel(AlignedPanel):
    """Lines up the forecasts of a panel that have an outcome. `usual` is the archive's `usual_step`."""

    def __init__(self, usual: float, known: KnownOutlines, scored: ScoredPanel) -> None:
        self.scored, self.known_until, panel = scored, known_until(scored.panel, usual), scored.panel
        rivals = {name: own.track for name, own in scored.as_rivals.items()}
        outlines = outlines_of(rivals, as_rival, known.get((panel.series.name, panel.horizon)))
        super().__init__(panel, {name: track.index for name, track in scored.tracks.items()}, outlines, scored.timing)


def pools(panels: Sequence[ScoredPanel], threads: int, known: KnownOutlines | None = None) -> list[Pool[JudgedPanel]]:
    """Pool the panels that have something to judge. To keep late rivals is to keep later outcomes of other series."""
    panels = [scored for scored in panels if scored.tracks]
    if not panels:
        return []
    plain = [scored.panel for scored in panels]
    judged = list(in_threads(partial(JudgedPanel, usual_step(plain), known or {}), panels, threads))
    groups = pooled_positions(plain, "tests", mix_datings=panels[0].options.late_rivals == "keep")
    return [Pool([judged[at] for at in group]) for group in groups]
