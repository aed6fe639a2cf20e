"""A series' unit of time, which decides how far apart two periods are."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from crosscal.sources.tabular.periods import DAY, quarter_name

MONTHS_IN = {"year": 12, "quarter": 3, "month": 1}
_LENGTHS = {"week": 7 * DAY, "day": DAY, "hour": 3600}


def _months(stamps: np.ndarray) -> np.ndarray:
    return stamps.astype("datetime64[s]").astype("datetime64[M]").astype(np.int64)


def on_month_edges(stamps: np.ndarray) -> bool:
    """Whether all dates are the first or last of a month, and so stand for the month, quarter or year."""
    return bool(((stamps % DAY == 0) & (_months(stamps - DAY) != _months(stamps + DAY))).all())


@dataclass(frozen=True)
class Calendar:
    unit: str
    whole: bool = False  # a period is a whole year, quarter, month or week, not a day that falls in it
    length: int = 0  # in seconds, for units under a month

    @classmethod
    def of(cls, kind: str, stamps: np.ndarray, unit: str | None) -> Self:
        """The calendar for distinct periods of one kind.

        For dates it is the coarsest unit that keeps them apart. Too coarse a unit costs power, whereas too
        fine a unit would treat overlapping forecasts as independent.
        """
        if kind != "date":
            return cls(kind, kind != "integer", _LENGTHS.get(kind, 0))
        for name in [unit] if unit and unit != "integer" else [*MONTHS_IN, "week", "business_day", "day"]:
            found = cls(name, name in MONTHS_IN and on_month_edges(stamps), _LENGTHS.get(name, 0))
            weekend = name == "business_day" and not np.is_busday((stamps // DAY).astype("datetime64[D]")).all()
            if name == unit or (not weekend and len(np.unique(found.times(stamps))) == len(stamps)):
                return found
        length = int(np.gcd.reduce(np.diff(np.sort(stamps))))
        return cls("hour" if length == 3600 else f"{length / 60:g}-minute step", False, length)

    def times(self, stamps: np.ndarray) -> np.ndarray:
        """Places on the calendar, where one step is 1."""
        if self.unit in MONTHS_IN:
            return (_months(stamps) + 1970 * 12) // MONTHS_IN[self.unit]
        if self.unit == "business_day":
            return np.busday_count(np.datetime64(0, "D"), (stamps // DAY).astype("datetime64[D]"))
        return (stamps + 3 * DAY) // self.length if self.length else stamps  # weeks start on Monday

    def keys(self, stamps: np.ndarray) -> np.ndarray:
        """One stamp for all spellings of a period."""
        if not self.whole:
            return stamps
        if self.unit == "week":
            return self.times(stamps) * self.length - 3 * DAY
        months = self.times(stamps) * MONTHS_IN[self.unit] - 1970 * 12
        return months.astype("datetime64[M]").astype("datetime64[s]").astype(np.int64)

    def distance(self, origins: np.ndarray, targets: np.ndarray) -> np.ndarray:
        """Steps from the day a forecast was made to its target, rounded up."""
        if self.length:
            return -((origins - targets) // self.length)
        return self.times(targets) - self.times(origins)

    def labels(self, stamps: np.ndarray) -> list[str]:
        if self.unit == "integer":
            return [str(stamp) for stamp in stamps]
        if self.whole and self.unit == "quarter":
            return [quarter_name(time) for time in self.times(stamps)]
        moments = stamps.astype("datetime64[s]")
        if self.whole and self.unit == "week":
            return [moment.strftime("%G-W%V") for moment in moments.tolist()]
        precision = "s" if (stamps % DAY).any() else self.unit[0].upper() if self.whole else "D"
        return [str(moment) for moment in moments.astype(f"datetime64[{precision}]")]
