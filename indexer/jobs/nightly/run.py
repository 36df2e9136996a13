"""One run: under one lock the dumps, then the change files, then the harvests; and its report."""

from __future__ import annotations

import json
import signal
from contextlib import closing, nullcontext, suppress
from dataclasses import replace

from indexer.engines import open_engine
from indexer.engines.state import State, now
from indexer.errors import NightlyError, StorageError, ZetaError
from indexer.jobs.nightly import sets, upkeep
from indexer.jobs.nightly.changes import ChangeFiles
from indexer.jobs.nightly.config import Config
from indexer.jobs.nightly.night import Night, described
from indexer.jobs.nightly.report import NightlyReport
from indexer.outputs import replacing

_DONE, _FLAWED, _FAILED, _INTERRUPTED = 0, 1, 3, 128 + signal.SIGINT  # as the command ends


def nightly(config: Config, *, dry_run: bool) -> NightlyReport:
    report, started = NightlyReport(), now()
    with closing(
        open_engine(config.index, shards=config.shards, replicas=config.replicas)
    ) as engine:
        night = Night(config, engine, report, dry_run)
        try:
            with nullcontext() if dry_run else engine.locked():
                _take_steps(night)
            _conclude(night)
        except BaseException as error:
            status = _INTERRUPTED if isinstance(error, KeyboardInterrupt) else _FAILED
            _save(night, started, status, described(error))
            if isinstance(error, ZetaError):
                error.report = report
            raise
        _save(night, started, _FLAWED if report.rejected else _DONE, None)
    return report


def _take_steps(night: Night) -> None:
    dumps = upkeep.bring_in_line(night)
    for series in night.config.changes:
        ChangeFiles(night, series, dumps).run()
    sets.harvest_all(night, dumps)
    if not night.is_dry:
        _forget_dropped_sources(night)
        night.downloads.clear(night.followed.dumps, night.listings.listed)


def _forget_dropped_sources(night: Night) -> None:
    """One that the configuration has lost would make the index seem stale for good."""
    config, followed = night.config, night.followed
    sets, series = (
        {each.source.name for each in config.sets},
        {each.name for each in config.changes},
    )
    kept = replace(
        followed,
        dumps=followed.dumps if config.dumps else {},
        changes={name: own for name, own in followed.changes.items() if name in series},
        sets={name: own for name, own in followed.sets.items() if name in sets},
    )

    def noted(state: State) -> State:
        return replace(state, followed=kept)

    if kept != followed:
        with night.step("forget the sources that are not configured"), night.engine.noting(noted):
            pass


def _conclude(night: Night) -> None:
    report = night.report
    with suppress(StorageError):
        snapshot = night.engine.snapshot()
        report.records, report.current_to = snapshot.size, snapshot.state.current_to
        report.holdings_indexed, report.holdings_waiting = snapshot.holdings()
    if failed := [step for step in report.steps if step.failed]:
        raise NightlyError(*(f"[{step.name}] {step.detail}" for step in failed))


def _save(night: Night, started: str, status: int, error: str | None) -> None:
    if night.is_dry or not (path := night.config.report):
        return
    outcome = {"status": status, "error": error, "started": started, "finished": now()}
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as stream:
            stream.write(f"{json.dumps(outcome | night.report.to_dict(), indent=2)}\n".encode())
    except OSError as failure:
        night.warn(f"cannot write the report {path}: {failure.strerror}")
