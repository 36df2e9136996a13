"""Searching one collection."""

from __future__ import annotations

import json
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, partial
from itertools import islice
from typing import Any, Literal

import numpy as np
from more_itertools import chunked

from indexer.engines.fingerprints import FINGERPRINT, Fingerprints, fingerprint
from indexer.engines.protocol import (
    Answer,
    HoldingsCount,
    Kept,
    KeyCount,
    Removal,
    Request,
    Stored,
    StoredShelf,
)
from indexer.engines.solr import syntax
from indexer.engines.solr.client import Params, SolrClient
from indexer.engines.solr.cluster import Cluster
from indexer.engines.solr.facets import facet_params, read_facets
from indexer.engines.solr.head import Head
from indexer.engines.solr.lexicon import SolrLexicon
from indexer.engines.solr.schema import (
    CONTENT,
    FINGERPRINTS,
    KIND,
    LENGTH,
    NAMES,
    ORDER,
    RECORD,
    REDIRECT,
    ROUTE,
    SHELF,
    TITLE,
    TOMBSTONE,
    WAITING,
    YEAR,
    has_field,
    shelf_id,
)
from indexer.errors import StorageError
from indexer.keys.document import ID
from indexer.query.held import shelf_fields

_PAGE = 2000
_SMALL_PAGE = 200  # up to here, shards send whole hits at once, which saves a round
_DEEPEST_PAGE = 10_000  # beyond it, a cursor spares Solr's memory
_STRIDE = 20_000  # ids a request, where a cursor passes over hits

_RECORDS, _REDIRECTS = f"{KIND}:{RECORD}", f"{KIND}:{REDIRECT}"
_REMOVALS, _SHELVES = f"{KIND}:({REDIRECT} {TOMBSTONE})", f"{KIND}:({SHELF} {WAITING})"
_STORED = f"{ID},{TITLE},{CONTENT}"
_SORTS = {
    "title": f"{ORDER} asc",
    "-title": f"{ORDER} desc",
    "year": f"{YEAR} asc,{ORDER} asc",
    "-year": f"{YEAR} desc,{ORDER} asc",
}


