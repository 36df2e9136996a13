"""The Reconciliation Service API 0.2, which is how OpenRefine asks for many names at once."""

from __future__ import annotations

from functools import partial
from typing import Any

from starlette.exceptions import HTTPException
from starlette.responses import Response
from starlette.routing import Route

from indexer.catalog import Catalog
from indexer.web.lanes import Lanes
from indexer.web.reconcile import batches, entities, extension, manifest, properties
from indexer.web.reconcile.exchange import ReconcileRequest, route

_SUGGESTIONS = 10
_LARGEST_CURSOR = 90


class _Service:
    def __init__(self, catalog: Catalog, lanes: Lanes) -> None:
        self._catalog = catalog
        self._lanes = lanes

    async def endpoint(self, asked: ReconcileRequest) -> dict[str, Any]:
        """Each query and each id waits its own turn, so that a batch holds up nobody's search."""
        if "queries" in asked.parameters:
            return {
                key: await self._lanes.look_up(partial(batches.result, self._catalog, query))
                for key, query in batches.read(asked.json("queries")).items()
            }
        if "extend" in asked.parameters:
            ids, wanted = extension.read(asked.json("extend"))
            row = partial(extension.row, self._catalog, wanted)
            rows = {id: await self._lanes.look_up(partial(row, id)) for id in ids}
            return {"meta": [each.column.to_dict() for each in wanted], "rows": rows}
        if asked.has_body:
            raise HTTPException(400, "send a form with a field 'queries' or 'extend'")
        return manifest.manifest(asked.base)

    async def suggest_entity(self, asked: ReconcileRequest) -> dict[str, Any]:
        prefix, page = asked.parameters.get("prefix", ""), _page(asked)
        suggest = partial(entities.suggested, self._catalog, prefix, page)
        return {"result": await self._lanes.search(suggest, len(prefix))}

    async def suggest_property(self, asked: ReconcileRequest) -> dict[str, Any]:
        return _suggested([each.to_dict() for each in properties.ALL.values()], asked)

    async def suggest_type(self, asked: ReconcileRequest) -> dict[str, Any]:
        return _suggested([entities.TYPE], asked)

    async def propose(self, asked: ReconcileRequest) -> dict[str, Any]:
        limit = asked.count("limit") or len(properties.ALL)
        proposed = [each.to_dict() for each in properties.ALL.values()][:limit]
        type_id = asked.parameters.get("type") or entities.TYPE["id"]
        return {"type": type_id, "limit": limit, "properties": proposed}

    async def preview(self, asked: ReconcileRequest) -> Response:
        id = asked.parameters.get("id", "")
        return await self._lanes.look_up(partial(entities.preview, self._catalog, id, asked.base))


def routes(catalog: Catalog, lanes: Lanes) -> list[Route]:
    service = _Service(catalog, lanes)
    return [
        route("", service.endpoint),
        route("/", service.endpoint),  # A redirect would lack the header for CORS.
        route("/suggest/entity", service.suggest_entity),
        route("/suggest/property", service.suggest_property),
        route("/suggest/type", service.suggest_type),
        route("/properties", service.propose),
        route("/preview", service.preview),
    ]


def _page(asked: ReconcileRequest) -> slice:
    cursor = asked.count("cursor")
    return slice(cursor, cursor + _SUGGESTIONS) if cursor <= _LARGEST_CURSOR else slice(0, 0)


def _suggested(choices: list[dict[str, Any]], asked: ReconcileRequest) -> dict[str, Any]:
    prefix = asked.parameters.get("prefix", "").strip().casefold()
    fitting = [each for each in choices if prefix in f"{each['id']} {each['name']}".casefold()]
    return {"result": fitting[asked.count("cursor") :]}
