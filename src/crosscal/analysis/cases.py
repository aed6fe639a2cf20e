"""A case is one forecaster against one reference set, on the periods that they share."""

import hashlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, partial

import numpy as np

from crosscal._utils.text import listed
from crosscal.analysis.references import Reference, Setting, label, reference_sets, setting_for
from crosscal.analysis.scored_tracks import ScoredTrack
from crosscal.archive.aligned.rivals import RivalTiming
from crosscal.archive.benchmark import BENCHMARK, with_benchmark_as_known
from crosscal.archive.model import Panel, Track
from crosscal.core.options import AnalysisOptions
from crosscal.stats.instruments import instruments

Key = tuple[str, int, str, str]
KEYS = ["series", "horizon", "forecaster", "reference"]


def uniform_draws(seed: int, panel: Panel) -> np.ndarray:
    """A draw in (0, 1) for each period, from a hash, so that new rows never change old PITs.

    As in the paper, one draw serves all forecasters of a period. So renaming them changes nothing.
    """
    series = panel.series
    periods = series.periods if series.events else series.stamps.tolist()  # a date's events share their stamp
    texts = (f"{seed}|{panel.steps}|{period}|{series.name}" for period in periods)
    bits = np.frombuffer(b"".join(hashlib.blake2b(text.encode(), digest_size=8).digest() for text in texts), "<u8")
    return ((bits >> 12) + 0.5) / 2**52


class ScoredPanel:
    """Sets all forecasters of a panel against the outcomes.

    `as_rivals` holds what may be used of each to judge the others. It differs from `tracks` only in the benchmark.
    `timing` is None if late rivals are kept.
    """

    def __init__(self, panel: Panel, options: AnalysisOptions) -> None:
        self.panel, self.options, observed = panel, options, panel.series.observed
        draws = cache(partial(uniform_draws, options.seed, panel))
        every = {name: ScoredTrack(own, observed, draws, options.resolution) for name, own in panel.tracks.items()}
        self.tracks = {name: every[name] for name in sorted(every) if len(every[name].index)}
        waiting = (name for name in every if name not in self.tracks)
        self.absent = panel.absent | {name: f"no forecast of {name} has an outcome yet" for name in waiting}
        self.as_rivals, self.timing = dict(self.tracks), None
        self._late: dict[str, dict[str, np.ndarray]] = {}
        if options.late_rivals == "drop":
            self.timing = RivalTiming(panel, self._withhold_benchmark(draws))

    @cached_property
    def _present(self) -> dict[str, np.ndarray]:
        count = len(self.panel.series.observed)
        return {name: np.bincount(track.index, minlength=count) > 0 for name, track in self.tracks.items()}

    @cached_property
    def judged(self) -> np.ndarray:
        """Give the positions of the periods that have both a forecast and an outcome."""
        return np.flatnonzero(np.bincount(np.concatenate([track.index for track in self.tracks.values()])))

    def _withhold_benchmark(self, draws: Callable[[], np.ndarray]) -> dict[str, np.ndarray]:
        """Use the benchmark as a rival only as it was known at the time, and give the periods where it was not."""
        if BENCHMARK not in self.tracks or (known := with_benchmark_as_known(self.panel)) is self.panel:
            return {}
        judged = self.tracks[BENCHMARK].index
        kept = np.intersect1d(judged, known.tracks[BENCHMARK].index) if BENCHMARK in known.tracks else judged[:0]
        if len(kept):
            track = Track(kept, known.tracks[BENCHMARK].at(kept))
            self.as_rivals[BENCHMARK] = ScoredTrack(track, known.series.observed, draws)
        return {BENCHMARK: np.setdiff1d(judged, kept)}

    def late_rivals(self, forecaster: str) -> dict[str, np.ndarray]:
        """Give the rivals who ever spoke too late for a forecaster, each with a mark on the periods where it did."""
        if self.timing is None or not self.timing.any_late:
            return {}
        if forecaster not in self._late:
            index, names = self.tracks[forecaster].index, self.timing.names
            late = np.zeros((len(names), len(self.panel.series.observed)), bool)
            late[:, index] = self.timing.late(forecaster, index).T
            self._late[forecaster] = {name: own for name, own in zip(names, late, strict=True) if own.any()}
        return self._late[forecaster]

    def shared(self, names: Sequence[str]) -> np.ndarray:
        """Give the periods with an outcome that all of `names` forecast, whenever they did."""
        return np.logical_and.reduce([self._present[name] for name in names]).nonzero()[0]

    def case(self, forecaster: str, reference: Reference) -> Case:
        names = sorted({forecaster, *reference})
        if lacking := [self.absent[name] for name in names if name in self.absent]:
            return Case(self, forecaster, reference, np.zeros(0, int), lacking[0])
        if not len(shared := self.shared(names)):
            return Case(self, forecaster, reference, shared, "these forecasters share no period")
        ever_late = self.late_rivals(forecaster)
        late = {name: marks for name in reference if name in ever_late and (marks := ever_late[name][shared]).any()}
        if not late:
            return Case(self, forecaster, reference, shared, "")
        index = shared[~np.logical_or.reduce(list(late.values()))]
        reason = f"a forecast of {listed(list(late), 3)} was not yet known at the origin (see --late-rivals)"
        if not len(index):
            return Case(self, forecaster, reference, index, f"in every shared period {reason}")
        return Case(self, forecaster, reference, index, "", len(shared) - len(index), reason)

    @property
    def references(self) -> Setting:
        return setting_for(self.panel.forecasters, self.panel.series.survey_mean, self.options.references)

    def is_spared_bootstrap(self, forecaster: str) -> bool:
        """Tell whether this is one of a survey's many panellists, who would each need bootstraps of their own."""
        return self.references != self.options.references and forecaster != self.panel.series.survey_mean

    def cases(self) -> Iterator[Case]:
        names = self.panel.forecasters
        for forecaster in names:
            for reference in reference_sets(forecaster, names, self.references):
                yield self.case(forecaster, reference)


