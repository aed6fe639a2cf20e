"""What changed since an earlier run, in words."""

from collections import defaultdict
from typing import Any

from crosscal.forecasts.archive import listed


def _periods(rows: list[dict[str, Any]], title: str) -> list[str]:
    groups = defaultdict(list)
    for row in rows:
        groups[title.format_map(row)].append(row["period"])
    return [f"{name}: {listed(periods, 8)}" for name, periods in groups.items()]


def change_lines(changes: dict[str, Any]) -> dict[str, list[str]]:
    cell = "{series}, horizon {horizon}: {forecaster} given {reference}"
    return {
        "New alarms": [cell.format_map(row) for row in changes["new_alarms"]],
        "Changed verdicts": [
            (cell + ", {test}: was {old}, now {new}").format_map(row) for row in changes["changed_verdicts"]
        ],
        "New periods": _periods(changes["new_periods"], "{series}"),
        "Revised outcomes": [
            "{series} {period}: was {old:.10g}, now {new:.10g}".format_map(row) for row in changes["revised_values"]
        ],
        "Revised forecasts": _periods(changes["revised_forecasts"], "{series}, horizon {horizon}, {forecaster}"),
    }
