"""Putting the application together."""

from __future__ import annotations

import re
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

from fastapi import FastAPI
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.middleware.cors import CORSMiddleware
from starlette.requests import Request
from starlette.responses import Response
from starlette.staticfiles import StaticFiles
from starlette.types import Receive, Scope, Send

from indexer.catalog import Catalog
from indexer.engines import Location, is_url
from indexer.errors import DamagedIndexError, UsageError, ZetaError
from indexer.locating import library_names
from indexer.web import api, openurl, pages, reconcile, sru
from indexer.web.lanes import Lanes
from indexer.web.refusals import refusal

_ORIGIN = re.compile(r"\*|[a-z][a-z0-9+.-]*://[^\s/?#@*]+")


class _Cors(CORSMiddleware):
    """Reconciliation is left alone: its standard has it answer every origin."""

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        is_open = scope["type"] == "http" and _own_path(scope).startswith("/reconcile")
        await (self.app if is_open else super().__call__)(scope, receive, send)


def create_app(
    index: Location | Catalog,
    *,
    cors: Sequence[str] = (),
    library: str | Sequence[str] | None = None,
) -> FastAPI:
    """A read-only application for an index, to be run by itself or mounted under any prefix.

    `cors` lists the origins whose pages may call it, such as ``https://opac.example.org``.
    `library` is the ISIL or Sigel of the site's library, or several, as national licences count
    as libraries of their own. They come first, and are meant by a request that names none.
    """
    libraries = library_names(library)
    origins = [_origin(each) for each in ([cors] if isinstance(cors, str) else cors)]
    # Opened here and not in a lifespan, which a mounted application does not get.
    catalog = index if isinstance(index, Catalog) else _opened(index)
    lanes = Lanes(computing=not is_url(catalog.location))
    app = FastAPI(
        title="zeta-index",
        summary="Search a catalogue of serials.",
        version=version("zeta-index"),
        docs_url=None,  # both viewers load their scripts from other hosts
        redoc_url=None,
        exception_handlers=dict.fromkeys(
            (ZetaError, RequestValidationError, HTTPException), _refuse
        ),
    )
    api.add_routes(app, catalog, lanes, libraries)
    app.router.routes += [
        *sru.routes(catalog, lanes),
        *openurl.routes(catalog, lanes, libraries),
        *reconcile.routes(catalog, lanes),
        *pages.routes(catalog, lanes, libraries),
    ]
    app.mount("/static", StaticFiles(directory=Path(__file__).with_name("static")))
    if origins:
        app.add_middleware(
            _Cors,
            allow_origins=origins,
            allow_methods=["GET", "POST"],
            expose_headers=["Retry-After"],
        )
    return app


def _opened(index: Location) -> Catalog:
    """A missing index is a wrong setting. A damaged one is an outage, which may end by itself."""
    try:
        return Catalog.open(index)
    except DamagedIndexError:
        return Catalog.open(index, verify=False)


def _origin(text: str) -> str:
    """As browsers send it. Any other spelling would never match, and nobody would be told."""
    origin = text.lower().removesuffix("/")
    if not _ORIGIN.fullmatch(origin):
        raise UsageError(f"{text!r} is no origin: write it like https://opac.example.org, or *")
    return re.sub(r"^(https://.*):443$|^(http://.*):80$", r"\1\2", origin)


def _own_path(scope: Scope) -> str:
    """Without the prefix that we are mounted at."""
    return str(scope["path"]).removeprefix(scope.get("root_path", ""))


async def _refuse(request: Request, error: Exception) -> Response:
    refused = refusal(error)
    path = _own_path(request.scope)
    # Some HTTP libraries ask for HTML by default, so the header alone does not tell a browser.
    wants_page = "text/html" in request.headers.get("accept", "") and not path.startswith("/api/")
    if refused.status == 404 and wants_page:
        return pages.error_page(request, refused)
    return api.error_response(refused)
