"""Compares each pair of forecasters on the forecasts that it shares, and derives their relative skill."""

import numpy as np
import pandas as pd

from crosscal._utils.progress import Progress
from crosscal._utils.threads import in_threads
from crosscal.analysis.scorecard.stack import OVER_SERIES, Stack, rows_by
from crosscal.stats.multiplicity import holm
from crosscal.stats.skill import compare, relative_skill, score_ratio

PairColumns = dict[str, np.ndarray]


class _Meetings:
    """Finds the rows that forecast the same period of the same panel, at a cost in proportion to their number."""

    def __init__(self, stack: Stack, rows: np.ndarray) -> None:
        sizes = [len(scored.panel.series.periods) for scored in stack.panels]
        target = stack.of_periods(np.split(np.arange(sum(sizes)), np.cumsum(sizes)[:-1]))
        self.rows = rows[np.argsort(target[rows], kind="stable")]
        ordered = target[self.rows]
        self.later = np.searchsorted(ordered, ordered, "right") - np.arange(len(rows)) - 1

    def with_later_names(self, places: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For some places in `rows`, each row paired with those of the rivals who come later by name."""
        count = self.later[places]
        rivals = np.arange(count.sum()) + np.repeat(places + 1 - (count.cumsum() - count), count)
        return self.rows[places].repeat(count), self.rows[rivals]


def _pairs(stack: Stack, scores: np.ndarray, scored: np.ndarray, threads: int) -> PairColumns:
    """Compare each pair once, for all horizons together and for each."""
    meetings, keys = _Meetings(stack, scored), [stack.key(pooling) for pooling in OVER_SERIES]
    progress = Progress("Comparing the scores", meetings.later.sum())

    def against_rivals(own_places: tuple[int, np.ndarray]) -> list[PairColumns]:
        forecaster, places = own_places
        own, rival = meetings.with_later_names(places)
        found = []
        for key in keys if len(own) else ():
            pairs = stack.groups(key[rival], own)
            horizon, rivals = np.divmod(pairs.labels, len(stack.names))
            who = {"horizon": horizon, "first": np.full(len(rivals), forecaster), "second": rivals}
            found.append(who | compare(pairs, scores[own], scores[rival])._asdict())
        progress.advance(len(own))
        return found

    parts = in_threads(against_rivals, rows_by(stack.forecaster[meetings.rows]), threads)
    pieces = [piece for part in parts for piece in part]
    return {name: np.concatenate([piece[name] for piece in pieces]) for name in pieces[0]} if pieces else {}


def _comparisons(stack: Stack, pairs: PairColumns) -> tuple[PairColumns, np.ndarray]:
    """Give both orders of every pair, and the forecaster's key in each row."""
    p_holm = np.empty(len(pairs["n"]))
    for _, rows in rows_by(pairs["horizon"]):
        p_holm[rows] = holm(pairs["p_value"][rows])
    key = np.tile(pairs["horizon"], 2) * len(stack.names) + np.r_[pairs["first"], pairs["second"]]
    rival = np.r_[pairs["second"], pairs["first"]]
    columns = {
        "rival": stack.names[rival],
        "n": np.tile(pairs["n"], 2),
        "ratio": score_ratio(np.r_[pairs["own"], pairs["rival"]], np.r_[pairs["rival"], pairs["own"]]),
        "p_value": np.tile(pairs["p_value"], 2),
        "p_holm": np.tile(p_holm, 2),
    }
    order = np.lexsort((rival, key))
    return {name: column[order] for name, column in columns.items()}, key[order]


def score_tables(stack: Stack, scores: np.ndarray, threads: int) -> dict[str, pd.DataFrame]:
    """Make `skill`, and `comparisons` if any two forecasters share a forecast."""
    scored, tables = np.flatnonzero(np.isfinite(scores)), {}
    keys, n = np.unique(np.concatenate([stack.key(pooling)[scored] for pooling in OVER_SERIES]), return_counts=True)
    skill = np.full(len(keys), np.nan)
    if pairs := _pairs(stack, scores, scored, threads):
        columns, key = _comparisons(stack, pairs)
        tables["comparisons"] = pd.DataFrame(stack.labels(key) | columns)
        skill = relative_skill(np.searchsorted(keys, key), columns["ratio"], len(keys))
    return tables | {"skill": pd.DataFrame(stack.labels(keys) | {"n": n, "relative_skill": skill})}
