"""Draws forecasts against their outcomes."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.ticker import FuncFormatter, MaxNLocator, PercentFormatter

from crosscal.plots.choice import Name, choose, held_table, needs_forecasts, table_of
from crosscal.plots.style import BLUE, ORANGE, WIDE, axes_for, finish, legend_below, short, who, wrap
from crosscal.plots.time_axis import TimeAxis
from crosscal.results.evaluation import Evaluation
from crosscal.results.summary.phrases import counted

OF_RANGES = (
    "The bands are the ranges that the forecaster stated, and the marks are what happened. A 90% range should hold "
    "about nine outcomes in ten. Crosses mark the outcomes outside the widest range that is drawn. Blank stretches "
    "have no forecast with an outcome."
)
OF_EVENTS = (
    "Each mark is one forecast, at the probability that it gave to the event. For a useful forecaster, the events "
    "that happened lie high and the others lie low."
)
NO_FAN = "Forecasts of ordered categories state no ranges, so they have no fan chart. Draw reliability instead."
SHADES = LinearSegmentedColormap.from_list("ranges", ["#C4DEEE", "#7DB7D9"])  # from the widest to the narrowest
FARTHEST = 2  # spans of the outcomes and medians. A band that reaches farther beyond them is cut off


def fan_chart(
    evaluation: Evaluation,
    *,
    forecaster: Name | None = None,
    series: Name | None = None,
    horizon: int | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw a forecaster's ranges over time, with the outcomes on them and the misses marked.

    Only ranges that were stated are drawn: the widest up to 90%, and the one nearest to 50% inside it. An outcome on
    the end of a range counts as held. Forecasts of events are drawn as probabilities, marked by what happened.

    Parameters
    ----------
    evaluation : Evaluation
        From `crosscal.assess` or `crosscal.load`, or a selection of one.
    forecaster : str or int, optional
        By default, the most skilful of those that have nearly the most forecasts.
    series : str, optional
        Its name or label, or a part of either. By default, the one with the most forecasts, and of those the one
        with the largest outcomes.
    horizon : int, optional
        By default, the nearest.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default, in a new figure.

    Returns
    -------
    matplotlib.axes.Axes
        Its title states the finding, and which data are shown.

    Examples
    --------
    >>> import crosscal, pandas as pd
    >>> table = pd.DataFrame({"period": range(60), "forecaster": "A", "mean": 0, "sd": 1, "observed": [0, 1, -2] * 20})
    >>> evaluation = crosscal.assess(crosscal.read(table), overview=True)
    >>> print(crosscal.plots.fan_chart(evaluation, forecaster="A").get_title())
    A's 50% range held 20 of 60
    outcomes, and its 90% range held 40
    (horizon 1)
    """
    none = NO_FAN if len(table_of(evaluation, "rps")) else needs_forecasts("fan chart")
    choice = choose(evaluation, held_table(evaluation, "fan"), none, forecaster, series, horizon)
    rows, (name,) = choice.rows.sort_values("stamp", kind="stable"), choice.names
    ax, time = axes_for(ax, WIDE), TimeAxis(rows)
    events = evaluation["brier"]
    if rows["outer"].isna().all() and name in set(events["forecaster"]) and rows["observed"].isin((0, 1)).all():
        finding, caption = _draw_events(ax, time, rows, name), OF_EVENTS
    else:
        finding, caption = _draw_ranges(ax, time, rows, name), OF_RANGES
        units = evaluation["series"].set_index("series")["unit"]
        ax.set_ylabel(wrap(short(units[rows["series"].iloc[0]], 70), 36), size="small")
    time.label(ax)
    return finish(ax, finding, choice.place, caption)


