"""Checks records and builds their archive. A fault in one series keeps only that series from being tested."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from crosscal._utils.progress import Progress
from crosscal.archive.benchmark import BENCHMARK
from crosscal.archive.description import describe
from crosscal.archive.model import Archive, Panel, Series
from crosscal.archive.selection import matching_series, no_forecast, require_known
from crosscal.archive.stored import ForecastStore
from crosscal.core.errors import InputError
from crosscal.core.notes import Log
from crosscal.core.options import ReadOptions
from crosscal.io.assemble.entries import Dated, Entries, GroupedRecords, grouped
from crosscal.io.assemble.outcomes import Outcomes, by_series, dated_like_entries, own_outcomes
from crosscal.io.assemble.panels import MOST_FORECASTERS, build_series
from crosscal.io.assemble.parameters import LARGEST, check_parameters, leave_out_ties
from crosscal.io.assemble.plausible import check_archive
from crosscal.io.assemble.provisional import complete_releases
from crosscal.io.assemble.rows import ForecastColumns
from crosscal.io.assemble.schedule import MOST_STEPS, Context
from crosscal.io.assemble.spellings import unify_names
from crosscal.io.assemble.stamps import add_stamps, origins_as_rounds
from crosscal.io.categories.flusight import changed_thresholds
from crosscal.io.categories.ranking import ranked
from crosscal.io.layouts import records
from crosscal.io.layouts.naming import Naming

MOST_PANELS = 100_000  # series times horizons
SHOWN_FAULTS = 5
_NONE_LEFT = "No forecast is left. Check --first, --last, --leave-out, --horizons and --min-rounds."


def _told_by_origins(heads: pd.DataFrame, chosen: np.ndarray) -> np.ndarray:
    """Mark the series in which every chosen forecast has an origin and a period, and none a horizon."""
    needs_one = heads["horizon"].notna() | (heads["origin"] == "") | heads["period"].isin(["", "NA"])
    return chosen & ~heads["series"].isin(heads["series"][chosen & needs_one.to_numpy()].unique()).to_numpy()


def _select(heads: pd.DataFrame, options: ReadOptions, log: Log, sizes: np.ndarray) -> tuple[pd.DataFrame, np.ndarray]:
    """The entries of the chosen series, and which of them are chosen forecasts or attempts at one."""
    if options.series:
        heads = heads[heads["series"].isin(matching_series(heads["series"].unique(), options.series))]
    chosen = heads["attempt"].to_numpy(copy=True)
    require_known("forecaster", [*options.forecasters, *options.from_past], heads["forecaster"].unique())
    if options.forecasters:
        chosen &= heads["forecaster"].isin(options.forecasters).to_numpy()
    horizon = heads["horizon"].to_numpy()
    if not np.isnan(horizon[chosen]).all():
        if options.horizons:
            if not _told_by_origins(heads, chosen).any():
                require_known("horizon", options.horizons, (int(h) for h in pd.unique(horizon) if np.isfinite(h)))
            chosen &= np.isin(horizon, options.horizons) | np.isnan(horizon)
        # A hub's targets such as the season's peak have neither a horizon nor a period.
        timeless = chosen & np.isnan(horizon) & ((heads["fault"] == "") & heads["period"].isin(["", "NA"])).to_numpy()
        log.skip("with neither a horizon nor a period", sizes[heads["entry"][timeless]].sum())
        chosen &= ~timeless
    return heads.reset_index(drop=True), chosen


def _called(role: str, headings: Mapping[str, str]) -> str:
    return f"the {role}" if headings.get(role, role) == role else headings[role]


def _check_entries(heads: pd.DataFrame, chosen: np.ndarray, headings: Mapping[str, str]) -> None:
    for column, least in (("horizon", -MOST_STEPS), ("steps_ahead", 1)):
        count = heads[column].to_numpy()
        if not np.isnan(count[chosen]).all():
            whole = (count == count.round()) & (count >= least) & (count <= MOST_STEPS)
            whole |= _told_by_origins(heads, chosen) & (column == "horizon")
            what = _called(column, headings)
            reason = f"{what} must be a whole number of steps, up to {MOST_STEPS:,}."
            records.flag(heads, chosen & ~whole, reason)
    reach = heads["overlap_steps"].to_numpy()
    wrong = ~np.isnan(reach) & ((reach != reach.round()) | (reach < 1) | (reach > MOST_STEPS**2))
    records.flag(heads, chosen & wrong, "overlap_steps must be a whole number of steps, or empty.")
    for column in ("forecaster", "series"):
        records.flag(
            heads, chosen & (heads[column] == "").to_numpy(), f"{_called(column, headings)} is empty. Give a name."
        )


def _leave_out_faulty(forecasts: pd.DataFrame, log: Log) -> pd.DataFrame:
    """A hub's forecasts without those that have a bad row. Each file with any is named."""
    faulty = (forecasts["fault"] != "").to_numpy()
    if faulty.all():
        return forecasts
    bad = forecasts[faulty]
    for own in grouped(bad["file"].array.codes):
        first = bad.iloc[own[0]]
        text = f"{first['fault']} Forecasts of {first['forecaster']} left out for bad rows in this file: {len(own):,}."
        log.note("bad rows", text, records.where(bad, own[0]))
    return forecasts[~faulty] if len(bad) else forecasts


