"""The detail: every test and summary of each series at each horizon."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from crosscal.analysis import diagnostics, summaries
from crosscal.analysis.bootstrap import Counts, bootstrap_archive
from crosscal.analysis.cases import CONDITION, KEYS, Case, ScoredPanel, count_cases
from crosscal.analysis.methods import METHODS, ROWS, Finding, chosen
from crosscal.analysis.options import AnalysisOptions
from crosscal.analysis.references import is_selection, label
from crosscal.analysis.results import DETAIL, PanelInfo, Results, to_frame
from crosscal.analysis.verdicts import JUDGED, verdicts
from crosscal.forecasts.archive import Archive, Panel
from crosscal.messages import Message
from crosscal.progress import Progress

CURVES = {"cep": "cep_curves", "evalue": "evalues"}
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


def _findings(cases: list[Case], options: AnalysisOptions, counts: Counts) -> dict[int, list[Finding]]:
    """Each case's findings, by the case's identity."""
    found: dict[int, list[Finding]] = defaultdict(list)
    for name in chosen(options.tests):
        for case, finding in METHODS[name]([case for case in cases if not case.obstacle], options, counts):
            found[id(case)].append(finding)
        for case in cases:
            found[id(case)] += [Finding(test, 0, notes=[case.obstacle]) for test in ROWS[name] if case.obstacle]
    return found


def _panel_results(panel: Panel, options: AnalysisOptions, counts: Counts, illustrated: bool) -> Results:
    scored = ScoredPanel(panel, options)
    cases = list(scored.cases())
    found = _findings(cases, options, counts)
    pieces: dict[str, list[summaries.Rows]] = {name: [] for name in DETAIL}
    keys = [dict(zip(KEYS, case.key, strict=True)) for case in cases]
    for case, key in zip(cases, keys, strict=True):
        caveats = case.notes()
        for finding in found[id(case)]:
            own = [text for text in caveats if finding.test != "evalue" or not text.startswith(CONDITION)]
            note = "; ".join(filter(None, [*finding.notes, *own]))
            row = {name: getattr(finding, name) for name in ("test", "n", "statistic", "p_value")}
            pieces["tests"].append(key | row | {"note": note})
            if finding.curve:
                pieces[CURVES[finding.test]].append(key | finding.curve)
    for test in (test for test in chosen(options.tests) if test in JUDGED):
        p_values = np.array([f.p_value for case in cases for f in found[id(case)] if f.test == test])
        for key, p_value, judged in zip(keys, p_values, verdicts(cases, p_values, options.alpha), strict=True):
            pieces["verdicts"].append(key | dict(zip(DETAIL["verdicts"][4:], (test, p_value, *judged), strict=True)))
    for name, summarise in (SUMMARIES | DIAGNOSTICS if illustrated else SUMMARIES).items():
        pieces[name] = [{"series": panel.series.name, "horizon": panel.horizon} | piece for piece in summarise(scored)]
    notes = []
    tested = sum(piece["test"] == "cep" and not np.isnan(piece["p_value"]) for piece in pieces["tests"])
    if tested and (needed := tested * panel.steps / options.alpha) > 1 + options.bootstrap:
        notes.append(
            Message(
                "coarse bootstrap",
                f"With {options.bootstrap:,} replicates, CEP p-values may be too coarse to reject once the size of the "
                f"matrix is allowed for. Raise bootstrap to {1000 * np.ceil(needed / 1000):,.0f} for those verdicts.",
            )
        )
    info = PanelInfo(
        panel.series.name,
        panel.horizon,
        panel.steps,
        {label(reference): reference for reference in sorted({c.reference for c in cases}, key=lambda r: (len(r), r))},
        panel.forecasters,
        [name for name, track in panel.tracks.items() if track.from_past],
        dict(zip(panel.series.periods, panel.series.times.tolist(), strict=True)),
        is_selection(len(panel.forecasters), options.references),
        illustrated and bool(scored.tracks),
        panel.series.about,
        panel.series.unit or panel.series.name,
    )
    return Results({name: to_frame(name, own) for name, own in pieces.items()}, [info], notes)


def detail_results(
    archive: Archive, options: AnalysisOptions, threads: int = 1, shares: Sequence[list[Counts]] = ()
) -> Results:
    """`shares` holds every share of `bootstrap_archive`, if those ran as jobs of their own."""
    count_cases(archive, options)
    if not shares and "cep" in chosen(options.tests):
        shares = [bootstrap_archive(archive, options, threads)]
    nearest = sorted(range(len(archive.panels)), key=lambda i: (not archive.panels[i].tracks, archive.panels[i].steps))
    illustrated, progress, parts = set(nearest[: options.figures]), Progress("Tests", len(archive.panels)), []
    for i, panel in enumerate(archive.panels):
        numbers = {number for share in shares for number in share[i]}
        counts = {
            number: np.sum([share[i][number] for share in shares if number in share[i]], axis=0) for number in numbers
        }
        parts.append(_panel_results(panel, options, counts, i in illustrated))
        progress.advance(1)
    results = Results.concat(parts)
    # These notes differ only in the replicates that they ask for, and the largest number serves all panels.
    results.notes = sorted(results.notes, key=lambda note: (len(note.text), note.text))[-1:]
    return results
