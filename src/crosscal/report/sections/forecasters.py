"""Gathers the section of each forecaster: its account, its figures and its tables."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np
import pandas as pd

from crosscal._utils.text import listed
from crosscal.archive.panel import JOIN
from crosscal.report.gallery import Gallery, Picture
from crosscal.report.matrices import DASH, Cell, Matrix, marked, number, p_cell, percent, ratio
from crosscal.report.sections.scorecard import section_id
from crosscal.report.sections.sizes import SizeTables
from crosscal.report.sections.surveys import uncertainty
from crosscal.results.summary import Account
from crosscal.results.summary.facts import coarsest, strongest_first
from crosscal.results.view import Dataset, split_by

ALL_RIVALS_UP_TO = 12  # with more, only those that help are listed
MOST_OUTCOMES = 12  # of those that were given no chance
USED = ["faults", "faults_by_season", "pooled_information", "comparisons", "skill", "gains", "no_chance", "uncertainty"]
USED += ["category_reliability"]
Rows = Mapping[str, pd.DataFrame]  # one forecaster's rows of each table


@dataclass
class ForecasterSection:
    id: str
    account: Account
    pictures: list[Picture]
    tables: list[Matrix]  # about all series together
    by_series: list[Matrix]


def _short_labels(series: pd.DataFrame) -> dict[str, str]:
    """Name each series without the parts that all share, such as a hub's one target."""
    parts = {row.series: row.label.split(JOIN) for row in series.itertuples()}
    shared = set.intersection(*map(set, parts.values())) if len(parts) > 1 else set()
    return {name: JOIN.join([part for part in own if part not in shared] or own) for name, own in parts.items()}


def _by_category(own: Rows) -> Iterator[Matrix]:
    """Set each category's mean probability beside how often it came."""
    table = coarsest(own["category_reliability"].dropna(subset="category_rank"), "horizon")
    rows = [
        [Cell(label), *(Cell(f"{np.average(bins[name], weights=bins['n']):.1%}") for name in ("forecast", "frequency"))]
        for (_, label), bins in table.groupby(["category_rank", "category"])
    ]
    if rows:
        yield Matrix(
            "By category", ["Category", "Mean probability", "How often it came"], rows, source="category_reliability"
        )


def _no_chance(own: Rows, labels: Mapping[str, str]) -> Iterator[Matrix]:
    """List each outcome that was given no chance once, with the horizons at which it was."""
    table = own["no_chance"]
    horizons: dict[tuple[str, str, float], list[str]] = {}
    for *outcome, horizon in zip(
        *(table[key].tolist() for key in ("series", "period", "observed", "horizon")), strict=True
    ):
        horizons.setdefault(tuple(outcome), []).append(str(horizon))
    rows = [
        [
            Cell(f"{labels[series]}, {period}" if len(labels) > 1 else str(period)),
            Cell(number(observed)),
            Cell(listed(at), "w"),
        ]
        for (series, period, observed), at in islice(horizons.items(), MOST_OUTCOMES)
    ]
    if rows:
        note = "Its forecast gave each of these a probability of 0."
        note += " A category is given by its rank, from 1 for the lowest." * bool(len(own["category_reliability"]))
        note += f" These are the first {len(rows)} of {len(horizons):,}." * (len(rows) < len(horizons))
        yield Matrix("Outcomes given no chance", ["Period", "Outcome", "Horizons"], rows, source="no_chance", note=note)


def _rivals(own: Rows) -> Iterator[Matrix]:
    pairs = strongest_first(own["pooled_information"])
    scores = own["comparisons"][own["comparisons"]["horizon"].isna()]
    ratios = dict(zip(scores["rival"].tolist(), scores["ratio"].tolist(), strict=True))
    shown = pairs if len(pairs) <= ALL_RIVALS_UP_TO else pairs[pairs["helps"].astype(bool)]
    rows = [
        [
            Cell(row.rival),
            marked(Cell("yes" if row.helps else "no sign", "w"), row.helps),
            p_cell(row.p_holm),
            Cell(f"{row.n:,}"),
            Cell(ratio(ratios.get(row.rival, np.nan))),
        ]
        for row in shown.itertuples()
    ]
    if rows:
        yield Matrix(
            "Who would help",
            ["Rival", "Helps", "Adjusted p", "Forecasts", "Own score over rival's"],
            rows,
            source="pooled_information",
            terms=["helps", "p", "score"],
            note=f"Of {len(pairs)} rivals tested, only those that help are listed." * (len(shown) < len(pairs)),
        )


def _gains(own: Rows) -> Iterator[Matrix]:
    def by_horizon(rows: pd.DataFrame, column: str) -> dict[str, float]:
        return {"All" if pd.isna(h) else str(h): value for h, value in zip(rows["horizon"], rows[column], strict=True)}

    gains, skill = own["gains"], by_horizon(own["skill"], "relative_skill")
    alone, helped = (by_horizon(gains[gains["reference"] == given], "ratio") for given in ("none", "all"))
    horizons = list(skill | alone)
    rows = [
        [
            Cell(horizon),
            Cell(ratio(skill.get(horizon, np.nan))),
            *(Cell(percent(1 - found.get(horizon, np.nan))) for found in (alone, helped)),
        ]
        for horizon in (["All"] if len(horizons) == 2 and "All" in horizons else horizons)
    ]
    if any(cell.text != DASH for row in rows for cell in row[1:]):
        head = ["Horizon", "Relative skill", "Gain, corrected alone", "Gain, with rivals"]
        yield Matrix("Skill, and the gain if corrected", head, rows, source="gains", terms=["skill", "gain", "score"])


def forecaster_sections(dataset: Dataset, accounts: Sequence[Account], gallery: Gallery) -> Iterator[ForecasterSection]:
    """Give the section of each forecaster of a dataset, in the order of the scorecard."""
    tables = dataset.tables
    labels = _short_labels(tables["series"])
    groups = {name: split_by(tables[name], "forecaster") for name in USED}
    told = {(account.dataset, account.forecaster): account for account in accounts}
    for row in tables["scorecard"].itertuples():
        account = told[row.dataset, row.forecaster]
        own = {name: groups[name](account.forecaster) for name in USED}
        sizes = SizeTables(own["faults"], own["faults_by_season"], labels)
        where = [
            *sizes.by_horizon(),
            *sizes.by_season(),
            *sizes.coverage(),
            *uncertainty(own["uncertainty"], tables["series"]),
        ]
        yield ForecasterSection(
            section_id(dataset, account.forecaster),
            account,
            gallery.of_forecaster(dataset, account.forecaster),
            [*where, *_by_category(own), *_no_chance(own, labels), *_rivals(own), *_gains(own)],
            list(sizes.by_series(row.fault_kind == "bias")),
        )
