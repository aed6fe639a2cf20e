"""The command `crosscal correct`."""

import argparse

from crosscal.cli import hub_out
from crosscal.cli.common import complain, print_bytes, request_of
from crosscal.cli.flags import Flags, stated_options
from crosscal.core.flags import names
from crosscal.core.notes import say_notes
from crosscal.core.options import CorrectionOptions, ReadOptions

SUMMARY = "Print one forecaster's forecasts as CSV, each recalibrated on what was known when it was made."
USAGE = "ARCHIVE --forecaster NAME [--hub-out DIR] [options]"


def rivals(text: str) -> list[str]:
    return [] if text == "none" else names(text)


def add_flags(flags: Flags) -> None:
    flags.common.add_argument("--forecaster", metavar="NAME", required=True, help="Whose forecasts to correct.")
    text = "The rivals whose forecasts are used too, or none. By default all are."
    flags.common.add_argument("--given", metavar="A,B", type=rivals, help=text)
    hub_out.add_flags(flags)
    text = "With --hub-out, the name to submit under. By default it is the forecaster's, ending in _corrected or _cal."
    flags.common.add_argument("--name", metavar="TEAM-MODEL", help=text)
    flags.add_archive(CorrectionOptions, ReadOptions)


def run(arguments: argparse.Namespace, extra: list[str]) -> int:
    from crosscal.api import run_correction
    from crosscal.report.export import to_csv

    options = stated_options(arguments, ReadOptions, CorrectionOptions)
    hub, request = hub_out.asked_for(arguments, arguments.name, "name"), request_of(arguments)
    if hub:
        request, options = hub.prepared(request, options, arguments.forecaster)
    correction = run_correction(request, arguments.forecaster, arguments.given, options)
    say_notes(correction.result.notes)
    print_bytes(hub.write(correction.result) if hub else to_csv(correction.table(), exact=True))
    return complain(correction.result.faults, [])
