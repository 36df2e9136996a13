"""Lists of keys rather than of records: scans and near spellings."""

from __future__ import annotations

import heapq
from collections.abc import Iterator, Sequence
from itertools import groupby, islice

import numpy as np

from indexer.engines.protocol import KeyCount
from indexer.engines.spelling import MOST_SIMILAR, first_letter_guesses, most_edits
from indexer.engines.whoosh.codec.layout import run_starts
from indexer.engines.whoosh.parts import Sources
from indexer.engines.whoosh.segment import BareSegment
from indexer.engines.whoosh.title_sets import Flags


def scan(
    sources: Sources, live: Flags, fields: Sequence[str], start: str, backwards: bool
) -> Iterator[KeyCount]:
    walks = [
        _walk(part.segment, field, start.encode(), backwards)
        for field in fields
        for part in sources(field)
    ]
    for text, _ in groupby(heapq.merge(*walks, reverse=backwards)):
        if count := _count(sources, live, fields, text):
            yield KeyCount(text.decode(), count)


def similar(sources: Sources, live: Flags, fields: Sequence[str], word: str) -> list[str]:
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    edits, near = most_edits(word), first_letter_guesses(word)
    for field in fields:
        for part in sources(field):
            near.update(part.segment.lexicon.near(field, word, edits))
    matches = process.extract(
        word, sorted(near), scorer=OSA.distance, score_cutoff=edits, limit=None
    )
    for _, equally_near in groupby(matches, lambda match: match[1]):
        counts = {text: _count(sources, live, fields, text.encode()) for text, *_ in equally_near}
        if found := sorted(filter(counts.get, counts), key=lambda text: (-counts[text], text)):
            return list(islice(found, MOST_SIMILAR))
    return []


def _walk(segment: BareSegment, field: str, start: bytes, backwards: bool) -> Iterator[bytes]:
    terms, first = segment.terms.field(field), segment.terms.first_from(field, start)
    ahead = reversed(range(terms.start, first)) if backwards else range(first, terms.stop)
    return map(segment.terms.text, ahead)


def _count(sources: Sources, live: Flags, fields: Sequence[str], text: bytes) -> int:
    """The live records that have the key in any of the fields."""
    found = [np.empty(0, np.intp)]
    for field in fields:
        for part in sources(field):
            if len(docs := part.segment.with_term(field, text)):
                found.append(part.titles(docs))
    titles = np.sort(np.concatenate(found), kind="stable")
    titles = titles[titles >= 0]
    return int(np.count_nonzero(live[titles[run_starts(titles)[:-1]]])) if len(titles) else 0
