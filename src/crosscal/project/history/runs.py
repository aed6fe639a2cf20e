"""Keeps the record of earlier runs in the store: their settings, inputs and results."""

import gzip
import io
import shutil
import zlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial
from itertools import chain
from pathlib import Path
from typing import Any, BinaryIO

import pandas as pd

from crosscal import __version__
from crosscal._utils import disk
from crosscal._utils.long_list import long_list
from crosscal.core.declaration import plain
from crosscal.core.errors import InputError, suggest
from crosscal.core.options import AnalysisOptions, ReadOptions
from crosscal.io.download.store import Store, now
from crosscal.io.publishers.inflation_settings import meant_by_run
from crosscal.project.config import Settings, merged, reported_settings
from crosscal.project.history.comparison import COMPARED, as_totals, differences, in_step, lacking, read_results, totals
from crosscal.results.spec import Compared
from crosscal.results.stored import Table, collected, counts, records

Run = dict[str, Any]
LARGE = 2**20  # bytes of CSV, above which a table is kept whole for recent runs only


class RunResults:
    """The tables of a report by which runs are compared."""

    def __init__(self, files: Mapping[str, disk.Content]) -> None:
        self.contents = {name: files[path] for name in COMPARED if (path := f"tables/{name}.csv") in files}
        self.hashes = {name: disk.content_hash(content) for name, content in self.contents.items()}
        self.table = cache(lambda name: read_results(self.contents[name], COMPARED[name]))


def run_names(store: Store) -> list[str]:
    return sorted(path.stem for path in (store.root / "runs").glob("[0-9]*.json"))


def read_run(store: Store, name: str) -> Run:
    """Read a run by its name, its number, or 'latest'."""
    names = run_names(store)
    found = [own for own in names if name == own or (name.isdigit() and int(name) == int(own.split("-")[0]))]
    if not (found := names[-1:] if name == "latest" else found):
        advice = suggest(name, names) if names else "Only `crosscal update` records runs."
        raise InputError(f"{store.root} has no run '{name}'. {advice}")
    return store.read(store.root / "runs" / f"{found[0]}.json")


def settings_to_record(settings: Settings) -> Settings:
    """Return the settings that decide the results, with today's defaults for each archive spelt out."""
    defaults = {key: plain(getattr(ReadOptions, key)) for key in ReadOptions.unstated()}
    return merged({"archives": dict.fromkeys(settings["archives"], defaults)}, reported_settings(settings))


def recorded_settings(run: Run) -> Settings:
    """Return a run's settings, with the meaning that they had then."""
    stated = run["settings"]
    settings = merged(
        AnalysisOptions.unstated() | {"archives": dict.fromkeys(stated["archives"], ReadOptions.unstated())}, stated
    )
    return merged(settings, meant_by_run(stated))


def _pack(content: disk.Content, file: BinaryIO) -> None:
    with disk.opened(content) as source, gzip.GzipFile("", "wb", 3, file, mtime=0) as target:
        shutil.copyfileobj(source, target)


def _put_packed(store: Store, content: disk.Content) -> str:
    _pack(content, packed := io.BytesIO())
    return store.put(packed.getvalue())


def _recent(store: Store, digest: str) -> Path:
    return store.root / "recent" / digest


def record_run(store: Store, results: RunResults, facts: Run) -> Run:
    """Keep a run, unless the last one had the same data, settings and tables.

    Every p-value moves with each new period, so whole copies of large tables would soon outweigh the data. They
    are kept as totals for good, and whole only while the next runs need them.
    """
    names, facts = run_names(store), facts | {"tables": results.hashes}
    last = read_run(store, "latest") if names else {}
    if all(last.get(key) == value for key, value in facts.items()):
        return last
    copies, sums = {}, {}
    for name, content in results.contents.items():
        if disk.size_of(content) > LARGE and COMPARED[name].totalled_by:
            disk.write_all({_recent(store, results.hashes[name]): partial(_pack, content)})
            summed = totals(results.table(name), COMPARED[name]).to_csv(index=False, float_format="%.10g")
            sums[name] = _put_packed(store, summed.encode())
        else:
            copies[name] = _put_packed(store, content)
    number = int(names[-1].split("-")[0]) + 1 if names else 1
    run = {"name": f"{number:05}-{now()[:10]}", "time": now(), **facts, "copies": copies, "totals": sums}
    disk.write_json(store.root / "runs" / f"{run['name']}.json", run)
    return run


def _object(store: Store, digest: str, run: Run, compared: Compared) -> Table:
    return read_results(store.get(digest, f"run {run['name']}").data, compared, is_packed=True)


def kept_table(store: Store, run: Run, name: str) -> Table | None:
    """Read one of a run's tables. Return None if it had no such table, or only its totals are left."""
    if name in run["copies"]:
        return _object(store, run["copies"][name], run, COMPARED[name])
    with suppress(KeyError, OSError, EOFError, ValueError, zlib.error):
        return read_results(_recent(store, run["tables"][name]), COMPARED[name], is_packed=True)
    return None


@dataclass
class _Pair:
    """One of a run's tables beside today's, whole or as totals."""

    title: str
    old: Table
    new: Table
    compared: Compared


def _unlike_tables(store: Store, run: Run, results: RunResults) -> Iterator[_Pair]:
    for name, digest in run["tables"].items():
        if digest == results.hashes[name]:
            continue
        compared, new = COMPARED[name], results.table(name)
        if (old := kept_table(store, run, name)) is not None:
            yield _Pair(f"{name}.csv", old, new, compared)
        else:
            old = _object(store, run["totals"][name], run, as_totals(compared))
            yield _Pair(f"totals of {name}.csv", old, totals(new, compared), as_totals(compared))


def differences_from(store: Store, run: Run, results: RunResults) -> Sequence[str]:
    """Give a line for each of the run's results that is gone or differs."""
    found = (
        pd.DataFrame({"line": [f"{pair.title}, {line}" for line in differences(old, new, pair.compared)]}, dtype="str")
        for pair in _unlike_tables(store, run, results)
        for new, old in in_step(pair.new, pair.old)
    )
    lines = collected(chain([pd.DataFrame()], found))
    return long_list(len(lines), lambda: (row["line"] for row in records(lines)))


def has_changed(store: Store, run: Run, results: RunResults) -> bool:
    """Tell whether any result differs from the run's, or is new. A test that came with an upgrade is not news."""
    upgraded = run["versions"]["crosscal"] != __version__ or run["tables"].keys() != results.hashes.keys()
    for pair in _unlike_tables(store, run, results):
        known = [test for (test,) in counts(pair.old, ["test"])] if upgraded and "test" in pair.old.columns else None
        for new, old in in_step(pair.new, pair.old):
            added = lacking(new, old, pair.compared.keys)
            if len(added if known is None else added[added["test"].isin(known)]):
                return True
            if any(differences(old, new, pair.compared)):
                return True
    return False


def last_different(store: Store, results: RunResults) -> Run | None:
    """Find the latest run with other results."""
    runs = (read_run(store, name) for name in reversed(run_names(store)))
    return next((run for run in runs if has_changed(store, run, results)), None)
