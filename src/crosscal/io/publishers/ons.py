"""Recognises, reads and fetches time series of the Office for National Statistics, as CSV, Excel or JSON."""

import datetime as dt
import json
import math
import re
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any, Self

import numpy as np
import pandas as pd

from crosscal._utils.text import listed
from crosscal.core.errors import InputError, SourceError
from crosscal.core.notes import Log
from crosscal.core.settings import UpdateSettings
from crosscal.io.download.store import Store
from crosscal.io.layouts.columns import spelling
from crosscal.io.publishers.inflation_settings import ONS_CODES
from crosscal.io.publishers.publisher import Feed, Publisher
from crosscal.io.tables import numbers
from crosscal.io.tables.cells import cell_text, grids
from crosscal.io.tables.files import Blob
from crosscal.io.tables.frames import from_frame
from crosscal.io.tables.periods import month_of, parse_periods, quarter_name, quarter_of
from crosscal.io.tables.table import Table

if TYPE_CHECKING:
    from crosscal.io.download.download import Client

BASE = "https://www.ons.gov.uk"
MOST_BYTES = 10 * 2**20
CREDIT = "Source: Office for National Statistics licensed under the Open Government Licence v.3.0."
Entry = tuple[int, str, str]  # row, period and value


@dataclass(frozen=True)
class OnsSeries:
    name: str
    cdid: str
    released: str | None  # an ISO date, where the file gives one
    entries: list[Entry]  # years, quarters and months

    def require(self, cdid: str) -> Self:
        if self.cdid != cdid:
            raise InputError(f"{self.name} is ONS series {self.cdid}, the wrong series. Supply {cdid}.")
        return self

    def quarters(self) -> dict[int, float]:
        """ONS's own calendar-quarter rows, which are not the means of its monthly ones."""
        rows = {text: row for row, _, text in self.entries}
        mark = numbers.decimal_mark(rows, lambda text: f"{self.name}, row {rows[text]}", Log())
        values: dict[int, float] = {}
        for row, period, text in self.entries:
            place = f"{self.name}, row {row}"
            if (quarter := quarter_of(period)) is None:
                if re.search(r"\d.*q|q.*\d", period, re.I) and numbers.to_number(text, mark) is not None:
                    raise InputError(f"{place}: '{period}' is not a quarter. Write it like 2004 Q1.")
                continue
            value = numbers.to_number(text, mark, typed=True)
            if value is None or math.isinf(value):
                raise InputError(f"{place}: the value for {period} is '{text}'. Write a number, or leave it empty.")
            if not math.isnan(value) and values.setdefault(quarter, value + 0.0) != value:
                raise InputError(f"{place}: a second, different value for {quarter_name(quarter)}. Keep one.")
        if not values:
            raise InputError(f"{self.name} has no quarterly rows such as '2004 Q1'. Download the whole series.")
        return dict(sorted(values.items()))


def _read_outcomes(blob: Blob, cdid: str | None) -> Table | None:
    if (series := find_ons(blob)) is None:
        return None
    series.require(cdid or series.cdid).quarters()  # for its checks
    rows, periods, values = zip(*series.entries, strict=True)
    table = from_frame(pd.DataFrame({"period": periods, "observed": values}), series.name)
    return Table(table.name, table.columns, np.array(rows)[table.rows - 1])


def _from_json(name: str, text: str) -> OnsSeries | None:
    try:
        page: Any = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"{name}, row {getattr(error, 'lineno', 1)}: broken or cut-off JSON. Get a new copy."
        ) from None
    try:
        about = page["description"] if isinstance(page.get("description"), dict) else page
        items = [item for part in ("years", "quarters", "months") for item in page.get(part) or []]
        entries = [(i, cell_text(item["date"]), cell_text(item["value"])) for i, item in enumerate(items, 1)]
        cdid, stamp = about["cdid"].strip().upper(), str(about.get("releaseDate"))
    except AttributeError, KeyError, TypeError:
        return None
    try:  # the stamp is UTC, in which midnight in a British summer is 23:00 on the day before
        released = (dt.datetime.fromisoformat(stamp) + dt.timedelta(hours=1)).date().isoformat()
    except ValueError:
        released = None
    return OnsSeries(name, cdid, released, entries)


