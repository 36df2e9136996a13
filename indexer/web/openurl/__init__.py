"""A link resolver. OpenURL 0.1 and 1.0 come in, and the XML of Journals Online & Print goes out,
or for a person a page.
"""

from __future__ import annotations

from collections.abc import Sequence

from lxml import etree
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from indexer.catalog import Catalog
from indexer.errors import ZetaError
from indexer.web import pages
from indexer.web.bodies import read_body
from indexer.web.lanes import Lanes
from indexer.web.openurl import jop
from indexer.web.openurl.citation import Keys, OpenUrlCitation, keys_in
from indexer.web.openurl.resolving import resolve
from indexer.web.pages import located
from indexer.web.pages.view import View
from indexer.web.refusals import Refusal, refusal

_JAVAS_DEFAULT = "text/html, image/gif, image/jpeg"
_VARY = "Accept, Accept-Language"


def routes(catalog: Catalog, lanes: Lanes, libraries: Sequence[str] = ()) -> list[Route]:
    """`libraries` are the ones to answer for if a request names none."""

    def page(request: Request, keys: Keys) -> Response:
        citation = OpenUrlCitation.read(keys)
        resolution = resolve(catalog, citation, libraries, others=True)
        view = View(request, {key: values[0] for key, values in keys.items()})
        return located.render(view, resolution.located, catalog, citation.libraries)

    def reply(request: Request, keys: Keys) -> Response:
        citation = OpenUrlCitation.read(keys)
        resolution = resolve(catalog, citation, libraries, others=False)
        site = str(request.url.replace(path=request.scope.get("root_path", ""), query=""))
        return _xml(jop.reply(resolution, citation, site), 200)

    async def openurl(request: Request) -> Response:
        for_person = _is_browser(request)
        try:
            body = await read_body(request) if request.method == "POST" else b""
            keys = keys_in(request.scope["query_string"], body)
            for_person = for_person and keys.get("format") != ["xml"]
            response = await lanes.look_up(lambda: (page if for_person else reply)(request, keys))
        except ZetaError as error:
            refused = refusal(error)
            response = pages.error_page(request, refused) if for_person else _error(refused)
        response.headers["Vary"] = _VARY
        return response

    return [Route("/openurl", openurl, methods=["GET", "POST"])]


def _is_browser(request: Request) -> bool:
    """A browser asks for HTML before all else. So does Java, in words of its own."""
    accepted = request.headers.get("accept", "").lower().lstrip()
    wants_html = accepted.startswith(("text/html", "application/xhtml+xml"))
    return wants_html and not accepted.startswith(_JAVAS_DEFAULT)


def _error(refused: Refusal) -> Response:
    response = _xml(jop.error(refused.code, refused.message), refused.status)
    response.headers.update(refused.headers or {})
    return response


def _xml(root: etree._Element, status: int) -> Response:
    body = etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True)
    return Response(body, status, {"X-Content-Type-Options": "nosniff"}, "text/xml")
