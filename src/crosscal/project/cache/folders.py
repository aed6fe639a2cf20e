"""Removes the folders that no job will read again."""

import re
import shutil
from pathlib import Path

_SHARE = re.compile(r"\d+-of-(\d+)")


def remove_other_splits(output: Path) -> None:
    """Remove what was split into another number of shards or chunks than this output, such as 0-of-2 beside 1-of-3."""
    for path in (output.parent, output):
        if share := _SHARE.fullmatch(path.stem):
            for other in path.parent.glob("*-of-*"):
                if other.stem.endswith(f"-of-{share[1]}"):
                    continue
                if other.is_file():
                    other.unlink(missing_ok=True)
                shutil.rmtree(other, ignore_errors=True)  # other jobs may be removing it too