def _check_forecasts(forecasts: pd.DataFrame, name: str, options: ReadOptions, log: Log) -> None:
    if forecasts.empty:
        raise InputError(
            f"{name} holds no forecast that can be tested. It needs a family's columns filled in, such as mean and sd, "
            "or quantile_level and predicted. Check those, and the selection."
        )
    if options.benchmark and (forecasts["forecaster"] == BENCHMARK).any():
        raise InputError(f"The archive already has a forecaster '{BENCHMARK}'. Rename it, or leave out --benchmark.")
    if forecasts["series"].nunique() * max(forecasts["horizon"].nunique(), 1) > MOST_PANELS:
        raise InputError(f"Over {MOST_PANELS:,} series and horizons. Choose fewer with --series or --horizons.")
    example = forecasts.iloc[0]
    if example["period_kind"] not in ("", "integer") and example["period"].isdigit():
        day = np.datetime64(int(example["period_stamp"]), "s").astype("datetime64[D]")
        log.note(
            "numbers as dates",
            f"Periods such as {example['period']} are read as dates (the {example['period_kind']} "
            f"{'' if example['period_kind'] == 'date' else 'from '}{day}). See --period-unit integer.",
        )


def _one_step(forecasts: pd.DataFrame, options: ReadOptions) -> int:
    """The horizon label that means one step ahead."""
    if options.one_step is not None:
        return options.one_step
    if (low := ((forecasts["horizon"] < 1) & forecasts["steps_ahead"].isna()).to_numpy()).any():
        raise InputError(
            f"{records.where(forecasts, low.argmax())}: horizon {forecasts['horizon'].iloc[low.argmax()]:g}, but "
            "horizon 1 means one step ahead here. If the outcome at horizon 0 was not yet known, give --one-step 0. "
            "If horizons of 0 and below are fitted to known outcomes, give --one-step 1, which skips them."
        )
    return 1


def _raise_faults(*parts: Dated) -> None:
    if not any(part.faulty.any() for part in parts):
        return
    frames = [part.frame[["file", "row", "fault"]].take(part.at[part.faulty]).astype(object) for part in parts]
    bad = pd.concat(frames).drop_duplicates().sort_values(["file", "row"])
    lines = [f"{file}, row {row}: {fault}" for file, row, fault in bad.head(SHOWN_FAULTS).itertuples(index=False)]
    if len(bad) > SHOWN_FAULTS:
        lines.append(f"And {len(bad) - SHOWN_FAULTS} more like these.")
    raise InputError("\n".join(lines))


def _untested(name: str, entries: Entries, reason: str) -> list[Panel]:
    """Panels that only say why nothing was tested."""
    series = Series.empty(name)
    entries = entries[(entries.forecaster != "") & (entries.frame["family"].array[entries.at] != "")]
    horizons = np.where(abs(entries.horizon) <= MOST_STEPS, entries.horizon, 1).round()
    panels = []
    for own in grouped(horizons):
        names = pd.unique(entries.forecaster[own])[:MOST_FORECASTERS]
        panels.append(Panel(series, int(horizons[own[0]]), 1, absent=dict.fromkeys(names, reason)))
    return panels


def _identify(panels: list[Panel], forecasts: pd.DataFrame, naming: Naming) -> None:
    """Give each series its keys, from the parts of its name."""
    first = forecasts.drop_duplicates("series").set_index("series")
    columns = {name.removeprefix(records.PART): first[name] for name in first if name.startswith(records.PART)}
    for name, series in {panel.series.name: panel.series for panel in panels}.items():
        naming.identify(series, {part: column[name] for part, column in columns.items()})


