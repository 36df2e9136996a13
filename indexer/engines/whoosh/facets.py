"""Counting the keys of a field among the hits, in time that follows the number of hits."""

from __future__ import annotations

import threading
from collections import Counter
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from indexer.engines.protocol import KeyCount
from indexer.engines.whoosh.codec.layout import Ints, ranges, run_starts
from indexer.engines.whoosh.parts import Searched, Sources
from indexer.engines.whoosh.title_sets import Flags, TitleSet

_KEY_NUMBER = np.uint16
_KEY_BITS = 16
_MOST_KEYS = 1 << _KEY_BITS  # codes, years and libraries, but no words or numbers
_TITLES_AT_ONCE = 50_000


class Facets:
    """Those of one commit. A field gets its `_KeysByTitle` when it is first asked for."""

    def __init__(self, sources: Sources, live: Flags) -> None:
        self._sources, self._live = sources, live
        self._tables: dict[str, _KeysByTitle | None] = {}
        self._making = threading.Lock()

    def prepare(self, fields: Sequence[str]) -> None:
        """That takes seconds for the whole ZDB, but once: it is no part of a search's time."""
        for field in fields if len(self._live) else ():  # without titles, nothing is counted
            self._table(field)

    def count(
        self, field: str, hits: TitleSet, limit: int | None, check_time: Callable[[], None]
    ) -> list[KeyCount]:
        check_time()
        if not hits:
            return []
        if table := self._table(field):
            return table.count(hits, limit)
        counts = _count_by_keys(self._sources(field), field, hits.flags, check_time)
        ranked = sorted((-count, key) for key, count in counts.items())
        return [KeyCount(key, -count) for count, key in ranked[:limit]]

    def _table(self, field: str) -> _KeysByTitle | None:
        if field not in self._tables:
            with self._making:
                if field not in self._tables:
                    parts = [p for p in self._sources(field) if p.segment.terms.field(field)]
                    keys = _few_keys(parts, field)
                    table = None if keys is None else _KeysByTitle(parts, field, keys, self._live)
                    self._tables[field] = table
        return self._tables[field]


class _KeysByTitle:
    """A field turned round: the numbers of each live title's keys, two bytes each."""

    def __init__(self, parts: Sequence[Searched], field: str, keys: list[str], live: Flags) -> None:
        self._keys, self._live = keys, live
        self._starts = np.zeros(len(live), np.uint32)
        self._sizes = np.zeros(len(live), np.uint32)
        self._totals = np.zeros(len(keys), np.int64)
        number_of = {key: number for number, key in enumerate(keys)}
        pieces, filled = [np.empty(0, _KEY_NUMBER)], 0
        for titles, numbers in _pairs(parts, field, number_of, live):
            bounds = run_starts(titles)
            firsts = bounds[:-1]
            self._starts[titles[firsts]] = filled + firsts
            self._sizes[titles[firsts]] = np.diff(bounds)
            self._totals += np.bincount(numbers, minlength=len(keys))
            pieces.append(numbers)
            filled += len(numbers)
        self._numbers = np.concatenate(pieces)

    def count(self, hits: TitleSet, limit: int | None) -> list[KeyCount]:
        if 2 * len(hits) > len(self._live):
            counts = self._totals - self._counts(np.flatnonzero(self._live & ~hits.flags))
        else:
            counts = self._counts(hits.numbers)
        found = np.flatnonzero(counts)
        best = found[np.argsort(-counts[found], kind="stable")[:limit]]
        keys = map(self._keys.__getitem__, best.tolist())
        return [*map(KeyCount, keys, counts[best].tolist())]

    def _counts(self, titles: Ints) -> Ints:
        counts = np.zeros(len(self._keys), np.int64)
        for start in range(0, len(titles), _TITLES_AT_ONCE):
            some = titles[start : start + _TITLES_AT_ONCE]
            numbers = self._numbers[ranges(self._starts[some], self._sizes[some])]
            counts += np.bincount(numbers, minlength=len(counts))
        return counts


def _few_keys(parts: Sequence[Searched], field: str) -> list[str] | None:
    """All keys of the field in order, unless there are too many."""
    keys: set[str] = set()
    for part in parts:
        if len(part.segment.terms.field(field)) > _MOST_KEYS:
            return None
        keys.update(part.segment.terms.texts(part.segment.lexicon.starting(field, "")))
        if len(keys) > _MOST_KEYS:
            return None
    return sorted(keys)


def _pairs(
    parts: Sequence[Searched], field: str, number_of: dict[str, int], live: Flags
) -> Iterator[tuple[Ints, Ints]]:
    """For each segment its live titles in order, each once for each key; and those keys."""
    for part in parts:
        texts, docs, starts = part.segment.whole_field(field)
        own = np.array([number_of[text] for text in texts])
        titles = part.titles(docs).astype(np.int64)
        pairs = titles << _KEY_BITS | np.repeat(own, np.diff(starts, append=len(docs)))
        pairs = np.sort(pairs[(titles >= 0) & live.take(titles, mode="clip")])
        yield pairs >> _KEY_BITS, pairs.astype(_KEY_NUMBER)


def _count_by_keys(
    parts: Sequence[Searched], field: str, hits: Flags, check_time: Callable[[], None]
) -> Counter[str]:
    """The slow way, which passes over the whole field."""
    counts: Counter[str] = Counter()
    for part in parts:
        check_time()
        if part.segment.terms.field(field):
            texts, docs, starts = part.segment.whole_field(field)
            titles = part.titles(docs)
            is_hit = (titles >= 0) & hits.take(titles, mode="clip")
            found = np.add.reduceat(is_hit, starts, dtype=np.int32)
            for term in np.flatnonzero(found).tolist():
                counts[texts[term]] += found.item(term)
    return counts
