"""A large hub goes through files on disk, a few forecasts at a time. Its results must be those of a small one."""

import copy
import gc
import pickle
import tempfile
from pathlib import Path

import pandas as pd
import pytest

import crosscal
from crosscal._utils import processes
from crosscal.analysis import plan, workload
from crosscal.analysis.overview import overview_results
from crosscal.analysis.tasks import ScoredArchive, run_task
from crosscal.archive import stored
from crosscal.archive.panel import Deferred
from crosscal.core.errors import CrosscalError
from crosscal.core.options import AnalysisOptions
from crosscal.core.settings import JobOptions
from crosscal.distributions.base import Forecast
from crosscal.io import spool

from small_hub import write_rounds


@pytest.fixture(scope="module")
def hub(tmp_path_factory):
    """It has crossing quantiles, a bad number, a row twice and a shuffled file, whose notes name their rows."""
    write_rounds(folder := tmp_path_factory.mktemp("hub"), range(24))
    files = sorted(folder.glob("model-output/b-noisy/*.csv"))
    tables = [pd.read_csv(path, dtype=str) for path in files[:4]]
    tables[0].loc[3, "value"], tables[1].loc[30, "value"] = "1000", "many"
    tables[2], tables[3] = pd.concat([tables[2], tables[2][7:8]]), tables[3].sample(frac=1, random_state=0)
    for path, table in zip(files, tables, strict=False):
        table.to_csv(path, index=False)
    return folder


@pytest.fixture(scope="module")
def small(hub):
    return crosscal.read(hub)


@pytest.fixture
def large(hub, small, monkeypatch):
    monkeypatch.setattr(spool, "MOST_WAITING", 2000)
    monkeypatch.setattr(stored, "FEWEST_IN_A_FILE", 100)
    return crosscal.read(hub)


def tracks(archive):
    return [track for panel in archive.panels for track in panel.tracks.values()]


def test_the_forecasts_are_on_disk_and_come_back_as_they_were(small, large):
    assert all(isinstance(track.held, Deferred) for track in tracks(large))
    assert all(isinstance(track.held, Forecast) for track in tracks(small))
    pd.testing.assert_frame_equal(large.to_frame(), small.to_frame(), check_exact=True)
    assert large.notes == small.notes and repr(large) == repr(small)


def test_notes_name_the_rows_of_forecasts_that_waited_on_disk(large):
    notes = {note.kind: str(note) for note in large.notes}
    assert "row 5 and row 6" in notes["crossing quantiles"] and "row 32" in notes["bad rows"]
    assert "row 9 and row" in notes["duplicates"]


def test_the_overview_in_portions_and_processes_is_that_of_one_piece(small, large, monkeypatch):
    whole = crosscal.assess(small, overview=True)
    monkeypatch.setattr(workload, "PORTION", 1)
    monkeypatch.setattr(processes, "FEWEST_ITEMS", 2)
    monkeypatch.setattr(processes, "can_fork", lambda: True)
    monkeypatch.setattr("crosscal.analysis.by_forecaster.PORTIONS_PER_THREAD", 1)
    in_portions = crosscal.assess(large, overview=True, cores=2)
    for name, table in whole.items():
        pd.testing.assert_frame_equal(in_portions[name], table, rtol=1e-10, obj=name)
    assert all(isinstance(track.held, Deferred) for track in tracks(large))


def test_more_jobs_than_portions_give_the_same_overview(small, monkeypatch):
    monkeypatch.setattr(plan, "FORECASTS_PER_JOB", 100)
    options, done = AnalysisOptions(overview=True), {}
    for task in plan.plan(workload.panel_sizes(small.panels), options, JobOptions()).tasks:
        done[task] = run_task(task, ScoredArchive(small, options), [done[need] for need in task.needs])
    assert len(done) == 9
    whole = overview_results(small, options, 1, ScoredArchive(small, options).panels)
    for name, table in done[task].tables.items():
        pd.testing.assert_frame_equal(table, whole.tables[name], obj=name)


def test_corrections_and_combinations_are_the_same(small, large):
    pd.testing.assert_frame_equal(crosscal.correct(large, "b-noisy"), crosscal.correct(small, "b-noisy"))
    pd.testing.assert_frame_equal(crosscal.combine(large), crosscal.combine(small))


def test_copies_outlive_the_files_which_go_with_the_archive(hub, small, large):
    archive = crosscal.read(hub)
    file, copies = Path(tracks(archive)[0].held.file), [pickle.loads(pickle.dumps(archive)), copy.deepcopy(archive)]
    del archive
    gc.collect()
    assert not file.exists()
    for own in copies:
        pd.testing.assert_frame_equal(own.to_frame(), small.to_frame())


def test_a_lost_file_is_an_error_and_never_a_wrong_number(large):
    stored._row_groups.cache_clear()
    Path(tracks(large)[0].held.file).unlink()
    with pytest.raises(CrosscalError, match="Read the archive again"):
        crosscal.assess(large, overview=True)


def test_a_full_temporary_folder_is_named(hub, monkeypatch):
    def full(*_, **__):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(spool, "MOST_WAITING", 0)
    monkeypatch.setattr(spool.parquet.ParquetWriter, "write_table", full)
    with pytest.raises(CrosscalError, match=f"{tempfile.gettempdir()}, whose place the variable TMPDIR sets"):
        crosscal.read(hub)
