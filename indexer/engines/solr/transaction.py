"""A rebuild fills a new collection and moves the alias; an update writes to the current one."""

from __future__ import annotations

import json
import os
import re
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from indexer.engines.protocol import Kept, StoredShelf
from indexer.engines.solr.client import SolrAddress, SolrClient
from indexer.engines.solr.cluster import Cluster
from indexer.engines.solr.head import Head, Layout, read_head
from indexer.engines.solr.lock import Lock
from indexer.engines.solr.schema import (
    DELETION,
    FORMAT,
    KIND,
    RECORD,
    ROUTE,
    SEQUENCE,
    SHELF,
    WAITING,
    config_set,
    shelf_document,
    solr_document,
)
from indexer.engines.solr.sink import SolrSink, SolrSinkOutput, records_sent
from indexer.engines.solr.snapshot import SolrSnapshot, count, count_holdings
from indexer.engines.state import State
from indexer.errors import StorageError, UsageError, ZetaError
from indexer.profile import Profile
from indexer.query.held import shelf_fields


class WritingRight(NamedTuple):
    """The lock, held, and the layout for a rebuild."""

    layout: Layout
    lock: Lock


@contextmanager
def writing_right(
    client: SolrClient, address: SolrAddress, shards: int | None, replicas: int | None
) -> Iterator[WritingRight]:
    """Without `shards` or `replicas`, the index keeps as many as it has."""
    current = _current_collection(client, address)
    had = Cluster(client).layout(current) if current else Layout(1, 1)
    layout = Layout(shards or had.shards, replicas or had.replicas)
    lock = Lock(client, address)
    with lock.held(layout.replicas):
        yield WritingRight(layout, lock)


@contextmanager
def transaction(
    client: SolrClient, address: SolrAddress, right: WritingRight, create: bool
) -> Iterator[SolrTransaction]:
    running = SolrTransaction(client, address, *right)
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
    def __init__(
        self, client: SolrClient, address: SolrAddress, layout: Layout, lock: Lock
    ) -> None:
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
        self._format = FORMAT
        self._shelf_fields: Sequence[str] = ()
        self._settled = False
        self._previous: str | None = None

    def open(self, create: bool) -> None:
        """An index that cannot be read, say for a lost shard, can still be built again."""
        current = _current_collection(self._client, self._address)
        try:
            head = read_head(self._client, self._address)
            if head.collection != current:
                raise StorageError(f"{self._address} leads to a copy of {head.collection}")
            self._collection, self._format = head.collection, head.format
            self._previous = head.previous
            self.base = SolrSnapshot(self._client, head)
            self._size, self._shelf_fields = self.base.size, shelf_fields(head.state.profile.keys)
        except StorageError:
            self.base = None
            if not create:
                raise
        if not create:
            self._settle(head)

    @property
    def contents(self) -> SolrSnapshot | None:
        return self.base

    def verify(self) -> None:
        """Solr verifies its files itself."""
        if self.base is None:
            raise StorageError(f"{self._address} cannot be read")
        if not self._settled:
            self._settle(self.base.head)

    def rebuild(self, profile: Profile, workers: int) -> SolrSink:
        self._delete_unused([name for name in self._lock.made if name != self._previous])
        when = time.strftime("%Y%m%d%H%M%S", time.gmtime())
        self._collection = f"{self._address.name}_zeta_{when}_{os.urandom(3).hex()}"
        self._lock.renew([*self._lock.made, self._collection])
        self._unpublished, self._first_sequence, self._format = True, 0, FORMAT
        self._shelf_fields = shelf_fields(profile.keys)
        self._cluster.create(self._collection, config_set(profile), self._layout, ROUTE)
        return self._sink(partial(solr_document, format=FORMAT))

    def update(self, changes: int) -> tuple[SolrSink, Iterator[Kept], int]:
        self._lock.renew()
        self._first_sequence, self.writes_in_place = self._next_sequence(), True
        return self._sink(partial(solr_document, format=self._format)), iter(()), 0

    def shelve(self, changes: int, workers: int) -> tuple[SolrSink, Iterator[StoredShelf]]:
        return self._sink(partial(shelf_document, fields=self._shelf_fields)), iter(())

    def stage(
        self, outputs: Sequence[SolrSinkOutput], shelf_outputs: Sequence[SolrSinkOutput] = ()
    ) -> int:
        """Solr counts only what searches can see, so an update shows from here on."""
        self._lock.renew()
        self._send({"commit": {}})
        for what, kinds, own in (
            ("records", RECORD, outputs),
            ("shelves", f"({SHELF} {WAITING})", shelf_outputs),
        ):
            sent = records_sent(own)
            found = self._count(f"+{KIND}:{kinds} +{SEQUENCE}:[{self._first_sequence} TO *]")
            if found != sent:
                raise StorageError(
                    f"{sent:,} {what} were sent to {self._collection}, but it has {found:,} of them"
                )
        self._size = self._count(f"{KIND}:{RECORD}")
        return self._size

    def commit(self, state: State, *, continued: bool = False) -> None:
        """An update changes its collection, and so leaves nothing to return to."""
        before = self.base.head.collection if self.base and self._unpublished else None
        previous = before or (self._previous if continued else None)
        self._lock.renew()
        self._write_head(state, previous if state.settings.rollback else None)
        if self._unpublished:
            self._lock.renew()
            self._cluster.point(self._address.name, self._collection)
            self._unpublished = False
            with suppress(StorageError):  # or the next rebuild does it
                self._delete_unused([name for name in self._lock.made if name == self._previous])

    def roll_back(self) -> None:
        if self._previous is None or self._previous not in self._cluster.collections():
            raise StorageError(
                f"{self._address} has no earlier state: Solr keeps one only from a rebuild "
                "until the next job"
            )
        earlier = read_head(self._client, self._address._replace(name=self._previous))
        if (
            found := count(self._client, earlier.collection, f"{KIND}:{RECORD}")
        ) != earlier.records:
            raise StorageError(
                f"{earlier.collection} has {found:,} of its {earlier.records:,} records"
            )
        self._lock.renew()
        self._cluster.point(self._address.name, earlier.collection)

    def copy_from(self, folder: Path) -> None:
        raise UsageError("backup and restore are for folders: for Solr, use 'zeta export'")

    def abandon(self) -> None:
        if self._unpublished:
            self._delete_unused([self._collection])

    def _settle(self, head: Head) -> None:
        """Show what an interrupted update left in Solr, since nothing can take it back.

        Otherwise a record could pass as unchanged, and then be changed by our commit.
        """
        self._settled = True
        self._send({"commit": {}})
        if self._next_sequence() > head.sequence + 1:
            self._size = self._count(f"{KIND}:{RECORD}")
            self._write_head(head.state, previous=None)
            self.base = SolrSnapshot(self._client, read_head(self._client, self._address))
            self._previous = None

    def _write_head(self, state: State, previous: str | None) -> None:
        """Last of all, so that a harvest's resume point is never ahead of its records."""
        facts = self._collection, self._layout, self._next_sequence(), self._size, state
        holdings = count_holdings(self._client, self._collection)
        head = Head(*facts, holdings, previous, self._format)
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

    def _sink(self, document: Callable[..., Any]) -> SolrSink:
        encode = partial(document, first_sequence=self._first_sequence)
        return SolrSink(self._address.base, self._collection, encode, os.urandom(8))

    def _count(self, query: str) -> int:
        return count(self._client, self._collection, query)

    def _send(self, commands: object) -> None:
        self._client.update(self._collection, json.dumps(commands).encode())


def _current_collection(client: SolrClient, address: SolrAddress) -> str | None:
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
