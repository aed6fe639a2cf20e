"""Sets each member of a panel of forecasters against the panel's mean."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from crosscal.analysis.cases import ScoredPanel
from crosscal.analysis.verdicts.information import helps_all
from crosscal.analysis.verdicts.pools import pools
from crosscal.archive.panel import CONSENSUS
from crosscal.results.tables import TABLES
from crosscal.stats.multiplicity import holm

FEWEST = 3  # panellists, in a panel and in a round
AMONG_THEM = 0.9  # the share of its forecasts in which a mean must lie within the panellists' range
_FORECAST = ["series", "horizon", "period"]


def _has_a_mean(fan: pd.DataFrame) -> bool:
    """Tell a panel's mean from another forecaster of that name, such as the mean of past outcomes."""
    is_mean = (fan["forecaster"] == CONSENSUS).to_numpy()
    if not is_mean.any():
        return False
    others = fan[~is_mean].groupby(_FORECAST, observed=True)["centre"].agg(["min", "max", "size"])
    both = fan[is_mean].join(others, on=_FORECAST).query("size >= @FEWEST")
    slack = np.nan_to_num((both["inner_upper"] - both["inner_lower"]) / 10)  # medians do not average exactly
    return bool(len(both)) and both["centre"].between(both["min"] - slack, both["max"] + slack).mean() >= AMONG_THEM


def panellists(
    panels: Sequence[ScoredPanel], tables: Mapping[str, pd.DataFrame], alpha: float, threads: int
) -> pd.DataFrame:
    """Give the table `panellists` from one dataset's other tables. It is empty unless they are those of a panel."""
    columns, pairs, scores = TABLES["panellists"].own_columns, tables["pooled_information"], tables["comparisons"]
    if not (any(CONSENSUS in scored.tracks for scored in panels) and _has_a_mean(tables["fan"])):
        return pd.DataFrame(columns=columns)
    own = pairs[pairs["rival"] == CONSENSUS].set_index("forecaster")
    of_mean = pairs[pairs["forecaster"] == CONSENSUS].set_index("rival").reindex(own.index)
    ratios = scores[(scores["rival"] == CONSENSUS) & scores["horizon"].isna()].set_index("forecaster")["ratio"]
    table = pd.DataFrame({"n": own["n"], "score_ratio": ratios.reindex(own.index)})
    for name, tests in (("adds_to_mean", of_mean), ("mean_adds", own)):
        adjusted = holm(tests["p_value"].to_numpy(float))
        table = table.assign(**{f"{name}_p_holm": adjusted, name: adjusted <= alpha})
    n, p_value = helps_all(pools(panels, threads), CONSENSUS)
    together = {
        "forecaster": [""],
        "n": n,
        "adds_to_mean": False,
        "mean_adds_p_holm": p_value,
        "mean_adds": p_value <= alpha,
    }
    return pd.concat([table.reset_index(), pd.DataFrame(together)], ignore_index=True)[columns]