class SolrSnapshot:
    """It stays with its collection when the alias moves on, but sees updates to that."""

    def __init__(self, client: SolrClient, head: Head) -> None:
        self.head = head
        self.state = head.state
        self._client = client
        self._shelved = shelf_fields(head.state.profile.keys)
        self._lexicon = SolrLexicon(client, head.collection, self._shelved)

    @property
    def size(self) -> int:
        return self._count(_RECORDS)

    def search(self, request: Request) -> Answer:
        deadline = None if request.timeout is None else time.monotonic() + request.timeout
        query = self._query(request, deadline)
        start, limit = request.offset, request.limit
        at_once = limit is not None and (not limit or start + limit <= _DEEPEST_PAGE)
        page: dict[str, Any] = {"rows": 0}
        if at_once and limit:
            small = start + limit <= _SMALL_PAGE
            page = {"start": start, "rows": limit, "distrib.singlePass": small}
        elif not at_once and not start:
            page = _cursor_page("*")
        answer = self._select(query | page | facet_params(request.facets, self._shelved), deadline)
        total, documents = answer["response"]["numFound"], answer["response"]["docs"]
        if at_once:
            if len(documents) < min(limit or 0, total - start):
                raise StorageError("the index changed during the search: try again")
        elif start < total:
            first = self._from_offset(query, start, deadline) if start else answer
            documents = islice(self._following(query, first), limit)
        hits = {"q": "*:*", "fq": query["fq"], "rows": 0}
        facets = read_facets(
            answer,
            request.facets,
            self._shelved,
            request.facet_limit,
            lambda params: self._select({**hits, **params}, deadline),
        )
        return Answer(total, map(_stored, documents), facets)

    def scan(
        self, fields: Sequence[str], start: str, limit: int, *, backwards: bool = False
    ) -> list[KeyCount]:
        return self._lexicon.scan(fields, start, limit, backwards)

    def similar(self, fields: Sequence[str], word: str) -> Sequence[str]:
        return self._lexicon.similar(fields, word) if word else []

    def fetch(self, ids: Sequence[str]) -> Mapping[str, Stored]:
        return {each[ID]: _stored(each) for each in self._documents(_RECORDS, ids)}

    def records(self) -> Iterator[Kept]:
        fields = (
            f"{CONTENT},{FINGERPRINTS}" if has_field(FINGERPRINTS, self.head.format) else CONTENT
        )
        for each in self._documents(_RECORDS, fields=fields):
            fingerprints = _fingerprints(each.get(FINGERPRINTS, ()))
            yield Kept(each[CONTENT], int(fingerprints["digest"][0]) if len(fingerprints) else 0)

    def removals(self, ids: Sequence[str] | None = None) -> Mapping[str, Removal]:
        found = self._documents(_REMOVALS, ids)
        return {each[ID]: Removal(each.get(CONTENT), each.get(TITLE, "")) for each in found}

    def fingerprints(self, of: Literal["titles", "shelves"]) -> Fingerprints:
        ids, counts, fingerprints = [], [], bytearray()
        kind = _RECORDS if of == "titles" else _SHELVES
        for each in self._documents(kind, fields=f"{ROUTE},{FINGERPRINTS}", rows=_STRIDE):
            ids.append(each[ROUTE])
            counts.append(len(each[FINGERPRINTS]))
            fingerprints += bytes.fromhex("".join(each[FINGERPRINTS]))
        ends = np.cumsum(counts)

        def holders(places: Any) -> list[str]:
            return [ids[n] for n in np.unique(np.searchsorted(ends, places, side="right")).tolist()]

        return Fingerprints(np.frombuffer(fingerprints, FINGERPRINT), holders)

    def shelves(self, ids: Sequence[str] | None = None) -> Iterator[StoredShelf]:
        wanted = None if ids is None else list(map(shelf_id, ids))
        waiting = {each[ID] for each in self._documents(f"{KIND}:{WAITING}", wanted, fields=ID)}
        for each in self._documents(_SHELVES, wanted):
            title_id = each[ID].removeprefix(shelf_id(""))
            yield StoredShelf(title_id, each[CONTENT], each[ID] in waiting)

    def shelves_naming(self, names: Iterable[str]) -> set[str]:
        found: set[str] = set()
        keys = (fingerprint(name).hex()[:16] for name in (names if self._count(_SHELVES) else ()))
        for some in chunked(keys, _STRIDE):
            shelves = self._documents(syntax.any_term(NAMES, some), fields=ROUTE)
            found.update(each[ROUTE] for each in shelves)
        return found

    def holdings(self) -> HoldingsCount:
        return self.head.holdings

    def lost(self, *, holdings_only: bool = False) -> list[str]:
        """Solr answers whole or not at all."""
        return []

    def details(self) -> Mapping[str, Any]:
        head = self.head
        return {
            "engine": "solr",
            "format": head.format,
            "collection": head.collection,
            **head.layout._asdict(),
            "redirects": self._count(_REDIRECTS),
            "rollback": bool(head.previous)
            and head.previous in Cluster(self._client).collections(),
        }

    def _query(self, request: Request, deadline: float | None) -> dict[str, Any]:
        plan, expand = request.plan, cache(partial(self._lexicon.expand, deadline=deadline))
        query = {
            "q": "*:*",
            "fq": f"+{_RECORDS} +{syntax.matching(plan.where, expand, self._shelved)}",
        }
        sort = _SORTS.get(request.sort)
        if sort is None:
            sort = f"{LENGTH} asc," * plan.shorter_first + _SORTS["title"]
            if plan.boosts and request.limit != 0:
                query["q"], sort = syntax.scoring(plan, expand, self._shelved), f"score desc,{sort}"
        return query | {"sort": f"{sort},{ID} asc"}  # a cursor needs the id, though no tie is left

    def _documents(
        self,
        kind: str,
        ids: Sequence[str] | None = None,
        *,
        fields: str = _STORED,
        rows: int = _PAGE,
    ) -> Iterator[Any]:
        wanted = kind if ids is None else f"+{kind} +{syntax.any_term(ID, ids)}"
        query = {"q": "*:*", "fq": wanted, "sort": f"{ID} asc", "fl": fields, "rows": rows}
        return self._following(query, self._select(query | {"cursorMark": "*"}))

    def _from_offset(self, query: Params, offset: int, deadline: float | None) -> Any:
        """A cursor's answer that starts with this hit. Of those before, only ids are sent."""
        cursor = "*"
        for passed in range(0, offset, _STRIDE):
            stride = {"fl": ID, "rows": min(_STRIDE, offset - passed), "cursorMark": cursor}
            cursor = self._select({**query, **stride}, deadline)["nextCursorMark"]
        return self._select({**query, **_cursor_page(cursor)}, deadline)

    def _following(self, query: Params, answer: Any) -> Iterator[Any]:
        """The documents of a cursor's first answer, and those of all further ones."""
        rows = query.get("rows", _PAGE)
        yield from answer["response"]["docs"]
        while answer["response"]["docs"] and answer["response"]["numFound"] > rows:
            answer = self._select({**query, "rows": rows, "cursorMark": answer["nextCursorMark"]})
            yield from answer["response"]["docs"]

    def _count(self, query: str) -> int:
        return count(self._client, self.head.collection, query)

    def _select(self, params: Params, deadline: float | None = None) -> Any:
        params = {"fl": _STORED, **params}
        return self._client.read(f"{self.head.collection}/select", params, deadline)


def count(client: SolrClient, collection: str, query: str) -> int:
    return int(client.read(f"{collection}/select", {"q": query, "rows": 0})["response"]["numFound"])


def count_holdings(client: SolrClient, collection: str) -> HoldingsCount:
    sums = {
        name: {"type": "query", "q": query, "facet": {"sum": f"sum({LENGTH})"}}
        for name, query in (("total", _SHELVES), ("waiting", f"{KIND}:{WAITING}"))
    }
    params = {"q": _SHELVES, "rows": 0, "json.facet": json.dumps(sums)}
    found = client.read(f"{collection}/select", params)["facets"]
    return HoldingsCount(*(int(found.get(name, {}).get("sum", 0)) for name in sums))


def _fingerprints(spelled: Iterable[str]) -> Any:
    return np.frombuffer(bytes.fromhex("".join(spelled)), FINGERPRINT)


def _cursor_page(cursor: str) -> dict[str, Any]:
    return {"rows": _PAGE, "cursorMark": cursor}


def _stored(document: Mapping[str, str]) -> Stored:
    return Stored(document[ID], document.get(TITLE, ""), document[CONTENT])
