"""The sizes of faults, the stated ranges and the seasons, on forecasts whose faults are known."""

import numpy as np
import pandas as pd
import pytest
from scipy import special, stats

from crosscal import Bernoulli, Histogram, Normal, Quantiles, Samples
from crosscal.analysis.cases import ScoredPanel
from crosscal.analysis.scorecard.fans import FanLabels, fan, pit_histogram
from crosscal.analysis.scorecard.faults import fault_tables
from crosscal.analysis.scorecard.placements import Placements
from crosscal.analysis.scorecard.seasons import seasons
from crosscal.analysis.scorecard.stack import Stack
from crosscal.archive.model import Panel, Series, Track
from crosscal.core.options import AnalysisOptions
from crosscal.distributions.filling import HUB_LEVELS
from crosscal.distributions.stitched import Stitched

N, RNG = 2000, np.random.default_rng(0)
CENTRE, ERRORS, DRAWS = RNG.normal(0, 0.5, N), RNG.standard_normal(N), RNG.random((N, 20))
NORMAL, FIVE, QUARTILES = Normal(CENTRE, 1), [0.05, 0.25, 0.5, 0.75, 0.95], [0.25, 0.5, 0.75]
EDGES = np.r_[-np.inf, -4:5, np.inf]


def quantiles(levels, law=None):
    return Quantiles(levels, (law or stats.norm(CENTRE[:, None])).ppf(levels))


def histogram(law):
    return Histogram(EDGES[:-1], EDGES[1:], np.diff(law.cdf(EDGES)).round(2))


def tables(forecast, observed, stamps=None, **options):
    times = np.arange(len(observed))
    labels = times if stamps is None else stamps.astype("datetime64[s]").astype("datetime64[D]")
    series = Series("x", list(map(str, labels)), times if stamps is None else stamps, times, observed.astype(float))
    panels = [ScoredPanel(Panel(series, 1, 1, {"A": Track(times, forecast)}), AnalysisOptions(**options))]
    stack, placed = Stack(panels), Placements(list(panels[0].tracks.values()))
    return fault_tables(stack, placed, 1) | {
        "fan": fan(stack, FanLabels.of(panels)),
        "pit_histogram": pit_histogram(stack, placed),
    }


def sizes(forecast, observed, **options):
    return tables(forecast, observed, **options)["faults"].drop_duplicates("measure").set_index("measure")


@pytest.mark.parametrize("levels", [FIVE, [0.025, 0.1, 0.5, 0.9, 0.975], HUB_LEVELS], ids=["5", "5 apart", "23"])
@pytest.mark.parametrize(("bias", "spread"), [(0, 0.3), (1.15, 0.3), (2, 1), (8, 0.3), (-8, 10), (0, 10)])
def test_sizes_do_not_saturate(levels, bias, spread):
    found = sizes(quantiles(levels), CENTRE + bias + spread * ERRORS)["estimate"]
    assert found["bias"] == pytest.approx(bias + spread * ERRORS.mean(), abs=0.03 * spread)
    assert found["spread"] == pytest.approx(spread * ERRORS.std(), rel=0.05)


@pytest.mark.parametrize(
    "forecast", [Samples(CENTRE[:, None] + special.ndtri(DRAWS)), histogram(stats.norm(CENTRE[:, None]))]
)
@pytest.mark.parametrize(("bias", "spread"), [(2, 1), (8, 1), (4, 6)])
def test_sizes_of_samples_and_of_histograms_with_empty_bins_do_not_saturate(forecast, bias, spread):
    found = sizes(forecast, CENTRE + bias + spread * ERRORS)["estimate"]
    assert found[["bias", "spread"]].tolist() == pytest.approx([bias, spread], rel=0.15)


def ideal_forecasters():
    u, skewed, coarse = (
        special.ndtr(ERRORS)[:, None],
        stats.lognorm(1, CENTRE[:, None]),
        stats.norm(CENTRE[:, None], 0.3),
    )
    counts, rare, fixed = (stats.poisson(mean) for mean in (3 * np.exp(CENTRE), np.exp(CENTRE) / 10, np.full(N, 3)))
    counts, rare, fixed = (stats.poisson(law.mean()[:, None]) for law in (counts, rare, fixed))
    cases = {
        "skewed quartiles": (quantiles(QUARTILES, skewed), skewed),
        "skewed samples": (Samples(skewed.ppf(DRAWS)), skewed),
        "skewed bins": (histogram(skewed), skewed),
        "coarse bins": (histogram(coarse), coarse),
        "counts": (quantiles(HUB_LEVELS, counts), counts),
        "the same counts each time": (quantiles(FIVE, fixed), fixed),
        "samples of rare counts": (Samples(rare.ppf(DRAWS)), rare),
        "events": (Bernoulli(special.ndtr(CENTRE)), stats.bernoulli(special.ndtr(CENTRE)[:, None])),
    }
    return [pytest.param(forecast, law.ppf(u)[:, 0], id=name) for name, (forecast, law) in cases.items()]


@pytest.mark.parametrize(("forecast", "observed"), ideal_forecasters())
def test_an_ideal_forecaster_of_any_shape_has_no_bias_and_the_right_spread(forecast, observed):
    found = tables(forecast, observed)
    bias, spread = (found["faults"].iloc[k] for k in (0, 1))
    assert abs(bias.estimate) < bias.upper - bias.lower and abs(spread.estimate - 1) < spread.upper - spread.lower
    assert found["faults_over_time"]["bias"].mean() == pytest.approx(bias.estimate, abs=0.05)


