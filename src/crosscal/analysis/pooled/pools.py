"""A pool is the series of one horizon that can be tested together, date by date."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from crosscal.analysis.cases import ScoredPanel
from crosscal.analysis.caveats import grid_caveats
from crosscal.calibration.disagreement import MEDIAN, outline, width
from crosscal.calibration.threads import in_threads
from crosscal.forecasts.archive import Panel
from crosscal.messages import Message

UNEVEN = 0.1  # of a step: how much shorter than the mean a month may be


@dataclass
class Member:
    """A panel, with what each forecaster said in each period as arrays (period, forecaster); NaN marks nothing."""

    scored: ScoredPanel
    step: float  # the mean length of a step, in the units of the stamps
    outlines: dict[str, np.ndarray]
    medians: np.ndarray
    widths: np.ndarray

    @cached_property
    def known(self) -> np.ndarray:
        """For each period, the stamp up to which outcomes were known when it was forecast."""
        panel = self.scored.panel
        places, stamps = panel.places, panel.series.stamps
        origins = places - panel.overlap
        before_the_first = stamps[0] + (origins - places[0] + UNEVEN) * self.step
        return np.where(origins < places[0], before_the_first, np.interp(origins, places, stamps))

    @cached_property
    def grid_caveats(self) -> dict[str, Message]:
        return grid_caveats(self.scored)


@dataclass
class Pool:
    horizon: int
    names: list[str]  # the forecasters, as the members' arrays have them
    members: list[Member]


def _step(panel: Panel, otherwise: float) -> float:
    steps = panel.places[-1] - panel.places[0]
    return float(np.ptp(panel.series.stamps) / steps) if steps else otherwise


def _member(names: Sequence[str], usual_step: float, scored: ScoredPanel) -> Member:
    outlines = {name: outline(track.forecast) for name, track in scored.tracks.items()}
    medians, widths = np.full((2, len(scored.panel.places), len(names)), np.nan)
    for column, name in enumerate(names):
        if name in outlines:
            index = scored.tracks[name].index
            medians[index, column], widths[index, column] = outlines[name][:, MEDIAN], width(outlines[name])
    return Member(scored, _step(scored.panel, usual_step), outlines, medians, widths)


def pools(panels: Sequence[ScoredPanel], threads: int) -> list[Pool]:
    """Series are pooled if their steps, and their overlaps, are within a factor of about 2.

    A stamp tells when an outcome is known only among periods of like length. And one series that is published
    late would make all the others overlap as it does.
    """
    panels = [scored for scored in panels if scored.tracks]
    if not panels:
        return []
    gaps = np.diff(np.unique(np.concatenate([scored.panel.series.stamps for scored in panels])))
    usual_step = float(np.median(gaps)) if len(gaps) else 1.0  # for a series of one date
    names = sorted({name for scored in panels for name in scored.tracks})
    alike: dict[tuple[int, int, int], list[Member]] = defaultdict(list)
    for member in in_threads(partial(_member, names, usual_step), panels, threads):
        panel = member.scored.panel
        alike[panel.horizon, math.frexp(member.step)[1], int(panel.overlap).bit_length()].append(member)
    return [Pool(key[0], names, alike[key]) for key in sorted(alike)]
