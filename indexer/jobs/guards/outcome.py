"""What the guards judge: an index as it is, and as a job is about to leave it."""

from __future__ import annotations

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from indexer.engines.hashes import Hashes
from indexer.engines.inventory import Dated, Inventory, LibraryKeys
from indexer.engines.protocol import Contents, Snapshot
from indexer.engines.state import State
from indexer.errors import StorageError
from indexer.holdings.shelf import lines_of
from indexer.jobs.guards.thresholds import SMALL_INDEX
from indexer.jobs.steps.dates import Dates
from indexer.jobs.steps.job import Job
from indexer.jobs.steps.versions import version_of
from indexer.query.held import library_key
from indexer.record import unpack


@dataclass(frozen=True)
class Stock:
    """How much an index has."""

    titles: int
    holdings: int
    state: State

    @classmethod
    def of(cls, index: Contents | Snapshot) -> Stock:
        return cls(index.size, index.holdings().total, index.state)

    @property
    def is_small(self) -> bool:
        return max(self.titles, self.holdings) <= SMALL_INDEX

    @property
    def inventory(self) -> Inventory:
        return self.state.inventory or Inventory()

    @cached_property
    def by_name(self) -> Counter[str]:
        """The holdings under each of `names_of` their library."""
        counts: Counter[str] = Counter()
        for library, count in self.inventory.holdings.items():
            counts.update(dict.fromkeys(names_of(library), count))
        return counts


@dataclass(frozen=True)
class Outcome:
    job: Job
    before: Stock
    after: Stock
    titles_gone: int = 0
    """Those that go, however many others come in their place; as far as that is known."""
    is_dump: bool = False
    """Whether a complete delivery takes the place of all that was there."""

    @property
    def new_selection(self) -> frozenset[str]:
        """The keys of the libraries that the operator has just chosen; none for all."""
        libraries = self.after.state.settings.libraries
        is_new = self.job.options.libraries and libraries != self.before.state.settings.libraries
        return frozenset(map(library_key, libraries if is_new else ()))


def names_of(library: LibraryKeys) -> list[str]:
    """The keys by which --library finds it, the ISIL's first. A table may supply one of them."""
    return [*dict.fromkeys(map(library_key, filter(None, library)))]


def take_inventory(index: Contents | Snapshot) -> Inventory:
    """For an index of an earlier release. It reads everything, as far as that can be read."""
    holdings, dates = Counter[LibraryKeys](), Dates()
    with suppress(StorageError):
        dates.add("titles", (Dated(version_of(unpack(each.record))) for each in index.records()))
        for shelf in index.shelves():
            lines = lines_of(shelf.content)
            holdings.update(library for line in lines for library in line.libraries)
            records = (line for line in lines if line.size and not line.came_with_title)
            dates.add("holdings", (Dated(line.version) for line in records))
    return Inventory(holdings, dates.newest())


def title_names(index: Snapshot | None) -> NDArray[Any] | None:
    """The hashes of the ids of an index's titles, unless it is damaged or of the first format."""
    with suppress(StorageError):
        if index and index.state.keeps_holdings:
            return index.fingerprints("titles").rows["name"]
    return None


def count_missing(names: NDArray[Any] | None, among: NDArray[Any] | None) -> int:
    if names is None or among is None:
        return 0
    return int(np.count_nonzero(~Hashes(among).have(names)))
