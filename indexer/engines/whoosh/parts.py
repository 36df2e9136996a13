"""A segment within one commit, where its documents stand for titles of the whole index."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple, Protocol

from indexer.engines.whoosh.codec.layout import Ints
from indexer.engines.whoosh.segment import BareSegment, Segment


class Searched(Protocol):
    """A `TitlePart`, or a `ShelfPart`."""

    @property
    def segment(self) -> BareSegment: ...

    def titles(self, docs: Ints) -> Ints:
        """The numbers of these documents' titles; less than 0 for a document that has none."""


Sources = Callable[[str], Sequence[Searched]]
"""Gives the segments that have a field."""


class TitlePart(NamedTuple):
    """A segment of titles, and the numbers that these have in the whole index."""

    segment: Segment
    docs: slice

    def titles(self, docs: Ints) -> Ints:
        numbers: Ints = docs + self.docs.start if self.docs.start else docs
        return numbers


def sources(
    titles: Sequence[Searched], shelves: Sequence[Searched], shelf_fields: Collection[str]
) -> Sources:
    """It does not refer to its snapshot, whose files so close as soon as nobody holds that."""
    return lambda field: shelves if field in shelf_fields else titles
