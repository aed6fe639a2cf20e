"""Makes the tables behind the scorecard. An empty series or a missing horizon stands for all of them."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from crosscal.analysis.cases import ScoredPanel
from crosscal.analysis.scorecard.categories import category_reliability, ranked_probability_scores
from crosscal.analysis.scorecard.common_score import can_be_scored, panel_scores
from crosscal.analysis.scorecard.comparisons import score_tables
from crosscal.analysis.scorecard.fans import pit_histogram
from crosscal.analysis.scorecard.faults import fault_tables
from crosscal.analysis.scorecard.gains import gains
from crosscal.analysis.scorecard.placements import Placements
from crosscal.analysis.scorecard.probabilities import probability_tables
from crosscal.analysis.scorecard.stack import Stack
from crosscal.analysis.scorecard.uncertainty import uncertainty
from crosscal.core.notes import Log
from crosscal.core.options import AnalysisOptions, ScoreScale
from crosscal.results.tables import TABLES

NAMES = ["faults", "faults_by_season", "faults_over_time", "spans", "fan", "pit_histogram"]
NAMES += ["reliability", "brier", "comparisons", "skill", "gains", "uncertainty", "category_reliability", "rps"]
COLUMNS = {name: TABLES[name].own_columns for name in NAMES}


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


def in_order(table: pd.DataFrame) -> pd.DataFrame:
    """Sort a table that was made for a few forecasters after another, as if it had been made for all at once.

    Rows about all categories, series or horizons come before those about a single one.
    """
    places = [table[name].replace("", None) for name in ("category_rank", "category", "series", "horizon") if name in table]
    codes = [pd.factorize(place, sort=True)[0] for place in places]  # which are -1 for all together
    poolings = [own >= 0 for own in codes] if "series" in table else []
    return table.take(np.lexsort([*poolings, *codes][::-1])).reset_index(drop=True) if codes else table
