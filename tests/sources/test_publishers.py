import csv

import numpy as np
import pandas as pd
import pytest

from crosscal import InputError
from crosscal.pipeline.bundle import published
from crosscal.sources.publishers.bank import read_projections
from crosscal.sources.publishers.inflation import (
    gaps,
    merge_outcomes,
    published_outcomes,
    published_projections,
    two_piece,
)
from crosscal.sources.publishers.ons import read_ons
from crosscal.sources.tabular.files import Blob, load
from crosscal.sources.tabular.periods import quarter_of

from support import bank_rows, bank_workbook, databank, ons_csv, quick, workbook


@pytest.mark.parametrize(
    ("name", "released", "last"),
    [
        ("d7g7_2015-07-14.json", "2015-07-14", "2015Q2"),
        ("d7g7_2021-08-18.json", "2021-08-18", "2021Q2"),
        ("d7g7_2021-11-17.xls", "2021-11-17", "2021Q3"),
        ("d7g7_2021-12-15.csv", "2021-12-15", "2021Q3"),
        ("d7g7_2022-07-20_resaved.csv", "2022-07-20", "2022Q2"),
        ("d7g7_2026-03-25.csv", "2026-03-25", "2025Q4"),
        ("cdkq_2014.json", None, "2014Q2"),
    ],
)
def test_real_ons_files(samples, name, released, last):
    series = read_ons(load(samples / "ons" / name), name[:4].upper())
    assert (series.released, max(series.quarters())) == (released, quarter_of(last))
    quoted = published_outcomes(published("ons_rpix" if "cdkq" in name else "ons_cpi"))
    assert quoted.items() <= series.quarters().items()


def test_real_index_is_refused(samples):
    with pytest.raises(InputError, match="D7BT, the wrong series"):
        read_ons(load(samples / "ons" / "d7bt_2026-03-25.csv"), "D7G7")


def test_real_revisions_differ_by_release(samples):
    releases = [
        read_ons(load(samples / "ons" / f"d7g7_{day}.json"), "D7G7").quarters() for day in ("2015-07-14", "2021-08-18")
    ]
    first, latest = (merge_outcomes(releases, release) for release in ("first", "latest"))
    assert {quarter // 4 for quarter in latest if first[quarter] != latest[quarter]} <= set(range(1989, 1998))
    assert first != latest == releases[1]


def test_conversion_gives_the_banks_own_median_and_mean(samples):
    found = read_projections(load(samples / "bank" / "cpi_parameters_2013-11.xls"), "cpi")
    table, forecast = found.forecasts, two_piece(found.forecasts)
    assert (len(found.reports), len(table), (table["skew"] != 0).sum()) == (40, 880, 339)
    assert set(table["horizon"]) == set(range(13)) and set(table["rate"]) == {"market", "constant"}
    skewed = table["skew"] != 0  # elsewhere the conversion has no part in the median and the mean
    assert abs(forecast.quantile([0.5])[:, 0] - table["median"])[skewed].max() < 0.0125
    assert abs(forecast.moments()[0] - table["mean"])[skewed].max() < 0.0125


def test_real_editions_agree_with_each_other_and_the_quoted_figures(samples):
    old, new = (read_projections(load(path), "cpi").forecasts for path in sorted((samples / "bank").glob("cpi_*")))
    quoted = published_projections(published("bank_cpi")).forecasts
    for table, count in ((old, 880), (quoted, 42)):
        both = table.merge(new, on=["report", "target", "rate"])
        assert len(both) == count
        assert (
            max(abs(both[f"{name}_x"] - both[f"{name}_y"]).max() for name in ("mode", "uncertainty", "skew")) < 0.0051
        )


def test_real_databank(samples):
    found = read_projections(load(next((samples / "bank").glob("Projections*"))), "cpi")
    assert list(found.reports.values()) == ["2026-02"] and list(found.forecasts["horizon"]) == list(range(13))
    assert found.forecasts.iloc[0][["mode", "uncertainty", "skew"]].tolist() == pytest.approx([3.0, 0.2, 0.0], abs=0.05)


def test_all_thirteen_real_horizons(samples):
    tests = quick(
        samples / "bank" / "cpi_parameters_2013-11.xls",
        outcomes=samples / "ons" / "d7g7_2026-03-25.csv",
        benchmark=True,
    )
    lra = tests.query("test == 'lra' and forecaster == 'BoE' and reference == 'none'").set_index("horizon")
    assert list(lra.index) == list(range(13)) and lra["p_value"][:4].notna().all()
    assert "4 subseries" in lra["note"][3] and "too short" in lra["note"][12] and np.isnan(lra["p_value"][12])


def test_xlsx_and_csv_agree_and_sheets_go_by_name(tmp_path):
    with (tmp_path / "export").open("w", newline="") as file:
        csv.writer(file).writerows(bank_rows())
    both = Blob(
        "book",
        workbook(
            {"GDP Forecast": bank_rows(count=3), "RPIX Forecast": bank_rows("1993Q1", 9), "CPI Forecast": bank_rows()}
        ),
    )
    tables = [
        read_projections(blob, "cpi").forecasts.drop(columns="file") for blob in (both, load(tmp_path / "export"))
    ]
    pd.testing.assert_frame_equal(*tables)
    assert len(read_projections(both, "rpix").reports) == 9
    with pytest.raises(InputError, match="RPIX Forecast"):
        read_projections(Blob("book", bank_workbook()), "rpix")


def test_reports_with_no_distribution_are_gaps():
    found = read_projections(Blob("book", bank_workbook(empty=["2005Q2"])), "cpi")
    assert list(map(str, gaps("cpi", found.reports, found.forecasts))) == [
        "cpi: gap: no distribution in the Bank's report of 2005Q2 (2005-05)."
    ]
    april = read_projections(Blob("databank", databank(2026, 4, distribution=False)), "cpi")
    assert april.forecasts.empty and april.reports == {quarter_of("2026Q2"): "2026-04"}


@pytest.mark.parametrize(
    ("row", "column", "value", "message"),
    [(3, 4, -0.2, "row 4: the uncertainty"), (1, 4, "soon", "row 2: the entry for 2004Q1"), (34, 0, None, "row 34")],
)
def test_bad_workbook_cell_is_named(row, column, value, message):
    rows = bank_rows()
    rows[row][column] = value
    with pytest.raises(InputError, match=message):
        read_projections(Blob("book", workbook({"CPI Forecast": rows})), "cpi")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (ons_csv(revised={"1990Q2": "high"}), "row 6: the value for 1990 Q2"),
        (ons_csv() + b'"1990 Q1","55"\n', "a second, different value"),
        (ons_csv()[:-3], "quotation mark"),
        (b'{"quarters": [', "cut-off JSON"),
    ],
)
def test_bad_ons_file_is_named(content, message):
    with pytest.raises(InputError, match=message):
        read_ons(Blob("file", content), "D7G7").quarters()
