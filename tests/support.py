"""Made-up files in the publishers' layouts, and a web server on loopback."""

import datetime as dt
import hashlib
import io
import subprocess
import sys
import threading
import zipfile
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
from scipy import stats

import crosscal

ROOT = Path(__file__).parents[1]
LEVELS = [0.05, 0.1, 0.25, 0.35, 0.5, 0.75, 0.9, 0.95]
MONTHS = ["February", "May", "August", "November"]
REPORTS = "/-/media/boe/files/monetary-policy-report"


def quarters(first, count):
    return [str(period) for period in pd.period_range(first, periods=count, freq="Q")]


def tidy(n=40, seed=0, names=("A", "B"), periods=None):
    """Normal forecasts, of which the first is ideal and the others see the signal with noise."""
    rng = np.random.default_rng(seed)
    signal = rng.standard_normal(n)
    observed = (signal + rng.standard_normal(n)).round(4)
    periods = quarters("2000Q1", n) if periods is None else periods
    rows = [
        {"period": periods, "forecaster": name, "family": "normal"}
        | {"mean": (signal + bool(k) * rng.standard_normal(n)).round(4), "sd": (1 + k * rng.random(n)).round(4)}
        | {"observed": observed}
        for k, name in enumerate(names)
    ]
    return pd.concat(map(pd.DataFrame, rows), ignore_index=True)


def as_quantiles(frame, levels=LEVELS):
    long = frame.merge(pd.Series(levels, name="quantile_level"), how="cross")
    long["predicted"] = stats.norm.ppf(long["quantile_level"], long.pop("mean"), long.pop("sd")).round(4)
    return long.drop(columns="family")


def as_samples(frame, members=12):
    long = frame.merge(pd.Series(range(1, members + 1), name="sample_id"), how="cross")
    long["predicted"] = np.random.default_rng(5).normal(long.pop("mean"), long.pop("sd")).round(4)
    return long.drop(columns="family")


def quick(archive, **options):
    return crosscal.evaluate(archive, **{"bootstrap": 99, "levels": 10} | options)


def assert_same_results(one, other, rtol=1e-7):
    columns = ["test", "n", "statistic", "p_value"]
    assert one["p_value"].notna().any()
    pd.testing.assert_frame_equal(*(t[columns].reset_index(drop=True) for t in (one, other)), rtol=rtol, atol=1e-9)


def read_csv(source):
    source = io.StringIO(source) if isinstance(source, str) else source
    return pd.read_csv(source, keep_default_na=False, na_values={"p_value": [""], "statistic": [""]})


def command(*words, **options):
    return subprocess.run(
        [sys.executable, "-m", "crosscal", *map(str, words)], capture_output=True, text=True, **options
    )


def rate(quarter):
    """A made-up inflation rate that is the same in every release."""
    return round(2 + float(np.random.default_rng(pd.Period(quarter).ordinal).standard_normal()), 1)


def ons_csv(cdid="D7G7", first="1990Q1", last="2012Q4", released="15-01-2013", revised=None):
    rows = [("Title", "A made-up rate"), ("CDID", cdid), ("Release date", released), ("1990", "9.9")]
    for quarter in map(str, pd.period_range(first, last, freq="Q")):
        rows.append((quarter.replace("Q", " Q"), (revised or {}).get(quarter, rate(quarter))))
    return "".join(f'"{label}","{value}"\n' for label, value in [*rows, ("1990 JAN", "9.9")]).encode()


def workbook(sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def bank_rows(first="2004Q1", count=38, empty=()):
    targets = quarters(first, count + 2)
    rows = [["IR Date", None, "Interest Rate", None, *targets]]
    for k, report in enumerate(targets[:count]):
        for prefix, shift in (("Market ", 0.0), ("", 0.5)):
            modes = [rate(target) + shift + np.sin(k + h) / 2 for h, target in enumerate(targets[k : k + 3])]
            block = {"Mode": modes, "Median": modes, "Uncertainty": [0.4 + k / 100] * 3, "Skew": [k % 3 / 20] * 3}
            for label, values in block.items():
                dated = prefix and label == "Median"
                year = int(report[:4]) if dated and (k == 0 or report[-1] == "1") else None
                name = prefix + label if label[0] == "M" else label
                cells = [] if report in empty else [None] * k + [round(float(value), 4) for value in values]
                rows.append([year, MONTHS[int(report[-1]) - 1] if dated else None, None, name, *cells])
    return rows


def bank_workbook(sheet="CPI Forecast", **options):
    return workbook({"Notes": [["Made up"]], sheet: [["MPC forecasts"], [], *bank_rows(**options)]})


def databank(year, month, distribution=True, mode=2.5):
    targets = quarters(f"{year}Q{(month + 2) // 3}", 3)
    dates = [["Date of publication", *targets], [dt.date(2004, 2, 1), 1, 1, 1], [dt.date(year, month, 1), 2, 2, 2]]
    fan = [["CPI"], [None, *targets], ["Four-quarter CPI inflation projection", mode, 2, 2], ["Uncertainty", 0.3, 1, 1]]
    return workbook({"1. CPI inflation": dates} | ({"39. CPI inflation distribution": fan} if distribution else {}))


def zipped(members):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def ons_path(cdid):
    return f"/generator?format=csv&uri=/economy/inflationandpriceindices/timeseries/{cdid.lower()}/mm23"


def bank_site(reports):
    """Pages for {'2025/august': zip}, with a listing that links to the Bank's own host, as the real one may."""
    paths = {key: f"{REPORTS}/{key}/mpr-{key[5:]}-{key[:4]}-charts-slides-and-data.zip" for key in reports}
    links = "".join(f'<a href="https://www.bankofengland.co.uk{path}">Data</a>' for path in paths.values())
    listing = f"<!DOCTYPE html><html><body>{links}<a href='{REPORTS}/2026/may/report.pdf'>Report</a></body></html>"
    return {"/sitemap/monetary-policy-report": listing.encode()} | {paths[key]: reports[key] for key in reports}


def reply(status, body=b"", **headers):
    """A page that answers with this status. Headers are given as Retry_After=1."""

    def answer(request):
        request.send_response(status)
        for name, value in ({"Content_Length": len(body)} | headers).items():
            if value is not None:
                request.send_header(name.replace("_", "-"), str(value))
        request.end_headers()
        request.wfile.write(body)

    return answer


def hang(request):
    request.server.closing.wait(30)


class Server(ThreadingHTTPServer):
    """`pages` maps a path to bytes, to a function of the request, or to a list of those to use in turn."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.pages, self.seen, self.closing = {}, [], threading.Event()
        self.url = f"http://127.0.0.1:{self.server_port}"
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()

    def handle_error(self, *_):
        """Clients hang up on purpose."""

    def __exit__(self, *_):
        self.closing.set()
        self.shutdown()
        self.server_close()


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.seen.append((self.path, dict(self.headers)))
        page = self.server.pages.get(self.path, reply(404, b"<html>Not found</html>"))
        if isinstance(page, list):
            page = page.pop(0) if len(page) > 1 else page[0]
        if isinstance(page, bytes):
            tag = f'"{hashlib.sha256(page).hexdigest()}"'
            page = reply(304) if self.headers["If-None-Match"] == tag else reply(200, page, ETag=tag)
        page(self)

    def log_message(self, *_):
        pass


def snapshot(folder):
    return {path: path.read_bytes() for path in sorted(Path(folder).rglob("*")) if path.is_file()}
