"""Tests a combination given its members, and each member given the others."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from crosscal._utils.progress import Progress
from crosscal._utils.threads import in_threads
from crosscal.analysis.cases import ScoredPanel
from crosscal.analysis.scored_tracks import at_hand
from crosscal.analysis.verdicts import tables as verdicts
from crosscal.analysis.verdicts.information import information_rows
from crosscal.analysis.verdicts.pools import pools
from crosscal.analysis.verdicts.records import ForecastRecord
from crosscal.archive.model import Track
from crosscal.archive.stored import ForecastStore
from crosscal.core.notes import Log
from crosscal.core.options import AnalysisOptions
from crosscal.postprocess.combine.combination import Combination
from crosscal.postprocess.combine.lineup import target_of
from crosscal.postprocess.combine.weighing import WeighedPanel
from crosscal.results.replay import MEMBERS, VERDICTS
from crosscal.stats.multiplicity import holm

WITHOUT = "\0without "  # starts the name of the other members' mean, and no forecaster's


def _members(own: WeighedPanel) -> dict[str, Track]:
    """Give the members' forecasts without their origins, since none is late for what is made from all of them."""
    return {name: Track(track.index, track.held) for name, track in own.lineup.tracks.items()}


def verdict_table(combination: Combination, options: AnalysisOptions, threads: int, log: Log) -> pd.DataFrame:
    """Give the combination's overall verdicts, on its own and given its members."""
    panels = []
    for panel, own in zip(combination.archive.panels, combination.panels, strict=True):
        panels.append(ScoredPanel(replace(panel, tracks=_members(own) | panel.tracks), options))
    unshown = Log()  # the members' origins were taken out, and notes on them would mislead
    overall = verdicts.tables(panels, options, threads, unshown, only=[combination.name])["overall"]
    log.notes += [note for note in unshown.notes if note.kind == "late releases"]
    return overall[VERDICTS.columns]


def _tests(panels: Sequence[WeighedPanel], options: AnalysisOptions, threads: int) -> Iterator[dict[str, Any]]:
    """Test whether each member helps to predict the errors of the other members' weighted mean."""
    scored, store = [], ForecastStore()  # the means of the others are as many as the members' forecasts
    for own in panels:
        others = replace(own.lineup.panel, tracks={WITHOUT + member: track for member, track in own.others()})
        store.add([others])
        scored.append(ScoredPanel(replace(others, tracks=_members(own) | others.tracks), options))
    pooled = pools(scored, 1)

    def rows(member: str) -> list[dict[str, Any]]:
        name = WITHOUT + member
        with at_hand(own.tracks[name] for own in scored if name in own.tracks):
            records = [ForecastRecord(pool, name, [member]) for pool in pooled if name in pool.names]
            progress.advance(1)
            return list(information_rows(records))

    members = sorted({member for own in panels for member in own.lineup.tracks})
    with Progress("Testing the members", len(members)) as progress:
        yield from (row for found in in_threads(rows, members, threads) for row in found)


def member_table(combination: Combination, options: AnalysisOptions, threads: int) -> pd.DataFrame:
    """Set each member's weights beside the test of whether it adds to the others."""
    tables = []
    for target, weights in combination.weights.groupby("target"):
        panels = [own for own in combination.panels if target_of(own.lineup.panel) == target]
        tests = pd.DataFrame(_tests(panels, options, threads), columns=["rival", "p_value"]).set_index("rival")
        grouped, newest = weights.groupby("member"), weights[weights["round"] == weights["round"].iloc[-1]]
        table = grouped[["forecasts", "set_aside"]].sum()
        table = table.assign(
            target=target,
            rounds=grouped.size(),
            mean_weight=grouped["weight"].sum() / weights["round"].nunique(),
            newest_weight=newest.set_index("member")["weight"],
            p_value=tests["p_value"].astype(float),
        )
        tables.append(table.sort_values("mean_weight", ascending=False, kind="stable").reset_index())
    table = pd.concat(tables, ignore_index=True)
    p_holm = holm(table["p_value"].to_numpy(float))
    adds = np.select([np.isnan(p_holm), p_holm <= options.alpha], ["not tested", "yes"], "not shown")
    return table.assign(p_holm=p_holm, adds=adds)[MEMBERS.columns]
