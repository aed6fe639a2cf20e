"""Messages and progress on standard error."""

import sys
import time
from collections.abc import Callable

EVERY = 10.0  # seconds between lines, so that short work prints nothing and logs stay short


listeners: list[Callable[[str], None]] = [lambda message: print(message, file=sys.stderr, flush=True)]


def say(message: str) -> None:
    for listener in listeners:
        listener(message)


def duration(seconds: float) -> str:
    if seconds < 100:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.1f} h"


class Progress:
    def __init__(self, what: str, total: float) -> None:
        self.what, self.total, self.done = what, total, 0.0
        self.start = self.shown = 0.0

    def advance(self, amount: float) -> None:
        now = time.monotonic()
        if not self.start:  # the first piece may include compiling, which would spoil the forecast
            self.start = self.shown = now
            self.total -= amount
            return
        self.done += amount
        if now - self.shown >= EVERY and 0 < self.done < self.total:
            self.shown, left = now, (now - self.start) * (self.total / self.done - 1)
            say(f"{self.what}: {self.done / self.total:.0%} done, about {duration(left)} left")
