"""Says what a publisher declares: how its files are recognised and read, and how they are fetched.

To add a publisher, write one module with a `PUBLISHER`, and list it in `registry.py`. Each part is optional.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol

from crosscal.archive.model import Archive
from crosscal.core.notes import Log
from crosscal.core.options import ReadOptions
from crosscal.core.settings import UpdateSettings
from crosscal.io.download.store import Store
from crosscal.io.layouts.records import Records
from crosscal.io.publishers.statistics import Statistics
from crosscal.io.tables.files import Blob
from crosscal.io.tables.table import Table

if TYPE_CHECKING:  # the HTTP library is slow to import, and reading does not need it
    from crosscal.io.download.download import Client


class OutcomeSource(Protocol):
    def __call__(self, code: str | None = None) -> Table | None:
        """Read the user's outcomes, if any. Where their publisher gives each series a code, it must be this one."""

    def by_publisher(self, code: str) -> tuple[list[Statistics], Table | None]:
        """Read the files of official statistics one by one, and all other outcomes as one table."""


@dataclass(frozen=True)
class Feed:
    """Something that a project downloads again and again. Its key names its folder in the store, and never changes."""

    subject: str  # starts the sentence "... stale.", as in "The Bank's data are"
    fetch: Callable[[Store, Client, UpdateSettings], None]  # adds what is new to the store, or raises `SourceError`


@dataclass(frozen=True)
class Publisher:
    """One publisher's files.

    `read_forecasts` and `read_outcomes` are offered every file that a user names, and `read_folder` every folder that
    is no hub. They return None for one that is not the publisher's. `read_dataset` builds a project's dataset. It gets
    the dataset's settings, and for each of its inputs every edition that is held, oldest first.
    """

    name: str
    credit: str  # the acknowledgement that the publisher asks for
    read_forecasts: Callable[[Blob, OutcomeSource, ReadOptions, Log], Records | None] | None = None
    read_folder: Callable[[Path, OutcomeSource, ReadOptions, Log], Records | None] | None = None
    read_outcomes: Callable[[Blob, str | None], Table | None] | None = None
    read_dataset: Callable[[str, Mapping[str, Any], Mapping[str, Sequence[Blob]]], Archive] | None = None
    feeds: Mapping[str, Feed] = field(default_factory=dict)