def _is_data(label: str, value: str) -> bool:
    """Not a heading or a footnote. Those are words with no number beside them, even where they mention a quarter."""
    words = [word for word in re.findall(r"[a-z]{4,}", label.lower()) if word != "quarter" and not month_of(word)]
    has_number = re.fullmatch(r"\W*\d[\d\W]*", value)
    return bool(re.search(r"\d", label) and (has_number or not words))


def find_ons(blob: Blob) -> OnsSeries | None:
    """The series, if the file is one of ONS's."""
    if blob.kind == "text" and blob.data[:200].lstrip(b"\xef\xbb\xbf\xfe\xff\0 \t\r\n").startswith(b"{"):
        return _from_json(blob.name, blob.text())
    if blob.kind != "workbook" and not (blob.kind == "text" and blob.mentions("cdid")):
        return None
    for grid in grids(blob).values():
        corner = [(row, j) for row in grid for j, cell in enumerate(row[:5]) if spelling(cell) == "cdid"]
        if not corner:
            continue
        header, j = corner[0]
        if len(codes := [cell for cell in header[j + 1 :] if re.fullmatch(r"[A-Z0-9]{4}|[a-z0-9]{4}", cell)]) != 1:
            raise InputError(f"{blob.name} holds {len(codes)} ONS series. Download the one series on its own.")
        k = header.index(codes[0], j + 1)
        entries = [(i, row[j], row[k] if k < len(row) else "") for i, row in enumerate(grid, 1) if len(row) > j]
        for row, period, _ in entries:
            if quarter_of(period) is not None and any(grid[row - 1][len(header) :]):
                raise InputError(f"{blob.name}, row {row}: more than one value for {period}. Keep one, as in 1.5.")
        stated = [value for _, label, value in entries if spelling(label) == "releasedate"]
        day = parse_periods(stated[:1], lambda _: blob.name, "dmy")
        released = dt.datetime.fromtimestamp(day[0].stamp, dt.UTC).date().isoformat() if day and day[0] else None
        return OnsSeries(blob.name, codes[0].upper(), released, [entry for entry in entries if _is_data(*entry[1:])])
    return None


def read_ons(blob: Blob, cdid: str) -> OnsSeries:
    """The series with this CDID, or an error."""
    series = find_ons(blob)
    if series is None:
        what = "a web page" if blob.kind == "html" else "not an ONS time series: it has no CDID"
        raise InputError(f"{blob.name} is {what}. Supply series {cdid} as ONS's CSV, Excel or JSON file.")
    return series.require(cdid)


def _fetch(source: str, cdid: str, store: Store, client: Client, update: UpdateSettings) -> None:
    """Keep the current release, if it is that series and continues what is held."""
    from crosscal.io.download.download import NotFound, public

    base, path = (
        (update.ons_base or BASE).rstrip("/"),
        f"/economy/inflationandpriceindices/timeseries/{cdid.lower()}/mm23",
    )
    last = (store.vintages(source) or [{}])[-1]
    state = store.state(source) if last and store.holds(last["content"]) else {}
    csv_url, json_url = f"{base}/generator?format=csv&uri={path}", f"{base}{path}/data"
    try:
        download = client.get(csv_url, MOST_BYTES, state.get(public(csv_url)))
    except NotFound as first:
        try:
            download = client.get(json_url, MOST_BYTES, state.get(public(json_url)))
        except NotFound:
            raise first from None
    if download.content is None:
        return
    url = public(download.url)
    try:
        series = read_ons(Blob(url, download.content), cdid)
        quarters = series.quarters()
    except InputError as error:
        raise SourceError(f"Refused: {error}") from None
    if last and not update.accept_shorter and store.holds(last["content"]):
        lost = [quarter_name(held) for held in read_ons(store.content(last), cdid).quarters() if held not in quarters]
        older = series.released and last["released"] and series.released < last["released"]
        if lost or older:
            fault = (
                f"a shorter history than before, without {listed(lost, 3)}"
                if lost
                else f"an older release than {last['released']}"
            )
            raise SourceError(f"Refused: {url} has {fault}. If ONS means it, set update.accept_shorter.")
    if store.put(download.content) != last.get("sha256"):
        store.add(source, download.content, download.content, kind="ons", url=url, released=series.released)
    store.save_state(source, {url: download.validators})


PUBLISHER = Publisher(
    "ONS",
    CREDIT,
    read_outcomes=_read_outcomes,
    feeds={
        f"ons_{name}": Feed(f"ONS {cdid} is", partial(_fetch, f"ons_{name}", cdid)) for name, cdid in ONS_CODES.items()
    },
)
