"""Makes the tables of the detail: every test and summary of each series at each horizon."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from contextlib import nullcontext

import numpy as np
import pandas as pd

from crosscal._utils.progress import Progress
from crosscal._utils.threads import in_threads
from crosscal.analysis import diagnostics, summaries
from crosscal.analysis.cases import KEYS, Case, ScoredPanel
from crosscal.analysis.headline import with_helps
from crosscal.analysis.references import is_selection, label
from crosscal.analysis.summaries import Rows
from crosscal.analysis.tests.adjustment import verdicts
from crosscal.analysis.tests.bootstrap import summed_shares
from crosscal.analysis.tests.finding import ALARM, NOT_RUN, Finding, Work
from crosscal.analysis.tests.run import findings
from crosscal.analysis.workload import cost_of
from crosscal.core.notes import Note
from crosscal.core.options import AnalysisOptions
from crosscal.core.registry import TESTS
from crosscal.results.contents import PanelInfo, Results, joined
from crosscal.results.tables import TABLES

SUMMARIES = {
    "pit": summaries.pits,
    "scores": summaries.scores,
    "information": summaries.information,
    "feinberg_stewart": summaries.feinberg_stewart,
    "omitted": summaries.omitted,
}
DIAGNOSTICS = {
    "conditional_pit": diagnostics.conditional_pits,
    "calibration_curves": diagnostics.calibration_curves,
    "marginal_curves": diagnostics.marginal_curves,
}
JUDGED = [name for name, spec in TESTS.items() if spec.judged]
COARSE_BOOTSTRAP = "coarse bootstrap"  # a kind of note
PANELS_PER_THREAD = 4  # with fewer, threads share each panel's bootstraps instead
Found = dict[Case, list[Finding]]


def _tests(found: Found) -> pd.DataFrame:
    rows = [
        (*key, own.test, own.n, own.statistic, own.p_value, "; ".join([note.text for note in own.notes]))
        for case, findings_of_case in found.items()
        for key in [case.key]
        for own in findings_of_case
    ]
    return pd.DataFrame(rows, columns=TABLES["tests"].columns)


def _verdicts(found: Found, alpha: float) -> pd.DataFrame:
    cases, keys = list(found), [case.key for case in found]
    p_values: dict[str, list[float]] = {}
    for finding in (finding for own in found.values() for finding in own if finding.test in JUDGED):
        p_values.setdefault(finding.test, []).append(finding.p_value)
    rows = [
        (*key, test, p_value, *judged)
        for test, own in p_values.items()
        for key, p_value, judged in zip(keys, own, verdicts(cases, np.array(own), alpha), strict=True)
    ]
    return pd.DataFrame(rows, columns=TABLES["verdicts"].columns)


def _pieces(found: Found, table: str) -> Iterator[Rows]:
    """What the findings give to a table. Both e-values of a case share their rows of `evalues`."""
    for case, own in found.items():
        given = [finding.columns[table] for finding in own if table in finding.columns]
        if table == "evalues" and given:
            given = [given[0] | given[-1]]
        yield from (dict(zip(KEYS, case.key, strict=True)) | columns for columns in given)


def _remarks(found: Found) -> dict[Note, int]:
    """Each note, and the number of tests that have it. A test that did not run counts only for its reason."""
    counts = Counter[Note]()
    for finding in (finding for own in found.values() for finding in own if finding.test in TESTS):
        reasons = [note for note in finding.notes if note.kind == NOT_RUN]
        counts.update(reasons or [note for note in finding.notes if note.kind != ALARM])
    return dict(counts)


def _coarse_bootstrap(tests: pd.DataFrame, overlap: int, options: AnalysisOptions) -> list[Note]:
    needed = tests["p_value"][tests["test"] == "cep"].count() * overlap / options.alpha
    if needed <= 1 + options.bootstrap:
        return []
    text = (
        f"With {options.bootstrap:,} replicates, CEP p-values may be too coarse to reject once the size of the "
        f"matrix is allowed for. Raise bootstrap to {1000 * np.ceil(needed / 1000):,.0f} for those verdicts."
    )
    return [Note(COARSE_BOOTSTRAP, text)]


def without_lesser_advice(notes: Sequence[Note]) -> list[Note]:
    """Keep only the note that asks for the most replicates, since that number serves all panels."""
    coarse = [note for note in notes if note.kind == COARSE_BOOTSTRAP]
    lesser = set(coarse) - {max(coarse, key=lambda note: (len(note.text), note.text), default=None)}
    return [note for note in notes if note not in lesser]


def _panel_results(scored: ScoredPanel, work: Work, illustrated: bool) -> Results:
    panel, options, series = scored.panel, scored.options, scored.panel.series
    found: Found = {}
    for case, finding in findings(scored, work):
        found.setdefault(case, []).append(finding)
    tables = {"tests": _tests(found), "verdicts": _verdicts(found, options.alpha)}
    for name in ("cep_curves", "evalues", "alarms"):
        tables[name] = TABLES[name].from_pieces(list(_pieces(found, name)))
    for name, summarise in (SUMMARIES | DIAGNOSTICS if illustrated else SUMMARIES).items():
        if pieces := [{"series": series.name, "horizon": panel.horizon} | piece for piece in summarise(scored)]:
            tables[name] = TABLES[name].from_pieces(pieces)
    if "information" in tables:
        tables["information"] = with_helps(tables["information"], options.alpha)
    references = sorted({case.reference for case in found}, key=lambda members: (len(members), members))
    advice = _coarse_bootstrap(tables["tests"], panel.overlap, options)
    info = PanelInfo(
        series.name,
        panel.horizon,
        panel.steps,
        {label(reference): reference for reference in references},
        panel.forecasters,
        [name for name, track in panel.tracks.items() if track.from_past],
        dict(zip(series.periods, series.times.tolist(), strict=True)),
        is_selection(len(panel.forecasters), scored.references),
        illustrated and bool(scored.tracks),
        series.about,
        series.unit,
        _remarks(found) | dict.fromkeys(advice, len(found)),
        series.label if series.named else "",
    )
    return Results(tables, [info], advice)


def detail_results(
    panels: Sequence[ScoredPanel],
    options: AnalysisOptions,
    threads: int = 1,
    shares: Sequence[pd.DataFrame] = (),
    illustrated: Collection[int] = (),
    whole: Progress | None = None,
) -> Results:
    """The tables of the panels of an archive, or of a shard of one.

    `shares` holds every result of `bootstrap_share`, if those ran as jobs of their own. `illustrated` holds the
    positions of the panels that get figures. `whole` is the progress of all shards, if they run in this process.
    """
    counts = summed_shares(shares, len(panels)) if shares else None
    costs = [cost_of(scored.panel, options) for scored in panels]
    seconds = [cost.test_seconds + (0 if shares else cost.bootstrap_seconds) for cost in costs]
    across, within = (threads, 1) if len(panels) >= PANELS_PER_THREAD * threads else (1, threads)

    def one_panel(at: int) -> Results:
        left = seconds[at]

        def advance(amount: float) -> None:  # the bootstrap's progress stands for the panel's, up to its estimate
            nonlocal left
            amount = min(left, amount * seconds[at] / costs[at].bootstrap_seconds) if costs[at].bootstrap_seconds else 0
            left -= amount
            progress.advance(amount)

        work = Work(within, counts=counts[at] if counts else None, advance=advance)
        results = _panel_results(panels[at], work, at in illustrated)
        progress.advance(left)
        return results

    with nullcontext(whole) if whole else Progress("Tests", sum(seconds)) as progress:
        return joined(list(in_threads(one_panel, range(len(panels)), across)))
