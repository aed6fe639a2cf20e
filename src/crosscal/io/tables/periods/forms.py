"""Reads one period, in any of the forms in which people write it."""

import calendar
import datetime as dt
import re
from typing import NamedTuple

import epiweeks
import pandas as pd

HOUR, DAY, WEEK = 3600, 86_400, 604_800
MONTHS_IN = {"year": 12, "quarter": 3, "month": 1}
_MONTHS = {name: i + 1 for i, name in enumerate(
    ["january", "february", "march", "april", "may", "june", "july", "august", "september", "october", "november",
     "december"]
)}  # fmt: skip
_GAP = r"[-/.:_, ]*"
_YEAR = r"'?(\d{4}|\d{2})"
_WEEK = r"(?:week|wk|ew|w)"
_QUARTER = r"(?:quarter|qtr|q)"
TIME = re.compile(r"(.+?)[t ,]+(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?([ap]m)? ?(z|utc|gmt|[+-]\d\d:?(?:\d\d)?)?")
_SPAN = re.compile(r"(\d{4}-\d\d-\d\d) ?(?:/|to|--) ?(\d{4}-\d\d-\d\d)")
NUMERIC_DATE = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)")


class Period(NamedTuple):
    kind: str  # integer, year, quarter, month, week or date
    stamp: int  # the number itself, or the start in seconds from 1970


def seconds(year: int, month: int = 1, day: int = 1) -> int:
    return calendar.timegm(dt.date(year, month, day).timetuple())


def month_of(word: str) -> int | None:
    """The number of an English month, written in full or with three letters or more."""
    word = word.lower().rstrip(".")
    return next((i for name, i in _MONTHS.items() if len(word) >= 3 and name.startswith(word)), None)


def full_year(text: str) -> int:
    return int(text) if len(text) == 4 else int(text) + (1900 if int(text) >= 69 else 2000)


def quarter_of(text: str) -> int | None:
    """Quarters since year 0, if the text spells a quarter."""
    text = text.lower()
    if found := re.fullmatch(rf"{_YEAR}{_GAP}{_QUARTER} ?0?([1-4])", text):
        return full_year(found[1]) * 4 + int(found[2]) - 1
    for pattern in (
        rf"{_QUARTER} ?([1-4]){_GAP}{_YEAR}",
        rf"([1-4])(?:st|nd|rd|th)? ?{_QUARTER}{_GAP}{_YEAR}",
    ):
        if found := re.fullmatch(pattern, text):
            return full_year(found[2]) * 4 + int(found[1]) - 1
    return None


def quarter_name(quarter: int) -> str:
    return f"{quarter // 4}Q{quarter % 4 + 1}"


