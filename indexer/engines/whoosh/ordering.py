"""Putting hits in order without sorting all of them.

What counts before the title is one number for each hit, and settles most of a page. Within a
segment, document numbers are title order. So real sort keys are read only to merge the few best
hits of each segment.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice

import numpy as np

from indexer.engines.protocol import Request, Stored
from indexer.engines.whoosh.codec.layout import Ints
from indexer.engines.whoosh.matching import Matcher
from indexer.engines.whoosh.parts import TitlePart
from indexer.engines.whoosh.segment import Segment

_NO_YEAR = 10_000
_TITLE_RANKS = 256  # each is one byte
_DOC_BITS = 24  # a segment's memory holds far fewer; the other 40 are for score and title rank

_Ranked = tuple[int, bytes, int, Segment]


class Ordering:
    """That of one commit."""

    def __init__(self, parts: Sequence[TitlePart]) -> None:
        self._parts = parts
        self._ends = np.array([part.docs.stop for part in parts])

    def page(self, hits: Ints, request: Request, matcher: Matcher) -> Iterator[Stored]:
        wanted = None if request.limit is None else request.offset + request.limit
        ranks = self._ranks(hits, request, matcher)
        if ranks is not None and wanted is not None and wanted < len(hits):
            good_enough = ranks <= np.partition(ranks, wanted - 1)[wanted - 1]
            hits, ranks = hits[good_enough], ranks[good_enough]
        backwards = request.sort == "-title"
        ends = hits.searchsorted(self._ends).tolist()
        streams = []
        for (segment, span), start, end in zip(self._parts, [0, *ends], ends, strict=False):
            if start == end:
                continue
            docs = hits[start:end] - span.start
            if ranks is None:
                best = docs[::-1] if backwards else docs
            else:
                best = np.sort(ranks[start:end] << _DOC_BITS | docs)
            streams.append(_with_sort_keys(segment, best[:wanted]))
        merged = islice(heapq.merge(*streams, reverse=backwards), request.offset, wanted)
        return (segment.stored(doc) for _, _, doc, segment in merged)

    def _ranks(self, hits: Ints, request: Request, matcher: Matcher) -> Ints | None:
        """What counts before the title, if anything does. Lower is better."""
        plan = request.plan
        if request.sort.endswith("year"):
            years = self._years[hits].astype(np.int64)
            return -years if request.sort == "-year" else np.where(years, years, _NO_YEAR)
        if request.sort != "relevance" or not (plan.boosts or plan.shorter_first):
            return None
        ranks = matcher.scores(plan, hits).astype(np.int64) * -_TITLE_RANKS
        return ranks + self._title_ranks[hits] if plan.shorter_first else ranks

    @cached_property
    def _years(self) -> Ints:
        return np.concatenate([part.segment.years for part in self._parts])

    @cached_property
    def _title_ranks(self) -> Ints:
        return np.concatenate([part.segment.title_ranks for part in self._parts])


def _with_sort_keys(segment: Segment, best: Ints) -> Iterator[_Ranked]:
    for packed in map(int, best):
        rank, doc = divmod(packed, 1 << _DOC_BITS)
        yield rank, segment.orders[doc], doc, segment
