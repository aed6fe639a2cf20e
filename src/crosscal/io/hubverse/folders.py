"""Lists a hub's files. This imports nothing slow, since an update with nothing to do only lists them."""

import json
import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from crosscal.core.errors import InputError, suggest
from crosscal.io.hubverse.metadata import metadata_files
from crosscal.io.tables.files import load

MOST_FILES = 200_000
LEGACY_FOLDERS = ("data-processed", "data-forecasts")
STANDARD_FORMS = TIME_SERIES, ORACLE = "time-series", "oracle-output"  # of target data
NETCDF = (".nc", ".nc4", ".cdf")
_SETTINGS = ("tasks.json", "admin.json", "target-data.json", "model-metadata-schema.json", "validations.yml")
_TABLES = (".csv", ".tsv", ".gz", ".bz2", ".xz", ".parquet", ".arrow", ".feather", ".xlsx", ".xlsm", ".xls", ".ods")
_DATED_TEXT = re.compile(r"\d{4}-\d\d-\d\d.*\.txt", re.I)  # a round's table, unlike a model's metadata.txt


def settings(hub: Path, name: str) -> dict[str, Any]:
    """One of the files in hub-config, or nothing if the hub has none."""
    if not (path := hub / "hub-config" / name).is_file():
        return {}
    text = load(path).text()
    try:
        content = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not valid JSON ({error}). Mend or remove it.") from None
    if not isinstance(content, dict):
        raise InputError(f"{path} is not a hubverse file: it holds no named settings. Mend or remove it.")
    return content


def _output_folder(hub: Path) -> Path | None:
    if (named := settings(hub, "admin.json").get("model_output_dir")) is None:
        return next((hub / name for name in ("model-output", *LEGACY_FOLDERS) if (hub / name).is_dir()), None)
    inside = isinstance(named, str) and Path(named).parts and not Path(named).anchor and ".." not in Path(named).parts
    if not (inside and (hub / named).is_dir()):
        raise InputError(
            f"{hub / 'hub-config' / 'admin.json'}: model_output_dir is '{named}', which is no folder inside the hub. "
            "Correct or remove that setting."
        )
    return hub / named


def is_hub(folder: Path) -> bool:
    return (folder / "hub-config").is_dir() or _output_folder(folder) is not None


def output_folder(hub: Path) -> Path:
    if (folder := _output_folder(hub)) is None:
        raise InputError(f"{hub} is a folder with no model-output in it. Give a hub's top folder, or a single file.")
    return folder


def is_legacy(hub: Path) -> bool:
    """Whether the hub is older than the hubverse. One that has moved to it may have kept its folder's name."""
    return output_folder(hub).name in LEGACY_FOLDERS and not (hub / "hub-config" / "tasks.json").exists()


def _is_hidden(name: str) -> bool:
    return name.startswith((".", "__", "~$"))


def _is_table(name: str, endings: tuple[str, ...]) -> bool:
    return bool(name.lower().endswith(endings) or _DATED_TEXT.fullmatch(name)) and not _is_hidden(name)


def tables_under(folder: Path, endings: tuple[str, ...] = _TABLES) -> list[Path]:
    found = []
    for root, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if not _is_hidden(name)]
        parent = Path(root)
        found += [parent / name for name in names if _is_table(name, endings)]
    return sorted(found, key=lambda path: path.parts)


def data_under(folder: Path) -> list[Path]:
    """List a folder's tables, or if it has none its NetCDF files."""
    return tables_under(folder) or tables_under(folder, NETCDF)


def files_by_model(hub: Path, forecasters: Sequence[str] = ()) -> dict[str, list[Path]]:
    """The tables in each model's folder, for the chosen models or for all."""
    folder = output_folder(hub)
    try:
        models = sorted(path.name for path in folder.iterdir() if path.is_dir() and not _is_hidden(path.name))
    except OSError as error:
        raise InputError(f"Cannot read {folder}: {error.strerror}. Check the folder.") from None
    for name in forecasters:
        if name not in models:
            raise InputError(f"{hub} has no forecaster '{name}'. {suggest(name, models)}")
    files = {model: tables_under(folder / model) for model in sorted(set(forecasters)) or models}
    if not (count := sum(map(len, files.values()))):
        raise InputError(f"{folder} has no tables in its models' folders. Check the path and --forecasters.")
    if count > MOST_FILES:
        raise InputError(f"{folder} has {count:,} tables, and the limit is {MOST_FILES:,}. Move some out of the hub.")
    return {model: paths for model, paths in files.items() if paths}


def model_files(hub: Path, forecasters: Sequence[str] = ()) -> list[Path]:
    return [path for paths in files_by_model(hub, forecasters).values() for path in paths]


def target_folder(hub: Path) -> Path:
    return hub / ("data-truth" if is_legacy(hub) and not (hub / "target-data").is_dir() else "target-data")


def target_tables(hub: Path) -> list[Path]:
    return tables_under(target_folder(hub))


def standard_targets(hub: Path) -> dict[str, list[Path]]:
    """The files of the time series and of the oracle output, for those that the hub has. Each may be a folder."""
    folder, found = target_folder(hub), {}
    tops = {path: path.relative_to(folder).parts[0] for path in target_tables(hub)}
    for form in STANDARD_FORMS:
        exact = [path for path, top in tops.items() if top.split(".")[0] == form]
        if paths := exact or [path for path, top in tops.items() if top.startswith(form)]:
            found[form] = paths
    return found


def are_own_targets(hub: Path, outcomes: Sequence[object]) -> bool:
    """Tell whether the user's outcomes are just the hub's own folder of them, in a form that says how to read it."""
    if len(outcomes) != 1 or not isinstance(outcomes[0], str | Path):
        return False
    return Path(outcomes[0]).resolve() == target_folder(hub).resolve() and bool(is_legacy(hub) or standard_targets(hub))


def hub_files(hub: Path) -> list[Path]:
    """Every file that the hub's results depend on. Models that are not chosen count too, as they settle its steps."""
    targets = [path for paths in standard_targets(hub).values() for path in paths] or target_tables(hub)
    config = [path for name in _SETTINGS if (path := hub / "hub-config" / name).is_file()]
    return [*model_files(hub), *targets, *config, *metadata_files(hub)]


def folder_files(folder: Path) -> list[Path]:
    """The same for any folder, whether it is a hub or holds tables of one layout."""
    return hub_files(folder) if is_hub(folder) else tables_under(folder, _TABLES + NETCDF)


def text_size(path: Path) -> int:
    """Guess how many bytes a table would have as text. A packed file counts as ten times its size."""
    return path.stat().st_size * (1 if path.suffix.lower() in (".csv", ".tsv") else 10)
