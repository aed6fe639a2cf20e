"""Makes the tables `overall`, `pooled`, `pooled_information` and `no_chance`. An empty series stands for several."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from crosscal._utils.text import listed
from crosscal._utils.threads import in_threads
from crosscal.analysis.cases import ScoredPanel
from crosscal.analysis.headline import adjusted
from crosscal.analysis.verdicts.evidence import POOLED_E, POOLED_T, VerdictEvidence, gather_evidence
from crosscal.analysis.verdicts.information import information_rows
from crosscal.analysis.verdicts.outliers import given_no_chance
from crosscal.analysis.verdicts.pools import JudgedPanel, pools
from crosscal.analysis.verdicts.records import ForecastRecord
from crosscal.analysis.verdicts.timing import timing_notes
from crosscal.analysis.verdicts.verdict import Retrial, Row, as_p_value, overall_rows, retrials
from crosscal.archive.aligned.rivals import KnownOutlines, Pool
from crosscal.core.notes import Log
from crosscal.core.options import AnalysisOptions
from crosscal.results.tables import TABLES
from crosscal.stats.multiplicity import holm

COLUMNS = {name: TABLES[name].own_columns for name in ("overall", "pooled", "pooled_information", "no_chance")}
RETRIALS = "retrials"  # a table that only `finished` reads
COUNTS = {"horizon": "Int64", "n": int, "dates": int}
NUMBERS = COUNTS | dict.fromkeys(("statistic", "p_value", "p_holm", "observed", "given_none", "given_all"), float)


def _pooled_row(item: VerdictEvidence) -> Row:
    series = listed([panel.series.name for panel in item.record.panels], 3)
    strongest = f"{item.fault.words} ({item.rival})" if item.rival else item.fault.words
    return {
        "horizon": item.record.horizon,
        "reference": item.reference,
        "test": item.test,
        "n": len(item.record.scores),
        "dates": len(item.record.layout.date_shares),
        "statistic": item.statistic,
        "p_value": as_p_value(item.log_strength),
        "note": f"series: {series}; strongest bet: {strongest}",
    }


def forecaster_rows(
    pooled: Sequence[Pool[JudgedPanel]], absences: Mapping[str, str], alpha: float, name: str
) -> dict[str, list[Row]]:
    """Give one forecaster's rows of each table and, if it may be rejected, its p-values without its outliers."""
    records = [ForecastRecord(pool, name) for pool in pooled if name in pool.names]
    evidence = gather_evidence(records)
    rows = {
        "overall": list(overall_rows(records, evidence, absences.get(name, ""), alpha)),
        "pooled": [_pooled_row(item) for item in evidence if item.test in (POOLED_E, POOLED_T)],
        "pooled_information": list(information_rows(records)),
        "no_chance": [
            {"series": outcome.series, "horizon": horizon, "period": outcome.period, "observed": observed}
            for outcome, horizon, observed in given_no_chance(records)
        ],
    }
    certain = alpha / (2 * max(len({own for pool in pooled for own in pool.names}), 1))
    tried = retrials(records, evidence, certain) if any("fault" in row for row in rows["overall"]) else ()
    return rows | {RETRIALS: [retrial._asdict() for retrial in tried]}


def _mark_resting_on_outliers(overall: pd.DataFrame, retrial: Any, alpha: float) -> None:
    """Mark each of a forecaster's rejections that would go without its outliers, if the other rows stayed."""
    own, p_values = (overall["forecaster"] == retrial.forecaster).to_numpy(), overall["p_value"].to_numpy(copy=True)
    p_values[own] = retrial.given_none, retrial.given_all
    gone = own & (holm(p_values) > alpha) & (overall["p_holm"] <= alpha) & (overall["rests_on"] == "")
    if gone.any():
        overall.loc[gone, "rests_on"] = retrial.names
        overall.loc[gone, "note"] = ["; ".join(filter(None, [retrial.note, note])) for note in overall["note"][gone]]


def _table(rows: Sequence[Row], columns: Sequence[str]) -> pd.DataFrame:
    def column(name: str) -> pd.Series:
        return pd.Series(
            [row.get(name, np.nan if name in NUMBERS else "") for row in rows], dtype=NUMBERS.get(name, str)
        )

    return pd.DataFrame({name: column(name) for name in columns})


class Verdicts:
    """Judges the forecasters of some panels, any few at a time. `absent` says why some are in none of the panels."""

    def __init__(
        self,
        panels: Sequence[ScoredPanel],
        alpha: float,
        threads: int = 1,
        absent: Mapping[str, str] | None = None,
        outlines: KnownOutlines | None = None,
    ) -> None:
        self.panels, self._alpha, self._pools = panels, alpha, pools(panels, threads, outlines)
        self._absences = {**(absent or {}), **{k: v for scored in reversed(panels) for k, v in scored.absent.items()}}
        self.names = sorted({name for scored in panels for name in scored.tracks} | set(self._absences))

    def of(self, names: Sequence[str], threads: int = 1) -> dict[str, pd.DataFrame]:
        """Give these forecasters' rows of each table. No p-value is adjusted yet, which `finished` does."""
        found = in_threads(partial(forecaster_rows, self._pools, self._absences, self._alpha), names, threads)
        rows = dict(zip(names, found, strict=True))
        return {
            table: _table([row | {"forecaster": name} for name in names for row in rows[name][table]], columns)
            for table, columns in (COLUMNS | {RETRIALS: ["forecaster", *Retrial._fields]}).items()
        }

    def plainly(self, names: Sequence[str], threads: int = 1) -> pd.DataFrame:
        """Give their rows of `overall` alone, and without the search for outliers that a rejection rests on."""

        def rows_of(name: str) -> list[Row]:
            records = [ForecastRecord(pool, name) for pool in self._pools if name in pool.names]
            rows = overall_rows(records, gather_evidence(records), self._absences.get(name, ""), self._alpha)
            return [row | {"forecaster": name} for row in rows]

        return _table([row for own in in_threads(rows_of, names, threads) for row in own], COLUMNS["overall"])


def finished(found: Mapping[str, pd.DataFrame], alpha: float) -> dict[str, pd.DataFrame]:
    """Adjust the p-values, once the tables of `Verdicts.of` hold all forecasters."""
    made = {name: found[name] for name in COLUMNS} | {"overall": adjusted(found["overall"], alpha)}
    for retrial in found[RETRIALS].itertuples():
        _mark_resting_on_outliers(made["overall"], retrial, alpha)
    pairs = made["pooled_information"]
    return made | {"pooled_information": pairs.assign(p_holm=holm(pairs["p_value"].to_numpy()))}


def tables(
    panels: Sequence[ScoredPanel], options: AnalysisOptions, threads: int, log: Log, only: Sequence[str] = ()
) -> dict[str, pd.DataFrame]:
    """Give the finished tables in one go, for all forecasters or `only` for some."""
    verdicts = Verdicts(panels, options.alpha, threads)
    log.notes += timing_notes(panels)
    return finished(verdicts.of(only or verdicts.names, threads), options.alpha)
