"""Gives each member of each combined forecast its weight, from the scores that were known by then."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from crosscal._utils.progress import Progress
from crosscal.archive.aligned.knowledge import Rounds, published_values
from crosscal.archive.model import Panel, Releases, Track
from crosscal.core.options import QuantileOptions
from crosscal.postprocess.combine.forms import Form, forms_of
from crosscal.postprocess.combine.lineup import Lineup
from crosscal.postprocess.combine.record import TrackRecord
from crosscal.stats.running import OutcomeHistory

PENALTY = 2.0  # times the worst score of the others: the score of a forecast that was set aside
LEAST_LOG_WEIGHT = -500.0  # so that the others' weights never all round to 0


class WeighedPanel(NamedTuple):
    """Holds one panel's members with their weights. The arrays have the rows and columns of the `lineup`."""

    lineup: Lineup
    form: Callable[[], Form]  # makes it anew, since those of a whole hub would not fit in memory
    used: np.ndarray  # as in the form
    members: np.ndarray  # each one's position in the list of all members
    weights: np.ndarray

    def combined(self, rows: np.ndarray) -> Panel:
        return self.lineup.panel_of(rows, self.form().pooled(rows, self.weights[rows]))

    def others(self) -> Iterator[tuple[str, Track]]:
        """Give, for each member, the weighted mean of the other members' forecasts beside its own."""
        form, weights, used, rows = self.form(), self.weights, self.used, np.arange(len(self.weights))
        terms = np.where(used[:, :, None], weights[:, :, None] * form.values, 0.0)
        sums, rest = terms.sum(axis=1, keepdims=True) - terms, 1 - weights
        heaviest = rows, weights.argmax(axis=1)  # whose weight may be so near 1 that subtracting loses the others
        terms[heaviest] = 0
        sums[heaviest] = terms.sum(axis=1)
        rest[heaviest] = np.where(np.arange(weights.shape[1]) == heaviest[1][:, None], 0, weights).sum(axis=1)
        for member, (own, column) in self.lineup.cells_by_member():
            own, column = own[rest[own, column] > 0], column[rest[own, column] > 0]
            if len(own):
                means = sums[own, column] / rest[own, column, None]
                yield member, Track(self.lineup.index[own], form.as_forecast(means))


def _history(lineup: Lineup, rounds: Rounds) -> OutcomeHistory:
    """List the values by which a panel's members are scored. None is used before the forecasts of it were made."""
    published = published_values(lineup.panel.series)
    own = np.isin(published.index, lineup.index)
    made = lineup.origins[lineup.index.searchsorted(published.index[own])]
    scored = Releases(published.index[own], np.maximum(published.released[own], made), published.value[own])
    known = rounds.known_values(lineup.panel.series, scored)
    return OutcomeHistory(lineup.index.searchsorted(known.period), known.known, known.value)


def _losses(lineup: Lineup, form: Form, history: OutcomeHistory) -> np.ndarray:
    used = form.used[history.row]
    losses = np.where(used, form.losses(history.row, history.outcome), np.nan)
    worst = np.fmax.reduce(losses, axis=1, keepdims=True)
    return np.where(lineup.present[history.row] & ~used, PENALTY * worst, losses)


def weighed(pool: Sequence[Lineup], members: Sequence[str], options: QuantileOptions) -> Iterator[WeighedPanel]:
    """Weigh the panels of a pool, which share one record of their members' scores."""
    rounds = Rounds([lineup.panel for lineup in pool], pool[0].name)
    made = np.split(rounds.made, np.cumsum([len(lineup.index) for lineup in pool])[:-1])
    record, number = TrackRecord(int(rounds.made.max()), len(members)), {member: k for k, member in enumerate(members)}
    panels, progress = [], Progress("Weighing the members", len(pool))
    for lineup, make_form in zip(pool, forms_of(pool, rounds, made, options), strict=True):
        numbers = lineup.side_by_side(lambda member, track: np.full(len(track.index), number[member]), 0)
        history, form = _history(lineup, rounds), make_form()
        stamps = lineup.panel.series.stamps[lineup.index[history.row]]
        record.add(history, stamps, numbers[history.row], _losses(lineup, form, history))
        panels.append((lineup, make_form, form.used, numbers))
        progress.advance(1)
    log_weights = record.log_weights(float(np.mean([lineup.panel.overlap for lineup in pool])))
    for (lineup, make_form, used, numbers), own in zip(panels, made, strict=True):
        logs = np.where(used, log_weights[own[:, None], numbers], -np.inf)
        weights = np.exp(np.maximum(logs - logs.max(axis=1, keepdims=True), LEAST_LOG_WEIGHT)) * used
        yield WeighedPanel(lineup, make_form, used, numbers, weights / weights.sum(axis=1, keepdims=True))
