"""Telling the records of a delivery that an index has been made of from all others."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from indexer.engines.fingerprints import ALIAS, RECORD, Fingerprints, id_hash
from indexer.engines.hashes import Hashes
from indexer.formats.entries import FOLLOWS
from indexer.jobs.steps.job import Job
from indexer.jobs.steps.screening import Numbered

UNSEEN = -1

_FINGERPRINTS_AT_ONCE = 1 << 20


class KnownRecords:
    """Notes where each known digest last stood in the delivery, and lets the other records pass."""

    def __init__(self, job: Job, titles: Fingerprints, shelves: Fingerprints, salt: int) -> None:
        self._job, self._salt = job, salt
        self.titles, self.shelves = titles, shelves
        own = shelves.rows["digest"][shelves.rows["role"] == RECORD]
        self._known = Hashes(*(each[each > FOLLOWS] for each in (titles.rows["digest"], own)))
        self._is_title = np.zeros(self._known.places, bool)
        places, found = self._known.find(titles.rows["digest"])
        self._is_title[places[found]] = True
        self._last = np.full(self._known.places, UNSEEN, np.int64)

    def pass_unknown(self, batches: Iterable[Numbered]) -> Iterator[Numbered]:
        for sequences, batch in batches:
            digests = np.array(batch.digests(self._salt), np.uint64)
            places, found = self._known.find(digests)
            self._last[places[found]] = np.flatnonzero(found) + sequences[0]
            titles = int(np.count_nonzero(self._is_title[places[found]]))
            leaders = np.maximum.accumulate(np.where(digests != FOLLOWS, np.arange(len(batch)), 0))
            unknown = np.flatnonzero(~found[leaders]).tolist()
            self._job.skipped(titles, len(batch) - len(unknown) - titles)
            if unknown:
                yield [sequences[index] for index in unknown], batch.only(unknown)

    def seen(self, digests: NDArray[Any]) -> NDArray[Any]:
        """The sequence number of the last record with each digest, or `UNSEEN`."""
        places, found = self._known.find(digests)
        return np.where(found, self._last[places], UNSEEN)

    def stale_fingerprints(self) -> tuple[NDArray[Any], bool]:
        """The places of the shelves' lines that did not come again; and whether any line did."""
        fingerprints = self.shelves.rows
        stale, any_seen = [np.empty(0, np.intp)], False
        for start in range(0, len(fingerprints), _FINGERPRINTS_AT_ONCE):
            some = fingerprints[start : start + _FINGERPRINTS_AT_ONCE]
            seen = self.seen(some["digest"]) != UNSEEN
            stale.append(start + np.flatnonzero(~seen & (some["role"] != ALIAS)))
            any_seen = any_seen or bool(seen.any())
        return np.concatenate(stale), any_seen

    def close(self) -> None:
        """Give back the memory, a gigabyte for the whole ZDB. Nothing can be asked afterwards."""
        del self.titles, self.shelves, self._known, self._is_title, self._last


class StoredTitles:
    """What a delivery that has been read does to each title: it stays, is replaced, or is gone."""

    def __init__(self, known: KnownRecords) -> None:
        self._titles = known.titles
        rows = known.titles.rows
        self._seen = known.seen(rows["digest"])
        self._by_name = np.argsort(rows["name"])
        self._sorted_names = rows["name"][self._by_name]
        self._replaced = np.zeros(len(rows), bool)

    def came_again_after(self, record_id: str, sequence: int) -> bool:
        """Whether the stored record itself stood later in the delivery, and so counts."""
        return bool(self._seen[self._place(record_id)] > sequence)

    def note_replaced(self, record_id: str) -> None:
        self._replaced[self._place(record_id)] = True

    def staying(self) -> NDArray[Any]:
        """Their digests."""
        stays = (self._seen != UNSEEN) & ~self._replaced
        digests: NDArray[Any] = self._titles.rows["digest"][stays]
        return digests

    def gone(self) -> list[str]:
        """Their ids."""
        return self._titles.holders(np.flatnonzero((self._seen == UNSEEN) & ~self._replaced))

    def _place(self, record_id: str) -> int:
        name = np.uint64(id_hash(record_id))
        return int(self._by_name[np.searchsorted(self._sorted_names, name)])
