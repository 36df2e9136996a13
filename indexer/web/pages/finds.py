"""Leading a hit list with the journals that the text may name.

The list holds the best finds and all that has the words, each once, so that its total, its pages
and its facets are those of one set.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from indexer.catalog import Catalog
from indexer.finding import Found, costs
from indexer.keys.document import ordered_keys
from indexer.profile import Profile
from indexer.query.languages.plain import MOST_CHARACTERS
from indexer.query.tree import Or, Query
from indexer.searching.results import Hit

Search = Callable[[Query, Sequence[Query], int, int | None], list[Hit]]
"""Takes a query, further filters, an offset and a limit."""

_MOST_FINDS = 5
_LEAST_SCORE = 55
_LEAST_BEFORE_OTHERS = costs.FULL_SCORE - costs.LIKELY
_BEHIND_THE_FIRST = 10


def is_wanted(text: str) -> bool:
    """Whoever truncates or quotes has said precisely what to look for."""
    return bool(text) and "*" not in text and not text[0] == text[-1] == '"'


def best(text: str, catalog: Catalog, *, has_rivals: bool) -> Found:
    """A find has to be nearer to stand before other hits, or another reading, than alone."""
    found = catalog.find(text[:MOST_CHARACTERS], limit=_MOST_FINDS)
    least = _LEAST_BEFORE_OTHERS if has_rivals else _LEAST_SCORE
    least = max([least, *(hit.score - _BEHIND_THE_FIRST for hit in found.hits)])
    near = [hit for hit in found.hits if hit.score >= least]
    return replace(found, hits=near or found.hits[: 1 if found.sure else 0])


def query_for(found: Found, profile: Profile) -> Query:
    return Or(tuple(_itself(hit, profile) for hit in found.hits))


def leading(
    found: Found, finds: Query, words: Query, search: Search, offset: int, limit: int
) -> list[Hit]:
    """One page of the finds that pass the filters, followed by the other hits of the words."""
    namesakes = {hit.id: hit for hit in search(finds, [], 0, None)}
    first = [*(hit for hit in found.hits if namesakes.pop(hit.id, None)), *namesakes.values()]
    shown = first[offset : offset + limit]
    return shown + search(words, [~finds], max(offset - len(first), 0), limit - len(shown))


def _itself(hit: Hit, profile: Profile) -> Query:
    """A record without a number is asked for by its title, which brings its namesakes too."""
    if idn := hit.serial.idn:
        return Query.phrase(idn, key="idn")
    if zdb_id := hit.serial.zdb_id:
        return Query.phrase(zdb_id, key="zdb")
    titles = ordered_keys(hit.record, profile).get("tst", ())
    return Or(tuple(Query.phrase(title, key="tst") for title in titles[:1]))
