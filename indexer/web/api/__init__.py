"""The JSON API: which handler answers at which path."""

from collections.abc import Sequence
from typing import Any

from fastapi import FastAPI

from indexer.catalog import Catalog
from indexer.web import schemas
from indexer.web.api.handlers import Handlers
from indexer.web.api.responses import error_response
from indexer.web.lanes import Lanes

__all__ = ["add_routes", "error_response"]


def add_routes(app: FastAPI, catalog: Catalog, lanes: Lanes, libraries: Sequence[str]) -> None:
    api = Handlers(catalog, lanes, libraries)
    for path, handler, model in (
        ("/api/search", api.search, schemas.SearchResult),
        ("/api/find", api.find, schemas.Found),
        ("/api/locate", api.locate, schemas.Located),
        ("/api/collection", api.collection, schemas.Collection),
        ("/api/records/{id:path}/holdings", api.holdings, schemas.Holdings),
        ("/api/records/{id:path}", api.record, schemas.Record),
        ("/api/scan", api.scan, schemas.ScanResult),
        ("/api/suggest", api.suggest, schemas.Completions),
        ("/health", api.health, schemas.Health),
    ):
        responses: dict[int | str, dict[str, Any]] = {
            200: {"model": model, "description": "The answer."},
            "4XX": {"model": schemas.Error, "description": "The request is refused."},
            503: {"model": schemas.Error, "description": "The index cannot be read."},
        }
        app.add_api_route(path, handler, operation_id=handler.__name__, responses=responses)
    # Load balancers and monitors often ask with HEAD.
    app.add_api_route("/health", api.health, methods=["HEAD"], include_in_schema=False)
