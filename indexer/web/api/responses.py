"""An answer or a refusal as JSON."""

from collections.abc import Mapping
from typing import Any

from starlette.responses import JSONResponse, Response

from indexer.errors import QueryError
from indexer.web.refusals import Refusal


def json_response(
    content: Any, status: int = 200, headers: Mapping[str, str] | None = None
) -> Response:
    return JSONResponse(content, status, {"X-Content-Type-Options": "nosniff", **(headers or {})})


def error_response(refusal: Refusal) -> Response:
    fault = refusal.query or QueryError("")
    problem = {
        "code": refusal.code,
        "message": refusal.message,
        "query": fault.query or None,
        "position": fault.position,
    }
    return json_response({"error": problem}, refusal.status, refusal.headers)
