"""Repeats an earlier run from its stored data and settings."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from crosscal._utils import disk
from crosscal.io.download.store import Store
from crosscal.project.config import Settings, checked_settings
from crosscal.project.datasets import datasets
from crosscal.project.history import runs as history
from crosscal.project.runner.launch import locked, snakemake


@dataclass
class Repeated:
    run: history.Run
    page: Path
    differences: Sequence[str]


def _restore(store: Store, run: history.Run, folder: Path) -> Settings:
    """Write the run's own input files into the folder, and return its settings, which now name those copies."""
    elsewhere = {"update": {"store": str(store.root), "repeat": run["name"]}}
    settings = checked_settings(history.recorded_settings(run) | elsewhere)
    for dataset, listed in run["local"].items():
        own = settings[datasets(settings)[dataset].section][dataset]
        for key, kept in listed.items():
            base = Path("inputs", dataset, key)
            for path, digest in kept["files"].items():
                disk.write(folder / base / path, store.get(digest, path).data)
            setting, _, number = key.partition(".")  # the keys of a list are outcomes, outcomes.2 and so on
            if isinstance(own[setting], list):
                own[setting][int(number or 1) - 1] = str(base / kept["name"])
            else:
                own[setting] = str(base / kept["name"])
    return settings


def repeat(store_path: Path, name: str, cores: int | None) -> Repeated:
    """Repeat a run in a folder of its own under repeats/, and compare the results with those recorded."""
    store = Store(store_path.resolve())
    run = history.read_run(store, name)
    folder = Path("repeats", run["name"]).resolve()
    folder.mkdir(parents=True, exist_ok=True)
    os.chdir(folder)
    with locked():
        snakemake(_restore(store, run, folder), ["all"], cores)
    results = history.RunResults(disk.Folder(folder / "reports").paths)
    return Repeated(run, folder / "reports" / "index.html", history.differences_from(store, run, results))
