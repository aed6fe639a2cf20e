"""Loads a file within the size limit, and finds its kind and its encoding from its content."""

import bz2
import codecs
import gzip
import io
import lzma
import re
import zipfile
import zlib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from crosscal.core.errors import InputError
from crosscal.core.notes import Log
from crosscal.io.tables.foreign import refuse_foreign

MOST_BYTES = 2 * 2**30  # of one file, also once unpacked
_PACKED: dict[bytes, Any] = {rb"\x1f\x8b": gzip, rb"BZh[1-9]1AY&SY": bz2, rb"\xfd7zXZ\0": lzma}
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
]
_WEB_PAGE = re.compile(rb"(\xef\xbb\xbf)?\s*(<\?xml[^>]*>\s*|<!--.*?-->\s*)*<(!doctype|html|head|body)", re.I | re.S)


def _too_large(name: str) -> InputError:
    return InputError(f"{name} is over the limit of {MOST_BYTES / 2**30:g} GiB for one file. Split it by series.")


@dataclass(frozen=True)
class Blob:
    """A file's content, and the name that messages give it."""

    name: str
    data: bytes
    # Its sheets once they are parsed, since several readers look at a file before one takes it.
    sheets: dict[str, Any] = field(default_factory=dict, init=False, compare=False, repr=False)
    strays: list[str] = field(default_factory=list, init=False, compare=False, repr=False)  # cells left out of them

    @property
    def kind(self) -> str:
        """One of parquet, arrow, workbook, zip, html and text."""
        if self.data.startswith(b"PAR1"):
            return "parquet"
        if self.data.startswith((b"ARROW1", b"\xff\xff\xff\xff")):
            return "arrow"
        if self.data.startswith(b"\xd0\xcf\x11\xe0"):
            return "workbook"
        if self.data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            with self.as_zip() as archive:
                names = set(archive.namelist())
                if not names & {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}:
                    return "zip"
                if sum(member.file_size for member in archive.infolist()) > MOST_BYTES:
                    raise _too_large(self.name)
                return "workbook"
        return "html" if _WEB_PAGE.match(self.data[:2000]) else "text"

    def mentions(self, word: str) -> bool:
        """Whether the start of a text file holds this ASCII word, in whatever case and encoding."""
        return word.encode() in self.data[: 10**6].replace(b"\0", b"").lower()

    def as_zip(self) -> zipfile.ZipFile:
        try:
            return zipfile.ZipFile(io.BytesIO(self.data))
        except zipfile.BadZipFile, NotImplementedError, ValueError:
            raise InputError(f"{self.name} is a damaged or cut-off zip or workbook. Get a new copy.") from None

    def text(self, encoding: str | None = None, log: Log | None = None) -> str:
        """Decode by byte-order mark, else as `encoding`, else as UTF-8, else as Windows-1252 with a note."""
        head = self.data[:4000]
        chosen = next((name for mark, name in _MARKS if head.startswith(mark)), encoding)
        if chosen is None and head.count(0) > len(head) / 4:
            chosen = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
        try:
            text = self.data.decode(chosen or "utf-8")
        except LookupError:
            raise InputError(f"There is no encoding '{chosen}'. Try utf-8, cp1252 or cp1250.") from None
        except UnicodeError as error:
            row = self.data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            text = self.data.decode("cp1252", "replace")
            mostly = self.data.decode(errors="replace")  # UTF-8 with a few stray bytes is not Windows-1252
            damaged = sum(char > "\x7f" for char in mostly[: 10**6]) > 3 * mostly[: 10**6].count("\ufffd")
            if chosen or damaged or "\ufffd" in text:
                raise InputError(
                    f"{self.name}, row {row}: not {chosen or 'UTF-8'} text. Save the file as UTF-8 CSV, or name "
                    "its encoding with --encoding."
                ) from None
            if log is not None:
                log.note("encoding", "not UTF-8, so read as Windows-1252. See --encoding.", f"{self.name}, row {row}")
        text = text.lstrip("\ufeff").rstrip("\x1a\x00")
        if "\x00" in text:
            raise InputError(f"{self.name} is not a table. Save it as CSV, Excel or Parquet.")
        return text


def _unpacked(name: str, data: bytes) -> bytes:
    """Piece by piece, since one read up to the limit would reserve that much memory whatever the file's size."""
    packer = next((module for start, module in _PACKED.items() if re.match(start, data)), None)
    if packer is None:
        return data
    with packer.open(io.BytesIO(data)) as packed, io.BytesIO() as unpacked:
        while piece := packed.read(2**20):
            unpacked.write(piece)
            if unpacked.tell() > MOST_BYTES:
                raise _too_large(name)
        return unpacked.getvalue()


def load(path: Path | str, name: str | None = None) -> Blob:
    """Read a file, unpacking gzip, bzip2 and xz."""
    name = name or str(path)
    try:
        if Path(path).stat().st_size > MOST_BYTES:
            raise _too_large(name)
        data = _unpacked(name, Path(path).read_bytes())
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"Cannot read {name}: {reason}. Check the path and the file.") from None
    if len(data) > MOST_BYTES:  # a pipe has no size until it is read
        raise _too_large(name)
    if not data or data.isspace():
        raise InputError(f"{name} is empty. Save it again with a header row and data.")
    refuse_foreign(name, data)
    return Blob(name, data)
