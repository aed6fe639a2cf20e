"""Writes the report's page: one HTML file that opens offline, and is whole without its script."""

import base64
import hashlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
import yaml

from crosscal._utils.text import natural_key
from crosscal.analysis.references import SELECTION
from crosscal.core.notes import beyond_reading, condensed
from crosscal.report.gallery import Gallery, Picture
from crosscal.report.matrices import Matrix
from crosscal.report.sections import overview, surveys
from crosscal.report.sections.forecasters import ForecasterSection, forecaster_sections
from crosscal.report.sections.panels import panels_that_fit, series_sections
from crosscal.report.sections.scorecard import scorecard_matrices
from crosscal.report.terms import TERMS
from crosscal.results.evaluation import Evaluation
from crosscal.results.stored import counts
from crosscal.results.summary import WHY_RIVALS, WHY_RIVALS_OF_CATEGORIES, forecaster_accounts, overall_paragraphs
from crosscal.results.summary.facts import Facts, gather
from crosscal.results.tables import TABLES
from crosscal.results.view import Dataset, datasets

SCRIPTS = ("sort.js", "filter.js", "sections.js")
TABLE_FORMATS = {"CSV": "csv", "Parquet": "parquet", "LaTeX": "tex"}


@dataclass
class ProjectNews:
    """What a project adds to the page: stale sources, changes since the last run, and the paper's figures."""

    stale: list[str] = field(default_factory=list)
    changes: dict[str, Any] | None = None
    comparison: list[Matrix] = field(default_factory=list)


@dataclass
class DatasetSections:
    """All that the page shows of one dataset as a whole."""

    dataset: Dataset
    series: dict[str, str]  # each one's label, by its name
    opening: list[Picture]
    scorecard: list[Matrix]
    releases: list[Matrix]
    panel: list[Matrix]
    forecasters: list[ForecasterSection]
    pictures: list[Picture]
    side_by_side: list[Matrix]
    verdicts: list[Matrix]
    pooled: list[Matrix]


@cache
def _environment() -> jinja2.Environment:
    return jinja2.Environment(
        loader=jinja2.PackageLoader("crosscal.report"),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
    )


def render_template(name: str, files: Mapping[str, bytes], script: str = "", **context: Any) -> bytes:
    """Write a page that may run `script`, and no other. `files` are those that will lie beside it."""

    present = {*files, *(name.rpartition("/")[0] for name in files)}  # a large table's Parquet is a folder

    def image(stem: str) -> str:
        data = files.get(f"figures/{stem}.png")
        return "data:image/png;base64," + base64.b64encode(data).decode() if data else ""

    def width(stem: str) -> int:
        return round(0.65 * int.from_bytes(files[f"figures/{stem}.png"][16:20]))

    def table_files(table: str) -> dict[str, str]:
        paths = {label: f"tables/{table}.{ending}" for label, ending in TABLE_FORMATS.items()}
        return {label: path for label, path in paths.items() if path in present}

    script_hash = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    context |= {"image": image, "width": width, "table_files": table_files, "TERMS": TERMS}
    return _environment().get_template(name).render(context, script=script, script_hash=script_hash).encode()


def _dataset_sections(evaluation: Evaluation, facts: list[Facts], gallery: Gallery) -> Iterator[DatasetSections]:
    alpha, accounts = evaluation.options.alpha, forecaster_accounts(evaluation, facts)
    for dataset in datasets(evaluation):
        tables = dataset.tables
        labels = {row.series: row.label or dataset.name or "the outcome" for row in tables["series"].itertuples()}
        yield DatasetSections(
            dataset,
            dict(sorted(labels.items(), key=lambda item: natural_key(item[1]))),
            gallery.opening(dataset),
            list(scorecard_matrices(dataset)),
            list(surveys.releases(dataset)),
            list(surveys.panel(dataset)),
            list(forecaster_sections(dataset, accounts, gallery)),
            gallery.overview(dataset),
            list(overview.side_by_side(tables, alpha)),
            list(overview.verdicts(tables, alpha)),
            list(overview.pooled(tables)),
        )


def render_report(evaluation: Evaluation, files: Mapping[str, bytes], news: ProjectNews) -> bytes:
    """Write the page. It holds the figures among `files`, and links to the tables among them."""
    gallery, alpha, held = Gallery(files), evaluation.options.alpha, evaluation.tables.held
    facts, tests = list(gather(evaluation)), counts(held["tests"], ["series", "horizon", "test"])
    shown = list(panels_that_fit(evaluation.panels, tests))
    of_categories = held["fan"].empty and not evaluation["rps"].empty
    return render_template(
        "report.html",
        files,
        script="".join((Path(__file__).parent / "templates" / name).read_text("utf-8") for name in SCRIPTS),
        evaluation=evaluation,
        level=f"{100 * alpha:g}%",
        news=news,
        answer=overall_paragraphs(evaluation, facts),
        why_rivals=WHY_RIVALS_OF_CATEGORIES if of_categories else WHY_RIVALS,
        size_terms=["category", "likeliest"] if of_categories else ["range", "sd"],
        parts=list(_dataset_sections(evaluation, facts, gallery)),
        forecasters=sorted(set(evaluation["scorecard"]["forecaster"]), key=natural_key),
        abouts=list(filter(None, evaluation["series"]["about"].unique())),
        shown=len(shown),
        all_series=series_sections(evaluation, shown, gallery, alpha),
        tests={test for *_, test in tests},
        selection=SELECTION if any(info.selection for info in evaluation.panels) else "",
        notes=condensed(beyond_reading(evaluation.notes), "in tables/notes.csv"),
        tables=[spec for name, spec in TABLES.items() if name in held and not held[name].empty],
        settings=yaml.safe_dump(evaluation.settings, sort_keys=False, allow_unicode=True, default_flow_style=None),
    )
