"""Measures what correcting each forecaster would have gained, out of sample."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from crosscal._utils.threads import in_threads
from crosscal.archive.aligned.rivals import Pool
from crosscal.core.options import CorrectionOptions, ScoreScale
from crosscal.postprocess.correctors import corrector
from crosscal.postprocess.pools import TrainingPanel
from crosscal.stats.skill import score_ratio

REFERENCES = ["none", "all"]


def _totals(pool: Pool[TrainingPanel], name: str, scale: ScoreScale) -> np.ndarray:
    """Count the forecasts with an outcome, and sum their scores as they were and after each correction."""
    own = corrector(pool, name, CorrectionOptions(score_scale=scale))
    alone, rivals = own.corrected(None), own.rivals()
    helped = own.corrected(rivals) if rivals.names else alone
    known = ~np.isnan(own.observed)
    return np.array([known.sum(), *(own.scores(said, scale)[known].sum() for said in (own.original(), alone, helped))])


def gains(pools: Sequence[Pool[TrainingPanel]], names: Sequence[str], scale: ScoreScale, threads: int) -> pd.DataFrame:
    """Give the rows of these forecasters."""
    totals: dict[tuple[int | None, str], np.ndarray] = {}
    work = [(pool, name) for pool in pools for name in names if name in pool.names]
    for (pool, name), found in zip(work, in_threads(lambda own: _totals(*own, scale), work, threads), strict=True):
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
