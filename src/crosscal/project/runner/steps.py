"""Show Snakemake's jobs as named steps: one bar on a terminal, and a line for each step in a log."""

import time
from collections.abc import Mapping

from crosscal.project.runner.job import message_in
from crosscal._utils import progress
from crosscal._utils.progress import Kind
from crosscal.project.runner.events import Counted, Event, JobFailed, JobFinished, JobStarted, Planned, Remaining
from crosscal.project.runner.time_left import Job, TimeLeft

NAMES = {
    "download": "Fetching {source}",
    "parse_hub_files": "Parsing files of {dataset}",
    "read_dataset": "Reading {dataset}",
    "outline_series": "Scoring the forecasts of {dataset}",
    "judge_forecasters": "Judging the forecasters of {dataset}",
    "judge_overall": "Judging the forecasters of {dataset} overall",
    "bootstrap_cep": "Bootstrapping CEP for {dataset}",
    "run_tests": "Testing {dataset}",
    "correct_forecasts": "Correcting or combining forecasts of {archive}",
    "draw_figures": "Drawing the figures of {dataset}",
    "write_table": "Writing the table {table}",
    "write_report": "Writing the tables and the page",
    "publish_report": "Putting the report in place",
    "simulate": "Simulating the study '{study}'",
    "report_simulations": "Writing the page of simulations",
    "report_validity": "Writing the page on validity",
}
NAMED_SINGLY = 40  # steps; after these, a log gets a line at most once a minute
_BAR = "Step {n} of {total} |{bar:12}| {desc}"


def step_name(rule: str, wildcards: Mapping[str, str]) -> str:
    """Name a job for the user. Shards and chunks are counted from 1 here, and left out if there is only one."""
    parts = [NAMES[rule].format(**wildcards)]
    for what in ("shard", "chunk"):
        number, _, count = wildcards.get(what, "0-of-1").partition("-of-")
        if count != "1":
            parts.append(f"{what} {int(number) + 1} of {count}")
    return ", ".join(parts)


class Steps:
    """The progress of one run of Snakemake. In verbose mode its own text is shown, and now and then the time left."""

    def __init__(self, time_left: TimeLeft, verbose: bool = False) -> None:
        self.time_left, self.verbose = time_left, verbose
        self.running: dict[int, Job] = {}  # by their numbers
        self.done = self.total = self.started = 0
        self._targets = 0  # rules such as `all`, which Snakemake counts although they do nothing
        self._named = time.monotonic()
        self._detail = ""  # the last progress of a job
        self._silence = 60.0
        self.bar = None if verbose else progress.terminal_bar(total=1, delay=0.1, bar_format=_BAR)

    def show_line(self, line: str) -> None:
        """Pass on a line of standard error if it is a job's message, or in verbose mode."""
        if message := message_in(line):
            if message[0] is Kind.PROGRESS and self.bar is not None:
                self._detail = message[1]
                self._draw()
            else:
                progress.tell(*message)
        elif self.verbose:
            progress.say(line)

    def show_event(self, event: Event) -> None:
        match event:
            case Planned(jobs):
                self._targets = sum(count for rule, count in jobs.items() if rule not in NAMES)
                self.total = sum(jobs.values()) - self._targets
            case Remaining(jobs):
                self.time_left.expect(named := [job for job in jobs if job[0] in NAMES])
                self.total = self.done + len(named)
            case JobStarted(number, rule, wildcards) if rule in NAMES:
                self._start(number, (rule, wildcards))
            case JobFinished(number) if number in self.running:
                self.time_left.finish(self.running.pop(number))
                self._detail = ""
            case JobFailed(number):
                self.running.pop(number, None)
            case Counted(done, total):
                self.done, self.total = done, total - self._targets
        self._tick()

    def _tick(self) -> None:
        """Renew the time left, even if no step has begun for long, as on a cluster."""
        if self.bar is not None:
            self._draw()
        elif self.running and time.monotonic() - self._named > self._silence and self.time_left.text():
            self._silence = min(2 * self._silence, progress.LONGEST_SILENCE)
            self._line(self._running_text())

    def _start(self, number: int, job: Job) -> None:
        self.running[number] = job
        self.started += 1
        is_due = self.started <= NAMED_SINGLY or time.monotonic() - self._named > 60
        if self.bar is None and is_due and not self.verbose:
            self._line(step_name(*job))

    def _line(self, text: str) -> None:
        self._named, left = time.monotonic(), self.time_left.text()
        progress.tell(Kind.PROGRESS, f"Step {self._step()} of {self.total}: {text}{f' ({left})' if left else ''}")

    def _step(self) -> int:
        return min(self.done + len(self.running), self.total)

    def _running_text(self) -> str:
        names = [step_name(*job) for job in self.running.values()]
        return "; ".join(names) if len(names) <= 2 else f"{names[0]}, and {len(names) - 1} more"

    def _draw(self) -> None:
        if self.bar is not None and self.running:
            self.bar.total, self.bar.n, self.bar.delay = self.total, self._step(), 0
            left = self.time_left.text()
            text = f"{self._running_text()} ({self._detail})" if self._detail else self._running_text()
            self.bar.set_description_str(f"{left.capitalize()}. {text}" if left else text)

    def close(self) -> None:
        if self.bar is not None:
            self.bar.close()
