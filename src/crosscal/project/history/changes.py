"""Finds what is new since an earlier run: periods, revisions, verdicts and alarms."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from crosscal._utils import disk
from crosscal._utils.long_list import long_list
from crosscal._utils.progress import warn
from crosscal.io.download.store import Store
from crosscal.project.history.comparison import CASE, COMPARED, differs, in_step, lacking, side_by_side
from crosscal.project.history.runs import Run, RunResults, kept_table, last_different
from crosscal.project.history.wording import LISTS, Rows, change_lines
from crosscal.results.stored import Table, chunks, collected, records, where

Tables = Mapping[str, Table]
_PERIOD, _FORECAST = COMPARED["outcomes"].keys, COMPARED["pit"].keys


def _rows(found: Iterable[pd.DataFrame], columns: Sequence[str], revised: str | None = None) -> Rows:
    """List the rows of one or more frames. `revised` names a column whose old and new values go with each."""
    values = {f"{revised}_old": "old", revised: "new"} if revised else {}
    table = collected(frame[[*columns, *values]].rename(columns=values) for frame in found)
    return long_list(len(table), lambda: records(table))


def _outcomes(tables: Tables) -> pd.DataFrame:
    found = chunks(tables.get("outcomes", tables["pit"]), [*_PERIOD, "observed"])
    return pd.concat(chunk.drop_duplicates(list(_PERIOD)) for chunk in found).drop_duplicates(list(_PERIOD))


def _revised_values(old: Tables, new: Tables) -> Rows:
    both = side_by_side(_outcomes(old), _outcomes(new), _PERIOD)
    return _rows([both[both["observed"] != both["observed_old"]]], _PERIOD, "observed")


def _differing(old: Tables, new: Tables, table: str, columns: Sequence[str]) -> Iterator[pd.DataFrame]:
    """Give the rows that both runs have, and that differ in any of the columns."""
    for now, then in in_step(new[table], old[table]):
        both = side_by_side(then, now, COMPARED[table].keys)
        yield both[np.any([differs(both, name) for name in columns], axis=0)]


def _changed_verdicts(old: Tables, new: Tables, table: str) -> Rows:
    return _rows(_differing(old, new, table, ["verdict"]), COMPARED[table].keys, "verdict") if table in old else []


def _new_alarms(old: Tables, alarms: Table) -> Iterator[pd.DataFrame]:
    """Give at most one new alarm for each case, with those on the whole record first.

    The recent e-value adds none to an unacknowledged alarm. If the earlier run lacked that test, its alarms in the
    periods of that run are not new.
    """
    had_recent = not where(old["verdicts"], {"test": ["evalue_recent"]}).empty
    for test in ("evalue", "evalue_recent"):
        for now, known, forecasts in in_step(alarms, old["alarms"], _none(old["pit"]) if had_recent else old["pit"]):
            unasked = now[(now["test"] == "evalue_recent") & (now["watch_from"] == "")]
            known = pd.concat([known, unasked.merge(forecasts[list(_FORECAST)])])
            is_whole_record = now["test"] == "evalue"
            whole_record = lacking(now[is_whole_record], known, (*CASE, "test"))
            recent = lacking(now[~is_whole_record], known, (*CASE, "watch_from"))
            found = pd.concat([whole_record, recent]).drop_duplicates(list(CASE))
            yield found[found["test"] == test]


def _none(table: Table) -> pd.DataFrame:
    return next(chunks(table))[:0]


def _earlier_tables(store: Store, run: Run, new: Tables) -> Tables:
    old = {}
    for name in new.keys() & run["tables"].keys():
        if (table := kept_table(store, run, name)) is None:
            warn(f"{store.root / 'recent'} lacks {name}.csv of run {run['name']}, so changes in it are not listed.")
        old[name] = _none(new[name]) if table is None else table
    if "alarms" not in old:  # 0.1.0 kept no table of them
        evalues, alpha = chunks(where(old["verdicts"], {"test": ["evalue"]})), run["settings"]["alpha"]
        old["alarms"] = collected(own[own["p_value"] <= alpha].assign(watch_from="") for own in evalues)
    return old


def no_changes(since: str) -> dict[str, Any]:
    return {"since": since} | {key: [] for key in LISTS}


def changes(store: Store, results: RunResults, earlier: Run | None) -> dict[str, Any]:
    """Make the lists of summary.json. With no earlier run, all periods and alarms are new."""
    new = {name: results.table(name) for name in results.contents if name != "tests"}
    old = _earlier_tables(store, earlier, new) if earlier else {name: _none(table) for name, table in new.items()}
    return {
        "since": earlier["name"] if earlier else None,
        "new_periods": _rows([lacking(_outcomes(new), _outcomes(old), _PERIOD)], _PERIOD),
        "revised_values": _revised_values(old, new),
        "revised_forecasts": _rows(_differing(old, new, "pit", ["centre", "q05", "q95"]), _FORECAST),
        "changed_verdicts": _changed_verdicts(old, new, "verdicts"),
        "changed_overall": _changed_verdicts(old, new, "overall"),
        "new_alarms": _rows(_new_alarms(old, new["alarms"]), (*CASE, "test", "period")),
    }


def changes_for_page(store: Store, files: Mapping[str, disk.Content]) -> dict[str, Any]:
    """Compare with the last run whose results differ, so that an idle update leaves the page as it is."""
    results = RunResults(files)
    found = changes(store, results, last_different(store, results))
    return {"since": found["since"], "lines": change_lines(found)}
