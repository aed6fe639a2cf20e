"""The overall verdicts of stepped forecasts: free of the seed, with the right fault, and with their outliers named."""

import numpy as np
import pandas as pd
import pytest
from scipy import special

from crosscal.analysis.cases import ScoredPanel
from crosscal.analysis.caveats import ANOTHER_DRAW
from crosscal.analysis.verdicts.scores import score_bounds
from crosscal.analysis.verdicts.tables import tables
from crosscal.core.notes import Log
from crosscal.core.options import AnalysisOptions
from crosscal.distributions.bernoulli import Bernoulli
from crosscal.distributions.histogram import Histogram
from crosscal.distributions.normal import Normal
from crosscal.distributions.stitched import Stitched
from crosscal.studies.archives import STATEMENTS
from crosscal.studies.coarse import COARSE, GRID
from crosscal.studies.designs import autoregression, findings_by_case, tidy_panel

pytestmark = pytest.mark.filterwarnings("error")


def mixed(latent, rng):
    parts = [STATEMENTS[kind][1](latent[at::3], rng) for at, kind in enumerate(("normal", "quantile", "sample"))]
    return Stitched(np.arange(len(latent)) % 3, parts)


FORMS = STATEMENTS | COARSE
FORMS |= {"mixed": (np.array, mixed), "rounded, mixed": (COARSE["rounded normal"][0], mixed)}
FORMS |= {"rounded histogram": (COARSE["rounded normal"][0], STATEMENTS["histogram"][1])}


def resolution(form):
    return GRID if form.startswith("rounded") else None


def judge(panels, **options):
    options = AnalysisOptions(**options)
    return tables([ScoredPanel(panel, options) for panel in panels], options, 1, Log())


def archive(form, bias=0.0, scale=1.0, series=1, n=60, steps=1):
    """Outcomes lie `bias` above A's forecasts, whose spread is `scale` times the true one. B is ideal."""
    rng, (outcome, state), panels = np.random.default_rng(0), FORMS[form], []
    for k in range(series):
        signal = autoregression(rng, 0.5, n)
        forecasts = {"A": state(Normal(signal - bias, scale), rng), "B": state(Normal(signal, 1), rng)}
        panels.append(tidy_panel(f"s{k}", outcome(rng.normal(signal)), forecasts, steps))
    return panels


@pytest.mark.parametrize("form", FORMS)
def test_no_table_depends_on_the_seed(form):
    panels = archive(form, bias=1.0, series=2)
    one, other = (judge(panels, seed=seed, resolution=resolution(form)) for seed in (1, 2))
    assert one["overall"]["verdict"][1] == "rejected"
    for name in one:
        pd.testing.assert_frame_equal(one[name], other[name], check_exact=True)


def test_random_pits_do_depend_on_the_seed():
    one, other = (judge(archive("quartiles"), seed=seed, pit="random")["pooled"] for seed in (1, 2))
    assert (one["statistic"] != other["statistic"]).all()


@pytest.mark.parametrize("form", ["5 quantiles of counts", "count sample", "rounded, mixed", "rounded histogram"])
def test_expected_scores_are_the_mean_of_drawn_ones(form):
    (panel,), options = archive(form, n=30), {"resolution": resolution(form)}
    track, drawn = ScoredPanel(panel, AnalysisOptions(**options)).tracks["A"], []
    for v in (np.arange(200) + 0.5) / 200:
        track.forget()
        track.draws = np.full(30, v)
        drawn.append([own.average(own.pit_ends[0]) for own in score_bounds([track], track.interval, "random")])
    expected = [own.average(own.pit_ends.mean(axis=0)) for own in score_bounds([track], track.interval, "expected")]
    assert np.mean(drawn, axis=0) == pytest.approx(np.array(expected), abs=3e-3)


