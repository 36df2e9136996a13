"""A backup takes the place of an earlier backup, and of no other index."""

from __future__ import annotations

from itertools import islice
from pathlib import Path

from indexer.engines.protocol import Contents, Snapshot
from indexer.errors import BadDeliveryError
from indexer.jobs.guards.thresholds import BACKUP_SAMPLE, MOST
from indexer.record import unpack


def refuse_other_index(target: Contents, location: str, source: Snapshot, folder: Path) -> None:
    """`location` is that of the `target`, and `folder` that of the `source`."""
    origin = target.state.copy_of
    if origin and Path(origin).resolve() == folder.resolve():
        return
    if not target.state.inventory and not origin and _may_be_earlier(target, source):
        return
    what = f"a backup of {origin}" if origin else f"an index that is no backup of {folder}"
    raise BadDeliveryError(f"{location} holds {what}; --replace accepts that")


def _may_be_earlier(target: Contents, source: Snapshot) -> bool:
    """All that can be told of a backup by an earlier release, which left no note of its origin."""
    ids = [unpack(each.record).id for each in islice(target.records(), BACKUP_SAMPLE)]
    return target.state.updated <= source.state.updated and len(source.fetch(ids)) >= MOST * len(
        ids
    )
