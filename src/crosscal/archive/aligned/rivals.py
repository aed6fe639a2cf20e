"""Sets the forecasts of a panel side by side, and decides which rivals had spoken by each one's origin."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from crosscal.archive.model import Panel, Track
from crosscal.distributions.base import Forecast
from crosscal.distributions.batches import end_to_end


def _spans(track: Track) -> tuple[np.ndarray, np.ndarray] | None:
    """Give the first and last moment at which each forecast may have been made, if the archive says."""
    return track.origin_spans or (None if track.origins is None else (track.origins, track.origins))


class RivalTiming:
    """Tells which rivals' forecasts came too late for a forecaster to have known them.

    A rival is in time if it spoke by the forecaster's origin, or in the same round. An origin that names a whole
    period, such as 2004Q1, may be any moment in it, and all who name that period are in the same round.

    Where one of two origins is missing, the rival counts as late if it is late for that forecaster anywhere in the
    panel, and otherwise as in time. `always_late` holds, by rival, the periods in which it is late for all others.
    """

    def __init__(self, panel: Panel, always_late: Mapping[str, np.ndarray] | None = None) -> None:
        self.names, self._tracks, self._always_late = sorted(panel.tracks), panel.tracks, always_late or {}
        self._periods = np.unique(np.concatenate([np.zeros(0, int), *(own.index for own in panel.tracks.values())]))
        self.any_late = bool(self._always_late) or self._origins_differ()
        if not self.any_late:
            return
        shape = len(self._periods), len(self.names)
        self._present, self._for_all = np.zeros((2, *shape), bool)
        self._start, self._end, self._round = np.full((3, *shape), np.nan)
        numbers: dict[str, float] = {"": np.nan}
        for column, name in enumerate(self.names):
            track = panel.tracks[name]
            cells = self._periods.searchsorted(track.index), column
            self._present[cells] = True
            if spans := _spans(track):
                self._start[cells], self._end[cells] = spans
            if track.rounds is not None:
                self._round[cells] = [numbers.setdefault(label, len(numbers)) for label in track.rounds]
            if name in self._always_late:
                self._for_all[self._periods.searchsorted(self._always_late[name]), column] = True

    def _origins_differ(self) -> bool:
        earliest, latest = np.full((2, len(self._periods)), np.nan)
        for track in self._tracks.values():
            if spans := _spans(track):
                rows = self._periods.searchsorted(track.index)
                earliest[rows], latest[rows] = np.fmin(earliest[rows], spans[0]), np.fmax(latest[rows], spans[1])
        return bool((latest > earliest).any())

    def late(self, name: str, index: np.ndarray) -> np.ndarray:
        """Mark the forecasts (period, forecaster) that came too late for `name`, in its periods `index`."""
        if not self.any_late:
            return np.zeros((len(index), len(self.names)), bool)
        periods, own = self._tracks[name].index, [self.names.index(name)]
        rows = self._periods.searchsorted(periods)
        start, end, rounds = self._start[rows], self._end[rows], self._round[rows]
        apart = (rounds != rounds[:, own]) & ((start != start[:, own]) | (end != end[:, own]))
        late = apart & (end > start[:, own])
        late |= apart & np.isnan(start + start[:, own]) & self._present[rows] & late.any(axis=0)
        late |= self._for_all[rows]
        late[:, own] = False
        return late[periods.searchsorted(index)]


class Outline(NamedTuple):
    """Gives the centre and width of one forecaster's forecasts."""

    periods: np.ndarray  # positions in the series
    centre: np.ndarray
    width: np.ndarray


type Outlines = Mapping[str, Outline]  # by forecaster
type KnownOutlines = Mapping[tuple[str, int], Outlines]  # by series and horizon


def outlines_of(
    tracks: Mapping[str, Track], outline: Callable[[Forecast], np.ndarray], known: Outlines | None = None
) -> dict[str, Outline]:
    """Outline the tracks, but for those that are `known`. `outline` gives the centres and widths (forecast, 2)."""
    found = dict(known or {})
    if new := {name: track for name, track in tracks.items() if name not in found}:
        both = end_to_end([track.forecast for track in new.values()], lambda own, _: outline(own))
        ends = np.cumsum([len(track.index) for track in new.values()])
        for (name, track), own in zip(new.items(), np.split(both, ends[:-1]), strict=True):
            found[name] = Outline(track.index, *own.T)
    return found


