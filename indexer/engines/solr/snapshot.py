"""Searching one collection."""

from __future__ import annotations

import json
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, partial
from itertools import islice
from typing import Any

from indexer.document import ID
from indexer.engines.protocol import Answer, KeyCount, Request, Stored
from indexer.engines.solr import syntax
from indexer.engines.solr.client import Client, Params
from indexer.engines.solr.head import Head
from indexer.engines.solr.lexicon import Lexicon, by_frequency
from indexer.engines.solr.schema import (
    CONTENT,
    FORMAT,
    KIND,
    LENGTH,
    ORDER,
    RECORD,
    REDIRECT,
    TITLE,
    YEAR,
)
from indexer.errors import StorageError

_PAGE = 2000
_SMALL_PAGE = 200  # up to here, shards send whole hits at once, which saves a round
_DEEPEST_PAGE = 10_000  # beyond it, a cursor spares Solr's memory
_SPARE_FACET_KEYS = 10_000

_RECORDS, _REDIRECTS = f"{KIND}:{RECORD}", f"{KIND}:{REDIRECT}"
_SORTS = {
    "title": f"{ORDER} asc",
    "-title": f"{ORDER} desc",
    "year": f"{YEAR} asc,{ORDER} asc",
    "-year": f"{YEAR} desc,{ORDER} asc",
}


class SolrSnapshot:
    """It stays with its collection when the alias moves on, but sees updates to that."""

    def __init__(self, client: Client, head: Head) -> None:
        self.head = head
        self.state = head.state
        self._client = client
        self._lexicon = Lexicon(client, head.collection)

    @property
    def size(self) -> int:
        return self._count(_RECORDS)

    def search(self, request: Request) -> Answer:
        deadline = None if request.timeout is None else time.monotonic() + request.timeout
        query = self._query(request, deadline)
        start, limit = request.offset, request.limit
        end = None if limit is None else start + limit
        at_once = limit == 0 or (end is not None and end <= _DEEPEST_PAGE)
        page: dict[str, Any] = {"rows": 0}
        if at_once and limit:
            small = start + limit <= _SMALL_PAGE
            page = {"start": start, "rows": limit, "distrib.singlePass": small}
        elif not at_once:
            page = {"rows": _PAGE, "cursorMark": "*"}
        answer = self._select(query | page | _facet_params(request), deadline)
        total, documents = answer["response"]["numFound"], answer["response"]["docs"]
        if not at_once:
            documents = islice(self._following(query, answer), start, end) if start < total else ()
        elif len(documents) < min(limit or 0, total - start):
            raise StorageError("the index changed during the search: try again")
        facets = {field: _facet(answer, field) for field in request.facets}
        return Answer(total, map(_stored, documents), facets)

    def scan(
        self, fields: Sequence[str], start: str, limit: int, *, backwards: bool = False
    ) -> list[KeyCount]:
        return self._lexicon.scan(fields, start, limit, backwards)

    def similar(self, fields: Sequence[str], word: str) -> Sequence[str]:
        return self._lexicon.similar(fields, word) if word else []

    def fetch(self, ids: Sequence[str]) -> Mapping[str, Stored]:
        return {each[ID]: _stored(each) for each in self._documents(_RECORDS, ids)}

    def records(self) -> Iterator[str]:
        return (each[CONTENT] for each in self._documents(_RECORDS))

    def redirects(self, ids: Sequence[str] | None = None) -> Mapping[str, str]:
        return {each[ID]: each[CONTENT] for each in self._documents(_REDIRECTS, ids)}

    def details(self) -> Mapping[str, Any]:
        return {
            "engine": "solr",
            "format": FORMAT,
            "collection": self.head.collection,
            **self.head.layout._asdict(),
            "redirects": self._count(_REDIRECTS),
        }

    def _query(self, request: Request, deadline: float | None) -> dict[str, Any]:
        plan, expand = request.plan, cache(partial(self._lexicon.expand, deadline=deadline))
        query = {"q": "*:*", "fq": f"+{_RECORDS} +{syntax.matching(plan.where, expand)}"}
        sort = _SORTS.get(request.sort)
        if sort is None:
            sort = f"{LENGTH} asc," * plan.shorter_first + _SORTS["title"]
            if plan.boosts and request.limit != 0:
                query["q"], sort = syntax.scoring(plan, expand), f"score desc,{sort}"
        return query | {"sort": f"{sort},{ID} asc"}  # a cursor needs the id, though no tie is left

    def _documents(self, kind: str, ids: Sequence[str] | None = None) -> Iterator[Any]:
        wanted = kind if ids is None else f"+{kind} +{syntax.any_term(ID, ids)}"
        query = {"q": "*:*", "fq": wanted, "sort": f"{ID} asc"}
        return self._following(query, self._select(query | {"rows": _PAGE, "cursorMark": "*"}))

    def _following(self, query: Params, answer: Any) -> Iterator[Any]:
        """The documents of a cursor's first answer, and those of all further ones."""
        yield from answer["response"]["docs"]
        while answer["response"]["docs"] and answer["response"]["numFound"] > _PAGE:
            answer = self._select({**query, "rows": _PAGE, "cursorMark": answer["nextCursorMark"]})
            yield from answer["response"]["docs"]

    def _count(self, query: str) -> int:
        return count(self._client, self.head.collection, query)

    def _select(self, params: Params, deadline: float | None = None) -> Any:
        params = {"fl": f"{ID},{TITLE},{CONTENT}", **params}
        return self._client.read(f"{self.head.collection}/select", params, deadline)


def count(client: Client, collection: str, query: str) -> int:
    return int(client.read(f"{collection}/select", {"q": query, "rows": 0})["response"]["numFound"])


def _stored(document: Mapping[str, str]) -> Stored:
    return Stored(document[ID], document.get(TITLE, ""), document[CONTENT])


def _facet_params(request: Request) -> dict[str, str]:
    """Each shard names far more keys than are wanted, and is then asked for counts it left out."""
    facet = {
        "type": "terms",
        "limit": -1 if request.facet_limit is None else min(request.facet_limit, 2**30),
        "overrequest": _SPARE_FACET_KEYS,
        "refine": True,
    }
    facets = {f"by_{field}": facet | {"field": field} for field in request.facets}
    return {"json.facet": json.dumps(facets)} if facets else {}


def _facet(answer: Any, field: str) -> list[KeyCount]:
    buckets: Iterable[Any] = answer["facets"].get(f"by_{field}", {}).get("buckets", ())
    return by_frequency([KeyCount(bucket["val"], bucket["count"]) for bucket in buckets])
