"""Brings the results of all datasets and shards together, and writes the tables and the page."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from crosscal._utils import disk
from crosscal.analysis.finish import finish
from crosscal.core.declaration import Stage
from crosscal.core.errors import InputError
from crosscal.core.notes import say_notes
from crosscal.io.download.store import Store
from crosscal.project.bundle import published
from crosscal.project.config import Settings, reported_settings, settings_without_effect
from crosscal.project.history.changes import changes_for_page
from crosscal.project.jobs.draft import FACTS, FILES
from crosscal.project.jobs.fetched import stale_messages
from crosscal.project.jobs.planning import kept_sizes, plan_of
from crosscal.report.files import write_files
from crosscal.report.page import ProjectNews
from crosscal.report.terminal import scorecard_text, summary_text
from crosscal.results.contents import Results
from crosscal.results.evaluation import Evaluation
from crosscal.results.storage import load_results, load_table
from crosscal.studies.beside_paper import beside_paper, paper_lines, paper_matrices


def _refuse_shared_series(archives: Sequence[str]) -> None:
    names = Counter(name for path in archives for name in {size.series for size in kept_sizes(path)})
    if shared := [name for name, count in names.items() if count > 1]:
        raise InputError(f"Settings: two archives have a series '{shared[0]}'. Give one of them a prefix.")


def project_evaluation(
    archives: Sequence[str], overviews: Sequence[str], shards: Sequence[str], settings: Settings
) -> Evaluation:
    """Finish the tasks of all datasets. The large tables stay in the files that the tasks wrote."""
    _refuse_shared_series(archives)
    parts, notes, folders = [], settings_without_effect(settings), map(Path, shards)
    for archive, overview in zip(archives, overviews, strict=True):
        plan = plan_of(archive, settings)
        parts.append(load_results(Path(overview))[0])
        steps = (Path(archive).with_name(task.stage) / str(task.shard) for task in plan.of(Stage.BY_SERIES))
        parts += [Results({"fan": fan}) for folder in steps if (fan := load_table(folder, "fan")) is not None]
        parts += [load_results(next(folders))[0] for _ in plan.of(Stage.TESTS)]
        notes += [replace(note, place=Path(archive).parent.name) for note in plan.notes]
    say_notes(notes)
    return finish(parts, reported_settings(settings), notes)


def write_draft(settings: Settings, inputs: Mapping[str, Sequence[str]], output: str) -> None:
    """Write the whole report, and the facts that the commands print. `inputs` are those that the rule names."""
    evaluation = project_evaluation(inputs["archives"], inputs["overviews"], inputs["shards"], settings)
    evaluation.sources = [source for path in inputs["sources"] for source in disk.read_json(path)]
    files = Path(output, FILES)
    comparison = beside_paper(evaluation.tables.held, settings["inflation"]["series"], published)
    for folder in [*inputs["tables"], *inputs["figures"], *inputs["corrected"]]:
        disk.write_folder(files, disk.Folder(folder).paths, link=True)

    def news(made: disk.Folder) -> ProjectNews:
        update = settings["update"]
        changes = changes_for_page(Store(update["store"]), made.paths) if update["history"] else None
        return ProjectNews(stale_messages(inputs["status"]), changes, paper_matrices(comparison))

    write_files(evaluation, files, comparison, news)
    texts = {"summary": summary_text(evaluation), "scorecard": scorecard_text(evaluation.tables)}
    disk.write_json(Path(output, FACTS), {"faults": evaluation.faults, "beside_paper": paper_lines(files), **texts})
