"""A rebuild fills a new collection and moves the alias; an update writes to the current one."""

from __future__ import annotations

import json
import os
import re
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from indexer.engines.solr.client import Address, Client
from indexer.engines.solr.cluster import Cluster
from indexer.engines.solr.head import Head, Layout, read_head
from indexer.engines.solr.lock import Lock
from indexer.engines.solr.schema import DELETION, KIND, RECORD, SEQUENCE, config_set
from indexer.engines.solr.sink import Receipt, SolrSink, records_sent
from indexer.engines.solr.snapshot import SolrSnapshot, count
from indexer.engines.state import State
from indexer.errors import StorageError, ZetaError
from indexer.profile import Profile


@contextmanager
def transaction(
    client: Client, address: Address, shards: int | None, replicas: int | None, create: bool
) -> Iterator[SolrTransaction]:
    """Without `shards` or `replicas`, the index keeps as many as it has."""
    # A missing index and a foreign name are refused before anything is made.
    if not create:
        read_head(client, address)
    current = _current_collection(client, address)
    had = Cluster(client).layout(current) if current else Layout(1, 1)
    layout = Layout(shards or had.shards, replicas or had.replicas)
    lock = Lock(client, address)
    with lock.held(layout.replicas):
        running = SolrTransaction(client, address, layout, lock)
        running.open(create)
        try:
            yield running
        except BaseException as error:
            if running.writes_in_place and isinstance(error, ZetaError):
                error.args = (f"{error}; some of the changes may stay, so run the job again",)
            with suppress(StorageError):  # or the next rebuild does it
                running.abandon()
            raise
        running.abandon()


class SolrTransaction:
    def __init__(self, client: Client, address: Address, layout: Layout, lock: Lock) -> None:
        self.base: SolrSnapshot | None = None
        self.writes_in_place = False
        """Whether changes may have gone to the collection that is being searched."""
        self._client = client
        self._cluster = Cluster(client)
        self._address = address
        self._layout = layout
        self._lock = lock
        self._collection = ""
        self._unpublished = False
        self._first_sequence = 0
        self._size = 0

    def open(self, create: bool) -> None:
        """An index that cannot be read, say for a lost shard, can still be built again."""
        current = _current_collection(self._client, self._address)
        try:
            head = read_head(self._client, self._address)
            if head.collection != current:
                raise StorageError(f"{self._address} leads to a copy of {head.collection}")
            self._collection = head.collection
            self.base = SolrSnapshot(self._client, head)
            self._size = self.base.size
        except StorageError:
            self.base = None
            if not create:
                raise
        if not create:
            self._settle(head)

    def rebuild(self, profile: Profile, workers: int) -> SolrSink:
        self._delete_unused(self._lock.made)
        when = time.strftime("%Y%m%d%H%M%S", time.gmtime())
        self._collection = f"{self._address.name}_zeta_{when}_{os.urandom(3).hex()}"
        self._lock.renew([*self._lock.made, self._collection])
        self._unpublished, self._first_sequence = True, 0
        self._cluster.create(self._collection, config_set(profile), self._layout)
        return self._sink()

    def update(self, changes: int) -> tuple[SolrSink, Iterator[str], int]:
        self._lock.renew()
        self._first_sequence, self.writes_in_place = self._next_sequence(), True
        return self._sink(), iter(()), 0

    def stage(self, receipts: Sequence[Receipt]) -> int:
        """Solr counts only what searches can see, so an update shows from here on."""
        self._lock.renew()
        self._send({"commit": {}})
        records = f"+{KIND}:{RECORD}"
        sent = records_sent(receipts)
        found = self._count(f"{records} +{SEQUENCE}:[{self._first_sequence} TO *]")
        if found != sent:
            raise StorageError(
                f"{sent:,} records were sent to {self._collection}, but it has {found:,} of them"
            )
        self._size = self._count(records)
        return self._size

    def commit(self, state: State) -> None:
        self._lock.renew()
        self._write_head(state)
        if self._unpublished:
            self._lock.renew()
            self._cluster.point(self._address.name, self._collection)
            self._unpublished = False

    def abandon(self) -> None:
        if self._unpublished:
            self._delete_unused([self._collection])

    def _settle(self, head: Head) -> None:
        """Show what an interrupted update left in Solr, since nothing can take it back.

        Otherwise a record could pass as unchanged, and then be changed by our commit.
        """
        self._send({"commit": {}})
        if self._next_sequence() > head.sequence + 1:
            self._size = self._count(f"{KIND}:{RECORD}")
            self._write_head(head.state)

    def _write_head(self, state: State) -> None:
        """Last of all, so that a harvest's mark is never ahead of its records."""
        head = Head(self._collection, self._layout, self._next_sequence(), self._size, state)
        if self._count(deletions := f"{KIND}:{DELETION}"):
            self._send({"delete": {"query": deletions}})
        self._send({"add": {"doc": head.document()}, "commit": {}})

    def _delete_unused(self, names: Sequence[str]) -> None:
        """The aliases are read anew, for one may have moved though Solr's answer was lost."""
        used = {name for targets in self._cluster.aliases().values() for name in targets}
        for name in [name for name in names if name not in used]:
            self._lock.renew()
            self._cluster.delete(name)
            self._lock.renew(each for each in self._lock.made if each != name)

    def _next_sequence(self) -> int:
        params = {"q": "*:*", "rows": 1, "fl": SEQUENCE, "sort": f"{SEQUENCE} desc"}
        last = self._client.read(f"{self._collection}/select", params)["response"]["docs"]
        return int(last[0][SEQUENCE]) + 1 if last else 0

    def _sink(self) -> SolrSink:
        return SolrSink(self._address.base, self._collection, self._first_sequence, os.urandom(8))

    def _count(self, query: str) -> int:
        return count(self._client, self._collection, query)

    def _send(self, commands: object) -> None:
        self._client.update(self._collection, json.dumps(commands).encode())


def _current_collection(client: Client, address: Address) -> str | None:
    """Where the alias leads, if it exists. A name that someone else uses is refused."""
    cluster, name = Cluster(client), address.name
    if name in cluster.collections():
        raise StorageError(f"{address} is a collection, and an index needs a name for its alias")
    targets = cluster.aliases().get(name)
    if targets and not re.fullmatch(rf"{re.escape(name)}_zeta_\d+_[0-9a-f]+", ",".join(targets)):
        raise StorageError(
            f"the alias {address} leads to {', '.join(targets)}, which was not built under that "
            "name: choose another name, or delete the alias"
        )
    return targets[0] if targets else None
