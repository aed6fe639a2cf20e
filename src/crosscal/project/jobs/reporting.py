"""Brings the results of all datasets and shards together, and writes the tables and the page."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from crosscal.project.runner.job import say_notes
from crosscal._utils import disk
from crosscal._utils.progress import Progress
from crosscal.analysis.finish import finish
from crosscal.analysis.plan import Task
from crosscal.core.declaration import Stage
from crosscal.core.errors import InputError
from crosscal.io.download.store import Store
from crosscal.project.bundle import published
from crosscal.project.cache.folders import Folder
from crosscal.project.config import Settings, reported_settings, settings_without_effect
from crosscal.project.history.changes import changes_for_page
from crosscal.project.jobs.draft import FACTS, FILES
from crosscal.project.jobs.fetched import stale_messages
from crosscal.project.jobs.planning import kept_sizes, plan_of
from crosscal.report.export import to_csv
from crosscal.report.files import Files, report_files
from crosscal.report.page import ProjectNews
from crosscal.report.terminal import scorecard_text, summary_text
from crosscal.results.contents import Results
from crosscal.results.evaluation import Evaluation
from crosscal.results.storage import load_results, load_table
from crosscal.results.stored import whole
from crosscal.results.tables import TABLES
from crosscal.studies.beside_paper import beside_paper, paper_lines, paper_matrices

# These tables may not fit in memory. The page reads them only for the panels with figures, and for the comparison
# with the paper.
LARGE = ["cep_curves", "evalues"]


def _refuse_shared_series(archives: Sequence[str]) -> None:
    names = Counter(name for path in archives for name in {size.series for size in kept_sizes(path)})
    if shared := [name for name, count in names.items() if count > 1]:
        raise InputError(f"Settings: two archives have a series '{shared[0]}'. Give one of them a prefix.")


def _shard_results(folder: Path, task: Task) -> Results:
    return load_results(folder)[0]


def project_evaluation(
    archives: Sequence[str], overviews: Sequence[str], shards: Sequence[str], settings: Settings
) -> Evaluation:
    """Finish the tasks of all datasets. The large tables are whole only in what `write_large_tables` writes."""
    _refuse_shared_series(archives)
    parts, notes, folders = [], settings_without_effect(settings), map(Path, shards)
    for archive, overview in zip(archives, overviews, strict=True):
        plan = plan_of(archive, settings)
        parts.append(load_results(Path(overview))[0])
        parts += [_shard_results(next(folders), task) for task in plan.of(Stage.TESTS)]
        notes += [replace(note, place=Path(archive).parent.name) for note in plan.notes]
    say_notes(notes)
    return finish(parts, reported_settings(settings), notes)


def write_large_tables(folder: Path, shards: Sequence[str]) -> None:
    """Write the large tables as CSV, one shard at a time."""
    folder.mkdir(parents=True, exist_ok=True)
    progress = Progress("Writing curves", len(LARGE) * len(shards))
    for name in LARGE:
        with (folder / f"{name}.csv").open("wb") as file:
            file.write(to_csv(TABLES[name].empty()))
            for shard in shards:
                if (table := load_table(Path(shard), name)) is not None:
                    file.write(to_csv(whole(table)).partition(b"\n")[2])
                progress.advance(1)


def write_draft(settings: Settings, inputs: Mapping[str, Sequence[str]], output: str) -> None:
    """Write the whole report, and the facts that the commands print. `inputs` are those that the rule names."""
    evaluation = project_evaluation(inputs["archives"], inputs["overviews"], inputs["shards"], settings)
    evaluation.sources = [source for path in inputs["sources"] for source in disk.read_json(path)]
    files, comparison = Path(output, FILES), beside_paper(evaluation.tables, settings["inflation"]["series"], published)
    write_large_tables(files / "tables", inputs["shards"])
    for folder in [*inputs["figures"], *inputs["corrected"]]:
        disk.write_folder(files, Folder(folder).paths)

    def news(made: Files) -> ProjectNews:
        update = settings["update"]
        changes = changes_for_page(Store(update["store"]), made) if update["history"] else None
        return ProjectNews(stale_messages(inputs["status"]), changes, paper_matrices(comparison))

    disk.write_folder(files, report_files(evaluation, Folder(files), comparison, news))
    texts = {"summary": summary_text(evaluation), "scorecard": scorecard_text(evaluation.tables)}
    disk.write_json(Path(output, FACTS), {"faults": evaluation.faults, "beside_paper": paper_lines(files), **texts})
