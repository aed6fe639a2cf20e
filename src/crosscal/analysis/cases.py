"""A case is one forecaster against one reference set, on the periods that they share."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from crosscal.analysis.options import AnalysisOptions
from crosscal.analysis.references import Reference, label, reference_sets
from crosscal.errors import InputError, suggest
from crosscal.forecasts.archive import Archive, Panel, listed

CONDITION = "relies on condition (1)"  # which the e-values do not
MOST_CASES = 2_000_000
Key = tuple[str, int, str, str]
KEYS = ["series", "horizon", "forecaster", "reference"]


def uniform_draws(seed: int, series: str, steps: int, stamps: np.ndarray) -> np.ndarray:
    """A draw in (0, 1) for each period, from a hash, so that new rows never change old PITs.

    As in the paper, one draw serves all forecasters of a period. So renaming them changes nothing.
    """
    digests = (hashlib.blake2b(f"{seed}|{steps}|{stamp}|{series}".encode(), digest_size=8) for stamp in stamps.tolist())
    bits = np.frombuffer(b"".join(digest.digest() for digest in digests), "<u8")
    return ((bits >> 12) + 0.5) / 2**52


class ScoredTrack:
    """One forecaster's forecasts that have an outcome, and what the tests need of them."""

    def __init__(self, panel: Panel, name: str, draws: np.ndarray) -> None:
        track = panel.tracks[name]
        self.index = track.index[~np.isnan(panel.series.observed[track.index])]
        self.forecast, self.observed = track.at(self.index), panel.series.observed[self.index]
        self.pit = self.forecast.pit(self.observed, draws[self.index])
        self.scores = self.forecast.normal_score(self.observed, draws[self.index])
        self.impossible = self.forecast.impossible(self.observed)
        self._quantiles: dict[bytes, np.ndarray] = {}

    @cached_property
    def regressors(self) -> np.ndarray:
        return np.column_stack(list(self.forecast.regressors().values()))

    def quantiles(self, levels: np.ndarray) -> np.ndarray:
        if (key := levels.tobytes()) not in self._quantiles:
            self._quantiles[key] = self.forecast.quantile(levels)
        return self._quantiles[key]

    def rows(self, index: np.ndarray) -> np.ndarray:
        return np.searchsorted(self.index, index)


class ScoredPanel:
    """All forecasters of a panel, each set against the outcomes."""

    def __init__(self, panel: Panel, options: AnalysisOptions) -> None:
        self.panel, self.options, series = panel, options, panel.series
        draws = uniform_draws(options.seed, series.name, panel.steps, series.stamps)
        waiting = [name for name, track in panel.tracks.items() if np.isnan(series.observed[track.index]).all()]
        self.absent = panel.absent | {name: f"no forecast of {name} has an outcome yet" for name in waiting}
        self.tracks = {name: ScoredTrack(panel, name, draws) for name in sorted(panel.tracks) if name not in waiting}

    def case(self, forecaster: str, reference: Reference) -> "Case":
        names = sorted({forecaster, *reference})
        if lacking := [self.absent[name] for name in names if name in self.absent]:
            return Case(self, forecaster, reference, np.zeros(0, int), lacking[0])
        index = reduce(lambda a, b: np.intersect1d(a, b, True), (self.tracks[name].index for name in names))
        return Case(self, forecaster, reference, index, "" if len(index) else "these forecasters share no period")

    def cases(self) -> Iterator["Case"]:
        names = self.panel.forecasters
        for forecaster in names:
            for reference in reference_sets(forecaster, names, self.options.references):
                yield self.case(forecaster, reference)


@dataclass
class Case:
    scored: ScoredPanel
    forecaster: str
    reference: Reference
    index: np.ndarray  # positions in the series
    obstacle: str  # why no test can run

    @property
    def key(self) -> Key:
        return self.scored.panel.series.name, self.scored.panel.horizon, self.forecaster, label(self.reference)

    @property
    def own(self) -> ScoredTrack:
        return self.scored.tracks[self.forecaster]

    @property
    def members(self) -> list[ScoredTrack]:
        return [self.scored.tracks[name] for name in self.reference]

    def scores(self, index: np.ndarray) -> np.ndarray:
        return self.own.scores[self.own.rows(index)]

    def regressors(self, index: np.ndarray) -> np.ndarray:
        return np.hstack([np.empty((len(index), 0)), *(m.regressors[m.rows(index)] for m in self.members)])

    def subseries(self) -> list[np.ndarray]:
        """Periods a multiple of the horizon apart on the calendar. Their forecasts do not overlap."""
        phase = self.scored.panel.series.times[self.index] % self.scored.panel.steps
        return [self.index[phase == value] for value in np.unique(phase)]

    def notes(self) -> list[str]:
        """What a reader of any test of this case should know."""
        if self.obstacle:
            return []
        panel, own, rows = self.scored.panel, self.own, self.own.rows(self.index)
        notes = []
        if left := len(own.index) - len(self.index):
            notes.append(f"{left} of {len(own.index)} periods left out for lack of a rival's forecast")
        if (never := self.index[own.impossible[rows]]).size:
            notes.append(
                f"the outcome was given probability 0 in {listed([panel.series.periods[i] for i in never], 3)}"
            )
        notes.append(own.forecast[rows].caveat(own.observed[rows], self.forecaster in self.reference))
        if fitted := [name for name in self.reference if panel.tracks[name].from_past]:
            notes.append(f"{CONDITION}, which {listed(fitted)} may break, being fitted to past outcomes")
        return [note for note in notes if note]


def count_cases(archive: Archive, options: AnalysisOptions) -> int:
    """The number of cases, after refusing unknown names and more than the limit."""
    known = sorted({name for panel in archive.panels for name in panel.forecasters})
    for name in () if isinstance(options.references, str) else (n for members in options.references for n in members):
        if name not in known and known:
            raise InputError(f"A reference set names '{name}', who is not in the archive. {suggest(name, known)}")
    names = [panel.forecasters for panel in archive.panels if panel.forecasters]
    count = sum(len(own) * len(reference_sets(own[0], own, options.references)) for own in names)
    if count > MOST_CASES:
        raise InputError(
            f"{count:,} pairs of forecaster and reference set are over the limit of {MOST_CASES:,}. Choose fewer "
            "with --series, --horizons, --forecasters or --references."
        )
    return count
