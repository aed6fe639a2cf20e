"""Gives the answer for a whole evaluation: forecaster by forecaster if they are few, and in counts if many."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from crosscal._utils.text import in_words
from crosscal.archive.panel import CONSENSUS
from crosscal.results.contents import Results
from crosscal.results.summary.accounts import FAULTS, caveats, headline, in_selection, who_would_help
from crosscal.results.summary.facts import Facts, gather, name_of
from crosscal.results.summary.panel import mean_sentences, panellist_sentences
from crosscal.results.summary.phrases import counted, opening, share, some
from crosscal.results.summary.releases import release_sentences
from crosscal.results.verdicts import GIVEN_RIVALS, ON_ITS_OWN

TOLD_SINGLY = 5  # forecasters of one dataset
WHY_RIVALS = (
    "A forecaster is calibrated if outcomes fall in its ranges as often as it says, but even one that ignores all the "
    "news can manage that, by always giving the long-run average and a wide range. It is calibrated given its rivals "
    "only if that still holds once you know what they said, so that their forecasts tell nothing about its errors."
)
WHY_RIVALS_OF_CATEGORIES = WHY_RIVALS.replace(
    "outcomes fall in its ranges as often as it says", "each category comes as often as it says"
).replace("the long-run average and a wide range", "each category its long-run frequency")
PANEL_FAULTS = {
    "were overconfident": "overconfident",
    "were too cautious": "too cautious",
    "were too low": "biased, forecasting too low",
    "were too high": "biased, forecasting too high",
}


def _were(count: int) -> str:
    return f"{count:,} {'was' if count == 1 else 'were'}"


def _verdict_counts(tested: Sequence[Facts]) -> Iterator[str]:
    verdicts, total = Counter(facts.row.verdict for facts in tested), len(tested)
    alone, given = verdicts[ON_ITS_OWN], verdicts[GIVEN_RIVALS]
    kinds = Counter(
        PANEL_FAULTS.get(FAULTS.get(facts.row.fault_direction, ""), "")
        for facts in tested
        if facts.row.verdict == ON_ITS_OWN
    )
    named = [(kind, count) for kind, count in kinds.most_common() if kind]
    if len(named) == len(kinds) == 1:
        yield f"{alone:,} of {total:,} forecasters {'was' if alone == 1 else 'were'} {named[0][0]}."
    elif alone:
        parts = [f"{_were(count)} {kind}" for kind, count in named]
        parts += [f"{kinds['']:,} had another fault"] if named and kinds[""] else []
        yield f"{alone:,} of {total:,} forecasters {'was' if alone == 1 else 'were'} not calibrated."
        yield f"Going by the clearest fault of each, {'; '.join(parts[:-1])}; and {parts[-1]}." if parts else ""
    if given:
        who = f"Another {given:,}" if alone else f"{given:,} of {total:,} forecasters"
        yield f"{who} passed the test alone, but not given what the rivals said."
    if not alone + given:
        yield f"No fault was found in any of the {total:,} forecasters."
    elif passed := [facts.name for facts in tested if not facts.is_rejected]:
        yield f"No fault was found in {some(passed) if len(passed) <= 3 else f'the other {len(passed):,}'}."


def _typical_coverage(tested: Sequence[Facts]) -> str:
    held: dict[float, list[float]] = {}
    for coverage in (own for facts in tested for own in facts.coverages):
        held.setdefault(coverage.stated, []).append(coverage.held)
    common = [stated for stated, shares in held.items() if 2 * len(shares) > len(tested)]
    if not common:
        return ""
    stated = min(common, key=lambda own: abs(own - 90))
    return f"The median forecaster's {stated:g}% range held {share(float(np.median(held[stated])))} of the outcomes."


def _best_score(tested: Sequence[Facts]) -> str:
    if not (ranked := [facts for facts in tested if np.isfinite(facts.row.relative_skill)]):
        return ""

    def told(facts: Facts) -> str:
        row = facts.row
        return f"{facts.name}, on {counted(row.n, 'forecast')} for {row.first_period} to {row.last_period}"

    most = max(facts.row.n for facts in ranked)
    best = min(ranked, key=lambda facts: facts.row.relative_skill)
    regular = min((facts for facts in ranked if 2 * facts.row.n >= most), key=lambda facts: facts.row.relative_skill)
    text = f"The best score against its rivals was that of {told(best)}."
    if regular is not best:
        text += f" Among those with at least half as many forecasts as the most active, it was that of {told(regular)}."
    return text


def _most_helpful(tested: Sequence[Facts]) -> str:
    pairs = (facts.tested_rivals for facts in tested)
    helpers = Counter(name for own in pairs for name in own["rival"][own["helps"].astype(bool)])
    if not helpers:
        return ""
    most = max(helpers.values())
    names = sorted(name_of(name) for name, count in helpers.items() if count == most)
    helped = counted(most, "other forecaster")
    return f"Knowing what {some(names)} said would {'each ' * (len(names) > 1)}have helped {helped}."


def _panel(every: Sequence[Facts], title: str) -> Iterator[str]:
    if tested := [facts for facts in every if facts.is_tested]:
        yield _joined(title, *_verdict_counts(tested), _typical_coverage(tested))
        yield _joined(_best_score(tested), _most_helpful(tested))
        if fragile := [facts.name for facts in tested if facts.rests_on]:
            yield f"The rejection of {some(fragile)} rests on one or two outcomes."
    if untested := [facts.name for facts in every if not facts.is_tested]:
        yield f"{opening(some(untested))} could not be tested. The scorecard says why."


def _single(facts: Facts, title: str) -> str:
    helping, pairs = who_would_help(facts), facts.tested_rivals
    if not pairs["helps"].any():
        helping *= len(pairs) == 1  # of several rivals who do not help, only the forecaster's own account tells
    elif not facts.is_rejected:
        helping = f"Even so, k{helping[1:]}"
    return _joined(title, headline(facts), in_selection(facts), helping, caveats(facts))


def _joined(*sentences: str) -> str:
    return " ".join(filter(None, sentences))


def _contents(evaluation: Results) -> Iterator[str]:
    """Say what a reader might wrongly take the evaluation to hold."""
    if evaluation.faults:
        yield f"Bad input kept some series from being tested. {evaluation.faults[0].splitlines()[0]}"
    chosen = [f"{what} {some(list(map(str, own)))}" for what, own in evaluation.selection.items()]
    if chosen:
        yield (
            f"This is a selection of {in_words(chosen)}. The verdicts and scores are still those of the whole "
            "archive, while counts of outcomes are those of the selection."
        )
    yield from (note.text for note in evaluation.notes if note.kind == "overview only")


def overall_paragraphs(evaluation: Results, gathered: Sequence[Facts] = ()) -> list[str]:
    """Give the answer of an evaluation. `gathered` are its facts, if the caller has them already."""
    paragraphs: list[str] = []
    by_dataset = groupby(gathered or gather(evaluation), lambda facts: facts.row.dataset)
    datasets = [(name, list(own)) for name, own in by_dataset]
    for name, every in datasets:
        title = f"In the dataset {name}:" if len(datasets) > 1 else ""
        tables = (evaluation.tables[own] for own in ("panellists", "no_chance", "by_release"))
        members, no_chance, releases = (own[own["dataset"] == name] for own in tables)
        if len(every) > TOLD_SINGLY:
            means = [own for own in every if len(members) and own.row.forecaster == CONSENSUS]
            paragraphs += [_joined(title, *mean_sentences(own)) for own in means]
            paragraphs += _panel([own for own in every if not means or own is not means[0]], title * (not means))
        else:
            title = title * (len(every[0].series) > 1 or not every[0].series["label"].any())
            paragraphs += [_single(own, title) for own in every]
        paragraphs += [_joined(*panellist_sentences(members, no_chance)), _joined(*release_sentences(releases))]
    return [text for text in (*paragraphs, *_contents(evaluation)) if text]
