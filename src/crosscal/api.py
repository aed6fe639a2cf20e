"""One archive in, tables out. `crosscal evaluate` runs the same code."""

import warnings
from numbers import Integral
from pathlib import Path
from typing import Any

import pandas as pd

from crosscal.analysis.options import AnalysisOptions
from crosscal.analysis.results import Results
from crosscal.analysis.run import analyse
from crosscal.errors import CrosscalWarning, InputError
from crosscal.forecasts.archive import Archive
from crosscal.messages import condensed
from crosscal.pipeline.datasets import digest, files_under
from crosscal.pipeline.fingerprint import versions
from crosscal.pipeline.publish import publish, refuse_foreign
from crosscal.pipeline.settings import ANALYSIS, checked, option_schema
from crosscal.sources.archives import Source, read_archive
from crosscal.sources.options import ReadOptions


def _write_report(
    out: Path, results: Results, inputs: list[Source], analysis: AnalysisOptions, reading: ReadOptions
) -> None:
    from crosscal.report.gallery import draw_figures
    from crosscal.report.page import Provenance, render_report
    from crosscal.report.tables import result_files

    paths = [Path(source) for source in inputs if isinstance(source, str | Path)]
    sources = [{"name": str(path), "sha256": digest(path, files_under(path, reading))} for path in paths]
    stated = {key: value for key, value in vars(reading).items() if value != getattr(ReadOptions(), key)}
    provenance = Provenance(checked(vars(analysis) | stated, option_schema(), "Options"), versions(), sources)
    figures = draw_figures(results, analysis.alpha)
    page = render_report(results, figures, provenance, analysis.alpha)
    publish(out, figures | result_files(results) | {"index.html": page})


def checked_options(options: dict[str, Any]) -> tuple[ReadOptions, AnalysisOptions]:
    options = checked(options, option_schema(), "Options")
    return (
        ReadOptions(**{key: value for key, value in options.items() if key not in ANALYSIS}),
        AnalysisOptions(**{key: value for key, value in options.items() if key in ANALYSIS}),
    )


def read(archive: Source, outcomes: Source | None, options: ReadOptions, cores: int) -> Archive:
    if not isinstance(cores, Integral) or cores < 1:
        raise InputError(f"cores is {cores!r}. Make it a whole number of 1 or more.")
    for source in [archive] if outcomes is None else [archive, outcomes]:
        if not isinstance(source, str | Path | pd.DataFrame):
            raise InputError("The archive and the outcomes must each be a path or a DataFrame.")
    return read_archive(archive, outcomes, options)


def run_evaluation(
    archive: Source, outcomes: Source | None, cores: int, out: Path | str | None, options: dict[str, Any]
) -> Results:
    reading, analysis = checked_options(options)
    if out is not None:
        refuse_foreign(Path(out))
    results = analyse(read(archive, outcomes, reading, cores), analysis, cores)
    if out is not None:
        _write_report(Path(out), results, [archive] if outcomes is None else [archive, outcomes], analysis, reading)
    return results


def _warn(results: Results) -> dict[str, pd.DataFrame]:
    for message in [*condensed(results.notes), *(f"A series was not tested. {fault}" for fault in results.faults)]:
        warnings.warn(message, CrosscalWarning, stacklevel=3)
    return results.tables


def evaluate(
    archive: Source,
    *,
    outcomes: Source | None = None,
    cores: int = 1,
    out: Path | str | None = None,
    **options: Any,
) -> pd.DataFrame:
    """Test every forecaster of an archive against every reference set, and return the table of tests.

    `archive` and `outcomes` are DataFrames or paths, in any form that docs/archives.md lists. `options`
    are the settings of the tests and of an archive in config/README.md, such as `tests=["lra"]`,
    `bootstrap=2000` or `benchmark=True`. With `out`, the report and all tables are written there too.

    Bad input raises `InputError`. If only some series are bad, the rest are tested, and a
    `CrosscalWarning` names the fault, as it does anything that was skipped or assumed.

    >>> frame = pd.DataFrame({"period": range(6), "forecaster": "A", "mean": 0.0, "sd": 1.0})
    >>> frame["observed"] = [0.3, -1.1, 0.8, 0.1, -0.4, 1.5]
    >>> evaluate(frame, tests=["lra"]).query("test == 'lra_f'")[["reference", "n", "p_value"]].round(3)
      reference  n  p_value
    1      none  6    0.613
    4         A  6    0.613
    """
    return _warn(run_evaluation(archive, outcomes, cores, out, options))["tests"]


def evaluate_tables(
    archive: Source,
    *,
    outcomes: Source | None = None,
    cores: int = 1,
    out: Path | str | None = None,
    **options: Any,
) -> dict[str, pd.DataFrame]:
    """Like `evaluate`, but return every table of docs/results.md by name."""
    return _warn(run_evaluation(archive, outcomes, cores, out, options))
