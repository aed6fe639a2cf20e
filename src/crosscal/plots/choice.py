"""Chooses the rows that a figure shows, and says in words which they are."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import pandas as pd

from crosscal._utils.text import listed, natural_key
from crosscal.archive.panel import CONSENSUS, JOIN
from crosscal.archive.selection import Selection, matching_series, require_known
from crosscal.core.errors import InputError
from crosscal.plots.style import short
from crosscal.results.evaluation import Evaluation
from crosscal.results.stored import ROWS, StoredTable, Table, outlined, whole
from crosscal.results.view import series_labels

Name = str | int  # a panellist's name is often a number
Names = Name | Sequence[Name]
NEARLY = 0.8  # of the largest number of forecasts
TOGETHER = " together"


class NothingToDraw(InputError):
    """Signal that an evaluation has no rows for a figure. A report then goes without it."""


@dataclass
class Choice:
    """The chosen rows of a table, their forecasters, and their series and horizons in words."""

    rows: pd.DataFrame
    names: list[str]
    series: str
    horizons: str

    @property
    def place(self) -> str:
        if self.series.endswith(TOGETHER) and self.horizons.endswith(TOGETHER):
            return f"{self.series.removesuffix(TOGETHER)} and {self.horizons}"
        return ", ".join(filter(None, (self.series, self.horizons)))

    def each(self, order: str) -> list[pd.DataFrame]:
        """Give each forecaster's rows, sorted by a column."""
        groups = dict(iter(self.rows.sort_values(order, kind="stable").groupby("forecaster", observed=True)))
        return [groups.get(name, self.rows[:0]) for name in self.names]


def held_table(evaluation: Evaluation, name: str) -> Table:
    """Give a table that may lie in files, and refuse anything but an Evaluation."""
    if not isinstance(evaluation, Evaluation):
        raise InputError(
            f"A figure needs an Evaluation, but got {type(evaluation).__name__}. Make one with "
            "crosscal.assess(crosscal.read(source))."
        )
    return evaluation.tables.held[name]


def table_of(evaluation: Evaluation, name: str) -> pd.DataFrame:
    return whole(held_table(evaluation, name))


def in_order(names: Iterable[str]) -> list[str]:
    return sorted(set(names), key=lambda name: (natural_key(name), name))


def leading_first(evaluation: Evaluation, names: Iterable[str]) -> list[str]:
    """Order forecasters by their number of forecasts. Those that have nearly the most go by their skill.

    A panel's mean comes before its members.
    """
    names = in_order(names)
    if len(names) == 1:
        return names
    card = evaluation["scorecard"][evaluation["scorecard"]["forecaster"].isin(names)]
    ranked = card.assign(n=card["n"].clip(upper=NEARLY * card["n"].max()))
    mean = [CONSENSUS] * (CONSENSUS in names and len(evaluation["panellists"]) > 0)
    return list(dict.fromkeys([*mean, *ranked.sort_values("n", ascending=False, kind="stable")["forecaster"], *names]))


def _series_meant(labels: dict[str, str], wanted: str) -> list[str]:
    """Match a name or a part of it as `sel` does, or else a label such as "California (06)" or "California"."""
    if wanted in labels:
        return [wanted]

    def forms(label: str) -> set[str]:
        return {label, *(form for part in label.split(JOIN) for form in (part, part.rpartition(" (")[0]))} - {""}

    return [name for name, label in labels.items() if wanted in forms(label)] or matching_series(labels, [wanted])


def _asked_for(evaluation: Evaluation, rows: pd.DataFrame, wanted: Selection) -> pd.DataFrame:
    """Keep the rows that the user named. If one name leaves none, say which would do."""
    labels = series_labels(evaluation)
    series = [name for own in wanted.series for name in _series_meant(labels, own)]
    asked: list[str] = []
    for column, values in (("forecaster", wanted.forecasters), ("series", series), ("horizon", wanted.horizons)):
        if not values:
            continue
        kept = rows[rows[column].isin(values)]
        found = set(kept[column].unique())
        lacking = [own for own in values if own not in found]
        if kept.empty or (lacking and column == "forecaster"):
            have = in_order(str(own) for own in rows[column].dropna().unique() if own != "")
            if column == "forecaster" and "scorecard" in evaluation:
                require_known(column, lacking, [*evaluation["scorecard"]["forecaster"], *have])
            advice = f"Choose from: {listed(have, 20)}." if have else f"Leave out {column}."
            within = f" with {' and '.join(asked)}" if asked else ""
            raise NothingToDraw(f"This figure has nothing to show for {column} {lacking[0]!r}{within}. {advice}")
        rows = kept
        asked.append(f"{column} {values[0]!r}")
    return rows


