"""An OAI-PMH 2.0 client that hands over each reply as the bytes it came in.

It parses only the envelope. The records are left to `indexer.formats`, where a damaged one costs
only itself; a client that parses whole replies would stumble over it again every night.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import count
from typing import NamedTuple

import httpx

from indexer.errors import HarvestError, UsageError
from indexer.jobs.oai.periods import DAY, SECOND, Period, parse_time
from indexer.jobs.oai.replies import Reply, parse
from indexer.network.session import Address, Session

_SECONDS_GRANULARITY = "YYYY-MM-DDThh:mm:ssZ"
_TOLERANCE = 0.05  # the size of a list is an estimate, and records leave a period as they change


@dataclass(frozen=True)
class HarvestSource:
    """What to harvest. `timeout` is in seconds, and `retries` count for each request."""

    address: Address
    prefix: str
    set: str | None
    timeout: float
    retries: int

    @classmethod
    def at(
        cls, url: str, prefix: str, set: str | None, timeout: float, retries: int
    ) -> HarvestSource:
        if not (address := Address.parse(url)):
            raise UsageError("the repository's address must be a valid http:// or https:// URL")
        return cls(address, prefix, set, timeout, retries)

    def __post_init__(self) -> None:
        if "verb" in self.address.url.params:
            raise UsageError("give the repository's base address, without ?verb=...")
        if not self.prefix or not f"{self.prefix}{self.set or ''}".isprintable():
            raise UsageError("the metadata prefix is empty, or it or the set is not plain text")
        if not self.timeout > 0 or self.retries < 0:
            raise UsageError("the timeout must be above 0, and the retries at least 0")

    @property
    def name(self) -> str:
        """What the index remembers this source's progress under."""
        name = f"{self.address.shown.rstrip('/')} prefix={self.prefix}"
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


class OaiClient:
    def __init__(self, source: HarvestSource, warn: Callable[[str], None]) -> None:
        self._source = source
        self._session = Session(source.address, source.timeout, source.retries, HarvestError, warn)

    def close(self) -> None:
        self._session.close()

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
                    raise self._session.failure(f"{error}, and the list never came whole") from None
                self._session.warn(f"{error}; starting the list again")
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
                raise self._session.failure(
                    f"the resumption token '{self._session.quote(token)}' comes again and again"
                )
            seen.add(token)
            arguments = {"resumptionToken": token}
        if announced - received > max(announced * _TOLERANCE, 1):
            self._session.warn(
                f"the list {period} ended after {received:,} of the {announced:,} records "
                "announced; --since asks for it again"
            )

    def _ask(self, verb: str, arguments: Mapping[str, str]) -> Reply:
        url, session = self._source.address.url, self._session
        url = url.copy_merge_params({"verb": verb, **arguments})
        return session.retrying(lambda: parse(self._download(url), verb, session.quote))

    def _download(self, url: httpx.URL) -> bytes:
        with self._session.get(url) as response:
            if response.status_code == httpx.codes.REQUEST_ENTITY_TOO_LARGE:
                raise self._session.refusal(response, TooManyRecordsError)
            if response.status_code != httpx.codes.OK:
                raise self._session.refusal(response)
            return self._session.body(response)

    def _refuse_errors(self, reply: Reply) -> None:
        if reply.errors:
            said = (f"{code} ({text})" if text else code for code, text in reply.errors.items())
            raise self._session.failure(f"the server answers {', '.join(said)}")
