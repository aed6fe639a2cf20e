"""Our LRA results for inflation beside those that the paper prints."""

from collections.abc import Collection

import pandas as pd

from crosscal.report.matrices import Cell, Matrix, plain
from crosscal.report.view import p_text

PARTS = ["lra_f", "lra_ad", "lra"]


def lra_comparison(tests: pd.DataFrame, published: pd.DataFrame, series: Collection[str]) -> pd.DataFrame:
    """The table lra_paper. `published` holds text, since the paper prints some values as bounds."""
    keys = ["series", "forecaster", "reference"]
    own = tests[tests["series"].isin(list(series)) & (tests["horizon"] == 0) & tests["test"].isin(PARTS)]
    if own.empty:
        return pd.DataFrame()
    ours = own.pivot(index=keys, columns="test", values="p_value").join(own.groupby(keys)["n"].max()).reset_index()
    table = published.merge(ours, on=keys, suffixes=("_published", "")).sort_values("series", kind="stable")
    return table[[*keys, "n", *(name for part in PARTS for name in (part, f"{part}_published"))]]


def comparison_matrix(table: pd.DataFrame) -> Matrix:
    rows = []
    for row in table.to_dict("records"):
        cells = [cell for part in PARTS for cell in (Cell(p_text(row[part])), Cell(row[f"{part}_published"], "n"))]
        same = (row["lra"] <= 0.05) == (float(row["lra_published"].lstrip("<")) <= 0.05)
        verdict = "not run" if pd.isna(row["lra"]) else "same" if same else "differs"
        given = row["reference"].replace("none", "no forecaster").replace("+", " + ")
        rows.append([row["series"], row["forecaster"], given, row["n"], *cells, verdict])
    head = [
        "series",
        "forecaster",
        "given",
        "n",
        "F",
        "paper",
        "AD",
        "paper",
        "LRA",
        "paper",
        "verdict at 5%",
    ]
    return plain("LRA p-values: ours, then the paper's", head, rows, labels=3)
