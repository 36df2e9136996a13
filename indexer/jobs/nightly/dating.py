"""Which day of the catalogue a file shows, as the dates of its records tell.

A sync does not parse the records that it knows, so their dates are read off their bytes.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from indexer.engines.followed import HOLDINGS, TITLES
from indexer.formats.batches import FileBatch
from indexer.formats.entries import Batch, Entry
from indexer.formats.glances import last_change
from indexer.jobs.nightly import days
from indexer.jobs.nightly.recent import Recent, kind_of
from indexer.jobs.steps.versions import version_in, version_of
from indexer.profile import Profile

MARGIN_DAYS = 2
"""Writing a dump takes time, and records are dated in local time. So a change may be missing from
a dump although it is this much older than the dump's newest record."""


def safely_before(day: str) -> str:
    """The day before which a dump of `day` surely has all changes."""
    return days.plus(day, -MARGIN_DAYS)


class Dating:
    def __init__(self, name: str, profile: Profile, recent: Recent | None = None) -> None:
        """`recent` gets the records from `safely_before` the newest on."""
        self._profile, self._recent = profile, recent
        # No record is newer than its file. One that says so has a slip in its date.
        self._too_late = days.plus(days.in_name(name) or days.today(), MARGIN_DAYS)
        self.kinds: set[str] = set()
        self.newest = ""
        self.has_undated = False

    @property
    def day(self) -> str:
        return self.newest[: days.DIGITS]

    def watch(self, batches: Iterable[Batch]) -> Iterator[Batch]:
        """Pass the batches on. Once they are exhausted, the attributes hold for all of them."""
        for batch in batches:
            self._note(batch)
            yield batch

    def _note(self, batch: Batch) -> None:
        dates, day_before = list(self._dates(batch)), self.day
        versions = [version for _, _, version in dates]
        self.kinds.update(kind for _, kind, _ in dates)
        self.has_undated = self.has_undated or not all(versions)
        self.newest = max([self.newest, *(each for each in versions if each < self._too_late)])
        if self._recent is None:
            return
        start = self.day and safely_before(self.day)
        if self.day != day_before:
            self._recent.forget_before(start)
        if indices := [index for index, _, version in dates if version and version >= start]:
            self._recent.add(batch, sorted(indices), max(versions))

    def _dates(self, batch: Batch) -> Iterator[tuple[int, str, str]]:
        """The place in the batch, the kind and the date of each title and holdings record."""
        assert isinstance(batch, FileBatch)
        unclear = []
        for index, frame in enumerate(batch.frames):
            glance = last_change(batch.format, frame[0])
            if glance and (version := version_in(glance[1].decode("latin-1"))):
                yield index, HOLDINGS if glance[0] else TITLES, version
            else:
                unclear.append(index)
        entries = batch.only(unclear).parse(self._profile)
        for index, entry in zip(unclear, entries, strict=True):
            if isinstance(entry, Entry) and entry.kind != "authority":
                yield index, kind_of(entry), version_of(entry.record)
