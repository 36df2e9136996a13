"""From the holdings of a delivery, and those that an index has, to the shelves that change.

New holdings wait in the scratch database. The stored shelves that they or the changed titles may
touch are loaded beside them. Then each id is settled, each item is given its title, and all are
read in the order of the titles.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import chain, groupby
from operator import itemgetter
from typing import Any, NamedTuple

from more_itertools import chunked

from indexer.engines.protocol import Snapshot, StoredShelf, Transaction
from indexer.holdings.shelf import Item, attached_id, items
from indexer.jobs.holdings.shelf_loader import (
    GONE,
    NONE_STALE,
    Placing,
    ShelfLoader,
    Stale,
    as_earlier,
)
from indexer.jobs.holdings.title_lookup import TitleLookup
from indexer.jobs.steps.job import Job
from indexer.jobs.steps.scratch import holding_row
from indexer.jobs.steps.tasks import WritingShelves
from indexer.jobs.steps.versions import is_older
from indexer.jobs.steps.workers import cores

_ATTACHED = f"substr(id, 1, 1) = '{attached_id('')}'"
_IDS_A_LOOKUP, _SHELVES_A_LOOKUP = 1000, 250
_HOLDINGS_A_WORKER = 100_000
_BYTES_A_BATCH = 4 << 20


class _Row(NamedTuple):
    number: int
    sequence: int
    is_new: bool
    item: Item


class ShelfChanges:
    def __init__(self, job: Job, base: Snapshot | None, placing: Placing = as_earlier) -> None:
        """`base` is the index whose titles and shelves stay, but for what the job changes."""
        self._job, self._scratch, self._base = job, job.scratch, base
        self._lookup = TitleLookup(job.scratch, base)
        self._stored = ShelfLoader(job.scratch, placing)
        self._whole = base is None
        self.changed_items: set[str] = set()
        """The ids of the new items that came with a title, unless the index has just these."""

    def load_all(self, shelves: Iterable[StoredShelf]) -> None:
        """For a job that writes every shelf."""
        self._whole = True
        self._stored.load_all(shelves)

    def arrange(
        self, *, also: Collection[str] = (), stale: Stale = NONE_STALE, by_date: bool = False
    ) -> None:
        """`also` names stored shelves to look at. `by_date` skips what is older than the stored."""
        base, scratch = self._base, self._scratch
        if not (scratch.holdings or also or stale.shelves or (base and base.holdings().total)):
            return
        scratch.list_titles()
        if base and not self._whole:
            self._stored.load_touched(base, also, stale)
        self._settle(by_date)
        self._move_home()
        if base and not self._whole:
            homes = scratch.query("SELECT DISTINCT home FROM holdings")
            self._stored.load(base, {home for (home,) in homes})
            self._move_home()
        scratch.query("CREATE INDEX holdings_by_home ON holdings (home, id)")

    def keep_for_titles_alone(self) -> None:
        """After `arrange`: what came with a title goes when that is gone; the rest is told of."""
        scratch, gone = self._scratch, 0
        attached = scratch.query(f"SELECT rowid, home, size FROM holdings WHERE {_ATTACHED}")
        for some in chunked(list(attached), _IDS_A_LOOKUP):
            titles = self._lookup.titles([home for _, home, _ in some])
            strays = {number: size for number, home, size in some if home not in titles}
            scratch.each("DELETE FROM holdings WHERE rowid = ?", [(number,) for number in strays])
            gone += sum(strays.values())
        self._job.report.holdings_changes += Counter(deleted=gone)
        if kept := self.size:
            self._job.warn(
                f"the delivery has no holdings, so the index keeps its {kept:,}; "
                "--drop-holdings removes them"
            )

    @property
    def size(self) -> int:
        """How many holdings the index would have. One that came twice may count twice."""
        stored = self._base.holdings().total if self._base and not self._whole else 0
        ((arranged,),) = self._scratch.query("SELECT total(size) FROM holdings")
        return max(stored - self._stored.size, 0) + int(arranged)

    def has_changes(self) -> bool:
        return next(self._changes(), None) is not None

    def write(self, transaction: Transaction) -> list[Any]:
        """Give the outputs of the sinks."""
        if not self.has_changes():
            return []
        ((count,),) = self._scratch.query("SELECT count(DISTINCT home) FROM holdings")
        most = 1 + (self._scratch.holdings + self._stored.passed) // _HOLDINGS_A_WORKER
        workers = min(self._job.options.workers or cores(), most)
        sink, merged = transaction.shelve(count, workers)
        batches = _by_size(chain(merged, self._changes()))
        return self._job.write(WritingShelves(sink), batches, workers)

    def _settle(self, by_date: bool) -> None:
        """Leave one row of each id, and count what that does to the holdings."""
        scratch, effects = self._scratch, self._job.report.holdings_changes
        scratch.query("CREATE INDEX holdings_by_id ON holdings (id)")
        repeated = "SELECT id FROM holdings GROUP BY id HAVING count(*) > 1"
        single = f"FROM holdings WHERE id NOT IN ({repeated})"
        ((added, gone),) = scratch.query(
            f"SELECT total(size * is_new), total(size * (sequence = {GONE})) {single}"
        )
        effects += Counter(added=int(added), deleted=int(gone))
        if not self._whole:
            attached = scratch.query(f"SELECT id {single} AND is_new AND {_ATTACHED}")
            self.changed_items.update(row[0] for row in attached)

        losers: list[tuple[int]] = []
        relinked = []
        sql = f"SELECT id, rowid, sequence, is_new, line FROM holdings WHERE id IN ({repeated})"
        for _, own in groupby(scratch.query(f"{sql} ORDER BY id, sequence, rowid"), itemgetter(0)):
            rows = [_Row._make((*row[1:4], *items(row[4]))) for row in own]
            winner, item = self._winner(rows, by_date)
            losers += [(row.number,) for row in rows if row is not winner or item != winner.item]
            if item != winner.item:
                relinked.append(holding_row(item, winner.sequence))
            self._count(next((row.item for row in rows if not row.is_new), None), item)
        scratch.each("DELETE FROM holdings WHERE rowid = ?", losers)
        scratch.add_holdings(relinked)
        if by_date:
            self._hide_attached()
        scratch.query(f"DELETE FROM holdings WHERE sequence = {GONE} OR home = ''")
        scratch.query("DROP INDEX holdings_by_id")

    def _winner(self, rows: Sequence[_Row], by_date: bool) -> tuple[_Row, Item]:
        """The row that counts. A deletion takes over what it lacks from the item that it ends."""
        winner, item = rows[0], rows[0].item
        for row in rows[1:]:
            if by_date and is_older(row.item.version, item.version):
                self._job.report.older += not item.came_with_title
                continue
            before, item = item, row.item
            if not (item.idn or item.zdb_id) and winner.sequence != GONE:
                version = item.version or before.version
                item = item._replace(idn=before.idn, zdb_id=before.zdb_id, version=version)
            winner = row
        return winner, item

    def _count(self, stored: Item | None, item: Item) -> None:
        if stored == item:
            return
        if item.came_with_title:
            self.changed_items.add(item.id)
        old, new = stored.records() if stored else {}, item.records()
        moved = stored and (stored.idn, stored.zdb_id) != (item.idn, item.zdb_id)
        self._job.report.holdings_changes += Counter(
            added=len(new.keys() - old),
            changed=sum(bool(moved) or old[each] != new[each] for each in old.keys() & new),
            deleted=len(old.keys() - new),
        )

    def _hide_attached(self) -> None:
        """A deletion without a title may mean a holding that came with its title."""
        scratch = self._scratch
        sql = "SELECT id, sequence, line FROM holdings WHERE home = ''"
        if not (bare := {row[0]: row[1:] for row in scratch.query(sql)}):
            return
        for (line,) in list(scratch.query(f"SELECT line FROM holdings WHERE {_ATTACHED}")):
            (group,) = items(line)
            for each in bare.keys() & group.records():
                sequence, own = bare.pop(each)
                scratch.add_holdings([holding_row(items(own)[0]._replace(idn=group.idn), sequence)])
                self._job.report.holdings_changes["deleted"] += 1

    def _move_home(self) -> None:
        scratch = self._scratch
        scratch.query("CREATE TABLE moves (idn TEXT, zdb_id TEXT, home TEXT, UNIQUE (idn, zdb_id))")
        links = scratch.query("SELECT DISTINCT idn, zdb_id FROM holdings")
        for some in chunked(links, _IDS_A_LOOKUP):
            homes = zip(some, self._lookup.of(some), strict=True)
            moves = [(*link, home) for link, home in homes if home != (link[0] or link[1])]
            scratch.each("INSERT INTO moves VALUES (?, ?, ?)", moves)
        if list(scratch.query("SELECT 1 FROM moves LIMIT 1")):
            move = "SELECT home FROM moves WHERE idn = holdings.idn AND zdb_id = holdings.zdb_id"
            scratch.query(f"UPDATE holdings SET home = ({move}) WHERE EXISTS ({move})")
        scratch.query("DROP TABLE moves")

    def _changes(self) -> Iterator[StoredShelf]:
        if not self._scratch.holdings:
            return
        hashes = self._stored.hashes
        emptied = set(hashes)
        rows = self._scratch.query("SELECT home, line FROM holdings ORDER BY home, id")
        contents = (
            (home, "\n".join([row[1] for row in own])) for home, own in groupby(rows, itemgetter(0))
        )
        for some in chunked(contents, _SHELVES_A_LOOKUP):
            titles = self._lookup.titles([home for home, _ in some])
            for home, content in some:
                emptied.discard(home)
                if home in hashes:  # the items that passed as one row take their places again
                    content = "\n".join(sorted(content.split("\n")))
                shelf = StoredShelf(home, content, home not in titles)
                if home not in hashes or hashes[home] != hash(shelf):
                    yield shelf
        yield from (StoredShelf(home, "", False) for home in sorted(emptied))


def _by_size(shelves: Iterable[StoredShelf]) -> Iterator[list[StoredShelf]]:
    batch, room = [], _BYTES_A_BATCH
    for shelf in shelves:
        batch.append(shelf)
        if (room := room - len(shelf.content) - 100) < 0:
            yield batch
            batch, room = [], _BYTES_A_BATCH
    if batch:
        yield batch
