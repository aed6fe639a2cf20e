"""Threads, filters and parsed forms change nothing but the time that reading takes."""

import gzip
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from made_up_hubs import ROUNDS, by_round, model_rows, outcome_rows, read, said, tracks, write

import crosscal
from crosscal import InputError
from crosscal.core.options import ReadOptions
from crosscal.io.hubverse import reader
from crosscal.io.hubverse.folders import hub_files, model_files
from crosscal.io.hubverse.gathering import Gathering
from crosscal.io.hubverse.parsed import Parser, keep_parsed
from crosscal.io.layouts import records
from crosscal.io.tables.table import categorical

from support import as_quantiles, as_samples, assert_same_results, quick, tidy

TASKS = {"location": ["02", "US"], "target": ["hosp", "rate"]}
ROWS = model_rows(**TASKS)
SERIES = "target-data/time-series.csv"


@pytest.fixture
def hub(tmp_path):
    """One model writes plain CSV. The other uses another form in each round, and shuffles its rows."""
    hub = write(tmp_path / "hub", by_round("a", ROWS) | {SERIES: outcome_rows(**TASKS), "model-output/README.md": "x"})
    forms = [
        lambda rows: rows.to_parquet(),
        lambda rows: rows.astype({"output_type_id": "float32", "target": "category"}).to_parquet(),
        lambda rows: rows.to_csv(),
        lambda rows: rows.to_csv(index=False, sep=";", decimal=",").encode("utf-16"),
        lambda rows: "Our forecasts, by Zoë\n\n".encode("cp1252") + rows.to_csv(index=False).encode(),
        lambda rows: gzip.compress(rows.rename(columns=str.upper).to_csv(index=False, quoting=1).encode()),
        lambda rows: rows.iloc[:, ::-1].to_csv(index=False, lineterminator="\r\n").encode("utf-8-sig"),
        lambda rows: rows.to_csv(index=False).replace(",", " , ") + "\n,,,,,,,\n",
    ]
    (folder := hub / "model-output" / "b").mkdir()
    for form, (day, rows) in zip(forms, ROWS.sample(frac=1, random_state=0).groupby("reference_date"), strict=True):
        content = form(rows)
        (folder / f"{day.date()}.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    return hub


def everything(series=("02 / hosp", "02 / rate", "US / hosp", "US / rate"), horizons=(0, 1), models="ab"):
    return {(name, h, model): (h + 1, 8) for name in series for h in horizons for model in models}


def test_threads_and_batches(hub, monkeypatch):
    whole = read(hub)
    monkeypatch.setattr(reader, "BATCH", 3)
    threaded = read(hub, threads=3)
    assert tracks(whole) == tracks(threaded) == everything()
    assert whole.notes == threaded.notes


@pytest.mark.parametrize(
    ("selection", "expected"),
    [
        ({"series": ["US", "hosp"]}, everything(["US / hosp"])),
        ({"series": ["rate"], "horizons": [1]}, everything(["02 / rate", "US / rate"], [1])),
        (
            {"series": ["02 / hosp", "US / rate"], "forecasters": ["b"]},
            everything(["02 / hosp", "US / rate"], models="b"),
        ),
    ],
)
def test_filters(hub, selection, expected):
    assert tracks(read(hub, **selection)) == expected


def test_a_series_that_only_one_file_has(tmp_path):
    rows = ROWS[(ROWS["target"] == "hosp") | (ROWS["reference_date"] == ROUNDS[3])]
    write(tmp_path, by_round("a", rows) | {SERIES: outcome_rows(**TASKS)})
    assert tracks(read(tmp_path, series=["US", "rate"], horizons=[0])) == {("US / rate", 0, "a"): (1, 1)}


@pytest.mark.parametrize(
    ("selection", "message"),
    [
        ({"series": ["hops"]}, "no series 'hops'. Did you mean 'hosp'"),
        ({"horizons": [5]}, "no horizon '5'. Choose from: 0, 1"),
        ({"forecasters": ["c"]}, "no forecaster 'c'"),
        ({"output_type": "cdf"}, "no cdf forecast.*Skipped 1 rows of output type 'pmf'"),
    ],
)
def test_a_selection_that_finds_nothing(hub, selection, message):
    write(hub, {"model-output/a/pmf.csv": ROWS[:1].assign(target="trend", output_type="pmf", output_type_id="up")})
    with pytest.raises(InputError, match=message):
        read(hub, **selection)


@pytest.mark.parametrize("title", ["", "A title\n\n"])
def test_rows_keep_their_numbers_through_filters_and_parsed_forms(tmp_path, title):
    rows = ROWS.astype({"value": object})
    rows.loc[93, "value"] = "many"
    text = title + rows.to_csv(index=False)
    hub = write(tmp_path / "hub", by_round("a", ROWS) | {"model-output/b/b.csv": text, SERIES: outcome_rows(**TASKS)})
    kept = {path: tmp_path / f"{k}.parquet" for k, path in enumerate(model_files(hub))}
    keep_parsed(kept, ReadOptions())
    number = 1 + next(k for k, line in enumerate(text.splitlines()) if "many" in line)
    for parsed in (None, kept):
        archive = read(hub, parsed=parsed, series=["US", "rate"], horizons=[1])
        assert f"b.csv, row {number}: value is 'many'" in said(archive) + "".join(archive.faults)


def test_parsed_forms_are_used_and_only_new_files_are_parsed(hub, tmp_path, monkeypatch):
    direct, files = read(hub), model_files(hub)
    kept = {path: tmp_path / "parsed" / f"{k}.parquet" for k, path in enumerate(files)}
    keep_parsed(dict(list(kept.items())[1:]), ReadOptions(), threads=2)
    opened, parse = [], Parser.parse
    monkeypatch.setattr(Parser, "parse", lambda self, path, log: opened.append(path) or parse(self, path, log))
    keep_parsed(kept, ReadOptions())
    kept[files[3]].write_bytes(b"PAR1 cut off")
    again = read(hub, parsed=kept)
    assert opened == [files[0], files[3]]
    assert tracks(again) == everything() and again.notes == direct.notes
    assert "Windows-1252" in said(again)


def test_a_damaged_file_is_named_unless_its_model_is_left_out(hub, tmp_path):
    (damaged := hub / "model-output" / "b" / "0.parquet").write_bytes(b"PAR1 cut off")
    keep_parsed(kept := {damaged: tmp_path / "0.parquet"}, ReadOptions())
    with pytest.raises(InputError, match="0.parquet is a damaged parquet file"):
        read(hub, parsed=kept)
    assert tracks(read(hub, forecasters=["a"])) == everything(models="a")


def test_the_limit_of_rows_counts_what_is_chosen(hub, monkeypatch):
    monkeypatch.setattr(reader, "MOST_ROWS", 70)
    with pytest.raises(InputError, match="over 70 forecasts or rows of categories. Choose fewer with --series"):
        read(hub)
    assert tracks(read(hub, series=["US"]))


def test_listing_the_files_imports_nothing_slow(hub):
    assert set(hub_files(hub)) == set(hub.rglob("*.csv"))
    code = "import sys, crosscal.io.hubverse.folders; sys.exit(bool({'pandas', 'pyarrow'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_gathering_equals_concatenation():
    rng, frames, gathering = np.random.default_rng(0), [], Gathering()
    for size in (5, 300, 0, 40_000, 7):
        texts = [f"{size}-{k}" for k in range(size)] + ["shared"]
        frame = pd.DataFrame({"text": categorical(rng.integers(len(texts), size=size), texts), "row": np.arange(size)})
        frames.append(frame.assign(level=rng.random(size), key=frame["text"]) if size == 300 else frame)
        gathering.add(frames[-1])
    pd.testing.assert_frame_equal(gathering.frame().astype(object), records.concat(frames).astype(object))


def test_a_hub_equals_its_tidy_form(tmp_path):
    weekly = tidy(30, periods=pd.date_range("2023-01-07", periods=30, freq="7D"))
    a, b = as_quantiles(weekly[:30]), as_samples(weekly[30:])
    files = {}
    for name, long, kind, key in (
        ("A/a.csv", a, "quantile", "quantile_level"),
        ("B/b.parquet", b, "sample", "sample_id"),
    ):
        rows = long[["period", key, "predicted"]].set_axis(["reference_date", "output_type_id", "value"], axis=1)
        rows = rows.assign(target_end_date=rows["reference_date"], horizon=0, output_type=kind).astype(
            {"output_type_id": str}
        )
        peak = rows[:2].assign(horizon=None, target_end_date=pd.NaT)
        files[f"model-output/{name}"] = pd.concat([rows, peak, rows[:3].assign(output_type="pmf", output_type_id="up")])
    write(tmp_path, files | {"target-data/truth.csv": weekly[["period", "observed"]][:30]})
    assert_same_results(quick(tmp_path, tests=["lra", "evalue"]), quick(pd.concat([a, b]), tests=["lra", "evalue"]))
    notes = said(read(tmp_path))
    assert "Skipped 6 rows of output type 'pmf'." in notes and "4 rows with neither a horizon nor a period" in notes


def test_real_hub(samples):
    tables = crosscal.evaluate_tables(samples / "archives" / "flusight_us", bootstrap=99)
    tests, pit = tables["tests"], tables["pit"]
    every = tests[(tests["reference"].str.count(r"\+") == 3) & (tests["test"] == "evalue")]
    assert set(every["n"]) == {83} and set(every["horizon"]) == {0, 1, 2, 3}
    assert tables["cep_curves"]["level"].nunique() == 23
    assert tests["note"][tests["horizon"] == 3].str.contains("4 subseries").any()
    assert not tests["note"][tests["horizon"] == 0].str.contains("subseries").any()
    assert 0.1 < 1 - pit["pit"].between(0.01, 0.99).mean() < 0.2  # 239 of 1,478 with horizon -1
