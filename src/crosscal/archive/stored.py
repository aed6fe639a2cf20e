"""Keeps the numbers of a large archive's forecasts in Parquet files, so that only those in use are in memory.

Each file holds a run of consecutive series, with a row group for each forecaster. So it is quick to read both all
forecasters of a series, and all series of a forecaster. The files are a cache, and no other release reads them.
"""

import math
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, lru_cache, partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
from pyarrow import parquet

from crosscal._utils.scratch import ScratchFile, writing_scratch
from crosscal.archive.panel import Deferred, Panel, Track
from crosscal.core.errors import CrosscalError
from crosscal.distributions.base import Forecast
from crosscal.distributions.batches import is_of_one_family
from crosscal.distributions.families import FAMILIES

FEWEST_IN_A_FILE = 10_000  # forecasts
SCHEMA = pa.schema({"value": pa.float64()})


class StoredArray(NamedTuple):
    """Describes one of the arrays that make up a family's forecasts."""

    name: str
    shape: tuple[int, ...]  # for one period
    dtype: str
    is_constant: bool  # the same in all periods, as levels mostly are, and so stored once


def _itself(forecast: Forecast) -> Forecast:
    return forecast


@cache
def _shared(arrays: tuple[StoredArray, ...]) -> tuple[StoredArray, ...]:
    """Give the same object for equal descriptions, since thousands of tracks have the same."""
    return arrays


def _row_group(path: str, number: int) -> np.ndarray:
    try:
        with parquet.ParquetFile(path, pre_buffer=False) as file:
            return file.read_row_group(number, use_threads=False).column(0).to_numpy()
    except OSError, pa.ArrowException:
        raise CrosscalError(
            f"{path} held some of the archive's forecasts, and has been removed or damaged. Read the archive again."
        ) from None


@lru_cache(maxsize=2)
def _row_groups(path: str) -> Callable[[int], np.ndarray]:
    """Keep what was read of the last files, since code may go over the forecasters of a series many times."""
    return cache(partial(_row_group, path))


@dataclass(frozen=True, slots=True)
class StoredForecast(Deferred):
    """Says where the forecasts of one track are."""

    file: Path | ScratchFile
    group: int
    start: int
    length: int
    family: str
    arrays: tuple[StoredArray, ...]

    @property
    def of_events(self) -> bool:
        return FAMILIES[self.family].of_events

    @property
    def of_categories(self) -> bool:
        return FAMILIES[self.family].of_categories

    def load(self) -> Forecast:
        forecast = object.__new__(FAMILIES[self.family])
        values = _row_groups(os.fspath(self.file))(self.group)[self.start :]
        for name, shape, dtype, is_constant in self.arrays:
            rows = 1 if is_constant else self.length
            own, values = values[: (size := rows * math.prod(shape))], values[size:]
            array = own.reshape(rows, *shape).astype(dtype)
            setattr(forecast, name, array.repeat(self.length, axis=0) if is_constant else array)
        return forecast

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle or a deep copy gets the forecasts themselves, since it may outlive the file."""
        return _itself, (self.load(),)


def _flattened(forecast: Forecast) -> tuple[tuple[StoredArray, ...], np.ndarray]:
    arrays, values = [], []
    for name, array in vars(forecast).items():
        is_constant = array.tobytes() == array[0].tobytes() * len(array)
        arrays.append(StoredArray(name, array.shape[1:], array.dtype.str, is_constant))
        values.append((array[:1] if is_constant else array).ravel())
    return _shared(tuple(arrays)), np.concatenate(values, dtype=float)


class ForecastStore:
    """Moves the forecasts of one series after another to temporary files. The tracks then read them on use."""

    def __init__(self) -> None:
        self._waiting: dict[str, list[Track]] = {}
        self._count = 0

    def add(self, panels: Iterable[Panel]) -> None:
        """Take the panels of a series. A track that changes family is rare, and stays in memory."""
        for name, track in (item for panel in panels for item in panel.tracks.items()):
            if not isinstance(track.held, Deferred) and is_of_one_family(track.held):
                self._waiting.setdefault(name, []).append(track)
                self._count += len(track.index)
        if self._count >= FEWEST_IN_A_FILE:
            self.flush()

    def flush(self) -> None:
        """Write what is waiting. Without this, the last few series stay in memory."""
        if not self._waiting:
            return
        with writing_scratch():
            file = ScratchFile()
            settings = {"compression": "none", "use_dictionary": False, "write_statistics": False}
            with parquet.ParquetWriter(Path(file), SCHEMA, **settings) as writer:
                stored = [own for item in enumerate(self._waiting.values()) for own in _write(writer, file, *item)]
        for track, forecast in stored:
            track.forecast = forecast
        self._waiting, self._count = {}, 0


def _write(
    writer: parquet.ParquetWriter, file: ScratchFile, group: int, tracks: Sequence[Track]
) -> Iterator[tuple[Track, StoredForecast]]:
    start, values = 0, []
    for track in tracks:
        arrays, own = _flattened(track.forecast)
        yield track, StoredForecast(file, group, start, len(track.index), track.forecast.family, arrays)
        values.append(own)
        start += len(own)
    writer.write_batch(pa.record_batch([np.concatenate(values)], SCHEMA), row_group_size=start)


@contextmanager
def in_memory(tracks: Iterable[Track]) -> Iterator[None]:
    """Hold the forecasts of these tracks in memory until the block ends."""
    deferred = [(track, held) for track in tracks if isinstance(held := track.held, Deferred)]
    try:
        for track, held in deferred:
            track.forecast = held.load()
        yield
    finally:
        for track, held in deferred:
            track.forecast = held