def quarter_start(quarter: int) -> int:
    return seconds(quarter // 4, quarter % 4 * 3 + 1)


def period_text(period: pd.Period) -> str:
    """A pandas period as a cell. A fiscal quarter or year prints like the calendar's, so it is given by its days."""
    if period.freqstr in ("Q-DEC", "Y-DEC", "M") or period.end_time - period.start_time < pd.Timedelta(days=1):
        return str(period)
    return f"{period.start_time.date()}/{period.end_time.date()}"


def _week(year: int, number: int, weeks: str) -> Period:
    """ISO weeks start on Monday and the CDC's on Sunday. Their years differ in which have a week 53."""
    return Period("week", calendar.timegm(epiweeks.Week(year, number, weeks).startdate().timetuple()))


def _span(first: dt.date, last: dt.date) -> Period | None:
    """A week, month, quarter or year from any starting point, given by its first and last day."""
    after, start = last + dt.timedelta(days=1), calendar.timegm(first.timetuple())
    if first.day == after.day == 1:
        months = 12 * (after.year - first.year) + after.month - first.month
        kind = next((name for name, size in MONTHS_IN.items() if size == months), None)
    else:
        kind = {1: "date", 7: "week"}.get((after - first).days)
    return Period(kind, start) if kind else None


def _untimed(text: str, order: str, weeks: str) -> Period | None:
    if found := re.fullmatch(r"(\d{4})([-/.]) ?(\d\d?)\2 ?(\d\d?)\.?", text):
        return Period("date", seconds(int(found[1]), int(found[3]), int(found[4])))
    if (quarter := quarter_of(text)) is not None:
        return Period("quarter", quarter_start(quarter))
    if found := re.fullmatch(rf"(\d{{4}}){_GAP}m(\d\d?)", text):
        return Period("month", seconds(int(found[1]), int(found[2])))
    if found := re.fullmatch(rf"(\d{{4}}){_GAP}{_WEEK} ?(\d\d?)", text):
        return _week(int(found[1]), int(found[2]), weeks)
    if found := re.fullmatch(rf"{_WEEK} ?(\d\d?)[-/.:_, ]+(\d{{4}})", text):
        return _week(int(found[2]), int(found[1]), weeks)
    if found := _SPAN.fullmatch(text):
        return _span(dt.date.fromisoformat(found[1]), dt.date.fromisoformat(found[2]))
    if found := NUMERIC_DATE.fullmatch(text):
        day, month = (found[1], found[3]) if order == "dmy" else (found[3], found[1])
        return Period("date", seconds(full_year(found[4]), int(month), int(day)))
    if found := re.fullmatch(r"(\d\d?)[-/.](\d{4})", text):
        return Period("month", seconds(int(found[2]), int(found[1])))
    text = re.sub(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(st|nd|rd|th)\b", "", text)
    words, digits = re.findall(r"[a-z]+", text), re.findall(r"[0-9]+", text)
    if len(words) != 1 or not (named := month_of(words[0])) or len(digits) not in (1, 2):
        return None
    year, *days = digits if len(digits[0]) == 4 else digits[::-1]
    if len(year) not in (2, 4):
        return None
    return Period("date" if days else "month", seconds(full_year(year), named, *map(int, days)))


class Clock(NamedTuple):
    """A time of day as it is written."""

    time: int  # in seconds
    zone: int | None  # seconds ahead of UTC, if stated


def _clock(timed: re.Match[str]) -> Clock:
    hour = int(timed[2]) % 12 + 12 * (timed[5] == "pm") if timed[5] else int(timed[2])
    time = hour * HOUR + int(timed[3]) * 60 + int(timed[4] or 0)
    if timed[6] is None:
        return Clock(time, None)
    digits = re.sub(r"\D", "", timed[6]).ljust(4, "0")
    return Clock(time, (int(digits[:2]) * HOUR + int(digits[2:]) * 60) * (-1 if timed[6][0] == "-" else 1))


def plain(text: str) -> str:
    return " ".join(text.lower().replace("\u2013", "-").lstrip("'").split())


def clock_of(text: str) -> Clock | None:
    timed = TIME.fullmatch(plain(text)) if ":" in text else None
    return _clock(timed) if timed else None


def _period(text: str, order: str, weeks: str, zoned: bool) -> Period | None:
    if re.fullmatch(r"[+-]?[0-9]{1,15}(\.0+)?", text):
        return Period("integer", int(float(text)))
    if not (timed := TIME.fullmatch(text)):
        return _untimed(text, order, weeks)
    day, clock = _untimed(timed[1], order, weeks), _clock(timed)
    if day is None or day.kind != "date" or int(timed[2]) > 24 or int(timed[3]) > 59:
        return None
    return Period("date", day.stamp + clock.time - ((clock.zone or 0) if zoned else 0))


def period_of(text: str, order: str = "dmy", weeks: str = "iso", zoned: bool = True) -> Period | None:
    """The period of a `plain` text. With `zoned`, a time in a stated zone becomes UTC."""
    try:
        return _period(text, order, weeks, zoned)
    except ValueError, OverflowError:  # such as 31 February
        return None
