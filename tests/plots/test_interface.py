"""How figures are asked for, and what they leave alone."""

import inspect
import io
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import matplotlib
import pytest
from matplotlib import pyplot

import crosscal
from crosscal import plots
from crosscal.plots.accessor import KINDS
from crosscal.project.cache.imports import needed_files
from crosscal.report.gallery import Gallery, draw_figures, overview_figures
from crosscal.results.view import datasets, views_of

from support import tidy


def title(ax):
    return " ".join(ax.get_title().split())


def test_matplotlib_is_imported_on_use():
    code = "import sys, crosscal.plots, crosscal.report.gallery; assert 'matplotlib' not in sys.modules"
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize("kind", KINDS)
def test_each_figure_of_a_loaded_evaluation_leaves_the_settings_alone(kind, detailed, events, tmp_path):
    (events if kind == "reliability" else detailed).save(tmp_path)
    pyplot.switch_backend("agg")
    before = dict(matplotlib.rcParams)
    ax = crosscal.load(tmp_path).plot(kind)
    assert pyplot.gcf() is ax.figure and ax.get_title() and dict(matplotlib.rcParams) == before
    pyplot.close(ax.figure)


@pytest.mark.parametrize(
    ("kind", "selection", "place"),
    [
        ("fan_chart", {}, "(south, horizon 1)"),
        ("fan_chart", {"series": "north", "horizons": 2}, "(north, horizon 2)"),
        ("coverage", {}, "(2 series and 2 horizons together)"),
        ("coverage", {"series": "south"}, "(south, 2 horizons together)"),
        ("coverage", {"horizons": 2}, "(2 series together, horizon 2)"),
        ("pit_histogram", {"series": "north"}, "(north, 2 horizons together)"),
        ("faults_over_time", {"series": "north", "horizons": 1}, "(all series and all horizons together)"),
        ("who_helps_whom", {"series": "north", "forecasters": "10"}, "(all series and 2 horizons together)"),
    ],
)
def test_the_title_says_which_data_are_shown(evaluation, kind, selection, place, ax):
    assert title(evaluation.sel(**selection).plot(kind, ax=ax)).endswith(place)


def test_a_series_goes_by_its_label(evaluation, ax):
    series = evaluation["series"].assign(label=["Ohio (39) / flu", "Utah (49) / flu"])
    labelled = replace(evaluation, tables=evaluation.tables | {"series": series})
    assert "(Ohio (39) / flu, horizon 1)" in title(labelled.plot.fan_chart(series="Ohio", ax=ax))


@pytest.mark.parametrize(
    ("kind", "choices", "advice"),
    [
        ("cep_curve", {}, "without overview=True"),
        ("reliability", {}, "Draw coverage instead"),
        ("who_helps_whom", {"series": "north"}, "Leave out series and horizon"),
        ("fan_chart", {"series": "nort"}, "Did you mean 'north'"),
        ("fan_chart", {"forecaster": "zz"}, "no forecaster 'zz'"),
        ("fan_chart", {"forecaster": [1, 2]}, "one forecaster at a time"),
        ("coverage", {"horizon": 7}, "horizon 7. Choose from: 1, 2"),
        ("faults_over_time", {"measure": "size"}, "Choose from: bias, spread"),
        ("coverage", {"ax": "left"}, "Give one matplotlib Axes"),
        ("fanchart", {}, "Did you mean 'fan_chart'"),
    ],
)
def test_what_cannot_be_drawn_gets_advice_and_no_empty_figure(evaluation, kind, choices, advice):
    before = pyplot.get_fignums()
    with pytest.raises(crosscal.InputError, match=advice):
        evaluation.plot(kind, **choices)
    assert pyplot.get_fignums() == before


def test_a_changed_figure_makes_a_project_draw_again():
    needed = needed_files(Path(inspect.getfile(Gallery)))
    assert {Path(inspect.getfile(getattr(plots, kind))) for kind in KINDS} <= needed


def test_a_table_is_no_evaluation(evaluation):
    with pytest.raises(crosscal.InputError, match="crosscal.assess"):
        plots.coverage(evaluation["faults"])


@pytest.mark.filterwarnings("error:Glyph")
def test_names_stay_text(ax):
    names = [r"$\x{$", "_hidden 北京", "long" * 50 + "-a", "long" * 50 + "-b"]
    evaluation = crosscal.assess(crosscal.read(tidy(names=names).assign(series=r"$\y$")), overview=True)
    axes = ax.figure.subplots(3)
    evaluation.plot.fan_chart(forecaster=names[0], ax=axes[0])
    evaluation.plot.coverage(ax=axes[1])
    evaluation.plot.who_helps_whom(ax=axes[2])
    ax.figure.savefig(io.BytesIO(), dpi=30)  # mathematical text would fail here
    shown = {text.get_text() for text in axes[1].get_legend().get_texts()}
    assert names[0] in shown and len(shown) == 4 and max(map(len, shown)) <= 40


def test_the_gallery_keeps_the_names_of_files_and_each_call_draws_its_picture(detailed, ax):
    evaluation = detailed.sel(forecasters="2")
    gallery = Gallery(overview_figures(evaluation) | draw_figures(evaluation, 0.05))
    (dataset,), (view,) = datasets(evaluation), views_of(evaluation, evaluation.panels)
    kept = [f"overview-{kind}" for kind in ("helpers", "faults_by_horizon", "faults_over_time")]
    kinds = "fans", "pit_histograms", "cep_curves", "e_values", "conditional_pits", "marginal_curves"
    kept += [f"north-h1-{kind}" for kind in kinds]
    found = [picture.files for picture in gallery.overview(dataset) + gallery.of_panel(view)]
    assert found == [{"PNG": f"figures/{stem}.png", "PDF": f"figures/{stem}.pdf"} for stem in kept]
    assert [picture.kind for picture in gallery.opening(dataset)] == ["fan_chart", "coverage"]
    for picture in gallery.of_forecaster(dataset, "2"):
        ax.clear()
        assert f"{title(eval(picture.code[:-1] + ', ax=ax)'))}." == picture.title and picture.caption
