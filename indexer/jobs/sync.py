"""Making an index equal to a complete delivery, and parsing only what it has not met before.

Nothing is written before the whole delivery has been read and has passed the guards.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, compress
from typing import Any

import numpy as np
from more_itertools import chunked
from numpy.typing import NDArray

from indexer.engines.fingerprints import name_of
from indexer.engines.protocol import Contents, Engine, Removal, Snapshot, Transaction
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
from indexer.jobs.steps.changes import IDS_A_LOOKUP, Changes
from indexer.jobs.steps.job import Job, numbered
from indexer.jobs.steps.known_records import UNSEEN, KnownRecords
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


class _Sync:
    def __init__(self, job: Job, transaction: Transaction, known: KnownRecords) -> None:
        assert transaction.base is not None
        self._job, self._transaction, self._known = job, transaction, known
        self._base: Snapshot = transaction.base
        self._settings = job.settings(self._base.state.settings)
        self._changes = Changes(job, self._base.size)
        self._removals = dict(self._base.removals())
        """Those that the index has, and then those that the delivery has."""
        self._gone: list[str] = []

    def run(self, batches: Iterable[Batch]) -> None:
        job, base, changes = self._job, self._base, self._changes
        workers, items = job.workers_for(self._known.pass_unknown(numbered(batches)))
        job.read(Collecting(Rules(base.state.profile, Selection(self._settings))), items, workers)
        delivery.refuse_untitled(job, whole=True)
        staying, distinct = self._compare()
        delivery.refuse_empty(job, changes.size)

        afresh = 2 * len(staying) < changes.size
        shelf_changes = self._shelf_changes(afresh)
        job.end_phase("compare")
        state = State.new(base.state.profile, settings=self._settings)
        is_stale = base.state.harvests or self._settings != base.state.settings
        job.report.records = base.size
        if afresh or changes or shelf_changes.has_changes() or is_stale:
            self._note_known_dates()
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
                job.report.records = self._rebuild(staying, shelf_changes, state)
            else:
                job.report.records = changes.write(self._transaction, shelf_changes, state)
            approval.commit(self._transaction)
        self._changes.count(distinct, unread=len(self._gone))

    def _note_known_dates(self) -> None:
        """Those of the index's newest records that came again, and so were not parsed."""
        inventory = self._base.state.inventory
        for kind, newest in inventory.newest.items() if inventory else ():
            seen = self._known.seen(np.array([each.digest for each in newest], np.uint64))
            self._job.dates.add(kind, compress(newest, seen != UNSEEN))

    def _compare(self) -> tuple[NDArray[Any], int]:
        """Fill in the changes. Give the digests of the titles that stay, and the ids' number."""
        titles, changes, old_removals = self._known.titles, self._changes, self._removals
        seen = self._known.seen(titles.rows["digest"])
        order = np.argsort(titles.rows["name"])
        names = titles.rows["name"][order]
        replaced = np.zeros(len(seen), bool)
        self._removals, distinct = {}, 0
        for some in chunked(self._job.scratch.records.by_id(), IDS_A_LOOKUP):
            stored = self._base.fetch([record_id for record_id, _ in some])
            for record_id, (*_, (sequence, packed)) in some:
                if old := stored.get(record_id):
                    place = order[np.searchsorted(names, np.uint64(name_of(record_id)))]
                    if seen[place] > sequence:
                        continue
                    replaced[place] = True
                distinct += 1
                removal = old_removals.pop(record_id, None)
                if packed.deleted:
                    new = Removal(unpack(packed.record).redirect, packed.version)
                    changes.remove(record_id, new, removal, exists=old is not None)
                    self._removals[record_id] = new
                else:
                    changes.put(sequence, packed, old)
        self._gone = titles.holders(np.flatnonzero((seen == UNSEEN) & ~replaced))
        for record_id in self._gone:
            changes.remove(record_id, Removal(), None, exists=True)
        for record_id, removal in old_removals.items():
            changes.remove(record_id, Removal(), removal, exists=False)
            changes.effects.pop(record_id, None)
        changes.settle()
        staying = titles.rows["digest"][(seen != UNSEEN) & ~replaced]
        return staying, distinct + len(staying)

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
