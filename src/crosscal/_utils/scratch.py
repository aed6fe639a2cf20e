"""Temporary files that last for as long as something refers to them."""

import os
import secrets
import shutil
import tempfile
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, Self

from crosscal._utils import disk


def _remove(path: Path, owner: int) -> None:
    if os.getpid() == owner:  # a forked process must leave its parent's files alone
        with suppress(OSError):
            shutil.rmtree(path) if path.is_dir() else path.unlink()


class _Folder:
    """The folder that all of a process's temporary files share."""

    def __init__(self) -> None:
        try:
            self.path = Path(tempfile.mkdtemp(prefix="crosscal-"))
        except OSError as error:
            raise disk.disk_error(error, "a temporary folder, whose place the variable TMPDIR sets") from None
        weakref.finalize(self, _remove, self.path, os.getpid())


_folders: weakref.WeakValueDictionary[int, _Folder] = weakref.WeakValueDictionary()  # by process


class ScratchFile(os.PathLike[str]):
    """The path of a temporary file, which is written once. A pickle holds its content, and a copy shares the file."""

    def __init__(self, content: disk.Content | None = None) -> None:
        self._folder = _folders[os.getpid()] = _folders.get(os.getpid()) or _Folder()
        self._path = self._folder.path / secrets.token_hex(8)
        weakref.finalize(self, _remove, self._path, os.getpid())
        if content is not None:
            disk.write_all({self._path: content})

    def __fspath__(self) -> str:
        return str(self._path)

    def __reduce__(self) -> tuple[Callable[[bytes], Self], tuple[bytes]]:
        return type(self), (self._path.read_bytes(),)

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        return self


@contextmanager
def writing_scratch() -> Iterator[None]:
    """Turn a failure to write temporary files into an error that says where they go."""
    try:
        yield
    except OSError as error:
        place = f"temporary files in {tempfile.gettempdir()}, whose place the variable TMPDIR sets"
        raise disk.disk_error(error, place) from None
