"""An OAI-PMH 2.0 client that hands over each reply as the bytes it came in.

It parses only the envelope. The records are left to `indexer.formats`, where a damaged one costs
only itself; a client that parses whole replies would stumble over it again every night.
"""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from importlib.metadata import version
from itertools import count
from time import monotonic, sleep
from typing import NamedTuple
from urllib.parse import unquote

import httpx

from indexer.errors import HarvestError, UsageError
from indexer.jobs.oai.periods import DAY, SECOND, Period, parse_time
from indexer.jobs.oai.replies import PassingError, Reply, page_text, parse, retry_after
from indexer.network.addresses import tokens, without_token
from indexer.network.clients import http_client, proxy_note

LARGEST_REPLY = 256 << 20
LONGEST_WAIT = 3600
"""A server that asks for more seconds of patience than this is left for the next harvest."""

_LONGEST_BACKOFF = 60
_TIMEOUTS_A_REPLY = 10  # bounds a reply that trickles in for ever
_PASSING_STATUSES = (408, 429, 500, 502, 503, 504)
_SECONDS_GRANULARITY = "YYYY-MM-DDThh:mm:ssZ"
_LONGEST_QUOTE = 300
_TOLERANCE = 0.05  # the size of a list is an estimate, and records leave a period as they change
_LOGGERS = ("httpx", "httpcore.http11")  # they note each address and redirect


@dataclass(frozen=True)
class Source:
    """What to harvest. `timeout` is in seconds, and `retries` count for each request."""

    url: str = field(repr=False)
    prefix: str
    set: str | None = None
    timeout: float = 60.0
    retries: int = 5

    def __post_init__(self) -> None:
        try:
            url = httpx.URL(self.url)
        except (httpx.InvalidURL, UnicodeError):
            url = httpx.URL()
        if url.scheme not in ("http", "https") or not url.host or (url.port or 0) > 65535:
            raise UsageError("the repository's address must be a valid http:// or https:// URL")
        if "verb" in url.params:
            raise UsageError("give the repository's base address, without ?verb=...")
        if not self.prefix or not f"{self.prefix}{self.set or ''}".isprintable():
            raise UsageError("the metadata prefix is empty, or it or the set is not plain text")
        if not self.timeout > 0 or self.retries < 0:
            raise UsageError("the timeout must be above 0, and the retries at least 0")

    @property
    def address(self) -> str:
        """The URL without user name, password and access token."""
        return without_token(str(httpx.URL(self.url).copy_with(userinfo=b"", fragment=None)))

    @property
    def name(self) -> str:
        """What the index remembers this source's progress under."""
        name = f"{self.address.rstrip('/')} prefix={self.prefix}"
        return f"{name} set={self.set}" if self.set else name


class Repository(NamedTuple):
    """What a repository says of itself, and when it did."""

    time: datetime
    earliest: datetime | None
    step: timedelta
    reports_deletions: bool


class TooManyRecordsError(HarvestError):
    """The server refuses a period for its size."""


class _ListLostError(Exception):
    """The server no longer knows where in the list we were."""


