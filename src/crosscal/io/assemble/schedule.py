"""Works out one series' calendar, the entries that can be tested, and the steps ahead at each horizon."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from crosscal.archive.panel import CONSENSUS
from crosscal.core.errors import InputError
from crosscal.core.notes import Log
from crosscal.core.options import ReadOptions
from crosscal.core.releases import Release
from crosscal.io.assemble import leads as ahead
from crosscal.io.assemble import misdated, stated_horizons, timeline
from crosscal.io.assemble.calendars import PERIOD_UNITS, UNITS, SeriesCalendar, commonest, later
from crosscal.io.assemble.entries import Entries, group_numbers, grouped
from crosscal.io.assemble.fixed_events import FixedEvents, fixed_events
from crosscal.io.assemble.growth import transformed
from crosscal.io.assemble.mondays import as_if_on_monday
from crosscal.io.assemble.origins import with_missing_origins
from crosscal.io.assemble.outcomes import Outcomes
from crosscal.io.assemble.rows import ForecastColumns
from crosscal.io.assemble.window import TargetWindow
from crosscal.io.layouts.records import Target

MOST_STEPS = 10_000


@dataclass(frozen=True)
class Context:
    """What holds for all series of an archive."""

    options: ReadOptions
    parameters: ForecastColumns
    one_step: int  # the horizon that is one step ahead
    hub: bool  # the files are many teams', so one's slip must not cost the others
    backcasts: bool  # the first horizons may have ended before they were forecast, and the user has not said
    separate_outcomes: bool
    steps_settled: bool  # the archive states overlap_steps, so its steps are not checked against its dates
    pending: bool  # the benchmark also forecasts periods that have no outcome
    targets: Mapping[str, Target]  # what the publisher knows, by series
    log: Log
    monday_rounds: bool = False  # as in the older hubs, which took forecasts all through the week before


@dataclass(frozen=True)
class Horizon:
    label: int
    at: np.ndarray  # its entries
    steps: int
    reach: int | None


class Schedule:
    """`entries` and `outcomes` are those that are left once the misdated ones have gone."""

    def __init__(self, name: str, entries: Entries, outcomes: Outcomes, context: Context) -> None:
        self.name, self.entries, self.outcomes, self.context = name, entries, outcomes, context
        self.options, self.log, self.one_step = context.options, context.log, context.one_step
        coarsest = timeline.coarsest_unit(entries, outcomes) if context.hub else UNITS[0]
        if context.hub:
            kind, _ = pd.factorize(entries.kind)
            self._leave_out(kind != commonest(kind), "the other teams write another kind of period.")
        if (self.entries.kind == "date").all() and not any(self.entries.event):
            reason = "its date is out of step with the others. Correct it, or see --period-unit."
            self._leave_out(self._off_calendar(coarsest), reason)
        self.target = context.targets.get(name)
        self.by_dates = self.options.steps_from == "dates"
        self.labelled = not np.isnan(self.entries.horizon).all()
        self._settle_calendar(coarsest)
        if self.calendar.unit in (self.options.period_unit, "integer"):
            self.log.use("period_unit")
        if np.isnan(self.entries.steps_ahead).any():
            self.log.use("one_step")
        self.times = self.calendar.times(self.entries.stamp)
        self.targets = np.unique(self.times)
        if not self.labelled and np.isnan(self.entries.steps_ahead).all():
            self.entries = with_missing_origins(self.entries, self.outcomes, self.calendar, self.log)
        self._counted = as_if_on_monday(self.entries, self.log) if context.monday_rounds else self.entries
        self.unit = ahead.horizon_unit(self._counted, self.calendar) if self.labelled else ""
        self.fixed = self._fixed_events(self.entries, self.calendar)
        self.leads = self._leads()
        self.spacing = ahead.spacing(self.entries, self.calendar)
        self.horizons = self._horizons()

    def _settle_calendar(self, coarsest: str) -> None:
        """Find the calendar, and bring the outcomes to it. Numbers become years only where their dates matter."""
        options = self.options
        transform = options.growth or (self.target.transform if self.target else None)
        if options.period_unit != "integer" and (years := ahead.as_years(self.entries)):
            dates_matter = transform or self.target or Release.of(options.release).after is not None
            has_unit = self.by_dates and not {"quarter", "month"}.isdisjoint(years.horizon_unit)
            if dates_matter or has_unit or self._fixed_events(years, ahead.YEARS):
                self.entries = years
        outcomes = self.outcomes[np.full(len(self.outcomes), not transform)]  # finer levels say nothing of the targets
        self.calendar = timeline.calendar_of(self.entries, outcomes, options, coarsest)
        if transform:
            self.log.use("growth")
            self.outcomes = transformed(self.name, self.outcomes, self.calendar, transform, self.log)

    def _fixed_events(self, entries: Entries, calendar: SeriesCalendar) -> FixedEvents | None:
        """A horizon with a unit needs no help, and a hub's second forecast in a round replaces its first."""
        if self.context.hub or self.context.steps_settled:
            return None
        if self.labelled and (not self.by_dates or ahead.horizon_unit(entries, calendar)):
            return None
        return fixed_events(entries, calendar, declared=self.target is not None)

    def _leads(self) -> ahead.Leads:
        """Count the steps by the origins. The period in which a round takes place is never over yet."""
        entries, calendar = self._counted, self.calendar
        leads, known = ahead.leads_of(entries, calendar), entries.origin
        if not calendar.whole:
            return leads
        if self.fixed:
            if not self.labelled and self.options.one_step is None:
                self.one_step = 0
            labels = entries.horizon if self.labelled else self.fixed.horizons(entries)
            known = self.fixed.known_until(entries, labels, self.one_step)
        if self.target:
            known = later(known, -self.target.delay, "month")
        rounds = (
            entries.dated if self.fixed or self.target else ahead.has_long_origin(entries, calendar) & self.by_dates
        )
        return ahead.from_known(leads, entries, calendar, known, rounds)

    def _leave_out(self, stray: np.ndarray, reason: str) -> None:
        if stray.any():
            self._misdated(stray, reason)
            self.entries = self.entries[~stray]

    def _off_calendar(self, coarsest: str) -> np.ndarray:
        stamps = self.entries.stamp
        if self.context.hub and coarsest == "week" and not self.options.period_unit:
            week = SeriesCalendar("week")  # where all outcomes have one weekday, any other is wrong, however common
            weekdays = np.unique(week.phases(self.outcomes.stamp[self.outcomes.kind == "date"]))
            if len(weekdays) == 1 and not (stray := week.phases(stamps) != weekdays[0]).all():
                return stray
        return misdated.off_calendar(stamps, self.options.period_unit, coarsest)

    def _misdated(self, which: np.ndarray, reason: str) -> None:
        """Name the entries, and forget the outcomes in their rows, which are as misdated as they are."""
        if len(slips := self.entries[which]):
            misdated.report(slips, reason, self.log)
            self.outcomes = self.outcomes[~np.isin(self.outcomes.entry, slips.entry)]

    def _skip(self, which: np.ndarray, reason: str) -> None:
        self.log.skip(reason, self.context.parameters.sizes[self.entries.entry[which]].sum())

    def _labels_from_origins(self) -> np.ndarray:
        """With no horizon stated, the origins tell it, or else it is one step. NaN for a slip."""
        dated = ~np.isnan(self.leads.distance)
        labels = np.where(
            dated, self.leads.distance, commonest(self.leads.distance[dated]) if dated.any() else self.one_step
        )
        usual = self.entries.stamp[labels == commonest(labels)]
        for own in grouped(labels):
            if not misdated.on_few_dates(self.entries.stamp[own], usual):
                continue
            if labels[own[0]] <= 0:  # and a horizon 0 would add a step to all others
                self._misdated(own, "the others were made earlier, before their period. Check both dates.")
                labels[own] = np.nan
            else:
                self.log.note(
                    "odd horizons",
                    f"the origin makes this horizon {labels[own[0]]:g}, which hardly any forecast of {self.name} has, "
                    "so it is tested apart from the others. Check both dates.",
                    self.entries.where(own[0]),
                )
        if (labels == 0).any():
            self.one_step = min(self.one_step, 0)
        return labels

    def _first_forecast_horizon(self) -> int:
        """The least horizon whose target is less than a step before its origin. Any horizon's dates show it."""
        known = ~np.isnan(self.leads.lead)
        if not known.any() or self.unit not in ("", self.calendar.unit):
            return self.one_step
        behind = self.entries.horizon[known] - self.leads.lead[known]
        usual = commonest(behind)
        return max(self.one_step, int(usual)) if np.mean(behind == usual) > 0.5 else self.one_step

    def _labels(self) -> np.ndarray:
        if self.labelled and not self.unit and np.isnan(self.entries.steps_ahead).all():
            stated_horizons.note_years(self.name, self.entries, self.calendar, self.log)
        if not self.fixed:
            return self.entries.horizon if self.labelled else self._labels_from_origins()
        self.fixed.explain(self.name, self.labelled, self.log)
        if not self.labelled:
            return self.fixed.horizons(self.entries)
        self.fixed.check_stated(self.entries, self.log)
        return self.entries.horizon

    def _horizons(self) -> list[Horizon]:
        entries, options, labels = self.entries, self.options, self._labels()
        if self.context.backcasts and self.labelled:
            self.one_step = self._first_forecast_horizon()
        late = (labels < self.one_step) & np.isnan(entries.steps_ahead)
        if not options.horizons:
            self._skip(late, f"with a horizon below {self.one_step}, which are not forecasts (see --one-step)")
        wanted = ~late & (np.isin(labels, options.horizons) if options.horizons else ~np.isnan(labels))
        inside = self._inside(wanted)
        inside &= ~self._too_few_rounds(wanted & inside)
        candidates = np.flatnonzero(wanted)
        found = (self._horizon(candidates[own], labels, inside) for own in grouped(labels[candidates]))
        return [horizon for horizon in found if horizon]

    def _inside(self, wanted: np.ndarray) -> np.ndarray:
        """Mark the entries whose periods are judged, and count the `wanted` ones that are left out."""
        window = TargetWindow(self.entries, self.calendar, self.options)
        inside = window.within()
        for text, marked in window.left_out().items():
            if (left := marked & inside & wanted).any():
                self.log.use("leave_out")
                self._skip(left, f"for the periods {text}, which are left out: they are neither judged nor corrected")
            inside &= ~marked
        return inside

    def _too_few_rounds(self, judged: np.ndarray) -> np.ndarray:
        """Mark the `judged` entries of forecasters who took part too seldom. With no origin, a period is a round."""
        entries, least, few = self.entries, self.options.min_rounds, np.zeros(len(judged), bool)
        if not least or not judged.any():
            return few
        rounds = np.where(entries.origin_kind != "", entries.origin, entries.stamp)
        counts = pd.Series(rounds[judged]).groupby(entries.forecaster[judged]).nunique()
        names = counts.index[counts < least].difference([CONSENSUS, *self.options.forecasters])
        few[judged] = pd.Index(entries.forecaster[judged]).isin(names)
        if len(names):
            self.log.note(
                "few rounds",
                f"{len(names):,} of {len(counts):,} forecasters took part in fewer than {least:,} rounds, and are "
                f"neither judged nor used as rivals. They made {few.sum():,} of {judged.sum():,} forecasts. See "
                "--min-rounds.",
                self.name,
            )
        return few

    def _horizon(self, at: np.ndarray, labels: np.ndarray, inside: np.ndarray) -> Horizon | None:
        label, entries = int(labels[at[0]]), self.entries[at]
        if self.context.steps_settled and not np.isnan(entries.steps_ahead).all():
            steps, reach = int(entries.steps_ahead.max()), int(np.nan_to_num(entries.overlap_steps).max())
            at = at[inside[at]]
            return Horizon(label, at, steps, max(reach, steps) if reach else None) if len(at) else None
        if self.fixed:
            steps = int(np.nanmax([1, *self.leads.lead[at], *entries.steps_ahead]))
            return Horizon(label, at[inside[at]], steps, steps) if inside[at].any() else None
        count = label - self.one_step + 1
        if stated := not np.isnan(entries.steps_ahead).all():
            counted = int(np.nanmax(entries.steps_ahead))
        else:
            counted = max(self.calendar.steps_in(count, self.unit), 1) if self.unit else count
        lead, slips = ahead.checked(entries, self.leads[at], self.times[at], self.targets, counted, self.context.hub)
        self._misdated(
            at[slips],
            f"its origin and target are not as far apart as the others' at horizon {label}. Check both dates.",
        )
        keep = ~slips & inside[at]
        if self.context.hub or not self.labelled:
            keep[keep] = ~self._superseded(at[keep])
        if not keep.any():
            return None
        at, lead = at[keep], lead[keep]
        steps = int(np.fmax.reduce(lead, initial=counted))
        if steps > MOST_STEPS:
            place = self.entries.where(at[np.nan_to_num(lead).argmax()])
            raise InputError(f"{place}: over {MOST_STEPS:,} steps ahead. Check the horizon and origin.")
        if stated or self.unit:
            return Horizon(label, at, steps, steps)
        if self.labelled and not (self.context.hub or self.target):
            stated_horizons.note_contradiction(
                self.entries[at], lead, self.one_step, self.spacing, self.calendar, self.log
            )
        return Horizon(label, at, steps, self._reach(label, steps, lead))

    def _superseded(self, at: np.ndarray) -> np.ndarray:
        """The entries whose forecaster made a later forecast of the same period, at the same horizon."""
        origin = self.entries.origin[at]
        group, first = group_numbers([self.entries.forecaster[at], self.entries.event[at], self.times[at]])
        latest = origin[first]
        np.maximum.at(latest, group, origin)
        earlier = origin < latest[group]
        again = f"were made again, at the same horizon, with a later {self.context.parameters.heading('origin')}"
        again = "the same team sent again later in the round" if self.context.hub else again
        self._skip(at[earlier], f"of forecasts that {again}")
        return earlier

    def _reach(self, label: int, steps: int, lead: np.ndarray) -> int | None:
        """With targets several steps apart, a bare horizon may count steps or rounds. In doubt, it counts rounds."""
        count, dated = label - self.one_step + 1, not np.isnan(lead).any()
        shown = not self.labelled or (dated and (steps == label or steps < (count - 1) * self.spacing))
        if shown or self.options.period_unit or count == 1 or count * self.spacing <= steps:
            return steps if dated else None
        unit = self.calendar.unit
        fix = f"give --period-unit {unit}" if unit in PERIOD_UNITS else "write it like '30 minutes'"
        self.log.note(
            "sparse periods",
            f"periods are {self.calendar.counted(self.spacing)} apart, so the horizon is taken to count such rounds. "
            f"If it counts {self.calendar.plural}, {fix}.",
            f"{self.name}, horizon {label}",
        )
        return count * self.spacing
