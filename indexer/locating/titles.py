"""Going from a title to those that it is linked with, and to its holdings."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from analyzers import display_text, number_key, phrase_keys
from indexer import searching
from indexer.engines.protocol import Request, Snapshot
from indexer.errors import QueryError
from indexer.holdings import Holding, shelf
from indexer.query.plan import Plan, Term, any_of
from indexer.query.tree import Query
from indexer.record import unpack
from indexer.serial import Link, Serial
from indexer.serial.titles import title_fields

_MOST_LINKS = 40
"""Of one title, in each direction. A few aggregators have hundreds."""

_LINK_KEYS = ("vvg", "vnf", "vpa", "vso")
_CONVERSE = {"predecessor": "successor", "successor": "predecessor"}


class Neighbour(NamedTuple):
    """A title at the other end of a link, whichever of the two records has it."""

    kind: str
    """What it is to the title that it was reached from; see `Link.kind`."""
    link: Link
    serial: Serial | None
    """None if it is not in the index."""


class Titles:
    """The titles of one snapshot. It remembers what it has read, so it is for one question."""

    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot = snapshot
        self._serials: dict[str, Serial | None] = {}
        self._linking: dict[str, list[Serial]] = {}
        self._neighbours: dict[tuple[str, frozenset[str]], list[Neighbour]] = {}
        self._holdings: dict[str, list[Holding]] = {}

    def neighbours(self, serial: Serial, kinds: frozenset[str]) -> list[Neighbour]:
        """The titles that it links to, then those that link to it."""
        if (serial.id, kinds) not in self._neighbours:
            self._neighbours[serial.id, kinds] = list(self._linked_with(serial, kinds))
        return self._neighbours[serial.id, kinds]

    def _linked_with(self, serial: Serial, kinds: frozenset[str]) -> Iterator[Neighbour]:
        for link in [each for each in serial.links if each.kind in kinds][:_MOST_LINKS]:
            targets = (self._get(number) for number in link.ids)
            yield Neighbour(link.kind, link, next(filter(None, targets), None))
        numbers = _numbers(serial.idn, serial.zdb_id)
        for other in self._linking_to(serial):
            for link in other.links:
                kind = _CONVERSE.get(link.kind, link.kind)
                if kind in kinds and numbers & _numbers(*link.ids):
                    yield Neighbour(kind, link, other)

    def holdings(self, serial: Serial) -> list[Holding]:
        """Not judged."""
        if serial.id not in self._holdings:
            found = shelf.holdings(self._snapshot, serial.record, None, None, None)
            self._holdings[serial.id] = found
        return self._holdings[serial.id]

    def knows(self, library: str) -> bool:
        """Whether the index has any holding of it. A mistyped ISIL must not pass for "not held"."""
        shelves = self._holdings.values()
        if any(holding.is_at(library) for holdings in shelves for holding in holdings):
            return True
        try:
            search = searching.Search(self._snapshot, Query.held(library))
        except QueryError:
            return False
        return search.result("title", 0, 0, (), None, None).total > 0

    def _get(self, number: str) -> Serial | None:
        if number not in self._serials:
            record = searching.get(self._snapshot, number)
            self._serials[number] = Serial(record) if record else None
        return self._serials[number]

    def _linking_to(self, serial: Serial) -> list[Serial]:
        """An index from before the keys for links has none, until it is reindexed."""
        if serial.id not in self._linking:
            keys = [*filter(None, map(self._snapshot.state.profile.keys.built_in, _LINK_KEYS))]
            numbers = sorted(_numbers(serial.idn, serial.zdb_id))
            terms = [Term(key, number) for key in keys for number in numbers]
            request = Request(Plan(any_of(terms)), "title", limit=_MOST_LINKS)
            hits = self._snapshot.search(request).hits if terms else ()
            self._linking[serial.id] = [Serial(unpack(hit.record)) for hit in hits]
        return self._linking[serial.id]


def are_namesakes(one: Serial, other: Serial) -> bool:
    """Whether they have the same title proper, sub-series and edition statement."""
    return _name(one) == _name(other) and one.editions == other.editions


def _name(serial: Serial) -> list[str]:
    texts = (text for field in title_fields(serial.record) for text in field.values("alr"))
    return [key for text in texts for key in list(phrase_keys(display_text(text)))[:1]]


def _numbers(*ids: str | None) -> set[str]:
    return {key for each in ids if each and (key := number_key(each))}
