"""Requests to someone else's server: repeated while that may help, and with secrets kept."""

from __future__ import annotations

import html
import logging
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from datetime import datetime, timezone
from email.utils import parsedate_to_datetime
from importlib.metadata import version
from time import monotonic, sleep
from typing import TypeVar
from urllib.parse import quote, unquote

import httpx

from indexer.errors import ZetaError
from indexer.network.addresses import tokens, without_token
from indexer.network.clients import http_client, proxy_note

LARGEST_REPLY = 256 << 20
LONGEST_WAIT = 3600
"""A server that asks for more seconds of patience than this is left for the next job."""

_LONGEST_BACKOFF = 60
_TIMEOUTS_A_REPLY = 10  # bounds a reply that trickles in for ever
_PASSING_STATUSES = (408, 429, 500, 502, 503, 504)
_LONGEST_QUOTE = 300
_LOGGERS = ("httpx", "httpcore.http11")  # they note each address and redirect
_MARKUP = re.compile(r"<(head|script|style)\b.*?(?:</\1\s*>|\Z)|<[a-z/!?][^<>]*>", re.I | re.S)

_Result = TypeVar("_Result")


@dataclass(frozen=True)
class Address:
    """Where to send requests. Only `shown` may get into a message or a file."""

    shown: str
    url: httpx.URL = field(repr=False)
    auth: tuple[str, str] | None = field(default=None, repr=False)
    secrets: tuple[str, ...] = field(default=(), repr=False)
    """What a server must not be quoted as saying."""

    @classmethod
    def parse(cls, text: str) -> Address | None:
        """None unless it is a valid http or https address.

        >>> Address.parse("https://me:secret@example.org/oai/accessToken~0a1b/repository")
        Address(shown='https://example.org/oai/repository')
        """
        try:
            url = httpx.URL(text)
        except (httpx.InvalidURL, UnicodeError):
            return None
        if url.scheme not in ("http", "https") or not url.host or (url.port or 0) > 65535:
            return None
        auth = (url.username, url.password) if url.userinfo else None
        url = url.copy_with(userinfo=b"", fragment=None)
        return cls(without_token(str(url)), url, auth, tuple(tokens(str(url))))


class PassingError(Exception):
    """A failure that a repeat may not have. `wait` is the pause that the server asks for."""

    def __init__(self, reason: str, wait: float | None = None) -> None:
        super().__init__(reason)
        self.wait = wait


class Session:
    """`timeout` is in seconds, `retries` count for each request, and failures are `error`s."""

    def __init__(
        self,
        address: Address,
        timeout: float,
        retries: int,
        error: type[ZetaError],
        warn: Callable[[str], None],
    ) -> None:
        self._shown, self._timeout, self._retries = address.shown, timeout, retries
        self._error, self._on_warning = error, warn
        secrets = filter(None, (*address.secrets, address.auth and address.auth[1]))
        forms = {form for own in secrets for form in (own, unquote(own), quote(own, safe=""))}
        self._secrets = sorted(forms, key=len, reverse=True)
        self._http = http_client(
            self.failure,
            auth=address.auth,
            timeout=timeout,
            follow_redirects=True,
            headers={"User-Agent": f"zeta-index/{version('zeta-index')}"},
        )
        for name in _LOGGERS:
            logging.getLogger(name).addFilter(self._censor)

    def close(self) -> None:
        self._http.close()
        for name in _LOGGERS:
            logging.getLogger(name).removeFilter(self._censor)

    def retrying(
        self, attempt: Callable[[], _Result], progress: Callable[[], int] = lambda: 0
    ) -> _Result:
        """Repeat after a `PassingError`. Whenever `progress` has grown, the count starts anew."""
        attempts, furthest = 0, progress()
        while True:
            try:
                return attempt()
            except PassingError as error:
                attempts = 1 if progress() > furthest else attempts + 1
                furthest = max(furthest, progress())
                if attempts > self._retries:
                    raise self.failure(f"{error}; gave up after attempt {attempts}") from None
                backoff = min(2 ** (attempts - 1), _LONGEST_BACKOFF)
                if (wait := backoff if error.wait is None else error.wait) > LONGEST_WAIT:
                    raise self.failure(f"{error}, for another {wait:,.0f} s") from None
                self.warn(f"{error}; trying again in {wait:.0f} s")
                sleep(wait)

    @contextmanager
    def get(
        self, url: httpx.URL, headers: Mapping[str, str] | None = None
    ) -> Iterator[httpx.Response]:
        """The response, whatever its status, with its body still to come."""
        try:
            with self._http.stream("GET", url, headers=headers) as response:
                yield response
        except (httpx.ConnectError, httpx.ConnectTimeout, httpx.ProxyError) as error:
            cause = self.quote(str(error))
            raise PassingError(f"no connection{proxy_note(str(url))}: {cause}") from None
        except httpx.TimeoutException:
            raise PassingError(f"no answer within {self._timeout:g} s") from None
        except (httpx.TooManyRedirects, httpx.UnsupportedProtocol, httpx.InvalidURL) as error:
            raise self.failure(self.quote(str(error))) from None
        except httpx.HTTPError as error:
            raise PassingError(self.quote(str(error)) or type(error).__name__) from None
        except (UnicodeError, OverflowError):
            raise self.failure(f"not a usable host and port{proxy_note(str(url))}") from None

    def body(self, response: httpx.Response) -> bytes:
        allowed = _TIMEOUTS_A_REPLY * self._timeout
        deadline, body = monotonic() + allowed, bytearray()
        for chunk in response.iter_bytes():
            body += chunk
            if len(body) > LARGEST_REPLY:
                raise self.failure(f"a reply is larger than {LARGEST_REPLY >> 20} MiB")
            if monotonic() > deadline:
                raise PassingError(f"a reply took more than {allowed:g} s")
        return bytes(body)

    def refusal(self, response: httpx.Response, error: type[ZetaError] | None = None) -> Exception:
        """What to raise for a response whose status is not the one wanted."""
        reason = self.quote(f"HTTP {response.status_code} {response.reason_phrase}")
        with suppress(httpx.HTTPError, ZetaError, PassingError):
            if said := self.quote(page_text(self.body(response))):
                reason += f" ({said})"
        if response.status_code in _PASSING_STATUSES:
            return PassingError(reason, _retry_after(response.headers))
        return self.failure(reason, error)

    def failure(self, reason: str, error: type[ZetaError] | None = None) -> ZetaError:
        return (error or self._error)(f"{self._shown}: {reason}")

    def warn(self, reason: str) -> None:
        self._on_warning(f"{self._shown}: {reason}")

    def quote(self, said: str) -> str:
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


def page_text(data: bytes) -> str:
    """What a browser would show of an error page. The DNB's server escapes its text twice.

    >>> page_text(b"<head><title>Error</title></head><body>Too many (&amp;gt;100)</body>").strip()
    'Too many (>100)'
    """
    return html.unescape(html.unescape(_MARKUP.sub(" ", data[: 1 << 16].decode(errors="replace"))))


def _retry_after(headers: Mapping[str, str]) -> float | None:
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
