"""The findings, in sentences made from the results."""

from collections import Counter, defaultdict
from collections.abc import Iterator

import pandas as pd

from crosscal.forecasts.archive import listed
from crosscal.report.view import TEST_NAMES, View, in_words, p_text

Sentence = tuple[str, str]  # the finding, and what backs it


def _p(p: float) -> str:
    return ("p < 0.0001" if p < 1e-4 else f"p = {p_text(p)}").replace(" ", "\xa0")


def _evidence(rows: pd.DataFrame) -> str:
    return "; ".join(f"{TEST_NAMES[row.test]} {_p(row.p_value)}" for row in rows.itertuples())


def _coverage(view: View, name: str) -> str:
    pit = view.of("pit", name)["pit"]
    if view.of("scores", name)["family"].iloc[0] == "bernoulli" or len(pit) < 10:
        return ""
    outside, above = int(((pit < 0.05) | (pit > 0.95)).sum()), int((pit > 0.5).sum())
    return (
        f" Of {len(pit)} outcomes, {outside} fell outside its central 90% range (about {len(pit) / 10:.0f} should) "
        f"and {above} above its median (about {len(pit) / 2:.0f} should)."
    )


def _forecaster(view: View, name: str) -> Sentence | None:
    rows, tests = view.of("verdicts", name), view.of("tests", name)
    run, rejected = rows[rows["p_value"].notna()], rows[rows["verdict"] == "rejected"]
    if tests["p_value"].isna().all():
        return (
            (f"{name} could not be tested.", f"The reason: {tests['note'].iloc[0].rstrip('.')}.")
            if len(tests)
            else None
        )
    if run.empty:
        return f"{name} has no verdict.", "Only the marginal test ran, and it is too unreliable to give one."
    if rejected.empty:
        singly = int((run["verdict"] == "unadjusted only").sum())
        weak = (
            f"Taken singly, {singly} of its {len(run)} tests reject, but none does once their number is allowed for. "
        )
        return (
            f"Cross-calibration of {name} is not rejected.",
            f"{weak * bool(singly)}That does not show that it holds: with {tests['n'].max()} periods, the tests "
            f"may miss a fault.{_coverage(view, name)}",
        )
    smallest = min(
        rejected.itertuples(), key=lambda row: (len(view.info.references[row.reference]), row.p_value)
    ).reference
    members = view.info.references[smallest]
    backing = f"Rejected by: {_evidence(rejected[rejected['reference'] == smallest])}."
    others = run[(run["reference"] == smallest) & (run["verdict"] != "rejected")]
    if len(singly_rows := others[others["verdict"] == "unadjusted only"]):
        backing += f" Only when taken singly: {_evidence(singly_rows)}."
    if len(against := others[others["verdict"] == "not rejected"]):
        backing += f" Not rejected by: {_evidence(against)}."
    if not members:
        lead = f"Calibration of {name} is rejected, even before any rival is considered."
        return lead, f"{backing} So cross-calibration fails given every reference set.{_coverage(view, name)}"
    given = "its own forecasts" if members == (name,) else view.members(smallest)
    lead = f"Cross-calibration of {name} is rejected given {given}."
    if (run["reference"] == "none").any():
        backing += " Calibration on its own is not rejected, so the fault shows only beside those forecasts."
    if set(members) & set(view.info.from_past) and "evalue" not in set(rejected["test"]):
        backing += " This relies on condition (1); see the caveats."
    return lead, backing + _coverage(view, name)


def panel_findings(view: View, alpha: float) -> Iterator[Sentence]:
    for name in view.info.forecasters:
        if sentence := _forecaster(view, name):
            yield sentence
    information = view.tables["information"]
    for rival, rows in information[information["p_holm"] <= alpha].groupby("rival"):
        lacking = list(rows["forecaster"])
        yield (
            f"{rival} holds information that {in_words(lacking)} lack{'s' * (len(lacking) == 1)}.",
            f"Its forecasts help to predict their errors (adjusted {', '.join(map(_p, rows['p_holm']))}).",
        )
    scores = view.tables["scores"]
    if (
        len(scores) > 1
        and scores["crps"].notna().all()
        and len(scores[["n", "note"]].drop_duplicates()) == 1
        and "own periods" not in scores["note"].iloc[0]
    ):
        best, second = scores.nsmallest(2, "crps").itertuples()
        yield (
            f"{best.forecaster} has the best mean score.",
            f"Its mean CRPS is {best.crps:.4g}, against {second.crps:.4g} for {second.forecaster}. Lower is better; "
            "the difference is not tested.",
        )


def overall_findings(all_views: list[View], alpha: float) -> Iterator[Sentence]:
    """One sentence for each forecaster, over many series and horizons."""
    tested, rejected, alone = Counter[str](), defaultdict(list), Counter[str]()
    lacks: dict[str, Counter[str]] = defaultdict(Counter)
    for view in all_views:
        rows, information = view.tables["verdicts"], view.tables["information"]
        tested.update(rows["forecaster"][rows["p_value"].notna()].unique().tolist())
        rows = rows[rows["verdict"] == "rejected"]
        alone.update(rows["forecaster"][rows["reference"] == "none"].unique().tolist())
        for name in rows["forecaster"].unique():
            rejected[name].append(f"{view.info.series} h{view.info.horizon}")
        for row in information[information["p_holm"] <= alpha].itertuples():
            lacks[row.forecaster][row.rival] += 1
    for name in sorted({name for view in all_views for name in view.info.forecasters}):
        scope = f"{tested[name]} combinations of series and horizon"
        if not tested[name]:
            yield f"{name} could not be tested.", "The sections below give the reasons."
        elif not rejected[name]:
            yield (
                f"Cross-calibration of {name} is not rejected in any of {scope}.",
                "That does not show that it holds.",
            )
        else:
            backing = f"Where: {listed(rejected[name], 4)}."
            if alone[name]:
                backing += f" In {alone[name]} of these it fails before any rival is considered."
            if lacks[name]:
                rival, count = lacks[name].most_common(1)[0]
                backing += f" {rival} holds information that it lacks in {count} of the {tested[name]}."
            yield f"Cross-calibration of {name} is rejected in {len(rejected[name])} of {scope}.", backing
