"""Turning documents' keys into terms' documents, in memory."""

from __future__ import annotations

from array import array
from collections import defaultdict
from itertools import count
from typing import NamedTuple

import numpy as np

from indexer.engines.whoosh.codec.layout import Ints, run_starts

_BYTES_A_TERM = 130
_BYTES_A_NUMBER = 5  # an array has some room to grow
_BYTES_TO_INVERT_A_KEY = 45  # several arrays of eight-byte numbers at once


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
    """A field's keys in the order in which documents arrive.

    They are numbered batch by batch, so that a key that comes again takes four bytes.
    """

    __slots__ = ("_numbers", "_terms", "docs", "keys", "positions", "sizes")

    def __init__(self) -> None:
        self.keys: list[str] = []
        """Those that are not yet numbered."""
        self.positions = array("I")
        self.docs = array("I")
        self.sizes = array("I")
        """For each of `docs`, how many keys it has."""
        self._terms: dict[str, int] = defaultdict(count().__next__)
        self._numbers = array("I")

    def number_keys(self) -> None:
        self._numbers.fromlist([*map(self._terms.__getitem__, self.keys)])
        self.keys.clear()

    @property
    def memory(self) -> int:
        """An estimate, in bytes, for the keys that are numbered."""
        numbers = len(self._numbers) + len(self.positions) + len(self.docs) + len(self.sizes)
        return _BYTES_A_TERM * len(self._terms) + _BYTES_A_NUMBER * numbers

    @property
    def memory_to_invert(self) -> int:
        """What `invert` takes beyond that, for a while."""
        return _BYTES_TO_INVERT_A_KEY * len(self._numbers)

    def invert(self, numbers: Ints) -> Inverted:
        """`numbers` has each document's number in the segment, in the order of arrival."""
        terms, postings = self._sorted_terms()
        postings <<= 32
        postings |= np.repeat(numbers[self.docs], self.sizes)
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

    def _sorted_terms(self) -> tuple[list[bytes], Ints]:
        """The distinct keys in order, and each key's place among them."""
        self.number_keys()
        # Fresh copies lie side by side in memory, which makes them quicker to sort than the keys.
        terms = list(map(str.encode, self._terms))
        order = sorted(range(len(terms)), key=terms.__getitem__)
        places = np.empty(len(terms), np.int64)
        places[order] = np.arange(len(terms))
        return list(map(terms.__getitem__, order)), places[np.asarray(self._numbers)]
