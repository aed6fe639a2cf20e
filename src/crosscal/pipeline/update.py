"""`crosscal update` and `crosscal repeat`, in the current folder."""

import os
from pathlib import Path
from typing import Any

from crosscal import disk
from crosscal.errors import CrosscalError, SourceError
from crosscal.pipeline import history
from crosscal.pipeline.datasets import datasets, file_hashes, live_sources, local_files, named_paths
from crosscal.pipeline.fingerprint import versions
from crosscal.pipeline.job import restore_files
from crosscal.pipeline.launch import locked, snakemake
from crosscal.pipeline.publish import publish
from crosscal.pipeline.settings import Settings, checked_settings, merged, reported_settings
from crosscal.sources.fetch.store import Store, now


def _keep_local_files(store: Store, settings: Settings) -> dict[str, Any]:
    """Copy the user's own files to the store, so that the run can be repeated after they change."""
    kept: dict[str, Any] = {}
    for dataset in datasets(settings):
        files = local_files(settings, dataset)
        for key, root in named_paths(settings, dataset).items():
            names = {str(path.relative_to(root.parent)): store.put(path.read_bytes()) for path in files[key]}
            kept.setdefault(dataset, {})[key] = {"name": root.name, "files": names}
    return kept


def update(settings: Settings, cores: int | None, extra: list[str]) -> dict[str, Any]:
    """Fetch, re-run what changed, and publish. Returns the summary. Needs the folder's lock."""
    settings, sources = merged(settings, {"update": {"history": True}}), live_sources(settings)
    store = Store(settings["update"]["store"])
    for folder in (store.root, Path("reports"), Path("work")):
        disk.sweep(folder)
    hashes = [file_hashes(settings, dataset) for dataset in datasets(settings)]
    # Within one invocation Snakemake re-runs all below a job that ran, even if it wrote the same bytes.
    if sources:
        snakemake(settings, ["fetch"], cores, [*extra, "--forcerun", "download"])
    stale = [text for source in sources if (text := disk.read_json(f"work/fetched/{source}.status.json")["stale"])]
    vintages = {source: disk.read_json(f"work/fetched/{source}.json") for source in sources}
    if stale and not settings["archives"] and all(vintages.get(f"ons_{name}") == [] for name in datasets(settings)):
        raise SourceError("\n".join(stale))
    snakemake(settings, ["forecasts"], cores, extra)
    parts = [
        "work/page.pickle",
        "work/tables.pickle",
        *(f"work/{name}/figures.pickle" for name in datasets(settings)),
    ]
    snakemake(settings, parts, cores, extra)
    files = restore_files(parts)
    local = _keep_local_files(store, settings)
    if hashes != [file_hashes(settings, dataset) for dataset in datasets(settings)]:
        raise CrosscalError("An input file changed during the run. Run again.")
    earlier = history.read_run(store, "latest") if history.run_names(store) else None
    changes = history.changes(store, files, settings["alpha"], earlier)
    summary = {
        "format": 1,
        "time": now(),
        "changed": not earlier or earlier["tables"] != history.table_hashes(files),
    }
    summary |= changes | {"stale": stale, "faults": disk.read_json("work/faults.json")}
    publish(Path("reports"), files | {"summary.json": disk.json_bytes(summary)})
    # Last of all: if anything before fails, the next run reports the same changes and alarms.
    facts = {
        "settings": reported_settings(settings),
        "vintages": vintages,
        "local": local,
        "versions": versions(),
    }
    return summary | {"run": history.record_run(store, files, facts)["name"]}


def repeat(settings: Settings, name: str, cores: int | None) -> tuple[Path, history.Run, bool]:
    """Run an earlier run again in repeats/. Returns its report, its record, and whether the tables are the same."""
    store = Store(Path(settings["update"]["store"]).resolve())
    run = history.read_run(store, name)
    folder = Path("repeats", run["name"]).resolve()
    then = checked_settings(run["settings"] | {"update": {"store": str(store.root), "repeat": run["name"]}})
    for dataset, keys in run["local"].items():
        for key, kept in keys.items():
            base = Path("inputs", dataset, key)
            for path, digest in kept["files"].items():
                disk.write(folder / base / path, store.get(digest, path).data)
            then["archives" if dataset in then["archives"] else "inflation"][dataset][key] = str(base / kept["name"])
    folder.mkdir(parents=True, exist_ok=True)
    os.chdir(folder)
    with locked():
        snakemake(then, ["all"], cores)
    files = {f"tables/{table}.csv": Path(f"reports/tables/{table}.csv").read_bytes() for table in history.KEPT}
    return folder / "reports" / "index.html", run, history.table_hashes(files) == run["tables"]
