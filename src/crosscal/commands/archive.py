"""The commands that take one archive."""

import argparse
import sys

from crosscal.commands.common import complain, usable_cores
from crosscal.messages import condensed
from crosscal.pipeline.settings import option_schema
from crosscal.progress import say


def evaluate(arguments: argparse.Namespace, extra: list[str]) -> int:
    from crosscal.api import run_evaluation
    from crosscal.report.tables import to_csv

    options = {key: value for key, value in vars(arguments).items() if key in option_schema()["properties"]}
    pairs = options.pop("columns", [])
    options["columns"] = {role: [name for own, name in pairs if own == role] for role, _ in pairs}
    outcomes = options.pop("outcomes", None)
    results = run_evaluation(arguments.archive, outcomes, usable_cores(arguments), arguments.out, options)
    for note in condensed(results.notes):
        say(f"Note: {note}")
    sys.stdout.buffer.write(to_csv(results.tables["tests"]).encode())
    sys.stdout.flush()
    if arguments.out:
        say(f"Report: {(arguments.out / 'index.html').resolve()}")
    return complain(results.faults, [])
