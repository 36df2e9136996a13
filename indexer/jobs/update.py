"""Applying changes to an index, in time that follows their number."""

from __future__ import annotations

import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from itertools import chain

from indexer.engines.protocol import Engine, Snapshot, Transaction
from indexer.engines.state import State
from indexer.formats import Input
from indexer.jobs.job import Job
from indexer.jobs.options import Options
from indexer.jobs.report import Report
from indexer.jobs.tasks import Collecting, Indexing, Packed, deletion, packed_batches
from indexer.jobs.workers import cores
from indexer.record import unpack

_RECORDS_A_WORKER = 50_000  # each worker adds a segment, and small segments slow searches down
_IDS_A_LOOKUP = 1000

Delivery = Callable[[State], Iterable[Input] | Input]


def update(engine: Engine, inputs: Iterable[Input] | Input, options: Options | None) -> Report:
    return apply(engine, "update", lambda _: inputs, options, {}, may_be_empty=False)


def delete(engine: Engine, ids: Iterable[str], options: Options | None) -> Report:
    records = [deletion(record_id.strip()) for record_id in ids]
    return apply(engine, "delete", lambda _: records, options, {})


def apply(
    engine: Engine,
    name: str,
    delivery: Delivery,
    options: Options | None,
    harvests: Mapping[str, str],
    *,
    may_be_empty: bool = True,
) -> Report:
    """Commit a delivery together with `harvests`, as that stands once the delivery is read."""
    with (
        Job(name, engine.location, options) as job,
        engine.transaction(create=False) as transaction,
    ):
        base, report = transaction.base, job.report
        assert base is not None
        for reason in base.state.reasons_to_reindex():
            job.warn(f"'zeta reindex' is due: {reason}")
        workers, batches = job.workers_for(job.batches(delivery(base.state)))
        job.run(Collecting(base.state.profile), batches, workers)
        if not may_be_empty:
            job.refuse_if_empty(len(job.collected))
        passed_over = report.authority + report.holdings + report.rejected
        report.superseded = report.read - passed_over - len(job.collected)

        effects = _effects(job.collected, base)
        job.end_phase("compare")
        changes = [job.collected[each] for each, effect in effects.items() if effect != "unchanged"]
        state, size, rejected = base.state.changed(harvests), base.size, len(report.rejects)
        if changes or state.harvests != base.state.harvests:
            size = _write(job, transaction, changes, state)
        for refused in report.rejects[rejected:]:
            effects.pop(refused.id or "", None)
        counts = Counter(effects.values())
        report.added, report.changed = counts["added"], counts["changed"]
        report.deleted, report.unchanged = counts["deleted"], counts["unchanged"]
        report.records = size
    return report


def _effects(records: Mapping[str, Packed], base: Snapshot) -> dict[str, str]:
    """What each record would do to the index."""
    effects, ids = {}, list(records)
    for start in range(0, len(ids), _IDS_A_LOOKUP):
        some = ids[start : start + _IDS_A_LOOKUP]
        stored, redirects = base.fetch(some), base.redirects(some)
        for record_id in some:
            old, new = stored.get(record_id), records[record_id].record
            if old and _composed(old.record) == _composed(new):
                effects[record_id] = "unchanged"
            elif not (record := unpack(new)).deleted:
                effects[record_id] = "changed" if old else "added"
            elif old or record.redirect != redirects.get(record_id):
                effects[record_id] = "deleted"
            else:
                effects[record_id] = "unchanged"
    return effects


def _write(job: Job, transaction: Transaction, changes: list[Packed], state: State) -> int:
    sink, merged, count = transaction.update(len(changes))
    workers = min(job.options.workers or cores(), 1 + (count + len(changes)) // _RECORDS_A_WORKER)
    batches = packed_batches(chain(map(Packed, merged), changes))
    task = Indexing(state.profile, sink, validating=False)
    size = transaction.stage(job.run(task, batches, workers, counting=False))
    transaction.commit(state)
    return size


def _composed(packed: str) -> str:
    return packed if packed.isascii() else unicodedata.normalize("NFC", packed)
