"""Estimates the time that a run of the workflow still needs, from the pace of its jobs so far."""

import time
from collections.abc import Callable, Iterable, Mapping

from crosscal._utils.progress import duration

Job = tuple[str, Mapping[str, str]]  # a rule and its wildcards
ALONE = ("write_report", "publish_report")  # these run last, so more cores do not hasten them
LONG = 120.0  # seconds of work
LEAST_DONE = 0.02  # the share of the work from which its pace is believed


def _key(job: Job) -> tuple[str, ...]:
    return job[0], *(value for _, value in sorted(job[1].items()))


class TimeLeft:
    """`seconds` gives the work of a job for one core. The pace allows for the cores, their speed and any queue."""

    def __init__(
        self, seconds: Callable[[str, Mapping[str, str]], float], clock: Callable[[], float] = time.monotonic
    ) -> None:
        self._seconds, self._clock = seconds, clock
        self._left: dict[tuple[str, ...], float] = {}
        self._start = self._measured = clock()
        self._done = 0.0

    def expect(self, jobs: Iterable[Job]) -> None:
        """Take the list of all jobs that have not ended."""
        self._left, self._start = {_key(job): self._seconds(*job) for job in jobs}, self._clock()

    def finish(self, job: Job) -> None:
        self._done += self._left.pop(_key(job), 0.0)
        self._measured = self._clock()

    def text(self) -> str:
        """Say how much is left. It is empty while that is not known, and for a run that is short anyway."""
        left = sum(self._left.values())
        if not left or left + self._done < LONG:
            return ""
        if self._done < LEAST_DONE * left:
            return f"about {duration(left)} of work for one core is left"
        alone = sum(seconds for (rule, *_), seconds in self._left.items() if rule in ALONE)
        pace, since = (self._measured - self._start) / self._done, self._clock() - self._measured
        needed = (left - alone) * pace + alone
        return f"about {duration(max(needed - since, needed / 4))} left in all"
