"""The command `crosscal evaluate`."""

import argparse
import sys
from pathlib import Path

from crosscal._utils.progress import say
from crosscal.cli.common import complain, print_bytes, request_of
from crosscal.cli.flags import Flags, stated_options
from crosscal.core.notes import say_notes
from crosscal.core.options import AnalysisOptions, ReadOptions

SUMMARY = "Judge the forecasters of one archive, and print the table of tests as CSV."
USAGE = "ARCHIVE [--out DIR] [options]"


def add_flags(flags: Flags) -> None:
    flags.common.add_argument("--out", metavar="DIR", type=Path, help="Write the report and all tables to this folder.")
    flags.add_archive(ReadOptions, AnalysisOptions)


def run(arguments: argparse.Namespace, extra: list[str]) -> int:
    from crosscal.api import main_table, run_evaluation
    from crosscal.report.export import csv_pieces
    from crosscal.report.terminal import columns_lines, scorecard_text, summary_text
    from crosscal.results.stored import chunks

    options = stated_options(arguments, ReadOptions, AnalysisOptions)
    evaluation = run_evaluation(request_of(arguments), arguments.out, options)
    for line in columns_lines(evaluation):
        say(line)
    say_notes(evaluation.notes, "in tables/notes.csv, with --out")
    for piece in csv_pieces(chunks(main_table(evaluation))):
        print_bytes(piece)
    code = complain(evaluation.faults, [])
    if sys.stderr.isatty():
        say(f"\n{scorecard_text(evaluation)}")
    say(f"\n{summary_text(evaluation)}")
    if arguments.out:
        say(f"\nReport: {(arguments.out / 'index.html').resolve()}")
    return code
