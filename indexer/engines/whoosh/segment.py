"""One segment, open for reading. It knows nothing of deletions, so commits can share it."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from mmap import mmap
from pathlib import Path

import numpy as np

from indexer.engines.protocol import Stored
from indexer.engines.whoosh import positions
from indexer.engines.whoosh.codec import columns
from indexer.engines.whoosh.codec.layout import Ints
from indexer.engines.whoosh.codec.postings import PostingsReader
from indexer.engines.whoosh.codec.terms import TermsReader
from indexer.engines.whoosh.files import map_file
from indexer.engines.whoosh.lexicon import Lexicon
from indexer.engines.whoosh.manifest import SegmentInfo
from indexer.query.plan import Leaf, Phrase, Range, Term

ORDER, YEAR, LENGTH = "sort_title", "sort_year", "sort_length"

_NONE = np.empty(0, np.intp)
_MOST_CACHED_TERMS = 5000  # codes and years, but no words or numbers


class Segment:
    def __init__(self, folder: Path, info: SegmentInfo) -> None:
        def mapped(suffix: str) -> mmap:
            return map_file(folder / (info.name + suffix), info.files[info.name + suffix])

        self.info = info
        dictionary = mapped(".trm")
        self.terms = TermsReader(dictionary)
        self.lexicon = Lexicon(self.terms)
        self.orders = columns.BytesColumn(mapped(columns.suffix(ORDER)), info.size)
        self.years = np.frombuffer(mapped(columns.suffix(YEAR)), ">u2").astype(np.uint16)
        self.lengths = np.frombuffer(mapped(columns.suffix(LENGTH)), np.uint8).copy()
        self._stored = columns.BytesColumn(mapped(columns.suffix(columns.STORED)), info.size)
        self._postings = PostingsReader(dictionary, mapped(".pst"))
        self._positions = positions.PositionsReader(mapped(positions.SUFFIX), info.size)
        self._whole_fields: dict[str, tuple[list[str], Ints, Ints]] = {}

    def stored(self, doc: int) -> Stored:
        return Stored(**columns.decode_stored(self._stored[doc]))

    def with_term(self, field: str, text: bytes) -> Ints:
        description = self.terms.find(field, text)
        return _NONE if description is None else self._postings.documents(description)

    def matching(self, leaf: Leaf, check_time: Callable[[], None]) -> Ints:
        """The documents that match, in any order and perhaps more than once."""
        if isinstance(leaf, Term):
            return self.with_term(leaf.field, leaf.text.encode())
        if isinstance(leaf, Phrase):
            return self._with_phrase(leaf, check_time)
        if isinstance(leaf, Range):
            return self._in_range(leaf)
        terms = self.lexicon.matching(leaf.field, leaf.pattern)
        return self._postings_of(terms)[0] if len(terms) else _NONE

    def whole_field(self, field: str) -> tuple[list[str], Ints, Ints]:
        """A field's terms, all their documents, and where each term's documents start."""
        if field in self._whole_fields:
            return self._whole_fields[field]
        terms = self.lexicon.starting(field, "")
        whole = self.terms.texts(terms), *self._postings_of(terms)
        if len(terms) <= _MOST_CACHED_TERMS:
            self._whole_fields[field] = whole
        return whole

    def _in_range(self, wanted: Range) -> Ints:
        texts, docs, starts = self.whole_field(wanted.field)
        terms = bisect_left(texts, wanted.first), bisect_right(texts, wanted.last)
        start, end = (starts[term] if term < len(texts) else len(docs) for term in terms)
        return docs[start:end]

    def _with_phrase(self, phrase: Phrase, check_time: Callable[[], None]) -> Ints:
        words = [slot.encode() for slot in phrase.slots if isinstance(slot, str)]
        if any(self.terms.find(phrase.field, word) is None for word in words):
            return _NONE
        slots = {}
        for slot in set(phrase.slots):
            check_time()
            slots[slot] = self.lexicon.matching(phrase.field, slot)
        if not all(map(len, slots.values())):
            return _NONE
        return self._positions.phrase([slots[slot] for slot in phrase.slots], check_time)

    def _postings_of(self, terms: Ints) -> tuple[Ints, Ints]:
        return self._postings.documents_of_many(self.terms.descriptions(terms))
