"""Answers the same six questions about each forecaster."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from crosscal.results.contents import Results
from crosscal.results.summary import phrases
from crosscal.results.summary.facts import Facts, coarsest, gather, name_of
from crosscal.results.summary.phrases import counted, held, opening, p_clause, sentence, share
from crosscal.results.verdicts import GIVEN_RIVALS, ON_ITS_OWN, Judged

FEWEST = 10  # forecasts of a series, horizon or season, for it to be named as the best or worst
SLIGHT_GAIN = 0.005
FAULTS = {  # by the scorecard's fault_direction
    "too narrow": "were overconfident",
    "too wide": "were too cautious",
    "too confident": "were overconfident",
    "too cautious": "were too cautious",
    "too low": "were too low",
    "too high": "were too high",
}


@dataclass
class Account(Judged):
    """All that is said of one forecaster."""

    dataset: str
    forecaster: str
    verdict: str
    headline: str
    answers: dict[str, str]  # by question


def _bias(facts: Facts) -> str:
    row, side = facts.row, "above" if facts.row.fault_direction == "too low" else "below"
    if row.fault_measure == "probability":
        often = "more" if side == "above" else "less"
        return f"the event happened {100 * row.fault_size:.2g} percentage points {often} often than it said"
    if row.fault_measure == "category_gap":
        return f"the outcomes lay {row.fault_size:.2g} categories {side} what it expected, on average"
    return f"the outcomes lay about {row.fault_size:.2g} of its stated standard deviations {side} them"


def _confidence(facts: Facts) -> str:
    """Say what shows the probabilities of events or of categories to be too confident or too cautious."""
    row, is_bold = facts.row, facts.row.fault_direction == "too confident"
    if row.fault_measure == "likeliest_gap":
        points = f"{100 * abs(row.fault_size):.2g} percentage points {'less' if is_bold else 'more'}"
        return f"the category that it thought likeliest came {points} often than it said"
    if len(facts.tables["brier"]):
        return f"its probabilities were too {'near' if is_bold else 'far from'} 0 and 1"
    return f"it gave too {'little' if is_bold else 'much'} probability to categories far from the one that it expected"


def _dependence(facts: Facts) -> str:
    """Say what could be predicted, and from what."""
    fault, rival = facts.evidence["fault"], facts.evidence["rival"]
    what = "the size of its errors" if fault.startswith("the size") else "its errors"
    if "its own" in fault or not len(facts.tables["pooled_information"]):
        return f"{what} could be predicted from its own forecasts"
    if rival or "rival" in fault:
        helps = facts.tested_rivals.set_index("rival")["helps"].get(rival, False)  # the one rule for naming a rival
        is_named = helps or fault.startswith("the size")
        return f"{what} could be predicted from what {name_of(rival) * bool(is_named) or 'its rivals'} said"
    return f"{what} could be predicted from its own and its rivals' forecasts"


def _evidence(facts: Facts) -> str:
    """Give the plainest fact that shows the fault of a rejected forecaster."""
    row = facts.row
    if row.fault_kind == "dependence":
        return _dependence(facts)
    if row.fault_kind != "shape" and not row.fault_direction:
        return row.fault.replace("biased", "they were biased", 1)
    if row.fault_kind == "bias":
        shown = _bias(facts)
    elif row.fault_direction in ("too confident", "too cautious"):
        shown = _confidence(facts)
    elif not facts.is_part and (coverage := facts.telling_coverage(facts.sizes_at_fault())):
        if row.fault_kind == "shape" and not coverage.is_clear:  # the range held its share, and shows nothing
            return row.fault
        shown = held(facts, coverage, not pd.isna(row.fault_horizon))
    else:
        return row.fault
    return ", ".join(filter(None, [phrases.place(facts, row.fault_series, row.fault_horizon), shown]))


def headline(facts: Facts) -> str:
    """Give the verdict and its reason in one sentence."""
    row, subject = facts.row, opening(phrases.subject(facts))
    if not facts.is_tested:
        return f"{subject} could not be tested: {row.note.rstrip('.')}."
    if row.verdict == GIVEN_RIVALS:
        given = "its rivals said" if len(facts.tables["pooled_information"]) else "it had said"
        return f"{subject} passed the test on their own, but not given what {given}: {_evidence(facts)}."
    if row.verdict == ON_ITS_OWN:
        return f"{subject} {FAULTS.get(row.fault_direction, 'were not calibrated')}: {_evidence(facts)}."
    coverage = facts.telling_coverage(facts.tables["faults"])
    shown = f": {held(facts, coverage)}" if coverage and not facts.is_part else ""
    return f"No fault was found in {phrases.subject(facts)}{shown}."


def in_selection(facts: Facts) -> str:
    coverage = facts.telling_coverage(facts.tables["faults"]) if facts.is_part else None
    return f"In the selection, {held(facts, coverage)}." if coverage else ""


def caveats(facts: Facts) -> str:
    return f"Caveat: {facts.row.note.rstrip('.')}." if facts.is_tested and facts.row.note else ""


def _is_it_calibrated(facts: Facts) -> str:
    row, has_rivals = facts.row, bool(len(facts.tables["pooled_information"]))
    p = f"({p_clause(row.p_holm)}, adjusted for all the forecasters tested)"
    if row.verdict == ON_ITS_OWN:
        answer = f"No. The outcomes do not behave like draws from its forecasts {p}."
    elif row.verdict == GIVEN_RIVALS:
        answer = f"Not given what the forecasters said {p}. Taken on its own, no fault was found."
    else:
        given = ", on its own or given its rivals" if has_rivals else ""
        answer = f"No fault was found{given} {p}. That is no proof that it has none."
    return f"{answer} {caveats(facts)}".strip()


def _how_wrong(facts: Facts) -> str:
    fault = _dependence(facts) if facts.row.fault_kind == "dependence" else facts.row.fault
    parts = [sentence(fault.replace(" sd", " of its stated standard deviations"))] if facts.is_rejected else []
    if coverage := facts.telling_coverage(facts.tables["faults"]):
        has_parts = facts.is_rejected and (len(facts.series) > 1 or not facts.single_horizon)
        parts.append(in_selection(facts) or sentence(f"{'over its whole record, ' * has_parts}{held(facts, coverage)}"))
    elif len(brier := coarsest(facts.tables["brier"], "series", "horizon")):
        score, part = (np.average(brier[name], weights=brier["n"]) for name in ("score", "reliability"))
        parts.append(f"Its Brier score was {score:.3f}, of which {part:.3f} comes from miscalibration or chance.")
    if len(rps := coarsest(facts.tables["rps"], "series", "horizon")):
        score = np.average(rps["score"], weights=rps["n"])
        parts.append(f"Its mean ranked probability score was {score:.3f}, where 0 is perfect.")
    return " ".join(parts) or "The data cannot tell."


def _extremes(rows: pd.DataFrame, words: Callable[[pd.Series], str], shown: Callable[[float], str]) -> str:
    """Name the places with the least and the greatest value of a measure."""
    rows = rows[(rows["n"] >= FEWEST) & np.isfinite(rows["estimate"].astype(float))].sort_values("estimate")
    if len(rows) < 2 or shown(rows["estimate"].iloc[0]) == shown(rows["estimate"].iloc[-1]):
        return ""
    least, most = (f"{shown(row['estimate'])} {words(row)}" for row in (rows.iloc[0], rows.iloc[-1]))
    return f"from {least} to {most}"


def _variation(facts: Facts) -> Iterator[str]:
    """Say how the measure that shows the fault varies by horizon, by series and by season."""
    sizes, seasons = facts.tables["faults"], facts.tables["faults_by_season"]
    if facts.row.fault_kind != "bias" and (coverage := facts.telling_coverage(sizes)):
        measure, what, shown = coverage.measure, f"the share that its {coverage.stated:g}% range held", share
    elif (sizes["measure"] == "frequency_gap").any():
        measure, what = "frequency_gap", "the event's frequency less its stated probability"
        shown = lambda value: f"{100 * value:+.0f} points"  # noqa: E731
    elif (sizes["measure"] == "category_gap").any() and facts.row.fault_kind == "spread":
        measure, what = "likeliest_gap", "the frequency of its likeliest category less its stated probability"
        shown = lambda value: f"{100 * value:+.0f} points"  # noqa: E731
    elif (sizes["measure"] == "category_gap").any():
        measure, what = "category_gap", "the outcomes' distance above what it expected, in categories,"
        shown = lambda value: f"{value:+.2f}"  # noqa: E731
    else:
        measure, what = "bias", "the outcomes' distance above its forecasts, in stated standard deviations,"
        shown = lambda value: f"{value:+.2f}"  # noqa: E731
    sizes = sizes[sizes["measure"] == measure]
    by_horizon, by_series = sizes.dropna(subset="horizon"), sizes[sizes["series"] != ""]
    season = "year" if seasons["season"].str.isdigit().all() else "season"
    spans = {
        "horizon": _extremes(by_horizon[by_horizon["series"] == ""], lambda row: f"at horizon {row['horizon']}", shown),
        "series": _extremes(
            by_series[by_series["horizon"].isna()], lambda row: f"for {facts.label(row['series'])}", shown
        ),
        season: _extremes(seasons[seasons["measure"] == measure], lambda row: f"in {row['season']}", shown),
    }
    for at, (by, text) in enumerate((by, text) for by, text in spans.items() if text):
        yield f"By {by}, {'it' if at else what} ran {text}."


def _where(facts: Facts) -> str:
    if not facts.is_rejected:
        return "No fault was found, so there is no place to name."
    evidence = facts.evidence
    place = phrases.place(facts, evidence["series"], evidence["horizon"])
    together = ", over all series together" if not evidence["series"] and len(facts.series) > 1 else ""
    strongest = [f"The evidence is strongest{f' {place}' if place else ''}{together}."] if place or together else []
    return (
        " ".join([*strongest, *_variation(facts)])
        or "The record is one series at one horizon, with no parts to compare."
    )


def _span(facts: Facts) -> str:
    row = facts.row
    return f"It was judged on {counted(row.n, 'forecast')}, for {row.first_period} to {row.last_period}."


def who_would_help(facts: Facts) -> str:
    """Say whose forecasts predict this forecaster's errors. It is empty where no rival could be tested."""
    pairs = facts.tested_rivals
    if helpers := [name_of(name) for name in pairs["rival"][pairs["helps"].astype(bool)]]:
        return f"Knowing what {phrases.some(helpers)} said would have helped it."
    if len(pairs) and facts.row.verdict == GIVEN_RIVALS:
        return "The evidence is too weak to name a rival who would have helped it."
    if len(pairs) == 1:
        return f"There is no sign that knowing what {name_of(pairs['rival'].iloc[0])} said would have helped it."
    return f"There is no clear sign that any one of its {len(pairs)} rivals would have helped it." if len(pairs) else ""


