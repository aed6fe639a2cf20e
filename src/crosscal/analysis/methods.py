"""Each test, applied to the cases of a panel. A new test is one function and one entry in METHODS."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from crosscal.analysis.bootstrap import Counts, shared_nulls
from crosscal.analysis.cases import Case, Key
from crosscal.analysis.options import AnalysisOptions
from crosscal.calibration.cep import CepResult
from crosscal.calibration.design import NotApplicable
from crosscal.calibration.evalue import anytime_p_value, e_process
from crosscal.calibration.lra import LraResult, lra_test
from crosscal.calibration.marginal import UNRELIABLE, marginal_test
from crosscal.calibration.multiplicity import bonferroni
from crosscal.calibration.sra import WaldResult, sra_test


@dataclass
class Finding:
    """A row of the table of tests, and the columns of the curve behind it."""

    test: str
    n: int
    statistic: float = np.nan
    p_value: float = np.nan
    notes: Sequence[str] = ()
    curve: dict[str, Any] = field(default_factory=dict)


Method = Callable[[list[Case], AnalysisOptions, Counts], Iterator[tuple[Case, Finding]]]
Part = tuple[int, float, float, str]  # one subseries: periods, statistic, p-value (NaN if not run), note


def _combined(test: str, case: Case, parts: list[Part]) -> Finding:
    """Bonferroni over the subseries that could be tested."""
    run, steps = [part for part in parts if not np.isnan(part[2])], case.scored.panel.steps
    split = f"{len(parts)} subseries" if steps > 1 else ""
    if not run:
        reason = max(parts, key=lambda part: part[0])[3]
        return Finding(test, len(case.index), notes=[f"{reason} (the longest of {split})" if split else reason])
    notes = list(dict.fromkeys(part[3] for part in run))
    if split:
        notes.append(f"Bonferroni over {len(run)} subseries of periods {steps} steps apart")
    if lost := [part for part in parts if np.isnan(part[2])]:
        notes.append(f"{len(lost)} of {split} left out, with {sum(part[0] for part in lost)} periods ({lost[0][3]})")
    statistic = max(part[1] for part in run) if test == "cep" else min(run, key=lambda part: part[2])[1]
    p_value = float(bonferroni(np.array([part[2] for part in run])))
    return Finding(test, sum(part[0] for part in run), statistic, p_value, notes)


def _cep(cases: list[Case], options: AnalysisOptions, counts: Counts) -> Iterator[tuple[Case, Finding]]:
    parts: dict[Key, list[Part]] = defaultdict(list)
    results: dict[Key, list[CepResult]] = defaultdict(list)
    for number, null in enumerate(shared_nulls(cases, options)):
        problem, n = null.problem(), len(null.index)
        if isinstance(problem, NotApplicable):
            for case in null.cases:
                parts[case.key].append((n, np.nan, np.nan, str(problem)))
            continue
        for case, result in zip(null.cases, problem.results(counts[number], options.bootstrap), strict=True):
            note = f"{result.unconverged} fits did not converge" if result.unconverged else ""
            parts[case.key].append((n, result.statistic.max(), result.p_value, note))
            results[case.key].append(result)
    for case in cases:
        finding = _combined("cep", case, parts[case.key])
        if own := results[case.key]:
            finding.curve = {
                "level": own[0].levels,
                "statistic": np.max([result.statistic for result in own], axis=0),
                "p_pointwise": bonferroni(np.array([result.p_pointwise for result in own])),
                "p_adjusted": bonferroni(np.array([result.p_adjusted for result in own])),
            }
            if (least := len(own) / (1 + options.bootstrap)) > options.alpha:
                finding.notes = [
                    *finding.notes,
                    f"too few replicates to reject: no p-value can be below {least:.2g}",
                ]
        yield case, finding


def _lra(cases: list[Case], options: AnalysisOptions, counts: Counts) -> Iterator[tuple[Case, Finding]]:
    for case in cases:
        results = []
        for index in case.subseries():
            try:
                results.append((len(index), lra_test(case.scores(index), case.regressors(index))))
            except NotApplicable as reason:
                results.append((len(index), LraResult(np.nan, np.nan, np.nan, np.nan, np.nan, 0, str(reason))))
        # The Anderson-Darling note matters to the combined test only where that part decides it.
        whole = [(n, r.f_statistic, r.p_value, "" if r.f_p_value < r.ad_p_value else r.note) for n, r in results]
        f_test = [(n, r.f_statistic, r.f_p_value, r.note if np.isnan(r.f_p_value) else "") for n, r in results]
        yield case, _combined("lra", case, whole)
        yield case, _combined("lra_f", case, f_test)
        yield case, _combined("lra_ad", case, [(n, r.ad_statistic, r.ad_p_value, r.note) for n, r in results])


def _evalue(cases: list[Case], options: AnalysisOptions, counts: Counts) -> Iterator[tuple[Case, Finding]]:
    for case in cases:
        panel, index = case.scored.panel, case.index
        path = e_process(case.scores(index), case.regressors(index), steps=panel.steps, times=panel.series.times[index])
        periods = [panel.series.periods[i] for i in index]
        crossed = np.flatnonzero(path >= -np.log10(options.alpha))
        notes = [f"alarm first raised in {periods[crossed[0]]}"] if crossed.size else []
        curve = {"period": periods, "log10_e": path}
        yield case, Finding("evalue", len(index), path[-1], anytime_p_value(path), notes, curve)


def _independent_cases(test: str, run: Callable[[Case, AnalysisOptions], WaldResult], caveat: str) -> Method:
    def method(cases: list[Case], options: AnalysisOptions, counts: Counts) -> Iterator[tuple[Case, Finding]]:
        for case in cases:
            try:
                if case.scored.panel.steps > 1:
                    raise NotApplicable("needs independent cases, but forecasts several steps ahead overlap")
                result = run(case, options)
                yield case, Finding(test, len(case.index), result.statistic, result.p_value, [caveat])
            except NotApplicable as reason:
                yield case, Finding(test, len(case.index), notes=[str(reason)])

    return method


def _sra(score: str, case: Case, options: AnalysisOptions) -> WaldResult:
    if case.forecaster not in case.reference:
        raise NotApplicable("SRA needs the forecaster in its own reference set")
    rows = case.own.rows(case.index)
    rivals = [member.forecast[member.rows(case.index)] for member in case.members if member is not case.own]
    forecast, observed = case.own.forecast[rows], case.own.observed[rows]
    return sra_test(forecast, observed, rivals, score=score, distribution=options.sra_distribution)


def _marginal(case: Case, options: AnalysisOptions) -> WaldResult:
    if len(case.reference) != 1:
        raise NotApplicable("the marginal test takes a reference set of one forecaster")
    (member,) = case.members
    rival, points = member.forecast[member.rows(case.index)], options.marginal_points
    # Quantiles of the rival's pooled forecasts, so that the grid owes nothing to the outcomes.
    pooled = rival.quantile((np.arange(40) + 0.5) / 40)
    grid = np.unique(np.quantile(pooled, np.arange(1, points + 1) / (points + 1), method="lower"))
    return marginal_test(
        case.own.pit[case.own.rows(case.index)], rival, grid[grid < pooled.max()] if np.ptp(pooled) else grid
    )


SRA_CAVEAT = "assumes independent cases, and rejects too often with fewer than about 100"
METHODS: dict[str, Method] = {
    "cep": _cep,
    "lra": _lra,
    "sra_crps": _independent_cases("sra_crps", partial(_sra, "crps"), SRA_CAVEAT),
    "sra_dss": _independent_cases("sra_dss", partial(_sra, "dss"), SRA_CAVEAT),
    "marginal": _independent_cases("marginal", _marginal, f"assumes independent cases; {UNRELIABLE}"),
    "evalue": _evalue,
}
ROWS = {name: [name] for name in METHODS} | {"lra": ["lra", "lra_f", "lra_ad"]}
ALIASES = {"sra": ["sra_crps", "sra_dss"], "lra_f": ["lra"], "lra_ad": ["lra"], "all": list(METHODS)}


def chosen(tests: Sequence[str]) -> list[str]:
    """The methods that the names ask for, in the order of METHODS."""
    wanted = {method for name in tests for method in ALIASES.get(name, [name])}
    return [name for name in METHODS if name in wanted]
