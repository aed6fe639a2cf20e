"""The pages of the Monte-Carlo studies."""

from typing import Any

import pandas as pd

from crosscal.report.export import table_files
from crosscal.report.matrices import Cell, Matrix, plain
from crosscal.report.page import render_template
from crosscal.results.view import TEST_NAMES
from crosscal.studies.figures import simulation_figures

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
LEVEL = 0.05
TOO_LARGE = 2.5  # standard errors above the level, for a size
STUDY_NAMES = TEST_NAMES | {
    "overall": "Overall",
    "pooled_information": "Pooled information",
    "information": "Information",
    "interval": "Interval",
    "comparison": "Comparison",
    "correction": "Correction",
}


def _side_by_side(name: str, rows: pd.DataFrame) -> Matrix:
    body = []
    for title, cells in rows.groupby("row", sort=False):
        far = ["r" if flag else "" for flag in cells["discrepancy"]]
        ours = [f"{'● ' * r.discrepancy}{r.reproduced:.3f}" for r in cells.itertuples()]
        body.append([title, "ours", *map(Cell, ours, far, strict=True)])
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


def _rate(row: Any) -> Cell:
    warned = f" ({row.warned:.0%})" if row.is_size and row.warned > 0 else ""
    hint = f"{row.replications:,} runs, standard error {row.standard_error:.3f}"
    return Cell(f"{'● ' * row.oversized}{row.rate:.3f}{warned}", "r" * row.oversized, hint)


def _rates(caption: str, rows: pd.DataFrame, down: list[str], across: list[str]) -> Matrix:
    """The rates of `rows`, laid out by two sets of their columns."""
    cells = {}
    for row in rows.itertuples():
        cells[tuple(getattr(row, key) for key in down), tuple(getattr(row, key) for key in across)] = _rate(row)
    lines, columns = sorted({line for line, _ in cells}), sorted({column for _, column in cells})
    head = [
        ", ".join(f"{part} ahead" if key == "steps" else part for key, part in zip(across, column, strict=True))
        for column in columns
    ]
    runs = " to ".join(f"{count:,}" for count in sorted({rows["replications"].min(), rows["replications"].max()}))
    body = [[*line, *(cells.get((line, column), "") for column in columns)] for line in lines]
    return plain(f"{caption} ({runs} runs)", [*down, *head], body, labels=len(down))


def _validity_matrices(table: pd.DataFrame) -> dict[str, list[Matrix]]:
    """By section of the page."""
    design, test, measure = table["design"], table["test"], table["measure"]
    pooled, moments = test.isin(["Overall", "Pooled information"]), test == "Moments"
    at_n, looks = measure.str.contains(" at N=") & (test != "Information"), design == "repeated looks"
    faulty = design.isin(design[(test == "Overall") & (measure == "power")])
    coarse = measure.str.endswith(" PITs")
    by_design, by_steps = ["design"], ["design", "steps"]
    layout = [
        ("ideal", "Any row rejected", measure == "any row rejected", by_design, ["steps"]),
        ("hard", "Size", pooled & (measure == "size") & ~faulty, by_steps, ["test"]),
        ("faulty", "Faults", pooled & faulty, by_steps, ["test", "measure"]),
        ("coarse", "Size", coarse & table["is_size"], by_design, ["test", "measure"]),
        ("coarse", "Power", coarse & ~table["is_size"] & (test == "Overall"), by_design, ["measure"]),
        ("coarse", "The rival is named", coarse & ~table["is_size"] & (test != "Overall"), by_design, ["measure"]),
        ("nulls", "Size of moments", at_n & table["is_size"] & moments, by_design, ["measure", "steps"]),
        (
            "nulls",
            "The other tests, one step ahead",
            at_n & table["is_size"] & ~moments,
            by_design,
            ["measure", "test"],
        ),
        ("faults", "Power", at_n & ~table["is_size"], ["design", "test"], ["steps"]),
        *(
            ("types", name.capitalize(), ~pooled & (measure == name), by_steps, ["test"])
            for name in ("size given none", "size given both", "power")
        ),
        ("looks", "Repeated looks", looks, ["measure"], ["test"]),
        ("looks", "A late break", design.str.startswith("late break"), ["design", "measure"], ["test"]),
        ("rounding", "Size", design.str.startswith("rounded") & ~coarse, ["design", "measure"], ["test"]),
        ("information", "Rejections", test == "Information", by_steps, ["measure"]),
        ("scorecard", "Intervals and comparisons", test.isin(["Interval", "Comparison"]), by_steps, ["measure"]),
        ("scorecard", "Corrections", test == "Correction", by_steps, ["measure"]),
    ]
    sections: dict[str, list[Matrix]] = {section: [] for section, *_ in layout}
    for section, caption, chosen, down, across in layout:
        if chosen.any():
            sections[section].append(_rates(caption, table[chosen], down, across))
    return sections


def validity_files(table: pd.DataFrame, settings: dict[str, Any]) -> dict[str, bytes]:
    is_size = table["measure"].str.match("size|misses|any row")
    limit = LEVEL + TOO_LARGE * (LEVEL * (1 - LEVEL) / table["replications"]) ** 0.5
    shown = table.assign(
        design=table["type"],
        test=table["test"].map(STUDY_NAMES),
        is_size=is_size,
        oversized=is_size & (table["rate"] > limit),
    )
    ignores_rounding = table["type"].str.startswith("rounded") & ~table["measure"].str.endswith(" PITs")
    largest = shown[is_size & ~ignores_rounding].groupby("test")["rate"].max().to_dict()
    page = render_template("validity.html", {}, settings=settings, sections=_validity_matrices(shown), largest=largest)
    return table_files({"validity": table}, ["validity"]) | {"validity.html": page}
