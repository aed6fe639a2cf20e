"""Downloads over HTTP, with time-outs, bounded retries, conditional requests and a size limit."""

import datetime as dt
import gzip
import io
import os
import re
import ssl
import time
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from email.utils import parsedate_to_datetime

import requests
import urllib3

from crosscal import __version__
from crosscal._utils.progress import warn
from crosscal.core.errors import SourceError

LONGEST_WAIT = 120  # seconds; told to wait longer, a run gives up, and leaves it to the next
SLOWEST = 20  # a whole download may take this many time-outs
_BUNDLES = ("REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE")
_ADVICE = {
    403: "Access was refused. Set update.contact, or download the file by hand and point the settings at it.",
    404: "The address may have moved. Give the new one with --ons-base, --bank-url or the setting update.addresses.",
}


class NotFound(SourceError):
    pass


class _TryAgain(Exception):
    def __init__(self, reason: str, wait: float | None = None) -> None:
        self.reason, self.wait = reason, wait


@dataclass
class Download:
    url: str
    content: bytes | None  # None if it has not changed
    validators: dict[str, str] = field(default_factory=dict)  # the headers of the next conditional request


def public(url: str) -> str:
    """The address without any password, for messages and records."""
    return re.sub(r"(?<=://)[^/]*@", "", url)


def _retry_after(header: str | None) -> float | None:
    try:
        if header is None or header.strip().isdigit():
            return None if header is None else float(header)
        then = parsedate_to_datetime(header)
        then = then if then.tzinfo else then.replace(tzinfo=dt.UTC)  # the asctime form names no zone, and means GMT
        return max((then - dt.datetime.now(dt.UTC)).total_seconds(), 0.0)
    except ValueError, TypeError:
        return None


def _causes(error: BaseException | None) -> Iterator[BaseException]:
    while error is not None:
        yield error
        error = error.__cause__ or error.__context__


def _bad_bundle(url: str) -> SourceError:
    name = next(filter(os.environ.get, _BUNDLES), None)
    bundle = f"{os.environ[name]}, which {name} names" if name else "this machine's bundle"
    return SourceError(
        f"{public(url)}: no certificates can be read from {bundle}. Set {name or _BUNDLES[0]} to a file of "
        "certificates in PEM form, or unset it."
    )


def _tls_fault(url: str, error: Exception) -> Exception:
    """Tell a certificate that is not trusted, and a bad bundle of our own, from a connection that merely broke."""
    causes = list(_causes(error))
    if any(isinstance(cause, ssl.SSLCertVerificationError) for cause in causes):
        return SourceError(f"{public(url)}: its certificate cannot be verified. Check REQUESTS_CA_BUNDLE.")
    if any(isinstance(cause, PermissionError) or getattr(cause, "library", None) == "X509" for cause in causes):
        return _bad_bundle(url)
    return _TryAgain("the secure connection failed or was dropped")


def _proxy(url: str) -> str:
    """Name the proxy that the environment sets for an address, without its password."""
    proxy = requests.utils.select_proxy(url, requests.utils.get_environ_proxies(url))
    return f"the proxy {public(proxy if '://' in proxy else f'http://{proxy}')}" if proxy else "a proxy"


def _needs_login(url: str) -> SourceError:
    return SourceError(
        f"{public(url)}: {_proxy(url)} asks for a login (HTTP 407). Set {url.partition(':')[0].lower()}_proxy to "
        "http://USER:PASSWORD@HOST:PORT."
    )


def _too_large(url: str, most_bytes: int) -> SourceError:
    return SourceError(f"{public(url)} is over the size limit of {most_bytes / 2**20:g} MiB. Check the address.")


def _unpacked(url: str, body: bytes, encoding: str, most_bytes: int) -> bytes:
    """Undo the packing of a body. urllib3 would do it too, but takes a stream that is cut off for a whole one."""
    if encoding.strip().lower() not in ("gzip", "x-gzip"):
        return body
    try:
        content = gzip.GzipFile(fileobj=io.BytesIO(body)).read(most_bytes + 1) if body else None
    except EOFError, OSError, zlib.error:
        content = None
    if content is None:
        raise _TryAgain("the download was cut off")
    if len(content) > most_bytes:
        raise _too_large(url, most_bytes)
    return content


