"""The results of one series at one horizon, and the ways that numbers and names are shown."""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from crosscal.analysis.results import DETAIL, PanelInfo, Results

TEST_NAMES = {
    "cep": "CEP",
    "lra": "LRA",
    "sra_crps": "SRA (CRPS)",
    "sra_dss": "SRA (DSS)",
    "marginal": "Marginal",
    "evalue": "E-value",
}


@dataclass
class View:
    info: PanelInfo
    tables: dict[str, pd.DataFrame]

    @property
    def slug(self) -> str:
        """A file name that is safe, and distinct on file systems that ignore case."""
        name = self.info.series
        safe = re.sub(r"[^a-z0-9]+", "-", name.lower()).strip("-")[:40]
        tail = "" if safe == name else "-" + hashlib.sha256(name.encode()).hexdigest()[:8]
        return f"{safe}{tail}-h{self.info.horizon}".lstrip("-")

    @property
    def title(self) -> str:
        steps = self.info.steps
        return f"{self.info.series}, horizon {self.info.horizon} ({steps} step{'s' * (steps > 1)} ahead)"

    def of(self, table: str, forecaster: str) -> pd.DataFrame:
        return self.tables[table][self.tables[table]["forecaster"] == forecaster]

    def members(self, reference: str) -> str:
        """A reference set in words."""
        members = self.info.references[reference]
        if len(members) > 2 and len(members) == len(self.info.forecasters):
            return f"all {len(members)}"
        return in_words(members) or "no forecaster"


def views(results: Results) -> list[View]:
    tables = {name: results.tables[name] for name in DETAIL}
    groups = {name: table.groupby(["series", "horizon"]).indices for name, table in tables.items()}
    return [
        View(
            info,
            {name: table.iloc[groups[name].get((info.series, info.horizon), [])] for name, table in tables.items()},
        )
        for info in results.panels
    ]


def in_words(items: Sequence[str]) -> str:
    return " and ".join([", ".join(items[:-1]), items[-1]] if len(items) > 1 else items)


def p_text(p: float) -> str:
    """Two significant digits, or more where rounding would hide which side of a usual level p lies on."""
    if np.isnan(p):
        return "\u2013"
    if p < 1e-4:
        return "<0.0001"
    for digits in range(2, 7):
        shown = f"{p:#.{digits}g}"
        if all((float(shown) <= level) == (p <= level) for level in (0.01, 0.05, 0.1)):
            break
    return shown


def rejected_ranges(curve: pd.DataFrame, alpha: float) -> list[tuple[float, float]]:
    """The runs of consecutive levels whose adjusted p-value is at most alpha."""
    edges = np.flatnonzero(np.diff(np.r_[0, curve["p_adjusted"].to_numpy() <= alpha, 0]))
    levels = curve["level"].to_numpy()
    return [(levels[start], levels[stop - 1]) for start, stop in edges.reshape(-1, 2)]
