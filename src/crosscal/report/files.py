"""Makes all the files of a report, for the command, the Python interface and a project's workflow alike."""

from collections.abc import Callable, Mapping
from pathlib import Path

import pandas as pd

from crosscal._utils import disk
from crosscal.report.gallery import draw_figures, overview_figures
from crosscal.report.page import ProjectNews, render_report
from crosscal.report.publish import check_destination, publish
from crosscal.report.table_files import write_tables
from crosscal.results.evaluation import Evaluation

PAGE = "index.html"


def write_files(
    evaluation: Evaluation,
    draft: Path,
    more_tables: Mapping[str, pd.DataFrame] | None = None,
    news: Callable[[disk.Folder], ProjectNews] = lambda files: ProjectNews(),
    threads: int = 1,
) -> None:
    """Write the tables, the figures and the page into a folder of crosscal's own.

    A project's jobs have put the figures of the tests there already, and perhaps some tables. Those are not made
    again. `more_tables` are written as CSV and LaTeX too. `news` is given all the other files, and says what the
    project adds to the page.
    """
    made, tables = disk.Folder(draft), evaluation.tables.held | dict(more_tables or {})
    tables = {name: table for name, table in tables.items() if f"tables/{name}.csv" not in made}
    options = evaluation.options
    write_tables(draft, tables, threads)
    if options.figures:
        disk.write_folder(draft, overview_figures(evaluation, threads))
    if options.figures and not any(name.startswith("figures/") for name in made):
        disk.write_folder(draft, draw_figures(evaluation, options.alpha))
    files = disk.Folder(draft)
    disk.write(draft / PAGE, render_report(evaluation, files, news(files)))


def write_report(evaluation: Evaluation, folder: Path, threads: int = 1) -> Path:
    """Write the whole report into a folder, and return its page."""
    check_destination(folder)
    with disk.staging(folder) as draft:
        write_files(evaluation, draft, threads=threads)
        publish(folder, disk.Folder(draft).paths)
    return folder / PAGE
