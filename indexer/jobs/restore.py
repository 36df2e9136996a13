"""Going back: to the index before the last job, or to a backup."""

from __future__ import annotations

from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path

from indexer.engines import open_engine
from indexer.engines.protocol import Engine, Snapshot, Transaction
from indexer.errors import StorageError, UsageError
from indexer.jobs.guards import Approval, backups, warnings_of
from indexer.jobs.guards.outcome import Outcome, Stock, count_missing, title_names
from indexer.jobs.options import Options
from indexer.jobs.report import Report
from indexer.jobs.steps.job import Job


def rollback(engine: Engine, options: Options | None) -> Report:
    """Nothing is refused: whatever the last job brought is meant to go."""
    with Job("rollback", engine.location, options) as job:
        with engine.transaction(create=False, damaged=True) as transaction:
            before = transaction.contents and Stock.of(transaction.contents)
            transaction.roll_back()
        _note_size(job, engine)
        if before:
            job.last_warnings = warnings_of(Outcome(job, before, Stock.of(engine.snapshot())))
    return job.report


def copy(source: Path, target: Engine, options: Options | None, *, backup: bool = False) -> Report:
    """A backup and a restore are the same job in opposite directions, but for their guards."""
    if source.resolve() == Path(target.location).resolve():
        raise UsageError(f"{source} is the index itself")
    if backup:  # it follows its index, however that has shrunk
        options = replace(options or Options(), allow_shrink=True)
    with Job("copy", target.location, options) as job:
        with target.transaction(create=True) as transaction, closing(open_engine(source)) as engine:
            approval = None
            if transaction.contents and (copied := _readable(engine)):
                if backup:
                    backups.refuse_other_index(
                        transaction.contents, target.location, copied, source
                    )
                approval = _approve(job, transaction, copied)
            transaction.copy_from(source)
            if approval:
                approval.note_commit()
        _note_size(job, target)
    return job.report


def _readable(source: Engine) -> Snapshot | None:
    """If it is not, copying it fails and says why."""
    with suppress(StorageError):
        return source.snapshot()
    return None


def _approve(job: Job, transaction: Transaction, copied: Snapshot) -> Approval:
    assert transaction.contents is not None
    gone = count_missing(title_names(transaction.base), title_names(copied))
    return Approval(Outcome(job, Stock.of(transaction.contents), Stock.of(copied), gone))


def _note_size(job: Job, engine: Engine) -> None:
    job.report.records = engine.snapshot().size
    job.note_holdings(engine)
