"""`crosscal init`, `update` and `repeat`: a project that is kept current."""

import argparse
import shlex
import sys
from pathlib import Path

from crosscal import progress
from crosscal.commands.common import LOOK_ONLY, complain, enter_project, launch_options, usable_cores
from crosscal.errors import CrosscalError, InputError
from crosscal.pipeline.bundle import ROOT
from crosscal.pipeline.datasets import datasets, named_paths
from crosscal.pipeline.launch import locked
from crosscal.pipeline.settings import checked_settings, merged
from crosscal.progress import say

NEW_ALARM = 4


def update(arguments: argparse.Namespace, extra: list[str]) -> int:
    from crosscal.pipeline.update import update as bring_up_to_date
    from crosscal.report.changes import change_lines

    if LOOK_ONLY & set(extra):
        raise InputError("An update cannot be a dry run. Use: crosscal run --configfile config/live.yaml -- -n")
    if arguments.bank_url and "://" not in arguments.bank_url:
        arguments.bank_url = str(Path(arguments.bank_url).resolve())
    addresses = {key: value for key in ("ons_base", "bank_url") if (value := getattr(arguments, key))}
    cores, passed = launch_options(arguments, extra)
    settings = checked_settings(
        merged(enter_project(arguments, (ROOT / "config" / "live.yaml",)), {"update": addresses})
    )
    for dataset in datasets(settings):
        named_paths(settings, dataset)
    if arguments.quiet:
        progress.listeners[:] = [lambda text: print(text, file=sys.stderr) if "is being retired" in text else None]
    with locked():
        summary = bring_up_to_date(settings, cores, passed)
    if summary["changed"] or not arguments.quiet:
        print(f"Run {summary['run']}" + ("." if summary["changed"] else ": no result changed."))
        for title, lines in change_lines(summary).items():
            if lines:
                print(f"{title}:", *lines[:20], *[f"and {len(lines) - 20} more"] * (len(lines) > 20), sep="\n  ")
        print(Path("reports/index.html").resolve())
    code = complain(summary["faults"], summary["stale"])
    # An alarm is new only once, whereas a fault shows again at the next run.
    return NEW_ALARM if arguments.fail_on_alarm and summary["new_alarms"] else code


def repeat(arguments: argparse.Namespace, extra: list[str]) -> int:
    from crosscal.pipeline import history
    from crosscal.pipeline.update import repeat as run_again
    from crosscal.sources.fetch.store import Store

    settings = enter_project(arguments)
    if arguments.run is None:
        print(*history.run_names(Store(settings["update"]["store"])), sep="\n")
        return 0
    page, record, same = run_again(settings, arguments.run, usable_cores(arguments))
    print(page)
    if not same:
        then = ", ".join(f"{name} {version}" for name, version in record["versions"].items())
        raise CrosscalError(f"The tables differ from those of run {record['name']}, which was made with {then}.")
    say(f"The tables are the same as those of run {record['name']}.")
    return 0


def init(arguments: argparse.Namespace, extra: list[str]) -> int:
    from crosscal.pipeline.project import init_project

    init_project(arguments.folder, arguments.archive)
    command = shlex.join(["crosscal", "update", "--workdir", str(arguments.folder)])
    print(f"Edit {arguments.folder / 'config.yaml'}, then run: {command}")
    print(f"{arguments.folder / 'schedule'} has examples for cron, systemd and GitHub Actions.")
    return 0
