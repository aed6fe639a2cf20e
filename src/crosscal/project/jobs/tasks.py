"""Runs one task of a dataset's plan as a job."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from crosscal._utils.progress import say
from crosscal.analysis.plan import Share
from crosscal.analysis.tasks import ScoredArchive, run_task
from crosscal.core.declaration import Stage
from crosscal.core.options import AnalysisOptions
from crosscal.project.cache.kept import load_archive
from crosscal.project.config import Settings
from crosscal.project.jobs.planning import plan_of
from crosscal.results.storage import load_results, save_results


def run_planned_task(
    settings: Settings, stage: str, shares: Mapping[str, str], inputs: Mapping[str, Any], output: str, threads: int
) -> None:
    """Run the task of a stage, shard and chunk.

    `shares` names the shard and the chunk, where the stage has them. `inputs` has the `archive` that reading left,
    and the folders of any tasks that are `needed` first.
    """
    options, plan = AnalysisOptions.pick(settings), plan_of(inputs["archive"], settings)
    shard, chunk = (Share.parse(shares.get(name, str(Share()))) for name in ("shard", "chunk"))
    task = plan.task(Stage(stage), shard, chunk)
    if [task] == (plan.of(Stage.BOOTSTRAP) or plan.of(Stage.TESTS))[:1] and (
        estimate := plan.estimate(options, threads)
    ):
        say(estimate)
    scored = ScoredArchive(load_archive(inputs["archive"], task.panels), options)
    parts = [load_results(Path(folder))[0] for folder in inputs.get("needed", ())]
    save_results(Path(output), run_task(task, scored, parts, threads))
