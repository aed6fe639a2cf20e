"""Tables as CSV and LaTeX, in which names stay text."""

import re
from functools import lru_cache

import numpy as np
import pandas as pd

from crosscal.analysis.results import Results
from crosscal.report.view import p_text

_SAFE = re.compile("[ -~£€À-ÏÑ-Ýß-ïñ-ýÿĆ-ďĚěĞğİıŁ-ńŇňŐ-œŘ-ťŮ-űŹ-ž]")
AS_LATEX = ["scorecard", "overall", "tests", "verdicts", "scores", "information"]
_FORMULA = re.compile(r"(?![+-]?\d+(\.\d+)?$)[=+\-@\t\r']")
_LATEX = {char: f"\\{char}" for char in "&%$#_{}"} | {
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "<": r"\textless{}",
    ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}", "*": "{*}", "\n": " ", "\r": " ",
    "-": "{-}", "`": r"\textasciigrave{}", "\u2013": "--",
}  # fmt: skip


def to_csv(table: pd.DataFrame, exact: bool = False) -> str:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe, as does one that starts with one.

    Numbers have ten digits, or with `exact` all that it takes to read them back.
    """
    safe = {}
    for name, column in table.items():
        if not pd.api.types.is_numeric_dtype(column):
            risky = {text: f"'{text}" for text in column.unique() if isinstance(text, str) and _FORMULA.match(text)}
            safe[str(name)] = column.replace(risky) if risky else column
    return table.assign(**safe).to_csv(index=False, lineterminator="\n", float_format=None if exact else "%.10g")


@lru_cache(maxsize=4096)
def latex_text(text: str) -> str:
    """Escaped for LaTeX. Letters that pdflatex lacks by default are written as their code, so that it still runs."""

    return "".join(_LATEX.get(char) or (char if _SAFE.match(char) else f"{{[}}U+{ord(char):04X}{{]}}") for char in text)


def _cell(column: str, value: object) -> str:
    if value is pd.NA:
        return "--"
    if not isinstance(value, float):
        return latex_text(str(value))
    if column.startswith(("p_", "lra")):
        return latex_text(p_text(value))
    return "--" if np.isnan(value) else f"${value:.4g}$".replace("inf", r"\infty")


def to_latex(table: pd.DataFrame) -> str:
    """A longtable. Notes are numbered, and follow it."""
    notes = {}
    if "note" in table:
        notes = {note: i for i, note in enumerate(filter(None, table["note"].unique()), 1)}
        table = table.assign(note=[str(notes.get(note, "")) for note in table["note"]])
    align = "".join("r" if pd.api.types.is_numeric_dtype(column) else "l" for _, column in table.items())
    head = " & ".join(latex_text(name.replace("_", " ")) for name in table.columns)
    rows = [" & ".join(map(_cell, table.columns, row)) + r" \\" for row in table.itertuples(index=False)]
    lines = [
        r"% Needs \usepackage{booktabs,longtable}.",
        rf"\begin{{longtable}}{{{align}}}",
        rf"\toprule {head} \\ \midrule \endhead",
        *rows,
        r"\bottomrule",
        r"\end{longtable}",
        *(rf"\noindent {number}: {latex_text(note)}\par" for note, number in notes.items()),
    ]
    return "\n".join(lines) + "\n"


def table_files(tables: dict[str, pd.DataFrame], as_latex: list[str]) -> dict[str, bytes]:
    files = {f"tables/{name}.csv": to_csv(table).encode() for name, table in tables.items()}
    return files | {f"tables/{name}.tex": to_latex(tables[name]).encode() for name in as_latex if name in tables}


def result_files(results: Results, comparison: dict[str, pd.DataFrame] | None = None) -> dict[str, bytes]:
    extra = comparison or {}
    return table_files(results.tables | extra, [*AS_LATEX, *extra])
