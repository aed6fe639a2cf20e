"""An archive that is shared out over jobs."""

import shutil

import pandas as pd
import pytest
from forked import command

import crosscal
from crosscal.analysis import plan, workload
from crosscal.core.errors import CrosscalError
from crosscal.io.hubverse import parsed
from crosscal.project.cache import parsing
from crosscal.project.jobs.ingest import read_own_archive

from small_hub import write_rounds

SETTINGS = """{bootstrap: 199, figures: 1, shards: 2, inflation: {series: []},
archives: {hub: {path: hub, correct: [b-noisy]}}}"""


def test_shards_resume_and_give_the_report_of_a_single_job(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_rounds(tmp_path / "hub", range(24))
    (tmp_path / "config.yaml").write_text(SETTINGS)
    monkeypatch.setattr(plan, "FORECASTS_PER_JOB", 200)  # the jobs are forks of this process
    monkeypatch.setattr(workload, "PORTION", 1)
    first = "work/hub/cep/1-of-2/0-of-1"
    assert command("run", first, cwd=tmp_path).returncode == 0
    done = command("run", cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert "CEP for hub, shard 1 of 2" in done.stderr and "CEP for hub, shard 2 of 2" not in done.stderr
    assert "Scoring the forecasts of hub, shard 2 of 2" in done.stderr
    assert "Judging the forecasters of hub, shard 2 of 2" in done.stderr

    crosscal.evaluate("hub", bootstrap=199, figures=1, out=tmp_path / "single")
    single, sharded = ({path.name: path for path in tmp_path.glob(f"{own}/*/*")} for own in ("single", "reports"))
    for name in (name for name in single if name.endswith(".csv")):
        one, other = (
            pd.read_csv(own[name], dtype=str).drop(columns="dataset", errors="ignore") for own in (single, sharded)
        )
        assert one.equals(other), name
    drawn = [name for name in single if "-h0-" in name and name.endswith(".png")]
    assert drawn and all(single[name].read_bytes() == sharded[name].read_bytes() for name in drawn)

    assert set(pd.read_parquet(tmp_path / "work/hub/tests/1-of-2/tests.parquet")["series"]) <= {"02", "US"}
    corrected = pd.read_csv(tmp_path / "reports/corrected/hub/b-noisy.csv")
    assert list(corrected["predicted"]) == pytest.approx(list(crosscal.correct("hub", "b-noisy")["predicted"]))

    (tmp_path / "config.yaml").write_text(SETTINGS.replace("shards: 2", "shards: 1"))
    assert command("run", "work/hub/tests/0-of-1", cwd=tmp_path).returncode == 0
    assert [path.name for path in tmp_path.glob("work/hub/[ct]e*/*")] == ["0-of-1", "0-of-1"]


@pytest.fixture
def parses(monkeypatch, tmp_path):
    """The names of the files that get parsed."""
    seen, parse = [], parsed.Parser.parse
    monkeypatch.setattr(parsed.Parser, "parse", lambda own, path, log: seen.append(path.name) or parse(own, path, log))
    monkeypatch.chdir(tmp_path)
    return seen


def test_a_new_week_parses_only_new_and_changed_files(tmp_path, parses, monkeypatch):
    def read():
        parses.clear()
        return read_own_archive({"path": "hub"}, tmp_path / "parsed", 1)

    write_rounds(tmp_path / "hub", range(6))
    monkeypatch.setattr(parsing, "BYTES_PER_BATCH", 10_000)
    before = parsing.HubFiles.of({"path": "hub"}).batches()
    read()
    assert len(parses) == 18 and len(before) > 2
    write_rounds(tmp_path / "hub", [6])
    assert parsing.HubFiles.of({"path": "hub"}).batches()[: len(before) - 1] == before[:-1]
    changed = tmp_path / "hub/model-output/a-ideal/2023-01-14-a-ideal.csv"
    pd.read_csv(changed, dtype={"location": str}).eval("value = value + 100").to_csv(changed, index=False)
    shutil.rmtree(tmp_path / "hub/model-output/c-late")
    archive = read()
    assert sorted(parses) == [changed.name, "2023-02-18-a-ideal.csv", "2023-02-18-b-noisy.csv"]
    assert len(list((tmp_path / "parsed").iterdir())) == 14
    medians = archive.panels[0].tracks["a-ideal"].forecast.quantile([0.5]).ravel()
    assert list(medians > 50) == [False, True, *[False] * 5]


def test_a_file_that_changes_while_it_is_parsed_is_not_kept(tmp_path, monkeypatch):
    write_rounds(tmp_path / "hub", [0])
    hub, keep = parsing.HubFiles.of({"path": str(tmp_path / "hub")}), parsed.keep_parsed
    file = hub.files()[0]
    monkeypatch.setattr(parsed, "keep_parsed", lambda *own: file.write_text(file.read_text() + "\n") and keep(*own))
    with pytest.raises(CrosscalError, match="changed during the run"):
        hub.parse([file], tmp_path / "parsed", 1)
    assert not list((tmp_path / "parsed").iterdir())