class AlignedPanel:
    """Holds the outlines of a panel's forecasts side by side, as arrays (period, forecaster) with NaN for none.

    `periods` holds the forecasts to be judged or corrected, by forecaster. `outlines` holds what may be used of each
    as a rival. Without a `timing`, late rivals are used like the others.
    """

    def __init__(
        self,
        panel: Panel,
        periods: Mapping[str, np.ndarray],
        outlines: Outlines,
        timing: RivalTiming | None,
    ) -> None:
        self.panel, self.periods, self.names, self._timing = panel, periods, sorted(panel.tracks), timing
        self._index = np.unique(np.concatenate([track.index for track in panel.tracks.values()]))
        self._outlines = np.full((2, len(self._index), len(self.names) + 1), np.nan)  # the last column stays empty
        for column, name in enumerate(self.names):
            if outline := outlines.get(name):
                rows = self._index.searchsorted(outline.periods)
                self._outlines[0, rows, column], self._outlines[1, rows, column] = outline.centre, outline.width

    def seen_by(self, name: str) -> tuple[np.ndarray, np.ndarray | None]:
        """Give the centres and widths (2, period, forecaster) that `name` could know, and count the late ones."""
        index = self.periods[name]
        seen = self._outlines.take(self._index.searchsorted(index), axis=1)
        if self._timing is None or not self._timing.any_late:
            return seen, None
        late = self._timing.late(name, index)
        seen[:, :, :-1][:, late] = np.nan
        return seen, late.sum(axis=0)


class Rivals(NamedTuple):
    """Holds what the rivals had said of each of a forecaster's forecasts, as arrays (forecast, rival)."""

    names: list[str]  # of the columns; where rivals share a column, the first of them
    centre: np.ndarray  # NaN where the rival had said nothing
    width: np.ndarray
    late: dict[str, int]  # how many of each rival's forecasts were left out for coming too late


class Pool[P: AlignedPanel]:
    """Holds panels of one horizon whose series are tested, or learnt from, together."""

    def __init__(self, panels: Sequence[P]) -> None:
        self.horizon, self.panels = panels[0].panel.horizon, panels
        self.names = sorted({name for aligned in panels for name in aligned.periods})
        self._everyone = np.array(sorted({name for aligned in panels for name in aligned.names}), object)
        number = {name: k for k, name in enumerate(self._everyone)}
        self._numbers = [np.array([number[name] for name in aligned.names]) for aligned in panels]

    def panels_of(self, name: str) -> list[P]:
        return [aligned for aligned in self.panels if name in aligned.periods]

    def rivals(self, name: str, given: Collection[str] | None = None, most: int | None = None) -> Rivals:
        """Line up the rivals beside `name`'s forecasts, panel after panel. A rival who was never in time is left out.

        `given` chooses among the rivals. Beyond `most` of them, some share a column.
        """
        joined = [pair for pair in zip(self.panels, self._numbers, strict=True) if name in pair[0].periods]
        chosen = np.zeros(len(self._everyone), bool)
        chosen[np.concatenate([numbers for _, numbers in joined])] = True
        chosen &= self._everyone != name
        if given is not None:
            chosen &= [rival in given for rival in self._everyone]
        names = self._everyone[chosen][:most]
        column = (chosen.cumsum() - 1) % max(len(names), 1)
        late, used, parts = np.zeros(len(chosen), int), np.zeros(len(names), bool), []
        for aligned, numbers in joined:
            (seen, too_late), kept = aligned.seen_by(name), np.flatnonzero(chosen[numbers])
            source = np.full(len(names), -1)  # the panel's last column stands for a rival whom it lacks
            source[column[numbers[kept]]] = kept
            used |= ~np.isnan(seen[0]).all(axis=0)[source]
            parts.append((seen, source))
            if too_late is not None:
                late[numbers[kept]] += too_late[kept]
        centre, width = (
            np.concatenate([seen[k].take(source[used], axis=1) for seen, source in parts]) for k in range(2)
        )
        counts = dict(zip(self._everyone[late > 0].tolist(), late[late > 0].tolist(), strict=True))
        return Rivals(names[used].tolist(), centre, width, counts)