@dataclass(eq=False)
class Case:
    scored: ScoredPanel
    forecaster: str
    reference: Reference
    index: np.ndarray  # positions in the series
    obstacle: str  # why no test can run
    late: int = 0  # shared periods that are left out because a rival spoke too late
    late_reason: str = ""

    @property
    def key(self) -> Key:
        return self.scored.panel.series.name, self.scored.panel.horizon, self.forecaster, label(self.reference)

    @property
    def own(self) -> ScoredTrack:
        return self.scored.tracks[self.forecaster]

    @property
    def members(self) -> list[ScoredTrack]:
        return [self.own if name == self.forecaster else self.scored.as_rivals[name] for name in self.reference]

    def scores(self, index: np.ndarray) -> np.ndarray:
        return self.own.scores[self.own.rows(index)]

    def regressors(self, index: np.ndarray) -> np.ndarray:
        return np.hstack([np.empty((len(index), 0)), *(m.regressors[m.rows(index)] for m in self.members)])


class Batch:
    """Cases with the same reference set and periods. Whatever depends on those alone is worked out once."""

    def __init__(self, cases: list[Case]) -> None:
        self.cases, self.index, panel = cases, cases[0].index, cases[0].scored.panel
        self.places, self.overlap = panel.places[self.index], panel.overlap
        self.scores = np.array([case.scores(self.index) for case in cases])
        self.regressors = cases[0].regressors(self.index)
        phase = self.places % self.overlap
        # The rows of periods a multiple of the overlap apart. Their forecasts do not overlap.
        self.subseries = [(phase == value).nonzero()[0] for value in sorted(set(phase.tolist()))]

    @cached_property
    def instruments(self) -> np.ndarray:
        return instruments(self.regressors, self.places)


def batches(cases: Iterable[Case]) -> list[Batch]:
    """The cases of one panel that can be tested."""
    alike: dict[tuple[tuple[ScoredTrack, ...], bytes], list[Case]] = {}
    for case in cases:
        if not case.obstacle:
            alike.setdefault((tuple(case.members), case.index.tobytes()), []).append(case)
    return [Batch(own) for own in alike.values()]
