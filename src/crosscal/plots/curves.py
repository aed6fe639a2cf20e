"""Chooses the curves of one forecaster, series and horizon: one for each of a few reference sets."""

from dataclasses import dataclass

import pandas as pd

from crosscal._utils.text import in_words
from crosscal.plots.choice import Name, choose, held_table
from crosscal.plots.style import who
from crosscal.results.evaluation import Evaluation
from crosscal.results.stored import where, whole

MOST_CURVES = 4
WHICH = (
    "Each curve takes other forecasts as known. At most four are drawn: given none, itself, all, and the set with the "
    "smallest p-value of the rest."
)


@dataclass
class Curve:
    """The rows of one reference set, that set in words, and its verdict in the table `verdicts`."""

    rows: pd.DataFrame
    given: str
    verdict: str


@dataclass
class Curves:
    """A forecaster's curves, with each period's place on the calendar."""

    name: str
    place: str
    curves: list[Curve]
    times: dict[str, int]


def _given(members: tuple[str, ...], everyone: int) -> str:
    if len(members) > 3:
        return f"given {'all ' * (len(members) >= everyone)}{len(members)} forecasters"
    return f"given {in_words([*map(who, members)])}" if members else "on its own"


def choose_curves(
    evaluation: Evaluation, table: str, test: str, forecaster: Name | None, series: Name | None, horizon: int | None
) -> Curves:
    """Choose from the table of one test."""
    if_none = (
        f"The test {test} has no results here, so it has no curves. Assess the archive without overview=True and "
        f"with {test!r} among the tests. If it still has none, the notes in the table tests say why."
    )
    choice = choose(evaluation, held_table(evaluation, table), if_none, forecaster, series, horizon)
    rows, (name,) = choice.rows, choice.names
    key = rows[["series", "horizon", "forecaster"]][:1].assign(test=test)
    info = next(own for own in evaluation.panels if (own.series, own.horizon) == tuple(key.iloc[0, :2]))
    verdicts = whole(where(held_table(evaluation, "verdicts"), key.to_dict("list")))
    verdicts = verdicts.set_index("reference").sort_values("p_value", kind="stable")
    have = list(rows["reference"].unique())
    everyone = len({member for members in info.references.values() for member in members})
    usual = [own for own in have if info.references[own] in ((), (name,)) or len(info.references[own]) == everyone]
    shown = list(dict.fromkeys([*usual, *(own for own in verdicts.index if own in have)]))[:MOST_CURVES]
    curves = [
        Curve(rows[rows["reference"] == own], _given(info.references[own], everyone), verdicts.at[own, "verdict"])
        for own in have
        if own in shown
    ]
    return Curves(name, choice.place, curves, info.times)
