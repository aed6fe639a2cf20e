"""What correcting each forecaster would have gained, out of sample."""

from collections.abc import Sequence
from functools import partial

import numpy as np
import pandas as pd

from crosscal.analysis.scorecard.footing import on_scale
from crosscal.calibration.skill import quantile_score, score_ratio
from crosscal.calibration.threads import in_threads
from crosscal.correction.correctors import ProbabilityCorrector, QuantileCorrector, corrector
from crosscal.correction.curves import quantiles_at
from crosscal.correction.options import CorrectionOptions
from crosscal.correction.pools import Pool, pools
from crosscal.forecasts.archive import Panel

REFERENCES = ["none", "all"]


def _scores(own: ProbabilityCorrector | QuantileCorrector, forecasts: list[np.ndarray], scale: str) -> list[np.ndarray]:
    """The scores of the original forecasts, and then of each of `forecasts`."""
    if isinstance(own, ProbabilityCorrector):
        return [(probability - own.observed) ** 2 for probability in (own.probability, *forecasts)]
    original = np.concatenate([quantiles_at(track.forecast, own.levels) for track in own.tracks])
    observed = on_scale(own.observed, scale)
    return [quantile_score(own.levels, on_scale(values, scale), observed) for values in (original, *forecasts)]


def _totals(pool: Pool, scale: str, name: str) -> np.ndarray:
    """The number of forecasts with an outcome, their total score, and that of each reference's correction."""
    own, rivals = corrector(pool, name, CorrectionOptions()), pool.rivals(name, None)
    alone = own.corrected(None)
    helped = own.corrected(rivals) if rivals.views.centre.size else alone
    known = ~np.isnan(own.observed)
    return np.array([known.sum(), *(scores[known].sum() for scores in _scores(own, [alone, helped], scale))])


def gains(panels: Sequence[Panel], scale: str, threads: int) -> pd.DataFrame:
    totals: dict[tuple[int | None, str], np.ndarray] = {}
    for pool in pools(panels):
        for name, found in zip(pool.names, in_threads(partial(_totals, pool, scale), pool.names, threads), strict=True):
            for key in ((None, name), (pool.horizon, name)) if found[0] else ():
                totals[key] = totals.get(key, 0) + found
    keys = sorted(totals, key=lambda key: (key[0] is not None, key))
    sums = np.array([totals[key] for key in keys]).reshape(-1, 2 + len(REFERENCES))
    return pd.DataFrame(
        {
            "horizon": pd.array([horizon for horizon, _ in keys for _ in REFERENCES], "Int64"),
            "forecaster": [name for _, name in keys for _ in REFERENCES],
            "reference": REFERENCES * len(keys),
            "n": sums[:, 0].astype(int).repeat(len(REFERENCES)),
            "ratio": score_ratio(sums[:, 2:], sums[:, 1:2]).ravel(),
        }
    )
