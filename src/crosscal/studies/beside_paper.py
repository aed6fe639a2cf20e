"""Our results for inflation beside those that the paper prints."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from pathlib import Path

import pandas as pd

from crosscal.report.matrices import Cell, Matrix, aligned, plain
from crosscal.results.stored import Table, of_panels, whole
from crosscal.results.view import rejected_levels_text

KEYS = ["series", "forecaster", "reference"]
PARTS = ["lra_f", "lra_ad", "lra"]
LEVEL = 0.05  # the paper's, whatever alpha is here
NOT_RUN = "not run"


def _current_quarter(table: Table, series: Collection[str]) -> pd.DataFrame:
    return whole(of_panels(table, [(name, 0) for name in series]))


def _lra_table(tests: pd.DataFrame, published: pd.DataFrame) -> pd.DataFrame:
    own = tests[tests["test"].isin(PARTS)]
    ours = own.pivot(index=KEYS, columns="test", values="p_value").join(own.groupby(KEYS)["n"].max()).reset_index()
    table = published.merge(ours, on=KEYS, suffixes=("_published", "")).sort_values("series", kind="stable")
    return table[[*KEYS, "n", *(name for part in PARTS for name in (part, f"{part}_published"))]]


def _cep_table(tests: pd.DataFrame, curves: pd.DataFrame, published: pd.DataFrame) -> pd.DataFrame:
    found = [(*key, rejected_levels_text(curve, LEVEL) or "nowhere") for key, curve in curves.groupby(KEYS)]
    ours = tests[tests["test"] == "cep"].merge(pd.DataFrame(found, columns=[*KEYS, "rejected"]), "left", on=KEYS)
    table = published.merge(ours.fillna({"rejected": ""}), on=KEYS, suffixes=("_published", ""))
    return table.sort_values("series", kind="stable")[[*KEYS, "n", "p_value", "rejected", "rejected_published"]]


def beside_paper(
    tables: Mapping[str, Table], series: Collection[str], published: Callable[[str], Path]
) -> dict[str, pd.DataFrame]:
    """The tables lra_paper and cep_paper, where those tests ran. The paper's values stay text: some are bounds."""
    tests, found = _current_quarter(tables["tests"], series), {}
    if (tests["test"] == "lra").any():
        found["lra_paper"] = _lra_table(tests, pd.read_csv(published("paper_inflation"), dtype=str))
    if (tests["test"] == "cep").any():
        curves = _current_quarter(tables["cep_curves"], series)
        found["cep_paper"] = _cep_table(tests, curves, pd.read_csv(published("paper_cep"), dtype=str))
    return {name: table for name, table in found.items() if len(table)}


def like_printed(p_value: float, printed: str) -> str:
    """Our p-value with the decimals of the paper's, or as a bound if it lies below the last of them."""
    if pd.isna(p_value):
        return "-"
    decimals = len(printed.partition(".")[2])
    least = 10.0**-decimals
    return f"<{least:.{decimals}f}" if p_value < least else f"{p_value:.{decimals}f}"


def _names(row: Mapping) -> list[str]:
    return [row["series"], row["forecaster"], row["reference"].replace("none", "no forecaster").replace("+", " + ")]


def _lra_matrix(table: pd.DataFrame) -> Matrix:
    rows = []
    for row in table.to_dict("records"):
        cells = []
        for part in PARTS:
            printed = row[f"{part}_published"]
            cells += [Cell(like_printed(row[part], printed)), Cell(printed, "n")]
        same = (row["lra"] <= LEVEL) == (float(row["lra_published"].lstrip("<")) <= LEVEL)
        rows.append([*_names(row), row["n"], *cells, NOT_RUN if pd.isna(row["lra"]) else "same" if same else "differs"])
    head = ["series", "forecaster", "given", "n", "F", "paper", "AD", "paper", "LRA", "paper", "verdict at 5%"]
    return plain("LRA p-values: ours, then the paper's", head, rows, labels=3)


def _cep_matrix(table: pd.DataFrame) -> Matrix:
    rows = [
        [*_names(row), Cell(row["rejected_published"], "t"), Cell(row["rejected"] or NOT_RUN, "t")]
        for row in table.fillna({"rejected": ""}).to_dict("records")
    ]
    return plain("Levels at which CEP rejects, at 5%", ["series", "forecaster", "given", "paper", "ours"], rows, 3)


def paper_matrices(comparison: Mapping[str, pd.DataFrame]) -> list[Matrix]:
    """The tables of `beside_paper`, laid out."""
    layouts = {"lra_paper": _lra_matrix, "cep_paper": _cep_matrix}
    return [replace(lay_out(comparison[name]), source=name) for name, lay_out in layouts.items() if name in comparison]


def paper_lines(reports: Path) -> list[str]:
    """The comparison in a folder of reports as plain text, without the tests that could not run."""
    paths = reports.glob("tables/*_paper.csv")
    tables = {path.stem: pd.read_csv(path, dtype={f"{part}_published": str for part in PARTS}) for path in paths}
    lines = []
    for matrix in paper_matrices(tables):
        rows = [matrix.head, *([cell.text for cell in row] for row in matrix.rows if row[-1].text != NOT_RUN)]
        lines += ["", matrix.caption, *aligned(rows)]
    return lines
