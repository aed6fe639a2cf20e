"""Works out how far ahead each forecast was made, from its origin and from its horizon. The longer one counts."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from crosscal.io.assemble import misdated
from crosscal.io.assemble.calendars import (
    SECONDS_IN,
    SeriesCalendar,
    as_days,
    commonest,
    is_year,
    later,
    month_starts,
    months_of,
)
from crosscal.io.assemble.entries import Entries
from crosscal.io.tables.periods import DAY, HOUR, MONTHS_IN

MOST = 0.9  # of the forecasts must agree to show the unit of their horizons
YEARS = SeriesCalendar("year", True)


@dataclass(frozen=True)
class Leads:
    """For each entry; NaN where it has no origin that compares with its target."""

    distance: np.ndarray  # steps on the calendar from the origin to the target
    lead: np.ndarray  # steps from the last period that was over at the origin

    def __getitem__(self, index: np.ndarray) -> Leads:
        return Leads(self.distance[index], self.lead[index])


def _period_is_over(entries: Entries, calendar: SeriesCalendar) -> np.ndarray:
    """Whether the outcome of the whole period that holds each origin could be known then.

    On 15 January it is not, so a forecast for February overlaps the one for January. An origin that is written like
    the targets, such as the first of the month, stands for its whole period. Targets on a month's last day end there.
    """
    origin, dated = entries.origin, entries.origin_kind == "date"
    after = origin + DAY
    for kind in {"week", *MONTHS_IN} & set(entries.origin_kind):
        after = np.where(entries.origin_kind == kind, later(origin, 1, kind), after)
    if calendar.unit == "week":
        return calendar.times(after) > calendar.times(origin)
    weekday = np.busday_offset(as_days(after), 0, "forward").astype(np.int64) * DAY  # markets close on Friday
    made, due = calendar.phases(origin), calendar.phases(entries.stamp)
    alike = np.where(months_of(entries.stamp + DAY) > months_of(entries.stamp), made >= due, made == due)
    return (calendar.times(np.where(dated, weekday, after)) > calendar.times(origin)) | (dated & alike)


def as_years(entries: Entries) -> Entries | None:
    """Give numbered periods as calendar years, if they all may be."""
    if not ((entries.kind == "integer") & is_year(entries.stamp)).all():
        return None
    return replace(entries, kind=np.full(len(entries), "year", object), stamp=month_starts(12 * entries.stamp))


def leads_of(entries: Entries, calendar: SeriesCalendar) -> Leads:
    dated = entries.dated
    if calendar.unit == "integer" and dated.any() and (years := as_years(entries)):
        entries, calendar = years, YEARS
    known = entries.origin_kind == "integer" if calendar.unit == "integer" else dated
    leads = Leads(np.full(len(entries), np.nan), np.full(len(entries), np.nan))
    if known.any():
        keys, entries = np.unique(entries.stamp), entries[known]
        leads.distance[known] = lead = calendar.distance(entries.origin, entries.stamp)
        if calendar.whole:
            lead = lead + ~_period_is_over(entries, calendar)
        elif calendar.unit != "integer":  # a target later in the origin's own step was not known yet
            unknown = keys[np.searchsorted(keys, entries.origin, "right").clip(max=len(keys) - 1)]
            behind = calendar.times(entries.stamp) - calendar.times(unknown) + 1
            lead = np.where(entries.stamp > entries.origin, np.maximum(lead, behind), lead)
        leads.lead[known] = lead
    return leads


def has_long_origin(entries: Entries, calendar: SeriesCalendar) -> np.ndarray:
    """Mark the origins that are longer than a step, such as 2004Q1 for a month. They may be any moment in it."""
    longer = [kind for kind in MONTHS_IN if SECONDS_IN[kind] > SECONDS_IN.get(calendar.unit, np.inf)]
    return np.isin(entries.origin_kind, longer)


def from_known(leads: Leads, entries: Entries, calendar: SeriesCalendar, known: np.ndarray, which: np.ndarray) -> Leads:
    """Count the steps of `which` entries from the last period that was over before the moment `known`."""
    lead = calendar.times(entries.stamp) - calendar.times(known) + 1
    return replace(leads, lead=np.where(which, np.fmax(lead, leads.lead), leads.lead))


def horizon_unit(entries: Entries, calendar: SeriesCalendar) -> str:
    """What the horizons count, if the dates show it or the archive says: 7 and 14 days, on weekly targets."""
    stated = next(iter(pd.unique(entries.horizon_unit[entries.horizon_unit != ""])), "")
    known = entries.dated & (np.nan_to_num(entries.horizon) != 0)
    if calendar.unit == "integer" or not known.any():
        return stated
    origin, target, count = entries.origin[known], entries.stamp[known], entries.horizon[known].astype(np.int64)
    step = calendar.length or SECONDS_IN.get(calendar.unit, DAY)
    for unit, length in SECONDS_IN.items():
        # One short horizon may match by chance: 2 weeks ahead, counted from 0, and due 2 days before the target.
        if length < step and (np.ptp(count) or count[0] * length >= 0.9 * step):
            if unit in MONTHS_IN:
                exact = months_of(target) - months_of(origin) == count * MONTHS_IN[unit]
            else:
                exact = abs(target - origin - count * length) <= (HOUR if calendar.clock_change else 0)
            if exact.mean() >= MOST:
                return unit
    return stated


def spacing(entries: Entries, calendar: SeriesCalendar) -> int:
    """The steps from one target to the next where they lie closest, but for a few."""
    keys = np.unique(calendar.keys(entries.stamp))
    if len(keys) < 2:
        return 1
    gaps = np.diff(calendar.times(keys))
    if calendar.unit == "week":  # every tenth day is more than a week
        gaps = np.maximum(gaps, -(-(np.diff(keys) - DAY) // calendar.length))
    return int(np.quantile(gaps, 0.1, method="lower"))


class Checked(NamedTuple):
    """The leads of one horizon's entries, set against the usual one."""

    lead: np.ndarray
    misdated: np.ndarray