class Client:
    def __init__(self, source: Source, warn: Callable[[str], None]) -> None:
        self._source = source
        self._on_warning = warn
        url = httpx.URL(source.url)
        self._url = url.copy_with(userinfo=b"")
        self._secrets = [form for own in tokens(str(url)) for form in (own, unquote(own))]
        self._http = http_client(
            self._failure,
            auth=(url.username, url.password) if url.userinfo else None,
            timeout=source.timeout,
            follow_redirects=True,
            headers={"User-Agent": f"zeta-index/{version('zeta-index')}"},
        )
        for name in _LOGGERS:
            logging.getLogger(name).addFilter(self._censor)

    def close(self) -> None:
        self._http.close()
        for name in _LOGGERS:
            logging.getLogger(name).removeFilter(self._censor)

    def identify(self) -> Repository:
        reply = self._ask("Identify", {})
        self._refuse_errors(reply)
        return Repository(
            reply.time,
            parse_time(reply.text("earliestDatestamp")),
            SECOND if reply.text("granularity") == _SECONDS_GRANULARITY else DAY,
            reply.text("deletedRecord") != "no",
        )

    def list_records(self, period: Period) -> Iterator[Reply]:
        """The replies that make up the list. If it has to start again, records come twice."""
        for attempt in count():
            try:
                yield from self._list(period)
            except _ListLostError as error:
                if attempt == self._source.retries:
                    raise self._failure(f"{error}, and the list never came whole") from None
                self._warn(f"{error}; starting the list again")
            else:
                return

    def _list(self, period: Period) -> Iterator[Reply]:
        arguments = {"metadataPrefix": self._source.prefix, **period.arguments()}
        if self._source.set:
            arguments["set"] = self._source.set
        seen: set[str] = set()
        announced = received = 0
        while True:
            reply = self._ask("ListRecords", arguments)
            if seen and "badResumptionToken" in reply.errors:
                raise _ListLostError("the resumption token has expired")
            if set(reply.errors) != {"noRecordsMatch"}:
                self._refuse_errors(reply)
            elif announced > received:  # Some servers do end a list so, but not this early.
                raise _ListLostError(f"the list broke off after {received} of {announced} records")
            yield reply
            announced, received = reply.list_size or announced, received + reply.records
            if not (token := reply.text("resumptionToken")):
                break
            if token in seen:
                raise self._failure(
                    f"the resumption token '{self._quote(token)}' comes again and again"
                )
            seen.add(token)
            arguments = {"resumptionToken": token}
        if announced - received > max(announced * _TOLERANCE, 1):
            self._warn(
                f"the list {period} ended after {received:,} of the {announced:,} records "
                "announced; --since asks for it again"
            )

    def _ask(self, verb: str, arguments: Mapping[str, str]) -> Reply:
        url = self._url.copy_merge_params({"verb": verb, **arguments})
        attempts = 0
        while True:
            attempts += 1
            try:
                return parse(self._download(url), verb, self._quote)
            except PassingError as error:
                if attempts > self._source.retries:
                    raise self._failure(f"{error}; gave up after attempt {attempts}") from None
                backoff = min(2 ** (attempts - 1), _LONGEST_BACKOFF)
                if (wait := backoff if error.wait is None else error.wait) > LONGEST_WAIT:
                    raise self._failure(f"{error}, for another {wait:,.0f} s") from None
                self._warn(f"{error}; trying again in {wait:.0f} s")
                sleep(wait)

    def _download(self, url: httpx.URL) -> bytes:
        try:
            with self._http.stream("GET", url) as response:
                if response.status_code != httpx.codes.OK:
                    raise self._refusal(response)
                return self._body(response)
        except (httpx.ConnectError, httpx.ConnectTimeout, httpx.ProxyError) as error:
            raise PassingError(f"no connection{proxy_note(str(url))}: {error}") from None
        except httpx.TimeoutException:
            raise PassingError(f"no answer within {self._source.timeout:g} s") from None
        except (httpx.TooManyRedirects, httpx.UnsupportedProtocol, httpx.InvalidURL) as error:
            raise self._failure(str(error)) from None
        except httpx.HTTPError as error:
            raise PassingError(str(error) or type(error).__name__) from None
        except (UnicodeError, OverflowError):
            raise self._failure(f"not a usable host and port{proxy_note(str(url))}") from None

    def _refusal(self, response: httpx.Response) -> Exception:
        reason = f"HTTP {response.status_code} {response.reason_phrase}".strip()
        with suppress(httpx.HTTPError, HarvestError, PassingError):
            if said := self._quote(page_text(self._body(response))):
                reason += f" ({said})"
        if response.status_code in _PASSING_STATUSES:
            return PassingError(reason, retry_after(response.headers))
        if response.status_code == httpx.codes.REQUEST_ENTITY_TOO_LARGE:
            return TooManyRecordsError(self._message(reason))
        return self._failure(reason)

    def _body(self, response: httpx.Response) -> bytes:
        allowed = _TIMEOUTS_A_REPLY * self._source.timeout
        deadline, body = monotonic() + allowed, bytearray()
        for chunk in response.iter_bytes():
            body += chunk
            if len(body) > LARGEST_REPLY:
                raise self._failure(f"a reply is larger than {LARGEST_REPLY >> 20} MiB")
            if monotonic() > deadline:
                raise PassingError(f"a reply took more than {allowed:g} s")
        return bytes(body)

    def _refuse_errors(self, reply: Reply) -> None:
        if reply.errors:
            said = (f"{code} ({text})" if text else code for code, text in reply.errors.items())
            raise self._failure(f"the server answers {', '.join(said)}")

    def _failure(self, reason: str) -> HarvestError:
        return HarvestError(self._message(reason))

    def _warn(self, reason: str) -> None:
        self._on_warning(self._message(reason))

    def _message(self, reason: str) -> str:
        return f"{self._source.address}: {self._hidden(reason)}"

    def _quote(self, said: str) -> str:
        """The server's words, short and in one line. Error pages like to repeat the address."""
        text = "".join(filter(str.isprintable, " ".join(self._hidden(said).split())))
        return text if len(text) <= _LONGEST_QUOTE else f"{text[:_LONGEST_QUOTE]}…"

    def _censor(self, entry: logging.LogRecord) -> bool:
        entry.msg, entry.args = self._hidden(entry.getMessage()), ()
        return True

    def _hidden(self, text: str) -> str:
        text = without_token(text)
        for secret in self._secrets:
            text = text.replace(secret, "***")
        return text
