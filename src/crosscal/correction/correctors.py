"""One forecaster's forecasts in a pool, corrected alone or given rivals."""

from collections.abc import Sequence

import numpy as np
from scipy import special

from crosscal.calibration.recalibration import Lessons, Record, Scores, corrected_probability, shift_and_stretch
from crosscal.correction.curves import HUB_LEVELS, curve_at, parts_of, scores_of, usual_levels, values_at
from crosscal.correction.knowledge import Rounds, Versions
from crosscal.correction.options import CorrectionOptions
from crosscal.correction.pools import Pool, Rivals
from crosscal.forecasts.archive import Panel
from crosscal.forecasts.base import Forecast
from crosscal.forecasts.quantiles import LEVEL_DECIMALS, Quantiles
from crosscal.forecasts.samples import Samples

WIDTH_RATIOS = 0.1, 4.0  # a rival's range over the forecaster's is clipped to these


class Corrector:
    """The forecasts are rows, panel after panel. Those that wait for their outcome are among them."""

    def __init__(self, panels: Sequence[Panel], name: str) -> None:
        self.panels, self.tracks = panels, [panel.tracks[name] for panel in panels]
        self.sizes = [len(track.index) for track in self.tracks]
        pairs = list(zip(panels, self.tracks, strict=True))
        self.observed = np.concatenate([panel.series.observed[track.index] for panel, track in pairs])
        rounds = Rounds(panels, name)
        self._made, self._versions = rounds.made, [rounds.versions(panel) for panel in panels]
        stamps = np.concatenate([panel.series.stamps[track.index] for panel, track in pairs])
        date, series = np.unique(stamps, return_inverse=True)[1], np.repeat(np.arange(len(panels)), self.sizes)
        self._record = Record(rounds.made, date, series, max(panel.overlap for panel in panels), self._lessons())

    def _lessons(self) -> Lessons:
        parts, start = [], 0
        for track, versions in zip(self.tracks, self._versions, strict=True):
            row = np.searchsorted(track.index, versions.index)
            own = track.index.take(row, mode="clip") == versions.index
            parts.append((start + row[own], versions.known[own], versions.value[own]))
            start += len(track.index)
        return Lessons(*map(np.concatenate, zip(*parts, strict=True)))


class ProbabilityCorrector(Corrector):
    def __init__(self, panels: Sequence[Panel], name: str) -> None:
        super().__init__(panels, name)
        self.probability = np.concatenate([track.forecast.regressors()["probability"] for track in self.tracks])

    def corrected(self, rivals: Rivals | None) -> np.ndarray:
        stated = rivals.views.centre if rivals else np.empty((len(self.probability), 0))
        return corrected_probability(self._record, self.probability, stated)


def _never_negative(forecast: Forecast, curve: np.ndarray) -> np.ndarray:
    """Whether each forecast's lowest stated value, or else its curve, is at least 0."""
    lowest = curve[:, 0].copy()
    for rows, part in parts_of(forecast):
        if isinstance(part, Quantiles | Samples):
            lowest[rows] = part.values[:, 0]
    return lowest >= 0


def _first_negative(versions: Versions) -> float:
    return float(versions.known[versions.value < 0].min()) if (versions.value < 0).any() else np.inf


class QuantileCorrector(Corrector):
    """If a normal score is predicted as N(m, s^2), the quantile at the score k is the forecaster's own at m + s k."""

    def __init__(self, panels: Sequence[Panel], name: str, options: CorrectionOptions) -> None:
        super().__init__(panels, name)
        asked = np.unique(np.round(options.quantile_levels, LEVEL_DECIMALS))
        stated = usual_levels(track.forecast for track in self.tracks)
        self.levels = next(levels for levels in (asked, stated, HUB_LEVELS) if len(levels))
        knots = stated if len(stated) > 1 else np.union1d(HUB_LEVELS, self.levels)
        curves = [curve_at(track.forecast, knots) for track in self.tracks]
        self._knots, self._curves = special.ndtri(knots), np.concatenate(curves)
        self._floor = self._floors(options.floor, curves)
        lessons = self._record.lessons
        found = scores_of(self._knots, self._curves[lessons.row], lessons.outcome[:, None])
        self._scores = Scores(found.lower[:, 0], found.upper[:, 0])

    def _floors(self, floor: float | str | None, curves: list[np.ndarray]) -> np.ndarray:
        if floor != "auto":
            return np.full(len(self._made), -np.inf if floor in (None, "none") else float(floor))
        stated = [_never_negative(track.forecast, curve) for track, curve in zip(self.tracks, curves, strict=True)]
        seen = np.repeat([_first_negative(versions) for versions in self._versions], self.sizes)
        return np.where(np.concatenate(stated) & (self._made < seen), 0.0, -np.inf)

    def _compared(self, rivals: Rivals) -> tuple[np.ndarray, np.ndarray]:
        """The rivals' disagreements and relative widths. A median among tied quantiles disagrees as little as it can."""
        found = scores_of(self._knots, self._curves, rivals.views.centre)
        own, width = rivals.own_width[:, None], rivals.views.width
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            ratio = np.where(width == own, 1.0, width / own)
        return np.clip(0.0, found.lower, found.upper), np.log(ratio.clip(*WIDTH_RATIOS))

    def corrected(self, rivals: Rivals | None) -> np.ndarray:
        """Quantiles (forecast, level)."""
        nobody = np.empty((len(self._curves), 0))
        disagreements, widths = self._compared(rivals) if rivals else (nobody, nobody)
        shift, stretch = shift_and_stretch(self._record, self._scores, disagreements, widths)
        values = values_at(self._knots, self._curves, shift[:, None] + stretch[:, None] * special.ndtri(self.levels))
        return np.maximum(np.maximum.accumulate(values, axis=1), self._floor[:, None])


def corrector(pool: Pool, name: str, options: CorrectionOptions) -> ProbabilityCorrector | QuantileCorrector:
    panels = pool.panels(name)
    return ProbabilityCorrector(panels, name) if pool.of_events else QuantileCorrector(panels, name, options)
