"""SRU 1.1 and 1.2, by GET and by POST of a form."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from lxml import etree
from starlette.datastructures import QueryParams
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.routing import Route

from indexer.catalog import Catalog
from indexer.errors import ZetaError
from indexer.web import limits
from indexer.web.lanes import Lanes
from indexer.web.sru import explain, operations
from indexer.web.sru.diagnostics import Diagnostic, diagnosed
from indexer.web.sru.parameters import Parameters

_FORM = "application/x-www-form-urlencoded"


def route(catalog: Catalog, lanes: Lanes) -> Route:
    async def sru(request: Request) -> Response:
        asked = Parameters(request.query_params)
        try:
            if request.method == "POST":
                asked = Parameters(await _form(request))
            asked.check()
            job: Callable[[], etree._Element]
            if asked.operation == "searchRetrieve":
                search = partial(operations.search_retrieve, catalog, asked)
                return await lanes.search(lambda t: _xml(search(t)), len(asked.query("query")))
            if asked.operation == "scan":
                job = partial(operations.scan, catalog, asked)
            else:
                job = partial(explain.response, catalog, asked, request.url)
            return await lanes.look_up(lambda: _xml(job()))
        except ZetaError as error:
            return _xml(operations.failure(asked, diagnosed(error)))

    return Route("/sru", sru, methods=["GET", "POST"])


async def _form(request: Request) -> QueryParams:
    if not request.headers.get("content-type", _FORM).lower().startswith(_FORM):
        raise Diagnostic(4, "SOAP", f"send the request by GET, or by POST as {_FORM}")
    body = b""
    try:
        async for chunk in request.stream():
            body += chunk
            if len(body) > limits.LARGEST_BODY:
                raise Diagnostic(12, str(limits.LONGEST_QUERY))
    except ClientDisconnect:
        raise Diagnostic(1, "", "the request was cut off") from None
    return QueryParams(f"{request.url.query}&{body.decode(errors='replace')}")


def _xml(root: etree._Element) -> Response:
    """Always with status 200: SRU clients look for diagnostics only there."""
    body = etree.tostring(root, encoding="UTF-8", xml_declaration=True)
    return Response(body, media_type="text/xml", headers={"X-Content-Type-Options": "nosniff"})
