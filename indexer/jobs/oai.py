"""An OAI-PMH 2.0 client that hands over each reply as the bytes it came in.

It parses only the envelope. The records are left to `indexer.formats`, where a damaged one costs
only itself; a client that parses whole replies would stumble over it again every night.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import datetime, timezone
from email.utils import parsedate_to_datetime
from importlib.metadata import version
from itertools import count
from time import monotonic, sleep
from typing import NamedTuple

import httpx
from lxml import etree

from indexer.errors import HarvestError, UsageError

LARGEST_REPLY = 256 << 20
LONGEST_WAIT = 3600
"""A server that asks for more seconds of patience than this is left for the next harvest."""

_LONGEST_BACKOFF = 60
_TIMEOUTS_A_REPLY = 10  # bounds a reply that trickles in for ever
_PASSING_STATUSES = (408, 429, 500, 502, 503, 504)
_SECONDS_GRANULARITY = "YYYY-MM-DDThh:mm:ssZ"

_TIME = re.compile(r"(\d{4}-\d\d-\d\d)(?:(T\d\d:\d\d:\d\d)(?:\.\d+)?(Z|[+-]\d\d:\d\d))?")
_RECORD_START = re.compile(rb"<(?:[\w.-]+:)?record[\s>]")
_UP_TO_LAST_RECORD_END = re.compile(rb".*</(?:[\w.-]+:)?record\s*>", re.DOTALL)
_HEADER = re.compile(rb"<(?:[\w.-]+:)?header[\s>]")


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
        """The URL without user name and password."""
        return str(httpx.URL(self.url).copy_with(userinfo=b"", fragment=None))

    @property
    def name(self) -> str:
        """What the index remembers this source's progress under."""
        name = f"{self.address.rstrip('/')} prefix={self.prefix}"
        return f"{name} set={self.set}" if self.set else name


class Repository(NamedTuple):
    """What a repository says of itself, and when it did."""

    time: datetime
    counts_seconds: bool
    reports_deletions: bool


class Reply(NamedTuple):
    data: bytes
    time: datetime
    errors: Mapping[str, str]
    records: int
    envelope: etree._Element
    """The reply without its records."""

    def text(self, name: str) -> str:
        return (self.envelope.findtext(f"*/{{*}}{name}") or "").strip()


class _PassingError(Exception):
    """A failure that a repeat may not have. `wait` is the pause that the server asks for."""

    def __init__(self, reason: str, wait: float | None = None) -> None:
        super().__init__(reason)
        self.wait = wait


class _ListLostError(Exception):
    """The server no longer knows where in the list we were."""


class Client:
    def __init__(self, source: Source, warn: Callable[[str], None]) -> None:
        self._source = source
        self._warn = warn
        self._http = httpx.Client(
            timeout=source.timeout,
            follow_redirects=True,
            headers={"User-Agent": f"zeta-index/{version('zeta-index')}"},
        )

    def close(self) -> None:
        self._http.close()

    def identify(self) -> Repository:
        reply = self._ask("Identify", {})
        self._refuse_errors(reply)
        in_seconds = reply.text("granularity") == _SECONDS_GRANULARITY
        return Repository(reply.time, in_seconds, reply.text("deletedRecord") != "no")

    def list_records(self, start: str | None) -> Iterator[Reply]:
        """The replies that make up the list. If it has to start again, records come twice."""
        arguments = {"metadataPrefix": self._source.prefix, "set": self._source.set, "from": start}
        for attempt in count():
            try:
                yield from self._list({name: text for name, text in arguments.items() if text})
            except _ListLostError as error:
                if attempt == self._source.retries:
                    raise self._failure(f"{error}, and the list never came whole") from None
                self._warn(f"{self._source.address}: {error}; starting the list again")
            else:
                return

    def _list(self, arguments: Mapping[str, str]) -> Iterator[Reply]:
        tokens: set[str] = set()
        missing = announced = received = 0
        while True:
            reply = self._ask("ListRecords", arguments)
            if tokens and "badResumptionToken" in reply.errors:
                raise _ListLostError("the resumption token has expired")
            if set(reply.errors) != {"noRecordsMatch"}:
                self._refuse_errors(reply)
            elif missing > 0:  # Some servers do end a list with this error, but not so early.
                raise _ListLostError(f"the list broke off after {received} of {announced} records")
            yield reply
            if not (token := reply.text("resumptionToken")):
                return
            if token in tokens:
                raise self._failure(f"the resumption token {token[:80]!r} comes again and again")
            tokens.add(token)
            arguments = {"resumptionToken": token}
            announced, received = _list_size(reply), received + reply.records
            missing = announced - received

    def _ask(self, verb: str, arguments: Mapping[str, str]) -> Reply:
        url = httpx.URL(self._source.url).copy_merge_params({"verb": verb, **arguments})
        attempts = 0
        while True:
            attempts += 1
            try:
                return _parse(self._download(url), verb)
            except _PassingError as error:
                if attempts > self._source.retries:
                    raise self._failure(f"{error}; gave up after attempt {attempts}") from None
                backoff = min(2 ** (attempts - 1), _LONGEST_BACKOFF)
                if (wait := backoff if error.wait is None else error.wait) > LONGEST_WAIT:
                    raise self._failure(f"{error}, for another {wait:,.0f} s") from None
                self._warn(f"{self._source.address}: {error}; trying again in {wait:.0f} s")
                sleep(wait)

    def _download(self, url: httpx.URL) -> bytes:
        try:
            with self._http.stream("GET", url) as response:
                status = f"HTTP {response.status_code} {response.reason_phrase}".strip()
                if response.status_code in _PASSING_STATUSES:
                    raise _PassingError(status, _retry_after(response.headers))
                if response.status_code != httpx.codes.OK:
                    raise self._failure(status)
                return self._body(response)
        except httpx.TimeoutException:
            raise _PassingError(f"no answer within {self._source.timeout:g} s") from None
        except (httpx.TooManyRedirects, httpx.UnsupportedProtocol, httpx.InvalidURL) as error:
            raise self._failure(str(error)) from None
        except httpx.HTTPError as error:
            raise _PassingError(str(error) or type(error).__name__) from None

    def _body(self, response: httpx.Response) -> bytes:
        allowed = _TIMEOUTS_A_REPLY * self._source.timeout
        deadline, body = monotonic() + allowed, bytearray()
        for chunk in response.iter_bytes():
            body += chunk
            if len(body) > LARGEST_REPLY:
                raise self._failure(f"a reply is larger than {LARGEST_REPLY >> 20} MiB")
            if monotonic() > deadline:
                raise _PassingError(f"a reply took more than {allowed:g} s")
        return bytes(body)

    def _refuse_errors(self, reply: Reply) -> None:
        if reply.errors:
            said = (f"{code} ({text})" if text else code for code, text in reply.errors.items())
            raise self._failure(f"the server answers {', '.join(said)}")

    def _failure(self, reason: str) -> HarvestError:
        return HarvestError(f"{self._source.address}: {reason}")


