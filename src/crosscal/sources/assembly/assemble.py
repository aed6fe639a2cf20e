"""Records into an archive. A fault in one series keeps only that series from being tested."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from crosscal.errors import InputError, suggest
from crosscal.forecasts.ar import BENCHMARK, add_benchmark
from crosscal.forecasts.archive import Archive, Panel, Series
from crosscal.messages import Log
from crosscal.sources.assembly import timeline
from crosscal.sources.assembly.spellings import unify_names
from crosscal.sources.assembly.tracks import LARGEST, build_track, check_parameters
from crosscal.sources.layouts import records
from crosscal.sources.layouts.outcomes import by_series
from crosscal.sources.options import ReadOptions

MOST_FORECASTERS = 200  # in one series
MOST_PANELS = 100_000  # series times horizons
MOST_STEPS = 10_000


def _require_known(what: str, wanted: Iterable[object], known: Iterable[object]) -> None:
    choices = sorted(set(known), key=str)
    for name in wanted:
        if name not in choices:
            raise InputError(f"The archive has no {what} '{name}'. {suggest(name, choices)}")


def _matching_series(names: Iterable[str], wanted: set[str]) -> list[str]:
    """Whole names match, and so do parts: 'US', '02' and 'cases' choose two locations' cases."""
    parts = {name: dict(enumerate(name.split(records.JOIN))) for name in names}
    _require_known("series", wanted, [*parts, *(part for own in parts.values() for part in own.values())])
    asked = {place for own in parts.values() for place, part in own.items() if part in wanted}
    return [
        name
        for name, own in parts.items()
        if name in wanted or (asked and all(own.get(place) in wanted for place in asked))
    ]


def _select(frame: pd.DataFrame, options: ReadOptions) -> tuple[pd.DataFrame, np.ndarray]:
    """The rows of the chosen series, and which of them are chosen forecasts or attempts at one."""
    if options.series:
        frame = frame[frame["series"].isin(_matching_series(frame["series"].unique(), set(options.series)))]
    chosen = ((frame["family"] != "") | (frame["fault"] != "")).to_numpy(copy=True)
    _require_known("forecaster", [*options.forecasters, *options.from_past], frame["forecaster"].unique())
    if options.forecasters:
        chosen &= frame["forecaster"].isin(options.forecasters).to_numpy()
    return frame.reset_index(drop=True), chosen


def _raise_faults(*frames: pd.DataFrame) -> None:
    bad = pd.concat([frame.loc[frame["fault"] != "", ["file", "row", "fault"]].astype(object) for frame in frames])
    if len(bad := bad.drop_duplicates().sort_values(["file", "row"])):
        lines = [f"{file}, row {row}: {fault}" for file, row, fault in bad.head(5).itertuples(index=False)]
        raise InputError("\n".join(lines + [f"And {len(bad) - 5} more such rows."] * (len(bad) > 5)))


def _one_step(frame: pd.DataFrame, options: ReadOptions) -> int:
    """The horizon label that means one step ahead."""
    if options.one_step is not None:
        return options.one_step
    if (low := (frame["horizon"] < 1).to_numpy()).any():
        raise InputError(
            f"{records.where(frame, low.argmax())}: horizon {frame['horizon'].iloc[low.argmax()]:g}, but horizon 1 "
            "means one step ahead here. If this archive counts from 0, give --one-step 0."
        )
    return 1


