"""Plans the tasks that assess one archive.

`assess` runs them in a loop, and the workflow runs each as a job. The Snakefile plans on every run, so this module
works from the sizes of the panels alone and imports no numerics.
"""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import NamedTuple, Self

from crosscal._utils.progress import duration
from crosscal.analysis.cost import Cost, PanelSize, total_cost
from crosscal.core.declaration import Stage
from crosscal.core.errors import InputError, suggest
from crosscal.core.notes import Note
from crosscal.core.options import AnalysisOptions
from crosscal.core.settings import JobOptions

MOST_PAIRS = 2_000_000  # of forecaster and reference set. A larger archive gets only its overview
PAIRS_PER_SHARD = 20_000
BOOTSTRAP_SECONDS_PER_SHARD = 3600  # on one core
REPLICATES_PER_CHUNK = 50_000
FORECASTS_PER_JOB = 200_000  # in a step of the overview
LONG = 20.0  # seconds, above which the user gets an estimate


class Share(NamedTuple):
    """One of several parts of some work, counted from 0. In the name of a file it reads 2-of-5."""

    number: int = 0
    among: int = 1

    @classmethod
    def parse(cls, text: str) -> Self:
        return cls(*map(int, text.split("-of-")))

    @classmethod
    def every(cls, among: int) -> list[Self]:
        return [cls(number, among) for number in range(among)]

    def __str__(self) -> str:
        return f"{self.number}-of-{self.among}"


@dataclass(frozen=True)
class Task:
    """A piece of work that can run by itself, once the tasks that it needs have."""

    stage: Stage
    panels: range  # their positions in the archive
    shard: Share = Share()  # which run of consecutive panels that is, or its share of a step of the overview
    chunk: Share = Share()  # of a bootstrap's replicates
    illustrated: frozenset[int] = frozenset()  # the panels that get figures, counted from the task's first
    needs: tuple[Task, ...] = ()


@dataclass(frozen=True)
class Plan:
    """The tasks for one archive, each after those that it needs."""

    tasks: list[Task]
    cost: Cost  # of all but the overview
    notes: tuple[Note, ...] = ()

    def of(self, stage: Stage) -> list[Task]:
        return [task for task in self.tasks if task.stage is stage]

    def task(self, stage: Stage, shard: Share, chunk: Share) -> Task:
        return next(task for task in self.of(stage) if (task.shard, task.chunk) == (shard, chunk))

    def estimate(self, options: AnalysisOptions, cores: int) -> str | None:
        """Say how long the tests will take and what would cost less, unless they are quick."""
        pairs, bootstrap, tests = self.cost
        if bootstrap + tests <= LONG:
            return None
        cheaper = "fewer --references"
        if bootstrap > tests:
            cheaper = f"{'' if options.stop_early else '--stop-early and '}fewer --bootstrap replicates"
        return (
            f"Estimate: {pairs:,} pairs of forecaster and reference set take {'at most ' * options.stop_early}about "
            f"{duration(bootstrap / cores + tests)} on {cores} core{'s' * (cores > 1)}. The option --overview gives "
            f"the overall verdicts without them, and {cheaper} cost less."
        )


def split(sizes: Sequence[PanelSize], count: int) -> list[range]:
    """Cut the panels into `count` runs of about equal work. No option moves the cuts."""
    work = list(accumulate(1 + len(size.forecasters) ** 2 * size.periods for size in sizes))
    ends = [0]
    for number in range(1, count):
        even = 1 + bisect_left(work, work[-1] * number / count)
        ends.append(min(max(even, ends[-1] + 1), len(sizes) - (count - number)))  # none is empty
    return [range(start, end) for start, end in pairwise([*ends, len(sizes)])]


def _check_references(sizes: Sequence[PanelSize], options: AnalysisOptions) -> None:
    known = sorted({name for size in sizes for name in size.forecasters})
    for members in () if isinstance(options.references, str) else options.references:
        if known and (unknown := [name for name in members if name not in known]):
            advice = suggest(unknown[0], known)
            raise InputError(f"A reference set names '{unknown[0]}', who is not in the archive. {advice}")


def _shards_needed(sizes: Sequence[PanelSize], cost: Cost) -> int:
    jobs = max(cost.pairs / PAIRS_PER_SHARD, cost.bootstrap_seconds / BOOTSTRAP_SECONDS_PER_SHARD)
    return min(math.ceil(jobs), len(sizes))


def _over_the_limit(sizes: Sequence[PanelSize], cost: Cost) -> Note:
    hours = (cost.bootstrap_seconds + cost.test_seconds) / 3600
    return Note(
        "overview only",
        f"The archive has {cost.pairs:,} pairs of forecaster and reference set, which is over the limit of "
        f"{MOST_PAIRS:,}. So it gets only the overview. To test a part in detail, choose it with --series, --horizons "
        f"or --forecasters, or the settings of those names. To test all of it, which takes about {hours:,.0f} hours "
        f"of one core, set shards: {_shards_needed(sizes, cost)} in a project and run that with --profile slurm.",
    )


def _overview(sizes: Sequence[PanelSize], as_jobs: bool) -> list[Task]:
    """List the overview's tasks. It is a single one unless a large archive's steps can be shared among jobs."""
    everything, count = range(len(sizes)), math.ceil(sum(size.forecasts for size in sizes) / FORECASTS_PER_JOB)
    if not as_jobs or count <= 1:
        return [Task(Stage.OVERVIEW, everything)]
    first = tuple(Task(Stage.BY_SERIES, everything, share) for share in Share.every(count))
    second = tuple(Task(Stage.BY_FORECASTER, everything, share, needs=first) for share in Share.every(count))
    return [*first, *second, Task(Stage.OVERVIEW, everything, needs=first + second)]


def plan(sizes: Sequence[PanelSize], options: AnalysisOptions, jobs: JobOptions | None = None) -> Plan:
    """List the tasks for an archive whose panels have these sizes.

    The tests are cut into shards, which bounds their memory. With `jobs`, the bootstraps are cut into chunks too, and a
    large overview into steps. Without, all will run in one process. The results are the same either way.
    """
    tasks, nothing = _overview(sizes, bool(jobs)), Cost(0, 0.0, 0.0)
    if options.overview:
        return Plan(tasks, nothing)
    _check_references(sizes, options)
    cost = total_cost(sizes, options)
    if cost.pairs > MOST_PAIRS and not (jobs and jobs.shards):
        return Plan(tasks, nothing, (_over_the_limit(sizes, cost),))
    shards = max(min((jobs and jobs.shards) or _shards_needed(sizes, cost), len(sizes)), 1)
    chunks = 0
    if jobs and "cep" in options.chosen_tests:
        chunks = jobs.chunks or math.ceil(options.bootstrap / REPLICATES_PER_CHUNK)
    for shard, panels in zip(Share.every(shards), split(sizes, shards), strict=True):
        bootstraps = tuple(Task(Stage.BOOTSTRAP, panels, shard, chunk) for chunk in Share.every(chunks))
        illustrated = frozenset(at - panels.start for at in panels if sizes[at].rank < options.figures)
        tasks += [*bootstraps, Task(Stage.TESTS, panels, shard, illustrated=illustrated, needs=bootstraps)]
    return Plan(tasks, cost)
