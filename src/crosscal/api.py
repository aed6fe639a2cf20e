"""Offers the functions that take a whole archive. The commands call the same code."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from numbers import Integral
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from crosscal.analysis.replay.run import replay_of
from crosscal.analysis.tasks import run_plan
from crosscal.archive.model import Archive
from crosscal.core.errors import CrosscalWarning, InputError
from crosscal.core.keywords import takes_options
from crosscal.core.notes import Log, Note, condensed
from crosscal.core.options import (
    EVERY_ROUND,
    AnalysisOptions,
    CombinationOptions,
    CorrectionOptions,
    QuantileOptions,
    ReadOptions,
    SubmissionOptions,
)
from crosscal.io.digests import digest
from crosscal.io.given_outcomes import Source, as_sources
from crosscal.io.hubverse.writing.destination import Destination
from crosscal.io.hubverse.writing.submission import submissions
from crosscal.io.netcdf.opening import is_xarray
from crosscal.io.reader import read_archive
from crosscal.io.settings import checked_keywords
from crosscal.io.tables.frames import is_frame
from crosscal.postprocess.combine.combination import Combination, combine_archive
from crosscal.postprocess.combine.members import require_forecasters
from crosscal.postprocess.correct import corrected_archive
from crosscal.postprocess.table import forecast_table
from crosscal.report.publish import COMBINATION, check_destination
from crosscal.results.evaluation import Evaluation, as_folder
from crosscal.results.replay import Replay
from crosscal.results.stored import Table, whole

SELECTING = ("series", "horizons", "forecasters")  # the options of reading that an Archive can still follow


class Request(NamedTuple):
    """The arguments that say which archive a function or a command works on."""

    source: Source | Archive
    outcomes: Source | Sequence[Source] | None
    cores: int

    @property
    def threads(self) -> int:
        if not isinstance(self.cores, Integral) or self.cores < 1:
            raise InputError(f"cores is {self.cores!r}. Make it a whole number of 1 or more.")
        return int(self.cores)

    def archive(self, options: ReadOptions, hashed: bool = False) -> Archive:
        """Read the archive, unless it is read already. With `hashed`, it lists its files' hashes for a report."""
        if isinstance(self.source, Archive):
            return _selected(self.source, options.off_default() | ({} if self.outcomes is None else {"outcomes": ()}))
        inputs = [self.source, *as_sources(self.outcomes)]
        if self.outcomes is not None and len(inputs) == 1:
            raise InputError("outcomes is an empty list. Give at least one path or DataFrame, or leave it out.")
        if not all(isinstance(own, str | Path) or is_frame(own) or is_xarray(own) for own in inputs):
            raise InputError("The archive and the outcomes must each be a path, a DataFrame or an xarray object.")
        archive = read_archive(self.source, self.outcomes, options, threads=self.threads)
        paths = [Path(own) for own in inputs if hashed and isinstance(own, str | Path)]
        return replace(archive, sources=[{"name": str(path), "sha256": digest(path, self.threads)} for path in paths])

    def warn(self, notes: Iterable[Note], faults: Iterable[str]) -> None:
        """Pass on the notes as warnings, but not those that reading the archive has given before."""
        known = set(self.source.notes if isinstance(self.source, Archive) else ())
        new = condensed(note for note in notes if note not in known)
        for message in [*new, *(f"A series was not tested. {fault}" for fault in faults)]:
            warnings.warn(message, CrosscalWarning, stacklevel=3)


def _selected(archive: Archive, stated: Mapping[str, Any]) -> Archive:
    if late := [name for name in stated if name not in SELECTING]:
        raise InputError(
            f"The option {late[0]} can have no effect on an Archive, which is read already. Give it to crosscal.read."
        )
    return archive.sel(**stated) if stated else archive


def run_evaluation(request: Request, out: str | PathLike[str] | None, keywords: Mapping[str, Any]) -> Evaluation:
    options = checked_keywords(keywords, ReadOptions, AnalysisOptions)
    folder = None if out is None else as_folder(out, "out")
    if folder:
        check_destination(folder)
    archive = request.archive(ReadOptions.pick(options), hashed=bool(folder))
    evaluation = run_plan(archive, AnalysisOptions.pick(options), request.threads)
    if folder:
        from crosscal.report.files import write_report  # which is slow to import

        write_report(evaluation, folder, request.threads)
    return evaluation


def main_table(evaluation: Evaluation) -> Table:
    return evaluation.tables.held["tests" if evaluation.has_detail else "overall"]


class Correction(NamedTuple):
    """The corrected forecasts, whose notes and faults include those of their source, and that source."""

    result: Archive
    source: Archive

    def table(self) -> pd.DataFrame:
        return forecast_table(self.result, self.source)


