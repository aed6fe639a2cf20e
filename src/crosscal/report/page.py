"""The report: one HTML file that opens offline."""

import base64
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

import jinja2
import pandas as pd
import yaml

from crosscal.analysis.references import SELECTION
from crosscal.analysis.results import Results
from crosscal.messages import condensed
from crosscal.report import findings, matrices
from crosscal.report.gallery import CAPTIONS
from crosscal.report.paper import comparison_matrix
from crosscal.report.view import View, views

MOST_SECTIONS = 400  # series and horizons with tables on the page; the CSV files hold all
TOLD_SINGLY = 4  # with more than this, the findings are told by forecaster


@dataclass
class Provenance:
    """Where the results came from."""

    settings: dict[str, Any]
    versions: dict[str, str]
    sources: list[dict[str, Any]] = field(default_factory=list)  # name, sha256, and released, fetched if known
    stale: list[str] = field(default_factory=list)
    changes: dict[str, Any] | None = None
    comparison: pd.DataFrame | None = None


def render_template(name: str, figures: Mapping[str, bytes], **context: Any) -> bytes:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("crosscal.report"),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
    )

    def image(stem: str) -> str:
        data = figures.get(f"figures/{stem}.png")
        return "data:image/png;base64," + base64.b64encode(data).decode() if data else ""

    def width(stem: str) -> int:
        return round(0.65 * int.from_bytes(figures[f"figures/{stem}.png"][16:20]))

    environment.globals.update(image=image, width=width)
    return environment.get_template(name).render(context).encode()


def _section(view: View, alpha: float) -> dict[str, Any]:
    periods = sorted(view.tables["pit"]["period"].unique(), key=view.info.times.__getitem__)
    return {
        "view": view,
        "span": f"{len(periods)} periods, {periods[0]} to {periods[-1]}" if periods else "no periods to test",
        "matrices": list(matrices.verdict_matrices(view)),
        "profiles": matrices.profile_matrix(view),
        "side": list(matrices.side_tables(view, alpha)),
        "detail": matrices.detail(view, alpha) if view.info.illustrated else None,
        "remarks": matrices.remarks(view),
        "findings": list(findings.panel_findings(view, alpha)),
    }


def render_report(results: Results, figures: Mapping[str, bytes], provenance: Provenance, alpha: float) -> bytes:
    every = views(results)
    shown = [view for i, view in enumerate(every) if i < MOST_SECTIONS or view.info.illustrated]
    by_series = [list(group) for _, group in groupby(every, lambda view: view.info.series)]
    comparison = provenance.comparison
    return render_template(
        "report.html",
        figures,
        alpha=alpha,
        results=results,
        notes=condensed(results.notes),
        provenance=provenance,
        settings=yaml.safe_dump(provenance.settings, sort_keys=False, allow_unicode=True, default_flow_style=None),
        sections=[_section(view, alpha) for view in shown],
        total=len(every),
        overall=list(findings.overall_findings(every, alpha)) if len(every) > TOLD_SINGLY else None,
        overview=matrices.overview(every, {view.slug for view in shown}) if len(every) > 2 else None,
        horizons=[
            (group[0].info.series, list(matrices.horizon_matrices(group)))
            for group in by_series
            if len(group) > 1 and (len(by_series) <= TOLD_SINGLY or any(view.info.illustrated for view in group))
        ],
        comparison=None if comparison is None or comparison.empty else comparison_matrix(comparison),
        tests=set(results.tables["tests"]["test"].unique()),
        from_past=sorted({name for view in every for name in view.info.from_past}),
        selection=SELECTION if any(view.info.selection for view in every) else "",
        captions=CAPTIONS,
    )
