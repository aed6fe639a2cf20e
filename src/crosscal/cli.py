"""The entry point: it starts a command, and turns a fault or a signal into a message and an exit code."""

import os
import signal
import sys

from crosscal import disk
from crosscal.arguments import parser
from crosscal.commands import archive, project, run
from crosscal.errors import CrosscalError

COMMANDS = {
    "run": run.run,
    "update": project.update,
    "repeat": project.repeat,
    "init": project.init,
    "evaluate": archive.evaluate,
}


def main(argv: list[str] | None = None) -> int:
    words = sys.argv[1:] if argv is None else argv
    split = words.index("--") if "--" in words and words[0] in ("run", "update") else len(words)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the matrices are small, and --cores is the one limit
    try:
        arguments = parser().parse_args(words[:split])
        if argv is None:
            signal.signal(signal.SIGTERM, signal.default_int_handler)
        return COMMANDS[arguments.command](arguments, words[split + 1 :])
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
