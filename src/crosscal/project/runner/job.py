"""Runs the work of one script: with a log, with messages and errors that reach the user, and with a seal."""

import os
import re
import sys
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from crosscal._utils import progress
from crosscal._utils.collector import collect_seldom
from crosscal._utils.progress import Kind
from crosscal.core.errors import CrosscalError, InputError
from crosscal.project.cache.folders import remove_other_splits
from crosscal.project.cache.seals import sealing

# The commands pick these lines out of Snakemake's output and of the jobs' logs.
_ERROR = re.compile(r"crosscal error (\d): (.*)")
_MESSAGE = re.compile(rf"crosscal ({'|'.join(Kind)}): (.*)")
WATCHED = "CROSSCAL_WATCHED"  # set in the environment of jobs whose progress feeds a bar

collect_seldom()  # every script imports this module first


def message_line(kind: Kind, message: str) -> str:
    return "\n".join(f"crosscal {kind}: {line}" for line in message.splitlines())


def message_in(line: str) -> tuple[Kind, str] | None:
    found = _MESSAGE.match(line)
    return (Kind(found[1]), found[2]) if found else None


def error_line(error: CrosscalError) -> str:
    return "\n".join(f"crosscal error {error.exit_code}: {line}" for line in str(error).splitlines())


def error_in(text: str) -> CrosscalError | None:
    """Rebuild the error that `error_line` wrote somewhere in the text."""
    if not (found := _ERROR.findall(text)):
        return None
    kind = InputError if int(found[0][0]) == InputError.exit_code else CrosscalError
    return kind("\n".join(dict.fromkeys(line for _, line in found)))


@contextmanager
def _logged(log: str) -> Iterator[None]:
    """Send messages to the log and to standard error. A fault of the user's ends the job without a traceback."""

    def record(text: str) -> None:
        sys.stderr.write(text + "\n")  # in one piece, as jobs share the stream
        sys.stderr.flush()
        with suppress(OSError), open(log, "a", encoding="utf-8") as file:
            print(text, file=file)

    def relay(kind: Kind, message: str) -> None:
        record(message_line(kind, message))

    with suppress(OSError):
        Path(log).write_bytes(b"")
    progress.relay_to(relay, every=1.0 if WATCHED in os.environ else None)
    try:
        yield
    except CrosscalError as error:
        record(error_line(error))
        sys.exit(error.exit_code)
    except Exception:
        record(traceback.format_exc())
        sys.exit(1)


def run_job[**Arguments](
    job: Any, work: Callable[Arguments, Iterable[Path] | None], *args: Arguments.args, **kwargs: Arguments.kwargs
) -> None:
    """Call `work`, and seal its outputs. `job` is the object that Snakemake gives a script.

    `work` returns the files that it wrote beyond the rule's outputs, if there are any.
    """
    with _logged(job.log[0]), sealing(job.input, job.output, dict(job.params.items())) as written:
        remove_other_splits(Path(job.output[0]))
        written += map(str, work(*args, **kwargs) or ())
