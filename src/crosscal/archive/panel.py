"""Defines the parts of an archive: series with their outcomes, and each forecaster's forecasts at each horizon."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from crosscal.distributions.base import Forecast

FEWEST_GAPS = 4  # between targets, to show how far apart the rounds are
JOIN = " / "  # between the parts of a series' name
CONSENSUS = "mean"  # the forecaster that stands for a whole panel of them
UNNAMED = "series"  # the name of a series whose source gives it none
# The keys that tell apart the series made from one of the source: for each unordered category, and for each horizon
CATEGORY, FOR_HORIZON = "category", "for_horizon"
UP_TO = "up to "  # starts the label of each category but the last, where they lie between the ids of a cdf


@dataclass(frozen=True)
class Step:
    """One step of a series' calendar."""

    unit: str = ""  # as the option period_unit writes it; empty where that has no word for it
    length: str = "1 period"  # for a reader, like the next
    periods: str = "numbered periods"  # such as "weeks dated by their Saturday"


@dataclass
class Releases:
    """Every published version of a series' outcomes. The arrays have an entry for each version."""

    index: np.ndarray  # the period's position in the series
    released: np.ndarray  # in seconds, like the stamps
    value: np.ndarray


@dataclass
class Series:
    """One variable's periods, in order, with or without forecasts."""

    name: str  # seeds the randomised PIT, so it must never change for the same source
    periods: list[str]  # as shown: 2004Q1, 2024-11-23
    stamps: np.ndarray  # the period's start in seconds, or its number: the same for every spelling
    times: np.ndarray  # its place on the calendar, where one step is 1
    observed: np.ndarray  # NaN until the outcome arrives
    about: str = ""  # what the series and its forecasters are, for a reader
    unit: str = ""  # an axis label
    events: bool = False  # a date may have several periods, which then share their stamp and time
    releases: Releases | None = None  # where the archive says when each outcome was published
    event_names: list[str] = field(default_factory=list)  # with `events`, what each period's label ends in
    keys: dict[str, str] = field(default_factory=dict)  # its identifying columns, under the source's own headings
    key_names: dict[str, str] = field(default_factory=dict)  # what the source calls those codes, where it says
    # The labels of the ranks that are its outcomes. With the key CATEGORY, the unordered ones of which it is one
    categories: tuple[str, ...] = ()
    title: str = ""  # what its publisher calls it, where that says more than its name
    survey_mean: str = ""  # where the forecasters are a survey's panellists, the name of their mean
    step: Step = Step()
    prefix: str = ""  # the start of its name that tells a project's datasets apart
    dating: str = ""  # equal among series in which a later stamp means a later end of the period
    source_dates: list[str] = field(default_factory=list)  # in place of `dates`, if those would name other months
    period_cells: np.ndarray | None = None  # how the source wrote each period that has a forecast
    origin_cells: dict[float, str] | None = None  # how it wrote each origin, by the origin's start

    @classmethod
    def empty(cls, name: str) -> Series:
        """Make a series with no periods, for panels that only say why nothing was tested."""
        return cls(name, [], np.zeros(0, int), np.zeros(0, int), np.zeros(0))

    @property
    def named(self) -> bool:
        """Whether the series has a name that is worth showing."""
        return self.name != UNNAMED

    @property
    def label(self) -> str:
        """The name for a reader, such as "California (06) / wk inc flu hosp"."""
        if self.title:
            return self.prefix + self.title
        if self.name == self.prefix + UNNAMED:
            return self.prefix.rstrip(" /:") or "the outcome"
        if not self.key_names:
            return self.name
        shown = ((code, self.key_names.get(key, code)) for key, code in self.keys.items())
        return self.prefix + JOIN.join(code if name == code else f"{name} ({code})" for code, name in shown)

    def prefixed(self, prefix: str) -> Series:
        """Copy the series under a name that starts with `prefix`."""
        return replace(self, name=prefix + self.name, prefix=prefix + self.prefix)

    @property
    def is_ranked(self) -> bool:
        """Whether the outcomes are the ranks of ordered categories."""
        return bool(self.categories) and self.keys.get(CATEGORY) not in self.categories

    def labelled(self, values: np.ndarray) -> np.ndarray:
        """Give outcomes or ranks as the source wrote them: by their labels, if they are categories."""
        if not self.is_ranked:
            return values
        return np.array([None, *self.categories], object)[np.nan_to_num(values).astype(int)]

    @property
    def dates(self) -> list[str]:
        """Each period's label without its event's name."""
        if not self.event_names:
            return self.periods
        return [label.removesuffix(f" {name}") for label, name in zip(self.periods, self.event_names, strict=True)]


