"""Going back: to the index before the last job, or to a backup."""

from __future__ import annotations

from pathlib import Path

from indexer.engines.protocol import Engine
from indexer.jobs.options import Options
from indexer.jobs.report import Report
from indexer.jobs.steps.job import Job


def rollback(engine: Engine, options: Options | None) -> Report:
    with Job("rollback", engine.location, options) as job:
        with engine.transaction(create=False, damaged=True) as transaction:
            transaction.roll_back()
        _note_size(job, engine)
    return job.report


def copy(source: Path, target: Engine, options: Options | None) -> Report:
    """A backup and a restore are the same job, in opposite directions."""
    with Job("copy", target.location, options) as job:
        with target.transaction(create=True) as transaction:
            transaction.copy_from(source)
        _note_size(job, target)
    return job.report


def _note_size(job: Job, engine: Engine) -> None:
    job.report.records = engine.snapshot().size
    job.note_holdings(engine)
