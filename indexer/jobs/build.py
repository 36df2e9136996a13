"""Building a whole index: from a delivery, or from the records that it stores."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain

from more_itertools import chunked

from indexer.engines.fingerprints import id_hashes
from indexer.engines.protocol import Contents, Engine, Transaction
from indexer.engines.state import Settings, State
from indexer.errors import StorageError
from indexer.formats import Input
from indexer.formats.entries import Batch
from indexer.holdings.shelf import ShelfLine
from indexer.jobs.guards import Guards, delivery
from indexer.jobs.guards.outcome import count_missing, title_names
from indexer.jobs.holdings.selection import Selection
from indexer.jobs.holdings.shelf_changes import ShelfChanges
from indexer.jobs.options import Options
from indexer.jobs.report import Report
from indexer.jobs.steps.job import Job, numbered
from indexer.jobs.steps.renaming import Renaming
from indexer.jobs.steps.screening import Rules
from indexer.jobs.steps.tasks import BATCH_SIZE, Indexing, StoredBatch
from indexer.jobs.steps.versions import deletion
from indexer.profile import Profile
from indexer.record import pack

_AFTER_ALL = 2**62


def build(
    engine: Engine, inputs: Iterable[Input] | Input, profile: Profile, options: Options | None
) -> Report:
    with Job("index", engine.location, options) as job:
        batches = job.batches(inputs)
        with engine.transaction(create=True) as transaction:
            build_afresh(job, transaction, batches, profile)
        job.note_holdings(engine)
    return job.report


def build_afresh(
    job: Job, transaction: Transaction, batches: Iterable[Batch], profile: Profile
) -> None:
    old = transaction.contents
    before = old.state.settings if old else Settings()
    settings = job.settings(before)
    outputs = _index(job, transaction, batches, Rules(profile, Selection(settings)))
    delivery.refuse_untitled(job, whole=True)
    delivery.refuse_empty(job, job.kinds["title"])

    had = old.holdings().total if old else 0
    if old and had and job.brings_titles_alone:
        mend = "deliver the holdings too, or use --drop-holdings; "
        delivery.refuse_loss(job, old.lost(holdings_only=True), mend)
        is_current = settings.selects_as(before) and not old.state.reasons_to_reindex()
        shelf_changes = _carrying(job, old, None if is_current else Selection(settings))
        shelf_changes.keep_for_titles_alone()
    else:
        shelf_changes = ShelfChanges(job, None)
        shelf_changes.arrange()
        job.report.holdings_changes.clear()  # there is nothing to compare them with

    size = transaction.stage(outputs, shelf_changes.write(transaction))
    delivery.refuse_empty(job, size)
    before_names = title_names(transaction.base)
    gone = 0
    if before_names is not None:  # a first build need not list its titles
        gone = count_missing(before_names, id_hashes(job.scratch.titles.live_ids()))
    state = State.new(profile, settings=settings)
    Guards(job).approve(
        old, state, shelf_changes, titles=size, titles_gone=gone, is_dump=True
    ).commit(transaction)
    job.report.deleted = job.kinds["deletion"]
    _count(job, size)


def reindex(engine: Engine, profile: Profile | None, options: Options | None) -> Report:
    """It needs only the stored records, so it also mends an index whose other files are damaged."""
    with Job("reindex", engine.location, options) as job:
        with engine.transaction(create=False, damaged=True) as transaction:
            _reindex(job, transaction, profile)
        job.note_holdings(engine)
    return job.report


def _reindex(job: Job, transaction: Transaction, profile: Profile | None) -> None:
    old = transaction.contents
    assert old is not None
    delivery.refuse_loss(job, old.lost(), "restore a backup, try 'zeta rollback', or rebuild; ")
    profile = old.state.profile.followed_by(profile)
    settings = job.settings(old.state.settings)
    removals = (pack(deletion(name, *removal)) for name, removal in old.removals().items())
    renaming = Renaming(profile, old.state.profile)
    records = chain(removals, renaming.with_redirects(each.record for each in old.records()))
    batches = (StoredBatch(some, old.state.profile) for some in chunked(records, BATCH_SIZE))
    outputs = _index(job, transaction, batches, Rules(profile, Selection(settings)))
    shelf_changes = _carrying(job, old, Selection(settings))
    size = transaction.stage(outputs, shelf_changes.write(transaction))
    report = job.report
    accounted = size + report.rejected + renaming.merged
    if not accounted <= old.size <= accounted + report.lost:
        raise StorageError(f"only {size:,} of the {old.size:,} records came back: run 'zeta check'")
    if renaming.renamed:
        job.warn(
            f"{renaming.renamed:,} records without a number have a new id, as that is a hash of "
            "their fields; the old ids redirect"
        )
    report.read -= job.kinds["deletion"]  # the removals were no records
    state = replace(State.new(profile, old.state.harvests, settings), followed=old.state.followed)
    Guards(job).approve(old, state, shelf_changes, titles=size).commit(transaction)
    _count(job, size)


def _index(
    job: Job, transaction: Transaction, batches: Iterable[Batch], rules: Rules
) -> list[object]:
    workers, numbered_batches = job.workers_for(numbered(batches))
    task = Indexing(rules, transaction.rebuild(rules.profile, workers))
    return job.read(task, numbered_batches, workers)


def _carrying(job: Job, old: Contents, renewing: Selection | None) -> ShelfChanges:
    """With the holdings of the old index, which go before any that its titles still have."""

    def placing(stored: list[ShelfLine]) -> Iterator[tuple[ShelfLine, int]]:
        return ((line, _AFTER_ALL) for line in (renewing.renewed(stored) if renewing else stored))

    shelf_changes = ShelfChanges(job, None, placing)
    shelf_changes.load_all(old.shelves())
    shelf_changes.arrange()
    job.report.holdings_changes.clear()
    return shelf_changes


def _count(job: Job, size: int) -> None:
    job.report.superseded = job.kinds["title"] - size
    job.report.added = job.report.records = size
