"""What an index has that is newer than the dumps.

It is delivered once more, after the dumps and in the same sync. Of two records with one id the
later counts there, whether the sync compares or builds afresh. So nothing is taken back, not even
for a moment, and the guards see the delivery that is committed.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from more_itertools import chunked

from indexer.engines.followed import HOLDINGS, TITLES, SyncedDump
from indexer.engines.inventory import Dated
from indexer.engines.protocol import Contents, Snapshot
from indexer.formats.entries import Batch
from indexer.holdings.shelf import ShelfLine, lines_of
from indexer.jobs.holdings.selection import Selection
from indexer.jobs.nightly import days
from indexer.jobs.nightly.dating import safely_before
from indexer.jobs.nightly.night import followed_in
from indexer.jobs.nightly.recent import Recent
from indexer.jobs.steps.job import Job
from indexer.jobs.steps.scratch import line_row
from indexer.jobs.steps.tasks import BATCH_SIZE, StoredBatch
from indexer.jobs.steps.versions import deletion, is_older, version_of
from indexer.record import pack, unpack

_AFTER_THE_DUMPS = 2**61  # as a sequence number
_NEVER = "99999999"
_DAYS_AHEAD = 366  # a date that is further in the future is a slip, and no sign of being newer


class ReadDump(NamedTuple):
    dump: SyncedDump
    replaces: SyncedDump | None
    """The one before it in its series, if this one is new."""
    recent: Recent


class Newer:
    def __init__(self, job: Job, old: Contents | Snapshot, dumps: Sequence[ReadDump]) -> None:
        self._job, self._old = job, old
        self._recent = [each.recent for each in dumps]
        self._start, self._outdated = {}, {}
        for kind in (TITLES, HOLDINGS):  # of a kind that no dump has, all stays
            own = [each for each in dumps if kind in each.dump.kinds]
            self._start[kind] = min((_start(each.dump) for each in own), default="")
            before = (each.replaces.newest if each.replaces else "" for each in own)
            self._outdated[kind] = min(before, default="")
        known = followed_in(old.state).latest_day(old.state.harvests)
        latest = max(days.today(), known, *(each.dump.day for each in dumps))
        self._too_late = days.plus(latest, _DAYS_AHEAD)
        self.undated: set[str] = set()
        """The kinds of which the index has records without a date. The dumps overrule these."""
        self.kept = 0

    def batches(self) -> Iterator[Batch]:
        """The titles and their deletions. The holdings go straight to the job's scratch space."""
        for some in chunked(self._lines(), BATCH_SIZE):
            self._job.scratch.lines.add([line_row(line, _AFTER_THE_DUMPS) for line in some])
            own = (line for line in some if line.size and not line.came_with_title)
            self._job.dates.add(HOLDINGS, (Dated(line.version) for line in own))
            self.kept += len(some)
        for records in chunked(self._records(), BATCH_SIZE):
            self.kept += len(records)
            yield StoredBatch(records, self._old.state.profile)

    def _records(self) -> Iterator[str]:
        for record_id, removal in self._old.removals().items():
            version = max(removal.version, self._deleted_by)
            if self._is_newer(TITLES, record_id, version, is_deletion=True):
                yield pack(deletion(record_id, removal.redirect, version))
        for stored in self._old.records():
            record = unpack(stored.record)
            if self._is_newer(TITLES, record.id, version_of(record), stored.digest):
                yield stored.record

    def _lines(self) -> Iterator[ShelfLine]:
        state = self._old.state
        settings = self._job.settings(state.settings)
        is_current = settings.selects_as(state.settings) and not state.reasons_to_reindex()
        selection = Selection(settings)
        for shelf in self._old.shelves():
            newer = [*self._newer_among(lines_of(shelf.content))]
            yield from newer if is_current else selection.renewed(newer)

    def _newer_among(self, lines: Iterable[ShelfLine]) -> Iterator[ShelfLine]:
        for line in lines:
            if line.came_with_title:
                is_newer = self._is_newer(TITLES, line.idn, line.version, int(line.digest))
            elif line.is_deletion:
                line = line._replace(version=max(line.version, self._deleted_by))
                is_newer = self._is_newer(HOLDINGS, line.id, line.version, is_deletion=True)
            else:
                is_newer = self._is_newer(HOLDINGS, line.id, line.version, int(line.digest))
            if is_newer:
                yield line

    def _is_newer(
        self, kind: str, id: str, version: str, digest: int = 0, *, is_deletion: bool = False
    ) -> bool:
        if not self._start[kind]:
            return True
        if not version and not is_deletion:
            self.undated.add(kind)
        if not self._start[kind] <= version < self._too_late:
            return False
        # What the dump before had time to have is the new one's to keep or drop.
        outdated = self._outdated[kind]
        if outdated and not is_deletion and not is_older(outdated, version):
            return False
        if any(recent.has_bytes(digest) for recent in self._recent):
            return False
        return not any(recent.has_later(kind, id, version) for recent in self._recent)

    @cached_property
    def _deleted_by(self) -> str:
        """An index that was kept by hand has not dated its deletions. They hold to its last day."""
        old = self._old
        followed = followed_in(old.state)
        if followed.dumps:
            return ""

        def versions() -> Iterator[str]:
            yield followed.latest_day(old.state.harvests)
            yield from (version_of(unpack(each.record)) for each in old.records())
            yield from (line.version for each in old.shelves() for line in lines_of(each.content))

        return max(filter(self._too_late.__gt__, versions()), default="")[: days.DIGITS]


def redirects_for(old: Contents | Snapshot, unchanged: Iterable[SyncedDump]) -> Iterator[Batch]:
    """To go before the dumps: the redirects that an older dump's holdings may have to follow."""
    start = min((_start(each) for each in unchanged if HOLDINGS in each.kinds), default=_NEVER)
    removals = old.removals().items()
    redirects = [(id, each) for id, each in removals if each.redirect and each.version >= start]
    for some in chunked(redirects, BATCH_SIZE):
        yield StoredBatch([pack(deletion(id, *each)) for id, each in some], old.state.profile)


def _start(dump: SyncedDump) -> str:
    """From this day on, a change may be missing from the dump."""
    return safely_before(dump.day) if dump.day else _NEVER
