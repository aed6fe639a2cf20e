import pandas as pd
import pytest

import crosscal

from support import assert_same_results, quick, read_csv, tidy

QUICK = ["--bootstrap", 99, "--levels", 10]


def test_evaluate_prints_the_table_of_the_api(cli, tmp_path):
    tidy().rename(columns={"period": "Due"}).to_csv(tmp_path / "a b.csv", index=False)
    code, out, err = cli(
        "evaluate", "a b.csv", *QUICK, "--column", "period=Due", "--references", "none,A+B", "--benchmark"
    )
    assert code == 0 and err.startswith("Note: series, horizon 1: no AR forecast for 2000Q1")
    assert_same_results(read_csv(out), quick(tidy(), references=[[], ["A", "B"]], benchmark=True))


def test_bad_series_gives_exit_2_and_the_other_results(cli, tmp_path):
    pd.concat([tidy().assign(series="good"), tidy().assign(series="bad", sd=0)]).to_csv(tmp_path / "a.csv", index=False)
    code, out, err = cli("evaluate", "a.csv", "--tests", "lra")
    assert code == 2 and "a.csv, row 82: sd is 0" in err
    assert read_csv(out).groupby("series")["p_value"].count().to_dict() == {"bad": 0, "good": 24}


def test_long_work_is_estimated_first(cli, tmp_path):
    pd.concat([tidy(6, names="ABCDE").assign(series=k) for k in range(7)]).to_csv(tmp_path / "a.csv", index=False)
    assert cli("evaluate", "a.csv", "--tests", "cep", *QUICK)[2].startswith("Estimate: 1,120 pairs")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["evaluate", "absent.csv"], "Cannot read absent.csv"),
        (["evaluate", "."], "no model-output"),
        (["evaluate", "a.csv", "--tests", "cepp"], "Did you mean 'cep'"),
        (["evaluate", "a.csv", "--bootstrap", "0"], "bootstrap"),
        (["evaluate", "a.csv", "--cores", "0"], "1 or more"),
        (["run", "simulation"], "Did you mean 'simulations'"),
        (["run", "--configfile", "absent.yaml"], "Cannot read the settings"),
        (["update", "--ons-base", "ons"], "Write it like"),
        (["repeat", "7"], "has no run '7'"),
    ],
)
def test_bad_usage_exits_with_2(cli, words, message):
    code, out, err = cli(*words)
    assert (code, out) == (2, "") and message in err


def test_init_never_overwrites(cli, tmp_path):
    assert cli("init", "project")[0] == 0
    (tmp_path / "project" / "config.yaml").write_text("mine")
    assert cli("init", "project")[0] == 2 and (tmp_path / "project" / "config.yaml").read_text() == "mine"


def test_public_names_stay():
    promised = """Bernoulli CrosscalError CrosscalWarning Histogram InputError Normal NormalMixture Quantiles Samples
    StudentT TwoPieceNormal cep_levels cep_test conditional_calibration_curve conditional_pit_histogram e_process
    evaluate evaluate_tables feinberg_stewart_test lra_test marginal_curve marginal_test rolling_ar sra_test"""
    assert all(getattr(crosscal, name).__doc__ for name in promised.split())
