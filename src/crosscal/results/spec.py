"""Defines what is declared about a result table. `tables.py` has the declarations."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

import numpy as np
import pandas as pd

Piece = Mapping[str, Any]  # some rows of a table, in which each column is one value or an array


class Level(StrEnum):
    """What the rows of a table are about."""

    OVERVIEW = "overview"  # a whole dataset. Such a table gets a last column `dataset`
    DETAIL = "detail"  # one series at one horizon
    RUN = "run"  # the run itself


@dataclass(frozen=True)
class Compared:
    """What counts when a table is compared with that of an earlier run."""

    keys: Sequence[str]
    numbers: Sequence[str] = ()
    words: Sequence[str] = ()
    totalled_by: Sequence[str] = ()  # for a table that can be too large to keep for every run


@dataclass(frozen=True)
class TableSpec:
    """One result table."""

    name: str
    level: Level
    meaning: str
    keys: Mapping[str, str]  # the columns that say what a row is about, each with its meaning. `sel` goes by these
    values: Mapping[str, str]  # the other columns
    latex: bool = False  # whether the report has it as LaTeX too
    large: bool = False  # whether a table of the overview may outgrow the memory, as all of the detail may
    compared: Compared | None = None  # for the tables that `update` keeps and `repeat` checks
    added: Mapping[str, str] = field(default_factory=dict)  # newer than the table's release, and so after `dataset`

    @property
    def own_columns(self) -> list[str]:
        """The columns that the code which makes the table must give."""
        return [*self.keys, *self.values, *self.added]

    @property
    def columns(self) -> list[str]:
        return [*self.keys, *self.values, *["dataset"] * (self.level is Level.OVERVIEW), *self.added]

    def empty(self) -> pd.DataFrame:
        return pd.DataFrame(columns=self.columns)

    def from_pieces(self, pieces: Sequence[Piece]) -> pd.DataFrame:
        """Stack pieces into the table. A column that a piece lacks is NaN there."""
        if not pieces:
            return pd.DataFrame(columns=self.own_columns)
        lengths = [max((len(own) for own in piece.values() if _is_array(own)), default=1) for piece in pieces]
        columns = {name: _column([piece.get(name, np.nan) for piece in pieces], lengths) for name in self.own_columns}
        return pd.DataFrame(columns, copy=False)


def _is_array(value: object) -> bool:
    return isinstance(value, list | np.ndarray)


def _column(values: list[Any], lengths: list[int]) -> Any:
    if _is_array(values[0]):
        return np.concatenate([np.asarray(own, object if isinstance(own[0], str) else None) for own in values])
    return (pd.array(values, "str") if isinstance(values[0], str) else np.array(values)).repeat(lengths)
