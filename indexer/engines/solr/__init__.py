"""The engine for more than one machine: an alias in a SolrCloud, version 9, with no plug-ins."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import TYPE_CHECKING

from indexer.engines.solr.client import SolrAddress, SolrClient
from indexer.engines.solr.cluster import Cluster
from indexer.engines.solr.head import read_head, read_stamp
from indexer.engines.solr.snapshot import SolrSnapshot
from indexer.errors import StorageError, UsageError

if TYPE_CHECKING:
    from indexer.engines.solr.transaction import SolrTransaction, WritingRight


class SolrEngine:
    def __init__(self, url: str, *, shards: int | None = None, replicas: int | None = None) -> None:
        if any(count is not None and count < 1 for count in (shards, replicas)):
            raise UsageError("shards and replicas must be at least 1")
        self._address = SolrAddress.parse(url)
        self._shards, self._replicas = shards, replicas
        self._client = SolrClient(self._address.base)
        self._snapshot: SolrSnapshot | None = None
        self._right: WritingRight | None = None

    @property
    def location(self) -> str:
        return str(self._address)

    def snapshot(self) -> SolrSnapshot:
        snapshot = self._snapshot
        if snapshot is None or snapshot.head.stamp != read_stamp(self._client, self._address):
            head = read_head(self._client, self._address)
            self._snapshot = snapshot = SolrSnapshot(self._client, head)
        return snapshot

    @contextmanager
    def transaction(self, *, create: bool, damaged: bool = False) -> Iterator[SolrTransaction]:
        from indexer.engines.solr.transaction import transaction

        if not create:  # A missing index is refused before a lock is made for it.
            read_head(self._client, self._address)
        with (
            nullcontext(self._right) if self._right else self._new_right() as right,
            transaction(self._client, self._address, right, create) as running,
        ):
            yield running

    @contextmanager
    def locked(self) -> Iterator[None]:
        with self._new_right() as self._right:
            try:
                yield
            finally:
                self._right = None

    def check(self) -> list[str]:
        """Solr verifies its files' checksums itself; this is about replicas and the count."""
        snapshot = self.snapshot()
        head = snapshot.head
        problems = list(Cluster(self._client).ailing_replicas(head.collection))
        try:
            size = snapshot.size
        except StorageError as error:
            return [*problems, str(error)]
        if size != head.records:
            problems.append(
                f"{head.collection} has {size:,} records, but {head.records:,} were committed: "
                "an update is running or was interrupted, or something else has written to it"
            )
        return problems

    def close(self) -> None:
        self._client.close()

    def _new_right(self) -> AbstractContextManager[WritingRight]:
        from indexer.engines.solr.transaction import writing_right

        return writing_right(self._client, self._address, self._shards, self._replicas)