def run_correction(
    request: Request, forecaster: str, given: Sequence[str] | str | None, keywords: Mapping[str, Any]
) -> Correction:
    options = checked_keywords(keywords, ReadOptions, CorrectionOptions)
    if isinstance(given, str):
        given = [] if given == "none" else [given]
    if not isinstance(given, Iterable | None):
        raise InputError(f"given is {given!r}. Make it a list of names, or None for all rivals.")
    archive, rivals = request.archive(ReadOptions.pick(options)), None if given is None else list(given)
    return Correction(corrected_archive(archive, forecaster, rivals, CorrectionOptions.pick(options), Log()), archive)


def correct_archive(
    archive: Archive, forecaster: str, given: Sequence[str] | str | None, keywords: Mapping[str, Any]
) -> Archive:
    request = Request(archive, None, 1)
    result = run_correction(request, forecaster, given, keywords).result
    request.warn(result.notes, result.faults)
    return result


def run_combination(
    request: Request, keywords: Mapping[str, Any], against: str | None = None, round_id: str = EVERY_ROUND
) -> Combination:
    """Combine the archive's members, in all rounds or in one. `against` is only checked here, before the work."""
    stated = {key: own for key, own in keywords.items() if own is not None or key not in ("members", "exclude")}
    options = checked_keywords(stated, ReadOptions, CombinationOptions, QuantileOptions)
    archive = request.archive(ReadOptions.pick(options))
    require_forecasters(archive, [] if against is None else [against])
    return combine_archive(archive, CombinationOptions.pick(options), QuantileOptions.pick(options), Log(), round_id)


def combined_archive(archive: Archive, keywords: Mapping[str, Any]) -> Archive:
    request = Request(archive, None, 1)
    result = run_combination(request, keywords).archive
    request.warn(result.notes, result.faults)
    return result


def write_to_hub(archive: Archive, folder: str | PathLike[str], round_id: object, name: str | None) -> list[Path]:
    wanted = str(checked_keywords({"round": round_id}, SubmissionOptions)["round"])
    destination, log = Destination(as_folder(folder, "folder")), Log()
    paths = destination.write(archive, submissions(archive, wanted, name, log), log)
    Request(archive, None, 1).warn(log.messages(), [])
    return paths


def run_replay(
    request: Request, against: str | None, out: str | PathLike[str] | None, keywords: Mapping[str, Any]
) -> Replay:
    folder = None if out is None else as_folder(out, "out")
    if folder:
        check_destination(folder, COMBINATION)
    combination = run_combination(request, keywords, against)
    replayed = replay_of(combination, against, request.threads)
    if folder:
        from crosscal.report.replay import write_replay  # which is slow to import

        write_replay(replayed, combination.table(), folder, request.threads)
    return replayed


@takes_options(ReadOptions)
def read(
    source: Source, *, outcomes: Source | Sequence[Source] | None = None, cores: int = 1, **options: Any
) -> Archive:
    """Read and check an archive of forecasts, so that it can be assessed and corrected without reading it again.

    Print the result to see how it was read. Whatever was skipped or assumed comes as a `CrosscalWarning`, and so does
    a bad series among good ones. Other bad input raises `InputError`.

    Parameters
    ----------
    source : path, DataFrame or xarray object
        A table, a folder of tables, a forecast hub's folder, or a publisher's file. A DataFrame may be one of
        pandas, polars or Arrow. Ensembles may be a NetCDF file, a folder of them, or an xarray Dataset or DataArray.
    outcomes : path, DataFrame or list of them, optional
        A separate table of outcomes, several, or a folder of them. They replace any outcomes that the archive has.
    cores : int, default 1
        The number of processor cores to use.
    **options

    Returns
    -------
    Archive

    Examples
    --------
    >>> import crosscal, pandas as pd
    >>> table = pd.DataFrame({"period": range(60), "forecaster": "A", "mean": 0, "sd": 1, "observed": [1, 3] * 30})
    >>> crosscal.read(table).forecasters
    ['A']
    """
    request = Request(source, outcomes, cores)
    archive = request.archive(ReadOptions.pick(checked_keywords(options, ReadOptions)), hashed=True)
    request.warn(archive.notes, archive.faults)
    return archive


