"""Any archive, recognised by its content."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TypeAlias

import pandas as pd

from crosscal.errors import InputError
from crosscal.forecasts.archive import Archive, listed
from crosscal.messages import Log
from crosscal.sources.assembly.assemble import assemble
from crosscal.sources.layouts import hub, records
from crosscal.sources.layouts.columns import Columns, header_test
from crosscal.sources.layouts.long import is_long, read_long
from crosscal.sources.layouts.outcomes import read_outcomes
from crosscal.sources.layouts.wide import read_wide
from crosscal.sources.options import ReadOptions
from crosscal.sources.publishers import bank, ons
from crosscal.sources.publishers.bank import Projections, find_projections
from crosscal.sources.publishers.inflation import BANK, gaps, two_piece
from crosscal.sources.publishers.ons import CDIDS, find_ons, ons_table
from crosscal.sources.tabular.files import load
from crosscal.sources.tabular.periods import quarter_name
from crosscal.sources.tabular.table import Table, from_frame, read_table

Source: TypeAlias = Path | str | pd.DataFrame


def _bank_table(found: list[Projections], options: ReadOptions, log: Log) -> Table:
    named = {projections.variable or "cpi": projections for projections in found}
    name = next((name for name in options.series if name in named), next(iter(named)))
    if len(named) > 1 and len(options.series) != 1:
        raise InputError(f"The workbook holds {' and '.join(named)}, whose outcomes differ. Choose one with --series.")
    own = named[name].forecasts[named[name].forecasts["rate"] == options.rate]
    if own.empty:
        raise InputError(f"The Bank's file has no distribution at {options.rate} rates. Check the file and --rate.")
    log.notes += gaps(name, named[name].reports, own)
    frame = pd.DataFrame(
        {
            "series": name,
            "period": own["target"].map(quarter_name),
            "horizon": own["horizon"],
            "forecaster": BANK,
        }
        | vars(two_piece(own))
    )
    return replace(from_frame(frame, own["file"].iloc[0]), rows=own["row"].to_numpy())


def _hub_convention(frame: pd.DataFrame, options: ReadOptions) -> ReadOptions:
    """Hubs count from 0 if they have a horizon 0 or, like FluSight, a reference_date."""
    if options.one_step is not None or "horizon" not in frame:
        return options
    return replace(options, one_step=0 if frame["from_zero"].any() or (frame["horizon"] == 0).any() else 1)


def _table_records(table: Table, options: ReadOptions, log: Log) -> pd.DataFrame:
    if not len(table):
        raise InputError(f"{table.name} has a header but no rows. Add the forecasts.")
    columns = Columns(table, options.columns)
    if not (columns.get("origin") and columns.get("horizon")):
        columns.need("period")
    if options.layout not in (None, "long") or not (options.layout or is_long(columns)):
        return read_wide(columns, options, log)
    if columns.others:
        log.note("unused columns", f"columns not used: {listed(columns.others)}.", table.name)
    frame = read_long(columns, options, log)
    if not columns.get("forecaster"):
        frame["forecaster"] = records.constant("forecaster", len(frame))
    return frame


def read_archive(
    source: Source,
    outcomes: Source | None = None,
    options: ReadOptions | None = None,
    *,
    threads: int = 1,
    parsed: Mapping[Path, Path] | None = None,
) -> Archive:
    """Read a hub's folder, a long or wide table, or the Bank's workbook."""
    options = options or ReadOptions()
    log = Log()
    known, cdid, credits = None, None, []
    if isinstance(source, pd.DataFrame):
        frame = _table_records(from_frame(source, "the DataFrame"), options, log)
    elif Path(source).is_dir():
        frame, unit = hub.read_hub(Path(source), options, log)
        if (frame["period"] == "").all():
            options = replace(options, period_unit=options.period_unit or unit)
        known = hub.read_targets(Path(source), options, log) if outcomes is None else None
    elif found := find_projections(blob := load(source), options.decimal):
        frame = _table_records(_bank_table(found, options, log), ReadOptions(), log)
        options, cdid = replace(options, one_step=options.one_step or 0), CDIDS[frame["series"].iloc[0]]
        credits.append(bank.CREDIT)
    elif find_ons(blob):
        raise InputError(f"{source} holds ONS outcomes, not forecasts. Pass it with --outcomes.")
    else:
        frame = _table_records(read_table(blob, header_test(options.columns), options, log), options, log)
    if "from_zero" in frame:
        options = _hub_convention(frame, options)
    if isinstance(outcomes, pd.DataFrame):
        known = read_outcomes(from_frame(outcomes, "the DataFrame of outcomes"), options, log)
    elif outcomes is not None:
        blob = load(outcomes)
        if series := find_ons(blob):
            table = ons_table(series.require(cdid) if cdid else series)
            credits.append(ons.CREDIT)
        else:
            table = read_table(blob, header_test(options.columns), options, log)
        known = read_outcomes(table, options, log)
    if known is None and "observed" not in frame:
        name = frame["file"].iloc[0] if len(frame) else source
        raise InputError(
            f"{name} has no column 'observed'. Add it, name yours with --column observed=NAME, or give --outcomes."
        )
    if known is not None and "observed" in frame:
        log.note("outcomes replaced", "The separate table of outcomes is used in place of the archive's own column.")
    return replace(assemble(frame, known, options, log), credits=credits)
