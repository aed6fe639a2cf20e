"""Writes the corrected and combined forecasts that a project asks for, as tables and as a hub's submission files."""

import hashlib
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from crosscal._utils import disk
from crosscal.archive.model import Archive
from crosscal.core.declaration import plain
from crosscal.core.errors import InputError
from crosscal.core.notes import Log, say_notes
from crosscal.core.options import CombinationOptions, CorrectionOptions, QuantileOptions
from crosscal.core.settings import OutputSettings
from crosscal.io.hubverse.writing.models import metadata_paths
from crosscal.io.hubverse.writing.submission import submissions
from crosscal.postprocess.combine.combination import combine_archive
from crosscal.postprocess.correct import corrected_archive
from crosscal.postprocess.for_hub import hub_levels, without_earlier_correction
from crosscal.postprocess.table import forecast_table
from crosscal.project.cache.kept import load_archive
from crosscal.report.export import to_csv


def file_name(forecaster: str, others: Sequence[str]) -> str:
    """Name a file after a forecaster. A hash is added if the name is unsafe, or differs from another only by case."""
    safe = re.sub(r"[^A-Za-z0-9_.-]+", "-", forecaster).strip("-.")[:80]
    if safe == forecaster and not any(other != safe and other.lower() == safe.lower() for other in others):
        return f"{safe}.csv"
    return f"{safe}-{hashlib.sha256(forecaster.encode()).hexdigest()[:8]}.csv".lstrip("-")


def _results(archive: Archive, own: OutputSettings, scale: str, log: Log) -> Iterator[tuple[Path, Archive, str | None]]:
    """Give each table's path, its forecasts, and the name to submit them under, if the settings give one."""
    levels = {"quantile_levels": hub_levels(archive, own.quantile_levels)} if own.hub_out else {}
    stated = plain(own) | levels | {"score_scale": scale}
    for forecaster in own.correct:
        name = own.hub_names.get(forecaster)
        source = without_earlier_correction(archive, forecaster, name) if own.hub_out else archive
        result = corrected_archive(source, forecaster, None, CorrectionOptions.pick(stated), log)
        yield Path("corrected", archive.name, file_name(forecaster, own.correct)), result, name
    if own.combine:
        result = combine_archive(archive, CombinationOptions.pick(stated), QuantileOptions.pick(stated), log).archive
        yield Path("combined", archive.name, file_name(own.name, [])), result, None


def _hub_files(result: Archive, round_id: str, name: str | None, log: Log) -> Iterator[tuple[Path, bytes]]:
    """Give the submission files, and a draft of the metadata for as long as the hub has none."""
    assert result.hub
    for own in submissions(result, round_id, name, log):
        yield from ((Path(own.name, file), content) for file, content in own.files.items())
        if not any(path.exists() for path in metadata_paths(result.hub.folder, own.name)):
            yield (draft := metadata_paths(Path(), own.name)[0]), own.metadata
            text = (
                f"Copy submissions/{result.name}/{draft.as_posix()} to the hub's model-metadata, and fill it in there."
            )
            log.note("metadata", text)


def write_corrected(archive_file: str, settings: OutputSettings, output: str, score_scale: str = "natural") -> None:
    """Write what `crosscal correct` and `crosscal combine` give, under the names that the files have in reports/."""
    archive, log, files = load_archive(archive_file), Log(), dict[Path, bytes]()
    for path, result, name in _results(archive, settings, score_scale, log):
        files[path] = to_csv(forecast_table(result, archive), exact=True)
        for path, content in _hub_files(result, str(settings.round), name, log) if settings.hub_out else ():
            if (path := Path("submissions", archive.name, path)) in files:
                raise InputError(
                    f"Settings: two models of {archive.name} are called {path.parts[2]}. Change hub_names."
                )
            files[path] = content
    disk.write_all({output / path: content for path, content in files.items()})
    say_notes(log.messages())
