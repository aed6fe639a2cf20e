"""The pages of the Monte-Carlo studies."""

from typing import Any

import pandas as pd

from crosscal.report.matrices import Cell, Matrix, plain
from crosscal.report.page import render_template
from crosscal.report.simulation_figures import simulation_figures
from crosscal.report.tables import table_files
from crosscal.report.view import TEST_NAMES

TITLES = {
    "feinberg_stewart": "Feinberg-Stewart test: how often the ideal forecaster passes",
    "cep_four_forecasters": "CEP, four forecasters, N = 50",
    "cep_scale_n50": "CEP, unknown scale, N = 50",
    "cep_scale_n200": "CEP, unknown scale, N = 200",
    "lra_n20": "LRA, four forecasters, N = 20",
    "lra_n50": "LRA, four forecasters, N = 50",
    "f_test": "F-test of LRA, unknown scale",
    "crps": "SRA with CRPS, noisy scale (chi-squared reference)",
    "dss": "SRA with DSS, unknown scale (F reference)",
    "marginal_m9": "Marginal test, 9 grid points",
    "marginal_m4": "Marginal test, 4 grid points",
    "marginal_m3": "Marginal test, 3 grid points",
}
SIZE_LIMIT = 0.06


def _side_by_side(name: str, rows: pd.DataFrame) -> Matrix:
    body = []
    for title, cells in rows.groupby("row", sort=False):
        far = ["r" if flag else "" for flag in cells["discrepancy"]]
        ours = [f"{'● ' * r.discrepancy}{r.reproduced:.3f}" for r in cells.itertuples()]
        body.append([title, "ours", *map(Cell, ours, far)])
        body.append(["", "error", *(Cell(f"±{value:.3f}", "n") for value in cells["standard_error"])])
        body.append(["", "paper", *(f"{value:.3f}" for value in cells["published"])])
    return plain(TITLES[name], ["", "", *rows["column"].unique()], body, labels=2)


def simulation_files(table: pd.DataFrame, illustrations: dict[str, Any], settings: dict[str, Any]) -> dict[str, bytes]:
    figures = simulation_figures(table, illustrations)
    far = table[table["discrepancy"]]
    page = render_template(
        "simulations.html",
        figures,
        settings=settings,
        cells=len(table),
        fewest=table["replications"].iloc[0],
        far=len(far),
        discrepancies=[
            (
                f"{TITLES[name]}:",
                ", ".join(rows["column"] if name == "feinberg_stewart" else rows["row"] + " at " + rows["column"])
                + f". {note}",
            )
            for (name, note), rows in far.groupby(["table", "note"], sort=False)
        ],
        tables=[_side_by_side(name, rows) for name, rows in table.groupby("table", sort=False)],
    )
    return figures | table_files({"simulations": table}, ["simulations"]) | {"simulations.html": page}


def validity_files(table: pd.DataFrame, settings: dict[str, Any]) -> dict[str, bytes]:
    looks, types = table[table["type"] == "repeated looks"], table[table["type"] != "repeated looks"]
    matrices = []
    for measure in ("size given none", "size given both", "power"):
        rows = []
        for (kind, steps), cells in types[types["measure"] == measure].groupby(["type", "steps"]):
            cells = cells.set_index("test").loc[["cep", "lra", "evalue"]]
            high = [measure != "power" and rate > SIZE_LIMIT for rate in cells["rate"]]
            shown = [
                Cell(f"{'● ' * flag}{rate:.3f}", "r" * flag) for rate, flag in zip(cells["rate"], high, strict=True)
            ]
            rows.append(
                [
                    kind,
                    steps,
                    *shown,
                    *["yes" if cells["warned"].min() > 0.99 else "no"] * (measure != "power"),
                ]
            )
        head = ["type", "steps", "CEP", "LRA", "E-value", *["warns"] * (measure != "power")]
        matrices.append(plain(measure.capitalize(), head, rows))
    sizes = types[types["measure"] != "power"]
    repeated = [(TEST_NAMES[r.test], r.measure, f"{r.rate:.3f} ± {r.standard_error:.3f}") for r in looks.itertuples()]
    page = render_template(
        "validity.html",
        {},
        settings=settings,
        matrices=matrices,
        looks=plain("", ["test", "", "rate"], repeated, labels=2),
        sizes=len(sizes),
        high=int((sizes["rate"] > SIZE_LIMIT).sum()),
        silent=int(((sizes["rate"] > SIZE_LIMIT) & (sizes["warned"] <= 0.99)).sum()),
        error=(0.05 * 0.95 / types["replications"].min()) ** 0.5,
    )
    return table_files({"validity": table}, ["validity"]) | {"validity.html": page}
