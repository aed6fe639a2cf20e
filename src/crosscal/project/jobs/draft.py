"""Reads and publishes the draft, which is the finished report before it is put in reports/."""

from dataclasses import dataclass
from pathlib import Path
from typing import Self

from crosscal._utils import disk
from crosscal._utils.disk import Folder
from crosscal.report.publish import publish

DRAFT = Path("work/_report")  # no dataset's name starts like this
FILES, FACTS = "files", "facts.json"


@dataclass
class Draft:
    files: Folder  # all that reports/ will hold
    faults: list[str]
    summary: str  # these three are for the terminal
    scorecard: str
    beside_paper: list[str]

    @classmethod
    def read(cls, folder: Path = DRAFT) -> Self:
        return cls(Folder(folder / FILES), **disk.read_json(folder / FACTS))


def publish_draft(draft: str, page: str) -> list[Path]:
    """Put the draft in the folder of `page`, and return the files that it then has there."""
    files, folder = Folder(Path(draft, FILES)).paths, Path(page).parent
    publish(folder, files)
    return [folder / name for name in files]
