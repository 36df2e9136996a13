"""The search page. It is rendered here and works without scripts, which only add completion."""

from __future__ import annotations

from collections.abc import Awaitable, Callable, Sequence
from functools import partial

from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from indexer.catalog import Catalog
from indexer.errors import ZetaError
from indexer.query.languages.plain import MOST_CHARACTERS
from indexer.web.lanes import Lanes
from indexer.web.pages import browse, download, located, record, search
from indexer.web.pages.readings import WINIBW
from indexer.web.pages.view import View
from indexer.web.refusals import Refusal, checked_length, refusal


def routes(catalog: Catalog, lanes: Lanes, libraries: Sequence[str]) -> list[Route]:
    async def search_page(view: View) -> Response:
        if "q" not in view.asked:
            return await lanes.look_up(lambda: search.start_page(view, catalog))
        is_command = view.asked.get("mode") == WINIBW  # other text is cut where plain words end
        length = len(view.asked["q"] if is_command else view.asked["q"][:MOST_CHARACTERS])
        return await lanes.search(partial(search.page, view, catalog, libraries), length)

    async def download_page(view: View) -> Response:
        return await lanes.expensive(lambda: download.file(view, catalog))

    async def browse_page(view: View) -> Response:
        checked_length(view.asked.get("from", ""))
        return await lanes.search(lambda timeout: browse.page(view, catalog, timeout), 0)

    async def record_page(view: View) -> Response:
        return await lanes.look_up(lambda: record.page(view, catalog, libraries))

    async def locate_page(view: View) -> Response:
        if not (view.asked.get("q", "").strip() or "id" in view.asked):
            return await lanes.look_up(lambda: search.start_page(view, catalog))
        return await lanes.look_up(lambda: located.page(view, catalog, libraries))

    return [
        _route("/", search_page),
        _route("/browse", browse_page),
        _route("/download", download_page),
        _route("/locate", locate_page),
        _route("/records/{id:path}", record_page),
    ]


def error_page(request: Request, refused: Refusal) -> Response:
    response = View(request).render("error.html", refused.status, refused=refused)
    response.headers.update(refused.headers or {})
    return response


def _route(path: str, page: Callable[[View], Awaitable[Response]]) -> Route:
    async def endpoint(request: Request) -> Response:
        try:
            return await page(View(request))
        except (ZetaError, HTTPException) as error:
            return error_page(request, refusal(error))

    return Route(path, endpoint, name=page.__name__)
