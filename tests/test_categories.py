"""Forecasts of categories, from the verdict to the combination."""

import re

import numpy as np
import pandas as pd
import pytest
import scoringrules
from category_archives import LABELS, hub, long, wide
from matplotlib.figure import Figure

import crosscal
from crosscal.cli.main import main

WHO = ("ideal", "unaware", "bold", "timid", "low")
TABLE = wide(400, who=WHO)
RANKS = TABLE["observed"][:400].map(LABELS.index).to_numpy() + 1


def stated(name):
    return TABLE.loc[TABLE["forecaster"] == name, LABELS].to_numpy()


def rps(probabilities):
    return scoringrules.rps_score(RANKS, probabilities)


@pytest.fixture(scope="module")
def archive():
    return crosscal.read(TABLE, categories=LABELS)


@pytest.fixture(scope="module")
def evaluation(archive):
    return crosscal.assess(archive, overview=True)


def test_each_fault_is_named_in_terms_of_categories(evaluation):
    card = evaluation["scorecard"].set_index("forecaster").loc[list(WHO)]
    assert card["verdict"].tolist() == ["not rejected", "rejected given its rivals", *["rejected on its own"] * 3]
    assert card["fault_direction"].tolist() == ["", "", "too confident", "too cautious", "too low"]
    gap = np.mean(RANKS - stated("low") @ np.arange(1, 6))
    points = 100 * np.mean(stated("bold").max(axis=1) - (stated("bold").argmax(axis=1) + 1 == RANKS))
    text = " ".join(str(evaluation.summary()).split())
    assert f"the outcomes lay {gap:.2g} categories above what it expected" in text
    assert f"the category that it thought likeliest came {points:.2g} percentage points less often" in text
    assert not re.search(r"range|deviation|\bsd\b", text + evaluation["overall"].to_csv() + card.to_csv())


def test_the_verdicts_depend_on_no_draw_and_no_scale(archive, evaluation):
    other = crosscal.assess(archive, overview=True, seed=7, score_scale="log", resolution=1)
    for name in ("overall", "faults", "rps", "gains"):
        pd.testing.assert_frame_equal(other[name], evaluation[name])


def test_the_scores_are_ranked_probability_scores(evaluation):
    means = evaluation["rps"].query("series == '' and horizon.isna()").set_index("forecaster")["score"]
    assert means.to_dict() == pytest.approx({name: rps(stated(name)).mean() for name in WHO})
    ratios = evaluation["comparisons"].query("horizon.isna()").set_index(["forecaster", "rival"])["ratio"]
    assert ratios["bold", "ideal"] == pytest.approx(means["bold"] / means["ideal"])


def test_the_reliability_picture_shows_each_category(evaluation):
    rows = evaluation["category_reliability"].query("forecaster == 'bold' and horizon.isna()")
    for rank, label in enumerate(LABELS, 1):
        own = rows[rows["category"] == label]
        assert own["frequency"] @ own["n"] == pytest.approx((rank == RANKS).sum())
        assert own["forecast"] @ own["n"] == pytest.approx(stated("bold")[:, rank - 1].sum())
    ax = evaluation.plot.reliability(forecaster="bold", ax=Figure().add_subplot())
    lines = {line.get_gid(): line for line in ax.lines if line.get_gid()}
    assert list(lines) == LABELS
    np.testing.assert_array_equal(lines["fair"].get_ydata(), rows.query("category == 'fair'")["frequency"])
    with pytest.raises(crosscal.InputError, match="no fan chart. Draw reliability"):
        evaluation.plot.fan_chart()


def test_an_evaluation_is_saved_and_loaded(evaluation, tmp_path):
    evaluation.save(tmp_path)
    loaded = crosscal.load(tmp_path)
    assert str(loaded.summary()) == str(evaluation.summary())
    pd.testing.assert_frame_equal(loaded["category_reliability"], evaluation["category_reliability"])


def probabilities(table):
    return table.pivot(index="period", columns="category", values="probability")[LABELS].to_numpy()


@pytest.mark.parametrize(
    ("name", "given", "most"), [("ideal", None, 1.02), ("low", [], 1.06), ("unaware", ["ideal"], 1.06)]
)
def test_a_correction_comes_near_the_ideal_forecaster(archive, name, given, most):
    table = crosscal.correct(archive, name, given=given)
    assert rps(probabilities(table))[100:].mean() < most * rps(stated("ideal"))[100:].mean()
    (panel,) = crosscal.read(table).panels
    assert panel.series.categories == tuple(LABELS) and (panel.series.observed == RANKS).all()
    np.testing.assert_allclose(panel.tracks[f"{name}-corrected"].forecast.probability, probabilities(table))


def test_the_gain_is_that_of_the_corrected_table(archive, evaluation):
    ratio = rps(probabilities(crosscal.correct(archive, "bold"))).sum() / rps(stated("bold")).sum()
    assert evaluation["scorecard"].set_index("forecaster").loc["bold", "gain"] == pytest.approx(1 - ratio)


def test_a_combination_leans_on_the_best_member(archive):
    table = crosscal.combine(archive, members=["ideal", "unaware"])
    assert rps(probabilities(table)).mean() < 1.02 * rps(stated("ideal")).mean()
    assert crosscal.read(table).panels[0].series.categories == tuple(LABELS)
    gains = crosscal.replay(archive, members=["ideal", "unaware"], against="bold").gains.iloc[0]
    assert gains["score"] == "ranked probability score"
    assert gains["ratio"] == pytest.approx(rps(probabilities(table)).sum() / rps(stated("bold")).sum())


@pytest.mark.parametrize(
    "make", [lambda own: crosscal.correct(own, "bold"), crosscal.combine], ids=["correct", "combine"]
)
@pytest.mark.parametrize("categories", [LABELS, ["unordered"]])
def test_results_sum_to_one_and_use_no_later_outcome(make, categories):
    table = long(36, who=WHO[:3])
    changed = table.assign(observed=table["observed"].where(table["date"] < table["date"][30], "dire"))
    first, second = (probabilities(make(crosscal.read(own, categories=categories))) for own in (table, changed))
    np.testing.assert_allclose(first.sum(axis=1), 1)
    assert (first >= 0).all() and (first[:31] == second[:31]).all() and (first[31:] != second[31:]).any()


def test_what_the_commands_print_for_a_hub_reads_back(tmp_path, capsys):
    hub(tmp_path / "hub", rounds=3)
    assert not main(["combine", str(tmp_path / "hub"), "--series", "trend,cases"])
    (tmp_path / "ours.csv").write_text(capsys.readouterr().out)
    ours, theirs = crosscal.read(tmp_path / "ours.csv"), crosscal.read(tmp_path / "hub", series=["trend", "cases"])
    for own, source in zip(ours.panels, theirs.panels, strict=True):
        assert (own.series.name, own.steps, own.series.categories) == (
            source.series.name,
            source.steps,
            source.series.categories,
        )
        index = own.tracks["crosscal-ensemble"].index, source.tracks["a-m"].index
        np.testing.assert_array_equal(own.series.observed[index[0]], source.series.observed[index[1]])
