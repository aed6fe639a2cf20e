"""The report of results that lie in files, against that of the same results in memory."""

import errno
from pathlib import Path

import pandas as pd
import polars as pl
import pytest
from large_results import hub_in_parts, in_files
from matplotlib.figure import Figure

from crosscal._utils import disk, processes
from crosscal._utils.disk import Folder
from crosscal.analysis.finish import finish
from crosscal.core.errors import InputError
from crosscal.project.cache.seals import is_sealed, sealing
from crosscal.project.jobs.table import write_table
from crosscal.report import sheets, table_files
from crosscal.report.export import to_csv
from crosscal.report.publish import check_destination, prepare_unattended, publish
from crosscal.results import stored
from crosscal.results.storage import save_results
from crosscal.results.stored import StoredTable

NO_FIGURES = {"figures": 0}
PARTS = [f"tables/tests.parquet/part-00000{number}.parquet" for number in range(2)]


@pytest.fixture(scope="module")
def plain():
    return finish(hub_in_parts(), NO_FIGURES)


def test_every_file_is_the_same_and_no_table_is_read_whole(plain, tmp_path, monkeypatch):
    plain.to_html(tmp_path / "plain")
    large, read = in_files(hub_in_parts(), NO_FIGURES, monkeypatch), StoredTable.read
    monkeypatch.setattr(StoredTable, "read", lambda table: read(table) if table.kept is not None else pytest.fail())
    large.to_html(tmp_path / "large")
    assert dict(Folder(tmp_path / "large")) == dict(Folder(tmp_path / "plain"))
    assert sorted(path.name for path in tmp_path.iterdir()) == ["large", "plain"]


@pytest.mark.parametrize(
    ("figure", "choice"),
    [
        ("fan_chart", {}),
        ("fan_chart", {"forecaster": "B", "series": "south", "horizon": 2}),
        ("cep_curve", {"series": "south"}),
        ("who_helps_whom", {"horizon": 2}),
    ],
)
def test_a_figure_shows_the_same_rows(plain, figure, choice, monkeypatch):
    large = in_files(hub_in_parts(), NO_FIGURES, monkeypatch)
    one, other = (own.plot(figure, ax=Figure().subplots(), **choice) for own in (plain, large))
    assert one.get_title() == other.get_title() and one.get_ylim() == other.get_ylim()
    with pytest.raises(InputError, match="Choose from: 1, 2"):
        large.plot(figure, horizon=7)


def test_other_processes_draw_the_same_figures(plain, monkeypatch):
    charts = [sheet for sheet in sheets.from_overview(plain) if sheet.name.endswith("fan_chart")][:3]
    for module in (sheets, processes):
        monkeypatch.setattr(module, "can_fork", lambda: True)
    monkeypatch.setattr(sheets, "MANY", 2)
    monkeypatch.setattr(processes, "FEWEST_ITEMS", 2)
    assert sheets.files_of(charts, 2) == sheets.files_of(charts) != {}


def test_pandas_and_polars_open_the_parts_and_an_edit_to_one_changes_no_result(plain, tmp_path, monkeypatch):
    monkeypatch.setattr(table_files, "PARQUET_ABOVE", 100)
    large = in_files(hub_in_parts(), NO_FIGURES, monkeypatch)
    assert b'href="tables/fan.parquet"' in large.to_html(tmp_path).read_bytes()
    assert (tmp_path / "tables/tests.csv").exists() and not (tmp_path / "tables/fan.csv").exists()
    for name, column in (("fan", "centre"), ("tests", "n"), ("evalues", "period")):
        pd.testing.assert_frame_equal(pd.read_parquet(tmp_path / f"tables/{name}.parquet"), plain[name])
        assert pl.read_parquet(tmp_path / f"tables/{name}.parquet")[column].to_list() == plain[name][column].tolist()
    (tmp_path / PARTS[0]).write_bytes(b"edited")
    pd.testing.assert_frame_equal(large["tests"], plain["tests"])
    with pytest.raises(InputError, match=r"part-000000\.parquet was changed"):
        large.to_html(tmp_path)


def test_a_jobs_parts_are_linked_all_the_way_to_the_report(plain, tmp_path, monkeypatch):
    monkeypatch.setattr(table_files, "PARQUET_ABOVE", 100)
    monkeypatch.setattr(stored, "MOST_IN_MEMORY", 10)
    shards = [tmp_path / "first", tmp_path / "second"]
    for folder, part in zip(shards, hub_in_parts()[-2:], strict=True):
        save_results(folder, part)
    write_table("tests", shards, tmp_path / "draft", 2)
    publish(tmp_path / "report", Folder(tmp_path / "draft").paths)
    for name, shard in zip(PARTS, shards, strict=True):
        assert (tmp_path / "report" / name).samefile(shard / "tests.parquet")
    assert (tmp_path / "report/tables/tests.csv").read_bytes() == to_csv(plain["tests"])
    pd.testing.assert_frame_equal(pd.read_parquet(tmp_path / "report/tables/tests.parquet"), plain["tests"])


def test_a_folder_of_parts_replaces_a_file_and_holds_nothing_but_its_table(tmp_path):
    publish(tmp_path, {"tables/tests.parquet": b"one file"})
    publish(tmp_path, dict.fromkeys(PARTS, b"part"))
    (tmp_path / PARTS[1]).write_bytes(b"edited")
    prepare_unattended(tmp_path)
    assert dict(Folder(tmp_path)) == {"tables/tests.edited-1.parquet": b"edited", PARTS[0]: b"part"}
    (mine := tmp_path / "tables/tests.parquet/mine.parquet").write_bytes(b"mine")
    with pytest.raises(InputError, match=r"mine\.parquet was not written by crosscal"):
        check_destination(tmp_path)
    mine.unlink()
    publish(tmp_path, {"tables/tests.csv": b"small"})
    assert not mine.parent.exists()


def test_an_edit_to_a_linked_file_is_kept_and_breaks_the_seal_of_the_job_that_made_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(disk, "LINKED_FROM", 0)
    with sealing([], ["draft"], {}):
        disk.write_folder("draft", {"tables/tests.csv": b"ours"})
    publish(Path("reports"), Folder("draft").paths)
    assert Path("reports/tables/tests.csv").samefile("draft/tables/tests.csv") and is_sealed("draft", {})
    Path("reports/tables/tests.csv").write_bytes(b"edited")
    assert not is_sealed("draft", {})
    prepare_unattended(Path("reports"))
    assert dict(Folder("reports")) == {"tables/tests.edited-1.csv": b"edited"}


def test_a_file_is_copied_where_it_cannot_be_linked(tmp_path, monkeypatch):
    def refuse(*paths):
        raise OSError(errno.EXDEV, "Invalid cross-device link")

    monkeypatch.setattr(Path, "hardlink_to", refuse)
    disk.write_folder(tmp_path / "draft", {PARTS[0]: b"part"})
    for _ in range(2):
        publish(tmp_path / "report", Folder(tmp_path / "draft").paths)
    assert dict(Folder(tmp_path / "report")) == {PARTS[0]: b"part"}