class Deferred(ABC):
    """Stands for forecasts that are not in memory."""

    __slots__ = ()

    @property
    @abstractmethod
    def of_events(self) -> bool: ...

    @property
    @abstractmethod
    def of_categories(self) -> bool: ...

    @abstractmethod
    def load(self) -> Forecast: ...


class _LoadedOnUse:
    """A field that holds forecasts or their `Deferred`, and always gives the forecasts."""

    def __get__(self, track: Track | None, owner: type) -> Forecast:
        if track is None:
            raise AttributeError("forecast")  # so that the dataclass takes the field to have no default
        return held.load() if isinstance(held := track.held, Deferred) else held

    def __set__(self, track: Track, forecast: Forecast | Deferred) -> None:
        vars(track)["forecast"] = forecast


@dataclass
class Track:
    """One forecaster's forecasts, and the ascending positions of their periods in the series.

    The forecasts of a large archive are on disk, and each use of `forecast` reads them.
    """

    index: np.ndarray
    forecast: _LoadedOnUse = _LoadedOnUse()
    from_past: bool = False  # fitted to past outcomes, which may break condition (1)
    origins: np.ndarray | None = None  # when each forecast was made, in seconds, where the archive says
    rounds: np.ndarray | None = None  # the id of each forecast's round, as text; empty where it has none
    # The first and last moment of each origin, where some are whole periods (2004Q1) or all are bare numbers
    origin_spans: tuple[np.ndarray, np.ndarray] | None = None

    @property
    def held(self) -> Forecast | Deferred:
        """Give the forecasts or what stands for them, without reading anything."""
        return vars(self)["forecast"]

    def at(self, index: np.ndarray) -> Forecast:
        return self.forecast[np.searchsorted(self.index, index)]


@dataclass
class Panel:
    """All forecasts of one series at one horizon."""

    series: Series
    horizon: int  # the archive's own label
    steps: int  # periods from the last known outcome to the target
    tracks: dict[str, Track] = field(default_factory=dict)
    absent: dict[str, str] = field(default_factory=dict)  # forecasters who cannot be tested, and why
    reach: int | None = None  # forecasts less than this far apart on the calendar overlap, where the archive shows it

    @property
    def forecasters(self) -> list[str]:
        return sorted({*self.tracks, *self.absent})

    @property
    def places(self) -> np.ndarray:
        """Each period's place on a scale where forecasts at least `overlap` apart do not overlap."""
        return self._scale[0]

    @property
    def overlap(self) -> int:
        return self._scale[1]

    @cached_property
    def _scale(self) -> tuple[np.ndarray, int]:
        """The calendar, or a count of rounds where those come less often and so fewer of them overlap."""
        times = self.series.times
        if self.reach is None or not self.tracks:
            return times, self.steps
        targets = np.unique(times[np.concatenate([track.index for track in self.tracks.values()])])
        gaps = np.diff(targets)
        if gaps.size < FEWEST_GAPS or (usual := int(np.quantile(gaps, 0.5, method="lower"))) == 1:
            return times, self.reach
        rounds = np.r_[0, np.maximum(gaps // usual, 1).cumsum()]
        earliest = np.searchsorted(targets, targets - self.reach, "right")  # of the targets that each overlaps
        overlap = max(int((rounds - rounds[earliest]).max()) + 1, -(-self.reach // usual))
        if overlap >= self.reach:
            return times, self.reach
        return rounds[np.maximum(np.searchsorted(targets, times, "right") - 1, 0)], overlap
