"""Tables that lie in files must give what the same tables give in memory."""

import copy
import gc
import pickle
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from large_results import hub_in_parts, in_files

import crosscal
from crosscal.analysis.finish import finish
from crosscal.core.errors import CrosscalError
from crosscal.results import stored
from crosscal.results.contents import Results
from crosscal.results.storage import set_aside
from crosscal.results.stored import StoredTable


@pytest.fixture(scope="module")
def parts():
    return hub_in_parts()


@pytest.fixture
def pair(parts, monkeypatch):
    return finish(parts, {}), in_files(parts, {}, monkeypatch)


def assert_same(found, expected):
    assert list(found) == list(expected) and found.panels == expected.panels
    for name, table in expected.tables.items():
        pd.testing.assert_frame_equal(found.tables[name], table, check_exact=True, obj=name)


def test_small_results_stay_in_memory(parts):
    assert all(set_aside(part) is part for part in parts)


def test_tables_in_files_have_the_same_values_and_types(pair):
    plain, large = pair
    assert_same(large, plain)
    assert "tests" in large and isinstance(large.tables.held["tests"], StoredTable)
    assert large["tests"] is large["tests"]


@pytest.mark.parametrize("choice", [{"series": "north"}, {"forecasters": ["A", "C"], "horizons": 2}, {}])
def test_a_selection_reads_nothing_and_keeps_the_same_rows(pair, choice, tmp_path):
    plain, large = (own.sel(**choice) for own in pair)
    assert isinstance(large.tables.held["evalues"], StoredTable)
    assert len(large.tables.held["evalues"]) == len(plain["evalues"])
    assert_same(large, plain)
    large.save(tmp_path)
    pd.testing.assert_frame_equal(pd.read_parquet(tmp_path / "evalues.parquet"), plain["evalues"])


def test_copies_and_pickles_outlive_the_original_and_the_files_go_with_the_last(parts, monkeypatch):
    large = in_files(parts, {}, monkeypatch)
    file, twin, packed = Path(large.tables.held["tests"].files[0]), copy.deepcopy(large), pickle.dumps(large)
    del large
    gc.collect()
    assert_same(twin, finish(parts, {}))
    del twin
    gc.collect()
    assert not file.exists()
    assert_same(pickle.loads(packed), finish(parts, {}))


def test_a_loaded_evaluation_does_not_depend_on_its_folder(pair, tmp_path):
    plain, large = pair
    large.save(tmp_path / "saved")
    loaded = crosscal.load(tmp_path / "saved")
    assert isinstance(loaded.tables.held["tests"], StoredTable)
    loaded.sel(series="north").save(tmp_path / "saved")
    (tmp_path / "saved" / "tests.parquet").write_bytes(b"overwritten in place")
    shutil.rmtree(tmp_path / "saved")
    assert loaded.panels == plain.panels
    for name in ("tests", "fan"):
        pd.testing.assert_frame_equal(loaded[name], plain[name])


def test_parts_of_different_types_are_stacked_as_pandas_does(monkeypatch):
    monkeypatch.setattr(stored, "MOST_IN_MEMORY", 1)
    frames = [pd.DataFrame({"n": [1, 2]}), pd.DataFrame({"n": [np.nan]}), pd.DataFrame(columns=["n"])]
    table = stored.stacked([set_aside(Results({"tests": own})).tables.held["tests"] for own in frames])
    pd.testing.assert_frame_equal(table.read(), pd.DataFrame({"n": [1, 2, np.nan]}))


def test_a_lost_temporary_file_is_an_error(pair):
    Path(pair[1].tables.held["tests"].files[1]).unlink()
    with pytest.raises(CrosscalError, match="gone or damaged"):
        pair[1]["tests"]
