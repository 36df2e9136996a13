"""Harvesting each set from its resume point or, at first, from safely before the dumps."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime, timedelta

from indexer.engines.followed import HOLDINGS, TITLES, Followed, SyncedDump
from indexer.engines.state import State
from indexer.errors import HarvestError
from indexer.jobs.harvest import for_harvesting, harvest_into
from indexer.jobs.nightly import days
from indexer.jobs.nightly.config import HarvestedSet
from indexer.jobs.nightly.dating import MARGIN_DAYS
from indexer.jobs.nightly.night import Night, followed_in
from indexer.jobs.nightly.report import Step
from indexer.jobs.oai.periods import written
from indexer.jobs.steps.job import Job
from indexer.jobs.update import Updater


def harvest_all(night: Night, dumps: Mapping[str, SyncedDump]) -> None:
    for each in night.config.sets:
        with night.step(f"harvest {each.source.name}") as step:
            state = night.state
            resume_point = state and state.harvests.get(each.source.name)
            since = None if resume_point else _first_start(night, each, dumps)
            step.detail = f"from {written(since) if since else resume_point}"
            if not night.is_dry:
                _harvest(night, step, each, since)


def after_dumps(
    night: Night, resume_points: Mapping[str, str], followed: Followed, *, go_back: bool
) -> dict[str, str]:
    """The resume points once the dumps are in. One that the dumps have overtaken moves on."""
    points = dict(resume_points)
    dumped = {kind for each in followed.dumps.values() for kind in each.kinds}
    for each in night.config.sets:
        name, start = each.source.name, _before(followed.dumps, each)
        if not (point := points.pop(name, None)) or (go_back and not start):
            continue
        if start and go_back:
            point = min(point, written(start))
        if start and dumped >= {*each.kinds, *followed.sets.get(name, ())}:
            point = max(point, written(start))
        points[name] = point
    return points


def _first_start(night: Night, own: HarvestedSet, dumps: Mapping[str, SyncedDump]) -> datetime:
    if night.config.dumps and not dumps:
        raise HarvestError("it waits for the dumps")
    if start := own.since or _before(dumps, own):
        return start
    raise HarvestError(
        "no dump's date tells where to begin, so the whole set would be fetched: give this "
        "[[harvest]] the day of the index's records as 'since', or 1900-01-01 for the whole set"
    )


def _before(dumps: Mapping[str, SyncedDump], own: HarvestedSet) -> datetime | None:
    dumped = _dumped(dumps, own)
    return dumped and dumped - timedelta(days=MARGIN_DAYS)


def _dumped(dumps: Mapping[str, SyncedDump], own: HarvestedSet) -> datetime | None:
    """A set that is not named for holdings may have anything, so the oldest dump counts."""
    of_holdings = [each for each in dumps.values() if HOLDINGS in each.kinds]
    relevant = (own.kinds == [HOLDINGS] and of_holdings) or dumps.values()
    day = min((each.day for each in relevant), default="")
    return days.start_of(day) if day else None


def _harvest(night: Night, step: Step, own: HarvestedSet, since: datetime | None) -> None:
    def noted(state: State) -> State:
        followed, name = followed_in(state), own.source.name
        kinds = {*own.kinds, *followed.sets.get(name, ()), *[HOLDINGS] * bool(job.report.holdings)}
        return replace(
            state, followed=replace(followed, sets={**followed.sets, name: sorted(kinds)})
        )

    holdings_apart = any(each.kinds == [HOLDINGS] for each in night.config.sets)
    options = for_harvesting(night.options_for_changes)
    with Job("harvest", night.engine.location, options) as job, night.engine.noting(noted):
        step.report = job.report
        run = Updater(night.engine, job, titles_only=holdings_apart and own.kinds == [TITLES])
        harvest_into(run, own.source, since, dumped=_dumped(night.followed.dumps, own))
        job.note_holdings(night.engine)
