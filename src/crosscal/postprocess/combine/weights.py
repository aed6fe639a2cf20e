"""Makes the table of each member's weight in each round."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from crosscal.postprocess.combine.lineup import target_of
from crosscal.postprocess.combine.weighing import WeighedPanel


def weight_table(parts: Sequence[tuple[WeighedPanel, np.ndarray]], members: Sequence[str]) -> pd.DataFrame:
    """Average the weights over the forecasts of each round, for the given rows of each panel.

    A member counts as 0 in the forecasts that it lacks, so the weights of a round sum to 1.
    """
    rounds, pieces = dict[tuple[str, str], int](), []
    for (lineup, _, used, numbers, weights), rows in parts:
        target, (at, column) = target_of(lineup.panel), np.nonzero(lineup.present[rows])
        own = np.array([rounds.setdefault((target, label), len(rounds)) for label in lineup.round_labels[rows]])
        cells = rows[at], column
        pieces.append((own[at], numbers[cells], lineup.origins[rows[at]], weights[cells], ~used[cells]))
    names, columns = ["number", "member", "origin", "weight", "set_aside"], zip(*pieces, strict=True)
    grouped = pd.DataFrame(dict(zip(names, map(np.concatenate, columns), strict=True))).groupby(["number", "member"])
    table = grouped.agg({"origin": "min", "weight": "sum", "set_aside": "sum"}).assign(forecasts=grouped.size())
    table = table.reset_index()
    by_round, (targets, labels) = table.groupby("number"), np.array(list(rounds), object)[table["number"]].T
    table = table.assign(
        target=targets,
        round=labels,
        member=np.array(members, object)[table["member"]],
        weight=table["weight"] / by_round["weight"].transform("sum"),
        origin=by_round["origin"].transform("min"),
    )
    table = table.sort_values(["target", "origin", "round", "member"], ignore_index=True)
    return table[["target", "round", "member", "weight", "forecasts", "set_aside"]]
