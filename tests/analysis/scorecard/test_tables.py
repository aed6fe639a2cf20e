from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import scoringrules
from scipy import stats
from statsmodels.robust.scale import Huber

from crosscal.analysis.cases import ScoredPanel
from crosscal.analysis.overview import overview_results
from crosscal.analysis.scorecard.tables import COLUMNS
from crosscal.core.notes import Log
from crosscal.core.options import AnalysisOptions
from crosscal.io.reader import read_archive
from crosscal.studies.runner import Study, rates, run_chunk
from crosscal.studies.scorecard import intervals_and_comparisons, stepped_intervals

from support import as_quantiles, as_samples, tidy


def scorecard(source, log=None, threads=1, **settings):
    options = AnalysisOptions(**settings)
    archive = replace(read_archive(source), notes=[])
    found = overview_results(archive, options, threads, [ScoredPanel(panel, options) for panel in archive.panels])
    (log or Log()).notes += found.notes
    return {name: found.tables[name].drop(columns="dataset") for name in COLUMNS}


def pooled(table, *index):
    table = table[table["horizon"].isna()]
    return (table[table["series"] == ""] if "series" in table else table).set_index(list(index))


def ragged():
    parts = [
        tidy(30, 10 * k + horizon, "ABC").assign(series=series, horizon=horizon)
        for k, series in enumerate("xy")
        for horizon in (1, 2)
    ]
    frame = pd.concat(parts, ignore_index=True)
    frame["observed"] = frame.groupby(["series", "period"])["observed"].transform("first")
    return frame.sample(frac=0.7, random_state=0)


def test_faults_of_a_forecaster_who_is_too_low_and_too_sure():
    frame = tidy(4000, names="A", periods=range(4000))
    found = pooled(scorecard(frame.assign(mean=frame["mean"] - 0.3, sd=0.6))["faults"], "measure")
    scores = stats.norm(0.5, 1 / 0.6)
    inside = {f"coverage_{w}": np.diff(scores.cdf(stats.norm.interval(w / 100)))[0] for w in (50, 90)}
    for measure, truth in ({"bias": 0.5, "spread": 1 / 0.6} | inside).items():
        assert found.loc[measure, "estimate"] == pytest.approx(truth, rel=0.1)
        assert found.loc[measure, "lower"] < found.loc[measure, "estimate"] < found.loc[measure, "upper"]


def test_every_pooling_has_hubers_location_and_scale_of_its_own_rows():
    frame = ragged().eval("z = (observed - mean) / sd")
    found = scorecard(frame.drop(columns="z"))
    faults = found["faults"].query("measure in ('bias', 'spread')")
    assert len(faults) == 2 * 3 * 3 * 3
    for row in faults.itertuples():
        own = frame[(frame["forecaster"] == row.forecaster) & (frame["series"].str.startswith(row.series))]
        z = own["z"] if pd.isna(row.horizon) else own["z"][own["horizon"] == row.horizon]
        location, scale = Huber(c=2, maxiter=300)(z.to_numpy())  # which allows for the fitted location in another way
        assert row.n == len(z)
        assert row.estimate == pytest.approx(location if row.measure == "bias" else scale, abs=1 / len(z))
    over_time = found["faults_over_time"].set_index(["forecaster", "period"])["bias"]
    np.testing.assert_allclose(over_time, frame.groupby(["forecaster", "period"])["z"].mean(), atol=1e-9)


def test_pairs_are_compared_on_what_they_share_and_skill_is_the_geometric_mean():
    frame = ragged()
    found = scorecard(frame)
    frame["crps"] = scoringrules.crps_normal(*(frame[c].to_numpy() for c in ("observed", "mean", "sd")))
    pairs = frame.merge(frame, on=["series", "horizon", "period"]).groupby(["forecaster_x", "forecaster_y"])
    ratios = pairs["crps_x"].sum() / pairs["crps_y"].sum()
    comparisons = pooled(found["comparisons"], "forecaster", "rival")
    assert len(comparisons) == 6
    np.testing.assert_allclose(comparisons["ratio"], ratios[comparisons.index])
    np.testing.assert_array_equal(comparisons["n"], pairs.size()[comparisons.index])
    assert comparisons["p_holm"].min() == pytest.approx(min(3 * comparisons["p_value"].min(), 1))
    skill = pooled(found["skill"], "forecaster")["relative_skill"]
    np.testing.assert_allclose(skill, ratios.groupby(level=0).agg(stats.gmean))


