"""Composes the report's figures from the functions of `crosscal.plots`, within a budget of time and bytes."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from crosscal import plots
from crosscal._utils.processes import can_fork, in_processes
from crosscal._utils.progress import Progress
from crosscal.plots import images, pairs
from crosscal.plots.by_horizon import faults_by_horizon
from crosscal.plots.cep import cep_curve
from crosscal.plots.choice import NothingToDraw, choose, in_order, leading_first
from crosscal.plots.evalues import e_values
from crosscal.plots.fans import fan_chart
from crosscal.plots.helpers import PairMatrix, who_helps_whom
from crosscal.plots.histograms import pit_histogram
from crosscal.plots.over_time import faults_over_time
from crosscal.plots.probabilities import reliability
from crosscal.plots.ranges import coverage
from crosscal.plots.sizes import MEASURES
from crosscal.plots.style import DESCRIPTIONS, SQUARE, WIDE, Size, keep_as_text, wrap
from crosscal.results.evaluation import Evaluation
from crosscal.results.stored import outline, outlined
from crosscal.results.tables import DETAIL
from crosscal.results.view import Dataset, View, datasets, split_by, views_of

MOST_IN_FULL = 12  # forecasters that a grid holds, or that get several figures each
MOST_WITH_A_FAN = 100
MANY = 20  # sheets, from which several processes draw them
TILE, PAIR_TILE, SMALL, SMALL_SQUARE = (4.6, 3.3), (2.9, 3.0), (4.8, 3.3), (3.7, 3.3)
FOR_FANS = ("scorecard", "panellists", "series", "brier", "rps")  # the tables that a fan chart needs besides its own
SMALL_DPI, TINY_DPI = 160, 120


@dataclass
class Sheet:
    """One file's figure. Each part is a figure's function with its arguments, and gets axes of its own."""

    name: str
    parts: Sequence[partial[Axes]]
    size: Size  # of each part
    columns: int = 2
    heading: str = ""
    font_size: float = 9
    dpi: int = images.DPI
    has_pdf: bool = True
    is_measured: bool = False  # whether its margins are measured, as turned labels need, or estimated
    same_scale: bool = False


def _draw(sheet: Sheet) -> Figure | None:
    """Draw the parts that have something to show."""
    if not sheet.parts:
        return None
    figure, axes = images.grid(len(sheet.parts), sheet.columns, sheet.size)
    drawn = []
    for part, ax in zip(sheet.parts, axes, strict=True):
        with suppress(NothingToDraw):
            part(ax=ax)
            drawn.append(part)
    if len(drawn) < len(sheet.parts):
        return _draw(replace(sheet, parts=drawn))
    if sheet.heading:
        keep_as_text(figure.suptitle(wrap(sheet.heading, int(11 * figure.get_figwidth())), y=0.995, weight="bold"))
    if sheet.same_scale:
        bottoms, tops = zip(*(ax.get_ylim() for ax in axes), strict=True)
        for ax in axes:
            ax.set_ylim(min(bottoms), max(tops))
    if not sheet.is_measured:
        images.estimate_margins(figure)
    return figure


def _texts(sheet: Sheet, figure: Figure) -> dict[str, str]:
    """Give the title, caption and call that the PNG carries."""
    described, first = [DESCRIPTIONS[ax] for ax in figure.axes], sheet.parts[0]
    findings = [f"{own.finding} ({own.place})." if own.place else f"{own.finding}." for own in described]
    arguments = ", ".join(f"{key}={value!r}" for key, value in first.keywords.items())
    is_public = len(sheet.parts) == 1 and first.func.__name__ in plots.__all__ and len(first.args[0].readings) <= 1
    return {
        "Title": " ".join(findings),
        "Description": " ".join(dict.fromkeys(part for own in described for part in own.caption)),
        "Source": f"evaluation.plot.{first.func.__name__}({arguments})" if is_public else "",
    }


def _files(sheet: Sheet) -> dict[str, bytes]:
    with images.fixed_style(sheet.font_size):
        if (figure := _draw(sheet)) is None:
            return {}
        files = {f"figures/{sheet.name}.png": images.png(figure, _texts(sheet, figure), sheet.dpi)}
        return files | ({f"figures/{sheet.name}.pdf": images.pdf(figure)} if sheet.has_pdf else {})


def files_of(sheets: Iterable[Sheet], cores: int = 1) -> dict[str, bytes]:
    """Draw each sheet that has something to show, as files by name. matplotlib cannot be shared among threads."""
    files, every = dict[str, bytes](), list(sheets)
    with Progress("Drawing the figures", len(every)) as progress:
        for own in in_processes(_files, every, cores if len(every) >= MANY and can_fork() else 1):
            files |= own
            progress.advance(1)
    return files


def _of_dataset(evaluation: Evaluation, dataset: Dataset) -> Iterator[Sheet]:
    for figure, size in ((fan_chart, WIDE), (coverage, SQUARE), (reliability, SQUARE)):
        yield Sheet(f"{dataset.slug}-{figure.__name__}", [partial(figure, evaluation)], size, font_size=10)
    with suppress(NothingToDraw):
        size, parts = PairMatrix(evaluation).size, [partial(who_helps_whom, evaluation)]
        yield Sheet(f"{dataset.slug}-helpers", parts, size, font_size=10, is_measured=True)
    for by in (faults_by_horizon, faults_over_time):
        parts = [partial(by, evaluation, measure=measure) for measure in MEASURES]
        yield Sheet(f"{dataset.slug}-{by.__name__}", parts, WIDE, columns=1, font_size=10)


def _with_fans_of(evaluation: Evaluation, places: Mapping[str, Mapping[str, Any]]) -> Evaluation:
    """Keep only what these forecasters' fan charts need. One pass over the table `fan` then serves all of them."""
    fan = evaluation.tables.held["fan"]
    sums = outline(fan)
    sums_of, chosen = split_by(sums, "forecaster"), [sums[:0]]
    for name, place in places.items():
        with suppress(NothingToDraw):
            chosen.append(choose(evaluation, sums_of(name), "", **place).rows)
    tables = {name: evaluation.tables[name] for name in FOR_FANS} | {"fan": outlined(fan, pd.concat(chosen))}
    return replace(evaluation, tables=tables, panels=[])


