"""Making an index equal to a complete delivery, and parsing only what it has not met before.

Nothing is written before the whole delivery has been read and has passed the guards.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import chain, compress
from typing import Any, NamedTuple

import numpy as np
from more_itertools import chunked
from numpy.typing import NDArray

from indexer.engines.protocol import IDS_A_LOOKUP, Contents, Engine, Removal, Snapshot, Transaction
from indexer.engines.state import State
from indexer.errors import StorageError
from indexer.formats import Input
from indexer.formats.entries import Batch
from indexer.holdings.shelf import ShelfLine
from indexer.jobs.build import build_afresh
from indexer.jobs.guards import Guards, delivery
from indexer.jobs.holdings.selection import Selection
from indexer.jobs.holdings.shelf_changes import ShelfChanges
from indexer.jobs.holdings.shelf_loader import Stale
from indexer.jobs.options import Options
from indexer.jobs.report import Report
from indexer.jobs.steps.changes import TitleChanges
from indexer.jobs.steps.job import Job, numbered
from indexer.jobs.steps.known_records import UNSEEN, KnownRecords, StoredTitles
from indexer.jobs.steps.scratch import GONE
from indexer.jobs.steps.screening import Rules
from indexer.jobs.steps.tasks import BATCH_SIZE, Collecting, Packed, Writing
from indexer.jobs.steps.versions import deletion
from indexer.profile import Profile
from indexer.record import pack, unpack


def sync(
    engine: Engine,
    inputs: Iterable[Input] | Input,
    profile: Profile | None,
    options: Options | None,
) -> Report:
    with Job("sync", engine.location, options) as job:
        batches = job.batches(inputs)
        with engine.transaction(create=True) as transaction:
            sync_batches(job, transaction, batches, own_profile(transaction.contents, profile))
        job.note_holdings(engine)
    return job.report


def own_profile(old: Contents | None, given: Profile | None = None) -> Profile:
    """The `given` profile; or else today's built-in one, with the additions that an index has."""
    return (old.state.profile if old else Profile.load()).followed_by(given)


def sync_batches(
    job: Job, transaction: Transaction, batches: Iterable[Batch], profile: Profile
) -> None:
    known = _known_records(job, transaction, profile)
    if isinstance(known, KnownRecords):
        _Sync(job, transaction, known).run(batches)
    else:
        job.report.afresh = known
        build_afresh(job, transaction, batches, profile)


def _known_records(job: Job, transaction: Transaction, profile: Profile) -> KnownRecords | str:
    """The records that the index knows, or else why the delivery cannot be compared."""
    if transaction.contents is None:
        return "there was no index"
    with suppress(StorageError):
        transaction.verify()
        base = transaction.base
        assert base is not None
        state, settings = base.state, job.settings(base.state.settings)
        if state.reasons_to_reindex() or profile.data != state.profile.data:
            return "a reindex was due"
        if not settings.selects_as(state.settings):
            return "the libraries have changed"
        titles = base.fingerprints("titles")
        if 2 * np.count_nonzero(titles.rows["digest"]) <= len(titles.rows):
            return "the index was empty or had been reindexed"
        return KnownRecords(job, titles, base.fingerprints("shelves"), Selection(settings).salt)
    job.warn("the index is damaged, so it is built afresh")
    return "the index was damaged"


class _Compared(NamedTuple):
    staying: NDArray[Any]
    """The digests of the titles that came again as the index has them."""
    distinct: int
    """How many ids the delivery has."""
    gone: int
    """How many of the index's titles it lacks."""


