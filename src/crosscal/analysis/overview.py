"""Makes the tables of the overview: what is said of a whole archive, over all its series and horizons.

It takes three steps, so that no more than a few of the forecasts are in memory at once: `by_series`, `by_forecaster`,
and the last one here, which compares the scores and adjusts the p-values.
"""

from collections.abc import Sequence

import pandas as pd

from crosscal._utils.memory import give_back
from crosscal.analysis.by_forecaster import OTHER_RELEASES, forecaster_results
from crosscal.analysis.by_series import OUTLINES, SCORES, series_results
from crosscal.analysis.cases import ScoredPanel
from crosscal.analysis.panellists import panellists
from crosscal.analysis.plan import Share
from crosscal.analysis.scorecard import tables as scorecard
from crosscal.analysis.scorecard.stack import Stack
from crosscal.analysis.verdicts import tables as verdicts
from crosscal.analysis.verdicts.releases import by_release
from crosscal.analysis.verdicts.timing import timing_notes
from crosscal.archive.model import Archive, Series
from crosscal.core.notes import Log, Note
from crosscal.core.options import AnalysisOptions
from crosscal.results.contents import Results, joined
from crosscal.results.tables import TABLES

# The kinds of note that the first step makes, in the order in which they are listed. The others concern the scores.
_BEFORE_TIMING, _LAST = ("off the grid", "coarse grid"), "open bins"


def _outcomes(panels: Sequence[ScoredPanel]) -> pd.DataFrame:
    """Each outcome that some forecast was set against."""
    series = {scored.panel.series.name: scored.panel.series for scored in panels}
    used = {name: set[int]() for name in series}
    for scored in panels:
        used[scored.panel.series.name].update(scored.judged.tolist())
    rows = [(name, own.periods[at], own.observed[at]) for name, own in series.items() for at in sorted(used[name])]
    return pd.DataFrame(rows, columns=TABLES["outcomes"].own_columns)


def _periods(series: Series) -> str:
    """Name what a count of the series' forecasts counts."""
    if series.events:
        return "forecasts"
    return "periods" if series.step.unit in ("", "integer") else f"{series.step.unit.replace('_', ' ')}s"


def _series(archive: Archive) -> pd.DataFrame:
    every = {panel.series.name: panel.series for panel in archive.panels}.values()
    rows = [(own.name, own.label * own.named, own.unit, own.about, _periods(own)) for own in every]
    return pd.DataFrame(rows, columns=TABLES["series"].own_columns)


def _notes(panels: Sequence[ScoredPanel], of_series: Sequence[Note]) -> list[Note]:
    """List the notes in an order that does not depend on how the series were shared out."""
    first = [note for note in of_series if note.kind in _BEFORE_TIMING]
    return [*first, *timing_notes(panels), *sorted(of_series, key=lambda note: note.kind == _LAST)]


def last_results(
    archive: Archive, options: AnalysisOptions, threads: int, panels: Sequence[ScoredPanel], found: Results
) -> Results:
    """Take the last step. `found` joins all results of the first two, whose table `fan` is finished already."""
    judged, earlier = [scored for scored in panels if scored.tracks], found.tables
    tables = verdicts.finished(earlier, options.alpha) | scorecard.gathered(earlier)
    if judged:
        tables |= scorecard.of_scores(Stack(judged), earlier[SCORES]["score"].to_numpy(), threads)
    tables["by_release"] = by_release(panels, tables["overall"], earlier.get(OTHER_RELEASES), options.alpha)
    tables["panellists"] = panellists(panels, earlier | tables, options.alpha, threads)
    tables |= {"outcomes": _outcomes(judged), "series": _series(archive)}
    return Results(
        {name: table[TABLES[name].own_columns].assign(dataset=archive.name) for name, table in tables.items()},
        notes=Log([*archive.notes, *_notes(panels, found.notes)]).messages(),
        faults=archive.faults,
        credits=archive.credits,
        readings=[archive.reading] if archive.reading else [],
        sources=archive.sources,
    )


def overview_results(
    archive: Archive, options: AnalysisOptions, threads: int, panels: Sequence[ScoredPanel]
) -> Results:
    """Take all three steps. `panels` are the archive's, set against their outcomes."""
    first = series_results(panels, archive.name, threads, Share())
    second = forecaster_results(panels, options, archive.absent, first.tables.pop(OUTLINES), threads, Share())
    give_back()
    last = last_results(archive, options, threads, panels, joined([first, second]))
    return joined([last, Results({"fan": first.tables.held["fan"]})])
