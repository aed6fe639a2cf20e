"""Puts submission files in a folder, where they never replace a file that crosscal did not write.

A list of the files that were written, with their hashes, tells crosscal's own from all others. It lies outside the
model's folder and outside a hub's model-output, where the hub would refuse it.
"""

import os
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from crosscal._utils import disk
from crosscal._utils.text import listed
from crosscal.archive.model import Archive
from crosscal.core.errors import InputError
from crosscal.core.notes import Log
from crosscal.io.hubverse.folders import output_folder, settings
from crosscal.io.hubverse.parsed import Parser
from crosscal.io.hubverse.writing.models import metadata_paths, still_to_do
from crosscal.io.hubverse.writing.submission import Submission

WRITTEN = ".crosscal-submissions.json"


def _has_config(folder: Path) -> bool:
    return (folder / "hub-config").is_dir()


def _output_name(hub: Path) -> str:
    return str(settings(hub, "admin.json").get("model_output_dir") or "model-output")


class Destination:
    """A folder for the models' folders. If it is a hub's model-output, the metadata go beside it, and else into it."""

    def __init__(self, folder: Path) -> None:
        disk.check_writable(folder)
        if _has_config(folder):
            raise InputError(
                f"{folder} is a hub's top folder. Give {folder / _output_name(folder)} to write into the hub, or give "
                "a folder outside it."
            )
        self.folder, whole = folder, folder.resolve()
        hubs = (own for own in whole.parents if _has_config(own) and (own / _output_name(own)).resolve() == whole)
        self.root = next(hubs, folder)
        self._list = self.root / WRITTEN
        try:
            stored = disk.read_json(self._list)["sha256"] if os.path.lexists(self._list) else {}
            self._hashes = {name: list(own) for name, own in stored.items()}
        except OSError, ValueError, KeyError, TypeError, AttributeError:
            raise InputError(
                f"{self._list} is not crosscal's list of the files that it wrote there. Remove it."
            ) from None

    def _key(self, path: Path) -> str:
        return path.relative_to(self.folder).as_posix()

    def _is_ours(self, path: Path) -> bool:
        return (
            self._key(path) in self._hashes and path.is_file() and disk.sha256_of(path) in self._hashes[self._key(path)]
        )

    def _is_our_model(self, name: str) -> bool:
        """Tell whether crosscal wrote for this model here, or did in another clone, as its metadata would say."""
        told = (b"crosscal" in path.read_bytes() for path in metadata_paths(self.root, name) if path.is_file())
        return any(key.startswith(f"{name}/") for key in self._hashes) or any(told)

    def check_model(self, name: str) -> None:
        """Refuse a name whose folder is another model's. A name that differs only in case is taken as the same."""
        for path in self.folder.iterdir() if self.folder.is_dir() else ():
            is_taken = path.name.lower() == name.lower() and (not path.is_dir() or any(path.iterdir()))
            if is_taken and not (path.name == name and path.is_dir() and self._is_our_model(name)):
                raise InputError(
                    f"{path} belongs to a model that crosscal did not write. Choose another --name. If the model is "
                    "yours, write to a folder outside the hub, and copy the file."
                )

    def _changed(self, own: Submission) -> Iterator[tuple[Path, bytes]]:
        self.check_model(own.name)
        for name, content in own.files.items():
            path = self.folder / own.name / name
            same_round = (other for other in path.parent.glob("*") if other.name.startswith(f"{path.stem}."))
            for other in same_round:
                if other != path:
                    raise InputError(f"{other} exists, and a hub takes one file for each round. Remove it first.")
                if not (disk.holds(path, content) or self._is_ours(path)):
                    raise InputError(
                        f"{path} was not written by crosscal here, or was changed since, and would be lost. Remove it, "
                        "or choose another folder. Nothing was written."
                    )
            if not disk.holds(path, content):
                yield path, content

    def write(self, archive: Archive, made: Sequence[Submission], log: Log) -> list[Path]:
        """Write all files or none, and list the models' files. Metadata that exist are checked, and never replaced."""
        assert archive.hub
        changed = {path: content for own in made for path, content in self._changed(own)}
        drafts = {}
        for own in made:
            places = [path for root in (self.root, archive.hub.folder) for path in metadata_paths(root, own.name)]
            if not (path := next(filter(os.path.lexists, places), None)):
                drafts[path := places[0]] = own.metadata
            content = drafts.get(path) or (path.read_bytes() if path.is_file() else b"")
            if steps := still_to_do(content, own.name, archive.hub):
                log.note("metadata", f"before you submit, {steps}.", path)
            if (
                archive.made_by
                and b"crosscal" not in content
                and (output_folder(archive.hub.folder) / own.name).is_dir()
            ):
                log.note(
                    "taken name", f"The hub has a model {own.name} already. Submit these files only if it is yours."
                )
        before = {path: _targets(archive, path) for path in changed if path.exists()}
        if changed or drafts:
            disk.write_all({self._list: self._listing(changed)} | changed | drafts)
        for path, targets in before.items():
            lost = sorted(targets - _targets(archive, path))
            advice = f" It no longer holds {listed(lost)}: name all targets in one --series." * bool(lost)
            log.note("replaced files", f"crosscal's earlier file is replaced.{advice}", path)
        return [self.folder / own.name / name for own in made for name in own.files]

    def _listing(self, changed: Mapping[Path, bytes]) -> bytes:
        """List each file's old hash beside its new one, so that it is known as ours if the run stops half way."""
        for path, content in changed.items():
            old = [disk.sha256_of(path)] if path.is_file() else []
            self._hashes[self._key(path)] = [*old, disk.content_hash(content)]
        return disk.json_bytes({"format": 1, "sha256": dict(sorted(self._hashes.items()))})


def _targets(archive: Archive, path: Path) -> set[str]:
    table = Parser(archive.options, None).table(path, Log())
    return set(table.text("target").categories) if "target" in table.columns else set()
