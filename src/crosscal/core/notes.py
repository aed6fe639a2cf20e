"""What was skipped or assumed, as values that can be grouped without reading their words."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import SupportsIndex

from crosscal._utils.progress import say

ELSEWHERE = "in the table of notes"
SHOWN_SINGLY = 3  # of one kind; with more, the first stands for the rest
IN_READING = ("layout", "source of outcomes", "skipped ")


@dataclass(frozen=True)
class Note:
    kind: str  # the same for all messages about one thing, such as "crossing quantiles"
    text: str
    place: str = ""  # a file and row, or a series

    def __str__(self) -> str:
        return f"{self.place}: {self.text}" if self.place else self.text


@dataclass
class Log:
    """The messages of one reading, and the count of skipped rows by reason."""

    notes: list[Note] = field(default_factory=list)
    skipped: Counter[str] = field(default_factory=Counter)
    used: set[str] = field(default_factory=set)

    def use(self, *options: str) -> None:
        """Record that the source gave these reading options something to act on."""
        self.used.update(options)

    def note(self, kind: str, text: str, place: object = "") -> None:
        self.notes.append(Note(kind, text, str(place)))

    def skip(self, reason: str, count: SupportsIndex) -> None:
        """`reason` completes "Skipped 12 rows ..."."""
        if int(count):
            self.skipped[reason] += int(count)

    def messages(self) -> list[Note]:
        counts = [
            Note(f"skipped {reason}", f"Skipped {count:,} rows {reason}.")
            for reason, count in sorted(self.skipped.items())
        ]
        return list(dict.fromkeys(self.notes + counts))


def condensed(messages: Iterable[Note], rest: str = ELSEWHERE) -> list[str]:
    """A line for each message, but only one for many of a kind. `rest` says where the others are."""
    kinds: dict[str, list[Note]] = {}
    for message in dict.fromkeys(messages):
        kinds.setdefault(message.kind, []).append(message)
    lines: list[str] = []
    for alike in kinds.values():
        if len(alike) <= SHOWN_SINGLY:
            lines += map(str, alike)
        else:
            lines.append(f"{alike[0]} ({len(alike) - 1:,} more like this are {rest}.)")
    return lines


def say_notes(messages: Iterable[Note], rest: str = ELSEWHERE) -> None:
    """Show the `condensed` messages to the user."""
    for line in condensed(messages, rest):
        say(f"Note: {line}")


def beyond_reading(messages: Iterable[Note]) -> list[Note]:
    """Without the kinds that the account of how an archive was read has already."""
    return [message for message in messages if not message.kind.startswith(IN_READING)]
