"""Fetches a file that its publisher replaces whole with each edition, and keeps it if it continues what is held."""

from collections.abc import Callable, Collection
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from crosscal._utils.text import listed
from crosscal.core.errors import InputError, SourceError
from crosscal.core.notes import Log
from crosscal.core.options import ReadOptions
from crosscal.core.settings import UpdateSettings
from crosscal.io.download.store import Store
from crosscal.io.layouts.columns import header_test
from crosscal.io.layouts.releases import as_long
from crosscal.io.publishers.addresses import ADDRESSES
from crosscal.io.publishers.publisher import Feed
from crosscal.io.publishers.statistics import Quantity, find_statistics
from crosscal.io.tables.files import Blob
from crosscal.io.tables.reading import read_table

if TYPE_CHECKING:
    from crosscal.io.download.download import Client

MOST_BYTES = 200 * 2**20


class Edition(NamedTuple):
    """What a download holds."""

    periods: Collection[str]  # its rounds, or the periods of its outcomes; none if it is not the expected file
    member: tuple[str, bytes] | None = None  # the name and bytes of the file in a zip that is to be read


Inspect = Callable[[Blob], Edition]


def _fetch(name: str, inspect: Inspect, store: Store, client: Client, update: UpdateSettings) -> None:
    from crosscal.io.download.download import public

    address, last = update.addresses.get(name, ADDRESSES[name].url), (store.vintages(name) or [{}])[-1]
    url, whole = public(address), bool(last) and store.holds(last["content"])
    download = client.get(address, MOST_BYTES, store.state(name).get(url) if whole else None)
    if download.content is None:
        return
    try:
        blob = Blob(url, download.content)
        if blob.kind == "html" or not blob.data or not (edition := inspect(blob)).periods:
            what = "a web page" if blob.kind == "html" else f"not the file that {name} stands for"
            raise InputError(f"{url} is {what}. If the file has moved, set update.addresses.{name}.")
    except InputError as error:
        raise SourceError(f"Refused: {error}") from None
    before = inspect(store.content(last)).periods if whole and not update.accept_shorter else ()
    if lost := sorted(set(before) - set(edition.periods)):
        raise SourceError(
            f"Refused: {url} has a shorter history than before, without {listed(lost, 3)}. If the publisher means it, "
            "set update.accept_shorter."
        )
    member, content = edition.member or (None, download.content)
    if (store.put(download.content), store.put(content)) != (last.get("sha256"), last.get("content")):
        store.add(name, download.content, content, kind="file", url=url, member=member, released=None)
    store.save_state(name, {url: download.validators})


def file_feeds(**inspections: Inspect) -> dict[str, Feed]:
    """Make a feed for each of these names of `ADDRESSES`."""
    return {name: Feed(ADDRESSES[name].subject, partial(_fetch, name, own)) for name, own in inspections.items()}


def outcomes_of(quantity: Quantity) -> Inspect:
    """Make the inspection of a publisher's file that must hold this quantity."""

    def inspect(blob: Blob) -> Edition:
        options, log = ReadOptions(), Log()
        held = find_statistics(as_long(read_table(blob, header_test({}), options, log), options, log))
        tables = [own.table for own in (held.known if held else ()) if own.quantity is quantity]
        return Edition({period for table in tables for period in table.text("period")[table.text("observed") != ""]})

    return inspect
