"""Messages and progress on standard error: a bar on a terminal, and a few lines in a log."""

import sys
import threading
import time
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, Self

FIRST_LINE_AFTER = 10.0  # seconds, so that short work prints nothing
LONGEST_SILENCE = 600.0  # the wait doubles with each line up to this, so that logs stay short


class Kind(StrEnum):
    PROGRESS = "progress"  # the next one outdates it
    NOTE = "note"
    WARNING = "warning"  # shown even when all else is silenced


@dataclass
class _Output:
    quiet: bool = False
    relay: Callable[[Kind, str], None] | None = None  # takes the messages in place of standard error
    every: float | None = None  # seconds between lines of progress, where the relay leads to a bar


_output = _Output()
_bars: weakref.WeakSet[Any] = weakref.WeakSet()


def tell(kind: Kind, message: str) -> None:
    if _output.relay:
        _output.relay(kind, message)
    elif kind is Kind.WARNING or not _output.quiet:
        text = f"Warning: {message}" if kind is Kind.WARNING else message
        with suppress(OSError):  # the terminal may be gone, and the work can go on without it
            if bars := list(_bars):
                bars[0].write(text, file=sys.stderr)
            else:
                print(text, file=sys.stderr, flush=True)


def say(message: str) -> None:
    tell(Kind.NOTE, message)


def warn(message: str) -> None:
    tell(Kind.WARNING, message)


@contextmanager
def quiet(on: bool = True) -> Iterator[None]:
    """Show only warnings."""
    before, _output.quiet = _output.quiet, on
    try:
        yield
    finally:
        _output.quiet = before


def relay_to(relay: Callable[[Kind, str], None], every: float | None = None) -> None:
    """For a job of the workflow, whose messages reach the user through the command that started it."""
    _output.relay, _output.every = relay, every


def terminal_bar(**options: Any) -> Any:
    """A tqdm bar that leaves no trace, or None if nobody is watching."""
    if _output.quiet or _output.relay or not (sys.stderr and sys.stderr.isatty()):
        return None
    from tqdm import tqdm

    tqdm.monitor_interval = 0  # its thread would keep work from being shared among forked processes
    bar = tqdm(file=sys.stderr, leave=False, dynamic_ncols=True, **options)
    _bars.add(bar)
    return bar


def close_bars() -> None:
    """Clear the bars of work that an error cut short."""
    for bar in list(_bars):
        with suppress(OSError):
            bar.close()


def duration(seconds: float) -> str:
    if seconds < 100:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.1f} h"


class Progress:
    """Long work, in any unit. Threads may share it. It ends when the total is reached, or with its `with` block."""

    def __init__(self, what: str, total: float) -> None:
        self.what, self.total, self.done = what, total, 0.0
        self._lock = threading.Lock()
        self._first: tuple[float, float] | None = None  # when the first piece ended, and its size
        self._wait = _output.every or FIRST_LINE_AFTER
        self._shown = time.monotonic()
        self._bar = terminal_bar(
            desc=what, total=total, delay=1, smoothing=0.1, bar_format="{l_bar}{bar}| {remaining} left"
        )

    def advance(self, amount: float) -> None:
        with self._lock:
            self.done += amount
            if self.done >= self.total * (1 - 1e-9):
                self.close()
            elif self._bar is not None:
                self._bar.update(amount)
            else:
                self._line_if_due()

    def _line_if_due(self) -> None:
        now = time.monotonic()
        if self._first is None:  # the first piece may include compiling, which would spoil the forecast
            self._first, self._shown = (now, self.done), now
        start, before = self._first
        if now - self._shown >= self._wait and self.done > before:
            self._shown, self._wait = now, _output.every or min(2 * self._wait, LONGEST_SILENCE)
            left = (now - start) * (self.total - self.done) / (self.done - before)
            tell(Kind.PROGRESS, f"{self.what}: {self.done / self.total:.0%} done, about {duration(left)} left")

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()