@pytest.mark.parametrize("form", ["normal", "quantile", "quartiles", "5 samples", "bins 2 sd wide"])
@pytest.mark.parametrize(("series", "steps"), [(1, 1), (4, 2)])
@pytest.mark.parametrize(
    ("bias", "scale", "fault", "direction"),
    [
        (3, 0.25, "bias", "outcomes above"),
        (-6, 1, "bias", "outcomes below"),
        (0, 0.2, "wrong spread", "ranges too narrow"),
        (0, 4, "wrong spread", "ranges too wide"),
    ],
)
def test_the_fault_and_its_direction_are_the_true_ones(form, series, steps, bias, scale, fault, direction):
    found = judge(archive(form, bias, scale, series, steps=steps))["overall"].query("forecaster == 'A'")
    assert found[["verdict", "fault", "direction"]].to_numpy().tolist() == [["rejected", fault, direction]] * 2


def test_rare_events_that_never_come_are_a_bias():
    stated = Bernoulli(special.ndtr(np.random.default_rng(0).normal(-1.2, 0.2, 100)))
    found = judge([tidy_panel("", np.zeros(100), {"A": stated}, 1)])["overall"]
    assert found["direction"].tolist() == ["outcomes below"] * 2


def with_zero_bins(positions, values, n=100, name=""):
    observed = np.resize([-0.5, 0.5, 1.5, 0.5, -0.5, 3.5, 0.5, 1.5, 0.5, -0.5], n)
    observed[positions] = values
    edges, stated = np.array([-9.0, -1, 0, 1, 2, 3, 4]), np.tile([0, 0.3, 0.4, 0.2, 0, 0.1], (n, 1))
    return tidy_panel(name, observed, {"A": Histogram(edges[:-1], edges[1:], stated)}, 1)


def test_outcomes_that_were_given_no_chance_are_named():
    panels = [with_zero_bins([7, 20], [2.5, -5], name="x"), with_zero_bins([3, 4], [9, 9], name="y")]
    found = judge(panels)
    assert found["no_chance"].to_numpy().tolist() == [
        ["A", "x", 1, "7", 2.5],
        ["A", "x", 1, "20", -5],
        ["A", "y", 1, "3", 9],
        ["A", "y", 1, "4", 9],
    ]
    assert "no chance to 4 outcomes (7 in x, 20 in x, 3 in y and 1 more)" in found["overall"]["note"][0]
    assert (found["overall"]["verdict"] == "rejected").all() and (found["overall"]["rests_on"] == "").all()


@pytest.mark.parametrize(("positions", "names"), [([20], "20"), ([20, 21], "20 and 21")])
def test_a_rejection_that_rests_on_outliers_says_so(positions, names):
    found = judge([with_zero_bins(positions, -5)])["overall"]
    assert found["rests_on"].tolist() == [names] * 2 and "give --leave-out 20:20" in found["note"][0]
    assert (judge([with_zero_bins(positions, np.nan)])["overall"]["verdict"] == "not rejected").all()


@pytest.mark.parametrize(("bias", "rests_on"), [(0, "30"), (0.8, "")])
def test_an_outlier_is_blamed_only_if_the_rest_is_sound(bias, rests_on):
    (panel,) = archive("normal", bias)
    panel.series.observed[30] += 9
    assert judge([panel])["overall"]["rests_on"][0] == rests_on


def test_a_test_that_another_draw_could_turn_has_a_note():
    def shares(form, bias):
        (panel,) = archive(form, bias)
        options = [AnalysisOptions(tests=["moments"], references=[[]], seed=seed) for seed in range(1, 13)]
        found = [findings_by_case(panel, own)["A", ()][0] for own in options]
        return np.mean([(own.p_value <= 0.05, ANOTHER_DRAW in own.notes) for own in found], axis=0)

    biases = np.arange(0.1, 1.6, 0.15)
    rejected, noted = np.transpose([shares("bins 2 sd wide", bias) for bias in biases])
    split = (rejected > 0.2) & (rejected < 0.8)
    assert split.any() and (noted[split] > 0.7).all() and noted[-1] == 0
    assert not any(shares("normal", bias)[1] for bias in biases[:4])
