"""Holds a table as a page shows it, and writes numbers as its cells."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from crosscal._utils.text import p_text

DASH = "\u2013"
MARK = "\u25cf"
LINE = 104  # characters of a table that fit across a printed page
WRAPPED = 14  # characters that a column of wrapping text is taken to need


class Cell(NamedTuple):
    """One cell. Its `kind` names classes of the style sheet, where each is explained."""

    text: str = ""
    kind: str = ""
    hint: str = ""  # shown under the pointer, so nothing that a reader needs may stand only here
    link: str = ""  # the id of a section
    aside: str = ""  # in small type after the text, such as an interval
    order: float | None = None  # to sort by, where the text has too few digits or is no number


class About(NamedTuple):
    """Says what a row or a table is about, for the page's filter. An empty name stands for all."""

    forecaster: str = ""
    series: str = ""


@dataclass
class Matrix:
    """A table, with what is said around it."""

    caption: str
    head: Sequence[str]
    rows: list[list[Cell]]
    labels: int = 1  # how many columns name the row
    about: Sequence[About] = ()  # for each row
    by_forecaster: bool = False  # whether each further column is headed by the forecaster that it is about
    source: str = ""  # the result table that holds its numbers
    terms: Sequence[str] = ()  # the keys in `terms.TERMS` of the words that it uses
    note: str = ""
    warnings: Sequence[str] = ()

    @property
    def is_text(self) -> list[bool]:
        """Say of each column whether it holds words, which stand to the left."""
        first = self.rows[0] if self.rows else [Cell()] * len(self.head)
        return [at < self.labels or cell.kind.startswith(("t", "w")) for at, cell in enumerate(first)]

    def _width(self, at: int) -> int:
        widest = max((len(row[at].text) for row in self.rows), default=0)
        word = max(map(len, self.head[at].split()), default=0)
        return 3 + max(min(widest, WRAPPED) if self.is_text[at] else widest, min(word, WRAPPED))

    def blocks(self) -> Iterator[Matrix]:
        """Split the columns into tables that each fit across a printed page. Each repeats the rows' labels."""
        labels = list(range(self.labels))
        room = LINE - sum(map(self._width, labels))
        groups: list[list[int]] = [[]]
        used = 0
        for at in range(self.labels, len(self.head)):
            width = self._width(at)
            if groups[-1] and used + width > room:
                groups.append([])
                used = 0
            groups[-1].append(at)
            used += width
        for number, group in enumerate(groups, 1):
            kept, part = labels + group, f" (part {number} of {len(groups)})" * (len(groups) > 1)
            rows = [[row[at] for at in kept] for row in self.rows]
            yield replace(self, caption=self.caption + part, head=[self.head[at] for at in kept], rows=rows)


def cells(row: Sequence[object]) -> list[Cell]:
    return [cell if isinstance(cell, Cell) else Cell(str(cell)) for cell in row]


def plain(caption: str, head: Sequence[str], rows: Sequence[Sequence[object]], labels: int = 1) -> Matrix:
    return Matrix(caption, head, [cells(row) for row in rows], labels)


def number(value: float) -> str:
    return DASH if math.isnan(value) else f"{value:.4g}" if abs(value) < 1e4 else f"{value:,.0f}"


def ratio(value: float) -> str:
    return DASH if math.isnan(value) else f"{value:,.2f}"


def percent(share: float) -> str:
    """Write a change in per cent, with its sign."""
    return f"{round(100 * share):+d}%".replace("+0%", "0%") if math.isfinite(share) else DASH


def marked(cell: Cell, is_marked: bool) -> Cell:
    """Give a cell the mark of a clear finding, if it is one."""
    return cell._replace(text=f"{MARK} {cell.text}", kind=f"{cell.kind} r".strip()) if is_marked else cell


def p_cell(p: float) -> Cell:
    """Write a p-value. Those that are all shown as <0.0001 still sort by their size."""
    text = p_text(p)
    return Cell(text, order=p if text.startswith("<") else None)


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    """Lay out rows as lines of plain text, in columns."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths, strict=True)).rstrip() for row in rows]
