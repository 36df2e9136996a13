"""Fetching the newest dump of each series, and syncing the index to all of them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from indexer.engines.followed import HOLDINGS, TITLES, AppliedChanges, SyncedDump
from indexer.engines.protocol import Contents, Snapshot
from indexer.engines.state import Settings, State
from indexer.errors import BadDeliveryError, InputError
from indexer.formats.entries import Batch
from indexer.jobs.guards.thresholds import OLDEST_DUMP_DAYS
from indexer.jobs.holdings.selection import Selection
from indexer.jobs.nightly import days, places, room, sets
from indexer.jobs.nightly.config import Series
from indexer.jobs.nightly.dating import Dating
from indexer.jobs.nightly.listing import OfferedFile
from indexer.jobs.nightly.newer import Newer, ReadDump, redirects_for
from indexer.jobs.nightly.night import Night, followed_in
from indexer.jobs.nightly.recent import Recent
from indexer.jobs.nightly.report import Step
from indexer.jobs.steps.job import Job
from indexer.jobs.sync import sync_batches
from indexer.profile import Profile

_DAYS_TO_PUBLISH = 14  # allowed for where nothing but its name dates a dump


def choose(night: Night, synced: Mapping[str, SyncedDump]) -> dict[Series, OfferedFile]:
    """For each series its newest dump if that can be had, or else the one that the index has."""
    chosen = {}
    for series in night.config.dumps:
        if had := synced.get(series.name):
            chosen[series] = OfferedFile(had.name, had.stamp)
        with night.step(f"dump {series.name}") as step:
            chosen[series] = _fetch_newest(night, step, series, chosen.get(series))
    return chosen


def _fetch_newest(night: Night, step: Step, series: Series, had: OfferedFile | None) -> OfferedFile:
    offers = night.listings.offers(series)
    if not offers:
        lacking = f"no file matches {series.name}"
        lacking += f" in {places.shown(series.checksums)}" if series.checksums else ""
        if not had:
            raise InputError(lacking)
        if series.checksums:  # a dump of one's own may well be removed once it has been read
            night.warn(f"{lacking}: have the names changed?")
    if had and (not offers or offers[-1] == had or offers[-1].order < had.order):
        if offers and offers[-1] != had and series.checksums:
            night.warn(f"{had.name} is not on offer any more, only the older {offers[-1].name}")
        step.outcome, step.detail = "nothing to do", f"the index has {had.name}"
        return had
    *others, newest = offers
    if same_day := [each.name for each in others if each.day and each.day == newest.day]:
        night.warn(
            f"{newest.name} is taken, and not {', '.join(same_day)} of the same day: "
            "a dump in several files needs a [[dump]] for each"
        )
    night.downloads.keep(series, newest)
    step.detail = f"{newest.name} is new"
    if night.downloads.lacks(series, newest):
        step.detail += ", to be downloaded" if night.is_dry else ", and was downloaded"
    if not night.is_dry:
        night.downloads.fetch(series, newest)
    return newest


def as_expected(
    chosen: Mapping[Series, OfferedFile], had: Mapping[str, SyncedDump]
) -> dict[str, SyncedDump]:
    """For a dry run: what their names tell of the dumps that would be synced."""
    return {
        series.name: own
        if (own := had.get(series.name)) and is_same(offer, own)
        else SyncedDump(*offer, "", offer.day, [HOLDINGS, TITLES])
        for series, offer in chosen.items()
    }


def is_same(offer: OfferedFile, dump: SyncedDump) -> bool:
    return offer == (dump.name, dump.stamp)


class DumpSync:
    def __init__(
        self,
        night: Night,
        chosen: Mapping[Series, OfferedFile],
        profile: Profile,
        settings: Settings,
    ) -> None:
        self._night, self._chosen = night, chosen
        self._profile, self._settings = profile, settings
        self._old_state: State | None = None
        self._read: dict[str, ReadDump] = {}
        self._newer: Newer | None = None
        self._refetched: set[str] = set()
        """The kinds of record whose changes since the dumps the index may lack afterwards."""

    def run(self, step: Step, *, refetch: bool, is_damaged: bool) -> None:
        """With `refetch`, all changes since the dumps are to come once more."""
        night, config = self._night, self._night.config
        paths = {series: self._fetch(series, offer) for series, offer in self._chosen.items()}
        if config.check_disk:
            all_libraries = not self._settings.libraries
            room.refuse_without_room(config.index, paths.values(), all_libraries=all_libraries)
        with Job("sync", night.engine.location, night.options) as job:
            step.report = job.report
            with night.engine.noting(self._noted), night.engine.transaction(create=True) as running:
                old = running.contents if is_damaged else running.base  # which has digests
                self._old_state = old.state if old else None
                if refetch or (is_damaged and running.contents and running.contents.lost()):
                    self._refetched = {TITLES, HOLDINGS}
                sync_batches(job, running, self._delivery(job, old, paths), self._profile)
            job.note_holdings(night.engine)
        if self._newer and self._newer.kept:
            step.detail += f"; {self._newer.kept:,} newer records and deletions were kept"

    def _fetch(self, series: Series, offer: OfferedFile) -> Path:
        """New dumps are at hand already, so only one that the index has can be lacking."""
        try:
            return self._night.downloads.fetch(series, offer)
        except InputError as error:
            place = self._night.downloads.path(series, offer)
            raise InputError(
                f"{error}. A sync needs a dump of each series: put that file back as {place}, "
                "or wait for a newer one"
            ) from error

    def _delivery(
        self, job: Job, old: Contents | Snapshot | None, paths: Mapping[Series, Path]
    ) -> Iterator[Batch]:
        before = {series: self._synced_before(series) for series in paths}
        if old:
            unchanged = [
                had for series, had in before.items() if had and is_same(self._chosen[series], had)
            ]
            yield from redirects_for(old, unchanged)
        for series, path in paths.items():
            recent = Recent(self._profile, Selection(self._settings).salt)
            dating = Dating(path.name, self._profile, recent if old else None)
            yield from dating.watch(job.batches(path))
            offer, had = self._chosen[series], before[series]
            replaced = None if had and is_same(offer, had) else had
            self._read[series.name] = ReadDump(self._judged(offer, dating, had), replaced, recent)
        if old:
            self._newer = Newer(job, old, list(self._read.values()))
            yield from self._newer.batches()
            self._refetched |= self._newer.undated

    def _synced_before(self, series: Series) -> SyncedDump | None:
        """A series may have moved to another address."""
        synced = followed_in(self._old_state).dumps
        moved = (each for each in synced.values() if is_same(self._chosen[series], each))
        return synced.get(series.name) or next(moved, None)

    def _judged(self, offer: OfferedFile, dating: Dating, had: SyncedDump | None) -> SyncedDump:
        options = self._night.options
        if not dating.kinds and not options.allow_empty:
            raise BadDeliveryError(f"{offer.name} holds no records; --allow-empty accepts that")
        day = dating.day or (offer.day and days.plus(offer.day, -_DAYS_TO_PUBLISH))
        dump = SyncedDump(*offer, dating.newest, day, sorted(dating.kinds))
        if had and is_same(offer, had):
            return dump
        older_by = days.between(day, had.day) if had and had.day and day else 0
        if had and older_by > OLDEST_DUMP_DAYS and not options.allow_older:
            raise BadDeliveryError(
                f"the newest record of {offer.name} is of {days.shown(day)}, and that of "
                f"{had.name} before it of {days.shown(had.day)}; --allow-older accepts that"
            )
        if not had or older_by > 0:
            self._refetched |= dating.kinds
        return dump

    def _noted(self, state: State) -> State:
        """A sync forgets how far the sources were followed, but this one has kept their records."""
        old = self._old_state
        followed, dumps = followed_in(old), {name: own.dump for name, own in self._read.items()}
        changes = {
            name: AppliedChanges(kinds=own.kinds) if self._refetched & {*own.kinds} else own
            for name, own in followed.changes.items()
        }
        followed = replace(followed, dumps=dumps, changes=changes)
        points = old.harvests if old else {}
        points = sets.after_dumps(self._night, points, followed, go_back=bool(self._refetched))
        return replace(state, harvests=points, followed=followed)
