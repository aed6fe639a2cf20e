"""Declares the Bank of England as the publisher of its fan charts for inflation and for GDP growth."""

from typing import TYPE_CHECKING

from crosscal.core.notes import Log
from crosscal.core.options import ReadOptions
from crosscal.core.settings import UpdateSettings
from crosscal.io.download.store import Store
from crosscal.io.layouts.records import Records
from crosscal.io.publishers.bank.gdp import inspect_download, read_gdp_fans
from crosscal.io.publishers.bank.inflation import read_inflation
from crosscal.io.publishers.bank.projections import CREDIT
from crosscal.io.publishers.bank.table import read_fan_charts
from crosscal.io.publishers.editions import file_feeds, outcomes_of
from crosscal.io.publishers.publisher import Feed, OutcomeSource, Publisher
from crosscal.io.publishers.statistics import Quantity
from crosscal.io.tables.files import Blob

if TYPE_CHECKING:
    from crosscal.io.download.download import Client


def _read(blob: Blob, outcomes: OutcomeSource, options: ReadOptions, log: Log) -> Records | None:
    return read_gdp_fans(blob, outcomes, options, log) or read_fan_charts(blob, outcomes, options, log)


def _fetch(store: Store, client: Client, update: UpdateSettings) -> None:
    from crosscal.io.publishers.bank.fetch import fetch_bank

    fetch_bank(store, client, update.bank_url, update.accept_shorter)


PUBLISHER = Publisher(
    "Bank of England",
    CREDIT,
    read_forecasts=_read,
    read_dataset=read_inflation,
    feeds={"bank": Feed("The Bank's data are", _fetch)}
    | file_feeds(bank_gdp=inspect_download, bank_outturns=outcomes_of(Quantity.UK_OUTPUT)),
)
