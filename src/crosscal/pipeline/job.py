"""What every script of the workflow needs: a log, clean errors, and files to pass on."""

import pickle
import sys
import traceback
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from crosscal import disk, progress
from crosscal.errors import CrosscalError

# The commands pick these lines out of Snakemake's output and of the jobs' logs.
SAID, ERROR = "crosscal: ", "crosscal error "


def error_line(error: CrosscalError) -> str:
    return "\n".join(f"{ERROR}{error.exit_code}: {line}" for line in str(error).splitlines())


@contextmanager
def logged(log: str) -> Iterator[None]:
    """Send messages to the log and to standard error. A fault of the user's ends the job without a traceback."""

    def record(text: str) -> None:
        print(text, file=sys.stderr, flush=True)
        with suppress(OSError), open(log, "a", encoding="utf-8") as file:
            print(text, file=file)

    with suppress(OSError):
        Path(log).write_bytes(b"")
    progress.listeners[:] = [lambda message: record(SAID + message)]
    try:
        yield
    except CrosscalError as error:
        record(error_line(error))
        sys.exit(error.exit_code)
    except Exception:
        record(traceback.format_exc())
        sys.exit(1)


# Files under work/ are a cache. The code's hash is a parameter of each rule, so no release reads another's.
def save(path: str, value: Any) -> None:
    disk.write(path, pickle.dumps(value, protocol=5))


def restore_files(paths: Iterable[str]) -> dict[str, bytes]:
    """The report's files by name, from the parts that several jobs saved."""
    return {name: content for path in paths for name, content in restore(path).items()}


def restore(path: str) -> Any:
    return pickle.loads(Path(path).read_bytes())