def _panels(
    name: str,
    rows: pd.DataFrame,
    outcomes: pd.DataFrame,
    options: ReadOptions,
    one_step: int,
    log: Log,
) -> list[Panel]:
    _raise_faults(rows, outcomes)
    series, calendar, position = timeline.build_series(name, rows, outcomes, options)
    rows = rows.assign(position=position, lead=timeline.leads(rows, calendar))
    if rows["horizon"].isna().all():  # no horizon is stated, so the origin tells it, or else it is one step
        rows["horizon"] = rows["lead"].fillna(one_step)
        one_step = min(one_step, 0) if (rows["horizon"] == 0).any() else one_step
    late = (rows["horizon"] < one_step) & (not options.horizons)
    log.skip(f"with a horizon below {one_step}, which are not forecasts (see --one-step)", late.sum())
    keep = timeline.within(rows, calendar, options) & (rows["horizon"] >= one_step)
    rows = rows[keep & rows["horizon"].isin(options.horizons) if options.horizons else keep]
    if rows["forecaster"].nunique() > MOST_FORECASTERS:
        raise InputError(f"{name} has over {MOST_FORECASTERS} forecasters. Choose fewer with --forecasters.")
    if len(rows) and np.isnan(series.observed[rows["position"]]).all():
        log.note(
            "no outcomes", "no forecast has an outcome yet. Check that names and periods match the outcomes'.", name
        )
    panels = []
    for horizon, part in rows.groupby("horizon"):
        steps = int(np.fmax(horizon - one_step + 1, part["lead"].max()))
        if steps > MOST_STEPS:
            raise InputError(
                f"{records.where(part, 0)}: over {MOST_STEPS:,} steps ahead. Check the horizon and origin."
            )
        panel = Panel(series, int(horizon), steps)
        for forecaster, own in part.groupby("forecaster", observed=True):
            if track := build_track(own, series, options.output_type, log):
                track.from_past = forecaster in options.from_past
                panel.tracks[forecaster] = track
            else:
                panel.absent[forecaster] = f"all quantiles of {forecaster} cross"
        targets = np.unique(part["position"])
        if options.benchmark:
            log.notes += add_benchmark(panel, targets, options.ar_window, options.ar_estimator)
        if steps > 1 and len(targets) > 1 and (gap := np.diff(series.times[targets]).min()) > 1:
            unit = "" if calendar.unit == "integer" else f" {calendar.unit}s"
            log.note(
                "sparse periods",
                f"{name}, horizon {int(horizon)}: periods are at least {gap}{unit} apart, and {steps} steps are taken "
                f"as {steps}{unit}. If a step is longer, number the periods 1, 2, 3, or the tests are not valid.",
            )
        panels.append(panel)
    return panels


def _untested(name: str, rows: pd.DataFrame, reason: str) -> list[Panel]:
    """Panels that only say why nothing was tested."""
    series = Series(name, [], np.zeros(0, int), np.zeros(0, int), np.zeros(0))
    rows = rows[(rows["forecaster"] != "") & (rows["family"] != "")]
    horizons = rows["horizon"].where(rows["horizon"].abs() <= MOST_STEPS).fillna(1).round()
    return [
        Panel(series, int(horizon), 1, absent=dict.fromkeys(list(names.unique())[:MOST_FORECASTERS], reason))
        for horizon, names in rows["forecaster"].groupby(horizons)
    ]


def _prepare(frame: pd.DataFrame, chosen: np.ndarray, options: ReadOptions, log: Log) -> np.ndarray:
    """Check the rows one by one and parse their periods. Returns which forecasts are still wanted."""
    horizon, faulty = frame["horizon"].to_numpy(), (frame["fault"] != "").to_numpy()
    if not np.isnan(horizon[chosen]).all():
        if options.horizons:
            _require_known("horizon", options.horizons, (int(h) for h in pd.unique(horizon) if np.isfinite(h)))
            chosen = chosen & (np.isin(horizon, options.horizons) | np.isnan(horizon))
        # A hub's targets such as the season's peak have neither a horizon nor a period.
        timeless = chosen & ~faulty & np.isnan(horizon) & frame["period"].isin(["", "NA"]).to_numpy()
        log.skip("with neither a horizon nor a period", timeless.sum())
        chosen = chosen & ~timeless
        whole = (horizon == horizon.round()) & (abs(horizon) <= MOST_STEPS)
        records.flag(frame, chosen & ~whole, f"the horizon must be a whole number of steps, up to {MOST_STEPS:,}.")
    records.flag(frame, chosen & (frame["forecaster"] == "").to_numpy(), "the forecaster is empty. Give a name.")
    records.flag(frame, chosen & (frame["series"] == "").to_numpy(), "the series is empty. Give a name.")
    check_parameters(frame)
    timeline.add_stamps(frame, "origin", options, chosen & ~frame["origin"].isin(["", "NA"]).to_numpy())
    timeline.targets_from_origins(frame, options.period_unit)
    timeline.add_stamps(frame, "period", options, chosen | frame["observed"].notna().to_numpy())
    return chosen


