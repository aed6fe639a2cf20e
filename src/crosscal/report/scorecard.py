"""The scorecard as a reader sees it, on the page or on a terminal."""

from typing import Any

import numpy as np
import pandas as pd

from crosscal.report.matrices import DASH, About, Cell, Matrix
from crosscal.report.view import p_text


def _verdict(row: Any) -> Cell:
    if np.isnan(row.p_holm):
        return Cell(row.verdict, "t n")
    p = p_text(row.p_holm)
    backing = f"p < {p[1:]}" if p.startswith("<") else f"p = {p}"
    return Cell(f"{row.verdict} ({backing.replace(' ', chr(160))})", "t r" if row.verdict.startswith("rej") else "t")


def percent(share: float) -> str:
    return DASH if not np.isfinite(share) else f"{round(100 * share):+d}%".replace("+0%", "0%")


def scorecard_matrix(table: pd.DataFrame) -> Matrix:
    several = table["dataset"].nunique() > 1
    rows = [
        [
            Cell(f"{row.dataset}: {row.forecaster}" if several else row.forecaster),
            _verdict(row),
            Cell(row.fault or DASH, "t"),
            Cell(DASH if np.isnan(row.relative_skill) else f"{row.relative_skill:.2f}"),
            Cell(percent(row.gain)),
            Cell(row.rival or DASH, "t"),
            Cell(f"{row.n:,}"),
        ]
        for row in table.itertuples()
    ]
    head = ["Forecaster", "Calibration", "Fault", "Relative skill", "Gain if corrected", "Rival that helps most", "n"]
    return Matrix("", head, rows, about=[About(name) for name in table["forecaster"]])
