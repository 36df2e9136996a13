"""Taking the ZDB's usual holdings records out of a batch, from their bytes straight to lines.

    bytes → `Batch.packed_holdings` → `usual.read` → `key_endings` → `ShelfLine.of_usual`

They are nine tenths of a whole dump in ISO 2709, and never become a `Record`. `Screening` would
make the same lines of them in twice the time; a property test holds the two equal.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from indexer.formats.entries import FOLLOWS, Batch
from indexer.holdings.formats.marc import usual
from indexer.holdings.keys import Endings, key_endings
from indexer.holdings.shelf import ShelfLine
from indexer.jobs.holdings.selection import Selection
from indexer.jobs.steps.versions import version_in

_MOST_KNOWN_BYTES = 70_000_000
_BYTES_BESIDE_A_TEXT = 300


class UsualLines(NamedTuple):
    places: Sequence[int] = ()
    """Those of the records in their batch."""
    lines: Sequence[ShelfLine] = ()


class UsualHoldings:
    """Each worker of a job has one."""

    def __init__(self, selection: Selection) -> None:
        self._salt, self._library = selection.salt, cache(selection.library)
        self._endings: dict[str, Endings] = {}
        """By `extent_fields`: the libraries that hold one title often say the very same."""
        self._known_bytes = 0

    def lines(self, batch: Batch) -> UsualLines:
        texts = batch.packed_holdings()
        if not any(texts) or FOLLOWS in (digests := batch.digests(self._salt)):
            return UsualLines()  # a record that follows another must not lose its place
        records = {place: found for place, text in enumerate(texts) if (found := usual.read(text))}
        self._work_out(
            {own.extent_fields for own in records.values() if self._library(own.isil, own.sigel)}
        )
        lines = [self._line(record, digests[place]) for place, record in records.items()]
        return UsualLines([*records], lines)

    def _work_out(self, wanted: set[str]) -> None:
        if self._known_bytes > _MOST_KNOWN_BYTES:
            self._endings, self._known_bytes = {}, 0
        new = [fields for fields in wanted if fields not in self._endings]
        self._known_bytes += sum(map(len, new)) + _BYTES_BESIDE_A_TEXT * len(new)
        self._endings.update(zip(new, key_endings([*map(usual.extent, new)]), strict=True))

    def _line(self, record: usual.UsualRecord, digest: int) -> ShelfLine:
        version = version_in(record.changed)
        if library := self._library(record.isil, record.sigel):
            return ShelfLine.of_usual(
                record, library, self._endings[record.extent_fields], version, digest
            )
        return ShelfLine.of(record.id, (record.idn, record.zdb_id), version, digest, [])
