"""The overview's second step, which needs all series but the forecasts of only one forecaster at a time.

It judges each forecaster, measures its faults, and tries its correction. Its rivals come in by their outlines.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import partial

import pandas as pd

from crosscal._utils.processes import in_processes
from crosscal._utils.progress import Progress
from crosscal.analysis.by_series import known_outlines
from crosscal.analysis.cases import ScoredPanel
from crosscal.analysis.plan import Share
from crosscal.analysis.scorecard.common_score import can_be_scored
from crosscal.analysis.scorecard.gains import gains
from crosscal.analysis.scorecard.stack import Stack
from crosscal.analysis.scorecard.tables import of_forecasters
from crosscal.analysis.scored_tracks import at_hand
from crosscal.analysis.verdicts.releases import against, releases
from crosscal.analysis.verdicts.tables import Verdicts
from crosscal.analysis.workload import in_portions
from crosscal.core.notes import Log
from crosscal.core.options import AnalysisOptions
from crosscal.postprocess import pools as corrections
from crosscal.results.contents import Results, joined

OTHER_RELEASES = "other_releases"  # a table that only passes to the last step: the rows of `overall` on those
PORTIONS_PER_THREAD = 2  # with fewer, threads share each portion's forecasters instead


class _Judge:
    """Holds what all forecasters' rows share: the pools, with the outlines of all forecasts."""

    def __init__(
        self,
        panels: Sequence[ScoredPanel],
        options: AnalysisOptions,
        absent: Mapping[str, str],
        outlines: pd.DataFrame,
    ) -> None:
        self._panels, self._scale = [scored for scored in panels if scored.tracks], options.score_scale
        known = known_outlines(panels, outlines, "verdicts")
        self.verdicts = Verdicts(panels, options.alpha, 1, absent, known)
        self._others = {
            release: Verdicts([against(scored, outcomes) for scored in panels], options.alpha, 1, absent, known)
            for release, outcomes in releases(panels).items()
            if outcomes is not None
        }
        corrected = [scored.panel for scored in self._panels if can_be_scored(scored, Log())]
        self._training = list(corrections.pools(corrected, known_outlines(panels, outlines, "corrections")))

    def tables(self, names: Sequence[str], threads: int) -> dict[str, pd.DataFrame]:
        every = [scored for own in (self.verdicts, *self._others.values()) for scored in own.panels]
        with at_hand(scored.tracks[name] for scored in every for name in names if name in scored.tracks):
            tables = self.verdicts.of(names, threads) | {"gains": gains(self._training, names, self._scale, threads)}
            if others := [own.plainly(names, threads).assign(release=name) for name, own in self._others.items()]:
                tables[OTHER_RELEASES] = pd.concat(others, ignore_index=True)
            if any(name in scored.tracks for scored in self._panels for name in names):
                tables |= of_forecasters(Stack(self._panels, set(names)), threads)
        return tables


def forecaster_results(
    panels: Sequence[ScoredPanel],
    options: AnalysisOptions,
    absent: Mapping[str, str],
    outlines: pd.DataFrame,
    threads: int,
    share: Share,
) -> Results:
    """Take this step for a `share` of the forecasters. `panels` are all of the dataset's."""
    judge, sizes = _Judge(panels, options, absent, outlines), Counter[str]()
    del outlines  # the pools have copied them
    for scored in panels:
        sizes.update({name: len(track.index) for name, track in scored.tracks.items()})
    portions = in_portions(judge.verdicts.names, sizes.__getitem__, share)
    across, within = (threads, 1) if len(portions) >= PORTIONS_PER_THREAD * threads else (1, threads)
    parts, work = [], [sum(sizes[name] for name in names) for names in portions]
    with Progress("Judging the forecasters", sum(work)) as progress:
        for size, tables in zip(
            work, in_processes(partial(judge.tables, threads=within), portions, across), strict=True
        ):
            parts.append(Results(tables))
            progress.advance(size)
    return joined(parts)
