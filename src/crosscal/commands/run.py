"""`crosscal run`."""

import argparse
from pathlib import Path

from crosscal import disk
from crosscal.commands.common import LOOK_ONLY, complain, enter_project, launch_options
from crosscal.errors import InputError, suggest
from crosscal.pipeline.datasets import live_sources
from crosscal.pipeline.launch import locked, snakemake
from crosscal.pipeline.publish import is_whole

PAGES = {
    "all": "index.html",
    "simulations": "simulations.html",
    "validity": "validity.html",
    "fetch": "",
    "forecasts": "",
}


def run(arguments: argparse.Namespace, extra: list[str]) -> int:
    targets = arguments.targets or ["all"]
    if unknown := [target for target in targets if target not in PAGES and "/" not in target]:
        raise InputError(f"There is no target '{unknown[0]}'. {suggest(unknown[0], PAGES)}")
    cores, passed = launch_options(arguments, extra)
    settings = enter_project(arguments)
    if "all" in targets and not is_whole(Path("reports")):
        passed = ["--forcerun", "publish", *passed]
    with locked():
        snakemake(settings, targets, cores, passed, verbose=bool(extra))
    if LOOK_ONLY & set(extra):
        return 0
    for page in (Path("reports", PAGES[target]).resolve() for target in targets if PAGES.get(target)):
        if page.exists():
            print(page)
    reports = [Path(f"work/fetched/{source}.status.json") for source in live_sources(settings)]
    stale = [disk.read_json(path)["stale"] for path in reports if path.exists() and {"all", "fetch"} & set(targets)]
    faults = disk.read_json("work/faults.json") if "all" in targets and Path("work/faults.json").exists() else []
    return complain(faults, list(filter(None, stale)))
