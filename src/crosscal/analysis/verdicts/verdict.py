"""Makes a forecaster's two rows of the table `overall`, from all the evidence on it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from crosscal._utils.text import in_words
from crosscal.analysis.verdicts.caveats import no_chance_note, why_not_given_all, why_not_rejected, why_rejected
from crosscal.analysis.verdicts.evidence import (
    MOMENTS,
    POOLED_E,
    POOLED_T,
    REFERENCES,
    SERIES_E,
    VerdictEvidence,
    gather_again,
)
from crosscal.analysis.verdicts.named_fault import name_fault
from crosscal.analysis.verdicts.outliers import Outcome, leave_out_flags, outcome_names, outliers, without
from crosscal.analysis.verdicts.records import ForecastRecord
from crosscal.stats.design import FEWEST_PERIODS

SHARES = {POOLED_E: 1, SERIES_E: 1, POOLED_T: 3, MOMENTS: 3}  # of the level, among the tests that ran
Row = dict[str, Any]


class Retrial(NamedTuple):
    """Holds a forecaster's p-values without one or two outliers, and the words for a verdict that rests on those."""

    given_none: float
    given_all: float
    names: str
    note: str


def as_p_value(log_strength: float) -> float:
    return float(np.exp(-np.clip(log_strength, 0, 690)))


def combined(evidence: Sequence[VerdictEvidence]) -> tuple[float, VerdictEvidence]:
    """Give one p-value, and the strongest evidence. The rule is weighted Bonferroni, in which the e-values add up.

    A test's share goes to its pools or series in proportion to their forecasts that do not overlap.
    """
    totals: dict[str, float] = defaultdict(float)
    for item in evidence:
        totals[item.test] += item.weight
    level = sum(SHARES[test] for test in totals)
    weights = np.array([SHARES[item.test] / level * item.weight / totals[item.test] for item in evidence])
    strengths = np.log(weights) + [item.log_strength for item in evidence]
    exact = np.logaddexp.reduce(strengths[[item.is_exact for item in evidence]])
    return as_p_value(max(exact, strengths.max())), evidence[int(strengths.argmax())]


def _by_reference(evidence: Sequence[VerdictEvidence]) -> list[tuple[float, VerdictEvidence]]:
    """Combine the evidence for each reference.

    Calibration given all implies calibration given none. So the second is never rejected without the first.
    """
    alone, given = (combined([item for item in evidence if item.reference == name]) for name in REFERENCES)
    return [(max(alone[0], given[0]), alone[1]), given]


def overall_rows(
    records: Sequence[ForecastRecord], evidence: Sequence[VerdictEvidence], absence: str, alpha: float
) -> Iterator[Row]:
    """Yield a row for each reference. `absence` is the reason why there may be no records."""
    n, no_chance = sum(len(record.scores) for record in records), no_chance_note(records)
    if n < FEWEST_PERIODS:
        note = f"too short: {FEWEST_PERIODS} forecasts are needed" if n else absence
        yield from ({"reference": name, "n": n, "note": "; ".join([note, *no_chance])} for name in REFERENCES)
        return
    reasons = cache(why_rejected)  # both rows often point to the same place
    for reference, (p_value, item) in zip(REFERENCES, _by_reference(evidence), strict=True):
        row = {"reference": reference, "n": n, "p_value": p_value}
        notes = [*(why_not_given_all(records) if reference == "all" else ()), *no_chance]
        if p_value > alpha:
            yield row | {"note": "; ".join([*notes, *why_not_rejected(records)])}
        else:
            named = name_fault(item)
            row |= {"series": item.series, "horizon": item.record.horizon, "test": item.test, **named._asdict()}
            yield row | {"note": "; ".join([*notes, *reasons(item.record, item.place, named.fault)])}


def _without(evidence: Sequence[VerdictEvidence], outcomes: Sequence[Outcome], certain: float) -> list[float] | None:
    """Give the p-values if these outcomes were unknown, or None once both are sure to be at most `certain`.

    The records are tested again one by one, the strongest first. Until then their evidence counts for nothing.
    """
    by_record = defaultdict(list)
    for item in sorted(evidence, key=lambda item: -item.log_strength):
        by_record[item.record].append(item)
    found = {record: [replace(item, log_strength=-np.inf) for item in own] for record, own in by_record.items()}
    for record, own in by_record.items():
        changed = without(record, outcomes)
        found[record] = own if changed is record else gather_again(changed, own)
        p_values = [p_value for p_value, _ in _by_reference([item for items in found.values() for item in items])]
        if max(p_values) <= certain:
            return None
    return p_values


def retrials(
    records: Sequence[ForecastRecord], evidence: Sequence[VerdictEvidence], certain: float
) -> Iterator[Retrial]:
    """Judge a forecaster again without its farthest outlier, and then without its two farthest.

    A p-value of at most `certain` is a rejection whatever the others are, so such a retrial is left out.
    """
    found = outliers(records)
    for count in range(1, min(len(found), 2) + 1):
        if (p_values := _without(evidence, found[:count], certain)) is None:
            continue
        names, flags = in_words(outcome_names(found[:count], records)), leave_out_flags(found[:count])
        outcomes, them = ("one outcome", "it") if count == 1 else ("two outcomes", "them")
        note = f"the rejection rests on {outcomes} ({names}): to judge the forecasts without {them}, give {flags}"
        yield Retrial(p_values[0], p_values[1], names, note)
