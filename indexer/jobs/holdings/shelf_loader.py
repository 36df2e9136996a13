"""Loading the stored holdings that a job may change, to stand beside the delivered ones."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterable
from itertools import compress
from typing import Any, NamedTuple

import numpy as np
from more_itertools import chunked
from numpy.typing import NDArray

from indexer.engines.fingerprints import id_hashes
from indexer.engines.hashes import Hashes
from indexer.engines.inventory import LibraryKeys
from indexer.engines.protocol import IDS_A_LOOKUP, Snapshot, StoredShelf
from indexer.holdings.shelf import ShelfLine, attached_id, lines_of
from indexer.jobs.holdings.title_lookup import TitleLookup
from indexer.jobs.steps.scratch import EARLIER, Scratch, line_row

_ATTACHED = attached_id("")

Placing = Callable[[list[ShelfLine]], Iterable[tuple[ShelfLine, int]]]
"""Gives the stored lines of a shelf as they are to go on, each with its sequence number."""


def as_earlier(stored: list[ShelfLine]) -> Iterable[tuple[ShelfLine, int]]:
    return ((line, EARLIER) for line in stored)


class Stale(NamedTuple):
    """Stored lines that a delivery lacks: the ids of their shelves, and the hashes of their own."""

    shelves: Collection[str]
    names: NDArray[Any]


NONE_STALE = Stale((), np.empty(0, np.uint64))


class ShelfLoader:
    """Where a title changes, each line of its shelf gets a row, as it may have to move.

    Elsewhere only the lines in question do: the stale ones, and those with the id of a delivered
    one. All others pass through as one row, untouched.
    """

    def __init__(self, scratch: Scratch, placing: Placing) -> None:
        self._scratch, self._placing = scratch, placing
        self._in_question = Hashes()
        self.hashes: dict[str, int] = {}
        """For each shelf that was loaded by its id, what tells whether it has changed."""
        self.by_library: Counter[LibraryKeys] = Counter()
        """Those of their holdings that got a row, as they were stored."""
        self.untouched_lines = 0
        """The number of their lines that were not."""

    def load_all(self, shelves: Iterable[StoredShelf]) -> None:
        for shelf in shelves:
            self._add(lines_of(shelf.content))

    def load_touched(self, base: Snapshot, also: Collection[str], stale: Stale) -> None:
        """The shelves whose title may change, and those with a line in question."""
        titles = self._scratch.titles.names()
        moving = {*also, *titles, *base.shelves_naming(titles)}
        for some in chunked(titles, IDS_A_LOOKUP):
            redirected = [name for name, each in base.removals(some).items() if each.redirect]
            moving.update(TitleLookup(None, base).ends(redirected).values())

        delivered = self._scratch.lines
        self._in_question = Hashes(id_hashes(delivered.ids()), stale.names)
        others = {*stale.shelves, *base.shelves_naming(delivered.ids())}
        self.load(base, moving, every_line=True)
        self.load(base, others)

    def load(self, base: Snapshot, ids: set[str], *, every_line: bool = False) -> None:
        for some in chunked(sorted(ids - self.hashes.keys()), IDS_A_LOOKUP):
            for shelf in base.shelves(some):
                self.hashes[shelf.id] = hash(shelf)
                stored = lines_of(shelf.content) if every_line else self._pass_others(shelf)
                self.by_library.update(each for line in stored for each in line.libraries)
                self._add(stored)

    def _pass_others(self, shelf: StoredShelf) -> list[ShelfLine]:
        """Give the lines in question. Those that came with a title hold ids of their own."""
        texts = shelf.content.split("\n")
        ids = [text[: text.index("\t")] for text in texts]
        wanted = self._in_question.have(id_hashes(ids))
        wanted |= [own.startswith(_ATTACHED) for own in ids]
        if others := [*compress(texts, (~wanted).tolist())]:
            self._scratch.lines.add_untouched(shelf.id, "\n".join(others))
            self.untouched_lines += len(others)
        return [*map(ShelfLine.from_text, compress(texts, wanted.tolist()))]

    def _add(self, stored: list[ShelfLine]) -> None:
        placed = self._placing(stored)
        self._scratch.lines.add([line_row(*each, is_new=False) for each in placed])
