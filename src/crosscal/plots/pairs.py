"""Draws one forecaster against what one rival said, in one series at one horizon."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, PercentFormatter

from crosscal.plots.choice import Choice, choose
from crosscal.plots.diagonal import draw_diagonal
from crosscal.plots.style import BLUE, GREY, ORANGE, finish, legend_below, short, who
from crosscal.results.evaluation import Evaluation
from crosscal.results.stored import where
from crosscal.results.summary.phrases import share

CONDITIONAL = (
    "The periods are split by whether a number in one forecaster's forecast was low, middling or high. The bars show "
    "where the outcomes of each group fell in the forecasts that are judged. If that number tells nothing new, the "
    "bars of every group are near the dashed line. Groups are small, so they vary much by chance."
)
CALIBRATION = (
    "The periods are split by whether one forecaster's probability was low, middling or high. If that tells nothing "
    "new, the events of every group happen as often as the judged forecaster said, and every curve follows the dashed "
    "line. Larger marks stand for more periods."
)
MARGINAL = (
    "The curve sets one forecaster's average forecast against the values that its forecasts give at the places where "
    "the outcomes fell in the judged forecasts. If the judged forecaster is calibrated given the other, the curve is "
    "zero but for chance, which is large in a short record."
)
GROUPS = {"low": (BLUE, "v"), "middling": ("#BBBBBB", "s"), "high": (ORANGE, "^")}


def _pair(evaluation: Evaluation, table: str, forecaster: str, rival: str, series: str, horizon: int) -> Choice:
    rows = where(evaluation.tables.held[table], {"rival": [rival]})
    return choose(evaluation, rows, f"The table {table} has no rows for {rival!r}.", forecaster, series, horizon)


def _groups(rows: pd.DataFrame) -> dict[str, pd.DataFrame]:
    groups = [group for _, group in rows.groupby("lower")]
    return dict(zip(GROUPS if len(groups) == 3 else ("low", "high"), groups, strict=False))


def _when(rival: str, parameter: str, group: str, among: int) -> str:
    return f"When {who(rival)}'s {parameter} was {group}" if among > 1 else f"Whatever {who(rival)}'s {parameter}"


def conditional_pits(
    evaluation: Evaluation, *, forecaster: str, rival: str, parameter: str, series: str, horizon: int, ax: Axes
) -> Axes:
    """Draw the PIT histogram within ranges of one of the rival's parameters."""
    choice = _pair(evaluation, "conditional_pit", forecaster, rival, series, horizon)
    groups, bars, peaks = _groups(choice.rows[choice.rows["parameter"] == parameter]), [], []
    for at, (group, rows) in enumerate(groups.items()):
        bins, n = len(rows), int(rows["count"].sum())
        width = 0.84 / bins / len(groups)
        left = (rows["bin"] - 0.92) / bins + at * width
        bars.append(ax.bar(left, rows["count"] / n, width, align="edge", color=GROUPS[group][0]))
        count, place = rows.loc[rows["count"].idxmax(), ["count", "bin"]]
        words = f"{count} of {n} outcomes fell at {(place - 1) / bins:.2g} to {place / bins:.2g} in {who(forecaster)}'s"
        peaks.append((count / n, f"{_when(rival, parameter, group, len(groups))}, {words} forecasts"))
    ax.axhline(1 / bins, color="black", ls="--", lw=0.8)
    ax.set(xlim=(0, 1), xticks=[0, 0.5, 1], xlabel="Place in the forecast (PIT)", ylabel="Share of outcomes")
    ax.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
    ax.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    legend_below(ax, bars, list(groups))
    return finish(ax, max(peaks)[1], "", CONDITIONAL)


def calibration_curves(
    evaluation: Evaluation, *, forecaster: str, rival: str, parameter: str, series: str, horizon: int, ax: Axes
) -> Axes:
    """Draw the event's frequency against its stated probability, within ranges of one of the rival's parameters."""
    choice = _pair(evaluation, "calibration_curves", forecaster, rival, series, horizon)
    groups, lines, gaps = _groups(choice.rows[choice.rows["parameter"] == parameter]), [], []
    draw_diagonal(ax)
    for group, rows in groups.items():
        (colour, marker), rows = GROUPS[group], rows[rows["count"] > 0]
        lines += ax.plot(rows["forecast"], rows["frequency"], color=colour, lw=0.8, marker=marker, ms=3)
        ax.scatter(rows["forecast"], rows["frequency"], 70 * rows["count"] / rows["count"].sum(), colour, marker=marker)
        when = _when(rival, "probability" if parameter == "p" else parameter, group, len(groups))
        for stated, frequency, n in rows[["forecast", "frequency", "count"]].itertuples(index=False):
            words = f"{round(frequency * n)} of {n} events to which {who(forecaster)} gave about {share(stated)}"
            gaps.append((abs(frequency - stated) * n**0.5, f"{when}, {words} happened"))
    ax.set(xlabel="Stated probability", ylabel="Events that happened", xticks=[0, 0.5, 1])
    legend_below(ax, lines, list(groups))
    return finish(ax, max(gaps)[1], "", CALIBRATION)


def marginal_curves(
    evaluation: Evaluation, *, forecaster: str, rival: str, series: str, horizon: int, ax: Axes
) -> Axes:
    """Draw the curve of marginal cross-calibration."""
    rows = _pair(evaluation, "marginal_curves", forecaster, rival, series, horizon).rows
    unit = next(info.unit for info in evaluation.panels if info.series == series)
    ax.axhline(0, color=GREY, lw=0.7)
    ax.plot(rows["y"], rows["difference"], color=BLUE)
    ax.set(xlabel=short(unit, 34) or "Value of the outcome", ylabel="Difference in probability")
    ax.xaxis.set_major_locator(MaxNLocator(4))
    finding = f"{who(forecaster)}'s curve given {who(rival)} strays up to {rows['difference'].abs().max():.2f} from 0"
    return finish(ax, finding, "", MARGINAL)
