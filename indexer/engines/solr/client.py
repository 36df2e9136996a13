"""Talking to Solr: the address, the login, retries, and errors that say what happened."""

from __future__ import annotations

import os
import re
import time
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import httpx

from indexer.errors import QueryTooCostlyError, StorageError, UsageError
from indexer.network.clients import http_client, proxy_note

USER, PASSWORD = "ZETA_SOLR_USER", "ZETA_SOLR_PASSWORD"

WRITE_PAUSES: Sequence[float] = (0.5, 1, 2, 4, 8, 16)
"""The seconds before each retry. Together they outlast the election of a new shard leader."""
_READ_PAUSES = (0.1, 0.5)
_CONNECT_SECONDS = 10.0
_ANSWER_SECONDS = 300.0
_GRACE_SECONDS = 2.0  # for Solr to say by itself that the time is up
_LONGEST_CAUSE = 300

_ADDRESS = re.compile(
    r"(https?://(?:[\w.-]+|\[[0-9a-f:.]+\])(?::\d{1,5})?(?:/[\w.~%-]+)+)/(\w[\w.-]*)/?",
    re.ASCII | re.IGNORECASE,
)
_TOO_LARGE = re.compile(r"maxClauseCount|too many (\w+ )?clauses|determiniz|automaton is too", re.I)

# User text may hold ``${...}``, and a shard that does not answer must fail the request.
_READING = {"expandMacros": "false", "shards.tolerant": "false", "json.nl": "map"}

Params = Mapping[str, Any]


class SolrAddress(NamedTuple):
    base: str
    name: str

    @classmethod
    def parse(cls, url: str) -> SolrAddress:
        """A wrong address is never quoted, since it may hold a password."""
        if "@" in url:
            raise UsageError(f"a Solr address must not hold credentials: set {USER} and {PASSWORD}")
        if not (found := _ADDRESS.fullmatch(url)):
            raise UsageError(
                "a Solr address looks like http://HOST:PORT/solr/NAME, "
                "with letters, digits, '.', '_' and '-' in NAME"
            )
        return cls(found[1], found[2])

    def __str__(self) -> str:
        return f"{self.base}/{self.name}"


class SolrError(StorageError):
    """A request failed. `status` is that of the HTTP reply, or 0 if none came."""

    def __init__(self, message: str, status: int = 0, cause: str = "") -> None:
        super().__init__(message)
        self.status = status
        self.cause = cause

    @property
    def may_pass(self) -> bool:
        return self.status in (0, 408, 429) or self.status >= 500


class SolrClient:
    """Safe to share between threads."""

    def __init__(self, base: str) -> None:
        self.base = base
        self._http = http_client(
            StorageError, auth=_login(), params={"wt": "json", "indent": "false"}
        )

    def close(self) -> None:
        self._http.close()

    def read(self, path: str, params: Params, deadline: float | None = None) -> Any:
        """A complete answer or an error. `deadline` is in terms of `time.monotonic`."""
        form = {**_READING, **params}
        if deadline is not None:
            form["timeAllowed"] = min(int(_seconds_until(deadline) * 1000) + 1, 2**31 - 1)
        answer = self._send(path, _READ_PAUSES, deadline, data=form)
        if answer.get("responseHeader", {}).get("partialResults"):
            if deadline is not None:
                raise _out_of_time()
            raise SolrError(f"Solr at {self.base} gave only a part of the answer")
        return answer

    def update(self, collection: str, commands: bytes, **params: Any) -> Any:
        """The commands may arrive more than once."""
        headers = {"Content-Type": "application/json"}
        return self._send(
            f"{collection}/update", WRITE_PAUSES, content=commands, headers=headers, params=params
        )

    def admin(self, api: str, action: str, body: bytes = b"", **params: Any) -> Any:
        """Creating and deleting are not retried: the second try would trip over the first."""
        pauses = () if action in ("CREATE", "ADDREPLICA", "UPLOAD", "DELETE") else _READ_PAUSES
        headers = {"Content-Type": "application/octet-stream"}
        params["action"] = action
        return self._send(f"admin/{api}", pauses, content=body, headers=headers, params=params)

    def _send(
        self, path: str, pauses: Sequence[float], deadline: float | None = None, **request: Any
    ) -> Any:
        for pause in pauses:
            try:
                return self._send_once(path, deadline, request)
            except SolrError as error:
                if not error.may_pass:
                    raise
            time.sleep(pause)
        return self._send_once(path, deadline, request)

    def _send_once(self, path: str, deadline: float | None, request: Params) -> Any:
        seconds = _ANSWER_SECONDS if deadline is None else _seconds_until(deadline) + _GRACE_SECONDS
        timeout = httpx.Timeout(min(seconds, 86_400), connect=_CONNECT_SECONDS)
        try:
            reply = self._http.post(f"{self.base}/{path}", timeout=timeout, **request)
        except (httpx.RequestError, httpx.InvalidURL, UnicodeError) as error:
            if deadline is not None and isinstance(error, httpx.ReadTimeout):
                raise _out_of_time() from None
            cause = (str(error) or type(error).__name__) + proxy_note(self.base)
            raise SolrError(f"cannot reach Solr at {self.base}: {cause}") from None
        try:
            answer = reply.json()
        except ValueError:
            answer = None
        if reply.is_success and isinstance(answer, dict):
            return answer
        raise self._failure(reply, answer)

    def _failure(self, reply: httpx.Response, answer: Any) -> Exception:
        status = reply.status_code
        if status in (401, 403):
            cause = "did not accept the login" if _login() else "asks for a login"
            cause = cause if status == 401 else "does not allow this user to do that"
            return SolrError(f"Solr at {self.base} {cause}: check {USER} and {PASSWORD}", status)
        error = answer.get("error") if isinstance(answer, dict) else None
        if not isinstance(error, dict):
            cause = f"{status} {reply.reason_phrase}, and not in Solr's words"
            return SolrError(f"{self.base} answered {cause}", status, cause)
        cause = str(error.get("msg") or error.get("trace", "").partition("\n")[0])
        if reply.url.path.endswith("/select") and _TOO_LARGE.search(f"{cause} {error}"):
            return QueryTooCostlyError(
                "the query has too many terms or too intricate a mask for Solr", mend="split it"
            )
        cause = "".join(char if char.isprintable() else " " for char in cause[:_LONGEST_CAUSE])
        return SolrError(f"Solr at {self.base} answered {status}: {cause}", status, cause)


def _login() -> tuple[bytes, bytes] | None:
    user, password = os.environ.get(USER), os.environ.get(PASSWORD)
    if user and password:
        return os.fsencode(user), os.fsencode(password)
    if user or password:
        raise UsageError(f"set both {USER} and {PASSWORD}, or neither")
    return None


def _seconds_until(deadline: float) -> float:
    if (left := deadline - time.monotonic()) <= 0:
        raise _out_of_time()
    return min(left, 2**31)


def _out_of_time() -> QueryTooCostlyError:
    return QueryTooCostlyError("the search took too long", mend="use fewer or narrower masks")
