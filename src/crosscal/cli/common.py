"""Holds what the commands share: cores, the archive or project to work on, printing and the exit code."""

import argparse
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from crosscal.cli.output import print_bytes as print_bytes
from crosscal.core.errors import InputError, SourceError
from crosscal.project.bundle import ROOT
from crosscal.project.config import Settings, load_settings

if TYPE_CHECKING:
    from crosscal.api import Request

MOST_LINES = 20
LOOK_ONLY = {"-n", "--dry-run", "--dryrun", "--dag", "--rulegraph", "--lint", "--summary", "--list"}


def usable_cores(arguments: argparse.Namespace) -> int:
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return arguments.cores or usable or 1


def request_of(arguments: argparse.Namespace) -> Request:
    from crosscal.api import Request  # which is slow to import

    return Request(arguments.archive, getattr(arguments, "outcomes", None), usable_cores(arguments))


def titled_list(title: str, lines: Sequence[str]) -> str:
    more = [f"and {len(lines) - MOST_LINES:,} more"] if len(lines) > MOST_LINES else []
    return "\n  ".join([f"{title}:", *lines[:MOST_LINES], *more])


def enter_project(arguments: argparse.Namespace, base: tuple[Path, ...] = ()) -> Settings:
    """Read the settings, and change to the project's folder."""
    # config/live.yaml and its like work from any folder, also where crosscal was installed from a wheel.
    files = [path if path.exists() or not (ROOT / path).is_file() else ROOT / path for path in arguments.configfile]
    settings = load_settings([*base, *(files or arguments.workdir.glob("config.yaml"))])
    if arguments.workdir.is_file():
        raise InputError(f"{arguments.workdir} is a file. Give --workdir a folder.")
    arguments.workdir.mkdir(parents=True, exist_ok=True)
    os.chdir(arguments.workdir)
    return settings


def launch_options(arguments: argparse.Namespace, extra: list[str]) -> tuple[int | None, list[str]]:
    """The cores and the further arguments for Snakemake. A cluster's profile sets its own cores."""
    if profile := arguments.profile:
        own = ROOT / "workflow" / "profiles" / profile
        extra = [
            "--profile",
            str(Path(profile).resolve() if Path(profile).is_dir() else own if own.is_dir() else profile),
            *extra,
        ]
    elsewhere = any(word.startswith(("--profile", "--workflow-profile", "--executor")) for word in extra)
    return arguments.cores if elsewhere else usable_cores(arguments), extra


def complain(faults: list[str], stale: list[str]) -> int:
    for text in stale:
        print(f"Error: {text}", file=sys.stderr)
    for text in faults:
        print(f"Error: a series was not tested. {text}", file=sys.stderr)
    return InputError.exit_code if faults else SourceError.exit_code if stale else 0
