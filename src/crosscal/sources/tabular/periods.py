"""Periods as people write them. The order of day and month is settled for a whole column."""

import calendar
import datetime as dt
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

import pandas as pd

from crosscal.errors import InputError

DAY = 86_400
_MONTHS = {name: i + 1 for i, name in enumerate(
    ["january", "february", "march", "april", "may", "june", "july", "august", "september", "october", "november",
     "december"]
)}  # fmt: skip
_GAP = r"[-/.:_, ]*"
_YEAR = r"'?(\d{4}|\d{2})"
_QUARTER = r"(?:quarter|qtr|q)"
_TIME = re.compile(r"(.+?)[t ,]+(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?([ap]m)? ?(?:z|utc|gmt|([+-]\d\d):?(\d\d)?)?")
_NUMERIC_DATE = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)")


class Period(NamedTuple):
    kind: str  # integer, quarter, month, week or date
    stamp: int  # the number itself, or the start in seconds from 1970


def seconds(year: int, month: int = 1, day: int = 1) -> int:
    return calendar.timegm(dt.date(year, month, day).timetuple())


def month_of(word: str) -> int | None:
    """The number of an English month, written in full or with three letters or more."""
    word = word.lower().rstrip(".")
    return next((i for name, i in _MONTHS.items() if len(word) >= 3 and name.startswith(word)), None)


def _year(text: str) -> int:
    return int(text) if len(text) == 4 else int(text) + (1900 if int(text) >= 69 else 2000)


def quarter_of(text: str) -> int | None:
    """Quarters since year 0, if the text spells a quarter."""
    text = text.lower()
    if found := re.fullmatch(rf"{_YEAR}{_GAP}{_QUARTER} ?0?([1-4])", text):
        return _year(found[1]) * 4 + int(found[2]) - 1
    for pattern in (
        rf"{_QUARTER} ?([1-4]){_GAP}{_YEAR}",
        rf"([1-4])(?:st|nd|rd|th)? ?{_QUARTER}{_GAP}{_YEAR}",
    ):
        if found := re.fullmatch(pattern, text):
            return _year(found[2]) * 4 + int(found[1]) - 1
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


def _part_of_year(kind: str, year: int, part: int) -> Period:
    if kind == "week":
        return Period(kind, seconds(*dt.date.fromisocalendar(year, part, 1).timetuple()[:3]))
    return Period(kind, seconds(year, part if kind == "month" else 3 * part - 2))


