"""Saves results as a folder of Parquet files, with one JSON file that lists them and holds all else.

The JSON file has a format number. A change to what it holds needs a new number and a tested migration.
"""

import hashlib
import io
import os
from collections.abc import Collection, Mapping
from dataclasses import asdict, astuple, replace
from pathlib import Path
from typing import Any

import pandas as pd

from crosscal._utils import disk
from crosscal.archive.model import Reading
from crosscal.core.errors import InputError
from crosscal.core.notes import Note
from crosscal.results.contents import PanelInfo, Results

FORMAT = 1
INDEX = "evaluation.json"


def _panel_to_json(panel: PanelInfo) -> dict[str, Any]:
    return vars(panel) | {"remarks": [[*astuple(note), count] for note, count in panel.remarks.items()]}


def _panel_from_json(stored: dict[str, Any]) -> PanelInfo:
    references = {label: tuple(members) for label, members in stored["references"].items()}
    remarks = {Note(*note): count for *note, count in stored["remarks"]}
    return replace(PanelInfo(**stored), references=references, remarks=remarks)


def _read_index(folder: Path) -> dict[str, Any]:
    try:
        index = disk.read_json(folder / INDEX)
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


def save_results(folder: Path, results: Results, extra: Mapping[str, Any] | None = None) -> None:
    """Write the results, and the further entries `extra` of the JSON file."""
    disk.check_writable(folder)
    packed = {name: table.to_parquet(compression="zstd") for name, table in results.tables.items()}
    index = {
        "format": FORMAT,
        **(extra or {}),
        "tables": {name: hashlib.sha256(content).hexdigest() for name, content in packed.items()},
        "panels": [_panel_to_json(panel) for panel in results.panels],
        "notes": [asdict(note) for note in results.notes],
        "faults": results.faults,
        "credits": results.credits,
        "readings": [{"source": own.source, "facts": own.facts} for own in results.readings],
        "sources": results.sources,
        "selection": results.selection,
    }
    files = {folder / INDEX: disk.json_bytes(index)}  # first, so that a first save which is cut short can be redone
    files |= {folder / f"{name}.parquet": content for name, content in packed.items()}
    earlier = _own_files(folder)
    if foreign := [path for path in files if os.path.lexists(path) and path not in earlier]:
        raise InputError(
            f"{foreign[0]} was not written by crosscal, or was changed since, and would be lost. Rename or remove it, "
            "or choose another folder."
        )
    disk.write_all(files)
    for outdated in earlier - files.keys():
        outdated.unlink(missing_ok=True)


def _read_table(path: Path, digest: str) -> pd.DataFrame:
    if not path.is_file() or hashlib.sha256(content := path.read_bytes()).hexdigest() != digest:
        raise InputError(
            f"{path} is missing, or has changed since it was saved. Restore it, or remove it and save again."
        )
    return pd.read_parquet(io.BytesIO(content), use_threads=False)


def load_table(folder: Path, name: str) -> pd.DataFrame | None:
    """Read one table, or return None if the results have none of that name."""
    digest = _read_index(folder)["tables"].get(name)
    return _read_table(folder / f"{name}.parquet", digest) if digest else None


def load_results(folder: Path, without: Collection[str] = ()) -> tuple[Results, dict[str, Any]]:
    """Read the results but for the tables `without`. The whole JSON file is returned too, for its further entries."""
    index = _read_index(folder)
    try:
        wanted = {name: digest for name, digest in index["tables"].items() if name not in without}
        results = Results(
            {name: _read_table(folder / f"{name}.parquet", digest) for name, digest in wanted.items()},
            [_panel_from_json(panel) for panel in index["panels"]],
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
