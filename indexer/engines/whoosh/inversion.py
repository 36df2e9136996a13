"""Turning documents' keys into terms' documents, in memory."""

from __future__ import annotations

from array import array
from itertools import count
from typing import NamedTuple

import numpy as np

from indexer.engines.whoosh.codec.layout import Ints, run_starts


class Inverted(NamedTuple):
    """One field. A posting is a term in a document; an occurrence is that at one position."""

    terms: list[bytes]
    starts: Ints
    """Term `n` has the postings from ``starts[n]`` to ``starts[n + 1]``."""
    docs: Ints
    """Each posting's document."""
    occurrences: Ints
    """Posting `n` has the occurrences from ``occurrences[n]`` to ``occurrences[n + 1]``."""
    positions: Ints | None
    """Each occurrence's position, in a word field."""

    @property
    def frequencies(self) -> Ints:
        return np.diff(self.occurrences)


class FieldBuffer:
    """A field's keys in the order in which documents arrive."""

    __slots__ = ("docs", "ends", "keys", "positions")

    def __init__(self) -> None:
        self.keys: list[str] = []
        self.positions = array("I")
        self.docs = array("I")
        self.ends = array("I")
        """For each of `docs`, where its keys end."""

    def invert(self, numbers: Ints) -> Inverted:
        """`numbers` has each document's number in the segment, in the order of arrival."""
        terms, postings = _numbered(self.keys)
        postings <<= 32
        postings |= np.repeat(numbers[self.docs], np.diff(self.ends, prepend=0))
        positions = None
        if self.positions:
            order = np.argsort(postings, kind="stable")  # positions arrive in order, and stay so
            postings, positions = postings[order], np.asarray(self.positions)[order]
        else:
            postings.sort()
            postings = postings[run_starts(postings)[:-1]]
        occurrences = run_starts(postings)
        postings = postings[occurrences[:-1]]
        return Inverted(
            terms, run_starts(postings >> 32), postings & 0xFFFFFFFF, occurrences, positions
        )


def _numbered(keys: list[str]) -> tuple[list[bytes], Ints]:
    """The distinct keys in order, and each key's place among them."""
    seen: dict[str, int] = {}
    first_places = np.fromiter(map(seen.setdefault, keys, count()), np.int64, len(keys))
    # Fresh copies lie side by side in memory, which makes them quicker to sort than the keys.
    terms = list(map(str.encode, seen))
    order = sorted(range(len(terms)), key=terms.__getitem__)
    numbers = np.empty(len(keys), np.int64)
    numbers[np.fromiter(seen.values(), np.int64, len(seen))[order]] = np.arange(len(terms))
    return list(map(terms.__getitem__, order)), numbers[first_places]
