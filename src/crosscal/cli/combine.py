"""The command `crosscal combine`."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING, Any

from crosscal._utils.progress import say
from crosscal.cli import hub_out
from crosscal.cli.common import complain, print_bytes, request_of
from crosscal.cli.flags import Flags, stated_options
from crosscal.core.notes import Log, say_notes
from crosscal.core.options import EVERY_ROUND, CombinationOptions, QuantileOptions, ReadOptions

if TYPE_CHECKING:
    from crosscal.api import Request

SUMMARY = "Print one forecaster made from many as CSV, each forecast weighted by what was known when it was made."
USAGE = "ARCHIVE [--name NAME] [--members A,B] [--against NAME] [--out DIR] [--hub-out DIR] [options]"
OPTIONS = CombinationOptions, QuantileOptions, ReadOptions


def add_flags(flags: Flags) -> None:
    text = "Report the gain over this forecaster. By default it is the hub's own ensemble, if there is one."
    flags.common.add_argument("--against", metavar="NAME", help=text)
    text = (
        "Also test the combination and its members, and write the forecasts, the weights, their picture and a page to "
        "this folder. A summary is then printed in place of the forecasts."
    )
    flags.common.add_argument("--out", metavar="DIR", type=Path, help=text)
    hub_out.add_flags(flags)
    flags.add_archive(*OPTIONS)


def _print_forecasts(
    request: Request, options: dict[str, Any], against: str | None, hub: hub_out.HubOut | None
) -> list[str]:
    """Print the table, or write the hub's files. For those, the other rounds are worked out only to compare scores."""
    from crosscal.analysis.replay.gains import gain_table
    from crosscal.api import run_combination
    from crosscal.report.export import to_csv
    from crosscal.report.gains import gains_text

    round_id = hub.round if hub and against is None else EVERY_ROUND
    combination, log = run_combination(request, options, against, round_id), Log()
    gains = gain_table(combination, against, log) if round_id == EVERY_ROUND else None
    say_notes([*combination.archive.notes, *log.messages()])
    print_bytes(hub.write(combination.archive) if hub else to_csv(combination.table(), exact=True))
    if gains is not None and len(gains):
        say(gains_text(combination.name, gains))
    return combination.archive.faults


def _write_replay(
    request: Request, options: dict[str, Any], against: str | None, hub: hub_out.HubOut | None, out: Path
) -> list[str]:
    from crosscal.api import run_replay
    from crosscal.report.gains import gain_lines

    replay = run_replay(request, against, out, options)
    say_notes(replay.notes, "in tables/notes.csv")
    print_bytes("\n".join([repr(replay), *gain_lines(replay.gains), ""]).encode())
    say(f"Page: {(out / 'index.html').resolve()}")
    if hub:
        print_bytes(b"\n" + hub.write(replay.forecasts))
    return replay.forecasts.faults


def run(arguments: argparse.Namespace, extra: list[str]) -> int:
    request, options = request_of(arguments), stated_options(arguments, *OPTIONS)
    if hub := hub_out.asked_for(arguments, options.get("name", CombinationOptions.name)):
        request, options = hub.prepared(request, options)
    work = request, options, arguments.against, hub
    return complain(_write_replay(*work, arguments.out) if arguments.out else _print_forecasts(*work), [])
