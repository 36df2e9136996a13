"""From an error to what a client is told, the same for the API and the pages."""

from __future__ import annotations

import logging
from collections.abc import Mapping
from typing import NamedTuple

from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from indexer.errors import QueryError, QueryTooCostlyError, UsageError
from indexer.web import limits
from indexer.web.lanes import BusyError

_RETRY = {"Retry-After": "5"}

_log = logging.getLogger("indexer.web")


class Refusal(NamedTuple):
    status: int
    code: str
    message: str
    headers: Mapping[str, str] | None = None
    query: QueryError | None = None


def refusal(error: Exception) -> Refusal:
    if isinstance(error, QueryError):
        code = "too-costly" if isinstance(error, QueryTooCostlyError) else "bad-query"
        return Refusal(400, code, str(error), query=error)
    if isinstance(error, UsageError):
        return Refusal(400, "bad-request", str(error))
    if isinstance(error, RequestValidationError):
        faults = (f"{fault['loc'][1]}: {fault['msg']}" for fault in error.errors()[:5])
        return Refusal(400, "bad-request", "; ".join(faults))
    if isinstance(error, HTTPException):
        code = "not-found" if error.status_code == 404 else "bad-request"
        return Refusal(error.status_code, code, error.detail, error.headers)
    if isinstance(error, BusyError):
        return Refusal(429, "busy", str(error), _RETRY)
    # The cause names paths and hosts, which are the operator's business alone.
    _log.error("%s", error)
    return Refusal(503, "unavailable", "the index cannot be read at the moment", _RETRY)


def checked_length(*texts: str) -> int:
    """The length of a query with its filters, if it is within the limit."""
    length = sum(map(len, texts))
    if length > limits.LONGEST_QUERY:
        raise QueryError(
            f"the query has {length:,} characters",
            mend=f"split it into queries of at most {limits.LONGEST_QUERY:,}",
        )
    return length
