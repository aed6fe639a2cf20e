"""Hashes the files that an archive is read from, so that a result can say exactly what it rests on."""

import hashlib
import os
from collections.abc import Callable
from pathlib import Path

from crosscal._utils.disk import sha256_of
from crosscal._utils.threads import in_threads
from crosscal.core.errors import InputError
from crosscal.io.hubverse.folders import folder_files


def files_under(path: Path) -> list[Path]:
    """List every file that reading an archive's path depends on."""
    return folder_files(path) if path.is_dir() else [path]


def hashed(files: list[Path], hash_of: Callable[[Path], str], threads: int = 1) -> dict[Path, str]:
    try:
        return dict(zip(files, in_threads(hash_of, files, threads), strict=True))
    except OSError as error:
        raise InputError(f"Cannot read {error.filename}: {error.strerror}. Check the file.") from None


def joined(root: Path | None, hashes: dict[Path, str]) -> str:
    """Make one hash of those of the files under `root`."""
    if not (root and root.is_dir()):
        return next(iter(hashes.values()))
    depth = len(root.parts)
    listing = "".join(f"{own}  {'/'.join(path.parts[depth:])}\n" for path, own in hashes.items())
    return hashlib.sha256(os.fsencode(listing)).hexdigest()


def digest(root: Path, threads: int = 1) -> str:
    """Hash a file; or for a folder, a list of its files' hashes and names."""
    return joined(root, hashed(files_under(root), sha256_of, threads))
