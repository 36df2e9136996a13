"""Batches of queries, and their candidates."""

from __future__ import annotations

from typing import Any, NamedTuple

from starlette.exceptions import HTTPException

from indexer.catalog import Catalog
from indexer.errors import UsageError
from indexer.lists import headings, values
from indexer.lists.verdicts import SURE, RowQuestion, verdict
from indexer.query.placeholders import searchable
from indexer.web.reconcile import entities

MOST_QUERIES = 50
MOST_CANDIDATES = 25
_CANDIDATES = 5
_ROLES = ("title", "issn", "year", "publisher", "carrier")
_MOST_ISSNS = 10


class ReconcileQuery(NamedTuple):
    question: RowQuestion
    limit: int
    ignored: list[str]
    """The properties that say nothing to a find."""


def read(batch: dict[str, Any]) -> dict[str, ReconcileQuery]:
    if len(batch) > MOST_QUERIES:
        raise HTTPException(413, f"a batch can have {MOST_QUERIES} queries at most")
    queries = {}
    for key, query in batch.items():
        try:
            queries[key] = _query(query)
        except UsageError as error:
            raise UsageError(f"query {key[:40]!r}: {error}") from None
    return queries


def result(catalog: Catalog, query: ReconcileQuery) -> dict[str, Any]:
    remarks: dict[str, Any] = {"ignored": query.ignored} if query.ignored else {}
    if not (query.question.name or query.question.issns):
        return {"result": [], **remarks}
    try:
        found = query.question.ask(catalog, query.limit)
    except UsageError as error:  # One odd cell must not cost its batch.
        return {"result": [], "error": str(error), **remarks}
    candidates, score = [], 100
    for hit in found.hits:
        entity = entities.entity(hit.serial)
        score = min(score, hit.score)  # OpenRefine sorts by it, and then looks at the first.
        candidates.append(
            entity
            | {
                "description": f"{entity['description']} ({hit.reason})".strip(),
                "type": [entities.TYPE],
                "score": score,
                "match": hit is found.hits[0] and verdict(found) == SURE,
            }
        )
    return {"result": candidates, **remarks}


def _query(query: Any) -> ReconcileQuery:
    if not isinstance(query, dict) or not query.keys() & {"query", "properties"}:
        raise UsageError("it must be an object with 'query' or 'properties'")
    limit = query.get("limit") or _CANDIDATES
    if not isinstance(limit, int | float) or not limit >= 1:
        raise UsageError("limit must be a number from 1")
    given, ignored = _properties(query.get("properties") or [])

    def first(role: str) -> str:
        return next(iter(given.get(role, ())), "")

    numbers = given.get("issn", [])
    issns = tuple(dict.fromkeys(issn for each in numbers for issn in values.issns(each)))
    question = RowQuestion(
        _text(query.get("query")) or first("title"),
        issns[:_MOST_ISSNS],
        values.year(first("year")),
        first("publisher") or None,
        values.carrier(first("carrier")),
        is_book=not issns and any(map(values.is_isbn, numbers)),
    )
    return ReconcileQuery(question, int(min(limit, MOST_CANDIDATES)), ignored)


def _properties(properties: Any) -> tuple[dict[str, list[str]], list[str]]:
    """A property's id is read like a column's heading, so ``eISSN`` is as good as ``issn``."""
    if not isinstance(properties, list) or not all(
        isinstance(each, dict) and isinstance(each.get("pid"), str) and "v" in each
        for each in properties
    ):
        raise UsageError("properties must be a list of objects with 'pid' and 'v'")
    given: dict[str, list[str]] = {}
    ignored = []
    for each in properties:
        if (meaning := headings.meaning(each["pid"])) and meaning.role in _ROLES:
            texts = map(_text, each["v"] if isinstance(each["v"], list) else [each["v"]])
            given.setdefault(meaning.role, []).extend(filter(None, texts))
        else:
            ignored.append(each["pid"])
    return given, ignored


def _text(value: Any) -> str:
    if isinstance(value, dict):  # a cell that has been reconciled itself
        value = value.get("name") or value.get("id")
    if isinstance(value, dict | list):
        raise UsageError("a name or a value must be a text or a number")
    return "" if value is None else " ".join(searchable(str(value)).split())
