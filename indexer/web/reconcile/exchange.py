"""Requests and replies: forms, JSON, and the two ways in which another site's page may call.

OpenRefine is a page at an address of the user's own, and the API demands that any such page be
let in. So these routes do not follow the application's list of origins.
"""

from __future__ import annotations

import json
import re
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from typing import Any
from urllib.parse import parse_qsl, quote

from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.routing import Route

from indexer.errors import UsageError, ZetaError
from indexer.web.refusals import refusal

PATH = "/reconcile"
LARGEST_BODY = 1 << 19

_CALLBACK = re.compile(r"[A-Za-z_$][\w$.]{0,127}", re.ASCII)
_HEADERS = {"Access-Control-Allow-Origin": "*", "X-Content-Type-Options": "nosniff"}
_PREFLIGHT = {
    "Access-Control-Allow-Methods": "GET, POST",
    "Access-Control-Allow-Headers": "*",
    "Access-Control-Max-Age": "86400",
}


@dataclass(frozen=True)
class ReconcileRequest:
    parameters: dict[str, str]
    base: str
    """The application's address as the client knows it."""
    has_body: bool

    def json(self, name: str) -> dict[str, Any]:
        try:
            value = json.loads(self.parameters[name])
        except (ValueError, RecursionError) as error:
            raise UsageError(f"{name} is not JSON: {error}") from None
        if not isinstance(value, dict):
            raise UsageError(f"{name} must be a JSON object")
        return value

    def count(self, name: str) -> int:
        if not re.fullmatch("[0-9]{0,9}", text := self.parameters.get(name, "")):
            raise UsageError(f"{name} must be a number from 0")
        return int(text or 0)


def route(
    path: str, answer: Callable[[ReconcileRequest], Awaitable[Response | dict[str, Any]]]
) -> Route:
    async def endpoint(request: Request) -> Response:
        if request.method == "OPTIONS":
            return Response(status_code=204, headers=_HEADERS | _PREFLIGHT)
        try:
            callback = request.query_params.get("callback")
            if callback and not _CALLBACK.fullmatch(callback):
                raise UsageError("callback must be the name of a function")
            reply = await answer(await _asked(request))
            response = reply if isinstance(reply, Response) else _json(reply, callback)
        except (ZetaError, HTTPException) as error:
            status, code, message, headers, _ = refusal(error)
            problem = {"code": code, "message": message}
            # Clients of this API look for "status", those of ours for "error".
            response = _json({"status": "error", "message": message, "error": problem}, None)
            response.status_code = status
            response.headers.update(headers or {})
        response.headers.update(_HEADERS)
        return response

    return Route(PATH + path, endpoint, methods=["GET", "POST", "OPTIONS"], name=answer.__name__)


async def _asked(request: Request) -> ReconcileRequest:
    body = bytearray()
    try:
        async for chunk in request.stream():
            body += chunk
            if len(body) > LARGEST_BODY:
                raise HTTPException(413, f"a request can have {LARGEST_BODY:,} bytes at most")
    except ClientDisconnect:
        raise UsageError("the request was cut off") from None
    form = dict(parse_qsl(body.decode(errors="replace"), keep_blank_values=True))
    prefix = quote(request.scope.get("root_path", "").rstrip("/"))
    base = f"{request.url.scheme}://{request.url.netloc}{prefix}"
    return ReconcileRequest({**request.query_params, **form}, base, bool(body))


def _json(content: dict[str, Any], callback: str | None) -> Response:
    text = json.dumps(content, separators=(",", ":"))
    if callback:
        return Response(f"/**/{callback}({text})", media_type="text/javascript")
    return Response(text, media_type="application/json")
