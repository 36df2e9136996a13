"""Applying changes to an index, in time that follows their number."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace

from more_itertools import chunked

from indexer.engines.followed import day_of
from indexer.engines.protocol import IDS_A_LOOKUP, Engine, Removal, Snapshot, Transaction
from indexer.engines.state import State
from indexer.errors import BadDeliveryError, UsageError
from indexer.formats import Input
from indexer.holdings.shelf import ShelfLine, attached_id
from indexer.jobs.guards import Guards, delivery
from indexer.jobs.holdings.selection import Selection
from indexer.jobs.holdings.shelf_changes import ShelfChanges
from indexer.jobs.holdings.shelf_loader import as_earlier
from indexer.jobs.options import Options
from indexer.jobs.report import Report
from indexer.jobs.steps.changes import TitleChanges, is_same
from indexer.jobs.steps.job import Job, numbered
from indexer.jobs.steps.scratch import line_row
from indexer.jobs.steps.screening import Rules
from indexer.jobs.steps.tasks import Collecting, Packed
from indexer.jobs.steps.versions import AS_DATED, Deletions, deletion, is_older, version_of
from indexer.record import unpack

_NO_HOLDINGS_YET = "this index cannot keep holdings yet: run 'zeta reindex' first"


def update(engine: Engine, inputs: Iterable[Input] | Input, options: Options | None) -> Report:
    with updating(engine, "update", options) as run:
        run.apply(inputs, {}, may_be_empty=False)
    return run.report


def delete(engine: Engine, ids: Iterable[str], options: Options | None) -> Report:
    """Whoever names the ids means it, so a great loss is only warned of."""
    records = [deletion(record_id.strip()) for record_id in ids]
    with updating(engine, "delete", replace(options or Options(), allow_shrink=True)) as run:
        run.apply(records, {})
        for warning in delivery.unknown_ids(run.report):
            run.warn(warning)
    return run.report


@contextmanager
def updating(engine: Engine, name: str, options: Options | None) -> Iterator[Updater]:
    with Job(name, engine.location, options) as job:
        run = Updater(engine, job)
        try:
            yield run
        finally:
            if older := job.report.older:
                job.warn(
                    f"records skipped as older than the indexed ones: {older:,}{run.first_older}; "
                    "--allow-older applies them"
                )
        if job.kinds["holdings"] and not run.state.keeps_holdings:
            job.warn("the holdings were passed over: run 'zeta reindex', then deliver them again")
        job.note_holdings(engine)


class Updater:
    """One job of one or more commits. A rollback takes all of them back."""

    def __init__(self, engine: Engine, job: Job, *, titles_only: bool = False) -> None:
        """With `titles_only`, a deletion that is just an id never means a holding."""
        self._engine, self._job, self._titles_only = engine, job, titles_only
        self.report, self.warn = job.report, job.warn
        start = engine.snapshot()
        self.state = start.state
        self.first_older = ""
        self._guards = Guards(job)
        self._has_changed = False
        self.report.records = start.size
        for reason in start.state.reasons_to_reindex():
            job.warn(f"'zeta reindex' is due: {reason}")

    def apply(
        self,
        inputs: Iterable[Input] | Input,
        harvests: Mapping[str, str],
        *,
        may_be_empty: bool = True,
        day: str = "",
    ) -> None:
        """Commit a delivery together with `harvests`, as that stands once the delivery is read.

        `day` is that of the catalogue as a change file shows it.
        """
        job = self._job
        with self._engine.transaction(create=False) as transaction:
            base = transaction.base
            assert base is not None
            transaction.verify()
            job.new_scratch()
            settings = job.settings(base.state.settings)
            selection = Selection(settings) if base.state.keeps_holdings else None
            if not (selection or settings.selects_as(base.state.settings)):
                raise UsageError(_NO_HOLDINGS_YET)
            workers, batches = job.workers_for(numbered(job.batches(inputs)))
            job.read(Collecting(Rules(base.state.profile, selection)), batches, workers)
            delivery.refuse_untitled(job, whole=False)
            if not may_be_empty:
                titles, holdings = job.kinds["title"] + job.kinds["deletion"], job.kinds["holdings"]
                if holdings and not (titles or selection or job.options.allow_empty):
                    raise BadDeliveryError(_NO_HOLDINGS_YET)
                delivery.refuse_empty(job, titles + holdings)
            state = base.state.changed(settings, harvests)
            self._commit(transaction, base, state, _deletions(state, harvests, day))

    def _commit(
        self, transaction: Transaction, base: Snapshot, state: State, deletions: Deletions
    ) -> None:
        job, report = self._job, self.report
        titles = _TitleComparison(job, base, deletions, self._titles_only)
        self.first_older = self.first_older or titles.first_older
        changes, shelf_changes = titles.changes, self._shelf_changes(base, state, deletions)
        titles.rewrite_with_their_holdings(shelf_changes)
        job.end_phase("compare")

        changing = bool(changes) or shelf_changes.has_changes()
        if changing or replace(state, updated=base.state.updated) != base.state:
            approval = self._guards.approve(
                base, state, shelf_changes, titles=changes.size, titles_gone=changes.gone
            )
            report.records = changes.write(transaction, shelf_changes, state)
            follows_own_commit = self._has_changed and base.state.to_json() == self.state.to_json()
            approval.commit(transaction, continued=follows_own_commit or not changing)
            self.state, self._has_changed = approval.state, follows_own_commit or changing
        changes.count(titles.distinct)

    def _shelf_changes(self, base: Snapshot, state: State, deletions: Deletions) -> ShelfChanges:
        """If other libraries are selected than before, every stored shelf is looked at."""
        job = self._job
        if state.settings.selects_as(base.state.settings):
            shelf_changes, also = ShelfChanges(job, base), []
        else:
            renewed = Selection(state.settings).renewed
            shelf_changes = ShelfChanges(job, base, lambda stored: as_earlier(renewed(stored)))
            also = [shelf.id for shelf in base.shelves()]
        shelf_changes.arrange(also=also, by_date=not job.options.allow_older, deletions=deletions)
        return shelf_changes


def _deletions(state: State, harvests: Mapping[str, str], day: str) -> Deletions:
    if not state.followed:
        return AS_DATED
    if harvests:
        return Deletions(max(map(day_of, harvests.values())), give_way=True)
    return Deletions(day or state.followed.latest_day(state.harvests))


class _TitleComparison:
    """Compares the titles and deletions in a job's scratch database with the index."""

    def __init__(self, job: Job, base: Snapshot, deletions: Deletions, titles_only: bool) -> None:
        self._job, self._base, self._deletions = job, base, deletions
        self.changes = TitleChanges(job, base.size)
        self.distinct = 0
        self.first_older = ""
        self._unchanged_with_holdings: dict[str, int] = {}
        """The unchanged titles that came with holdings: sequence numbers by those lines' ids."""
        self._older: list[int] = []
        self._may_name_holdings = base.holdings().total > 0 and not titles_only
        for some in chunked(job.scratch.records.by_id(), IDS_A_LOOKUP):
            self._compare(dict(some))
        self.changes.flush()
        job.scratch.lines.remove_delivered(self._older)

    def rewrite_with_their_holdings(self, shelf_changes: ShelfChanges) -> None:
        """A title and the holdings that came with it share a digest, so both are written."""
        self.changes.rewrite(
            [
                sequence
                for line_id, sequence in self._unchanged_with_holdings.items()
                if line_id not in shelf_changes.unchanged_attached
            ]
        )

    def _compare(self, delivered: Mapping[str, Sequence[tuple[int, Packed]]]) -> None:
        stored, removals = self._base.fetch([*delivered]), self._base.removals([*delivered])
        for record_id, records in delivered.items():
            old, removal = stored.get(record_id), removals.get(record_id)
            version = removal.version if removal and not self._deletions.give_way else ""
            version = version_of(unpack(old.record)) if old else version
            if not (latest := self._latest(record_id, records, version)):
                continue
            sequence, packed = latest
            self.distinct += 1
            if packed.deleted:
                self._delete(sequence, packed, removal, exists=old is not None)
            elif not (old and is_same(old.record, packed.record)):
                self.changes.put(sequence, packed, old)
            elif packed.has_holdings:
                self._unchanged_with_holdings[attached_id(record_id)] = sequence

    def _delete(self, sequence: int, packed: Packed, old: Removal | None, *, exists: bool) -> None:
        record = unpack(packed.record)
        if self._may_name_holdings and not (exists or old) and record == deletion(record.id):
            # A bare id that is no title's may be a holding's.
            line = ShelfLine.of(record.id, ("", ""), "", 0, [])
            self._job.scratch.lines.add([line_row(line, sequence)])
            if self._deletions.day and self._base.shelves_naming([record.id]):
                return
        new = Removal(record.redirect, max(packed.version, self._deletions.day))
        self.changes.remove(record.id, new, old, exists=exists)

    def _latest(
        self, record_id: str, records: Sequence[tuple[int, Packed]], version: str
    ) -> tuple[int, Packed] | None:
        """What is left if they are applied one by one. A deletion keeps the date that it finds."""
        latest = None
        for sequence, packed in records:
            if is_older(packed.version, version) and not self._job.options.allow_older:
                self._job.report.older += 1
                self._older += [sequence] * packed.has_holdings
                self.first_older = (
                    self.first_older or f", the first in {packed.location}, record {record_id}"
                )
            else:
                version = packed.version or (version if packed.deleted else "")
                latest = sequence, packed._replace(version=version)
        return latest