def _archive(
    forecasts: pd.DataFrame, outcomes: pd.DataFrame, context: Context, on_disk: bool
) -> tuple[Archive, Counter[str]]:
    """Build one series after another. With `on_disk`, each one's forecasts then leave the memory."""
    if context.separate_outcomes:
        positions = by_series(
            outcomes, forecasts.drop_duplicates("series"), context.options.share_outcomes, context.log
        )
    else:
        positions = outcomes.groupby("series", observed=True).indices
    every_outcome = Outcomes.of(outcomes)
    archive, unmatched, unused = Archive([]), Counter[str](), ~np.isnan(every_outcome.value)
    store, progress = ForecastStore(), Progress("Checking the forecasts", len(forecasts))
    for name, at in sorted(forecasts.groupby("series", observed=True).indices.items()):
        entries, own = Entries.of(forecasts, at), every_outcome[positions.get(name, at[:0])]
        unused[own.at] = False
        try:
            _raise_faults(entries, own)
            own = complete_releases(name, own, context.options, context.log)
            panels, counts = build_series(name, entries, own, context)
            archive.panels += panels
            unmatched += counts
            store.add(panels if on_disk else ())
        except InputError as error:
            archive.faults.append(str(error))
            archive.panels += _untested(name, entries, str(error).split("\n")[0])
        progress.advance(len(at))
    store.flush()
    archive.faults = list(dict.fromkeys(archive.faults))
    if not any(panel.series.periods for panel in archive.panels):
        raise InputError("\n".join(archive.faults[:5]) or _NONE_LEFT)
    return archive, unmatched + Counter(other_series=int(unused.sum()) if context.separate_outcomes else 0)


def assemble(source: str, found: records.Records, log: Log, one_step_stated: bool = False) -> Archive:
    """Check the records of `source`, and build its archive. Outcomes come from a table of them, or from the records.

    In a hub, a bad row costs only its own forecast, and horizons that had ended when they were forecast are
    skipped, unless the user has stated which is one step.
    """
    unify_names(found, log)
    found, categories = ranked(found, log)
    frame, outcomes, options = found.forecasts, found.outcomes, found.options
    separate, hub = outcomes is not None, found.hub is not None
    check_parameters(frame, found.headings, options, log)
    leave_out_ties(frame, outcomes, log)
    rows = GroupedRecords(frame)
    parameters = ForecastColumns(rows, found.spool, found.headings, options)
    if options.output_type and (parameters.forms == options.output_type)[parameters.family].any():
        log.use("output_type")
    heads, chosen = _select(rows.heads(), options, log, rows.sizes)
    _check_entries(heads, chosen, found.headings)
    if outcomes is None:
        own = own_outcomes(rows)
        options = add_stamps(heads, chosen | heads["entry"].isin(own["entry"]).to_numpy(), None, options, log)
        outcomes = dated_like_entries(own, heads, chosen)
    else:
        options = add_stamps(heads, chosen, outcomes, options, log)
    if hub:
        origins_as_rounds(heads)
    records.flag(outcomes, abs(outcomes["observed"].to_numpy()) > LARGEST, "the outcome is too large. Correct it.")
    forecasts = heads if chosen.all() else heads[chosen]
    forecasts = _leave_out_faulty(forecasts, log) if hub else forecasts
    _check_forecasts(forecasts, frame["file"].iloc[0] if len(frame) else "The archive", options, log)
    one_step, settled = _one_step(forecasts, options), "overlap_steps" in frame
    backcasts = hub and not one_step_stated
    context = Context(
        options, parameters, one_step, hub, backcasts, separate, settled, found.pending, found.targets, log
    )
    context = replace(context, monday_rounds=bool(found.hub and found.hub.legacy and options.by_values))
    archive, unmatched = _archive(forecasts, outcomes, context, bool(found.spool and found.spool.is_on_disk))
    _identify(archive.panels, forecasts, found.naming)
    for panel in archive.panels:
        panel.series.categories = categories.get(panel.series.name, ())
    log.notes += changed_thresholds(archive.panels)
    check_archive(archive.panels, source, found.headings, options, log)
    skipped = "; ".join(f"{count:,} rows {reason}" for reason, count in log.skipped.most_common())
    reading = describe(source, found.facts, archive.panels, unmatched, skipped)
    lacking = sorted({*options.forecasters, *found.forecasters} - set(archive.forecasters))
    absent = {name: no_forecast(name) for name in lacking}
    return replace(
        archive, notes=log.messages(), reading=reading, hub=found.hub, absent=absent, source_columns=found.naming.times
    )
