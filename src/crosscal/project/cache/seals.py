"""Seals, which prove that a job's outputs are whole and say what they were made from.

Snakemake records a job only some time after the job has written its outputs, so after a crash its records may describe
other outputs than those on disk. A job therefore empties its seal before it writes, and fills it as its last act: with
a hash of its parameters, which include its code, and a hash of each file that it read or wrote. The Snakefile runs
every job again whose seal does not match.
"""

import hashlib
import json
import os
import shutil
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from crosscal._utils.disk import Folder, sha256_of
from crosscal._utils.progress import say
from crosscal.project.cache.hashes import file_state

FOLDER = Path("work", "seals")
Listing = dict[str, tuple[str, str]]  # the state and the hash of each file
_hashed: dict[tuple[int | str, str], str] = {}


def _digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, default=repr).encode()).hexdigest()


def seal_path(first_output: str) -> Path:
    return FOLDER / f"{_digest(str(first_output))[:16]}.json"


def _hash_in_state(file: str, status: os.stat_result) -> str:
    """Hash a file only once in each state, however many links it has in work/ and reports/."""
    if (key := (status.st_dev if status.st_nlink > 1 else file, file_state(status))) not in _hashed:
        _hashed[key] = sha256_of(Path(file))
    return _hashed[key]


def _listing(path: str, earlier: Listing) -> Listing:
    """List a file, or the files of a folder. One whose state is as in the earlier listing is not read again."""
    listing = {}
    for file in map(str, Folder(path).paths.values() if os.path.isdir(path) else [path]):
        state, (old_state, old_hash) = file_state(status := os.stat(file)), earlier.get(file, ("", ""))
        listing[file] = state, old_hash if state == old_state else _hash_in_state(file, status)
    return listing


def _listings(paths: Iterable[str]) -> dict[str, Listing]:
    return {str(path): _listing(path, {}) for path in paths}


def _hashes(listing: Listing) -> dict[str, str]:
    return {file: digest for file, (_, digest) in listing.items()}


def is_sealed(first_output: str, params: Mapping[str, Any]) -> bool:
    """Tell whether a job ran to its end with these parameters, and its inputs and outputs are still as they were."""
    try:
        seal = json.loads(seal_path(first_output).read_bytes())
        return seal["params"] == _digest(params) and all(
            _hashes(_listing(path, listing)) == _hashes(listing) for path, listing in seal["paths"].items()
        )
    except OSError, ValueError, KeyError, TypeError, AttributeError:
        return False


def _wait_for_other_writers(seal: IO[str], first_output: str) -> None:
    """Lock the seal. If Snakemake alone was killed, a job of that run may still be writing the same outputs."""
    import fcntl  # Windows lacks it, and never runs a job

    with suppress(OSError):  # some file systems have no locks
        try:
            fcntl.flock(seal, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            say(f"Waiting for a job of an earlier run, which is still writing {first_output}.")
            fcntl.flock(seal, fcntl.LOCK_EX)


def _write(seal: IO[str], params: str, paths: dict[str, Listing]) -> None:
    json.dump({"params": params, "paths": paths}, seal)  # a part of this is not valid JSON, and so is no seal


@contextmanager
def sealing(inputs: Iterable[str], outputs: Sequence[str], params: Mapping[str, Any]) -> Iterator[list[str]]:
    """Seal the outputs if the block ends without an error. The block may add further files to the list that it gets."""
    FOLDER.mkdir(parents=True, exist_ok=True)
    with seal_path(outputs[0]).open("a", encoding="utf-8") as seal:
        _wait_for_other_writers(seal, outputs[0])
        seal.truncate(0)
        for folder in filter(os.path.isdir, outputs):
            shutil.rmtree(folder)
        made_with, read, written = _digest(params), _listings(inputs), list(outputs)
        yield written
        _write(seal, made_with, read | _listings(written))
