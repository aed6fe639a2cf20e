"""Brings the project in the current folder up to date, and finds what is new."""

import hashlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from crosscal._utils import disk
from crosscal._utils.progress import warn
from crosscal._utils.versions import versions
from crosscal.core.errors import CrosscalError, SourceError
from crosscal.io.download.store import Store, now
from crosscal.project.cache.fingerprint import package_hash
from crosscal.project.cache.hashes import project_hashes
from crosscal.project.config import Settings, merged
from crosscal.project.datasets import datasets, input_hashes, live_sources, named_paths
from crosscal.project.history import runs as history
from crosscal.project.history.changes import changes, no_changes
from crosscal.project.history.wording import LISTS
from crosscal.project.jobs.draft import Draft
from crosscal.project.jobs.fetched import held_vintages, stale_messages, status_files
from crosscal.project.runner.launch import snakemake
from crosscal.report.publish import SUMMARY, prepare_unattended, publish
from crosscal.results.stored import chunks

REPORTS = Path("reports")
FINISHED = Path("work", "update.json")  # how the last update left things
UNREPORTED = "unreported.json"  # in the store, from when a run is recorded until the user has been told its news


def _local_files(settings: Settings) -> dict[str, Any]:
    """List the user's own files for a run's record: by dataset and setting, each with its hash."""
    listed: dict[str, Any] = {}
    for dataset in datasets(settings):
        hashes = input_hashes(settings, dataset)
        for key, root in named_paths(settings, dataset).items():
            depth = len(root.parent.parts)
            files = {"/".join(path.parts[depth:]): digest for path, digest in hashes[key].items()}
            listed.setdefault(dataset, {})[key] = {"name": root.name, "files": files}
    return listed


def _keep_local_files(store: Store, settings: Settings, local: dict[str, Any]) -> None:
    """Copy the user's own files to the store, so that the run can be repeated after they change."""
    for dataset, listed in local.items():
        for key, root in named_paths(settings, dataset).items():
            for name, digest in listed[key]["files"].items():
                store.put_file(root.parent / name, digest)
    if _local_files(settings) != local:
        raise CrosscalError("An input file changed during the run. Run again.")


def _state(store: Store, facts: history.Run, stale: list[str]) -> str:
    """Hash all that an update reads or leaves. While it stays the same, there is nothing to do."""
    paths = sorted(path for path in REPORTS.rglob("*") if path.is_file() and path.name != SUMMARY)
    reports = [(path, path.stat().st_size, path.stat().st_mtime_ns) for path in paths]
    state = facts, stale, package_hash(), history.run_names(store), reports
    return hashlib.sha256(ascii(state).encode()).hexdigest()


def _faults_if_idle(state: str) -> list[str] | None:
    with suppress(OSError, ValueError, KeyError, TypeError):
        if (finished := disk.read_json(FINISHED))["state"] == state:
            return finished["faults"]
    return None


def _check_acknowledgements(watch_from: Any, results: history.RunResults) -> None:
    """Warn of a misspelt name, which would leave the old alarm standing, so that no new one could be raised."""
    for entry in watch_from if isinstance(watch_from, list) else ():
        names = {key: value for key, value in entry.items() if key != "period"}
        rows = chunks(results.table("tests"), list(names))
        if not any((own == list(names.values())).all(axis=1).any() for own in rows):
            warn(f"Settings: the entry {entry} of watch_from matches no row of tests.csv. Check its names.")


def _summary(changed: bool, found: Mapping[str, Any], stale: list[str], faults: list[str]) -> dict[str, Any]:
    return {"format": 1, "time": now(), "changed": changed, **found, "stale": stale, "faults": faults}


def _fetch(settings: Settings, cores: int | None, extra: list[str]) -> list[str]:
    """Download, and return why any source is stale. Fail if that leaves nothing to test."""
    # Within one invocation Snakemake re-runs all below a job that ran, even if it wrote the same bytes.
    if live_sources(settings):
        snakemake(settings, ["fetch"], cores, [*extra, "--forcerun", "download"])
    stale, held = stale_messages(status_files(settings)), held_vintages(settings)
    essential = ([own.feed for own in one.inputs.values() if own.essential] for one in datasets(settings).values())
    if stale and all(any(feed and not held[feed] for feed in feeds) for feeds in essential):
        raise SourceError("\n".join(stale))
    return stale


def _last_reported(store: Store) -> history.Run | None:
    """Return the run that news is measured from: the latest, unless it was cut short before its news was given."""
    if (store.root / UNREPORTED).exists():
        name = store.read(store.root / UNREPORTED)["since"]
    else:
        name = next(reversed(history.run_names(store)), None)
    return history.read_run(store, name) if name else None


def _update(settings: Settings, cores: int | None, extra: list[str], may_idle: bool) -> dict[str, Any]:
    settings, store = merged(settings, {"update": {"history": True}}), Store(settings["update"]["store"])
    for folder in (store.root, REPORTS, Path("work")):
        disk.sweep(folder)
    stale = _fetch(settings, cores, extra)
    facts = {
        "settings": history.settings_to_record(settings),
        "vintages": held_vintages(settings),
        "local": _local_files(settings),
        "versions": versions(),
    }
    project_hashes().save()
    may_idle = may_idle and not (store.root / UNREPORTED).exists()
    if may_idle and (faults := _faults_if_idle(_state(store, facts, stale))) is not None:
        latest = history.run_names(store)[-1]
        summary = _summary(False, no_changes(latest), stale, faults)
        disk.write_json(REPORTS / SUMMARY, summary)
        return summary | {"run": latest}

    prepare_unattended(REPORTS)
    for target in ("forecasts", "write_report"):  # apart, so that an archive which comes out the same re-runs nothing
        snakemake(settings, [target], cores, extra)
    draft = Draft.read()
    _keep_local_files(store, settings, facts["local"])
    results = history.RunResults(draft.files.paths)
    _check_acknowledgements(settings["watch_from"], results)
    earlier = _last_reported(store)
    found = changes(store, results, earlier)
    changed = not earlier or any(found[key] for key in LISTS) or history.has_changed(store, earlier, results)
    summary = _summary(changed, found, stale, draft.faults)
    with disk.staging(Path("work")) as folder:
        disk.stream_json(folder / SUMMARY, summary)
        publish(REPORTS, draft.files.paths | {SUMMARY: folder / SUMMARY})
    if changed:
        disk.write_json(store.root / UNREPORTED, {"since": found["since"]})
    run = history.record_run(store, results, facts)
    with suppress(CrosscalError, OSError):  # these only save space and time, and must not cost the run its news
        if changed and earlier:
            store.keep_recent([*run["tables"].values(), *earlier["tables"].values()])
        disk.write_json(FINISHED, {"state": _state(store, facts, stale), "faults": draft.faults})
    return summary | {"run": run["name"]}


@contextmanager
def updated(settings: Settings, cores: int | None, extra: list[str], may_idle: bool) -> Iterator[dict[str, Any]]:
    """Fetch, re-run what changed, publish, and give the summary to the block, which tells it to the user.

    Unless the block ends in order, the next update gives the same news again. The caller must hold the folder's lock.
    """
    yield _update(settings, cores, extra, may_idle)
    Path(settings["update"]["store"], UNREPORTED).unlink(missing_ok=True)
