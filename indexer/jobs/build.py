"""Building a whole index: from a delivery, or from the records that it stores."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import chain

from indexer.engines.protocol import Engine, Transaction
from indexer.engines.state import State
from indexer.errors import BadDeliveryError, StorageError
from indexer.formats import Input
from indexer.formats.entries import Batch
from indexer.jobs.job import Job
from indexer.jobs.options import Options
from indexer.jobs.report import Report
from indexer.jobs.tasks import Indexing, Packed, deletion, packed_batches
from indexer.profile import Profile
from indexer.record import pack

_SMALL_INDEX = 1000  # up to this size, an index may shrink freely


def build(
    engine: Engine, inputs: Iterable[Input] | Input, profile: Profile, options: Options | None
) -> Report:
    with Job("index", engine.location, options) as job:
        batches = job.batches(inputs)
        with engine.transaction(create=True) as transaction:
            size = _rebuild(job, transaction, batches, profile)
            job.refuse_if_empty(size)
            before = transaction.base.size if transaction.base else 0
            if before > _SMALL_INDEX and 2 * size < before and not job.options.allow_shrink:
                raise BadDeliveryError(
                    f"the index would shrink from {before:,} to {size:,} records; "
                    "--allow-shrink accepts that"
                )
            _commit(job, transaction, size, profile, {})
    return job.report


def reindex(engine: Engine, profile: Profile | None, options: Options | None) -> Report:
    job = Job("reindex", engine.location, options)
    with job, engine.transaction(create=False) as transaction:
        base = transaction.base
        assert base is not None
        profile = profile or Profile.extended(base.state.profile.extension)
        redirects = (pack(deletion(*redirect)) for redirect in base.redirects().items())
        batches = packed_batches(map(Packed, chain(redirects, base.records())))
        size = _rebuild(job, transaction, batches, profile)
        if size + job.report.rejected != base.size:
            raise StorageError(
                f"only {size:,} of the {base.size:,} records of {engine.location} came back: "
                "run 'zeta check'"
            )
        job.report.read -= job.report.deleted  # the redirects were no records
        job.report.deleted = 0
        _commit(job, transaction, size, profile, base.state.harvests)
    return job.report


def _rebuild(job: Job, transaction: Transaction, batches: Iterable[Batch], profile: Profile) -> int:
    workers, batches = job.workers_for(batches)
    task = Indexing(profile, transaction.rebuild(profile, workers))
    size = transaction.stage(job.run(task, batches, workers))
    job.report.deleted = job.kinds["deletion"]
    job.report.superseded = job.kinds["title"] - size
    return size


def _commit(
    job: Job, transaction: Transaction, size: int, profile: Profile, harvests: Mapping[str, str]
) -> None:
    transaction.commit(State.new(profile, harvests))
    job.report.added = job.report.records = size
