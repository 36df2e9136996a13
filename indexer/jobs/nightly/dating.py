"""Which day of the catalogue a file shows, as the dates of its records tell.

A sync does not parse the records that it knows, so their dates are read off their bytes.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from indexer import holdings
from indexer.engines.followed import HOLDINGS, TITLES
from indexer.formats.batches import FileBatch
from indexer.formats.entries import Batch, Entry
from indexer.formats.glances import last_change
from indexer.holdings.shelf import plain
from indexer.jobs.nightly import days
from indexer.jobs.steps.versions import version_in, version_of
from indexer.profile import Profile

MARGIN_DAYS = 2
"""Writing a dump takes time, and records are dated in local time. So a change may be missing from
a dump although it is this much older than the dump's newest record."""

_MOST_UNPARSED = 50_000


def safely_before(day: str) -> str:
    """The day before which a dump of `day` surely has all changes."""
    return days.plus(day, -MARGIN_DAYS)


class Dating:
    def __init__(self, name: str, profile: Profile, *, with_ids: bool = False) -> None:
        self._profile, self._with_ids = profile, with_ids
        # No record is newer than its file. One that says so has a slip in its date.
        self._too_late = days.plus(days.in_name(name) or days.today(), MARGIN_DAYS)
        self._recent_from = ""
        self._unparsed: list[tuple[str, Batch]] = []
        self.kinds: set[str] = set()
        self.newest = ""
        self.has_undated = False
        self.recent: dict[tuple[str, str], str] = {}
        """`with_ids`: by kind and id, the dates from `safely_before` the newest on."""

    @property
    def day(self) -> str:
        return self.newest[: days.DIGITS]

    def watch(self, batches: Iterable[Batch]) -> Iterator[Batch]:
        """Pass the batches on. Once they are exhausted, the attributes hold for all of them."""
        for batch in batches:
            for index, kind, version in self._dates(batch):
                self.kinds.add(kind)
                if not version:
                    self.has_undated = True
                elif version >= self._recent_from:
                    self._note_recent(batch, index, version)
            yield batch
        self._parse_recent()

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
                yield index, _kind(entry), version_of(entry.record)

    def _note_recent(self, batch: Batch, index: int, version: str) -> None:
        if self.newest < version < self._too_late:
            self.newest = version
            self._recent_from = safely_before(version)
        if self._with_ids:
            self._unparsed.append((version, batch.only([index])))
            if len(self._unparsed) >= _MOST_UNPARSED:
                self._parse_recent()

    def _parse_recent(self) -> None:
        """Most of those that seemed recent when they came have been overtaken since."""
        for version, batch in self._unparsed:
            for entry in batch.parse(self._profile) if version >= self._recent_from else ():
                if isinstance(entry, Entry):
                    self.recent |= {(_kind(entry), each): version for each in _ids(entry)}
        self._unparsed.clear()


def _kind(entry: Entry) -> str:
    return HOLDINGS if entry.kind == "holdings" else TITLES


def _ids(entry: Entry) -> list[str]:
    record = entry.record
    if entry.kind != "holdings":
        return [record.id]
    if record.deleted or holdings.is_deletion(record):
        return [plain(record.id)]
    return [plain(holdings.read(each, brief=True).id) for each in holdings.sources(record)]
