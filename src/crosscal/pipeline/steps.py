"""Snakemake's output, told as named steps: one bar on a terminal, and a line for each step in a log."""

import re
import time

from crosscal import progress
from crosscal.pipeline.job import message_in
from crosscal.progress import Kind

NAMED_SINGLY = 40  # steps; after these, a log gets a line at most once a minute
_BAR = "Step {n} of {total} |{bar:12}| {desc}"
_STARTED = re.compile(r"Job (\d+): (.+)")  # a rule's `message`
_ENDED = re.compile(r"Finished jobid: (\d+)|\s+jobid: (\d+)")  # the second is part of an error
_COUNT = re.compile(r"(\d+) of (\d+) steps")
_TOTAL = re.compile(r"total +(\d+)")


class Steps:
    def __init__(self, verbose: bool = False) -> None:
        self.verbose = verbose  # pass on all that Snakemake says
        self.running: dict[str, str] = {}  # the steps' names, by job number
        self.done = self.total = self.started = 0
        self._named = 0.0
        self.bar = None if verbose else progress.terminal_bar(total=1, delay=0.1, bar_format=_BAR)

    def read(self, line: str) -> None:
        if message := message_in(line):
            if message[0] is Kind.PROGRESS and self.bar is not None:
                self._draw(message[1])
            else:
                progress.tell(*message)
        elif self.verbose:
            progress.say(line)
        elif found := _STARTED.match(line):
            self.running[found[1]] = found[2]
            self.started += 1
            self._announce(found[2])
        elif found := _ENDED.match(line):
            self.running.pop(found[1] or found[2], None)
        elif found := _COUNT.match(line):
            self.done, self.total = int(found[1]), int(found[2])
            self._draw()
        elif (found := _TOTAL.fullmatch(line)) and not self.total:
            self.total = int(found[1])

    def _announce(self, name: str) -> None:
        if self.bar is not None:
            self._draw()
        elif self.started <= NAMED_SINGLY or time.monotonic() - self._named > 60:
            self._named = time.monotonic()
            progress.tell(Kind.PROGRESS, f"Step {self._step()} of {self.total}: {name}")

    def _step(self) -> int:
        return min(self.done + len(self.running), self.total)

    def _draw(self, detail: str = "") -> None:
        if self.bar is not None and self.running:
            names = list(self.running.values())
            text = "; ".join(names) if len(names) <= 2 else f"{names[0]}, and {len(names) - 1} more"
            self.bar.total, self.bar.n, self.bar.delay = self.total, self._step(), 0
            self.bar.set_description_str(f"{text} ({detail})" if detail else text)

    def close(self) -> None:
        if self.bar is not None:
            self.bar.close()
