"""The overview's first step, which needs all forecasters but only one series at a time.

It outlines and scores each forecast. The later steps need no more than that of a forecaster's rivals.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby

import numpy as np
import pandas as pd

from crosscal._utils.processes import in_processes
from crosscal._utils.progress import Progress
from crosscal.analysis.cases import ScoredPanel
from crosscal.analysis.caveats import grid_notes
from crosscal.analysis.plan import Share
from crosscal.analysis.scorecard.common_score import panel_scores
from crosscal.analysis.scorecard.fans import FanLabels, fan
from crosscal.analysis.scorecard.stack import Stack
from crosscal.analysis.scorecard.uncertainty import note_open_bins
from crosscal.analysis.scored_tracks import at_hand
from crosscal.analysis.verdicts import pools as verdicts
from crosscal.analysis.workload import in_portions
from crosscal.archive.aligned.rivals import KnownOutlines, Outline
from crosscal.archive.benchmark import BenchmarkTrack
from crosscal.archive.model import Track
from crosscal.core.notes import Log
from crosscal.distributions.batches import end_to_end
from crosscal.postprocess import pools as corrections
from crosscal.results.contents import Results, joined
from crosscal.results.stored import collected
from crosscal.results.tables import TABLES

# These two tables only pass from step to step. Their rows go panel by panel, and forecaster by forecaster.
OUTLINES, SCORES = "outlines", "forecast_scores"
USES = {"verdicts": verdicts.as_rival, "corrections": corrections.as_rival}  # each has its own outlines


def _outlined(scored: ScoredPanel) -> Iterator[tuple[str, Track]]:
    """Leave out the benchmark, whose forecasts depend on the outcomes that each use may know."""
    return (item for item in sorted(scored.panel.tracks.items()) if not isinstance(item[1], BenchmarkTrack))


def _outlines(panels: Sequence[ScoredPanel]) -> pd.DataFrame:
    forecasts = [track.forecast for scored in panels for _, track in _outlined(scored)]
    columns = [f"{use} {measure}" for use in USES for measure in ("centre", "width")]
    if not forecasts:
        return pd.DataFrame(columns=columns, dtype=float)
    return pd.DataFrame(
        end_to_end(forecasts, lambda own, _: np.hstack([use(own) for use in USES.values()])), columns=columns
    )


def known_outlines(panels: Sequence[ScoredPanel], table: pd.DataFrame, use: str) -> KnownOutlines:
    """Find the outlines of each panel in the table that this step made of all of them."""
    centre, width = (table[f"{use} {measure}"].to_numpy() for measure in ("centre", "width"))
    known, start = dict[tuple[str, int], dict[str, Outline]](), 0
    for scored in panels:
        known[scored.panel.series.name, scored.panel.horizon] = own = {}
        for name, track in _outlined(scored):
            rows = slice(start, start := start + len(track.index))
            own[name] = Outline(track.index, centre[rows], width[rows])
    return known


def _results(labels: FanLabels, panels: Sequence[ScoredPanel]) -> Results:
    with at_hand(track for scored in panels for track in scored.tracks.values()):
        log, tables = Log(grid_notes(panels)), {OUTLINES: _outlines(panels)}
        if judged := [scored for scored in panels if scored.tracks]:
            scores = np.concatenate([own for scored in judged for own in panel_scores(scored, log)])
            note_open_bins(stack := Stack(judged), log)
            tables |= {SCORES: pd.DataFrame({"score": scores}), "fan": fan(stack, labels)}
    return Results(tables, notes=log.messages())


def _forecasts(panels: Sequence[ScoredPanel]) -> int:
    return sum(len(track.index) for scored in panels for track in scored.panel.tracks.values())


def series_results(panels: Sequence[ScoredPanel], dataset: str, threads: int, share: Share) -> Results:
    """Take this step for a `share` of the series. `panels` are all of the dataset's."""
    labels = FanLabels.of([scored for scored in panels if scored.tracks])
    every = [list(own) for _, own in groupby(panels, lambda scored: scored.panel.series.name)]
    portions = [[scored for own in portion for scored in own] for portion in in_portions(every, _forecasts, share)]
    parts: list[Results] = []

    def fans() -> Iterator[pd.DataFrame]:
        with Progress("Scoring the forecasts", sum(map(_forecasts, portions))) as progress:
            for own, part in zip(portions, in_processes(partial(_results, labels), portions, threads), strict=True):
                parts.append(part)
                if "fan" in part.tables:
                    yield part.tables.pop("fan").assign(dataset=dataset)
                progress.advance(_forecasts(own))
        yield TABLES["fan"].empty()

    table = collected(fans())
    return joined([*parts, Results({"fan": table})])
