"""Loading the stored holdings that a job may change, to stand beside the delivered ones."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from itertools import compress
from typing import Any, NamedTuple

import numpy as np
from more_itertools import chunked
from numpy.typing import NDArray

from indexer.engines.fingerprints import names_of
from indexer.engines.hashes import Hashes
from indexer.engines.protocol import Snapshot, StoredShelf
from indexer.holdings.shelf import Item, attached_id, items
from indexer.jobs.holdings.title_lookup import TitleLookup
from indexer.jobs.steps.scratch import Scratch, holding_row

EARLIER, GONE = -1, -2
"""In place of a stored item's sequence number: any delivered one is later; it is to be dropped."""

_ATTACHED = attached_id("")
_IDS_A_LOOKUP = 1000

Placing = Callable[[list[Item]], Iterable[tuple[Item, int]]]
"""Gives the stored items of a shelf as they are to go on, each with its sequence number."""


def as_earlier(stored: list[Item]) -> Iterable[tuple[Item, int]]:
    return ((item, EARLIER) for item in stored)


class Stale(NamedTuple):
    """Stored items that a delivery lacks: the ids of their shelves, and the hashes of their own."""

    shelves: Collection[str]
    names: NDArray[Any]


NONE_STALE = Stale((), np.empty(0, np.uint64))


class ShelfLoader:
    """Where a title changes, each item of its shelf gets a row, as it may have to move.

    Elsewhere only the items in question do. All others pass through as one row, unread.
    """

    def __init__(self, scratch: Scratch, placing: Placing) -> None:
        self._scratch, self._placing = scratch, placing
        self._in_question = Hashes()
        self.hashes: dict[str, int] = {}
        """For each shelf that was loaded by its id, what tells whether it has changed."""
        self.size = 0
        """The number of their holdings that have rows."""
        self.passed = 0
        """The number of their items that have none."""

    def load_all(self, shelves: Iterable[StoredShelf]) -> None:
        for shelf in shelves:
            self._add(items(shelf.content))

    def load_touched(self, base: Snapshot, also: Collection[str], stale: Stale) -> None:
        """The shelves whose title may change, and those with a stale item or a new one's id."""
        rows = self._scratch.query("SELECT id, zdb_id FROM titles")
        titles = {name for row in rows for name in row if name}
        moving = {*also, *titles, *base.shelves_naming(titles)}
        for some in chunked(titles, _IDS_A_LOOKUP):
            redirected = [name for name, each in base.removals(some).items() if each.redirect]
            moving.update(TitleLookup(None, base).ends(redirected).values())

        def new_ids() -> Iterable[str]:
            return (row[0] for row in self._scratch.query("SELECT id FROM holdings"))

        self._in_question = Hashes(names_of(new_ids()), stale.names)
        others = {*stale.shelves, *base.shelves_naming(new_ids())}
        self.load(base, moving, whole=True)
        self.load(base, others)

    def load(self, base: Snapshot, ids: set[str], *, whole: bool = False) -> None:
        for some in chunked(sorted(ids - self.hashes.keys()), _IDS_A_LOOKUP):
            for shelf in base.shelves(some):
                self.hashes[shelf.id] = hash(shelf)
                stored = items(shelf.content) if whole else self._pass_others(shelf)
                self.size += sum(item.size for item in stored)
                self._add(stored)

    def _pass_others(self, shelf: StoredShelf) -> list[Item]:
        """Give the items in question. Those that came with a title hold ids of their own."""
        lines = shelf.content.split("\n")
        ids = [line[: line.index("\t")] for line in lines]
        wanted = self._in_question.have(names_of(ids))
        wanted |= [own.startswith(_ATTACHED) for own in ids]
        if others := [*compress(lines, (~wanted).tolist())]:
            row = f"\t{shelf.id}", EARLIER, False, shelf.id, "", "", 0, "\n".join(others)
            self._scratch.add_holdings([row])  # under an id that no item can have
            self.passed += len(others)
        return [item for line in compress(lines, wanted.tolist()) for item in items(line)]

    def _add(self, stored: list[Item]) -> None:
        placed = self._placing(stored)
        self._scratch.add_holdings([holding_row(*each, is_new=False) for each in placed])