@dataclass
class Client:
    timeout: float = 20
    tries: int = 3
    contact: str | None = None

    def get(self, url: str, most_bytes: int, validators: Mapping[str, str] | None = None) -> Download:
        for attempt in range(1, self.tries + 1):
            try:
                return self._once(url, most_bytes, validators or {})
            except _TryAgain as failure:
                reason, wait = failure.reason, 2.0 ** (attempt - 1) if failure.wait is None else failure.wait
            if wait > LONGEST_WAIT:
                raise SourceError(f"{public(url)}: {reason}, and a request to wait {wait:.0f} s. Run again after that.")
            if attempt < self.tries:
                time.sleep(wait)
        raise SourceError(f"{public(url)}: {reason} ({self.tries} tries). Run again later.")

    def _once(self, url: str, most_bytes: int, validators: Mapping[str, str]) -> Download:
        agent = f"crosscal/{__version__} ({self.contact or 'forecast evaluation'})"
        headers = {"User-Agent": agent, "Accept-Encoding": "gzip", **validators}
        try:
            with requests.get(url, headers=headers, timeout=self.timeout, stream=True) as reply:
                status = f"HTTP {reply.status_code} {reply.reason or ''}".strip()
                if reply.status_code == 304 and validators:
                    return Download(url, None, dict(validators))
                if reply.status_code == 407:
                    raise _needs_login(url)
                if reply.status_code in (408, 429) or reply.status_code >= 500:
                    raise _TryAgain(status, _retry_after(reply.headers.get("Retry-After")))
                if reply.status_code != 200:
                    kind = NotFound if reply.status_code in (404, 410) else SourceError
                    raise kind(f"{public(url)}: {status}. {_ADVICE.get(reply.status_code, _ADVICE[404])}")
                if closing := reply.headers.get("Sunset") or reply.headers.get("Deprecation"):
                    warn(f"{public(url)} is being retired ({closing}).")
                names = {"ETag": "If-None-Match", "Last-Modified": "If-Modified-Since"}
                kept = {ask: reply.headers[name] for name, ask in names.items() if name in reply.headers}
                body, encoding = self._body(url, reply, most_bytes), reply.headers.get("Content-Encoding", "")
                return Download(url, _unpacked(url, body, encoding, most_bytes), kept)
        except requests.Timeout, urllib3.exceptions.TimeoutError:
            raise _TryAgain(f"timed out, with no answer for {self.timeout:g} s") from None
        except requests.exceptions.SSLError as error:
            raise _tls_fault(url, error) from None
        except requests.exceptions.ProxyError as error:
            if "Tunnel connection failed: 407" in str(error):
                raise _needs_login(url) from None
            raise _TryAgain(f"no connection through {_proxy(url)}") from None
        except requests.ConnectionError:
            raise _TryAgain("no connection") from None
        except urllib3.exceptions.HTTPError:
            raise _TryAgain("the download was cut off") from None
        except (requests.RequestException, ValueError) as error:
            raise SourceError(f"{public(url)} cannot be fetched ({type(error).__name__}). Check the address.") from None
        except OSError as error:  # as requests raises it for a bundle that does not exist
            raise (_bad_bundle(url) if "CA certificate" in str(error) else _TryAgain("no connection")) from None

    def _body(self, url: str, reply: requests.Response, most_bytes: int) -> bytes:
        stated, body = reply.headers.get("Content-Length", ""), bytearray()
        deadline = time.monotonic() + SLOWEST * self.timeout
        while max(len(body), int(stated) if stated.isdigit() else 0) <= most_bytes:
            # read1 returns what has arrived, so a trickle cannot outlast the deadline.
            if not (piece := reply.raw.read1(2**16, decode_content=False)):
                if stated.isdigit() and reply.raw.tell() < int(stated):
                    raise _TryAgain("the download was cut off")
                return bytes(body)
            body += piece
            if time.monotonic() > deadline:
                raise _TryAgain(f"timed out, still not whole after {SLOWEST * self.timeout:g} s")
        raise _too_large(url, most_bytes)
