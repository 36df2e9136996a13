"""From the holdings of a delivery, and those that an index has, to the shelves that change.

The delivered lines wait in the job's scratch space. `ShelfChanges.arrange` then

1. loads beside them the stored shelves that they or the changed titles may touch (`shelf_loader`),
2. leaves one line of each id (`settling`), and
3. moves each line to the shelf of its title, following redirects (`title_lookup`).

`ShelfChanges.write` reads the lines back shelf by shelf, and hands on the shelves that differ.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from itertools import chain
from typing import Any

from more_itertools import chunked, constrained_batches, ilen

from indexer.engines.inventory import LibraryKeys
from indexer.engines.protocol import IDS_A_LOOKUP, Snapshot, StoredShelf, Transaction
from indexer.jobs.holdings.settling import Settling
from indexer.jobs.holdings.shelf_loader import NONE_STALE, Placing, ShelfLoader, Stale, as_earlier
from indexer.jobs.holdings.title_lookup import TitleLookup
from indexer.jobs.steps.job import Job
from indexer.jobs.steps.tasks import WritingShelves
from indexer.jobs.steps.versions import AS_DATED, Deletions
from indexer.jobs.steps.workers import cores

_SHELVES_A_LOOKUP = 250
_HOLDINGS_A_WORKER = 100_000
_BYTES_A_BATCH, _BYTES_BESIDE_CONTENT = 4 << 20, 100


class ShelfChanges:
    def __init__(self, job: Job, base: Snapshot | None, placing: Placing = as_earlier) -> None:
        """`base` is the index whose titles and shelves stay, but for what the job changes."""
        self._job, self._lines = job, job.scratch.lines
        self._base = base
        self._patched = base
        """The index whose shelves stay unless they are loaded. None if all are written."""
        self._lookup = TitleLookup(job.scratch.titles, base)
        self._loader = ShelfLoader(job.scratch, placing)
        self.unchanged_attached: set[str] = set()
        """The ids of the lines that came with a title once more, just as the index has them."""

    def load_all(self, shelves: Iterable[StoredShelf]) -> None:
        """For a job that writes every shelf."""
        self._patched = None
        self._loader.load_all(shelves)

    def arrange(
        self,
        *,
        also: Collection[str] = (),
        stale: Stale = NONE_STALE,
        by_date: bool = False,
        deletions: Deletions = AS_DATED,
    ) -> None:
        """`also` names stored shelves to look at. `by_date` and `deletions` are for `Settling`."""
        had_holdings = self._base is not None and self._base.holdings().total > 0
        if not (self._lines.added or also or stale.shelves or had_holdings):
            return
        if self._patched:
            self._loader.load_touched(self._patched, also, stale)
        settling = Settling(self._lines, self._job.report, by_date=by_date, deletions=deletions)
        settling.run()
        self.unchanged_attached = settling.unchanged_attached
        self._move_to_titles()
        if self._patched:  # a line may have moved to a shelf that nothing had touched
            self._loader.load(self._patched, set(self._lines.shelves()))
            self._move_to_titles()

    def keep_for_titles_alone(self) -> None:
        """After `arrange`: what came with a title goes when that is gone; the rest is told of."""
        orphans = []
        for some in chunked(self._lines.attached_with_shelves(), IDS_A_LOOKUP):
            titles = self._lookup.titles([shelf for shelf, _ in some])
            orphans += [attached for shelf, attached in some if shelf not in titles]
        self._lines.remove(orphans)
        gone = sum(each.line.size for each in orphans)
        self._job.report.holdings_changes += Counter(deleted=gone)
        if kept := self.size:
            self._job.warn(
                f"the delivery has no holdings, so the index keeps its {kept:,}; "
                "--drop-holdings removes them"
            )

    @property
    def size(self) -> int:
        """How many holdings the index would have. One that came twice may count twice."""
        stored = self._patched.holdings().total if self._patched else 0
        return max(stored - self._loader.by_library.total(), 0) + self._lines.by_library.total()

    @property
    def writes_all(self) -> bool:
        return self._patched is None

    def by_library(self) -> Counter[LibraryKeys]:
        """How many holdings each library gains or loses; or has, if the job `writes_all`."""
        counts = self._lines.by_library.copy()
        counts.subtract(self._loader.by_library)
        return counts

    def has_changes(self) -> bool:
        return next(self._changed_shelves(), None) is not None

    def write(self, transaction: Transaction) -> list[Any]:
        """Give the outputs of the sinks."""
        if not self.has_changes():
            return []
        most = 1 + (self._lines.added + self._loader.untouched_lines) // _HOLDINGS_A_WORKER
        workers = min(self._job.options.workers or cores(), most)
        sink, merged = transaction.shelve(ilen(self._lines.shelves()), workers)
        batches = constrained_batches(
            chain(merged, self._changed_shelves()),
            _BYTES_A_BATCH,
            get_len=lambda shelf: len(shelf.content) + _BYTES_BESIDE_CONTENT,
            strict=False,
        )
        return self._job.write(WritingShelves(sink), batches, workers)

    def _move_to_titles(self) -> None:
        def moves() -> Iterator[tuple[str, str, str]]:
            for links in chunked(self._lines.links(), IDS_A_LOOKUP):
                for (idn, zdb_id), shelf in zip(links, self._lookup.shelves(links), strict=True):
                    if shelf != (idn or zdb_id):
                        yield idn, zdb_id, shelf

        self._lines.move(moves())

    def _changed_shelves(self) -> Iterator[StoredShelf]:
        """A shelf that has been emptied comes without content."""
        if not self._lines.added:
            return
        loaded = self._loader.hashes
        emptied = set(loaded)
        for some in chunked(self._lines.by_shelf(), _SHELVES_A_LOOKUP):
            titles = self._lookup.titles([shelf_id for shelf_id, _ in some])
            for shelf_id, content in some:
                emptied.discard(shelf_id)
                if shelf_id in loaded:  # its untouched lines take their places again
                    content = "\n".join(sorted(content.split("\n")))
                shelf = StoredShelf(shelf_id, content, waiting=shelf_id not in titles)
                if shelf_id not in loaded or loaded[shelf_id] != hash(shelf):
                    yield shelf
        yield from (StoredShelf(shelf_id, "", False) for shelf_id in sorted(emptied))
