"""The writer's lock, and the list of the collections that writers have made.

Solr has no locks, but it does refuse to overwrite a document that has changed since it was read.
So the lock is one document in a collection of its own, which its holder keeps rewriting. A second
writer watches it: if it changes, the holder lives; if it rests, the holder is taken for dead. No
two clocks are compared.
"""

from __future__ import annotations

import json
import os
import socket
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple

from indexer.engines.solr.client import SolrAddress, SolrClient, SolrError
from indexer.engines.solr.cluster import Cluster
from indexer.engines.solr.head import Layout
from indexer.engines.solr.schema import CONTENT, TITLE, config_set
from indexer.errors import IndexLockedError, StorageError
from indexer.keys.document import ID

BEAT_SECONDS = 2.0
DEAD_AFTER_BEATS = 15

_ID = "lock"
_ABSENT = -1  # as a version: the document must not exist
_CONFLICT = 409


class _Entry(NamedTuple):
    version: int
    holder: str
    made: list[str]


class Lock:
    def __init__(self, client: SolrClient, address: SolrAddress) -> None:
        self._client = client
        self._address = address
        self._collection = f"{address.name}_zeta_lock"
        self._me = f"process {os.getpid()} on {socket.gethostname()}, job {os.urandom(4).hex()}"
        self._entry = _Entry(_ABSENT, "", [])
        self._writing = threading.Lock()

    @property
    def made(self) -> list[str]:
        """The collections that were made for this alias, and so may be deleted."""
        return self._entry.made

    @contextmanager
    def held(self, replicas: int) -> Iterator[None]:
        self._make_collection(replicas)
        self._entry = self._await_release()
        self.renew()
        done = threading.Event()
        heart = threading.Thread(target=self._beat, args=(done,), daemon=True)
        heart.start()
        try:
            yield
        finally:
            done.set()
            heart.join()
            with suppress(StorageError):  # then it runs out by itself
                self._write("", self.made)

    def renew(self, made: Iterable[str] | None = None) -> None:
        """Make sure that the lock is still ours, and note a new list of collections."""
        with self._writing:
            self._write(self._me, self.made if made is None else list(made))

    def _make_collection(self, replicas: int) -> None:
        cluster, name = Cluster(self._client), self._collection
        if name not in cluster.collections():
            try:
                cluster.create(name, config_set(None), Layout(1, replicas))
            except SolrError:
                if name not in cluster.collections():  # or another writer was quicker
                    raise
        if cluster.config_name(name) != name:
            raise StorageError(f"the collection {name} is not ours: choose another index name")
        cluster.replicate(name, replicas)  # so that it survives what the index survives

    def _await_release(self) -> _Entry:
        entry = first = self._read()
        for _ in range(2 * DEAD_AFTER_BEATS):
            if not entry.holder:
                break
            if entry.version != first.version:
                raise IndexLockedError(f"{self._address} is being written by {entry.holder}")
            time.sleep(BEAT_SECONDS / 2)
            entry = self._read()
        return entry

    def _beat(self, done: threading.Event) -> None:
        while not done.wait(BEAT_SECONDS):
            with suppress(StorageError):  # a lost lock shows when the job renews it to publish
                self.renew()

    def _read(self) -> _Entry:
        document = self._client.read(f"{self._collection}/get", {"id": _ID})["doc"]
        if not document:
            return _Entry(_ABSENT, "", [])
        return _Entry(document["_version_"], document.get(TITLE, ""), json.loads(document[CONTENT]))

    def _write(self, holder: str, made: list[str]) -> None:
        document = {ID: _ID, TITLE: holder, CONTENT: json.dumps(made)}
        body = json.dumps([document | {"_version_": self._entry.version}]).encode()
        try:
            answer = self._client.update(self._collection, body, versions=True)
        except SolrError as error:
            if error.status != _CONFLICT:
                raise
            found = self._read()
            if found.holder != self._me or found.version == self._entry.version:
                raise IndexLockedError(f"another writer has taken over {self._address}") from None
            self._entry = found  # an earlier write arrived, and only its answer got lost
            self._write(holder, made)
        else:
            self._entry = _Entry(answer["adds"][-1], holder, made)
