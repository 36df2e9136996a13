"""The records of a dump's last days. Only among these may the dump or the index be the newer."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from indexer import holdings
from indexer.engines.followed import HOLDINGS, TITLES
from indexer.formats.entries import FOLLOWS, Batch, Entry
from indexer.holdings.shelf import clean_id
from indexer.jobs.steps.versions import is_older, version_of
from indexer.profile import Profile

_MOST_RECORDS = 200_000
"""Of more, only the newest are held. Where the index then keeps a version that is a day older than
the dump's, its sources have yet to bring that day."""


class Recent:
    """They are parsed only if someone asks, as a mass change can make them millions."""

    def __init__(self, profile: Profile, salt: int) -> None:
        """`salt` is that of the index's digests."""
        self._profile, self._salt = profile, salt
        self._digests = array("Q")
        self._batches: list[tuple[str, Batch]] = []
        """Each with the date of its newest record."""
        self._size = 0

    def add(self, batch: Batch, indices: Sequence[int], newest: str) -> None:
        digests = batch.digests(self._salt)
        self._digests.extend(digests[index] for index in indices)
        self._batches.append((newest, batch.only(indices)))
        self._size += len(indices)
        if self._size > _MOST_RECORDS:
            self._batches.sort(key=lambda each: each[0], reverse=True)
            while self._size > _MOST_RECORDS // 2:
                self._size -= len(self._batches.pop()[1])

    def forget_before(self, day: str) -> None:
        self._batches = [each for each in self._batches if each[0] >= day]
        self._size = sum(len(batch) for _, batch in self._batches)

    def has_bytes(self, digest: int) -> bool:
        """Whether a stored record was made of one of these."""
        digests, wanted = self._sorted_digests, np.uint64(digest)
        place = int(digests.searchsorted(wanted))
        return digest > FOLLOWS and place < len(digests) and bool(digests[place] == wanted)

    def has_later(self, kind: str, id: str, version: str) -> bool:
        if not is_older(version, self._newest):
            return False
        return is_older(version, self._versions.get((kind, id), ""))

    @cached_property
    def _sorted_digests(self) -> NDArray[np.uint64]:
        return np.sort(np.array(self._digests, np.uint64))

    @cached_property
    def _newest(self) -> str:
        return max((newest for newest, _ in self._batches), default="")

    @cached_property
    def _versions(self) -> dict[tuple[str, str], str]:
        entries = (entry for _, batch in self._batches for entry in batch.parse(self._profile))
        return {
            (kind_of(entry), id): version_of(entry.record)
            for entry in entries
            if isinstance(entry, Entry)
            for id in _ids(entry)
        }


def kind_of(entry: Entry) -> str:
    return HOLDINGS if entry.kind == "holdings" else TITLES


def _ids(entry: Entry) -> list[str]:
    record = entry.record
    if entry.kind != "holdings":
        return [record.id]
    if record.deleted or holdings.is_deletion(record):
        return [clean_id(record.id)]
    return [clean_id(holdings.read(each, brief=True).id) for each in holdings.sources(record)]
