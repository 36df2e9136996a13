"""The step that makes the index fit the dumps, the profile and the libraries, if any does not."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from indexer.engines.followed import SyncedDump
from indexer.engines.state import Settings, State
from indexer.errors import DamagedIndexError, InputError, MissingIndexError
from indexer.jobs.build import build, reindex
from indexer.jobs.nightly import dumps
from indexer.jobs.nightly.config import Series
from indexer.jobs.nightly.listing import OfferedFile
from indexer.jobs.nightly.night import Night, followed_in
from indexer.jobs.nightly.report import Step
from indexer.jobs.steps.job import Job
from indexer.jobs.update import Updater
from indexer.profile import Profile
from indexer.query.held import library_key


class _Index(NamedTuple):
    state: State | None
    is_damaged: bool = False


def bring_in_line(night: Night) -> Mapping[str, SyncedDump]:
    """Give the dumps that the index has afterwards, or would have but for a dry run."""
    index = _inspect(night)
    had = followed_in(index.state).dumps
    chosen = dumps.choose(night, had)
    with night.step("sync" if night.config.dumps else "index") as step:
        _Upkeep(night, step, index, chosen).run()
    if night.is_dry:
        return had if step.failed else dumps.as_expected(chosen, had)
    return night.followed.dumps


def _inspect(night: Night) -> _Index:
    """An index that is merely out of reach, or of a later release, must not be built over."""
    try:
        state = night.engine.snapshot().state
        if not night.is_dry:
            with night.engine.transaction(create=False) as transaction:
                transaction.verify()
    except MissingIndexError:
        return _Index(None)
    except DamagedIndexError as error:
        night.warn(str(error))
        if night.is_dry:
            return _Index(None, is_damaged=True)
        with night.engine.transaction(create=True) as transaction:
            left = transaction.contents
        if not (left or night.config.dumps):
            raise
        return _Index(left.state if left else None, is_damaged=True)
    return _Index(state)


class _Upkeep:
    def __init__(
        self, night: Night, step: Step, index: _Index, chosen: Mapping[Series, OfferedFile]
    ) -> None:
        self._night, self._step, self._chosen = night, step, chosen
        self._state, self._is_damaged = index
        self._had = index.state.settings if index.state else Settings()
        with Job("nightly", night.engine.location, night.options) as job:
            self._settings = job.settings(self._had)
        given = Profile.load(night.config.profile) if night.config.profile else None
        self._profile = (
            self._state.profile.followed_by(given) if self._state else given or Profile.load()
        )

    def run(self) -> None:
        state, config, step = self._state, self._night.config, self._step
        if config.dumps and (reason := self._reason_to_sync()):
            self._sync(reason)
        elif state is None and not self._is_damaged:
            step.detail = "an empty one to begin with"
            self._begin()
        elif (
            state is None
            or self._is_damaged
            or state.reasons_to_reindex()
            or state.profile.data != self._profile.data
        ):
            step.name = "reindex"
            step.detail = "the index is damaged" if self._is_damaged else "its rules have changed"
            self._reindex()
        elif self._settings != self._had:
            step.name, step.detail = "settings", "they have changed"
            self._apply_settings()
        else:
            step.outcome = "nothing to do"

    def _reason_to_sync(self) -> str | None:
        had, configured = followed_in(self._state).dumps, self._night.config.dumps
        new = [
            offer.name
            for series, offer in self._chosen.items()
            if series.name not in had or not dumps.is_same(offer, had[series.name])
        ]
        if self._is_damaged:
            return "the index is damaged"
        if self._state is None:
            return "there is no index"
        if new:
            return f"the index lacks {', '.join(new)}"
        if had.keys() != {series.name for series in configured}:
            return "the series of dumps have changed"
        return "there are more libraries to keep" if self._has_more_libraries() else None

    def _has_more_libraries(self) -> bool:
        had, wanted = ({*map(library_key, each.libraries)} for each in (self._had, self._settings))
        return bool(had) and (not wanted or not wanted <= had)

    def _sync(self, reason: str) -> None:
        night = self._night
        if lacking := [each.name for each in night.config.dumps if each not in self._chosen]:
            raise InputError(f"it waits for a dump of {', '.join(lacking)}")
        self._step.detail = reason
        if not night.is_dry:
            sync = dumps.DumpSync(night, self._chosen, self._profile, self._settings)
            sync.run(self._step, refetch=self._has_more_libraries(), is_damaged=self._is_damaged)

    def _begin(self) -> None:
        night = self._night
        if not night.is_dry:
            options = replace(night.options, allow_empty=True)
            with night.engine.noting(_followed):
                self._step.report = build(night.engine, [], self._profile, options)

    def _reindex(self) -> None:
        night = self._night
        if not night.is_dry:
            self._step.report = reindex(night.engine, self._profile, night.options)
            self._warn_of_more_libraries()

    def _apply_settings(self) -> None:
        night = self._night
        if not night.is_dry:
            with Job("update", night.engine.location, night.options) as job:
                self._step.report = job.report
                Updater(night.engine, job).apply([], {})
                job.note_holdings(night.engine)
            self._warn_of_more_libraries()

    def _warn_of_more_libraries(self) -> None:
        if self._has_more_libraries():
            self._night.warn(
                "without a [[dump]], further libraries get only the holdings that change"
            )


def _followed(state: State) -> State:
    return replace(state, followed=followed_in(state))