def test_the_log_scale_scores_the_logarithms_of_quantiles_and_outcomes():
    logs = as_quantiles(tidy().eval("mean = mean + 9").eval("observed = observed + 9"))
    counts = logs.assign(predicted=np.expm1(logs["predicted"]), observed=np.expm1(logs["observed"]))
    pd.testing.assert_frame_equal(scorecard(counts, score_scale="log")["comparisons"], scorecard(logs)["comparisons"])


def test_negative_outcomes_have_no_log_score_and_a_note_says_so():
    found = scorecard(tidy(), log := Log(), score_scale="log")
    assert found["skill"].empty and found["gains"].empty and len(found["faults"])
    assert {note.kind for note in log.notes} == {"no log scale"}


def test_one_forecast_stated_in_four_ways_has_one_score():
    normal = tidy(names="A")
    ways = [
        normal,
        as_quantiles(normal.assign(forecaster="B")),
        as_quantiles(normal.assign(forecaster="C"), [0.2, 0.5, 0.8]),
        as_quantiles(normal.assign(forecaster="D")),
        as_samples(normal.assign(forecaster="E"), 300),
    ]
    skill = pooled(scorecard(pd.concat(ways), log := Log())["skill"], "forecaster")["relative_skill"]
    np.testing.assert_allclose(skill[list("ABCD")], skill["A"], rtol=1e-4)
    assert skill["E"] == pytest.approx(1, abs=0.03)
    assert [(note.kind, note.place) for note in log.notes] == [("levels filled in", "C")]


def test_reliability_of_probabilities_that_are_too_extreme():
    rng = np.random.default_rng(0)
    stated = rng.choice([0.0, 0.5, 1.0], 3000)
    frame = pd.DataFrame({"period": range(3000), "forecaster": "A", "probability": stated})
    found = scorecard(frame.assign(observed=1 * (rng.random(3000) < 0.2 + 0.6 * stated)))
    curve = pooled(found["reliability"], "forecast")
    assert curve.index.tolist() == [0, 0.5, 1]
    np.testing.assert_allclose(curve["frequency"], [0.2, 0.5, 0.8], atol=0.04)
    assert curve.loc[0, "lower"] > 0.1 and curve.loc[1, "upper"] < 0.9
    reliability = pooled(found["brier"], "forecaster").loc["A", "reliability"]
    assert reliability == pytest.approx(2 / 3 * 0.2**2, abs=0.006)
    gain = pooled(found["gains"], "reference").loc["none", "ratio"]
    assert gain == pytest.approx(1 - reliability / found["brier"]["score"][0], abs=0.01)


def test_brier_parts_are_those_that_reliabilitydiag_prints_for_niamey(samples):
    brier = pooled(scorecard(next((samples / "archives/niamey_precip").glob("*.csv")))["brier"], "forecaster")
    assert [float(f"{x:.3g}") for x in brier.loc["EMOS", "score":]] == [0.232, 0.0183, 0.0305, 0.244]


@pytest.mark.parametrize(
    "frame",
    [
        tidy(1),
        tidy(2, names="A"),
        tidy().assign(observed=np.nan),
        tidy().assign(sd=1e-60),
        tidy().iloc[20:60],
        tidy().query("forecaster == 'A' or period > '2009'").eval("observed = observed.where(period < '2009')"),
        as_quantiles(tidy(), [0.5]),
        as_quantiles(tidy()).assign(predicted=0.0, observed=0.0),
        as_samples(tidy(), 2),
        tidy().assign(family="student_t", df=0.5).rename(columns={"mean": "location", "sd": "scale"}),
        tidy()[["period", "forecaster"]].assign(probability=1.0, observed=0),
    ],
)
def test_odd_archives_give_whole_tables(frame):
    found = scorecard(frame)
    assert {name: list(table) for name, table in found.items()} == COLUMNS
    assert found["gains"]["ratio"].notna().all()
    assert not found["faults"].eval("lower > estimate or estimate > upper").any()


def test_threads_change_nothing():
    for one, other in zip(scorecard(ragged()).values(), scorecard(ragged(), threads=3).values(), strict=True):
        pd.testing.assert_frame_equal(one, other)


def test_intervals_cover_and_the_comparison_keeps_its_size():
    table = rates([run_chunk([Study(intervals_and_comparisons)], 50, 0, 5)], ["type", "steps", "test", "measure"])
    over_designs = table.groupby("measure")["rate"].mean()  # of 400 runs, so the standard error is 0.011
    assert len(over_designs) == 7 and over_designs.between(0.002, 0.09).all()


def test_intervals_cover_for_stepped_forecasts():
    table = rates([run_chunk([Study(stepped_intervals)], 4, 0, 5)], ["type", "steps", "test", "measure"])
    assert table["type"].nunique() == 14 and table["rate"].mean() < 0.12
