"""Records without a number through a reindex. Their id is a hash, which new rules may change."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from indexer.formats.marc import refreshed
from indexer.jobs.steps.versions import deletion
from indexer.profile import Profile
from indexer.record import has_number, pack, unpack


class Renaming:
    def __init__(self, profile: Profile, read_with: Profile) -> None:
        self._profiles = profile, read_with
        self._ids: set[str] = set()
        self.renamed = 0
        self.merged = 0
        """How many were in the index twice, as an update had read them by other rules."""

    def with_redirects(self, records: Iterable[str]) -> Iterator[str]:
        """The packed records, and a redirect from each id that is about to change."""
        for packed in records:
            if not has_number(packed):
                record = unpack(packed)
                new_id = refreshed(record, *self._profiles).id
                self.merged += new_id in self._ids
                self._ids.add(new_id)
                if new_id != record.id:
                    self.renamed += 1
                    yield pack(deletion(record.id, new_id))
            yield packed
