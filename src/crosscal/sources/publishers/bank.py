"""The Bank of England's projection parameters: its workbook, and the Databank that replaced it."""

import math
import re
from dataclasses import dataclass, field

import pandas as pd

from crosscal.errors import InputError
from crosscal.messages import Log
from crosscal.sources.layouts.columns import spelling
from crosscal.sources.tabular import numbers
from crosscal.sources.tabular.cells import Grid, grids, place
from crosscal.sources.tabular.files import Blob
from crosscal.sources.tabular.periods import month_of, quarter_name, quarter_of

FIELDS = [
    "report",
    "target",
    "horizon",
    "rate",
    "mode",
    "uncertainty",
    "skew",
    "median",
    "mean",
    "file",
    "row",
]
CREDIT = "Projection parameters: Bank of England, which allows their non-commercial use."
FURTHEST = 20  # quarters ahead; the Bank's fans reach 12
_LABEL = re.compile(r"(market|constant)?(?:rates?)?(mode|median|mean|uncertainty|skew)")


@dataclass
class Projections:
    """`forecasts` has the columns FIELDS. Reports and targets are quarters since year 0."""

    forecasts: pd.DataFrame
    reports: dict[int, str]  # each report's month, as 2026-02, with or without a distribution
    variable: str | None = None
    databank: bool = False


@dataclass
class _Part:
    """The rows for one rate assumption, from its mode down."""

    rate: str
    rows: dict[str, int] = field(default_factory=dict)
    year: int | None = None
    month: int | None = None


class _Sheet:
    """A grid with target quarters across."""

    def __init__(self, name: str, grid: Grid, top: int, decimal: str | None) -> None:
        self.name, self.grid, self.top = name, grid, top
        self.targets = {j: quarter for j, cell in enumerate(grid[top]) if (quarter := quarter_of(cell)) is not None}
        self.left = min(self.targets)
        if len(set(self.targets.values())) < len(self.targets) or max(self.targets) - self.left >= len(self.targets):
            raise InputError(
                f"{name}, row {top + 1}: a target quarter is repeated or misspelt. Write each like 2004Q1."
            )
        rows = {cell: i for i, row in enumerate(grid) for cell in row[self.left :]}
        self.mark = numbers.stated_mark(decimal) or numbers.decimal_mark(
            rows, lambda t: f"{name}, row {rows[t] + 1}", Log()
        )

    def value(self, i: int | None, j: int) -> float:
        if i is None or j >= len(self.grid[i]):
            return math.nan
        value = numbers.to_number(self.grid[i][j], self.mark, typed=True)
        if value is None or math.isinf(value):
            raise InputError(
                f"{self.name}, row {i + 1}: the entry for {quarter_name(self.targets[j])} is '{self.grid[i][j]}'. "
                "Write a number, or leave it empty."
            )
        return value

    def forecasts(self, report: int, rate: str, rows: dict[str, int], symmetric: bool = False) -> list[tuple]:
        found = []
        for j, target in self.targets.items():
            mode, sigma, skew, median, mean = (self.value(rows.get(name), j) for name in FIELDS[4:9])
            skew = 0.0 if symmetric else skew
            if math.isnan(mode + sigma + skew) or sigma == 0:
                continue
            if sigma < 0:
                raise InputError(
                    f"{self.name}, row {rows['uncertainty'] + 1}: the uncertainty for {quarter_name(target)} is "
                    f"{sigma:g}. It must be above 0."
                )
            if not 0 <= target - report <= FURTHEST:
                raise InputError(
                    f"{self.name}, row {rows['mode'] + 1}: the report of {quarter_name(report)} has a forecast for "
                    f"{quarter_name(target)}. Check the report's year and month, and keep the Bank's order of rows."
                )
            found.append(
                (
                    report,
                    target,
                    target - report,
                    rate,
                    mode,
                    sigma,
                    skew,
                    median,
                    mean,
                    self.name,
                    rows["mode"] + 1,
                )
            )
        return found


def _sheets(blob: Blob, decimal: str | None) -> dict[str, _Sheet]:
    found = {}
    for name, grid in grids(blob).items():
        labels = {spelling(cell) for row in grid for cell in row[:8]}
        tops = [i for i, row in enumerate(grid[:50]) if sum(quarter_of(cell) is not None for cell in row) > 1]
        if (
            tops
            and ("uncertainty" in labels or "dateofpublication" in labels)
            and not re.search("gdp|unemp", name, re.I)
        ):
            found[name] = (grid, tops[0])
    wanted = {n: v for n, v in found.items() if not re.match(r"\d+\.", n) or re.search(r"\. *cpi inflation", n, re.I)}
    return {name: _Sheet(place(blob.name, name), grid, top, decimal) for name, (grid, top) in wanted.items()}


