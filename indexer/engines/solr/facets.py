"""Exact facets from several shards.

Solr merges each shard's most frequent keys, and so can miss a key that is spread thinly over all of
them. Here the shards name all their keys, or the facet is refused.
"""

from __future__ import annotations

import json
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any

from indexer.engines.protocol import KeyCount
from indexer.engines.solr.client import Params
from indexer.engines.solr.lexicon import by_frequency
from indexer.engines.solr.schema import ROUTE
from indexer.errors import QueryTooCostlyError
from indexer.keys.document import ID

MOST_KEYS = 1_000_000
_FEW_KEYS = 2000  # enough for codes and years
_SHELVES = {"domain": {"join": {"from": ID, "to": ROUTE, "method": "topLevelDV"}}}


def facet_params(fields: Sequence[str], shelved: Collection[str]) -> dict[str, str]:
    """To go with a search. For a field with few keys, that is all it takes."""
    return _params(fields, shelved, limit=_FEW_KEYS, overrequest=0)


def read_facets(
    answer: Any,
    fields: Sequence[str],
    shelved: Collection[str],
    limit: int | None,
    ask_again: Callable[[Params], Any],
) -> dict[str, list[KeyCount]]:
    found = {field: _facet(answer, field) for field in fields}
    if cut := [field for field in fields if len(found[field].get("buckets", ())) >= _FEW_KEYS]:
        most = 2 * MOST_KEYS  # Solr only estimates the number of keys
        wanted = most if limit is None else min(max(limit, 1), most)
        answer = ask_again(
            _params(cut, shelved, limit=wanted, overrequest=most - wanted, numBuckets=True)
        )
        found |= {field: _facet(answer, field) for field in cut}
    return {field: _counts(field, facet)[:limit] for field, facet in found.items()}


def _params(fields: Sequence[str], shelved: Collection[str], **options: Any) -> dict[str, str]:
    facets = {
        f"by_{field}": {
            "type": "terms",
            "field": field,
            **options,
            **(_SHELVES if field in shelved else {}),
        }
        for field in fields
    }
    return {"json.facet": json.dumps(facets)} if facets else {}


def _facet(answer: Any, field: str) -> Any:
    return answer["facets"].get(f"by_{field}", {})


def _counts(field: str, facet: Mapping[str, Any]) -> list[KeyCount]:
    if facet.get("numBuckets", 0) > MOST_KEYS:
        raise QueryTooCostlyError(
            f"the hits have more than {MOST_KEYS:,} values of the facet {field}",
            mend="narrow the search",
        )
    return by_frequency([KeyCount(each["val"], each["count"]) for each in facet.get("buckets", ())])
