"""Works out the e-value that looks for a recent fault, for the cases of a panel."""

from collections.abc import Sequence

import numpy as np

from crosscal.analysis.cases import Batch
from crosscal.analysis.tests.alarms import alarm_finding, first_watched, watch_from
from crosscal.analysis.tests.finding import Findings, Work, not_run
from crosscal.core.notes import Note
from crosscal.core.options import AnalysisOptions
from crosscal.stats.evalue import recent_e_processes


def run(panel: Sequence[Batch], options: AnalysisOptions, work: Work) -> Findings:
    whole = panel[0].cases[0].scored.panel
    labels = np.array(whole.series.periods, object)
    stated = {name: watch_from(options, whole, name) for name in whole.tracks}
    start = {text: first_watched(whole.series, text) for text in set(stated.values())}
    for batch in panel:
        firsts = batch.index.searchsorted([start[stated[case.forecaster]] for case in batch.cases])
        paths = recent_e_processes(batch.scores, batch.instruments, batch.places, batch.overlap, firsts)
        periods = labels[batch.index]
        for case, path, first in zip(batch.cases, paths, firsts, strict=True):
            text = stated[case.forecaster]
            if first == len(path):
                finding = not_run("evalue_recent", 0, f"no period from {text} on has an outcome yet")
            else:
                finding = alarm_finding("evalue_recent", path[first:], periods[first:], options.alpha, text)
                if text:
                    finding.notes.append(Note("watch", f"watched from {text}"))
            path[:first] = np.nan
            finding.columns["evalues"] = {"period": periods, "log10_e_recent": path}
            yield case, finding