@takes_options(AnalysisOptions)
def assess(archive: Archive, *, cores: int = 1, **options: Any) -> Evaluation:
    """Judge whether each forecaster of an archive is calibrated, on its own and given what its rivals said.

    An archive with over two million pairs of forecaster and reference set gets only the overview. A warning then
    says so, and the result's `has_detail` is False.

    Parameters
    ----------
    archive : Archive
        From `crosscal.read`.
    cores : int, default 1
        The number of processor cores to use. No result depends on it.
    **options

    Returns
    -------
    Evaluation
        All result tables, by name. It prints as a summary in sentences.

    References
    ----------
    Strähl, C. and Ziegel, J. (2017). Cross-calibration of probabilistic forecasts. Electronic Journal of Statistics,
    11(1), 608-639.

    Examples
    --------
    These forecasts are always too low:

    >>> import crosscal, pandas as pd
    >>> table = pd.DataFrame({"period": range(60), "forecaster": "A", "mean": 0, "sd": 1, "observed": [1, 3] * 30})
    >>> evaluation = crosscal.assess(crosscal.read(table), overview=True)
    >>> evaluation["scorecard"]["verdict"].tolist()
    ['rejected on its own']
    """
    checked_keywords(options, AnalysisOptions)  # or an option of reading would pass
    if not isinstance(archive, Archive):
        raise InputError("assess takes an Archive. Make one from a path or a DataFrame with crosscal.read.")
    request = Request(archive, None, cores)
    evaluation = run_evaluation(request, None, options)
    request.warn(evaluation.notes, evaluation.faults)
    return evaluation


@takes_options(AnalysisOptions, ReadOptions)
def evaluate(
    archive: Source | Archive,
    *,
    outcomes: Source | Sequence[Source] | None = None,
    cores: int = 1,
    out: str | PathLike[str] | None = None,
    **options: Any,
) -> pd.DataFrame:
    """Read and assess an archive in one call, and return the table of tests.

    Parameters
    ----------
    archive : path, DataFrame or Archive
        Anything that `read` takes, or its result. Of the options of reading, an Archive takes only series, horizons
        and forecasters.
    outcomes : path, DataFrame or list of them, optional
        Separate outcomes, as for `read`.
    cores : int, default 1
        The number of processor cores to use.
    out : path, optional
        A folder for the report and all tables.
    **options

    Returns
    -------
    pandas.DataFrame
        The table `tests`. With `overview=True`, or for an archive that is too large to test in detail, it is the
        table `overall` instead.

    Examples
    --------
    >>> import crosscal, pandas as pd
    >>> table = pd.DataFrame({"period": range(6), "forecaster": "A", "mean": 0.0, "sd": 1.0})
    >>> table["observed"] = [0.3, -1.1, 0.8, 0.1, -0.4, 1.5]
    >>> crosscal.evaluate(table, tests=["lra"]).query("test == 'lra_f'")[["reference", "n", "p_value"]].round(3)
      reference  n  p_value
    1      none  6    0.613
    4         A  6    0.613
    """
    request = Request(archive, outcomes, cores)
    evaluation = run_evaluation(request, out, options)
    request.warn(evaluation.notes, evaluation.faults)
    return whole(main_table(evaluation))


@takes_options(AnalysisOptions, ReadOptions)
def evaluate_tables(
    archive: Source | Archive,
    *,
    outcomes: Source | Sequence[Source] | None = None,
    cores: int = 1,
    out: str | PathLike[str] | None = None,
    **options: Any,
) -> dict[str, pd.DataFrame]:
    """Read and assess an archive in one call, and return every table.

    Parameters
    ----------
    archive : path, DataFrame or Archive
        As for `evaluate`.
    outcomes : path, DataFrame or list of them, optional
        Separate outcomes, as for `read`.
    cores : int, default 1
        The number of processor cores to use.
    out : path, optional
        A folder for the report and all tables.
    **options

    Returns
    -------
    dict of pandas.DataFrame
        The tables that an `Evaluation` holds, by name.

    Examples
    --------
    >>> import crosscal, pandas as pd
    >>> table = pd.DataFrame({"period": range(60), "forecaster": "A", "mean": 0, "sd": 1, "observed": [1, 3] * 30})
    >>> crosscal.evaluate_tables(table, overview=True)["overall"]["verdict"].tolist()
    ['rejected', 'rejected']
    """
    request = Request(archive, outcomes, cores)
    evaluation = run_evaluation(request, out, options)
    request.warn(evaluation.notes, evaluation.faults)
    return dict(evaluation.tables)