def _day(text: str, order: str) -> Period | None:
    if (quarter := quarter_of(text)) is not None:
        return Period("quarter", quarter_start(quarter))
    if found := re.fullmatch(rf"(\d{{4}}){_GAP}([mw])(\d\d?)", text):
        return _part_of_year("month" if found[2] == "m" else "week", int(found[1]), int(found[3]))
    if found := re.fullmatch(r"(\d{4})([-/.]) ?(\d\d?)\2 ?(\d\d?)\.?", text):
        return Period("date", seconds(int(found[1]), int(found[3]), int(found[4])))
    if found := _NUMERIC_DATE.fullmatch(text):
        day, month = (found[1], found[3]) if order == "dmy" else (found[3], found[1])
        return Period("date", seconds(_year(found[4]), int(month), int(day)))
    if found := re.fullmatch(r"(\d\d?)[-/.](\d{4})", text):
        return _part_of_year("month", int(found[2]), int(found[1]))
    text = re.sub(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(st|nd|rd|th)\b", "", text)
    words, digits = re.findall(r"[a-z]+", text), re.findall(r"[0-9]+", text)
    if len(words) != 1 or not (named := month_of(words[0])) or len(digits) not in (1, 2):
        return None
    year, *days = digits if len(digits[0]) == 4 else digits[::-1]
    if len(year) not in (2, 4):
        return None
    return Period("date" if days else "month", seconds(_year(year), named, *map(int, days)))


def _single(text: str, order: str) -> Period | None:
    if re.fullmatch(r"[+-]?[0-9]{1,15}(\.0+)?", text):
        return Period("integer", int(float(text)))
    if not (timed := _TIME.fullmatch(text)):
        return _day(text, order)
    day = _day(timed[1], order)
    hour = int(timed[2]) % 12 + 12 * (timed[5] == "pm") if timed[5] else int(timed[2])
    if day is None or day.kind != "date" or hour > 24 or int(timed[3]) > 59:
        return None
    offset = (abs(int(timed[6])) * 3600 + int(timed[7] or 0) * 60) * int(timed[6][0] + "1") if timed[6] else 0
    return Period("date", day.stamp + hour * 3600 + int(timed[3]) * 60 + int(timed[4] or 0) - offset)


def _date_order(texts: Sequence[str], where: Callable[[int], str]) -> str:
    parts = {i: found for i, text in enumerate(texts) if (found := _NUMERIC_DATE.match(text))}
    shown = {order: i for i, found in parts.items() for order, k in (("dmy", 1), ("mdy", 3)) if int(found[k]) > 12}
    if len(shown) == 2 and shown["dmy"] != shown["mdy"]:
        raise InputError(
            f"{where(shown['dmy'])}: '{texts[shown['dmy']]}' has the day first, but '{texts[shown['mdy']]}' "
            f"({where(shown['mdy'])}) has the month first. Write all dates one way, best as 2020-04-03."
        )
    doubtful = [i for i, found in parts.items() if int(found[1]) != int(found[3]) and found[2] != "."]
    if doubtful and not shown:
        raise InputError(
            f"{where(doubtful[0])}: '{texts[doubtful[0]]}' is ambiguous, and no date shows whether the day or the "
            "month comes first. Give --date-order dmy or --date-order mdy."
        )
    return next(iter(shown), "dmy")


def _numbered_parts(texts: Sequence[str], unit: str | None, where: Callable[[int], str]) -> dict[int, Period | None]:
    """Read forms such as 2004-03, 2004:1, 200403 and 20040331, whose meaning shows only in the whole column."""
    filled = [text for text in texts if text]
    if unit != "integer" and all(re.fullmatch(r"(1[89]|2[01])\d\d(0\d|1[0-2])[0-3]\d", text) for text in filled):
        return {i: _checked(f"{t[:4]}-{t[4:6]}-{t[6:]}", "") for i, t in enumerate(texts) if t}
    if unit != "integer" and all(
        re.fullmatch(r"[3-5]\d{4}", text) for text in filled
    ):  # Excel's days from 1982 to 2064
        return {i: Period("date", seconds(1899, 12, 30) + int(text) * DAY) for i, text in enumerate(texts) if text}
    packed = unit != "integer" and any(
        all(re.fullmatch(rf"(1[89]|2[01])\d\d({part})", text) for text in filled)
        for part in ("[1-4]", "0[1-9]|[1-4][0-9]|5[0-3]")
    )
    pattern = r"(\d{4})()(\d\d?)" if packed else r"(\d{4})([-/.:_ ])(\d\d?)"
    parts = {i: m for i, text in enumerate(texts) if (m := re.fullmatch(pattern, text)) and int(m[3])}
    if not parts:
        return {}
    top, (first, example) = max(int(m[3]) for m in parts.values()), next(iter(parts.items()))
    if example[2] == "." and top > 4 and any(len(m[3]) == 1 or int(m[3]) > 12 for m in parts.values()):
        return dict.fromkeys(parts)  # a decimal year, or 2004.10 cut to 2004.1
    if unit not in ("quarter", "month", "week"):
        if top <= 4 and len({m[1] for m in parts.values()}) > 1 and example[2] + str(len(example[3])) != "-2":
            unit = "quarter"
        elif top <= 12 and (top > 4 or example[2] == "-"):
            unit = "month"
        elif packed and top > 40:
            unit = "week"
        elif packed or example[2] == "-":
            return {} if packed else {i: _checked(f"{m[1]}m{m[3]}", "") for i, m in parts.items()}
        else:
            raise InputError(f"{where(first)}: '{texts[first]}' may be a quarter, month or week. Give --period-unit.")
    return {i: _checked(f"{m[1]}{unit[0]}{m[3]}", "") for i, m in parts.items()}


def _checked(text: str, order: str) -> Period | None:
    try:
        return _single(text, order)
    except ValueError:  # such as 31 February
        return None


def parse_periods(
    texts: Sequence[str], where: Callable[[int], str], order: str | None = None, unit: str | None = None
) -> list[Period | None]:
    """Each text's period, or None. `where(i)` names the place of text i for a message."""
    plain = [" ".join(text.lower().replace("\u2013", "-").lstrip("'").split()) for text in texts]
    # A time zone on a plain date does not move it to the day before.
    timed = [found for text in plain if (found := _TIME.fullmatch(text))]
    if all(int(found[2]) == int(found[3]) == 0 for found in timed):
        plain = [found[1] if (found := _TIME.fullmatch(text)) else text for text in plain]
    order = order or _date_order(plain, where)
    parts = _numbered_parts(plain, unit, where)
    return [parts[i] if i in parts else _checked(text, order) for i, text in enumerate(plain)]
