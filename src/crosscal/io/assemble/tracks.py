"""Checks the rows of one series and horizon, and turns them into each forecaster's forecasts."""

import numpy as np
import pandas as pd

from crosscal._utils.text import listed
from crosscal.archive.model import Panel, Track
from crosscal.core.errors import InputError
from crosscal.core.notes import Log
from crosscal.distributions.base import Forecast
from crosscal.distributions.checks import InvalidForecast
from crosscal.distributions.families import FAMILIES
from crosscal.distributions.quantiles import crosses
from crosscal.distributions.stitched import Stitched
from crosscal.io.assemble.dating import origin_spans
from crosscal.io.assemble.entries import Entries, grouped
from crosscal.io.assemble.rows import ForecastColumns

MOST_PARTS = 100_000  # quantiles, samples or bins in one forecast


class TrackBuilder:
    """Builds all tracks of a panel at once, since a hub has too many to build one by one.

    Forecasts are numbered by forecaster and then by period. `at` always holds positions in the panel's `rows`, and
    `number` the forecast of each.
    """

    def __init__(
        self, panel: Panel, entries: Entries, position: np.ndarray, parameters: ForecastColumns, hub: bool, log: Log
    ) -> None:
        self.panel, self.parameters, self.hub, self.log = panel, parameters, hub, log
        periods = len(panel.series.periods)
        owner, self.names = pd.factorize(entries.forecaster, sort=True)
        forecasts, self._number = np.unique(owner * periods + position, return_inverse=True)
        self.owner, self.position = np.divmod(forecasts, periods)
        self.origin = np.full(len(forecasts), np.nan)
        dated = entries.dated
        np.fmin.at(self.origin, self._number[dated], entries.origin[dated].astype(float))
        self.spans = origin_spans(entries, self._number, len(forecasts))
        self.round = np.full(len(forecasts), "", object)
        self.round[self._number] = entries.round_id
        self.round[self._number[self.round[self._number] != entries.round_id]] = ""  # its rows disagree
        order = np.argsort(self._number, kind="stable")
        self.rows = parameters.rows_of(entries.entry[order])
        self._of_row = np.repeat(self._number[order], parameters.sizes[entries.entry[order]])
        self.lost = np.zeros(len(forecasts), bool)

    def build(self, output_type: str | None) -> None:
        """Fill in the panel's `tracks`, and its `absent` forecasters."""
        at, number = self._one_type(np.arange(len(self._of_row)), self._of_row, output_type or "quantile")
        code = self.rows.family[at]
        self._duplicates(at, number, np.flatnonzero((np.diff(number) == 0) & (np.diff(code) != 0)), "forecast")
        parts: dict[int, list[tuple[np.ndarray, Forecast]]] = {}
        for name in sorted(self.parameters.families[k] for k in np.flatnonzero(np.bincount(code))):
            own = code == self.parameters.families.index(name)
            for numbers, forecast in self._forecasts(*self._ordered(at[own], number[own], FAMILIES[name]), name):
                parts.setdefault(self.owner[numbers[0]], []).append((numbers, forecast))
        for owner, name in enumerate(self.names):
            if owner in parts:
                self.panel.tracks[name] = self._track(parts[owner])
            else:
                self.panel.absent[name] = f"all quantiles of {name} cross{', or are given twice' if self.hub else ''}"

    def _one_type(self, at: np.ndarray, number: np.ndarray, kept: str) -> tuple[np.ndarray, np.ndarray]:
        """Of a forecast that comes both as quantiles and as samples, keep one."""
        forms, code = self.parameters.forms, self.rows.family[at]
        if not {"quantile", "sample"} <= set(forms):
            return at, number
        has_kept = np.zeros(len(self.lost), bool)
        has_kept[number[(forms == kept)[code]]] = True
        spare = (forms == ("sample" if kept == "quantile" else "quantile"))[code] & has_kept[number]
        self.log.skip(f"for forecasts that also come as {kept} rows (see --output-type)", spare.sum())
        return at[~spare], number[~spare]

    def _duplicates(self, at: np.ndarray, number: np.ndarray, twice: np.ndarray, what: str) -> None:
        """Row `twice` and the next say the same thing. In a hub that costs the forecast, and elsewhere the series."""
        for i in twice[np.unique(self.owner[number[twice]], return_index=True)[1]]:
            owner, place = self.owner[number[i]], self.rows.both(at[i], at[i + 1])
            fault = f"duplicate {what} by {self.names[owner]} for {self._period(number[i])}."
            if not self.hub:
                origins = self.rows.origins(at[i : i + 2])
                if len(origins) > 1:
                    fault += f" Their {self.parameters.heading('origin')} is {' and '.join(origins)}."
                raise InputError(
                    f"{place}: {fault} Remove one, or name the column that tells them apart with --column "
                    "forecaster=NAME, series=NAME, horizon=NAME or event=NAME. If they were made at different times, "
                    "give --column origin=NAME."
                )
            count = len(np.unique(number[twice][self.owner[number[twice]] == owner]))
            self.log.note("duplicates", f"{fault} Such forecasts of {self.panel.series.name} left out: {count}.", place)
        self.lost[number[twice]] = True

    def _period(self, number: int | np.integer) -> str:
        return self.panel.series.periods[self.position[number]]

    def _ordered(self, at: np.ndarray, number: np.ndarray, family: type[Forecast]) -> tuple[np.ndarray, np.ndarray]:
        """The rows of the usable forecasts, each in the order of its key."""
        keys, same = self.rows.keys(at, family), number[1:] == number[:-1]
        if (same & (keys[1:] < keys[:-1])).any():
            order = np.lexsort((keys, number))
            at, keys = at[order], keys[order]
        what = self.parameters.headings.get(family.key or "", "forecast")
        self._duplicates(at, number, np.flatnonzero(same & (keys[1:] == keys[:-1])), what)
        if family.rising:
            values = self.rows.values[family.rising]
            value = values[at]
            crossing = np.flatnonzero(same & crosses(value[:-1], value[1:]) & ~self.lost[number[1:]])
            self._crossings(at, number, crossing)
            if crossing.size and self.parameters.sorts:
                self.log.use("crossings")
                values[at] = value[np.lexsort((value, number))]
        keep = ~self.lost[number]
        return at[keep], number[keep]

    def _crossings(self, at: np.ndarray, number: np.ndarray, crossing: np.ndarray) -> None:
        crossing = crossing[np.unique(number[crossing], return_index=True)[1]]
        self.lost[number[crossing]] = not self.parameters.sorts
        for own in grouped(self.owner[number[crossing]]):
            named = [f"{self._period(number[i])} ({self.rows.both(at[i], at[i + 1])})" for i in crossing[own[:6]]]
            name, periods = self.names[self.owner[number[crossing[own[0]]]]], listed(named + [""] * (len(own) - 6))
            done = (
                f"they are sorted for {periods}."
                if self.parameters.sorts
                else f"its forecast is left out for {periods}. Make them rise with the level, or give --crossings sort."
            )
            self.log.note("crossing quantiles", f"the quantiles of {name} cross, so {done}", self.panel.series.name)

    def _forecasts(self, at: np.ndarray, number: np.ndarray, name: str) -> list[tuple[np.ndarray, Forecast]]:
        """Each forecaster's numbers and forecasts of one family. Those with equally many rows are made together."""
        sizes = np.bincount(number, minlength=len(self.lost))
        if sizes.max() > MOST_PARTS:
            place = self.rows.where(at[np.searchsorted(number, sizes.argmax(), "right") - 1])
            raise InputError(f"{place}: over {MOST_PARTS:,} rows in one forecast. Thin them.")
        widths = np.zeros(len(self.names), int)
        np.maximum.at(widths, self.owner, sizes)
        found = []
        for width in np.unique(widths[widths > 0]):
            alike = (widths[self.owner] == width) & (sizes > 0)
            numbers = np.flatnonzero(alike)
            forecast = self._forecast(FAMILIES[name], at[alike[number]], numbers, np.arange(width) < sizes[alike, None])
            found += [(numbers[own], forecast[own[0] : own[-1] + 1]) for own in grouped(self.owner[numbers])]
        return found

    def _forecast(self, family: type[Forecast], at: np.ndarray, numbers: np.ndarray, filled: np.ndarray) -> Forecast:
        arrays = np.full((len(family.columns), *filled.shape), np.nan)
        for array, column in zip(arrays, family.columns, strict=True):
            array[filled] = self.rows.values[column][at]
        try:
            forecast = family(*(arrays if family.key else arrays[:, :, 0]))
            if not family.key:  # only a probability of an event refuses some outcomes
                forecast.impossible(np.nan_to_num(self.panel.series.observed[self.position[numbers]]))
        except InvalidForecast as error:
            number, place = numbers[error.position], self.rows.where(at[filled[: error.position].sum()])
            raise InputError(
                f"{place}: {error.reason}. Correct the entry of {self.names[self.owner[number]]} for "
                f"{self._period(number)}."
            ) from None
        return forecast

    def _track(self, parts: list[tuple[np.ndarray, Forecast]]) -> Track:
        numbers, forecast = parts[0]
        if len(parts) > 1:
            numbers = np.concatenate([own for own, _ in parts])
            source = np.repeat(np.arange(len(parts)), [len(own) for own, _ in parts])
            numbers, forecast = np.sort(numbers), Stitched(source[np.argsort(numbers)], [part for _, part in parts])
        origins, rounds = self.origin[numbers], self.round[numbers]
        return Track(
            self.position[numbers],
            forecast,
            origins=None if np.isnan(origins).all() else origins,
            rounds=rounds if any(rounds) else None,
            origin_spans=self.spans and (self.spans[0][numbers], self.spans[1][numbers]),
        )
