"""Saves a dataset's archive under work/ for the later jobs, and loads it.

The forecasts' numbers go to Parquet files in a folder beside it, and are read on use. The rest is a zip of pickles.
Both are only a cache. Each seal includes the code's hash, so no release reads another's.
"""

import io
import json
import pickle
import zipfile
from dataclasses import asdict, replace
from functools import cache
from itertools import groupby
from pathlib import Path
from typing import IO, Any

from crosscal._utils import disk
from crosscal.analysis.cost import PanelSize
from crosscal.analysis.workload import panel_sizes
from crosscal.archive.model import Archive, Panel
from crosscal.archive.stored import ForecastStore, StoredForecast
from crosscal.distributions import families, stitched  # noqa: F401  (unpickling runs them, so their code must count)
from crosscal.project.jobs.planning import SIZES, kept_sizes

FORECASTS = "forecasts"  # the folder


def _by_series(sizes: list[PanelSize]) -> list[list[int]]:
    return [list(run) for _, run in groupby(range(len(sizes)), lambda at: sizes[at].series)]


class _Pickler(pickle.Pickler):
    """Pickles where stored forecasts are. Each file is named by its hash, so a pickle changes if any forecast does."""

    def __init__(self, output: IO[bytes], names: dict[Path, str]) -> None:
        super().__init__(output)
        self.names = names

    def persistent_id(self, value: object) -> tuple[Any, ...] | None:
        if type(value) is not StoredForecast:
            return None
        if (path := Path(value.file)) not in self.names:
            self.names[path] = f"{disk.sha256_of(path)[:32]}.parquet"
        return self.names[path], value.group, value.start, value.length, value.family, value.arrays


class _Unpickler(pickle.Unpickler):
    def __init__(self, content: bytes, folder: Path) -> None:
        super().__init__(io.BytesIO(content))
        self.path_of = cache(folder.resolve().joinpath)

    def persistent_load(self, stored: tuple[Any, ...]) -> StoredForecast:
        return StoredForecast(self.path_of(stored[0]), *stored[1:])


def save_archive(path: Path | str, archive: Archive) -> None:
    """Write a zip with an entry for each series, so that a shard loads only its own. It holds no dates of writing."""
    sizes, store, names = panel_sizes(archive.panels), ForecastStore(), dict[Path, str]()
    series = {run[0]: [archive.panels[at] for at in run] for run in _by_series(sizes)}
    for panels in series.values():
        store.add(panels)
    store.flush()
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as kept:
        kept.writestr(zipfile.ZipInfo(SIZES), json.dumps(list(map(asdict, sizes))))
        kept.writestr(zipfile.ZipInfo("archive.pickle"), pickle.dumps(replace(archive, panels=[])))
        for first, panels in series.items():
            with kept.open(zipfile.ZipInfo(f"{first}.pickle"), "w") as entry:
                _Pickler(entry, names).dump(panels)
    disk.write_folder(Path(path).with_name(FORECASTS), {name: file for file, name in names.items()})
    disk.write(path, content.getvalue())


def _load_panels(path: Path | str, wanted: range) -> list[Panel]:
    panels: list[Panel] = []
    with zipfile.ZipFile(path) as kept:
        for run in _by_series(kept_sizes(path)):
            if any(at in wanted for at in run):
                own = _Unpickler(kept.read(f"{run[0]}.pickle"), Path(path).with_name(FORECASTS)).load()
                panels += [panel for at, panel in zip(run, own, strict=True) if at in wanted]
    return panels


def load_archive(path: Path | str, wanted: range | None = None) -> Archive:
    """Load the archive with the panels at the `wanted` positions, or with all."""
    with zipfile.ZipFile(path) as kept:
        archive: Archive = pickle.loads(kept.read("archive.pickle"))
    return replace(archive, panels=_load_panels(path, range(len(kept_sizes(path))) if wanted is None else wanted))