def test_rounded_outcomes_show_no_fault_with_their_resolution():
    rounded = (CENTRE + ERRORS + 1.5) // 3 * 3
    for forecast in (NORMAL, quantiles(FIVE), Stitched(np.arange(N) % 2, [NORMAL[::2], quantiles(FIVE)[1::2]])):
        assert sizes(forecast, rounded, resolution=3)["estimate"]["spread"] == pytest.approx(1, abs=0.07)
        assert sizes(forecast, rounded)["estimate"]["spread"] != pytest.approx(1, abs=0.07)


@pytest.mark.parametrize("forecast", [NORMAL[:100], quantiles(FIVE)[:100]])
def test_one_wild_outcome_moves_no_size_much(forecast):
    observed = (CENTRE + ERRORS)[:100]
    calm, wild = (sizes(forecast, y)["estimate"] for y in (observed, np.r_[1e9, observed[1:]]))
    assert wild.tolist() == pytest.approx(calm.tolist(), abs=0.06)


def test_sizes_that_the_data_cannot_tell_are_left_empty():
    no_width = sizes(Quantiles(FIVE, CENTRE[:, None] + np.zeros(5)), CENTRE + ERRORS)["estimate"]
    assert no_width[["bias", "spread"]].isna().all() and no_width[["stretch", "coverage_90"]].tolist() == [np.inf, 0]
    constant = sizes(Bernoulli(np.full(N, 0.3)), ERRORS > 0)["estimate"]
    assert np.isnan(constant["spread"]) and constant["frequency_gap"] == pytest.approx((ERRORS > 0).mean() - 0.3)


def test_nothing_depends_on_the_seed():
    first, second = (tables(quantiles(FIVE), (CENTRE + ERRORS).round(1), seed=seed, pit="random") for seed in (1, 2))
    for name, table in first.items():
        pd.testing.assert_frame_equal(table, second[name])


@pytest.mark.parametrize(
    ("levels", "share"), [(HUB_LEVELS, 0.9), (QUARTILES, 0.5), ([0.025, 0.1, 0.5, 0.9, 0.975], 0.8)]
)
def test_stretched_ranges_hold_their_share(levels, share):
    forecast, observed = quantiles(levels, stats.lognorm(0.5, CENTRE[:, None])), CENTRE + 2 + 6 * ERRORS
    factor, median = sizes(forecast, observed)["estimate"]["stretch"], forecast.quantile([0.5])
    lower, upper = (median + factor * (forecast.quantile([(1 - share) / 2, (1 + share) / 2]) - median)).T
    assert ((lower <= observed) & (observed <= upper)).mean() == pytest.approx(share, abs=1.5 / N)


@pytest.mark.parametrize(
    ("forecast", "stated", "drawn"),
    [
        (quantiles(QUARTILES), [50], [np.nan, 0.5]),
        (quantiles([0.025, 0.3, 0.5, 0.975]), [95], [np.nan, 0.95]),
        (quantiles(HUB_LEVELS), [*range(10, 100, 10), 95, 98], [0.5, 0.9]),
        (NORMAL, [50, 80, 90, 95], [0.5, 0.9]),
        (Samples(CENTRE[:, None] + special.ndtri(DRAWS[:, :9])), [50, 80], [0.5, 0.8]),
    ],
)
def test_only_stated_ranges_are_measured_and_drawn(forecast, stated, drawn):
    found = tables(forecast, CENTRE + ERRORS)
    coverage = found["faults"].drop_duplicates("measure").iloc[3:]
    assert coverage["measure"].tolist() == [f"coverage_{share}" for share in stated]
    assert (100 * coverage["estimate"]).tolist() == pytest.approx(stated, abs=3)
    assert found["fan"][["inner", "outer"]].iloc[0].tolist() == pytest.approx(drawn, nan_ok=True)
    assert found["fan"].eval("outer_lower <= observed <= outer_upper").mean() == pytest.approx(drawn[1], abs=0.03)


def test_a_range_counts_only_where_it_is_stated():
    values = quantiles(FIVE).values
    values[500:, [0, 4]] = np.nan
    assert sizes(Quantiles(FIVE, values), CENTRE + ERRORS)["n"][["coverage_50", "coverage_90"]].tolist() == [N, 500]


def test_the_histogram_shares_each_interval_among_its_bins():
    counts = tables(Quantiles(QUARTILES, [[1, 2, 3]] * 2), np.array([0, 2.5]))["pit_histogram"].filter(like="bin_")
    assert counts.iloc[0].tolist() == pytest.approx([0.4, 0.4, 0.2, 0, 0, 0.4, 0.4, 0.2, 0, 0])


def stamps_of(*runs, freq="7D"):
    dates = np.concatenate([pd.date_range(*run, freq=freq) for run in runs])
    return dates.astype("datetime64[s]").astype(int)


def test_a_fault_is_found_in_its_season():
    stamps = stamps_of(("2022-10-01", "2023-05-01"), ("2023-10-07", "2024-05-01"))
    n = len(stamps)
    found = tables(NORMAL[:n], (CENTRE + ERRORS)[:n] + 3 * (np.arange(n) > 30), stamps)["faults_by_season"]
    bias = found[found["measure"] == "bias"]
    assert bias["season"].tolist() == ["2022-23", "2023-24"] and bias["first_period"].iloc[1] == "2023-10-07"
    assert bias["estimate"].tolist() == pytest.approx([0, 3], abs=0.5)


def test_without_long_gaps_seasons_are_years_and_numbers_or_years_have_none():
    days = stamps_of(("2020-06-01", "2021-03-01"), freq="B")
    assert seasons(days, np.array(["2020-06-01"]))[1].tolist() == ["2020", "2021"]
    assert seasons(np.arange(5), np.array(["0"])) is None
    assert seasons(stamps_of(("2001", "2010"), freq="YS"), np.array(["2001"])) is None