def _one_series(rows: pd.DataFrame) -> pd.DataFrame:
    """Prefer all series together, then the series with most rows. Of those, the largest is often a total."""
    if rows["series"].nunique() == 1:
        return rows
    if (together := rows["series"] == "").any():
        return rows[together]
    sizes = pd.DataFrame({"size": rows.get(ROWS, 1), "sum": abs(rows.get("observed", 0))}, rows.index)
    ranks = sizes.groupby(rows["series"], sort=False, observed=True).sum()
    return rows[rows["series"] == ranks.sort_values(["size", "sum"], ascending=False, kind="stable").index[0]]


def _one_horizon(rows: pd.DataFrame) -> pd.DataFrame:
    """Prefer all horizons together, then the nearest one that does not lie in the past."""
    if (together := rows["horizon"].isna()).any():
        return rows[together]
    return rows[rows["horizon"] == min(rows["horizon"].unique(), key=lambda own: (own < 0, abs(own)))]


def _covered(evaluation: Evaluation, rows: pd.DataFrame, column: str) -> list:
    """List the series or horizons that the rows are about. The list is empty if they pool some that `sel` hid."""
    if column in rows and (own := [value for value in rows[column].dropna().unique() if value != ""]):
        return own
    if column in evaluation.selection:
        return []
    every = evaluation["pit_histogram"]
    return list(every[column][every["dataset"].isin(rows["dataset"].unique())].unique())


def _series_in_words(evaluation: Evaluation, rows: pd.DataFrame) -> str:
    series = _covered(evaluation, rows, "series")
    if len(series) == 1:
        return short(series_labels(evaluation)[series[0]], 70)
    dataset = f"{short(rows['dataset'].iloc[0])}, " if len(evaluation.readings) > 1 else ""
    return f"{dataset}{len(series) or 'all'} series{TOGETHER}"


def _horizons_in_words(evaluation: Evaluation, rows: pd.DataFrame) -> str:
    horizons = _covered(evaluation, rows, "horizon")
    return f"horizon {horizons[0]}" if len(horizons) == 1 else f"{len(horizons) or 'all'} horizons{TOGETHER}"


def choose(
    evaluation: Evaluation,
    table: Table,
    if_none: str,
    forecaster: Names | None = None,
    series: Name | None = None,
    horizon: int | None = None,
    *,
    several: Sequence[str] = (),
) -> Choice:
    """Keep the rows that were asked for, and then those of one dataset, forecaster, series and horizon.

    `several` names the columns that may keep more than one value. `if_none` is the message for an empty table. Of a
    table in files, the choice is made from its outline, and only the chosen rows are read.
    """
    if table.empty:
        raise NothingToDraw(if_none)
    rows = table.outline if isinstance(table, StoredTable) else table
    wanted = Selection.of(series, horizon, forecaster)
    for column, values in (("forecaster", wanted.forecasters), ("series", wanted.series), ("horizon", wanted.horizons)):
        if len(values) > 1 and column not in several:
            raise InputError(f"This figure shows one {column} at a time. Give one, such as {column}={values[0]!r}.")
    rows = _asked_for(evaluation, rows, wanted)
    if "dataset" in rows:
        rows = rows[rows["dataset"] == rows["dataset"].iloc[0]]
    if "forecaster" not in several:
        rows = rows[rows["forecaster"] == leading_first(evaluation, rows["forecaster"].unique())[0]]
    for column, narrow in (("series", _one_series), ("horizon", _one_horizon)):
        if column in rows and column not in several:
            rows = narrow(rows)
    if isinstance(table, StoredTable):
        rows = outlined(table, rows)
    names = in_order(rows["forecaster"].unique())
    return Choice(rows, names, _series_in_words(evaluation, rows), _horizons_in_words(evaluation, rows))


def needs_forecasts(what: str) -> str:
    return f"There is no {what} to draw, as no forecast here has an outcome. Widen the selection, or add outcomes."
