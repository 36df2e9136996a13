"""Lists of keys rather than of records: facets, scans and near spellings."""

from __future__ import annotations

import heapq
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby, islice

import numpy as np

from indexer.engines.protocol import KeyCount
from indexer.engines.spelling import MOST_SIMILAR, first_letter_guesses, most_edits
from indexer.engines.whoosh.codec.layout import run_starts
from indexer.engines.whoosh.matching import Flags, Matcher, Part
from indexer.engines.whoosh.segment import Segment


def facet(
    parts: Sequence[Part], flags: Flags, field: str, limit: int | None, matcher: Matcher
) -> list[KeyCount]:
    counts: Counter[str] = Counter()
    for segment, span in parts:
        matcher.check_time()
        if segment.terms.field(field) and flags[span].any():
            texts, docs, starts = segment.whole_field(field)
            found = np.add.reduceat(flags[span].take(docs), starts, dtype=np.int32)
            terms = np.flatnonzero(found)
            for term, count in zip(terms.tolist(), found[terms].tolist(), strict=True):
                counts[texts[term]] += count
    ranked = ((-count, key) for key, count in counts.items())
    best = sorted(ranked) if limit is None else heapq.nsmallest(limit, ranked)
    return [KeyCount(key, -count) for count, key in best]


def scan(
    parts: Sequence[Part], live: Flags, fields: Sequence[str], start: str, backwards: bool
) -> Iterator[KeyCount]:
    walks = [
        _walk(part.segment, field, start.encode(), backwards) for part in parts for field in fields
    ]
    for text, _ in groupby(heapq.merge(*walks, reverse=backwards)):
        if count := _count(parts, live, fields, text):
            yield KeyCount(text.decode(), count)


def similar(parts: Sequence[Part], live: Flags, fields: Sequence[str], word: str) -> list[str]:
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    edits, near = most_edits(word), first_letter_guesses(word)
    for segment, _ in parts:
        for field in fields:
            near.update(segment.lexicon.near(field, word, edits))
    matches = process.extract(
        word, sorted(near), scorer=OSA.distance, score_cutoff=edits, limit=None
    )
    for _, equally_near in groupby(matches, lambda match: match[1]):
        counts = {text: _count(parts, live, fields, text.encode()) for text, *_ in equally_near}
        if found := sorted(filter(counts.get, counts), key=lambda text: (-counts[text], text)):
            return list(islice(found, MOST_SIMILAR))
    return []


def _walk(segment: Segment, field: str, start: bytes, backwards: bool) -> Iterator[bytes]:
    terms, first = segment.terms.field(field), segment.terms.first_from(field, start)
    ahead = reversed(range(terms.start, first)) if backwards else range(first, terms.stop)
    return map(segment.terms.text, ahead)


def _count(parts: Sequence[Part], live: Flags, fields: Sequence[str], text: bytes) -> int:
    """The live records that have the key in any of the fields."""
    count = 0
    for segment, span in parts:
        if found := [docs for field in fields if len(docs := segment.with_term(field, text))]:
            docs = np.sort(np.concatenate(found), kind="stable")
            count += int(np.count_nonzero(live[span][docs[run_starts(docs)[:-1]]]))
    return count
