"""Puts finished files in a folder, all or none, and never in place of a file that crosscal did not write.

Each part of a folder, such as the report or the simulations, has a hidden list of its files with their hashes. A file
is crosscal's own only if it is on that list and has not been edited since. Lists from before 0.3 have no hashes.
"""

import os
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import count
from pathlib import Path

from crosscal._utils import disk
from crosscal._utils.progress import warn
from crosscal.core.errors import InputError

REPORT, COMBINATION = "report", "combination"  # parts
SUMMARY = "summary.json"  # every update rewrites it, even one with nothing else to do, so it has no hash
Listing = dict[str, list[str]]  # the hashes that each file may have; any will do where there is none

# The names that a part can give its figures. They depend on the data, so only their form is known before the work.
_FIGURES = {
    REPORT: r".+-(fan_chart|coverage|reliability|helpers|faults_by_horizon|faults_over_time|pit_histograms?|fans"
    r"|e_values|conditional_pits|(cep|calibration|marginal)_curves)",
    COMBINATION: r"weights(-.+)?",
    "simulations": r"simulation-.+",
}


def _list_path(folder: Path, part: str) -> Path:
    return folder / f".{part}.json"


def _listed(folder: Path, part: str) -> Listing:
    """Return what the last run wrote. Only that may be replaced or removed."""
    path = _list_path(folder, part)
    if not os.path.lexists(path):
        return {}
    try:
        stored = disk.read_json(path)
        inside = [name for name in stored["files"] if not Path(name).is_absolute() and ".." not in Path(name).parts]
        return {name: list(stored.get("sha256", {}).get(name, [])) for name in inside}
    except ValueError, KeyError, TypeError, AttributeError:
        raise InputError(
            f"{path} is not crosscal's list of the files that it wrote there. Remove it, or choose another folder."
        ) from None
    except OSError as error:
        raise disk.disk_error(error, folder) from None


def _list_bytes(listing: Listing) -> bytes:
    names = sorted(listing)
    return disk.json_bytes({"format": 1, "files": names, "sha256": {name: listing[name] for name in names}})


def _is_edited(path: Path, hashes: list[str]) -> bool:
    return path.is_dir() or (bool(hashes) and path.is_file() and disk.sha256_of(path) not in hashes)


def _parts_folder(name: str) -> str:
    """Return the folder of a part of a large table, or an empty name for any other file."""
    return found[1] if (found := re.fullmatch(r"(tables/[^/]+\.parquet)/.+", name)) else ""


def _refuse_loss(folder: Path, names: Iterable[str], own: Listing, part: str) -> None:
    """Refuse if writing files of these names would replace anything but crosscal's own."""
    lost = [name for name in names if os.path.lexists(folder / name)]
    if lost := sorted(name for name in lost if name not in own or _is_edited(folder / name, own[name])):
        why = "was changed after crosscal wrote it" if lost[0] in own else f"was not written by crosscal for a {part}"
        more = f" The same holds for {len(lost) - 1} more there." * (len(lost) > 1)
        raise InputError(
            f"{folder / lost[0]} {why}, and would be lost.{more} Rename or remove it, or choose another folder."
        )


def _table_names(part: str) -> set[str]:
    from crosscal.results.replay import REPLAY_TABLES  # which are slow to import, and seldom needed
    from crosscal.results.tables import TABLES

    return {
        REPORT: {*TABLES, "lra_paper", "cep_paper"},
        COMBINATION: {*REPLAY_TABLES, "notes", "forecasts"},
    }.get(part, {part})


def may_write(part: str, name: str) -> bool:
    """Tell whether a part can have a file of this name, whatever the data."""
    if found := re.fullmatch(r"figures/(.+)\.(png|pdf)", name):
        return part in _FIGURES and bool(re.fullmatch(_FIGURES[part], found[1]))
    if found := re.fullmatch(r"tables/(.+)\.(csv|tex|parquet)", _parts_folder(name) or name):
        return found[1] in _table_names(part)
    return name == ("index.html" if part in (REPORT, COMBINATION) else f"{part}.html")


def check_destination(folder: Path, part: str = REPORT) -> None:
    """Refuse, before the work is done, a folder that cannot be written or in which a user's file would be lost."""
    for place in (folder, folder / "tables", folder / "figures"):
        disk.check_writable(place)
    own = _listed(folder, part)
    parts = list(folder.glob("tables/*.parquet/[!.]*"))  # each of which a reader would take for rows of that table
    tables = [path for path in folder.glob("tables/*") if not (path.suffix == ".parquet" and path.is_dir())]
    present = [*folder.glob("*.html"), *tables, *parts, *folder.glob("figures/*")]
    names = [path.relative_to(folder).as_posix() for path in present]
    # A simulated figure can be named like one of the report's.
    names = [name for name in names if part != REPORT or not may_write("simulations", name)]
    _refuse_loss(folder, [name for name in names if name in own or may_write(part, name)], own, part)


def prepare_unattended(folder: Path, part: str = REPORT) -> None:
    """Check a project's folder of reports. A scheduled run must go on, so an edited file is kept under a new name."""
    for name, hashes in _listed(folder, part).items():
        if _is_edited(path := folder / name, hashes):
            like = folder / (_parts_folder(name) or name)  # an edited part must leave its table's folder
            names = (like.with_stem(f"{like.stem}.edited-{number}") for number in count(1))
            kept = path.rename(next(own for own in names if not os.path.lexists(own)))
            warn(f"{path} was changed after crosscal wrote it. That version is kept as {kept}.")
    check_destination(folder, part)


def _is_in_place(path: Path, content: disk.Content) -> bool:
    """Tell whether a file has this content already. A large one must be the same file, and not a second copy."""
    if isinstance(content, Path) and disk.is_worth_linking(content):
        return path.is_file() and path.samefile(content)
    return disk.holds(path, content)


def publish(folder: Path, files: Mapping[str, disk.Content], part: str = REPORT) -> None:
    """Write what differs, the page last, and remove what this `part` of the folder no longer has.

    Large files are linked, so that they take their space only once.
    """
    before, list_path = _listed(folder, part), _list_path(folder, part)
    now = {name: [] if name == SUMMARY else [disk.content_hash(content)] for name, content in files.items()}
    changed = [
        name for name, content in files.items() if name not in before or not _is_in_place(folder / name, content)
    ]
    in_the_way = {name for name in map(_parts_folder, changed) if (folder / name).is_file()}  # 0.3 wrote fan so
    _refuse_loss(folder, [*changed, *in_the_way], before, part)
    for name in in_the_way:
        (folder / name).unlink()
    if changed:
        # Until all is in place the list covers both runs, so that a crash leaves nothing unlisted.
        both = now | {name: hashes and hashes + now.get(name, []) for name, hashes in before.items()}
        changed.sort(key=lambda name: name.endswith(".html"))
        disk.write_all({list_path: _list_bytes(both)} | {folder / name: files[name] for name in changed}, link=True)
    for name in before.keys() - files.keys():
        with suppress(OSError):
            if not _is_edited(folder / name, before[name]):
                (folder / name).unlink()
            if _parts_folder(name):
                (folder / name).parent.rmdir()  # which fails while it holds any file
    if not disk.holds(list_path, _list_bytes(now)):
        disk.write(list_path, _list_bytes(now))
