"""Reads a dataset, and saves its archive and the list of its sources for the later jobs."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from crosscal._utils import disk
from crosscal._utils.progress import say
from crosscal.core.notes import say_notes
from crosscal.project.cache.kept import save_archive
from crosscal.project.config import Settings
from crosscal.project.datasets import datasets
from crosscal.project.jobs.ingest import ingest


def write_archive(
    settings: Settings,
    dataset: str,
    hashes: Mapping[str, str],
    vintage_lists: Sequence[str],
    outputs: Mapping[str, str],
    threads: int,
) -> None:
    """Write the outputs `archive` and `sources`. `vintage_lists` are the files that the dataset's downloads left."""
    held = {Path(path).stem: disk.read_json(path) for path in vintage_lists}
    parsed = Path(outputs["archive"]).with_name("parsed")
    archive, sources = ingest(datasets(settings)[dataset], hashes, held, settings["update"], parsed, threads)
    say_notes(archive.notes)
    for fault in archive.faults:
        say(f"Warning: a series is left untested. {fault}")
    save_archive(outputs["archive"], archive)
    disk.write_json(outputs["sources"], sources)
