"""SRU 1.1 and 1.2: by GET, by POST of a form, and by SOAP."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from lxml import etree
from starlette.datastructures import QueryParams
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from indexer.catalog import Catalog
from indexer.errors import UsageError, ZetaError
from indexer.query.languages.faults import Fault
from indexer.web import limits
from indexer.web.bodies import BodyTooLargeError, read_body
from indexer.web.lanes import Lanes
from indexer.web.sru import explain, operations, soap
from indexer.web.sru.diagnostics import Diagnostic, diagnosed
from indexer.web.sru.parameters import Parameters

_PATHS = ("/sru", "/sru/zdb")  # some clients let only the host be set, and keep the ZDB's path


def routes(catalog: Catalog, lanes: Lanes) -> list[Route]:
    async def sru(request: Request) -> Response:
        is_post = request.method == "POST"
        is_soap = is_post and "xml" in request.headers.get("content-type", "").lower()
        asked, xml = Parameters(request.query_params), partial(_xml, is_soap=is_soap)
        try:
            if is_soap:
                asked = Parameters(soap.parameters(await _body(request)))
            elif is_post:
                form = QueryParams((await _body(request)).decode(errors="replace"))
                asked = Parameters({**request.query_params, **form})
            asked.check()
            job: Callable[[], etree._Element]
            if asked.operation == "searchRetrieve":
                search = partial(operations.search_retrieve, catalog, asked)
                return await lanes.search(lambda t: xml(search(t)), len(asked.query("query")))
            if asked.operation == "scan":
                job = partial(operations.scan, catalog, asked)
            else:
                job = partial(explain.response, catalog, asked, request.url)
            return await lanes.look_up(lambda: xml(job()))
        except ZetaError as error:
            return xml(operations.failure(asked, diagnosed(error)))

    return [Route(path, sru, methods=["GET", "POST"]) for path in _PATHS]


async def _body(request: Request) -> bytes:
    try:
        return await read_body(request)
    except BodyTooLargeError as error:
        raise Diagnostic(Fault.QUERY_TOO_LONG, str(limits.LONGEST_QUERY), str(error)) from None
    except UsageError as error:
        raise Diagnostic(Fault.SYSTEM_ERROR, "", str(error)) from None


def _xml(root: etree._Element, *, is_soap: bool) -> Response:
    """Always with status 200: SRU clients look for diagnostics only there."""
    root = soap.enveloped(root) if is_soap else root
    body = etree.tostring(root, encoding="UTF-8", xml_declaration=True)
    return Response(body, media_type="text/xml", headers={"X-Content-Type-Options": "nosniff"})
