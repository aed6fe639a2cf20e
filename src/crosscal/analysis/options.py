"""Which tests run, and how. The settings schema describes each scored."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class AnalysisOptions:
    tests: Sequence[str] = ("cep", "lra", "moments", "evalue", "evalue_recent")
    references: str | Sequence[Sequence[str]] = "auto"
    bootstrap: int = 20_000
    levels: int = 150
    seed: int = 1
    alpha: float = 0.05
    sra_distribution: str = "chi2"
    marginal_points: int = 4
    figures: int = 4
    resolution: float | None = None
    watch_from: str | int | Sequence[Mapping[str, Any]] | None = None
    overview: bool = False
    stop_early: bool = False
    score_scale: str = "natural"
