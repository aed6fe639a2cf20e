"""A list that may be too long for the memory."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

MOST_ITEMS = 50_000


class _LongList[Item](Sequence[Item]):
    def __init__(self, length: int, items: Callable[[], Iterable[Item]]) -> None:
        self._length, self._items = length, items

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[Item]:
        return iter(self._items())

    def __getitem__(self, at: Any) -> Any:
        places = range(self._length)[at]
        if isinstance(places, int):
            return next(islice(self, places, None))
        return list(islice(self, places.start, places.stop, places.step))


def long_list[Item](length: int, items: Callable[[], Iterable[Item]]) -> Sequence[Item]:
    """Give the items as a list if they are few. Many are made afresh each time that they are gone through."""
    return list(items()) if length <= MOST_ITEMS else _LongList(length, items)
