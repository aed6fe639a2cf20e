"""Reads folders, and makes writes that a crash or a full disk cannot leave half done."""

import hashlib
import io
import json
import os
import secrets
import shutil
import tempfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO

from crosscal._utils.errors import CrosscalError, InputError

PARTIAL, STAGING = ".partial", ".crosscal-"  # the end of a temporary file's name, and the start of a folder's
LINKED_FROM = 2**20  # bytes
Content = bytes | Path  # or a file to copy, which may be larger than the memory
Writer = Callable[[BinaryIO], None]  # which writes the content of a file as it is made


class Folder(Mapping[str, bytes]):
    """Each file's content by its name in the folder, read only when it is asked for."""

    def __init__(self, root: Path | str) -> None:
        files = (path for path in sorted(Path(root).rglob("*")) if path.is_file() and not path.name.startswith("."))
        self.paths = {path.relative_to(root).as_posix(): path for path in files}

    def __getitem__(self, name: str) -> bytes:
        return self.paths[name].read_bytes()

    def __contains__(self, name: object) -> bool:
        return name in self.paths

    def __iter__(self) -> Iterator[str]:
        return iter(self.paths)

    def __len__(self) -> int:
        return len(self.paths)


def disk_error(error: OSError, path: object = None) -> CrosscalError:
    return CrosscalError(
        f"Cannot write {path or error.filename or 'a file'}: {error.strerror or error}. Free some space or check the "
        "permissions, then run again. Nothing stored was lost."
    )


def opened(content: Content) -> BinaryIO:
    return content.open("rb") if isinstance(content, Path) else io.BytesIO(content)


def sha256_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def content_hash(content: Content) -> str:
    return sha256_of(content) if isinstance(content, Path) else hashlib.sha256(content).hexdigest()


def _nearest_folder(folder: Path) -> Path:
    """Return the folder, or the nearest one above it that exists."""
    whole = Path(os.path.realpath(folder))
    nearest = next(place for place in (whole, *whole.parents) if os.path.lexists(place))
    if not nearest.is_dir():
        raise InputError(
            f"{folder if nearest == whole else nearest} is a file, and a folder is needed. Choose another."
        )
    return nearest


@contextmanager
def staging(folder: Path) -> Iterator[Path]:
    """Give a hidden temporary folder on the file system of `folder`, for files that will be linked into that."""
    nearest = _nearest_folder(folder)
    try:
        with tempfile.TemporaryDirectory(prefix=STAGING, dir=nearest) as temporary:
            yield Path(temporary)
    except OSError as error:
        raise disk_error(error, folder) from None


def check_writable(folder: Path) -> None:
    """Raise now the error that writing in a folder would raise later. Nothing is left behind, not even the folder."""
    with staging(folder) as trial:
        (inside := trial / Path(os.path.realpath(folder)).relative_to(trial.parent)).mkdir(parents=True, exist_ok=True)
        (inside / "trial").write_bytes(b"\n")


def size_of(content: Content) -> int:
    return content.stat().st_size if isinstance(content, Path) else len(content)


def holds(path: Path, content: Content) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as old, opened(content) as new:
        while (piece := new.read(2**20)) == old.read(2**20):
            if not piece:
                return True
    return False


def is_worth_linking(file: Path) -> bool:
    """Tell whether this is a large file, or a part of a large table."""
    return file.suffix == ".parquet" or file.stat().st_size >= LINKED_FROM


def _stage(path: Path, content: Content | Writer, link: bool) -> None:
    if link and isinstance(content, Path) and is_worth_linking(content):
        with suppress(OSError):  # it may lie on another file system, or on one without links
            path.hardlink_to(content)
            content = b""
    with path.open("ab") as file:
        if callable(content):
            content(file)
        else:
            with opened(content) as source:
                shutil.copyfileobj(source, file)
        file.flush()
        os.fsync(file.fileno())


def write_all(files: Mapping[Path, Content | Writer], link: bool = False) -> None:
    """Write every file in full under another name, and only then put them in place.

    With `link`, a large file gets a hard link in place of a copy, where the file system allows.
    """
    staged: dict[Path, Path] = {}
    path = None
    try:
        for path, content in files.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            staged[path] = path.with_name(f".{secrets.token_hex(6)}{PARTIAL}")
            _stage(staged[path], content, link)
        for path, temporary in staged.items():
            temporary.replace(path)
    except OSError as error:
        raise disk_error(error, path) from None
    finally:
        for temporary in staged.values():
            temporary.unlink(missing_ok=True)


def write(path: Path | str, content: bytes) -> None:
    write_all({Path(path): content})


def write_folder(folder: Path | str, files: Mapping[str, Content], link: bool = False) -> None:
    Path(folder).mkdir(parents=True, exist_ok=True)
    write_all({Path(folder, name): content for name, content in files.items()}, link)


def json_bytes(value: Any) -> bytes:
    return (json.dumps(value, indent=1, ensure_ascii=False) + "\n").encode()


def stream_json(path: Path, entries: Mapping[str, Any]) -> None:
    """Write the text of `json_bytes`, but take the items of each list among the entries one at a time."""

    def text(value: Any, depth: int) -> str:
        return json.dumps(value, indent=1, ensure_ascii=False).replace("\n", "\n" + " " * depth)

    with path.open("w", encoding="utf-8", newline="") as file:
        for number, (key, value) in enumerate(entries.items()):
            file.write(f"{',' if number else '{'}\n {text(key, 1)}: ")
            if value and isinstance(value, Sequence) and not isinstance(value, str):
                file.writelines(f"{',' if at else '['}\n  {text(item, 2)}" for at, item in enumerate(value))
                file.write("\n ]")
            else:
                file.write(text(value, 1))
        file.write("\n}\n")


def write_json(path: Path | str, value: Any) -> None:
    write(path, json_bytes(value))


def read_json(path: Path | str) -> Any:
    return json.loads(Path(path).read_bytes())


def sweep(folder: Path) -> None:
    """Remove what a killed writer left behind. Only for a caller that holds the folder's lock."""
    for path in folder.rglob(f".{'[0-9a-f]' * 12}{PARTIAL}"):
        path.unlink(missing_ok=True)
    for path in folder.glob(f"{STAGING}{'?' * 8}/"):
        shutil.rmtree(path, ignore_errors=True)