def parse_time(text: str) -> datetime | None:
    """A day, or a time with its zone, in UTC.

    >>> print(parse_time("2026-01-31T23:30:00.5-01:00"), parse_time("2026-02-30"))
    2026-02-01 00:30:00+00:00 None
    """
    if not (match := _TIME.fullmatch(text.strip())):
        return None
    zone = (match[3] or "Z").replace("Z", "+00:00")
    try:
        time = datetime.fromisoformat(match[1] + (match[2] or "T00:00:00") + zone)
        return time.astimezone(timezone.utc)
    except (ValueError, OverflowError):
        return None


def _parse(data: bytes, verb: str) -> Reply:
    around, records = data, 0
    first = _RECORD_START.search(data) if verb == "ListRecords" else None
    if first and (last := _UP_TO_LAST_RECORD_END.match(data, first.start())):
        around = data[: first.start()] + data[last.end() :]
        records = max(len(_HEADER.findall(data)), 1)
    try:
        parser = etree.XMLParser(resolve_entities=False, no_network=True)
        envelope = etree.fromstring(around.lstrip(), parser)
    except etree.XMLSyntaxError:
        envelope = None
    if envelope is None or envelope.tag.rpartition("}")[2] != "OAI-PMH":
        begins = data[:40].decode(errors="replace")
        raise _PassingError(f"the reply is cut off, damaged or not OAI-PMH (it begins {begins!r})")
    errors = {
        error.get("code", "error"): " ".join((error.text or "").split())[:200]
        for error in envelope.iterfind("{*}error")
    }
    time = parse_time(envelope.findtext("{*}responseDate") or "")
    if time is None or not (errors or envelope.find(f"{{*}}{verb}") is not None):
        raise _PassingError(f"the reply lacks a valid <responseDate> or <{verb}>")
    return Reply(data, time, errors, records, envelope)


def _list_size(reply: Reply) -> int:
    token = reply.envelope.find("*/{*}resumptionToken")
    size = "" if token is None else token.get("completeListSize", "")
    return int(size) if re.fullmatch("[0-9]{1,12}", size) else 0


def _retry_after(headers: httpx.Headers) -> float | None:
    """Seconds, or a date that counts from the server's own clock."""
    value = headers.get("Retry-After", "").strip()
    if re.fullmatch("[0-9]+", value):
        return float(value)
    try:
        date = headers.get("Date")
        now = parsedate_to_datetime(date) if date else datetime.now(timezone.utc)
        return max((parsedate_to_datetime(value) - now).total_seconds(), 0.0)
    except (TypeError, ValueError, OverflowError):
        return None
