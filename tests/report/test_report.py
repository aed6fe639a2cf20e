import shutil
import subprocess

import matplotlib
import numpy as np
import pandas as pd
import pytest

import crosscal
from crosscal._utils.text import p_text
from crosscal.plots import fonts
from crosscal.report import export as tables
from crosscal.report.publish import may_write
from crosscal.results import stored

from pages import parsed
from support import quick, read_csv, tidy

AWKWARD = ['"><script>x</script><b>', "=1+1", "a+b", "none", "NA", "../x", "50%_&", "$\\x{", "'=1+1", "Dvořák 中"]


@pytest.fixture(scope="module")
def awkward(tmp_path_factory):
    folder = tmp_path_factory.mktemp("awkward")
    tidy(names=AWKWARD).assign(series="../<i>$s$").to_csv(folder / "archive.csv", index=False)
    quick(folder / "archive.csv", out=folder / "out")
    return folder / "out"


def test_names_stay_text_on_the_page_and_in_paths(awkward):
    page = parsed(awkward / "index.html")
    assert {section.one("h3").text for section in page.all("details", class_="forecaster")} == set(AWKWARD)
    assert {option["value"] for option in page.one("select", name="forecaster").all("option")} == {"", *AWKWARD}
    assert not page.all("b") + page.all("i") + page.all("link") and len(page.all("script")) == 1
    assert all(link["href"][0] == "#" or (awkward / link["href"]).is_file() for link in page.all("a"))
    assert {path.name for path in awkward.parent.iterdir()} == {"archive.csv", "out"}
    assert len(list(awkward.glob("figures/*.pdf"))) == len(list(awkward.glob("figures/*.png"))) - 3 * len(AWKWARD) == 11


def test_the_fan_chart_comes_first_and_each_figure_links_to_its_file(awkward):
    page = parsed(awkward / "index.html")
    files = [figure.all("a")[0]["href"] for figure in page.all("figure")]
    assert files[0].endswith("fan_chart.png") and files[1].endswith("coverage.png")
    assert {awkward / name for name in files} == set(awkward.glob("figures/*.png"))
    assert all(image["alt"] and image["src"].startswith("data:image/png") for image in page.all("img"))
    assert all(section.all("img") for section in page.all("details", class_="forecaster"))


def test_names_stay_distinct_and_inert_in_csv(awkward):
    tests = read_csv(awkward / "tables" / "tests.csv")
    assert set(tests["forecaster"].str.removeprefix("'")) == set(AWKWARD)
    assert not tests.duplicated(["forecaster", "reference", "test"]).any()
    assert not any(tests[column].str.startswith("=").any() for column in ("forecaster", "reference", "note"))


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_latex_tables_compile(awkward, tmp_path):
    inputs = "".join(rf"\input{{{path}}}" for path in awkward.glob("tables/*.tex"))
    (tmp_path / "main.tex").write_text(
        rf"\documentclass{{article}}\usepackage{{booktabs,longtable}}\begin{{document}}{inputs}\end{{document}}"
    )
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "main"], cwd=tmp_path, capture_output=True
    )
    assert inputs and done.returncode == 0, done.stdout[-800:]


def test_a_name_that_no_font_has_is_written_in_latin_letters(monkeypatch):
    monkeypatch.setattr(fonts, "_family_with", lambda char: fonts.MAIN if char < "\u0400" else None)
    with matplotlib.rc_context():
        assert fonts.drawable("Dvořák 北京") == "Dvořák BeiJing"


def test_binary_outcomes_get_calibration_curves_and_profiles(tmp_path):
    p = np.random.default_rng(0).random((3, 90))
    quick(pd.DataFrame({"date": range(90), "X": p[0], "Y": p[1], "obs": p[2] < p[0]}), tests="lra", out=tmp_path)
    assert (tmp_path / "figures" / "series-h1-calibration_curves.pdf").exists()
    table = pd.read_csv(tmp_path / "tables" / "feinberg_stewart.csv").set_index(["forecaster", "reference"])
    assert table.loc[("X", "Y"), "failed"] == crosscal.feinberg_stewart_test(p[0], p[2] < p[0], p[1]).failed > 0
    page = parsed(tmp_path / "index.html")
    given_y = next(row for row in page.table("Feinberg-Stewart") if "Y" in row.values())
    assert given_y["X"].startswith(f"{table.loc[('X', 'Y'), 'failed']} of ")
    assert page.table("The Brier score")[0]["Score"] == f"{np.mean((p[0] - (p[2] < p[0])) ** 2):.3f}"


def test_every_file_is_one_that_the_check_of_the_destination_expects(awkward):
    names = [path.relative_to(awkward).as_posix() for path in awkward.rglob("[!.]*") if path.is_file()]
    assert len(names) > 50 and [name for name in names if not may_write("report", name)] == []


def test_out_replaces_only_its_own_files(tmp_path):
    (tmp_path / "index.html").write_text("mine")
    with pytest.raises(crosscal.InputError, match="not written by crosscal"):
        quick(tidy(), out=tmp_path)
    quick(tidy(names="A"), tests="lra", out=tmp_path / "out")
    (tmp_path / "out" / "figures" / "mine.png").touch()
    quick(tidy(names="A"), tests="lra", out=tmp_path / "out", figures=0)
    assert [path.name for path in (tmp_path / "out" / "figures").iterdir()] == ["mine.png"]


def test_rounding_never_hides_the_side_of_a_level():
    assert [p_text(p) for p in (0.05004, 0.0496, 0.04, 1.0, 1e-9)] == ["0.05004", "0.050", "0.040", "1.0", "<0.0001"]


def test_csv_is_what_pandas_writes(monkeypatch):
    monkeypatch.setattr(stored, "GROUP", 2)
    text = ["a,b", 'say "x"', "two\nlines", "", None]
    numbers = [1 / 3, 1e-300, np.nan, -np.inf, 12345678901234.0]
    frame = pd.DataFrame({"t": text, "x": numbers, "i": pd.array([1, None, 3, 4, 5], "Int64"), "b": [True] * 5})
    assert tables.to_csv(frame, threads=2).decode() == frame.to_csv(index=False, float_format="%.10g")
    assert tables.to_csv(frame, exact=True).decode() == frame.to_csv(index=False)
    assert tables.to_csv(frame[:0]) == b"t,x,i,b\n"


def test_numbers_of_every_size_and_near_ties_are_rounded_as_printf_does():
    rng = np.random.default_rng(0)
    powers = 10.0 ** np.arange(-7, 13)
    ties = (rng.integers(10**9, 10**10, 2000) + 0.5) / 10**9
    mantissas = np.r_[rng.uniform(-10, 10, 2000), ties, 0, 1, np.nextafter(1, 0), 9.9999999996, 2.5]
    numbers = np.outer(mantissas, powers).ravel()
    assert tables.to_csv(pd.DataFrame({"x": numbers})).decode().split()[1:] == [f"{x:.10g}" for x in numbers]
