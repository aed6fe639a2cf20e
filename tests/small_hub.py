"""A made-up hub that grows week by week."""

import numpy as np
import pandas as pd
from scipy import stats

from support import LEVELS

PLACES, HORIZONS, MODELS = ["01", "02", "US"], [0, 1], ["a-ideal", "b-noisy", "c-late"]
WEEKS = pd.date_range("2023-01-07", periods=40, freq="7D").date
_RNG = np.random.default_rng(3)
_SIGNAL, _ERROR, _NOISE = _RNG.standard_normal((3, len(WEEKS), len(PLACES)))


def write_rounds(hub, rounds):
    """Each model's file for these rounds. The last model has no forecasts of the first place."""
    truth = pd.MultiIndex.from_product([WEEKS, PLACES], names=["date", "location"]).to_frame()
    (hub / "target-data").mkdir(parents=True, exist_ok=True)
    truth.assign(value=(_SIGNAL + _ERROR).ravel().round(3)).to_csv(hub / "target-data" / "truth.csv", index=False)
    for k, model in enumerate(MODELS):
        (folder := hub / "model-output" / model).mkdir(parents=True, exist_ok=True)
        for week in rounds:
            rows = [
                (WEEKS[week], h, WEEKS[week + h], place, "quantile", level, round(value, 3))
                for h in HORIZONS
                for at, place in enumerate(PLACES)
                for level, value in zip(
                    LEVELS, stats.norm.ppf(LEVELS) + (_SIGNAL + k * _NOISE)[week + h, at], strict=True
                )
                if (k, at) != (2, 0)
            ]
            columns = [
                "reference_date",
                "horizon",
                "target_end_date",
                "location",
                "output_type",
                "output_type_id",
                "value",
            ]
            pd.DataFrame(rows, columns=columns).to_csv(folder / f"{WEEKS[week]}-{model}.csv", index=False)
