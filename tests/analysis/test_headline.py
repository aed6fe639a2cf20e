"""The scorecard, on archives whose faults are known."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from statsmodels.stats.multitest import multipletests

import crosscal
from crosscal.analysis.finish import finish
from crosscal.analysis.overview import overview_results
from crosscal.analysis.tasks import ScoredArchive
from crosscal.core.options import AnalysisOptions
from crosscal.io.reader import read_archive

from support import as_quantiles, as_samples, tidy


def scorecard(frame):
    return crosscal.evaluate_tables(frame, overview=True)["scorecard"].set_index("forecaster")


def test_each_fault_gets_its_words_and_size():
    rng, n = np.random.default_rng(0), 600
    signal = rng.standard_normal(n)
    base = pd.DataFrame({"period": range(n), "observed": signal + rng.standard_normal(n)})
    stated = {"ideal": (signal, 1), "naive": (0, 2**0.5), "low": (signal - 0.7, 0.7), "wide": (signal, 2)}
    card = scorecard(pd.concat(base.assign(forecaster=name, mean=m, sd=sd) for name, (m, sd) in stated.items()))
    assert card.index[0] == "ideal" and card.loc["ideal", ["verdict", "fault", "rival"]].tolist() == [
        "not rejected",
        "",
        "",
    ]
    assert card.loc["naive", "verdict"] == "rejected given its rivals" and card.loc["naive", "rival"] in stated
    assert card.loc["naive", "gain"] == pytest.approx(1 - 2**-0.5, abs=0.06)  # the CRPS is in proportion to the sd
    low = card.loc["low", "fault"]
    assert float(re.search(r"too low by (\S+) sd", low)[1]) == pytest.approx(1, abs=0.15)
    needed = re.search(r"ranges too narrow: without the bias, they need to be (\S+) times as wide", low)[1]
    assert float(needed) == pytest.approx(1 / 0.7, abs=0.15)
    wide = card.loc["wide"]
    assert wide["fault"] == f"ranges too wide: they need to be only {100 * wide['fault_size']:.2g}% as wide"
    assert wide[["fault_kind", "fault_direction", "fault_measure"]].tolist() == ["spread", "too wide", "stretch"]
    assert wide["fault_size"] == pytest.approx(0.5, abs=0.05)
    assert wide[["first_period", "last_period"]].tolist() == ["0", "599"]


@pytest.mark.parametrize("form", [as_quantiles, as_samples])
@pytest.mark.parametrize(("bias", "sd"), [(2, 1), (2, 0.5), (3, 0.25), (-3, 3)])
def test_a_biased_forecaster_is_never_sent_the_wrong_way(form, bias, sd):
    frame = tidy(300, names="A", periods=range(300))
    frame = frame.assign(mean=frame["mean"] - bias, sd=sd)
    fault = scorecard(form(frame)).loc["A", "fault"]
    assert ("too low" if bias > 0 else "too high") in fault
    assert ("too narrow" in fault, "too wide" in fault) == (sd < 1, sd > 1)


def test_ranges_of_no_width_are_too_narrow_by_no_known_factor():
    frame = as_quantiles(tidy(100, names="A", periods=range(100)), [0.05, 0.5, 0.95])
    frame["predicted"] = frame.groupby("period")["predicted"].transform("median")
    fault = scorecard(frame).loc["A", "fault"]
    assert fault.startswith("ranges too narrow: its 90% range holds 0%")


def test_the_fault_shown_is_the_one_rejected_and_not_the_overall_one():
    base = tidy(400, names="A", periods=range(400))
    both = [base.assign(horizon=1, mean=base["mean"] - 0.9), base.assign(horizon=2, mean=base["mean"] + 0.3, sd=0.8)]
    row = scorecard(pd.concat(both)).loc["A"]
    assert row[["fault_kind", "fault_direction", "fault_horizon"]].tolist() == ["bias", "too low", 1]
    assert row["fault"].endswith("sd (clearest at horizon 1)") and row["fault_size"] == pytest.approx(0.9, abs=0.15)


def test_a_fault_in_one_series_is_placed():
    frame = pd.concat([tidy(40, seed, "A").assign(series=f"s{seed}") for seed in range(2)])
    frame["mean"] += np.where(frame["series"] == "s0", 1.5, -1.5)
    assert re.fullmatch(r"too (low by .* s1|high by .* s0)\)", scorecard(frame).loc["A", "fault"])
    frame = pd.concat([tidy(20, seed, "A").assign(series=f"s{seed}") for seed in range(80)])
    frame.loc[frame["series"] == "s7", "mean"] += 1.8
    assert re.fullmatch(r"too high by .* \(clearest in s7\)", scorecard(frame).loc["A", "fault"])


def test_probabilities_get_words_of_their_own():
    p = np.random.default_rng(0).uniform(0.1, 0.7, (2, 2000))
    frame = pd.DataFrame({"date": range(2000), "high": p[0] + 0.2, "obs": np.random.default_rng(1).random(2000) < p[0]})
    points = re.match(r"probabilities (\d+) points too high", scorecard(frame).loc["high", "fault"])[1]
    assert int(points) == pytest.approx(20, abs=3)


def test_a_forecaster_with_nothing_to_test_stays_with_its_reason():
    archive = replace(crosscal.read(tidy(30)), absent={"Z": "it forecast only other targets"})
    row = crosscal.assess(archive, overview=True)["scorecard"].iloc[-1]
    assert row[["forecaster", "n", "verdict", "note"]].tolist() == ["Z", 0, "not run", "it forecast only other targets"]


def test_who_helps_has_one_answer_in_every_table():
    frame = tidy(120, names="AB", periods=range(120))
    frame.loc[frame["forecaster"] == "B", ["mean", "sd"]] = 0.0, 2**0.5
    found = crosscal.assess(crosscal.read(frame), tests=["lra"], figures=0)
    shared = ["forecaster", "rival", "n", "p_value", "p_holm", "helps"]
    pd.testing.assert_frame_equal(found["information"][shared], found["pooled_information"][shared])
    assert found["information"].query("helps")[["forecaster", "rival"]].to_numpy().tolist() == [["B", "A"]]
    assert found["scorecard"].set_index("forecaster")["rival"].to_dict() == {"A": "", "B": "A"}


def test_datasets_stay_apart_and_share_one_error_rate():
    archives = [replace(read_archive(tidy(30, seed)), name=name) for seed, name in enumerate(["cpi", "rpix"])]
    scored = [ScoredArchive(archive, AnalysisOptions()) for archive in archives]
    tables = finish([overview_results(own.archive, own.options, 1, own.panels) for own in scored], {})
    assert tables["scorecard"]["dataset"].tolist() == ["cpi", "cpi", "rpix", "rpix"]
    overall = tables["overall"]
    np.testing.assert_allclose(overall["p_holm"], multipletests(overall["p_value"], method="holm")[1])
