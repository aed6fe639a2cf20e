"""Holds result tables together with the facts that are needed to read them."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from crosscal.archive.model import Reading
from crosscal.core.notes import Note
from crosscal.results.stored import Table, stacked
from crosscal.results.table_set import TableSet


@lru_cache(maxsize=2**17)
def _shared[Value: Hashable](value: Value) -> Value:
    """Return the one copy that stands for all equal values."""
    return value


@lru_cache(maxsize=64)
def _shared_sets(sets: tuple[tuple[str, tuple[str, ...]], ...]) -> dict[str, tuple[str, ...]]:
    return dict(map(_shared, sets))


@dataclass
class PanelInfo:
    """What the report needs to know of one series at one horizon."""

    series: str
    horizon: int
    steps: int
    references: dict[str, tuple[str, ...]]  # the members of each set, by its label
    forecasters: list[str]
    from_past: list[str]
    times: dict[str, int]  # each period's place on the calendar
    selection: bool  # whether only the stated selection of reference sets ran
    illustrated: bool
    about: str
    unit: str
    remarks: dict[Note, int] = field(default_factory=dict)  # each note of its tests, and on how many
    label: str = ""  # the series' name for a reader, or empty if it has none

    def __post_init__(self) -> None:
        # A hub's panels have thousands of sets each, and mostly the same ones.
        self.references = _shared_sets(tuple((label, tuple(own)) for label, own in self.references.items()))
        self.remarks = {_shared(note): count for note, count in self.remarks.items()}


class _AsTableSet:
    """A field that is given any mapping of tables, and holds it as a `TableSet`."""

    def __get__(self, results: object, owner: type | None = None) -> TableSet:
        if results is None:
            raise AttributeError  # which tells `dataclass` that the field has no default
        return vars(results)["tables"]

    def __set__(self, results: object, tables: Mapping[str, Table]) -> None:
        vars(results)["tables"] = TableSet(tables)


@dataclass(eq=False)
class Results:
    """What one task gives, or several together. An `Evaluation` is the finished form."""

    tables: _AsTableSet = _AsTableSet()
    panels: list[PanelInfo] = field(default_factory=list)  # those that were tested in detail
    notes: list[Note] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)  # bad input that kept a series from being tested
    credits: list[str] = field(default_factory=list)  # which the publishers of the data ask for
    readings: list[Reading] = field(default_factory=list)  # how each dataset was read
    sources: list[dict[str, Any]] = field(default_factory=list)  # each input's name and sha256
    selection: dict[str, list[Any]] = field(default_factory=dict)  # the values that `sel` has kept, by their column


def joined(parts: Sequence[Results]) -> Results:
    """Stack the tables of several results, and list their facts one after another. No value changes."""
    names = dict.fromkeys(name for part in parts for name in part.tables)
    return Results(
        {name: stacked([part.tables.held[name] for part in parts if name in part.tables]) for name in names},
        [panel for part in parts for panel in part.panels],
        list(dict.fromkeys(note for part in parts for note in part.notes)),
        [fault for part in parts for fault in part.faults],
        sorted({credit for part in parts for credit in part.credits}),
        [reading for part in parts for reading in part.readings],
        [source for part in parts for source in part.sources],
    )
