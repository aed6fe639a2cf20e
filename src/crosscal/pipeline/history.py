"""The record of earlier runs in the store, and what changed since one."""

import gzip
import hashlib
import io
from collections.abc import Mapping
from typing import Any

import pandas as pd

from crosscal import disk
from crosscal.errors import InputError, suggest
from crosscal.sources.fetch.store import Store, now

Run = dict[str, Any]
KEPT = ["tests", "verdicts", "pit"]
_CELL = ["series", "horizon", "forecaster", "reference", "test"]
_FORECAST = ["series", "horizon", "forecaster", "period"]


def run_names(store: Store) -> list[str]:
    return sorted(path.stem for path in (store.root / "runs").glob("[0-9]*.json"))


def read_run(store: Store, name: str) -> Run:
    """A run by its name, its number, or 'latest'."""
    names = run_names(store)
    found = [own for own in names if name == own or (name.isdigit() and int(name) == int(own.split("-")[0]))]
    if not (found := names[-1:] if name == "latest" else found):
        advice = suggest(name, names) if names else "Only `crosscal update` records runs."
        raise InputError(f"{store.root} has no run '{name}'. {advice}")
    return store.read(store.root / "runs" / f"{found[0]}.json")


def table_hashes(files: Mapping[str, bytes]) -> dict[str, str]:
    return {name: hashlib.sha256(files[f"tables/{name}.csv"]).hexdigest() for name in KEPT}


def record_run(store: Store, files: Mapping[str, bytes], facts: Run) -> Run:
    """Keep a run, unless the last one had the same data, settings and results."""
    names, facts = run_names(store), facts | {"tables": table_hashes(files)}
    last = read_run(store, "latest") if names else {}
    if all(last.get(key) == value for key, value in facts.items()):
        return last
    copies = {name: store.put(gzip.compress(files[f"tables/{name}.csv"], 3, mtime=0)) for name in KEPT}
    number = int(names[-1].split("-")[0]) + 1 if names else 1
    run = {"name": f"{number:05}-{now()[:10]}", "time": now(), **facts, "copies": copies}
    disk.write_json(store.root / "runs" / f"{run['name']}.json", run)
    return run


def _table(content: bytes) -> pd.DataFrame:
    table = pd.read_csv(io.BytesIO(content), dtype=str, keep_default_na=False)
    return table.apply(lambda column: column.str.removeprefix("'")).astype({"horizon": int})


def _rows(table: pd.DataFrame, names: Mapping[str, str]) -> list[dict[str, Any]]:
    return table[list(names)].rename(columns=names).drop_duplicates().to_dict("records")


def changes(store: Store, files: Mapping[str, bytes], alpha: float, earlier: Run | None) -> dict[str, Any]:
    """What differs between the tables in `files` and those of an earlier run, if there is one."""
    pit, verdicts = (_table(files[f"tables/{name}.csv"]) for name in ("pit", "verdicts"))
    old_pit, old_verdicts = pit[:0], verdicts[:0]
    if earlier:
        copies = (store.get(earlier["copies"][name], f"run {earlier['name']}").data for name in ("pit", "verdicts"))
        old_pit, old_verdicts = (_table(gzip.decompress(copy)) for copy in copies)
    period = {"series": "series", "period": "period"}
    periods = pit.drop_duplicates(list(period)).merge(
        old_pit.drop_duplicates(list(period)), "left", on=list(period), suffixes=("", "_old")
    )
    revised = periods[periods["observed_old"].notna() & (periods["observed"] != periods["observed_old"])]
    revised = revised.astype({"observed": float, "observed_old": float})
    forecasts = pit.merge(old_pit, on=_FORECAST, suffixes=("", "_old"))
    moved = pd.concat([forecasts[c] != forecasts[f"{c}_old"] for c in ("centre", "q05", "q95")], axis=1).any(axis=1)
    cells = verdicts.merge(old_verdicts, "left", on=_CELL, suffixes=("", "_old"))
    cell = {name: name for name in _CELL}
    p_now, p_then = (pd.to_numeric(cells[column], errors="coerce") for column in ("p_value", "p_value_old"))
    alarm = (
        (cells["test"] == "evalue") & (p_now <= alpha) & ~(p_then <= (earlier["settings"]["alpha"] if earlier else 0))
    )
    changed = cells[cells["verdict_old"].notna() & (cells["verdict"] != cells["verdict_old"])]
    return {
        "since": earlier["name"] if earlier else None,
        "new_periods": _rows(periods[periods["observed_old"].isna()], period),
        "revised_values": _rows(revised, period | {"observed_old": "old", "observed": "new"}),
        "revised_forecasts": _rows(forecasts[moved], {name: name for name in _FORECAST}),
        "changed_verdicts": _rows(changed, cell | {"verdict_old": "old", "verdict": "new"}),
        "new_alarms": _rows(cells[alarm], {name: name for name in _CELL[:4]}),
    }


def last_different(store: Store, files: Mapping[str, bytes]) -> Run | None:
    """The latest run with other results. The report compares with it, so an idle update leaves the page alone."""
    runs = (read_run(store, name) for name in reversed(run_names(store)))
    hashes = table_hashes(files)
    return next((run for run in runs if run["tables"] != hashes), None)
