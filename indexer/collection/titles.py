"""Going through the owner's titles in batches, in this process or in several."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

from indexer.collection.holders import Holders, holders_on
from indexer.engines import open_engine
from indexer.engines.protocol import Snapshot
from indexer.holdings import Holding, shelf
from indexer.record import unpack
from indexer.serial import Serial

_Row = TypeVar("_Row")


class OwnedTitle(NamedTuple):
    serial: Serial
    own: list[Holding]
    holders: Holders


RowMaker = Callable[[Snapshot, Sequence[OwnedTitle]], Iterable[_Row]]


@dataclass
class BatchTask(Generic[_Row]):
    """Makes the rows for some titles' ids. A worker has no `snapshot`, and opens the index."""

    location: str
    snapshot: Snapshot | None
    owner: frozenset[str]
    make: RowMaker[_Row]

    def run(self, ids: Sequence[str]) -> list[_Row]:
        if self.snapshot is None:
            self.snapshot = open_engine(self.location).snapshot()
        stored = self.snapshot.fetch(ids)
        serials = [Serial(unpack(stored[id].record)) for id in ids if id in stored]
        return [*self.make(self.snapshot, [*self._owned(self.snapshot, serials)])]

    def finish(self) -> None:
        pass

    def _owned(self, snapshot: Snapshot, serials: Sequence[Serial]) -> Iterator[OwnedTitle]:
        """A job may have taken the owner's holdings away since a title was found."""
        libraries = shelf.libraries_of(snapshot.state.settings.library_table)
        shelves = {each.id: each.content for each in snapshot.shelves([s.id for s in serials])}
        for serial in serials:
            content = shelves.pop(serial.id, None)
            if content and (holders := holders_on(content, self.owner)).own:
                own = [libraries.complete(each.read(serial.years)) for each in holders.own]
                own.sort(key=lambda each: (each.isil or each.sigel, each.shelf_mark, each.id))
                yield OwnedTitle(serial, own, holders)
