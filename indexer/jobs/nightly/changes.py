"""Applying each new change file once, the oldest first."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import replace
from pathlib import Path

from more_itertools import consume

from indexer.engines.followed import HOLDINGS, TITLES, AppliedChanges, SyncedDump
from indexer.engines.state import State
from indexer.errors import InputError
from indexer.formats import read_batches
from indexer.jobs.nightly import days
from indexer.jobs.nightly.config import Series
from indexer.jobs.nightly.dating import Dating, safely_before
from indexer.jobs.nightly.gaps import gap_before
from indexer.jobs.nightly.listing import OfferedFile
from indexer.jobs.nightly.night import Night, followed_in
from indexer.jobs.nightly.report import Step
from indexer.jobs.oai.periods import written
from indexer.jobs.steps.job import Job
from indexer.jobs.update import Updater


class ChangeFiles:
    def __init__(self, night: Night, series: Series, dumps: Mapping[str, SyncedDump]) -> None:
        self._night, self._series, self._dumps = night, series, dumps
        self._days: set[str] = set()
        """Those of all files that are known, listed or applied."""

    def run(self) -> None:
        """No file is applied while one before it fails."""
        night, due = self._night, []
        with night.step(f"changes {self._series.name}") as step:
            due = self._due()
            step.detail = f"{len(due):,} new" if due else "no new file"
            step.outcome = step.outcome if due else "nothing to do"
        for offer in due:
            night.downloads.keep(self._series, offer)
        for place, offer in enumerate(due, 1):
            with night.step(f"update {offer.name}") as step:
                self._take(step, offer)
            if step.failed:
                step.detail += f" (later files that wait: {len(due) - place:,})" * (
                    place < len(due)
                )
                return
            night.downloads.let_go(self._series, offer)

    @property
    def _applied(self) -> AppliedChanges:
        return self._night.followed.changes.get(self._series.name, AppliedChanges())

    def _due(self) -> list[OfferedFile]:
        if self._night.config.dumps and not self._dumps:
            raise InputError("they wait for the dumps")
        offers, applied = self._night.listings.offers(self._series), self._applied
        names = (*applied.files, *(offer.name for offer in offers))
        self._days = set() if self._series.has_one_name else {*map(days.in_name, names)} - {""}
        dumped = self._dumped(applied.kinds)
        offers = [offer for offer in offers if not offer.is_blank]
        offers = [offer for offer in offers if not offer.day or offer.day >= dumped]
        new = [offer for offer in offers if not self._is_applied(offer, applied)]
        # A file that comes late must not have the last word, so those after it are applied again.
        first = min((offer.order for offer in new if offer.day), default=None)
        return [offer for offer in offers if offer in new or (first and offer.order > first)]

    def _take(self, step: Step, offer: OfferedFile) -> None:
        night = self._night
        if night.is_dry:
            self._refuse_gap(offer, self._applied.kinds)
            step.detail = "to be downloaded" * night.downloads.lacks(self._series, offer)
            return
        path = night.downloads.fetch(self._series, offer)
        dating = Dating(offer.name, night.engine.snapshot().state.profile)
        options = night.options
        batches = read_batches([path], encoding=options.encoding, allow_truncated=True)
        consume(dating.watch(batches))
        day = offer.day or ("" if dating.has_undated else dating.day)
        with night.engine.noting(lambda state: self._noted(state, offer, dating)):
            if day and day < self._dumped(dating.kinds):
                step.outcome, step.detail = "nothing to do", "the dumps are newer"
            else:
                self._refuse_gap(offer, dating.kinds)
                self._apply(step, path, self._day_reached(offer, dating))

    def _apply(self, step: Step, path: Path, day: str) -> None:
        night = self._night
        with Job("update", night.engine.location, night.options_for_changes) as job:
            step.report = job.report
            Updater(night.engine, job).apply(path, {}, day=day)
            job.note_holdings(night.engine)

    def _noted(self, state: State, offer: OfferedFile, dating: Dating) -> State:
        followed = followed_in(state)
        before = followed.changes.get(self._series.name, AppliedChanges())
        applied = AppliedChanges(
            [*(name for name in before.files if name != offer.name), offer.name],
            offer.stamp,
            self._day_reached(offer, dating),
            sorted({*before.kinds, *dating.kinds}),
        )
        points = dict(state.harvests)
        if dating.has_undated and applied.day:  # it may have overruled what was harvested since
            time = written(days.start_of(applied.day))
            names = points.keys() & {each.source.name for each in self._night.config.sets}
            points |= {name: min(points[name], time) for name in names}
        followed = replace(followed, changes={**followed.changes, self._series.name: applied})
        return replace(state, harvests=points, followed=followed)

    def _day_reached(self, offer: OfferedFile, dating: Dating) -> str:
        """The day in a name is that of publishing, which may be a little later."""
        return max(self._applied.day, dating.day, offer.day and safely_before(offer.day))

    def _refuse_gap(self, offer: OfferedFile, kinds: Collection[str]) -> None:
        night = self._night
        harvested = {kind for each in night.config.sets for kind in each.kinds}
        if not offer.day or harvested >= set(kinds or (TITLES, HOLDINGS)):
            return
        if earlier := [day for day in self._days if day < offer.day]:
            reached = max(self._dumped(kinds), *earlier)
        else:
            relevant = self._dumps_of(kinds)
            reached = min((max(each.day, days.in_name(each.name)) for each in relevant), default="")
        gap = reached and gap_before(offer.day, reached, self._days, self._series.every_days)
        if gap and gap.is_certain and not night.config.allow_gap:
            raise InputError(
                f"there is a gap: the change files {gap} are missing. Put them with the others, "
                "add a [[harvest]] for these records, or wait for a newer dump; "
                "--allow-gap goes on without those changes"
            )
        if gap:
            night.warn(
                f"{self._series.name} has no file {gap}: if that is a gap, its changes are "
                "lacking until the file is put with the others or a newer dump comes"
            )

    def _dumped(self, kinds: Collection[str]) -> str:
        """The day before which the dumps have the changes of these kinds, or of all."""
        dumped = {kind for each in self._dumps.values() for kind in each.kinds}
        relevant = self._dumps_of(kinds) if dumped.issuperset(kinds) else ()
        return min((each.day for each in relevant), default="")

    def _dumps_of(self, kinds: Collection[str]) -> list[SyncedDump]:
        return [each for each in self._dumps.values() if not kinds or {*kinds} & {*each.kinds}]

    def _is_applied(self, offer: OfferedFile, applied: AppliedChanges) -> bool:
        is_replaced = self._series.has_one_name and offer.stamp != applied.stamp
        return offer.name in applied.files and not is_replaced