class _Sync:
    def __init__(self, job: Job, transaction: Transaction, known: KnownRecords) -> None:
        assert transaction.base is not None
        self._job, self._transaction, self._known = job, transaction, known
        self._base: Snapshot = transaction.base
        self._settings = job.settings(self._base.state.settings)
        self._changes = TitleChanges(job, self._base.size)
        self._removals: dict[str, Removal] = {}
        """The deletions and redirects that the delivery has."""

    def run(self, batches: Iterable[Batch]) -> None:
        job, base, changes = self._job, self._base, self._changes
        workers, unknown = job.workers_for(self._known.pass_unknown(numbered(batches)))
        job.read(Collecting(Rules(base.state.profile, Selection(self._settings))), unknown, workers)
        delivery.refuse_untitled(job, whole=True)
        compared = self._compare()
        delivery.refuse_empty(job, changes.size)

        afresh = 2 * len(compared.staying) < changes.size
        shelf_changes = self._shelf_changes(afresh)
        job.end_phase("compare")
        state = State.new(base.state.profile, settings=self._settings)
        is_stale = base.state.harvests or self._settings != base.state.settings
        job.report.records = base.size
        if afresh or changes or shelf_changes.has_changes() or is_stale:
            self._note_known_dates()
            self._known.close()
            approval = Guards(job).approve(
                base,
                state,
                shelf_changes,
                titles=changes.size,
                titles_gone=changes.gone,
                is_dump=True,
            )
            if afresh:
                job.report.afresh = "most records had changed"
                job.report.records = self._rebuild(compared.staying, shelf_changes, state)
            else:
                job.report.records = changes.write(self._transaction, shelf_changes, state)
            approval.commit(self._transaction)
        changes.count(compared.distinct, undelivered=compared.gone)

    def _note_known_dates(self) -> None:
        """Those of the index's newest records that came again, and so were not parsed."""
        inventory = self._base.state.inventory
        for kind, newest in inventory.newest.items() if inventory else ():
            seen = self._known.seen(np.array([each.digest for each in newest], np.uint64))
            self._job.dates.add(kind, compress(newest, seen != UNSEEN))

    def _compare(self) -> _Compared:
        """Fill in the changes: what the delivery brings, and what it lacks."""
        titles, old_removals = StoredTitles(self._known), dict(self._base.removals())
        parsed = 0
        for some in chunked(self._job.scratch.records.by_id(), IDS_A_LOOKUP):
            stored = self._base.fetch([record_id for record_id, _ in some])
            for record_id, records in some:
                sequence, packed = records[-1]
                if old := stored.get(record_id):
                    if titles.came_again_after(record_id, sequence):
                        continue
                    titles.note_replaced(record_id)
                parsed += 1
                old_removal = old_removals.pop(record_id, None)
                if packed.deleted:
                    self._delete(record_id, packed, old_removal, exists=old is not None)
                else:
                    self._changes.put(sequence, packed, old)
        gone, staying = titles.gone(), titles.staying()
        self._remove_undelivered(gone, old_removals)
        self._changes.flush()
        return _Compared(staying, distinct=parsed + len(staying), gone=len(gone))

    def _delete(self, record_id: str, packed: Packed, old: Removal | None, *, exists: bool) -> None:
        new = Removal(unpack(packed.record).redirect, packed.version)
        self._changes.remove(record_id, new, old, exists=exists)
        self._removals[record_id] = new

    def _remove_undelivered(self, titles: Iterable[str], removals: Mapping[str, Removal]) -> None:
        """The index forgets the `removals` too, which the report does not count as deleted."""
        for record_id in titles:
            self._changes.remove(record_id, Removal(), None, exists=True)
        for record_id, removal in removals.items():
            self._changes.remove(record_id, Removal(), removal, exists=False)
            self._changes.effects.pop(record_id, None)

    def _shelf_changes(self, afresh: bool) -> ShelfChanges:
        stale, any_seen = self._known.stale_fingerprints()
        job, had = self._job, self._base.holdings().total
        keeping = had > 0 and not any_seen and job.brings_titles_alone

        def placing(stored: list[ShelfLine]) -> Iterator[tuple[ShelfLine, int]]:
            seen = self._known.seen(np.array([int(line.digest) for line in stored], np.uint64))
            for line, sequence in zip(stored, seen.tolist(), strict=True):
                yield line, GONE if sequence == UNSEEN and not keeping else sequence

        shelf_changes = ShelfChanges(self._job, self._base, placing)
        if afresh:
            shelf_changes.load_all(self._base.shelves())
        if keeping or afresh:
            shelf_changes.arrange()
        else:
            shelves = self._known.shelves
            shelf_changes.arrange(stale=Stale(shelves.holders(stale), shelves.rows["name"][stale]))
        if keeping:
            shelf_changes.keep_for_titles_alone()
        return shelf_changes

    def _rebuild(self, staying: NDArray[Any], shelf_changes: ShelfChanges, state: State) -> int:
        digests = set(staying.tolist())
        kept = (Packed(*each) for each in self._base.records() if each.digest in digests)
        removals = (Packed(pack(deletion(name, *each))) for name, each in self._removals.items())
        batches = chunked(chain(removals, kept, self._changes.records()), BATCH_SIZE)
        workers = self._job.workers(self._changes.size)
        task = Writing(state.profile, self._transaction.rebuild(state.profile, workers))
        outputs = self._job.write(task, batches, workers)
        return self._transaction.stage(outputs, shelf_changes.write(self._transaction))
