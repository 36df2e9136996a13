"""A collection's keys rather than its records: for scans, near spellings and masks in phrases."""

from __future__ import annotations

import heapq
import json
import math
from collections.abc import Collection, Iterator, Sequence
from itertools import groupby, islice
from typing import Any

from indexer.engines.protocol import KeyCount
from indexer.engines.solr.client import SolrClient
from indexer.engines.solr.schema import KIND, RECORD
from indexer.engines.solr.syntax import java_regex, literal, term
from indexer.engines.spelling import MOST_SIMILAR, first_letter_guesses, most_edits
from indexer.errors import QueryTooCostlyError
from indexer.query.masks import Pattern

MOST_EXPANSIONS = 50_000
_PAGE = 200
_SURROGATES = range(0xD800, 0xE000)
_CODE_POINTS = 0x110000


class SolrLexicon:
    """Solr lists the keys of deleted records too, so what users see is counted before."""

    def __init__(self, client: SolrClient, collection: str, shelved: Collection[str]) -> None:
        self._client = client
        self._collection = collection
        self._shelved = shelved

    def expand(self, field: str, pattern: Pattern, among: str, deadline: float | None) -> list[str]:
        """The keys that match the pattern, in the records that the query `among` finds."""
        facet = {
            "field": field,
            "prefix": pattern.prefix,
            "matches": java_regex(pattern),
            "method": "enum",  # walks the keys, where the default would load the whole field
            "enum.cache.minDf": 2**31 - 1,
            "exists": "true",
            "mincount": 1,
            "sort": "index",
            "limit": MOST_EXPANSIONS + 1,
        }
        params = {"q": among, "rows": 0, "facet": "true"}
        params |= {f"facet.{name}": value for name, value in facet.items()}
        answer = self._client.read(f"{self._collection}/select", params, deadline)
        keys = sorted(answer["facet_counts"]["facet_fields"][field])
        if len(keys) > MOST_EXPANSIONS:
            raise QueryTooCostlyError(
                f"a mask in a phrase stands for more than {MOST_EXPANSIONS:,} words",
                mend="give it more letters",
            )
        return keys

    def scan(
        self, fields: Sequence[str], start: str, limit: int, backwards: bool
    ) -> list[KeyCount]:
        walk = self._descending if backwards else self._ascending
        merged = heapq.merge(*(walk(field, start) for field in fields), reverse=backwards)
        keys = (key for key, _ in groupby(merged))
        found: list[KeyCount] = []
        while some := list(islice(keys, min(limit - len(found), _PAGE))):
            found += self._counted(fields, some)
        return found

    def similar(self, fields: Sequence[str], word: str) -> list[str]:
        from rapidfuzz.distance import OSA

        edits, near = most_edits(word), first_letter_guesses(word)
        # A filter for Solr to apply: about as long as the word, and with few letters that it lacks.
        own, shortest = f"[{literal(word)}]*+", max(len(word) - edits, 0)
        pattern = f"(?=.{{{shortest},{len(word) + edits}}}$){own}(?:.{own}){{0,{edits}}}"
        for field in fields:
            near.update(self._keys(field, MOST_EXPANSIONS, prefix=word[0], regex=pattern))
        for distance in range(edits + 1):
            keys = [key for key in near if key and OSA.distance(word, key) == distance]
            if found := by_frequency(self._counted(fields, keys)):
                return [key for key, _ in found[:MOST_SIMILAR]]
        return []

    def _ascending(self, field: str, start: str) -> Iterator[str]:
        while True:
            keys = self._keys(field, _PAGE, lower=start)
            yield from keys
            if len(keys) < _PAGE:
                return
            start = keys[-1] + "\0"

    def _descending(self, field: str, end: str) -> Iterator[str]:
        """Solr lists keys forwards only, so a stretch is halved until one page holds it."""
        stretches = [("", end)] if end else []
        while stretches:
            low, high = stretches.pop()
            keys = self._keys(field, _PAGE, lower=low, upper=high)
            if len(keys) < _PAGE:
                yield from reversed(keys)
            else:
                middle = between(keys[-1], high)
                stretches += [(low, middle), (middle, high)]

    def _keys(self, field: str, limit: int, **conditions: str) -> list[str]:
        params: dict[str, Any] = {"fl": field, "limit": limit, "sort": "index"}
        params |= {name: value for name, value in conditions.items() if value}
        params = {f"terms.{name}": value for name, value in params.items()}
        answer = self._client.read(f"{self._collection}/terms", params)
        return sorted(answer["terms"].get(field, ()))

    def _counted(self, fields: Sequence[str], keys: Sequence[str]) -> list[KeyCount]:
        """Those of the keys that live records have in any of the fields."""
        if not keys:
            return []
        facets = {
            f"k{number}": {
                "type": "query",
                "q": " ".join(term(field, key, self._shelved) for field in fields),
            }
            for number, key in enumerate(keys)
        }
        params = {"q": f"{KIND}:{RECORD}", "rows": 0, "json.facet": json.dumps(facets)}
        answer = self._client.read(f"{self._collection}/select", params)["facets"]
        counts = (answer.get(name, {}).get("count", 0) for name in facets)
        return [KeyCount(*each) for each in zip(keys, counts, strict=True) if each[1]]


def by_frequency(counts: list[KeyCount]) -> list[KeyCount]:
    return sorted(counts, key=lambda each: (-each.records, each.key))


def between(low: str, high: str) -> str:
    """A text from `low` up to, but without, `high` that is likely to part the keys between them.

    >>> between("acta", "journal"), between("journal of art", "journal of p")
    ('j', 'journal of h')
    """
    pairs = enumerate(zip(low, high, strict=False))
    place = next((place for place, (a, b) in pairs if a != b), len(low))
    if place + 1 < len(high):
        return high[: place + 1]
    ceiling = ord(high[place])
    for cut in range(place, len(low) + 1):
        floor = ord(low[cut]) if cut < len(low) else 0
        middle = math.isqrt((floor + 1) * ceiling)  # low code points are the frequent ones
        if floor < middle < ceiling and middle not in _SURROGATES:
            return low[:cut] + chr(middle)
        ceiling = _CODE_POINTS
    return low
