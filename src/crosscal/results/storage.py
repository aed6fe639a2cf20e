"""Saves results as a folder of Parquet files, with one JSON file that lists them and holds all else.

The JSON file has a format number. A change to what it holds needs a new number and a tested migration.
"""

import json
import os
from collections.abc import Mapping
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import pandas as pd

from crosscal._utils import disk
from crosscal._utils.progress import Progress
from crosscal._utils.scratch import ScratchFile
from crosscal.archive.model import Reading
from crosscal.core.errors import InputError
from crosscal.core.notes import Note
from crosscal.results import stored
from crosscal.results.contents import PanelInfo, Results
from crosscal.results.stored import StoredTable, Table
from crosscal.results.tables import LARGE

FORMAT = 1
INDEX = "evaluation.json"


def set_aside(results: Results) -> Results:
    """Move the tables that grow with an archive to temporary files, unless they are small together."""
    tables = results.tables.held
    if sum(len(table) for name, table in tables.items() if name in LARGE) <= stored.MOST_IN_MEMORY:
        return results
    moved = {name: stored.stored(table) for name, table in tables.items() if name in LARGE and len(table)}
    return replace(results, tables=tables | moved)


def _panel_to_json(panel: PanelInfo) -> dict[str, Any]:
    return vars(panel) | {"remarks": [(*vars(note).values(), count) for note, count in panel.remarks.items()]}


def _panel_from_json(entry: dict[str, Any]) -> Any:
    """Turn an object into a panel if it is one. That is done while parsing, so that panels share their sets at once."""
    if not isinstance(entry.get("illustrated"), bool) or "remarks" not in entry:
        return entry
    entry["remarks"] = {Note(*note): count for *note, count in entry["remarks"]}
    return PanelInfo(**entry)


def _read_index(folder: Path) -> dict[str, Any]:
    try:
        index = json.loads((folder / INDEX).read_text("utf-8"), object_hook=_panel_from_json)
        later, _ = index["format"] > FORMAT, index["tables"].keys()
    except OSError as error:
        raise InputError(
            f"Cannot read {folder / INDEX}: {error.strerror}. Give a folder that Evaluation.save wrote."
        ) from None
    except ValueError, KeyError, TypeError, AttributeError:
        raise InputError(f"{folder / INDEX} is damaged, or is not crosscal's. Choose another folder.") from None
    if later:
        raise InputError(f"{folder} was saved by a later release of crosscal. Upgrade crosscal to open it.")
    return index


def _own_files(folder: Path) -> set[Path]:
    """Return the files of an earlier save in the folder. No other file may be replaced."""
    if not (folder / INDEX).exists():
        return set()
    listed = {folder / f"{Path(name).name}.parquet": digest for name, digest in _read_index(folder)["tables"].items()}
    return {
        folder / INDEX,
        *(path for path, digest in listed.items() if path.is_file() and disk.sha256_of(path) == digest),
    }


def _write_table(path: Path, table: Table, progress: Progress) -> None:
    if isinstance(table, StoredTable):
        stored.write_parquet(path, stored.counted(table.pieces(), progress), table.schema)
    else:
        path.write_bytes(table.to_parquet(compression="zstd", row_group_size=stored.GROUP))
        progress.advance(len(table))


def save_results(folder: Path, results: Results, extra: Mapping[str, Any] | None = None) -> None:
    """Write the results, and the further entries `extra` of the JSON file."""
    disk.check_writable(folder)
    tables, earlier = results.tables.held, _own_files(folder)
    # The index is first, so that a first save which is cut short can be redone.
    paths = [folder / INDEX, *(folder / f"{name}.parquet" for name in tables)]
    if foreign := [path for path in paths if os.path.lexists(path) and path not in earlier]:
        raise InputError(
            f"{foreign[0]} was not written by crosscal, or was changed since, and would be lost. Rename or remove it, "
            "or choose another folder."
        )
    with disk.staging(folder) as draft, Progress("Saving", sum(map(len, tables.values()))) as progress:
        for name, table in tables.items():
            _write_table(draft / f"{name}.parquet", table, progress)
        index = {
            "format": FORMAT,
            **(extra or {}),
            "tables": {name: disk.sha256_of(draft / f"{name}.parquet") for name in tables},
            "panels": [_panel_to_json(panel) for panel in results.panels],
            "notes": [asdict(note) for note in results.notes],
            "faults": results.faults,
            "credits": results.credits,
            "readings": [{"source": own.source, "facts": own.facts} for own in results.readings],
            "sources": results.sources,
            "selection": results.selection,
        }
        disk.stream_json(draft / INDEX, index)
        disk.write_all({path: draft / path.name for path in paths}, link=True)
    for outdated in earlier.difference(paths):
        outdated.unlink(missing_ok=True)


def _check(path: Path, digest: str, copy: Path | None = None) -> None:
    if not path.is_file() or disk.sha256_of(copy or path) != digest:
        raise InputError(
            f"{path} is missing, or has changed since it was saved. Restore it, or remove it and save again."
        )


def _opened(path: Path, digest: str, lasting: bool) -> Table:
    _check(path, digest)
    table = StoredTable.of_file(path)
    if path.stem not in LARGE or len(table) <= stored.MOST_IN_MEMORY * lasting:
        return pd.read_parquet(path, use_threads=False)
    if lasting:
        table = StoredTable.of_file(copy := ScratchFile(path))
        _check(path, digest, Path(copy))
    return table


def load_table(folder: Path, name: str) -> Table | None:
    """Open one table, or return None if the results have none of that name."""
    digest = _read_index(folder)["tables"].get(name)
    return _opened(folder / f"{name}.parquet", digest, False) if digest else None


def load_results(folder: Path, lasting: bool = False) -> tuple[Results, dict[str, Any]]:
    """Open the results. The whole JSON file is returned too, for its further entries.

    The tables that may be large stay in their files, so the folder must not change. With `lasting` it may: small
    tables are then read at once, and large ones are copied to temporary files.
    """
    index = _read_index(folder)
    try:
        results = Results(
            {name: _opened(folder / f"{name}.parquet", digest, lasting) for name, digest in index["tables"].items()},
            [replace(panel) for panel in index["panels"]],  # which fails for an entry that is no panel
            [Note(**note) for note in index["notes"]],
            index["faults"],
            index["credits"],
            [Reading(own["source"], [(head, text) for head, text in own["facts"]]) for own in index["readings"]],
            index["sources"],
            index["selection"],
        )
    except KeyError, TypeError, AttributeError:
        raise InputError(f"{folder / INDEX} is damaged. Restore it, or save the results again.") from None
    return results, index