def checked(entries: Entries, leads: Leads, times: np.ndarray, targets: np.ndarray, counted: int, hub: bool) -> Checked:
    """Find the few entries of one horizon whose dates disagree with the rest.

    `times` are theirs, `targets` the distinct times of the whole series, and `counted` the steps by the horizon.
    A longer lead is no slip if it passes no more targets than the usual one, as over a holiday.
    """
    known = ~np.isnan(leads.lead)
    if not known.any():
        return Checked(leads.lead, known)
    usual, usual_distance = commonest(leads.lead[known]), commonest(leads.distance[known])
    longer, shorter = leads.lead > usual, leads.distance < usual_distance
    if not (longer.any() or shorter.any()):
        return Checked(leads.lead, longer)
    earliest = np.searchsorted(targets, times - np.nan_to_num(leads.lead), "right")
    passed = np.searchsorted(targets, times, "right") - earliest
    twice = misdated.repeated(entries, times)
    slips, lead = np.zeros(len(entries), bool), leads.lead
    is_slip = misdated.is_rare if hub else misdated.on_few_dates  # one team's habit must not cost a hub a step
    if is_slip(entries.stamp[longer], entries.stamp[~longer]):
        harmful = (passed > passed[leads.lead == usual].max()) & (hub | (leads.lead > counted))
        slips |= longer & (harmful | twice)
        lead = np.where(longer, np.maximum(times - targets[earliest.clip(max=len(targets) - 1)] + 1, usual), lead)
    if is_slip(entries.stamp[shorter], entries.stamp[~shorter]):
        slips |= shorter & (hub | twice | (leads.distance < np.minimum(usual_distance, 0)))
    return Checked(lead, slips)
