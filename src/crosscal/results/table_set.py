"""Holds tables by name, each in memory or in files."""

from collections.abc import Iterator, Mapping, MutableMapping

import pandas as pd

from crosscal.results.stored import Table, whole


class TableSet(MutableMapping[str, pd.DataFrame]):
    """A mapping of DataFrames. One that lies in files is read each time that it is looked up.

    Code that may meet a large table takes it from `held`, and uses the functions of `results.stored`.
    """

    def __init__(self, tables: Mapping[str, Table]) -> None:
        self.held: dict[str, Table] = dict(tables.held if isinstance(tables, TableSet) else tables)

    def __getitem__(self, name: str) -> pd.DataFrame:
        return whole(self.held[name])

    def __setitem__(self, name: str, table: Table) -> None:
        self.held[name] = table

    def __delitem__(self, name: str) -> None:
        del self.held[name]

    def __contains__(self, name: object) -> bool:
        return name in self.held

    def __iter__(self) -> Iterator[str]:
        return iter(self.held)

    def __len__(self) -> int:
        return len(self.held)

    def __or__(self, other: Mapping[str, Table]) -> TableSet:
        return TableSet(self.held | TableSet(other).held)

    def __ror__(self, other: Mapping[str, Table]) -> TableSet:
        return TableSet(other) | self