@takes_options(CorrectionOptions, ReadOptions)
def correct(
    archive: Source | Archive,
    forecaster: str,
    *,
    given: Sequence[str] | str | None = None,
    outcomes: Source | Sequence[Source] | None = None,
    cores: int = 1,
    **options: Any,
) -> pd.DataFrame:
    """Recalibrate one forecaster's forecasts, each on what was known when it was made.

    Parameters
    ----------
    archive : path, DataFrame or Archive
        As for `evaluate`.
    forecaster : str
        Whose forecasts to correct.
    given : list of str, optional
        The rivals whose forecasts are used too. By default all are, and with `[]` or "none" no one is.
    outcomes : path, DataFrame or list of them, optional
        Separate outcomes, as for `read`.
    cores : int, default 1
        The number of processor cores to use for reading.
    **options

    Returns
    -------
    pandas.DataFrame
        The corrected forecasts as a tidy table, which `read` takes as it stands. Forecasts that still wait for
        their outcome are among them, and the column `newest` marks those of the last round. The table also has the
        source's own columns for the series, the period and the origin, with the source's values, so that the two can
        be merged. Where such a heading is taken, as `period` is, it becomes `source_period`.

    Examples
    --------
    A forecaster who has always been too low by 2 is moved most of the way up:

    >>> import crosscal, pandas as pd
    >>> table = pd.DataFrame({"period": range(60), "forecaster": "A", "mean": 0, "sd": 1, "observed": [1, 3] * 30})
    >>> bool(1.5 < crosscal.correct(table, "A", quantile_levels=[0.5])["predicted"].iloc[-1] < 2.1)
    True
    """
    request = Request(archive, outcomes, cores)
    correction = run_correction(request, forecaster, given, options)
    request.warn(correction.result.notes, correction.result.faults)
    return correction.table()


@takes_options(CombinationOptions, QuantileOptions, ReadOptions)
def combine(
    archive: Source | Archive, *, outcomes: Source | Sequence[Source] | None = None, cores: int = 1, **options: Any
) -> pd.DataFrame:
    """Make one forecaster from many, weighting each by the scores that were known when the forecast was made.

    Members may come and go, and be of any family. An absurd forecast is set aside. `replay` also gives the weights,
    and says how well the combination did.

    Parameters
    ----------
    archive : path, DataFrame or Archive
        As for `evaluate`.
    outcomes : path, DataFrame or list of them, optional
        Separate outcomes, as for `read`.
    cores : int, default 1
        The number of processor cores to use for reading.
    **options

    Returns
    -------
    pandas.DataFrame
        Quantiles, or probabilities of events, for every period that a member forecast, in the table that `correct`
        returns. Each forecast has the origin and the round of the member who spoke last.

    Examples
    --------
    The outcomes lie around 2, so B loses its weight:

    >>> import crosscal, pandas as pd
    >>> table = pd.DataFrame({"period": range(60), "sd": 1, "observed": [1, 3] * 30})
    >>> both = pd.concat([table.assign(forecaster="A", mean=2), table.assign(forecaster="B", mean=0)])
    >>> crosscal.combine(both, quantile_levels=[0.5])["predicted"].iloc[[0, -1]].round(1).tolist()
    [1.0, 2.0]
    """
    request = Request(archive, outcomes, cores)
    combination = run_combination(request, options)
    request.warn(combination.archive.notes, combination.archive.faults)
    return combination.table()


@takes_options(CombinationOptions, QuantileOptions, ReadOptions)
def replay(
    archive: Source | Archive,
    *,
    against: str | None = None,
    outcomes: Source | Sequence[Source] | None = None,
    cores: int = 1,
    out: str | PathLike[str] | None = None,
    **options: Any,
) -> Replay:
    """Combine an archive's members over its whole history, and judge the combination and each member.

    Parameters
    ----------
    archive : path, DataFrame or Archive
        As for `evaluate`.
    against : str, optional
        The forecaster to compare scores with. By default it is the hub's own ensemble, if there is one.
    outcomes : path, DataFrame or list of them, optional
        Separate outcomes, as for `read`.
    cores : int, default 1
        The number of processor cores to use.
    out : path, optional
        A folder for the forecasts, all tables, the picture of the weights and a page.
    **options

    Returns
    -------
    Replay
        The forecasts of `combine`, the weights, the gain with its interval, and the results of the tests. It prints
        as a summary in sentences.

    Examples
    --------
    >>> import crosscal, pandas as pd
    >>> table = pd.DataFrame({"period": range(60), "sd": 1, "observed": [1, 3] * 30})
    >>> both = pd.concat([table.assign(forecaster="A", mean=2), table.assign(forecaster="B", mean=0)])
    >>> bool(crosscal.replay(both, against="B").gains["upper"].max() < 1)
    True
    """
    request = Request(archive, outcomes, cores)
    replayed = run_replay(request, against, out, options)
    request.warn(replayed.notes, replayed.forecasts.faults)
    return replayed
