"""The tables `overall`, `pooled` and `pooled_information`. An empty series stands for several, pooled."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from crosscal.analysis.cases import ScoredPanel
from crosscal.analysis.options import AnalysisOptions
from crosscal.analysis.pooled.evidence import (
    POOLED_E,
    POOLED_T,
    REFERENCES,
    Evidence,
    betting_evidence,
    moments_evidence,
)
from crosscal.analysis.pooled.information import Help, helps, information_rows
from crosscal.analysis.pooled.pools import Pool, pools
from crosscal.analysis.pooled.records import Record
from crosscal.analysis.pooled.verdict import as_p_value, combined
from crosscal.calibration.design import FEWEST_PERIODS
from crosscal.calibration.multiplicity import holm
from crosscal.calibration.threads import in_threads
from crosscal.messages import Log

COLUMNS = {
    "overall": [
        "forecaster",
        "reference",
        "n",
        "p_value",
        "p_holm",
        "verdict",
        "series",
        "horizon",
        "test",
        "rival",
        "note",
    ],
    "pooled": ["horizon", "forecaster", "reference", "test", "n", "dates", "statistic", "p_value", "note"],
    "pooled_information": ["forecaster", "rival", "n", "statistic", "p_value", "p_holm"],
}
TYPES = {"horizon": "Int64", "n": int, "dates": int, "statistic": float, "p_value": float, "p_holm": float}
MOST_FOR_MOMENTS = 30  # series times horizons; with more, only its far tail would count
Row = dict[str, Any]


def _pooled_rows(record: Record, evidence: Sequence[Evidence]) -> Iterator[Row]:
    for item in evidence:
        if item.test in (POOLED_E, POOLED_T):
            yield {
                "horizon": record.horizon,
                "reference": item.reference,
                "test": item.test,
                "n": len(record.scores),
                "dates": len(record.shares),
                "statistic": item.statistic,
                "p_value": as_p_value(item.log_strength),
                "note": f"{len(record.panels)} series; {item.fault}",
            }


def _overall_rows(n: int, evidence: Sequence[Evidence], absence: str) -> Iterator[Row]:
    if n < FEWEST_PERIODS:
        note = f"too short: {n} forecasts, and {FEWEST_PERIODS} are needed" if n else absence
        yield from ({"reference": reference, "n": n, "note": note} for reference in REFERENCES)
        return
    alone, given = (combined([item for item in evidence if item.reference == name]) for name in REFERENCES)
    # Calibration given all implies it given none, so the second is never rejected without the first.
    p_values = max(alone.p_value, given.p_value), given.p_value
    for reference, p_value, item in zip(REFERENCES, p_values, (alone.strongest, given.strongest), strict=True):
        place = {"series": item.series, "horizon": item.horizon, "test": item.test, "rival": item.rival}
        yield {"reference": reference, "n": n, "p_value": p_value, "note": item.fault} | place


def _rows(
    panels: Sequence[ScoredPanel], pooled: Sequence[Pool], names: Sequence[str], name: str
) -> dict[str, list[Row]]:
    """One forecaster's rows of each table."""
    tracks = [scored.tracks[name] for scored in panels if name in scored.tracks]
    evidence: list[Evidence] = []
    found: list[Help] = []
    pooled_rows: list[Row] = []
    for pool in pooled:
        if any(name in member.outlines for member in pool.members):
            record = Record(pool, name, names)
            own = list(betting_evidence(record))
            pooled_rows += _pooled_rows(record, own)
            evidence += own
            if len(tracks) <= MOST_FOR_MOMENTS:
                evidence += moments_evidence(record)
            found += helps(record)
    absence = next((scored.absent[name] for scored in panels if name in scored.absent), "")
    return {
        "overall": list(_overall_rows(sum(len(track.index) for track in tracks), evidence, absence)),
        "pooled": pooled_rows,
        "pooled_information": [
            dict(zip(("rival", "n", "statistic", "p_value"), row, strict=True)) for row in information_rows(found)
        ],
    }


def _table(rows: list[Row], columns: list[str]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            column: pd.Series(
                [row.get(column, np.nan if column in TYPES else "") for row in rows], dtype=TYPES.get(column, str)
            )
            for column in columns
        }
    )


def tables(panels: Sequence[ScoredPanel], options: AnalysisOptions, threads: int, log: Log) -> dict[str, pd.DataFrame]:
    names = sorted({name for scored in panels for name in scored.panel.forecasters})
    rows: dict[str, list[Row]] = {table: [] for table in COLUMNS}
    work = partial(_rows, panels, pools(panels, names), names)
    for name, own in zip(names, in_threads(work, names, threads), strict=True):
        for table, found in own.items():
            rows[table] += [row | {"forecaster": name} for row in found]
    for table in ("overall", "pooled_information"):
        adjusted = holm(np.array([row.get("p_value", np.nan) for row in rows[table]]))
        for row, p_holm in zip(rows[table], adjusted, strict=True):
            row["p_holm"] = p_holm
    for row in rows["overall"]:
        tested = "rejected" if row["p_holm"] <= options.alpha else "not rejected"
        row["verdict"] = tested if "p_value" in row else "not run"
    return {table: _table(rows[table], columns) for table, columns in COLUMNS.items()}
