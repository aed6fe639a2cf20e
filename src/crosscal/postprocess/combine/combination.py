"""Combines the members of an archive into one forecaster, and gives the result as an archive."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from crosscal._utils.progress import Progress
from crosscal._utils.text import listed
from crosscal.archive.aligned.knowledge import undated
from crosscal.archive.aligned.pooling import pooled_positions
from crosscal.archive.benchmark import with_benchmark_as_known
from crosscal.archive.model import Archive, Panel
from crosscal.core.errors import InputError
from crosscal.core.notes import Log, Note
from crosscal.core.options import EVERY_ROUND, NEWEST_ROUND, CombinationOptions, QuantileOptions
from crosscal.postprocess.combine.forms import of_events
from crosscal.postprocess.combine.lineup import Lineup, target_of
from crosscal.postprocess.combine.members import Membership, membership
from crosscal.postprocess.combine.weighing import WeighedPanel, weighed
from crosscal.postprocess.combine.weights import weight_table
from crosscal.postprocess.table import forecast_table


class Combination(NamedTuple):
    """Holds the combined forecasts, and how they came about."""

    name: str
    archive: Archive  # its notes and faults include those of the source
    source: Archive
    membership: Membership
    weights: pd.DataFrame
    panels: list[WeighedPanel]

    def table(self) -> pd.DataFrame:
        return forecast_table(self.archive, self.source)


def _pools(lineups: Sequence[Lineup]) -> Iterator[list[Lineup]]:
    """Group the panels that share their weights: all horizons of the series that have one target and like periods."""
    for positions in pooled_positions([lineup.panel for lineup in lineups], "corrections", mix_horizons=True):
        alike = defaultdict(list)
        for lineup in (lineups[at] for at in positions):
            alike[target_of(lineup.panel), of_events(lineup), lineup.panel.series.is_ranked].append(lineup)
        yield from alike.values()


def _notes(panels: Sequence[Panel], weights: pd.DataFrame) -> Iterator[Note]:
    if any(len(undated(panel.series)) for panel in panels):
        yield Note(
            "weights without releases",
            "The weights are learnt from the outcomes as they stand now, each taken as known when its period ended. If "
            "outcomes come late or are revised, that flatters the combination's past forecasts. Date every outcome in "
            "a column as_of.",
        )
    counts = weights.groupby("member")["set_aside"].sum().sort_values(ascending=False, kind="stable")
    if counts.any():
        names = listed([f"{member} ({count:,})" for member, count in counts[counts > 0].items()])
        yield Note(
            "set aside",
            f"The combination sets aside {counts.sum():,} of the members' {weights['forecasts'].sum():,} forecasts, as "
            f"absurdly far from the last known outcome and from the other members: {names}.",
        )


def _rows_of_round(panels: Sequence[WeighedPanel], round_id: str) -> list[tuple[WeighedPanel, np.ndarray]]:
    """Give the panels that have forecasts in a round, each with their rows."""
    if not panels:
        raise InputError("No member has a usable forecast. Check the selection, and --members.")
    newest = max(
        (own.lineup.origins[at := own.lineup.origins.argmax()], own.lineup.round_labels[at]) for own in panels
    )[1]
    wanted = newest if round_id == NEWEST_ROUND else round_id
    rows = (np.flatnonzero((own.lineup.round_labels == wanted) | (wanted == EVERY_ROUND)) for own in panels)
    if parts := [(own, at) for own, at in zip(panels, rows, strict=True) if len(at)]:
        return parts
    raise InputError(f"No member has a usable forecast in the round {round_id}. The newest round is {newest}.")


def combine_archive(
    archive: Archive,
    options: CombinationOptions,
    output: QuantileOptions,
    log: Log,
    round_id: str = EVERY_ROUND,
) -> Combination:
    """Combine every period that a member forecast, or only those of one round, which may be the newest.

    `output` gives the floor and the levels of the quantiles. The notes on the combination go to `log` too.
    """
    chosen = membership(archive, options)
    members, known = set(chosen.members), map(with_benchmark_as_known, archive.panels)
    lineups = [Lineup(panel, members, options.name) for panel in known if members & panel.tracks.keys()]
    every = [panel for pool in _pools(lineups) for panel in weighed(pool, chosen.members, output)]
    every.sort(key=lambda own: (own.lineup.panel.series.name, own.lineup.panel.horizon))
    parts = _rows_of_round(every, round_id)
    panels, weights, progress = [], weight_table(parts, chosen.members), Progress("Combining", len(parts))
    for own, rows in parts:
        panels.append(own.combined(rows))
        progress.advance(1)
    notes = [*chosen.notes(), *_notes(panels, weights)]
    if round_id != EVERY_ROUND:
        count = f"{weights['member'].nunique()} of the {len(members)} members"
        notes.append(Note("members in the round", f"In the round {weights['round'].iloc[0]}, {count} have forecasts."))
    log.notes += notes
    result = replace(archive, panels=panels, notes=[*archive.notes, *notes], reading=None, absent={}, made_by="combine")
    return Combination(options.name, result, archive, chosen, weights, every)
