"""Telling the records of a delivery that an index has been made of from all others."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from indexer.engines.fingerprints import ALIAS, RECORD, Fingerprints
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

    def pass_unknown(self, items: Iterable[Numbered]) -> Iterator[Numbered]:
        for sequences, batch in items:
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