def _no_helper(facts: Facts) -> str:
    if len(facts.tables["pooled_information"]):
        return "It shares too few forecasts with any rival to tell."
    return "No rival forecast the same periods."


def _gain(facts: Facts) -> str:
    gains = facts.tables["gains"].dropna(subset="ratio")
    gain = (1 - gains[gains["horizon"].isna()].set_index("reference")["ratio"]).to_dict()
    if np.isnan(best := gain.get("all", facts.row.gain)):
        return "The gain could not be worked out."

    def change(value: float) -> str:
        if abs(value) < SLIGHT_GAIN:
            return "left its score about the same"
        return f"{'improved' if value > 0 else 'worsened'} its score by {abs(value):.0%}"

    text = f"Correcting each forecast on what was known at the time would have {change(best)}."
    if change(alone := gain.get("none", best)) != change(best):
        text += f" That uses its rivals' forecasts. Without them, it would have {change(alone)}."
    return text


def account_of(facts: Facts) -> Account:
    answers = {"Is it calibrated?": f"It could not be tested: {facts.row.note.rstrip('.')}."}
    if facts.is_tested:
        answers = {
            "Is it calibrated?": _is_it_calibrated(facts),
            "How wrong is it?": _how_wrong(facts),
            "Where?": _where(facts),
            "Over what span?": _span(facts),
            "Who would help?": who_would_help(facts) or _no_helper(facts),
            "What would correcting it gain?": _gain(facts),
        }
    return Account(facts.row.dataset, facts.row.forecaster, facts.row.verdict, headline(facts), answers)


def forecaster_accounts(results: Results, gathered: Sequence[Facts] = ()) -> list[Account]:
    """Give an account of each forecaster of an evaluation, in the order of its scorecard."""
    return [account_of(facts) for facts in gathered or gather(results)]
