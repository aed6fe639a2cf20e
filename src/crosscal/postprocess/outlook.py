"""Says in a sentence where a correction is not expected to help, from what it has done to the score so far."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from crosscal.archive.model import Panel
from crosscal.core.notes import Note
from crosscal.stats.skill import score_ratio

SLIGHT_GAIN = 0.005  # of the score. It would be printed as 0%


@dataclass
class Outlook:
    """Sums the scores of one forecaster's forecasts that have an outcome, as they were and as corrected."""

    name: str
    scale: str
    count: int = 0
    before: float = 0.0
    after: float = 0.0
    changed: bool = False

    def add(self, before: np.ndarray, after: np.ndarray, changed: bool) -> None:
        known = ~np.isnan(before)
        self.count += int(known.sum())
        self.before += before[known].sum()
        self.after += after[known].sum()
        self.changed |= changed

    def notes(self) -> Iterator[Note]:
        ratio = float(score_ratio(np.array(self.after), np.array(self.before)))
        start = f"The correction is not expected to help {self.name}"
        if not self.changed:
            yield Note("no gain", f"{start}: the outcomes known to its forecasts gave no reason to change them.")
        elif ratio > 1 - SLIGHT_GAIN:
            change = "left its score about the same"
            if ratio >= 1 + SLIGHT_GAIN:
                change = f"worsened its score by {ratio - 1:.0%}" if np.isfinite(ratio) else "spoilt a perfect score"
            scale = " on the log scale" * (self.scale == "log")
            yield Note("no gain", f"{start}: over the {self.count:,} forecasts with an outcome, it {change}{scale}.")


def usable_scale(panels: Sequence[Panel], name: str, asked: str) -> tuple[str, list[Note]]:
    """Give the scale on which the forecasts can be scored, and a note if it is not the one that was asked for."""
    if asked == "log" and any((panel.series.observed < 0).any() for panel in panels):
        text = f"Some outcomes are negative and have no logarithm, so {name}'s gain is judged on the natural scale."
        return "natural", [Note("no log scale", text)]
    if asked == "log" and all(panel.series.is_ranked or panel.tracks[name].held.of_events for panel in panels):
        text = "The option score_scale had no effect. It acts only on forecasts of quantities."
        return "natural", [Note("no effect: score_scale", text)]
    return asked, []
