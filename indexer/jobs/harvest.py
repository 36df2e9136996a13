"""Applying what has changed at an OAI-PMH repository.

A period that the server refuses for its size is halved until it fits, and each such window is
committed with its resume point, the time from which to go on. So a harvest may repeat changes but
skips none.
"""

from __future__ import annotations

import io
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import count
from typing import BinaryIO

from indexer.engines.protocol import Engine
from indexer.errors import HarvestError, UsageError, ZetaError
from indexer.jobs.oai.client import HarvestSource, OaiClient, Repository, TooManyRecordsError
from indexer.jobs.oai.periods import Period, parse_time, written
from indexer.jobs.options import Options
from indexer.jobs.report import Report
from indexer.jobs.update import Updater, updating

_CLOCKS_DIFFER = timedelta(days=3)


def harvest(
    engine: Engine, source: HarvestSource, since: str | None, options: Options | None
) -> Report:
    start = None if since is None else parse_time(since)
    if since is not None and start is None:
        raise UsageError(f"{since!r} is no time: write 2026-01-31 or 2026-01-31T22:00:00Z")
    with updating(engine, "harvest", for_harvesting(options or Options())) as run:
        harvest_into(run, source, start)
    return run.report


def for_harvesting(options: Options) -> Options:
    """The protocol allows nothing but UTF-8, so a stray byte is a damaged record and no hint."""
    return replace(options, encoding=options.encoding or "utf-8")


def harvest_into(
    run: Updater, source: HarvestSource, since: datetime | None, *, dumped: datetime | None = None
) -> None:
    """`dumped` is the time up to which dumps have brought the changes, for a first harvest."""
    with closing(OaiClient(source, run.warn)) as client:
        _Harvest(source, client, run, since, dumped).apply()


class _Harvest:
    def __init__(
        self,
        source: HarvestSource,
        client: OaiClient,
        run: Updater,
        since: datetime | None,
        dumped: datetime | None,
    ) -> None:
        self._source, self._client, self._run = source, client, run
        self._since, self._dumped = since, dumped
        self._repository: Repository | None = None
        self._periods: list[Period] = []
        """What is left to fetch, the earliest last."""
        self._resume_points: dict[str, str] = {}
        """Gets a new time only once a period's list has come whole."""
        self._numbers = count(1)

    def apply(self) -> None:
        self._run.apply(self._window(), self._resume_points)
        while self._periods:
            reached = self._resume_points[self._source.name]
            try:
                self._run.apply(self._window(), self._resume_points)
            except ZetaError as error:
                error.args = (
                    f"{error}. The changes before {reached} are in the index, "
                    "and a harvest without --since goes on from there",
                )
                raise

    def _window(self) -> Iterator[BinaryIO]:
        """The replies for one commit: up to the end of the next period that has records."""
        repository = self._repository = self._repository or self._begin()
        has_records = False
        while self._periods and not has_records:
            period = self._periods.pop()
            # An open period reaches to the server's time before the list began.
            reached = period.end or repository.time
            try:
                for reply in self._client.list_records(period):
                    reached = min(reached, reply.time)
                    if reply.records:
                        has_records = True
                        page = io.BytesIO(reply.data)
                        page.name = f"{self._source.address.shown}, reply {next(self._numbers)}"
                        yield page
            except TooManyRecordsError as refusal:
                self._periods += reversed(_halves(period, repository, refusal))
                has_records = False
            else:
                self._resume_points[self._source.name] = written(reached)

    def _begin(self) -> Repository:
        resume_point = self._run.state.harvests.get(self._source.name, "")
        reached = parse_time(resume_point)
        if self._since and reached and self._since > reached:
            self._run.warn(
                f"the last harvest ended at {resume_point}, before --since: "
                "changes between are skipped"
            )
        repository = self._client.identify()
        if not repository.reports_deletions:
            address = self._source.address.shown
            self._run.warn(f"{address} does not report deletions: rebuild now and then")
        had = reached or self._dumped
        if had and repository.earliest and had < repository.earliest - _CLOCKS_DIFFER:
            self._run.warn(
                f"{self._source.address.shown} has nothing from before "
                f"{written(repository.earliest)}, and the index is of {written(had)}: "
                "if it has dropped changes between, only a newer dump brings them"
            )
        self._periods = [Period(self._since or reached, None, repository.step)]
        return repository


def _halves(period: Period, repository: Repository, refusal: HarvestError) -> tuple[Period, Period]:
    if halves := period.halves(repository.earliest, repository.time):
        return halves
    raise HarvestError(
        f"{refusal}, even for the period {period}, which cannot be split; harvest smaller sets "
        "with --set, or rebuild from a later dump and harvest --since its day"
    ) from None
