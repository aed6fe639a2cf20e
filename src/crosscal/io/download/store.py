"""Keeps every distinct download. docs/how-to/updates.md describes the format."""

import datetime as dt
import hashlib
from collections.abc import Collection
from pathlib import Path
from typing import Any

from crosscal._utils import disk
from crosscal.core.errors import CrosscalError, InputError
from crosscal.io.tables.files import Blob

FORMAT = 1
Vintage = dict[str, Any]


def now() -> str:
    return dt.datetime.now(dt.UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


class Store:
    """No object or record is ever changed or removed. A record is written last, so it never names a missing file."""

    def __init__(self, root: Path | str) -> None:
        self.root = Path(root)
        if (marker := self.root / "format.json").exists() and (found := self.read(marker).get("format")) != FORMAT:
            raise InputError(
                f"{marker} says format {found}, but this crosscal reads format {FORMAT}. Upgrade crosscal."
            )

    def read(self, path: Path) -> Any:
        try:
            return disk.read_json(path)
        except ValueError, OSError:
            raise CrosscalError(f"{path} is damaged. Restore it from a backup.") from None

    def put(self, content: bytes) -> str:
        """Keep some bytes, and return their hash. This also mends a damaged copy."""
        digest = hashlib.sha256(content).hexdigest()
        if not (self.root / "format.json").exists():
            disk.write_json(self.root / "format.json", {"format": FORMAT})
        if not self.holds(digest):
            disk.write(self.root / "objects" / digest, content)
        return digest

    def put_file(self, path: Path, digest: str) -> None:
        """Keep a file whose hash is known. One that is held already is not read, so a hub costs what changed in it."""
        copy = self.root / "objects" / digest
        if not copy.is_file() or copy.stat().st_size != path.stat().st_size:
            self.put(path.read_bytes())

    def holds(self, digest: str) -> bool:
        path = self.root / "objects" / digest
        return path.is_file() and hashlib.sha256(path.read_bytes()).hexdigest() == digest

    def get(self, digest: str, name: str) -> Blob:
        if not self.holds(digest):
            raise CrosscalError(
                f"{self.root / 'objects' / digest} ({name}) is missing or damaged. Restore it from a backup."
            )
        return Blob(name, (self.root / "objects" / digest).read_bytes())

    def vintages(self, source: str) -> list[Vintage]:
        """The accepted downloads, oldest first."""
        return [self.read(path) for path in sorted((self.root / "downloads" / source).glob("[0-9]*.json"))]

    def content(self, vintage: Vintage) -> Blob:
        return self.get(vintage["content"], vintage_name(vintage))

    def add(self, source: str, download: bytes, content: bytes, **facts: Any) -> Vintage:
        """Record a download. `content` is the file that was read: the download itself, or a member of it."""
        vintage = {"sha256": self.put(download), "content": self.put(content), **facts, "fetched": now()}
        folder = self.root / "downloads" / source
        number = max((int(path.stem) for path in folder.glob("[0-9]*.json")), default=0) + 1
        disk.write_json(folder / f"{number:06}.json", vintage)
        return vintage

    def keep_recent(self, digests: Collection[str]) -> None:
        """Remove the large tables of earlier runs, but for those with these hashes."""
        for path in (self.root / "recent").glob("[0-9a-f]*"):
            if path.name not in digests:
                path.unlink()

    def state(self, source: str) -> dict[str, Any]:
        """What makes the next fetch cheaper. Losing it costs a download, and nothing else."""
        try:
            return dict(disk.read_json(self.root / "state" / f"{source}.json"))
        except OSError, ValueError, TypeError:
            return {}

    def save_state(self, source: str, state: dict[str, Any]) -> None:
        disk.write_json(self.root / "state" / f"{source}.json", state)


def vintage_name(vintage: Vintage) -> str:
    return vintage["url"] + (f", member {vintage['member']}" if vintage.get("member") else "")
