"""Temporary folders for data that is too large for memory."""

import os
import shutil
import tempfile
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path

from crosscal._utils.errors import CrosscalError


def _remove(folder: Path, owner: int) -> None:
    if os.getpid() == owner:  # a forked process must leave its parent's folder alone
        shutil.rmtree(folder, ignore_errors=True)


class Scratch:
    """A temporary folder that is made on first use, and removed once nothing refers to this object."""

    @cached_property
    def folder(self) -> Path:
        folder = Path(tempfile.mkdtemp(prefix="crosscal-")).resolve()
        weakref.finalize(self, _remove, folder, os.getpid())
        return folder


@contextmanager
def writing_scratch() -> Iterator[None]:
    """Turn a failure to write temporary files into an error that says what to do."""
    try:
        yield
    except OSError as error:
        raise CrosscalError(
            f"Cannot write temporary files in {tempfile.tempdir or 'any of the usual folders'}: "
            f"{error.strerror or error}. Free some space there, or name another folder in the environment variable "
            "TMPDIR. Then run again."
        ) from None
