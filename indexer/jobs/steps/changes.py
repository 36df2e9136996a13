"""What delivered titles and deletions do to an index that stays, and writing that."""

from __future__ import annotations

import unicodedata
from collections import Counter
from collections.abc import Collection, Iterator
from itertools import chain

from more_itertools import chunked

from indexer.engines.protocol import IDS_A_LOOKUP, Removal, Stored, Transaction
from indexer.engines.state import State
from indexer.jobs.holdings.shelf_changes import ShelfChanges
from indexer.jobs.steps.job import Job
from indexer.jobs.steps.scratch import TitleRow, title_row
from indexer.jobs.steps.tasks import BATCH_SIZE, Packed, Writing
from indexer.jobs.steps.versions import deletion
from indexer.jobs.steps.workers import cores
from indexer.record import pack, unpack

_RECORDS_A_WORKER = 25_000  # each worker adds a segment, and small segments slow searches down


class TitleChanges:
    """The titles to write. Delivered ones stay in the job's scratch database until then."""

    def __init__(self, job: Job, size: int) -> None:
        self.size = size
        """The number of titles that the index would have."""
        self.gone = 0
        """The number of titles that it has and would lose."""
        self.effects: dict[str, str] = {}
        """By id, for all that are not unchanged."""
        self._job = job
        self._sequences: list[int] = []
        self._deletions: list[Packed] = []
        self._rows: list[TitleRow] = []

    def __len__(self) -> int:
        return len(self._sequences) + len(self._deletions)

    def put(self, sequence: int, packed: Packed, old: Stored | None) -> None:
        """Write a delivered title, even if it equals the `old` one."""
        self._sequences.append(sequence)
        if not (old and is_same(old.record, packed.record)):
            self._note(title_row(unpack(packed.record)), "changed" if old else "added")
            self.size += not old

    def rewrite(self, sequences: Collection[int]) -> None:
        self._sequences += sequences

    def remove(self, record_id: str, new: Removal, old: Removal | None, *, exists: bool) -> None:
        old = old or Removal()
        if exists or new != old:
            self._deletions.append(Packed(pack(deletion(record_id, *new))))
        if exists or new.redirect != old.redirect:
            self._note(TitleRow(record_id, "", False, new.redirect), "deleted")
            self.size -= exists
            self.gone += exists

    def flush(self) -> None:
        """Tell the scratch database all titles that holdings may have to follow."""
        self._job.scratch.titles.add(self._rows)
        self._rows = []

    def records(self) -> Iterator[Packed]:
        return chain(self._deletions, self._job.scratch.records.numbered(sorted(self._sequences)))

    def write(self, transaction: Transaction, shelf_changes: ShelfChanges, state: State) -> int:
        """Stage them and the `shelf_changes` on top of the index, and give its size."""
        sink, merged, count = transaction.update(len(self))
        workers = min(
            self._job.options.workers or cores(), 1 + (count + len(self)) // _RECORDS_A_WORKER
        )
        records = chain((Packed(*each) for each in merged), self.records())
        batches = chunked(records, BATCH_SIZE)
        outputs = self._job.write(Writing(state.profile, sink), batches, workers)
        shelf_outputs = shelf_changes.write(transaction)
        return transaction.stage(outputs, shelf_outputs)

    def count(self, distinct: int, undelivered: int = 0) -> None:
        """Add the effects to the report.

        `distinct` ids were delivered, and not skipped as older. `undelivered` titles
        count as deleted, though no record was read for them.
        """
        report = self._job.report
        refused = sum(self.effects.pop(each, None) is not None for each in self._job.refused)
        self._job.refused.clear()
        counts = Counter(self.effects.values())
        report.added += counts["added"]
        report.changed += counts["changed"]
        report.deleted += counts["deleted"]
        report.unchanged += distinct + undelivered - refused - len(self.effects)
        passed_over = report.authority + report.holdings + report.rejected
        applied = report.added + report.changed + report.deleted + report.unchanged - undelivered
        report.superseded = report.read - passed_over - applied

    def _note(self, row: TitleRow, effect: str) -> None:
        self.effects[row.id] = effect
        self._rows.append(row)
        if len(self._rows) == IDS_A_LOOKUP:
            self.flush()


def is_same(packed: str, other: str) -> bool:
    return packed == other or _composed(packed) == _composed(other)


def _composed(packed: str) -> str:
    return unicodedata.normalize("NFC", packed)
