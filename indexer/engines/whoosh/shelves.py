"""A commit's holdings: segments of their own, with one shelf for each title that has any.

Each shelf knows its title's number, so whatever finds shelves finds titles at the cost of one
look-up in an array. A change of holdings rewrites shelves and leaves the titles alone.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from indexer.engines.fingerprints import FINGERPRINT, Fingerprints, id_hashes
from indexer.engines.hashes import Hashes
from indexer.engines.protocol import StoredShelf
from indexer.engines.whoosh.codec.layout import Ints
from indexer.engines.whoosh.commits import DEAD, NO_TITLE
from indexer.engines.whoosh.segment import ShelfSegment
from indexer.keys.document import ID


class ShelfPart(NamedTuple):
    segment: ShelfSegment
    owners: Ints
    """For each shelf its title's number in the whole index, or less than 0."""

    @property
    def live(self) -> Ints:
        return np.not_equal(self.owners, DEAD)

    def titles(self, docs: Ints) -> Ints:
        return self.owners[docs].astype(np.intp)

    def stored(self, doc: int) -> StoredShelf:
        return self.segment.stored(doc, self.owners.item(doc) == NO_TITLE)

    def docs_of(self, places: Ints) -> Ints:
        """The shelves that have the fingerprints at these places."""
        return np.searchsorted(np.cumsum(self.segment.sizes["fingerprints"]), places, side="right")


def locate(parts: Sequence[ShelfPart], ids: Iterable[str]) -> Iterator[tuple[ShelfPart, int]]:
    for key in map(str.encode, ids):
        for part in parts:
            for doc in part.segment.with_term(ID, key).tolist():
                if part.owners.item(doc) != DEAD:
                    yield part, doc


def every(parts: Sequence[ShelfPart]) -> Iterator[tuple[ShelfPart, int]]:
    return ((part, doc) for part in parts for doc in np.flatnonzero(part.live).tolist())


def naming(parts: Sequence[ShelfPart], names: Iterable[str]) -> set[str]:
    found: set[str] = set()
    if parts and len(hashes := id_hashes(names)):
        wanted = Hashes(hashes)
        for part in parts:
            places = np.flatnonzero(wanted.have(part.segment.fingerprints["name"]))
            docs = np.unique(part.docs_of(places))
            found.update(part.segment.ids_of(docs[part.owners[docs] != DEAD]))
    return found


def fingerprints(parts: Sequence[ShelfPart]) -> Fingerprints:
    live = [np.repeat(part.live, part.segment.sizes["fingerprints"]) for part in parts]
    rows = [part.segment.fingerprints[flags] for part, flags in zip(parts, live, strict=True)]
    starts = np.cumsum([0, *map(len, rows)]).tolist()

    def holders(places: Ints) -> list[str]:
        ids: list[str] = []
        for part, flags, start, end in zip(parts, live, starts, starts[1:], strict=False):
            own = np.flatnonzero(flags)[places[(start <= places) & (places < end)] - start]
            ids += part.segment.ids_of(np.unique(part.docs_of(own)))
        return ids

    return Fingerprints(np.concatenate([np.empty(0, FINGERPRINT), *rows]), holders)