def _parts(sheet: _Sheet) -> list[_Part]:
    parts: list[_Part] = []
    for i in range(sheet.top + 1, len(sheet.grid)):
        cells = sheet.grid[i][: sheet.left]
        labels = [found for cell in cells if (found := _LABEL.fullmatch(spelling(cell)))]
        if labels and labels[-1][2] == "mode":
            parts.append(_Part(labels[-1][1] or "constant"))
        if not labels or not parts:
            continue
        part = parts[-1]
        if part.rows.setdefault(labels[-1][2], i) != i:
            raise InputError(
                f"{sheet.name}, row {i + 1}: a second {labels[-1][2]} row under one mode. Keep the Bank's layout."
            )
        for cell in cells:
            if dated := re.fullmatch(r"((?:19|20)\d\d)(?:\.0|-(\d\d)-\d\d)?", cell):
                part.year, part.month = int(dated[1]), int(dated[2]) if dated[2] else part.month
            part.month = month_of(re.sub(r"\W*\(.*|\W+$", "", cell)) or part.month
    return parts


def _workbook(sheet: _Sheet) -> Projections | None:
    reports: dict[tuple[int, int], dict[str, _Part]] = {}
    year = month = None
    for part in _parts(sheet):
        year, month = part.year or year, part.month or month
        if (
            year is None
            or month is None
            or reports.setdefault((year, month), {}).setdefault(part.rate, part) is not part
        ):
            raise InputError(
                f"{sheet.name}, row {part.rows['mode'] + 1}: this block has no report date of its own. Put the month "
                "on its second row, and the year on each year's first report."
            )
    rows: list[tuple] = []
    months = {}
    for (year, month), parts in reports.items():
        report = year * 4 + (month - 1) // 3
        # The earliest reports give one uncertainty and skew for both assumptions.
        shared = {
            name: i for part in parts.values() for name, i in part.rows.items() if name in ("uncertainty", "skew")
        }
        found = [row for rate, part in parts.items() for row in sheet.forecasts(report, rate, shared | part.rows)]
        if found and any(row[0] == report for row in rows):
            raise InputError(f"{sheet.name}, row {found[0][-1]}: a second report in {quarter_name(report)}. Keep one.")
        rows += found
        months[report] = f"{year}-{month:02}"
    return Projections(pd.DataFrame(rows, columns=FIELDS), months) if rows else None


def _databank(name: str, sheets: dict[str, _Sheet]) -> Projections | None:
    dates = [
        cell
        for sheet in sheets.values()
        if "dateofpublication" in map(spelling, sheet.grid[sheet.top])
        for row in sheet.grid[sheet.top + 1 :]
        for cell in row[: sheet.left]
        if re.fullmatch(r"\d{4}-\d\d-\d\d", cell)
    ]
    fans = [sheet for title, sheet in sheets.items() if "cpiinflationdistribution" in spelling(title)]
    if not dates and not fans:
        return None
    if dates:
        month = max(dates)[:7]
        report = int(month[:4]) * 4 + (int(month[5:]) - 1) // 3
    else:
        raise InputError(f"{name} has no 'Date of publication' rows on its CPI sheet, so its report cannot be dated.")
    rows = []
    for sheet in fans:
        labels = [
            (spelling("".join(row[: sheet.left])), i) for i, row in enumerate(sheet.grid) if any(row[sheet.left :])
        ]
        starts = {
            "mode": ("fourquartercpi", "mode", "centralproj"),
            "uncertainty": ("uncertainty",),
            "skew": ("skew",),
        }
        found = {part: [i for label, i in labels if label.startswith(words)] for part, words in starts.items()}
        if len(found["uncertainty"]) > 1:  # scenarios, of which none is the forecast
            continue
        if len(found["mode"]) != 1 or not found["uncertainty"]:
            raise InputError(
                f"{sheet.name}: its layout has changed; one projection row and one uncertainty row are needed."
            )
        rows += sheet.forecasts(report, "market", {k: v[0] for k, v in found.items() if v}, not found["skew"])
    return Projections(pd.DataFrame(rows, columns=FIELDS), {report: month}, "cpi", databank=True)


def find_projections(blob: Blob, decimal: str | None = None) -> list[Projections]:
    """What the file holds of the Bank's parameters: an entry for each sheet, or none."""
    if blob.kind != "workbook" and not (blob.kind == "text" and blob.mentions("uncertainty") and blob.mentions("skew")):
        return []
    sheets = _sheets(blob, decimal)
    if databank := _databank(blob.name, sheets):
        return [databank]
    found = []
    for name, sheet in sheets.items():
        title = " ".join(cell for row in sheet.grid[: sheet.top] for cell in row)
        named = re.search(r"rpix|cpi|gdp|unemp", f"{name} {title}".lower())
        if (not named or named[0] in ("cpi", "rpix")) and (projections := _workbook(sheet)):
            projections.variable = named[0] if named else None
            found.append(projections)
    return found


def read_projections(blob: Blob, variable: str) -> Projections:
    """The parameters for `variable`, cpi or rpix. An export that names neither is taken on trust."""
    found = find_projections(blob)
    matching = [p for p in found if p.variable == variable] or [p for p in found if p.variable is None]
    if len(matching) != 1:
        what = (
            "is a web page"
            if blob.kind == "html"
            else f"has {len(matching) or 'no'} tables of {variable.upper()} parameters"
        )
        raise InputError(
            f"{blob.name} {what}. Supply the Bank's parameter workbook, with target quarters across and rows Mode, "
            f"Uncertainty and Skew on a sheet '{variable.upper()} Forecast'."
        )
    return matching[0]
