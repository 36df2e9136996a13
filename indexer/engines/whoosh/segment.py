"""One segment, open for reading. It knows nothing of deletions, so commits can share it."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from itertools import accumulate
from mmap import mmap
from pathlib import Path

import numpy as np

from indexer.engines.fingerprints import FINGERPRINT
from indexer.engines.protocol import Kept, Stored, StoredShelf
from indexer.engines.whoosh import lean, positions
from indexer.engines.whoosh.codec import columns
from indexer.engines.whoosh.codec.layout import Ints
from indexer.engines.whoosh.dictionary import NO_DOCUMENTS, Dictionary
from indexer.engines.whoosh.files import map_file, read_file, release
from indexer.engines.whoosh.lexicon import Lexicon
from indexer.engines.whoosh.manifest import SegmentInfo
from indexer.keys.document import ID
from indexer.query.plan import KeyRange, Mask, Phrase

ORDER, YEAR, RANK = "sort_title", "sort_year", "sort_length"
FINGERPRINTS, SIZES = ".marks", ".sizes"

_IDS_AN_UNPACKING = 500
_MOST_CACHED_TERMS = 5000  # codes and years, but no words or numbers


class BareSegment:
    """What segments of titles and of shelves have in common: terms and stored fields."""

    def __init__(self, folder: Path, info: SegmentInfo) -> None:
        self.info = info
        self._folder = folder
        self._maps: list[mmap] = []
        own = self._mapped(lean.SUFFIX) if info.name + lean.SUFFIX in info.files else None
        self.terms = Dictionary(self._mapped(".trm"), self._mapped(".pst"), own)
        self.lexicon = Lexicon(self.terms)
        self._stored_map = self._mapped(columns.suffix(columns.STORED))
        self._stored = columns.BytesColumn(self._stored_map, info.size)
        self._whole_fields: dict[str, tuple[list[str], Ints, Ints]] = {}

    def is_whole(self) -> bool:
        """Whether no file has been cut. Reading beyond the end of one would kill the process."""
        return list(map(mmap.size, self._maps)) == list(map(len, self._maps))

    def forget_stored(self) -> None:
        """Give back the memory of the stored records that were read. They can be read again."""
        release(self._stored_map)

    def ids_of(self, docs: Ints) -> list[str]:
        """In any order. Many are quicker to pick from the term dictionary than to unpack."""
        if len(docs) * _IDS_AN_UNPACKING < self.info.size:
            return [self._fields(doc)[ID] for doc in docs.tolist()]
        return list(self.terms.only_terms(ID, docs).values())

    def with_term(self, field: str, text: bytes) -> Ints:
        return self.terms.documents(field, text)

    def matching(self, leaf: Mask | Phrase | KeyRange, check_time: Callable[[], None]) -> Ints:
        """The documents that match, in any order and perhaps more than once."""
        if isinstance(leaf, Phrase):
            return self._with_phrase(leaf, check_time)
        if isinstance(leaf, KeyRange):
            return self._in_range(leaf)
        return self.terms.with_any(self.lexicon.matching(leaf.field, leaf.pattern))

    def whole_field(self, field: str) -> tuple[list[str], Ints, Ints]:
        """A field's terms, all their documents, and where each term's documents start."""
        terms = self.lexicon.starting(field, "")
        return self.terms.texts(terms), *self.terms.documents_of_many(terms)

    def _in_range(self, wanted: KeyRange) -> Ints:
        if len(self.terms.field(wanted.field)) > _MOST_CACHED_TERMS:
            ends = wanted.first.encode(), wanted.last.encode() + b"\0"
            return self.terms.with_any(
                np.arange(*(self.terms.first_from(wanted.field, e) for e in ends))
            )
        if wanted.field not in self._whole_fields:
            self._whole_fields[wanted.field] = self.whole_field(wanted.field)
        texts, docs, starts = self._whole_fields[wanted.field]
        terms = bisect_left(texts, wanted.first), bisect_right(texts, wanted.last)
        start, end = (starts[term] if term < len(texts) else len(docs) for term in terms)
        return docs[start:end]

    def _with_phrase(self, phrase: Phrase, check_time: Callable[[], None]) -> Ints:
        return NO_DOCUMENTS

    def _fields(self, doc: int) -> dict[str, str]:
        return columns.decode_stored(self._stored[doc])

    def _mapped(self, suffix: str) -> mmap:
        name = self.info.name + suffix
        self._maps.append(map_file(self._folder / name, self.info.files[name]))
        return self._maps[-1]

    def _numbers(self, suffix: str, kind: str) -> Ints:
        name = self.info.name + suffix
        return np.frombuffer(read_file(self._folder / name, self.info.files[name]), kind)


class Segment(BareSegment):
    """A segment of titles."""

    def __init__(self, folder: Path, info: SegmentInfo) -> None:
        super().__init__(folder, info)
        self.orders = columns.BytesColumn(self._mapped(columns.suffix(ORDER)), info.size)
        self.years = self._numbers(columns.suffix(YEAR), ">u2").astype(np.uint16)
        self.title_ranks = self._numbers(columns.suffix(RANK), "u1")
        self._positions = positions.PositionsReader(self._mapped(positions.SUFFIX), info.size)
        # The manifest lists the word fields in the order of their positions.
        counts = accumulate((len(self.terms.field(name)) for name in info.field_lengths), initial=0)
        self._first_words = dict(zip(info.field_lengths, counts, strict=False))
        self.fingerprints: Ints = (
            np.frombuffer(self._mapped(FINGERPRINTS), FINGERPRINT)
            if info.name + FINGERPRINTS in info.files
            else np.zeros(info.size, FINGERPRINT)
        )
        """One for each title. Format 1 has none."""

    def stored(self, doc: int) -> Stored:
        return Stored(**self._fields(doc))

    def kept(self, doc: int) -> Kept:
        return Kept(self._fields(doc)["record"], int(self.fingerprints["digest"][doc]))

    def _with_phrase(self, phrase: Phrase, check_time: Callable[[], None]) -> Ints:
        slots = {}
        for slot in sorted(dict.fromkeys(phrase.slots), key=lambda slot: not isinstance(slot, str)):
            check_time()  # words go first, as a missing one spares the masks
            slots[slot] = self.lexicon.matching(phrase.field, slot)
            if not len(slots[slot]):
                return NO_DOCUMENTS
        shift = self._first_words[phrase.field] - self.terms.field(phrase.field).start
        return self._positions.phrase([slots[slot] + shift for slot in phrase.slots], check_time)


SHELF_SIZES = np.dtype([("name", "<u8"), ("fingerprints", "<u4"), ("holdings", "<u4")])
"""For each shelf: the hash of its id, and how many fingerprints and holdings it has."""


class ShelfSegment(BareSegment):
    """A segment of shelves."""

    def __init__(self, folder: Path, info: SegmentInfo) -> None:
        super().__init__(folder, info)
        self.sizes: Ints = np.frombuffer(self._mapped(SIZES), SHELF_SIZES)
        self.fingerprints: Ints = np.frombuffer(self._mapped(FINGERPRINTS), FINGERPRINT)
        """Those of one shelf after those of the other."""

    def stored(self, doc: int, waiting: bool) -> StoredShelf:
        return StoredShelf(**self._fields(doc), waiting=waiting)
