"""Gives the overall verdicts on the first and on the latest releases, where outcomes were revised."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from crosscal.analysis.cases import ScoredPanel
from crosscal.analysis.headline import adjusted
from crosscal.archive.aligned.knowledge import first_and_latest
from crosscal.archive.benchmark import with_benchmark_refitted
from crosscal.archive.description import by_series, forecasts_by_period
from crosscal.archive.model import Panel
from crosscal.results.tables import TABLES

Outcomes = dict[str, np.ndarray]  # by series


def _differ(one: Outcomes, other: Outcomes, forecast: Outcomes) -> bool:
    return any(not np.array_equal(one[name][at], other[name][at], equal_nan=True) for name, at in forecast.items())


def against(scored: ScoredPanel, outcomes: Outcomes) -> ScoredPanel:
    """Set a panel's forecasts against other outcomes."""
    series = scored.panel.series
    if series.name not in outcomes:
        return scored
    panel: Panel = replace(scored.panel, series=replace(series, observed=outcomes[series.name]))
    return ScoredPanel(with_benchmark_refitted(panel), scored.options)


def releases(panels: Sequence[ScoredPanel]) -> dict[str, Outcomes | None]:
    """Give the outcomes of the first and of the latest release, or None for the one that is judged anyway.

    There are none unless an outcome that was forecast has been revised.
    """
    dated = {own[0].series.name: own for own in by_series([own.panel for own in panels]) if own[0].series.releases}
    forecast = {name: forecasts_by_period(own)[0] > 0 for name, own in dated.items()}
    ends = {name: first_and_latest(own[0].series) for name, own in dated.items()}
    first, latest = ({name: both[end] for name, both in ends.items()} for end in (0, 1))
    if not _differ(first, latest, forecast):
        return {}
    judged = {name: own[0].series.observed for name, own in dated.items()}
    return {
        release: outcomes if _differ(outcomes, judged, forecast) else None
        for release, outcomes in (("first", first), ("latest", latest))
    }


def by_release(
    panels: Sequence[ScoredPanel], overall: pd.DataFrame, others: pd.DataFrame | None, alpha: float
) -> pd.DataFrame:
    """Give the table `by_release`, from the verdicts on the outcomes that are judged and those on the `others`."""
    columns, parts = TABLES["by_release"].own_columns, []
    for release, outcomes in releases(panels).items():
        rows = overall if others is None or outcomes is None else adjusted(others[others["release"] == release], alpha)
        parts.append(rows.assign(release=release, judged=outcomes is None)[columns])
    return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame(columns=columns)
