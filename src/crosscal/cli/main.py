"""The entry point: it starts a command, and turns a fault or a signal into a message and an exit code."""

import _thread
import os
import signal
import sys
import threading
from contextlib import suppress
from typing import Any

from crosscal._utils import disk, progress
from crosscal._utils.collector import collect_seldom
from crosscal.cli.arguments import COMMANDS, parsed
from crosscal.cli.output import write_wholly
from crosscal.core.errors import CrosscalError

_stop_asked = threading.Event()


def _stop(number: int, frame: object) -> None:
    if _stop_asked.is_set() and number == getattr(signal, "SIGHUP", None):
        return  # a closed terminal sends it twice, and the second must not cut the tidying short
    _stop_asked.set()
    raise KeyboardInterrupt


def _stop_again(lost: Any) -> None:
    """Python drops an exception that is raised in a finaliser or a callback, as happens while numba compiles."""
    if isinstance(lost.exc_value, KeyboardInterrupt):
        number = signal.SIGTERM  # whose handler is ours even where SIGINT is ignored
        threading.Timer(0.05, _thread.interrupt_main, [number]).start()
    else:
        sys.__unraisablehook__(lost)


def _stop_on_signals() -> None:
    """Ctrl-C, `kill` and a closed terminal all end a command in order. What `nohup` or `&` ignores stays ignored."""
    signal.signal(signal.SIGTERM, _stop)
    for name in ("SIGINT", "SIGHUP"):
        if (number := getattr(signal, name, None)) and signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, _stop)
    sys.unraisablehook = _stop_again


def _command(words: list[str]) -> int:
    split = words.index("--") if "--" in words and words[0] in ("run", "update") else len(words)
    arguments = parsed(words[:split])
    try:
        return COMMANDS[arguments.command].run(arguments, words[split + 1 :])
    except Exception:
        if _stop_asked.is_set():  # compiled code turns the interruption into an error of its own
            raise KeyboardInterrupt from None
        raise
    finally:
        progress.close_bars()


def main(argv: list[str] | None = None) -> int:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the matrices are small, and --cores is the one limit
    os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")  # so that numpy can use again what Arrow has freed
    try:
        if argv is None:
            collect_seldom()
            write_wholly()
            _stop_on_signals()
        return _command(sys.argv[1:] if argv is None else argv)
    except KeyboardInterrupt:
        with suppress(OSError):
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