def assemble(
    frame: pd.DataFrame,
    outcomes: pd.DataFrame | None,
    options: ReadOptions,
    log: Log,
) -> Archive:
    """Outcomes come from the records themselves, unless a table of them is given."""
    for column in ("horizon", "observed"):
        if column not in frame or (column == "observed" and outcomes is not None):
            frame[column] = np.nan
    unify_names(frame, outcomes, log)
    frame, chosen = _select(frame, options)
    chosen = _prepare(frame, chosen, options, log)
    forecasts = frame if chosen.all() else frame[chosen]
    if forecasts.empty:
        name = frame["file"].iloc[0] if len(frame) else "The archive"
        raise InputError(
            f"{name} holds no forecast that can be tested. It needs a family's columns filled in, such as mean and sd, "
            "or quantile_level and predicted. Check those, and the selection."
        )
    if options.benchmark and (forecasts["forecaster"] == BENCHMARK).any():
        raise InputError(f"The archive already has a forecaster '{BENCHMARK}'. Rename it, or leave out --benchmark.")
    if forecasts["series"].nunique() * max(forecasts["horizon"].nunique(), 1) > MOST_PANELS:
        raise InputError(f"Over {MOST_PANELS:,} series and horizons. Choose fewer with --series or --horizons.")
    if outcomes is None:
        # Rows outside the selection still give the benchmark its history, where chosen rows are silent.
        outcomes = frame[
            [
                "series",
                "period",
                "period_kind",
                "period_stamp",
                "forecaster",
                "observed",
                "file",
                "row",
                "fault",
            ]
        ]
        outcomes = outcomes.assign(release=chosen.astype(int))
        outcomes = outcomes[
            outcomes["observed"].notna() & (chosen | (outcomes["fault"] == "") | (frame["family"] == ""))
        ]
        positions = outcomes.groupby("series", observed=True).indices
    else:
        timeline.add_stamps(outcomes, "period", options, outcomes["observed"].notna().to_numpy())
        positions = by_series(outcomes, forecasts)
    records.flag(outcomes, abs(outcomes["observed"].to_numpy()) > LARGEST, "the outcome is too large. Correct it.")
    example = forecasts.iloc[0]
    if example["period_kind"] != "integer" and example["period"].isdigit():
        day = np.datetime64(int(example["period_stamp"]), "s").astype("datetime64[D]")
        log.note(
            "numbers as dates",
            f"Periods such as {example['period']} are read as dates ({day}). See --period-unit integer.",
        )
    one_step, archive = _one_step(forecasts, options), Archive([])
    for name, at in sorted(forecasts.groupby("series", observed=True).indices.items()):
        rows, own = forecasts.iloc[at], outcomes.iloc[positions.get(name, [])]
        try:
            archive.panels += _panels(name, rows, own, options, one_step, log)
        except InputError as error:
            archive.faults.append(str(error))
            archive.panels += _untested(name, rows, str(error).split("\n")[0])
    archive.faults = list(dict.fromkeys(archive.faults))
    if not any(panel.series.periods for panel in archive.panels):
        raise InputError("\n".join(archive.faults[:5]) or "No forecast is left. Check --first, --last and --horizons.")
    archive.notes = log.messages()
    return archive