def _slots(time: TimeAxis, rows: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    """Give each forecast's place and width. The forecasts of one date stand side by side."""
    dates = rows.groupby("stamp")["stamp"]
    width = time.step / dates.transform("size").to_numpy()
    return time.places(rows) + (dates.cumcount().to_numpy() + 0.5) * width - time.step / 2, width


def _marks(ax: Axes, x: np.ndarray, y: np.ndarray, shown: np.ndarray, size: float, **look: Any) -> Any:
    return ax.plot(x[shown], y[shown], ls="", ms=size * np.clip((80 / len(x)) ** 0.3, 0.4, 1), **look)[0]


def _draw_events(ax: Axes, time: TimeAxis, rows: pd.DataFrame, name: str) -> str:
    x, stated, happened = _slots(time, rows)[0], rows["centre"].to_numpy(), rows["observed"].to_numpy() == 1
    ax.axhline(0.5, color="black", lw=0.5, ls=":")
    marks = [
        _marks(ax, x, stated, happened, 4.5, marker="o", color=BLUE, gid="happened"),
        _marks(ax, x, stated, ~happened, 4.5, marker="s", color=ORANGE, mfc="none", gid="did not happen"),
    ]
    ax.set(ylim=(-0.04, 1.04), ylabel="Stated probability")
    ax.yaxis.set_major_formatter(PercentFormatter(1))
    legend_below(ax, marks, ["the event happened", "it did not"], 24)
    likely = stated > 0.5
    return (
        f"{who(name)} gave over 50% to {(likely & happened).sum():,} of the {happened.sum():,} events that happened, "
        f"and to {(likely & ~happened).sum():,} of the {(~happened).sum():,} that did not"
    )


def _paths(x: np.ndarray, width: np.ndarray, y: np.ndarray, breaks: np.ndarray) -> list[np.ndarray]:
    """Join the known points between breaks. Each run reaches half a slot further, so that a lone forecast shows too."""
    runs = np.split(np.arange(len(x)), np.flatnonzero(breaks | np.diff(np.isnan(y))) + 1)
    return [
        np.c_[np.r_[x[run[0]] - width[run[0]] / 2, x[run], x[run[-1]] + width[run[-1]] / 2], np.pad(y[run], 1, "edge")]
        for run in runs
        if not np.isnan(y[run[0]])
    ]


def _ranges(rows: pd.DataFrame) -> dict[str, np.ndarray]:
    """Give the lower and upper ends of each range, the widest first. They are NaN where it is not drawn."""
    shares = rows[["inner", "outer"]].to_numpy()
    inner, outer = (rows[[f"{band}_lower", f"{band}_upper"]].to_numpy().T for band in ("inner", "outer"))
    return {
        f"{100 * share:g}% range": np.select([shares[:, 0] == share, shares[:, 1] == share], [inner, outer], np.nan)
        for share in np.unique(shares[~np.isnan(shares)])[::-1]
    }


def _limits(rows: pd.DataFrame) -> tuple[float, float]:
    """Show every outcome and median, and as much of the bands as leaves those readable."""
    points, ends = rows[["observed", "centre"]].to_numpy(), rows[["outer_lower", "outer_upper"]].to_numpy()
    points = points[np.isfinite(points)]
    widths = np.diff(ends[np.isfinite(ends).all(axis=1)])
    reach = FARTHEST * max(np.ptp(points), np.median(widths) if widths.size else 0)
    shown = np.r_[points, ends[~np.isnan(ends)].clip(points.min() - reach, points.max() + reach)]
    margin = 0.05 * (np.ptp(shown) or abs(shown[0]) or 1)
    return shown.min() - margin, shown.max() + margin


def _draw_ranges(ax: Axes, time: TimeAxis, rows: pd.DataFrame, name: str) -> str:
    (x, width), (bottom, top) = _slots(time, rows), _limits(rows)
    alone = width < time.step
    breaks = time.gaps(x) | alone[1:] | alone[:-1]

    def paths(y: np.ndarray) -> list[np.ndarray]:
        return _paths(x, width, np.nan_to_num(y, nan=np.nan, neginf=bottom, posinf=top), breaks)

    legend: dict[str, Any] = {}
    ranges = _ranges(rows)
    for (label, (lower, upper)), depth in zip(ranges.items(), np.linspace(0, 1, len(ranges)), strict=True):
        shapes = [np.r_[below, above[::-1]] for below, above in zip(paths(lower), paths(upper), strict=True)]
        legend[label] = ax.add_collection(PolyCollection(shapes, facecolor=SHADES(depth), lw=0, gid=label))
    median = LineCollection(paths(rows["centre"].to_numpy()), color=BLUE, lw=0.9, gid="median")
    legend["median"] = ax.add_collection(median)
    observed = rows["observed"].to_numpy()
    missed = (observed < rows["outer_lower"].to_numpy()) | (observed > rows["outer_upper"].to_numpy())
    legend["outcome"] = _marks(ax, x, observed, ~missed, 3, marker="o", color="black", mew=0, gid="held")
    if missed.any():
        legend["miss"] = _marks(ax, x, observed, missed, 6, marker="X", color=ORANGE, mew=0, gid="missed")
    ax.set(xlim=(x[0] - time.step - 0.01 * np.ptp(x), x[-1] + time.step + 0.01 * np.ptp(x)), ylim=(bottom, top))
    ax.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    ax.yaxis.set_major_formatter(FuncFormatter(lambda y, _: f"{y:,.10g}".replace("-", "\u2212")))
    legend_below(ax, list(legend.values()), list(legend), 24)
    if not ranges:
        above = (observed > rows["centre"]).sum()
        return f"{who(name)} stated no central range; {above:,} of {len(rows):,} outcomes lay above its median"
    return _held_in_words(ranges, observed, name)


def _held_in_words(ranges: dict[str, np.ndarray], observed: np.ndarray, name: str) -> str:
    """Count the outcomes in the narrowest range and in the widest."""
    held = {label: ((lower <= observed) & (observed <= upper)).sum() for label, (lower, upper) in ranges.items()}
    drawn = {label: (~np.isnan(lower)).sum() for label, (lower, _) in ranges.items()}
    widest, narrowest = list(ranges)[0], list(ranges)[-1]
    words = f"{who(name)}'s {narrowest} held {held[narrowest]:,} of {counted(drawn[narrowest], 'outcome')}"
    if widest == narrowest:
        return words
    among = "" if drawn[widest] == drawn[narrowest] else f" of {drawn[widest]:,}"
    return f"{words}, and its {widest} held {held[widest]:,}{among}"
