"""Reading the body of a POST, within the limit."""

from __future__ import annotations

from starlette.requests import ClientDisconnect, Request

from indexer.errors import UsageError
from indexer.web import limits


class BodyTooLargeError(UsageError):
    def __init__(self) -> None:
        super().__init__(f"a request can have {limits.LARGEST_BODY:,} bytes at most")


async def read_body(request: Request) -> bytes:
    body = b""
    try:
        async for chunk in request.stream():
            body += chunk
            if len(body) > limits.LARGEST_BODY:
                raise BodyTooLargeError
    except ClientDisconnect:
        raise UsageError("the request was cut off") from None
    return body
