"""The flag --hub-out, which `crosscal correct` and `crosscal combine` share."""

import argparse
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from crosscal._utils.text import printable
from crosscal.cli.flags import Flags, stated_options
from crosscal.core.declaration import declarations
from crosscal.core.errors import InputError
from crosscal.core.notes import Log, say_notes
from crosscal.core.options import ReadOptions, SubmissionOptions

if TYPE_CHECKING:
    from crosscal.api import Request
    from crosscal.archive.model import Archive


def add_flags(flags: Flags) -> None:
    text = (
        "Write the hub's submission files under DIR/TEAM-MODEL/, and print their paths in place of the forecasts. DIR "
        "may be the model-output of the hub's clone."
    )
    flags.common.add_argument("--hub-out", metavar="DIR", type=Path, help=text)
    flags.add_options(declarations(SubmissionOptions).values())


class HubOut:
    """Checks what it can before the hub is read, and writes the files afterwards. Its imports are slow, and so late."""

    def __init__(self, arguments: argparse.Namespace, name: str | None) -> None:
        from crosscal.io.hubverse.writing.destination import Destination
        from crosscal.io.hubverse.writing.models import check_name
        from crosscal.io.settings import checked_keywords

        stated = checked_keywords(stated_options(arguments, SubmissionOptions), SubmissionOptions)
        self.round, self._name = str(SubmissionOptions.pick(stated).round), name
        self._destination = Destination(arguments.hub_out)
        if name is not None:
            check_name(name)
            self._destination.check_model(name)

    def prepared(
        self, request: Request, keywords: Mapping[str, Any], corrected: str | None = None
    ) -> tuple[Request, dict[str, Any]]:
        """Read the hub. Give the request and the keywords with which to combine it, or to correct one forecaster."""
        from crosscal.io.settings import checked_keywords
        from crosscal.postprocess.for_hub import hub_levels, without_earlier_correction

        rest = {key: own for key, own in keywords.items() if key not in declarations(ReadOptions)}
        reading = checked_keywords({key: keywords[key] for key in keywords.keys() - rest.keys()}, ReadOptions)
        archive = request.archive(ReadOptions.pick(reading))
        rest["quantile_levels"] = hub_levels(archive, rest.get("quantile_levels", ()))
        if corrected is not None:
            archive = without_earlier_correction(archive, corrected, self._name)
        return request._replace(source=archive, outcomes=None), rest

    def write(self, result: Archive) -> bytes:
        """Write the files, and give their paths as lines to print."""
        from crosscal.io.hubverse.writing.submission import submissions

        log = Log()
        paths = self._destination.write(result, submissions(result, self.round, self._name, log), log)
        say_notes(log.messages(), "for other rounds or models")
        return "".join(f"{printable(str(path))}\n" for path in paths).encode()


def asked_for(arguments: argparse.Namespace, name: str | None, *own_flags: str) -> HubOut | None:
    """Follow --hub-out, if it is given. Without it, --round and the command's `own_flags` for it are refused."""
    if arguments.hub_out is not None:
        return HubOut(arguments, name)
    for flag in ("round", *own_flags):
        if getattr(arguments, flag, None) is not None:
            raise InputError(
                f"--{flag} acts only on a hub's submission files. Give --hub-out DIR too, or leave it out."
            )
    return None
