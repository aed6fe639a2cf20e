"""The inflation example on the quoted figures, beside the paper and beside independent code."""

import pandas as pd
import pytest

from crosscal.analysis.tasks import run_plan
from crosscal.core.options import AnalysisOptions
from crosscal.io.publishers.bank.inflation import Window, inflation_archive, published_outcomes, published_projections
from crosscal.project.bundle import published
from crosscal.report.export import table_files
from crosscal.report.publish import publish
from crosscal.studies.beside_paper import KEYS, PARTS, beside_paper, like_printed, paper_lines


def cpi_tables(window, **options):
    outcomes, projections = published_outcomes(published("ons_cpi")), published_projections(published("bank_cpi"))
    return run_plan(inflation_archive("cpi", outcomes, projections, window), AnalysisOptions(**options)).tables


@pytest.fixture(scope="module")
def comparison():
    window = Window("2004Q1", "bank", rate="constant", ar_estimator="yule_walker_aic")
    return beside_paper(cpi_tables(window, tests=["cep", "lra"], bootstrap=999, figures=0), ["cpi"], published)


def test_p_values_are_near_the_printed_ones(comparison):
    table = comparison["lra_paper"]
    assert list(table["n"]) == [45] * 8
    alone = table[(table["forecaster"] == "AR") & table["reference"].isin(["none", "AR"])]
    assert list(map(like_printed, alone["lra_f"], alone["lra_f_published"], strict=True)) == list(
        alone["lra_f_published"]
    )
    for part in PARTS:
        printed = table[f"{part}_published"].str.lstrip("<").astype(float)
        assert list(table[part]) == pytest.approx(list(printed), rel=0.05, abs=1.5e-4)


def test_lines_for_a_terminal(comparison, tmp_path):
    assert paper_lines(tmp_path) == []
    publish(tmp_path, table_files(comparison, []))
    rows = [line.split() for line in paper_lines(tmp_path)]
    assert ["cpi", "AR", "no", "forecaster", "45", "0.5109", "0.5109"] in [row[:7] for row in rows]
    assert ["cpi", "BoE", "AR", "+", "BoE", "nowhere", "nowhere"] in rows


@pytest.mark.parametrize(
    ("ours", "printed", "shown"),
    [
        (0.19280, "0.193", "0.193"),
        (1e-6, "<0.0001", "<0.0001"),
        (0.002, "<0.001", "0.002"),
        (0.0002, "0.010", "<0.001"),
    ],
)
def test_ours_is_shown_at_the_papers_precision(ours, printed, shown):
    assert like_printed(ours, printed) == shown


def test_market_rates_and_yule_walker_agree_with_independent_code(samples):
    if not (path := samples.parent / "expected_inflation.csv").exists():
        pytest.skip(f"{path.name} does not lie beside CROSSCAL_SAMPLES")
    expected = pd.read_csv(path).query("series == 'cpi'")
    tables = cpi_tables(Window("2004Q1", "2014Q2"), tests=["lra"], figures=0)
    ours = expected[KEYS].merge(beside_paper(tables, ["cpi"], published)["lra_paper"])
    assert ours[PARTS].to_numpy() == pytest.approx(expected[PARTS].to_numpy(), abs=1e-5)
