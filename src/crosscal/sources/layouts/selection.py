"""Which series, horizons and forecasters the user's choice means."""

from collections.abc import Collection, Iterable

from crosscal.errors import InputError, suggest
from crosscal.sources.layouts.records import JOIN


def require_known(what: str, wanted: Iterable[object], known: Iterable[object]) -> None:
    choices = sorted(set(known), key=str)
    for name in wanted:
        if name not in choices:
            raise InputError(f"The archive has no {what} '{name}'. {suggest(name, choices)}")


def matching_series(names: Iterable[str], wanted: Collection[str]) -> list[str]:
    """Whole names match, and so do parts: 'US', '02' and 'cases' choose two locations' cases."""
    parts = {name: dict(enumerate(name.split(JOIN))) for name in names}
    require_known("series", sorted(wanted), [*parts, *(part for own in parts.values() for part in own.values())])
    asked = {place for own in parts.values() for place, part in own.items() if part in wanted}
    return [
        name
        for name, own in parts.items()
        if name in wanted or (asked and all(own.get(place) in wanted for place in asked))
    ]
