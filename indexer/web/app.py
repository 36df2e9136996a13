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

from indexer.catalog import Catalog
from indexer.engines import Location
from indexer.errors import UsageError, ZetaError
from indexer.web import api, pages, sru
from indexer.web.lanes import Lanes
from indexer.web.refusals import refusal

_ORIGIN = re.compile(r"\*|[a-z][a-z0-9+.-]*://[^\s/?#@*]+")


def create_app(index: Location | Catalog, *, cors: Sequence[str] = ()) -> FastAPI:
    """A read-only application for an index, to be run by itself or mounted under any prefix.

    `cors` lists the origins whose pages may call it, such as ``https://opac.example.org``.
    """
    origins = [_origin(each) for each in ([cors] if isinstance(cors, str) else cors)]
    # Opened here and not in a lifespan, which a mounted application does not get.
    catalog = index if isinstance(index, Catalog) else Catalog.open(index)
    lanes = Lanes(computing=catalog.info()["engine"] == "whoosh")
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
    api.add_routes(app, catalog, lanes)
    app.router.routes += [sru.route(catalog, lanes), *pages.routes(catalog, lanes)]
    app.mount("/static", StaticFiles(directory=Path(__file__).with_name("static")))
    if origins:
        app.add_middleware(
            CORSMiddleware,
            allow_origins=origins,
            allow_methods=["GET", "POST"],
            expose_headers=["Retry-After"],
        )
    return app


def _origin(text: str) -> str:
    """As browsers send it. Any other spelling would never match, and nobody would be told."""
    origin = text.lower().removesuffix("/")
    if not _ORIGIN.fullmatch(origin):
        raise UsageError(f"{text!r} is no origin: write it like https://opac.example.org, or *")
    return re.sub(r"^(https://.*):443$|^(http://.*):80$", r"\1\2", origin)


async def _refuse(request: Request, error: Exception) -> Response:
    refused = refusal(error)
    path = request.scope["path"].removeprefix(request.scope.get("root_path", ""))
    # Some HTTP libraries ask for HTML by default, so the header alone does not tell a browser.
    wants_page = "text/html" in request.headers.get("accept", "") and not path.startswith("/api/")
    if refused.status == 404 and wants_page:
        return pages.error_page(request, refused)
    return api.error_response(refused)
