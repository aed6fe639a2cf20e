"""One p-value from all the evidence on a forecaster."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from crosscal.analysis.pooled.evidence import MOMENTS, POOLED_E, POOLED_T, SERIES_E, Evidence

SHARES = {POOLED_E: 1, SERIES_E: 1, POOLED_T: 3, MOMENTS: 3}  # of the level, among the tests that ran


@dataclass(frozen=True)
class Combined:
    p_value: float
    strongest: Evidence


def as_p_value(log_strength: float) -> float:
    return float(np.exp(-np.clip(log_strength, 0, 690)))


def combined(evidence: Sequence[Evidence]) -> Combined:
    """Weighted Bonferroni, in which the e-values add up. It holds under any dependence between the tests.

    A test's share goes to its pools or series in proportion to their forecasts that do not overlap.
    """
    totals: Counter[str] = Counter()
    for item in evidence:
        totals[item.test] += item.weight  # type: ignore[assignment]
    level = sum(SHARES[test] for test in totals)
    weights = np.array([SHARES[item.test] / level * item.weight / totals[item.test] for item in evidence])
    strengths = np.log(weights) + [item.log_strength for item in evidence]
    exact = np.logaddexp.reduce(strengths[[item.is_exact for item in evidence]])
    return Combined(as_p_value(max(exact, strengths.max())), evidence[strengths.argmax()])
