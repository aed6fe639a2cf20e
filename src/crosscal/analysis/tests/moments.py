"""Runs the test of moments on the cases of a panel."""

from collections.abc import Sequence

import numpy as np

from crosscal.analysis.cases import Batch
from crosscal.analysis.tests.finding import Finding, Findings, Work, not_run
from crosscal.core.notes import Note
from crosscal.core.options import AnalysisOptions
from crosscal.stats.design import NotApplicable
from crosscal.stats.moments import moments_tests


def run(panel: Sequence[Batch], options: AnalysisOptions, work: Work) -> Findings:
    for batch in panel:
        try:
            results = moments_tests(batch.scores, batch.instruments, batch.places, batch.overlap)
        except NotApplicable as reason:
            yield from [(case, not_run("moments", len(batch.index), reason)) for case in batch.cases]
            continue
        for case, result in zip(batch.cases, results, strict=True):
            finding = Finding("moments", len(batch.index), result.statistic, result.p_value)
            if result.p_value <= options.alpha and np.isfinite(result.statistic):
                finding.notes.append(Note("fault", f"the evidence is strongest on the {result.part}"))
                if result.part == "spread" and batch.overlap > 1:
                    text = "where forecasts overlap, a very small p-value of the spread may be too small"
                    finding.notes.append(Note("rough tail", text))
            yield case, finding
