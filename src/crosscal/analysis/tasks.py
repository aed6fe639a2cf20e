"""Runs the tasks of a plan."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from crosscal._utils.memory import give_back
from crosscal._utils.progress import Progress, say
from crosscal.analysis.by_forecaster import forecaster_results
from crosscal.analysis.by_series import OUTLINES, series_results
from crosscal.analysis.cases import ScoredPanel
from crosscal.analysis.detail import detail_results
from crosscal.analysis.finish import finish
from crosscal.analysis.overview import last_results, overview_results
from crosscal.analysis.plan import Task, plan
from crosscal.analysis.tests.bootstrap import bootstrap_share
from crosscal.analysis.workload import panel_sizes
from crosscal.archive.model import Archive
from crosscal.core.declaration import Stage, plain
from crosscal.core.options import AnalysisOptions
from crosscal.results.contents import Results, joined
from crosscal.results.evaluation import Evaluation
from crosscal.results.storage import set_aside

COUNTS = "counts"  # the one table of a bootstrap's task


class ScoredArchive:
    """An archive's forecasts, set against their outcomes."""

    def __init__(self, archive: Archive, options: AnalysisOptions) -> None:
        self.archive, self.options = archive, options
        self.panels = [ScoredPanel(panel, options) for panel in archive.panels]


def run_task(
    task: Task,
    scored: ScoredArchive,
    needed: Sequence[Results] = (),
    threads: int = 1,
    progress: Progress | None = None,
) -> Results:
    """Do one task. `scored` holds just the task's panels, and `needed` the results of the tasks that it needs."""
    archive, panels, options = scored.archive, scored.panels, scored.options
    match task.stage:
        case Stage.BY_SERIES:
            return series_results(panels, archive.name, threads, task.shard)
        case Stage.BY_FORECASTER:
            outlines = pd.concat([part.tables[OUTLINES] for part in needed])
            return forecaster_results(panels, options, archive.absent, outlines, threads, task.shard)
        case Stage.OVERVIEW if needed:
            return last_results(archive, options, threads, panels, joined(needed))
        case Stage.OVERVIEW:
            return overview_results(archive, options, threads, panels)
        case Stage.BOOTSTRAP:
            return Results({COUNTS: bootstrap_share(panels, options, threads, task.chunk)})
    return detail_results(
        panels, options, threads, [part.tables[COUNTS] for part in needed], task.illustrated, progress
    )


def run_plan(archive: Archive, options: AnalysisOptions, threads: int = 1) -> Evaluation:
    """Plan an archive's tasks, and run them one after another in this process."""
    planned = plan(panel_sizes(archive.panels), options)
    if estimate := planned.estimate(options, threads):
        say(estimate)

    def run(task: Task, progress: Progress | None = None) -> Results:
        own = replace(archive, panels=archive.panels[task.panels.start : task.panels.stop])
        return set_aside(run_task(task, ScoredArchive(own, options), (), threads, progress))

    parts = [run(task) for task in planned.of(Stage.OVERVIEW)]
    give_back()
    with Progress("Tests", planned.cost.bootstrap_seconds + planned.cost.test_seconds) as progress:
        parts += [run(task, progress) for task in planned.of(Stage.TESTS)]
    return finish(parts, plain(options) | archive.options.off_default(), planned.notes)
