"""Runs recorded in a store, and what a later one says has changed."""

import gzip
import json

import numpy as np
import pandas as pd
import pytest
from large_results import hub_in_parts

import crosscal
from crosscal._utils import disk, long_list
from crosscal.analysis.finish import finish
from crosscal.io.download.store import Store
from crosscal.project.history import comparison
from crosscal.project.history import runs as history
from crosscal.project.history.changes import changes, no_changes
from crosscal.project.history.runs import RunResults
from crosscal.project.history.wording import change_lines
from crosscal.report.export import table_files
from crosscal.results import stored

from support import tidy

pytestmark = pytest.mark.filterwarnings("ignore::crosscal.CrosscalWarning")
FACTS = {"settings": {"alpha": 0.05}, "versions": {"crosscal": crosscal.__version__}}
WATCH = ["evalue", "evalue_recent"]


def tables_of(archive, **options):
    return crosscal.evaluate_tables(archive, **{"tests": ["lra", *WATCH], "figures": 0} | options)


def results_of(tables):
    return RunResults(table_files(tables, []))


def as_first_release(tables):
    """Only the tables and the rows that 0.1.0 had."""
    kept = {name: tables[name][tables[name]["test"] != "evalue_recent"] for name in ("tests", "verdicts")}
    return kept | {"pit": tables["pit"]}


@pytest.fixture
def store(tmp_path):
    return Store(tmp_path)


@pytest.fixture
def update(store):
    def run(tables):
        results = results_of(tables)
        found = changes(store, results, history.read_run(store, "latest") if history.run_names(store) else None)
        history.record_run(store, results, FACTS)
        return json.loads(json.dumps(found, allow_nan=False))

    return run


@pytest.fixture(scope="module")
def plain():
    return tables_of(tidy(names=["=A", "NA"]))


def test_words_new_rows_and_last_digits_are_no_difference(store, plain):
    run = history.record_run(store, results_of(as_first_release(plain)), FACTS)
    tests = plain["tests"].assign(note="reworded", p_value=plain["tests"]["p_value"] * (1 + 1e-8), more=1)
    later = results_of(plain | {"tests": tests[::-1]})
    assert history.differences_from(store, run, later) == [] and not history.has_changed(store, run, later)


def test_each_difference_is_named(store, plain):
    run = history.record_run(store, results_of(plain), FACTS)
    tests, verdicts = plain["tests"].copy(), plain["verdicts"].copy()
    was, tests.loc[0, "p_value"], verdicts.loc[0, "verdict"] = tests["p_value"][0], np.nan, "implied"
    later = results_of(plain | {"tests": tests, "verdicts": verdicts, "pit": plain["pit"][1:]})
    first, second, third = history.differences_from(store, run, later)
    assert first.startswith("tests.csv, series series") and first.endswith(
        f"forecaster =A, reference none, test lra: p_value was {was:.8g}, now empty"
    )
    assert second.endswith("now implied") and third.endswith("period 2000Q1: the row is gone")


def test_a_test_that_the_user_adds_is_a_change(store, plain):
    fewer = plain | {"tests": plain["tests"][plain["tests"]["test"] != "evalue"]}
    run = history.record_run(store, results_of(fewer), FACTS)
    assert history.has_changed(store, run, results_of(plain))


def test_large_tables_are_kept_as_totals_that_still_show_a_difference(store, plain, monkeypatch, capsys):
    monkeypatch.setattr(history, "LARGE", 0)
    run = history.record_run(store, results_of(plain), FACTS)
    assert set(run["totals"]) == {"tests", "verdicts", "pit"} and not run["totals"].keys() & run["copies"].keys()
    assert gzip.decompress(store.get(run["totals"]["pit"], "").data).count(b"\n") == 2
    verdicts = plain["verdicts"].copy()
    verdicts.loc[0, "verdict"] = "implied"
    reworded = results_of(plain | {"tests": plain["tests"].assign(note="reworded")})
    altered = results_of(plain | {"verdicts": verdicts})
    assert len(changes(store, altered, run)["changed_verdicts"]) == 1
    store.keep_recent([])
    assert history.differences_from(store, run, reworded) == []
    (line,) = history.differences_from(store, run, altered)
    assert line.startswith("totals of verdicts.csv") and "test lra: verdict was" in line
    assert changes(store, altered, run)["changed_verdicts"] == [] and "are not listed" in capsys.readouterr().err


