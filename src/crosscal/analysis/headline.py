"""Adjusts the overall verdicts, says who helps whom, and sets both beside the overview's other tables."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from crosscal.analysis.scorecard.diagnosis import Diagnosis, Size, diagnose
from crosscal.results.summary.phrases import with_horizon
from crosscal.results.tables import TABLES
from crosscal.results.verdicts import GIVEN_RIVALS, ON_ITS_OWN
from crosscal.results.view import split_by
from crosscal.stats.multiplicity import holm

_WHO = ["dataset", "forecaster"]
_FAULT = ["fault", "fault_kind", "fault_direction", "fault_measure", "fault_size"]  # the fields of a Diagnosis


def adjusted(overall: pd.DataFrame, alpha: float) -> pd.DataFrame:
    """Control the error rate over all rows of the table `overall`, of whichever dataset."""
    p_holm = holm(overall["p_value"].to_numpy(float))
    verdict = np.select([np.isnan(p_holm), p_holm <= alpha], ["not run", "rejected"], "not rejected")
    return overall.assign(p_holm=p_holm, verdict=verdict)


def adjusted_by_release(table: pd.DataFrame, overall: pd.DataFrame, alpha: float) -> pd.DataFrame:
    """Adjust each release's rows of `by_release` as a run on that release would, with the unrevised datasets."""
    unrevised = overall[~overall["dataset"].isin(table["dataset"])]
    parts = [
        adjusted(pd.concat([own, unrevised[["p_value"]]]), alpha)[: len(own)].astype(own.dtypes)
        for _, own in table.groupby("release")
    ]
    return pd.concat(parts).sort_index() if parts else table


def with_helps(pairs: pd.DataFrame, alpha: float) -> pd.DataFrame:
    """Mark the rivals who help. Every table, sentence and figure goes by this column."""
    return pairs.assign(helps=pairs["p_holm"].to_numpy(float) <= alpha)


def _fault(evidence: Any, faults: pd.DataFrame, labels: Mapping[str, str]) -> dict[str, Any]:
    """Give the scorecard's columns on a rejected row of `overall`, from the forecaster's rows of `faults`."""
    horizons = faults["horizon"].to_numpy(float, na_value=np.nan)
    here = faults[(faults["series"] == evidence.series).to_numpy(bool) & (horizons == evidence.horizon)]
    sizes = {row[0]: Size(*row) for row in here[list(Size._fields)].itertuples(index=False)}
    found = diagnose(evidence.fault, evidence.direction, sizes)
    series = evidence.series if faults["series"].nunique() > 2 else ""  # the empty name stands for all
    horizon = evidence.horizon if faults["horizon"].nunique() > 1 else None
    place = [f"in {labels.get(series) or series}"] * bool(series)
    if place := place if horizon is None else with_horizon(place, horizon):
        found = found._replace(words=f"{found.words} (clearest {' '.join(place)})")
    return dict(zip(_FAULT, found, strict=True)) | {"fault_series": series, "fault_horizon": horizon}


def _verdict(both: pd.DataFrame) -> tuple[str, Any]:
    """Give a forecaster's verdict, and the one of its two rows of `overall` that it rests on."""
    by_reference = {row.reference: row for row in both.itertuples()}
    alone, given = by_reference["none"], by_reference["all"]
    if alone.verdict == "rejected":
        return ON_ITS_OWN, alone
    if given.verdict == "rejected":
        return GIVEN_RIVALS, given
    evidence = given if given.p_value < alone.p_value or np.isnan(alone.p_value) else alone
    return evidence.verdict, evidence


def _by_forecaster(table: pd.DataFrame, column: str) -> dict[tuple[str, str], Any]:
    """Look up a column in the rows for all horizons together. Of several rows, the last is kept."""
    return (table[table["horizon"].isna()] if "horizon" in table else table).set_index(_WHO)[column].to_dict()


def scorecard(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """Give a row for each forecaster, with each dataset's in order of skill. The verdict is that of `overall`."""
    faults_of = split_by(tables["faults"], _WHO)
    labels = tables["series"].set_index("series")["label"].to_dict()
    skill = _by_forecaster(tables["skill"], "relative_skill")
    ratios = _by_forecaster(tables["gains"].dropna(subset="ratio").sort_values("reference", ascending=False), "ratio")
    helping = tables["pooled_information"].query("helps").sort_values("statistic", kind="stable")
    rivals = _by_forecaster(helping, "rival")
    spans = {end: _by_forecaster(tables["spans"], end) for end in ("first_period", "last_period")}
    rows, sound = [], dict(zip(_FAULT, Diagnosis(), strict=True)) | {"fault_series": ""}
    for who, both in tables["overall"].groupby(_WHO, sort=False):
        verdict, evidence = _verdict(both)
        rows.append(
            dict(zip(_WHO, who, strict=True))
            | {"n": evidence.n, "verdict": verdict, "p_holm": evidence.p_holm, "note": evidence.note}
            | (_fault(evidence, faults_of(who), labels) if evidence.verdict == "rejected" else sound)
            | {"relative_skill": skill.get(who, np.nan), "gain": 1 - ratios.get(who, np.nan)}
            | {"rival": rivals.get(who, ""), "rests_on": evidence.rests_on if evidence.verdict == "rejected" else ""}
            | {end: periods.get(who, "") for end, periods in spans.items()}
        )
    table = pd.DataFrame(rows, columns=TABLES["scorecard"].columns).astype({"fault_horizon": "Int64"})
    order = np.lexsort((table["relative_skill"].to_numpy(float), pd.factorize(table["dataset"])[0]))
    return table.iloc[order].reset_index(drop=True)
