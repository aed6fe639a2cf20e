"""Makes the tables behind the scorecard. An empty series or a missing horizon stands for all of them."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from crosscal.analysis.scorecard.categories import category_reliability, ranked_probability_scores
from crosscal.analysis.scorecard.comparisons import score_tables
from crosscal.analysis.scorecard.fans import pit_histogram
from crosscal.analysis.scorecard.faults import fault_tables
from crosscal.analysis.scorecard.placements import Placements
from crosscal.analysis.scorecard.probabilities import probability_tables
from crosscal.analysis.scorecard.stack import Stack
from crosscal.analysis.scorecard.uncertainty import uncertainty
from crosscal.results.tables import TABLES

NAMES = ["faults", "faults_by_season", "faults_over_time", "spans", "pit_histogram"]
NAMES += ["reliability", "brier", "comparisons", "skill", "gains", "uncertainty", "category_reliability", "rps"]
COLUMNS = {name: TABLES[name].own_columns for name in NAMES}
PLACES = ("category_rank", "category", "series", "horizon")  # the keys that come before the forecaster


def of_forecasters(stack: Stack, threads: int) -> dict[str, pd.DataFrame]:
    """Give the tables in which a forecaster's rows depend on its own forecasts alone."""
    placed = Placements(stack.tracks)
    return {
        **uncertainty(stack, placed),
        **fault_tables(stack, placed, threads),
        "pit_histogram": pit_histogram(stack, placed),
        **probability_tables(stack),
        **category_reliability(stack),
    }


def of_scores(stack: Stack, scores: np.ndarray, threads: int) -> dict[str, pd.DataFrame]:
    """Give the tables that need the score of every forecast, and nothing else of them."""
    return ranked_probability_scores(stack, scores) | score_tables(stack, scores, threads)


def _in_order(table: pd.DataFrame) -> pd.DataFrame:
    """Sort a table that was made for a few forecasters after another, as if it had been made for all at once.

    Rows about all categories, series or horizons come before those about a single one.
    """
    places = [table[name].replace("", None) for name in PLACES if name in table]
    codes = [pd.factorize(place, sort=True)[0] for place in places]  # which are -1 for all together
    poolings = [own >= 0 for own in codes] if "series" in table else []
    return table.take(np.lexsort([*poolings, *codes][::-1])).reset_index(drop=True) if codes else table


def gathered(found: Mapping[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
    """Give each of the scorecard's tables in order, from those of all forecasters. One that nobody has is empty."""
    return {
        name: _in_order(found[name]) if name in found else pd.DataFrame(columns=columns)
        for name, columns in COLUMNS.items()
    }