def test_runs_that_are_compared_a_few_panels_at_a_time_give_the_same_news(store, monkeypatch, tmp_path_factory):
    earlier = dict(finish(hub_in_parts(), {}).tables)
    later = earlier | {name: earlier[name][::-1].copy() for name in ("pit", "verdicts")}
    later["pit"].loc[[3, 200], "centre"] += 1
    later["verdicts"].loc[[5, 150], "verdict"] = "other"
    later["tests"] = earlier["tests"].query("series == 'north' or horizon == 1")
    earlier["alarms"] = earlier["alarms"][::3]
    monkeypatch.setattr(history, "LARGE", 0)

    def news(store):
        run, results = history.record_run(store, results_of(earlier), FACTS), results_of(later)
        found, path = changes(store, results, run), store.root / "summary.json"
        disk.stream_json(path, found)
        lines = {title: (len(own), own[1:3]) for title, own in change_lines(found).items()}
        gone = sorted(history.differences_from(store, run, results))
        return found, (path.read_bytes(), lines, gone, run["totals"], history.has_changed(store, run, results))

    found, expected = news(store)
    assert expected[0] == disk.json_bytes(found) and len(found["new_alarms"]) > 5
    assert len(found["changed_verdicts"]) == len(found["revised_forecasts"]) == 2
    for module, name, size in (
        (stored, "MOST_IN_MEMORY", 1),
        (stored, "GROUP", 200),
        (comparison, "ROWS_AT_ONCE", 50),
        (long_list, "MOST_ITEMS", 1),
    ):
        monkeypatch.setattr(module, name, size)
    assert news(Store(tmp_path_factory.mktemp("store")))[1] == expected


def broken(n, start):
    """An ideal forecaster, who is too low by two standard deviations from some period on."""
    frame = tidy(100, names=["A"])[:n]
    return frame.assign(mean=frame["mean"] - 2 * (frame.index >= start))


def test_overview_reports_its_verdicts_periods_and_revisions(update):
    assert update(tables_of(broken(40, 40), overview=True))["changed_overall"] == []
    later = broken(70, 40)
    later.loc[0, "observed"] = 0.5
    found = update(tables_of(later, overview=True))
    assert len(found["new_periods"]) == 30 and [row["new"] for row in found["revised_values"]] == [0.5]
    assert (
        found["changed_overall"][0].items() >= {"reference": "none", "old": "not rejected", "new": "rejected"}.items()
    )
    assert "A on its own: was not rejected, now rejected" in change_lines(found)["Changed overall verdicts"][0]


def test_series_with_the_same_new_periods_share_a_line():
    rows = [{"series": name, "period": "2020"} for name in "abcde"] + [{"series": "e", "period": "2021"}]
    lines = change_lines(no_changes("1") | {"new_periods": rows})["New periods"]
    assert lines == ["a and 3 more: 2020", "e: 2020, 2021"]


def test_alarm_is_new_once_and_again_after_an_acknowledgement(update):
    def alarms(n, **options):
        found = update(tables_of(broken(n, 40), references=[[]], **options))
        return [(row["test"], row["period"][:4]) for row in found["new_alarms"]]

    assert alarms(40) == []
    assert len(alarms(60)) == 1
    assert alarms(70) == []
    assert alarms(70, watch_from="2017Q3") == []
    ((test, year),) = alarms(85, watch_from="2017Q3")
    assert test == "evalue_recent" and year >= "2017"
    assert alarms(90, watch_from="2017Q3") == []


def test_upgrade_raises_no_alarm_for_periods_that_were_covered(store):
    """The break comes so late that only the evidence on recent periods has passed the threshold."""
    frame = tidy(400, names=["A"], periods=range(400))
    frame.loc[394:, "observed"] = frame["mean"][394:] + 3
    tables = tables_of(frame, references=[[]])
    assert list(tables["alarms"]["test"]) == ["evalue_recent"]
    for periods, expected in ((400, []), (394, ["evalue_recent"])):
        earlier = tables_of(frame[:periods], tests=["evalue"], references=[[]])
        for kept in (earlier, as_first_release(earlier)):
            run = history.record_run(store, results_of(kept), FACTS)
            assert [row["test"] for row in changes(store, results_of(tables), run)["new_alarms"]] == expected


def test_the_banks_record_can_warn_again(samples, update):
    """All eight alarms stand by the end of the paper's sample. Only an acknowledgement lets later quarters warn."""

    def alarms(last, **options):
        book, outcomes = samples / "bank" / "parameters_cpi_2025-05.xlsx", samples / "ons" / "d7g7_2026-03-25.csv"
        tables = tables_of(book, tests=WATCH, outcomes=outcomes, horizons=[0], benchmark=True, last=last, **options)
        return pd.DataFrame(update(tables)["new_alarms"])

    assert len(alarms("2015Q1")) == 8
    assert alarms("2025Q2").empty
    assert alarms("2025Q2", watch_from="2025Q3").empty
    again = alarms("2025Q2", watch_from="2015Q2")
    assert set(again["forecaster"]) == {"AR", "BoE"} and (again["period"] >= "2015Q2").all()
