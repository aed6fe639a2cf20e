"""What a layout judges a table by, and its answer."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from crosscal.messages import Log
from crosscal.sources.layouts import contents
from crosscal.sources.layouts.columns import IDENTITY, Columns, spelling
from crosscal.sources.options import ReadOptions
from crosscal.sources.tabular.table import ROW_NAMES

FRAMING = [*IDENTITY, "observed", "as_of", "steps_ahead"]  # roles that are never part of a distribution
_ROW_NUMBERS = {"index", "row", "x", "id", "no", "rownames"}


class Strength(IntEnum):
    """Headings decide before values do."""

    NONE = 0
    VALUES = 1
    HEADINGS = 2
    CERTAIN = 3  # the table or the user says what it is, so no other layout is tried


class Fit(NamedTuple):
    strength: Strength
    why: str  # also why not


def no(why: str) -> Fit:
    return Fit(Strength.NONE, why)


@dataclass
class Clues:
    """A table with its roles. Cells are parsed only when a layout asks, since long tables never need it."""

    columns: Columns
    options: ReadOptions
    beside: np.ndarray | None = None  # the outcomes, if they come in a table of their own

    @property
    def forced(self) -> bool:
        """Whether the user named the layout, so that only its headings must be readable."""
        return self.options.layout is not None

    @cached_property
    def spare(self) -> list[str]:
        """The columns of numbers that a wide layout could be made of."""
        columns, table = self.columns, self.columns.table
        taken = {ROW_NAMES, *columns.series, *columns.spent, *map(columns.get, FRAMING)}
        titles = [title for title in table.columns if title not in taken and not self._numbers_rows(title)]
        return [title for title in titles if contents.holds(contents.sample(table, title), contents.is_number)]

    def _numbers_rows(self, title: str) -> bool:
        if spelling(title) not in _ROW_NUMBERS:
            return False
        table = self.columns.table
        return all(map(str.isdigit, contents.sample(table, title))) and contents.distinct(table, [title]) == len(table)

    @cached_property
    def _values(self) -> dict[str, np.ndarray]:
        titles = [*self.spare, *filter(None, [self.columns.get("observed")])]
        return self.columns.table.numbers(titles, titles, self.options.decimal, Log())[0]

    def cells(self, titles: Sequence[str]) -> np.ndarray:
        """Spare columns as an array (row, column)."""
        return np.column_stack([self._values[title] for title in titles])

    def within_unit(self, title: str) -> float:
        """The share of a spare column's numbers that lie from 0 to 1."""
        values = self._values[title]
        return float(((values >= 0) & (values <= 1)).sum() / max((~np.isnan(values)).sum(), 1))

    @cached_property
    def binary(self) -> bool | None:
        """Whether the outcomes are 0 or 1, but for a slip or two. None while there are none."""
        outcomes = self.beside
        if outcomes is None:
            title = self.columns.get("observed")
            outcomes = self._values[title] if title else np.zeros(0)
        if not len(outcomes := outcomes[~np.isnan(outcomes)]):
            return None
        strays = outcomes[~np.isin(outcomes, (0, 1))]
        return len(strays) < 0.1 * len(outcomes) and len(np.unique(strays)) <= 2


def rising(cells: np.ndarray) -> float:
    """Of the changes from one column to the next, the share that go up. Draws have about a half. NaN if none."""
    with np.errstate(invalid="ignore"):
        change = np.diff(cells, axis=1)
    up, down = int((change > 0).sum()), int((change < 0).sum())
    return up / (up + down) if up + down else np.nan


def total_of(cells: np.ndarray) -> int | None:
    """1 or 100, if nearly every row sums to that, give or take rounding."""
    rows = np.nan_to_num(cells[~np.isnan(cells).all(axis=1)], posinf=0, neginf=0)
    for total in (1, 100):
        if len(rows) and np.mean((abs(rows.sum(axis=1) / total - 1) <= 0.025) & (rows >= 0).all(axis=1)) >= 0.9:
            return total
    return None
