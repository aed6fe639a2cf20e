"""A hubverse hub: its model output, its target data, and what tasks.json says about them."""

import json
import os
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path
from urllib.parse import unquote

import pandas as pd

from crosscal.errors import InputError, suggest
from crosscal.forecasts.archive import listed
from crosscal.messages import Log
from crosscal.sources.layouts import records
from crosscal.sources.layouts.columns import Columns, header_test, spelling
from crosscal.sources.layouts.long import read_long
from crosscal.sources.layouts.outcomes import read_outcomes
from crosscal.sources.options import ReadOptions
from crosscal.sources.tabular.files import load
from crosscal.sources.tabular.reading import read_table
from crosscal.sources.tabular.table import MOST_ROWS, Table, stack

MOST_FILES = 200_000
_TABLES = {".csv", ".tsv", ".gz", ".parquet", ".arrow", ".xlsx"}


def _tables_under(folder: Path) -> list[Path]:
    found = []
    for root, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if not name.startswith((".", "__"))]
        found += [Path(root, n) for n in names if Path(n).suffix.lower() in _TABLES and not n.startswith((".", "~$"))]
    return sorted(found)


def _model_files(hub: Path, forecasters: Sequence[str]) -> list[Path]:
    if not (hub / "model-output").is_dir():
        raise InputError(f"{hub} is a folder with no model-output in it. Give a hub's top folder, or a single file.")
    models = sorted(path.name for path in (hub / "model-output").iterdir() if path.is_dir())
    for name in forecasters:
        if name not in models:
            raise InputError(f"{hub} has no forecaster '{name}'. {suggest(name, models)}")
    files = [
        path for model in sorted(set(forecasters)) or models for path in _tables_under(hub / "model-output" / model)
    ]
    if not 0 < len(files) <= MOST_FILES:
        raise InputError(
            f"{hub / 'model-output'} has {len(files):,} tables in its models' folders, and 1 to {MOST_FILES:,} are "
            "needed. Check the path, or choose models with --forecasters."
        )
    return files


def _target_files(hub: Path) -> list[Path]:
    """The time series if there is one, else the oracle output, else the folder's only table."""
    files = _tables_under(hub / "target-data")
    for form in ("time-series", "oracle-output"):
        if found := [path for path in files if path.relative_to(hub).parts[1].startswith(form)]:
            return found
    return files if len(files) == 1 else []


def hub_files(hub: Path, forecasters: Sequence[str] = ()) -> list[Path]:
    """Every file that reading the hub depends on."""
    return [*_model_files(hub, forecasters), *_target_files(hub), *hub.glob("hub-config/tasks.json")]


def _tasks(hub: Path) -> tuple[list[str], str | None]:
    """The task columns, and the unit of the horizon if there is just one."""
    if not (path := hub / "hub-config" / "tasks.json").exists():
        return [], None
    try:
        tasks = [task for round_ in json.loads(load(path).text())["rounds"] for task in round_["model_tasks"]]
        units = {target.get("time_unit") for task in tasks for target in task.get("target_metadata", [])} - {None}
        return sorted({name for task in tasks for name in task["task_ids"]}), units.pop() if len(units) == 1 else None
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise InputError(f"{path} is not a hubverse task file ({error}). Mend or remove it.") from None


def _read(path: Path, hub: Path, options: ReadOptions, log: Log) -> Table:
    table = read_table(load(path), header_test(options.columns), options, log)
    for part in path.relative_to(hub).parts[:-1]:  # a partitioned table keeps a column in its folders' names
        if "=" in part and part.split("=")[0] not in table.columns:
            table = table.with_constant(*unquote(part).split("=", 1))
    return table


def _model_tables(hub: Path, options: ReadOptions, log: Log) -> Iterator[tuple[str, Table]]:
    for model, paths in groupby(_model_files(hub, options.forecasters), lambda path: path.relative_to(hub).parts[1]):
        for table in stack(_read(path, hub, options, log) for path in paths):
            yield model, table


def read_hub(hub: Path, options: ReadOptions, log: Log) -> tuple[pd.DataFrame, str | None]:
    """The records of all models, and the horizon's unit."""
    tasks, unit = _tasks(hub)
    frames, rows, unused = [], 0, set()
    for model, table in _model_tables(hub, options, log):
        columns = Columns(table, options.columns)
        if "series" not in options.columns:
            extra = [title for title in columns.others if spelling(title) in map(spelling, tasks)]
            columns.series += sorted(extra, key=spelling)
        columns.need("output_type")
        if not columns.get("period"):
            columns.need("origin")
        unused |= set(columns.others)
        frame = read_long(columns, options, log)
        frame["forecaster"] = records.constant(model, len(frame))
        frames.append(frame)
        if (rows := rows + len(frame)) > MOST_ROWS:
            raise InputError(f"{hub} has over {MOST_ROWS:,} rows. Choose fewer with --forecasters.")
    if unused:
        log.note("unused columns", f"columns not used: {listed(sorted(unused))}.", hub)
    return records.concat(frames), unit


def read_targets(hub: Path, options: ReadOptions, log: Log) -> pd.DataFrame:
    files = _target_files(hub)
    if not files:
        raise InputError(f"{hub / 'target-data'} has no time-series, oracle-output or single table. Give --outcomes.")
    log.note("source of outcomes", f"Outcomes come from {listed([str(path) for path in files])}.")
    return records.concat([read_outcomes(_read(path, hub, options, log), options, log) for path in files])
