"""Says in words what has changed since an earlier run."""

import sys
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from crosscal._utils.long_list import long_list
from crosscal._utils.text import listed

Rows = Sequence[dict[str, Any]]
_CASE = "{series}, horizon {horizon}: {forecaster} given {reference}"
_EVIDENCE = {"evalue": "the whole record", "evalue_recent": "recent periods"}
_SETTING = {"none": "on its own", "all": "given its rivals"}


def _each(line: Callable[[dict[str, Any]], str]) -> Callable[[Rows], Sequence[str]]:
    return lambda rows: long_list(len(rows), lambda: map(line, rows))


def _first_of(names: list[str]) -> str:
    return "; ".join(names) if len(names) <= 3 else f"{names[0]} and {len(names) - 1:,} more"


def _periods(title: str) -> Callable[[Rows], list[str]]:
    """Titles with the same periods share a line, as a hub's series do."""

    def lines(rows: Rows) -> list[str]:
        periods, alike = defaultdict(list), defaultdict(list)
        for row in rows:
            periods[title.format_map(row)].append(sys.intern(row["period"]))
        for name, own in periods.items():
            alike[tuple(own)].append(name)
        return [f"{_first_of(names)}: {listed(list(own), 8)}" for own, names in alike.items()]

    return lines


def _alarm(row: dict[str, Any]) -> str:
    return f"{_CASE.format_map(row)}, raised in {row['period']} on {_EVIDENCE[row['test']]}"


def _overall(row: dict[str, Any]) -> str:
    return f"{row['dataset']}: {row['forecaster']} {_SETTING[row['reference']]}: was {row['old']}, now {row['new']}"


# By the key in summary.json, with the most urgent first.
LISTS: dict[str, tuple[str, Callable[[Rows], Sequence[str]]]] = {
    "new_alarms": ("New alarms", _each(_alarm)),
    "changed_overall": ("Changed overall verdicts", _each(_overall)),
    "changed_verdicts": ("Changed verdicts", _each((_CASE + ", {test}: was {old}, now {new}").format_map)),
    "new_periods": ("New periods", _periods("{series}")),
    "revised_values": ("Revised outcomes", _each("{series} {period}: was {old:.10g}, now {new:.10g}".format_map)),
    "revised_forecasts": ("Revised forecasts", _periods("{series}, horizon {horizon}, {forecaster}")),
}


def change_lines(changes: Mapping[str, Any]) -> dict[str, Sequence[str]]:
    return {title: lines(changes[key]) for key, (title, lines) in LISTS.items()}
