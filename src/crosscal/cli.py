"""The commands. Results go to standard output; progress, warnings and errors to standard error."""

import argparse
import os
import shlex
import signal
import sys
from pathlib import Path

from crosscal import disk, progress
from crosscal.arguments import parser
from crosscal.errors import CrosscalError, InputError, SourceError, suggest
from crosscal.pipeline.bundle import ROOT
from crosscal.pipeline.datasets import datasets, live_sources, named_paths
from crosscal.pipeline.launch import locked, snakemake
from crosscal.pipeline.publish import is_whole
from crosscal.pipeline.settings import Settings, checked_settings, load_settings, merged, option_schema
from crosscal.progress import say

NEW_ALARM = 4
LOOK_ONLY = {"-n", "--dry-run", "--dryrun", "--dag", "--rulegraph", "--lint", "--summary", "--list"}
PAGES = {
    "all": "index.html",
    "simulations": "simulations.html",
    "validity": "validity.html",
    "fetch": "",
    "forecasts": "",
}


def _cores(arguments: argparse.Namespace) -> int:
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return arguments.cores or usable or 1


def _enter(arguments: argparse.Namespace, base: tuple[Path, ...] = ()) -> Settings:
    """Read the settings, and change to the project's folder."""
    # config/live.yaml and its like work from any folder, also where crosscal was installed from a wheel.
    files = [path if path.exists() or not (ROOT / path).is_file() else ROOT / path for path in arguments.configfile]
    settings = load_settings([*base, *(files or arguments.workdir.glob("config.yaml"))])
    if arguments.workdir.is_file():
        raise InputError(f"{arguments.workdir} is a file. Give --workdir a folder.")
    arguments.workdir.mkdir(parents=True, exist_ok=True)
    os.chdir(arguments.workdir)
    return settings


def _launch_options(arguments: argparse.Namespace, extra: list[str]) -> tuple[int | None, list[str]]:
    """The cores and the further arguments for Snakemake. A cluster's profile sets its own cores."""
    if profile := arguments.profile:
        own = ROOT / "workflow" / "profiles" / profile
        extra = [
            "--profile",
            str(Path(profile).resolve() if Path(profile).is_dir() else own if own.is_dir() else profile),
            *extra,
        ]
    elsewhere = any(word.startswith(("--profile", "--workflow-profile", "--executor")) for word in extra)
    return arguments.cores if elsewhere else _cores(arguments), extra


def _complain(faults: list[str], stale: list[str]) -> int:
    for text in stale:
        print(f"Error: {text}", file=sys.stderr)
    for text in faults:
        print(f"Error: a series was not tested. {text}", file=sys.stderr)
    return InputError.exit_code if faults else SourceError.exit_code if stale else 0


def run(arguments: argparse.Namespace, extra: list[str]) -> int:
    targets = arguments.targets or ["all"]
    if unknown := [target for target in targets if target not in PAGES and "/" not in target]:
        raise InputError(f"There is no target '{unknown[0]}'. {suggest(unknown[0], PAGES)}")
    cores, passed = _launch_options(arguments, extra)
    settings = _enter(arguments)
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
    return _complain(faults, list(filter(None, stale)))


def update(arguments: argparse.Namespace, extra: list[str]) -> int:
    from crosscal.pipeline.update import update as bring_up_to_date
    from crosscal.report.changes import change_lines

    if LOOK_ONLY & set(extra):
        raise InputError("An update cannot be a dry run. Use: crosscal run --configfile config/live.yaml -- -n")
    if arguments.bank_url and "://" not in arguments.bank_url:
        arguments.bank_url = str(Path(arguments.bank_url).resolve())
    addresses = {key: value for key in ("ons_base", "bank_url") if (value := getattr(arguments, key))}
    cores, passed = _launch_options(arguments, extra)
    settings = checked_settings(merged(_enter(arguments, (ROOT / "config" / "live.yaml",)), {"update": addresses}))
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
    code = _complain(summary["faults"], summary["stale"])
    # An alarm is new only once, whereas a fault shows again at the next run.
    return NEW_ALARM if arguments.fail_on_alarm and summary["new_alarms"] else code


def repeat(arguments: argparse.Namespace, extra: list[str]) -> int:
    from crosscal.pipeline import history
    from crosscal.pipeline.update import repeat as run_again
    from crosscal.sources.store import Store

    settings = _enter(arguments)
    if arguments.run is None:
        print(*history.run_names(Store(settings["update"]["store"])), sep="\n")
        return 0
    page, record, same = run_again(settings, arguments.run, _cores(arguments))
    print(page)
    if not same:
        then = ", ".join(f"{name} {version}" for name, version in record["versions"].items())
        raise CrosscalError(f"The tables differ from those of run {record['name']}, which was made with {then}.")
    say(f"The tables are the same as those of run {record['name']}.")
    return 0


def evaluate(arguments: argparse.Namespace, extra: list[str]) -> int:
    from crosscal.api import run_evaluation
    from crosscal.report.tables import to_csv

    options = {key: value for key, value in vars(arguments).items() if key in option_schema()["properties"]}
    pairs = options.pop("columns", [])
    options["columns"] = {role: [name for own, name in pairs if own == role] for role, _ in pairs}
    outcomes = options.pop("outcomes", None)
    results = run_evaluation(arguments.archive, outcomes, _cores(arguments), arguments.out, options)
    for note in results.notes:
        say(f"Note: {note}")
    sys.stdout.buffer.write(to_csv(results.tables["tests"]).encode())
    sys.stdout.flush()
    if arguments.out:
        say(f"Report: {(arguments.out / 'index.html').resolve()}")
    return _complain(results.faults, [])


def init(arguments: argparse.Namespace, extra: list[str]) -> int:
    from crosscal.pipeline.project import init_project

    init_project(arguments.folder, arguments.archive)
    command = shlex.join(["crosscal", "update", "--workdir", str(arguments.folder)])
    print(f"Edit {arguments.folder / 'config.yaml'}, then run: {command}")
    print(f"{arguments.folder / 'schedule'} has examples for cron, systemd and GitHub Actions.")
    return 0


def main(argv: list[str] | None = None) -> int:
    words = sys.argv[1:] if argv is None else argv
    split = words.index("--") if "--" in words and words[0] in ("run", "update") else len(words)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the matrices are small, and --cores is the one limit
    try:
        arguments = parser().parse_args(words[:split])
        if argv is None:
            signal.signal(signal.SIGTERM, signal.default_int_handler)
        command = {"run": run, "update": update, "repeat": repeat, "evaluate": evaluate, "init": init}[
            arguments.command
        ]
        return command(arguments, words[split + 1 :])
    except KeyboardInterrupt:
        print("Interrupted. Run again to go on from here.", file=sys.stderr)
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (CrosscalError, OSError, MemoryError) as caught:
        error = disk.disk_error(caught) if isinstance(caught, OSError) else caught
        print(
            f"Error: {str(error) or 'Out of memory. Choose fewer series, horizons or forecasters.'}",
            file=sys.stderr,
        )
        return getattr(error, "exit_code", 1)