def _of_forecasters(evaluation: Evaluation, dataset: Dataset) -> Iterator[Sheet]:
    """Give each forecaster a fan chart of the place where its fault is clearest, and more figures if they are few."""
    names = leading_first(evaluation, evaluation["spans"]["forecaster"])
    card, is_full = evaluation["scorecard"].set_index("forecaster"), len(names) <= MOST_IN_FULL
    of_categories = set(evaluation["rps"]["forecaster"])
    is_panel = len(evaluation["panellists"]) > 0  # whose anonymous members are seldom looked at one by one
    places = {}
    for name in names[: MOST_IN_FULL if is_panel else MOST_WITH_A_FAN]:
        series, horizon = card.at[name, "fault_series"], card.at[name, "fault_horizon"]
        places[name] = ({"series": series} if series else {}) | ({} if pd.isna(horizon) else {"horizon": int(horizon)})
    fans = _with_fans_of(evaluation, places)
    for name, place in places.items():
        figures: list[tuple[Callable[..., Axes], Size, dict[str, Any]]] = [(fan_chart, SMALL, place)]
        if is_full:
            figures += [(own, SMALL_SQUARE, {}) for own in (coverage, reliability, pit_histogram)]
        elif name in of_categories:  # which have no fan chart
            figures += [(reliability, SMALL_SQUARE, {})]
        for figure, size, choices in figures:
            parts = [partial(figure, fans if figure is fan_chart else evaluation, forecaster=name, **choices)]
            stem = f"{dataset.slug_of(name)}-{figure.__name__}"
            dpi = SMALL_DPI if is_full else TINY_DPI
            yield Sheet(stem, parts, size, dpi=dpi, has_pdf=False)


def _each_forecaster(evaluation: Evaluation, view: View, kind: str, figure: Callable[..., Axes], size: Size) -> Sheet:
    """Make a grid of one figure for each forecaster of a panel."""
    place = {"series": view.info.series, "horizon": view.info.horizon}
    names = in_order(view.table("pit")["forecaster"].unique())[:MOST_IN_FULL]
    parts = [partial(figure, evaluation, forecaster=name, **place) for name in names]
    return Sheet(f"{view.slug}-{kind}", parts, size, same_scale=figure in (fan_chart, pit_histogram))


def _each_pair(evaluation: Evaluation, view: View, table: str, figure: Callable[..., Axes]) -> Sheet:
    """Make a grid with a row for each forecaster, and a column for each rival or for each of its first parameters."""
    rows, place = view.table(table), {"series": view.info.series, "horizon": view.info.horizon}
    rivals = in_order(rows["rival"])
    columns = [{"rival": rival} for rival in rivals]
    if "parameter" in rows:
        each = 2 if len(rivals) <= 2 else 1
        parameters = {rival: rows["parameter"][rows["rival"] == rival].unique()[:each] for rival in rivals}
        columns = [{"rival": rival, "parameter": own} for rival in rivals for own in parameters[rival]]
    names = in_order(rows["forecaster"])
    parts = [partial(figure, evaluation, forecaster=name, **column, **place) for name in names for column in columns]
    size = TILE if len(columns) <= 2 else PAIR_TILE
    return Sheet(f"{view.slug}-{figure.__name__}", parts, size, len(columns), view.title, same_scale=True)


def _illustrated(evaluation: Evaluation) -> Iterator[View]:
    return views_of(evaluation, (info for info in evaluation.panels if info.illustrated))


def from_overview(evaluation: Evaluation) -> Iterator[Sheet]:
    """List the figures that need the overview's tables."""
    for dataset in datasets(evaluation):
        own = replace(evaluation, tables=evaluation.tables | dataset.tables)
        yield from _of_dataset(own, dataset)
        yield from _of_forecasters(own, dataset)
    for view in _illustrated(evaluation):
        own = replace(evaluation, tables=evaluation.tables | {"fan": view.table("fan")})
        yield _each_forecaster(own, view, "fans", fan_chart, TILE)
        yield _each_forecaster(evaluation, view, "pit_histograms", pit_histogram, TILE)


def from_tests(evaluation: Evaluation) -> Iterator[Sheet]:
    """List the figures that need only the tables of single series and horizons."""
    for view in _illustrated(evaluation):
        own = replace(evaluation, tables={spec.name: view.table(spec.name) for spec in DETAIL})
        yield _each_forecaster(own, view, "cep_curves", cep_curve, (TILE[0], 3.9))
        yield _each_forecaster(own, view, "e_values", e_values, TILE)
        yield _each_pair(own, view, "conditional_pit", pairs.conditional_pits)
        yield _each_pair(own, view, "calibration_curves", pairs.calibration_curves)
        yield _each_pair(own, view, "marginal_curves", pairs.marginal_curves)
