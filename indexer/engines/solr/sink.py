"""Sending changes to a collection."""

from __future__ import annotations

import hashlib
import json
from array import array
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property
from typing import Any, NamedTuple

from indexer.engines.protocol import Change
from indexer.engines.solr.client import SolrClient, SolrError

_BATCH = 500
_BATCHES_AT_ONCE = 4
_REFUSALS = (400, 413)


class SolrSinkOutput(NamedTuple):
    """What Solr has accepted, in 16 bytes a change."""

    ids: array[int]
    """Hashed."""
    states: array[int]
    """Twice the sequence number, plus 1 for a record."""


class SolrSink:
    def __init__(
        self, base: str, collection: str, encode: Callable[[Change], Any], salt: bytes
    ) -> None:
        """With a new `salt` each time, two ids with one hash cannot fail the count twice."""
        self._base = base
        self._collection = collection
        self._encode = encode
        self._salt = salt
        self._output = SolrSinkOutput(array("q"), array("q"))

    def write(self, changes: Sequence[Change]) -> Mapping[int, str]:
        client = self._client
        batches = [changes[start : start + _BATCH] for start in range(0, len(changes), _BATCH)]
        refused: dict[int, str] = {}
        with ThreadPoolExecutor(_BATCHES_AT_ONCE) as threads:
            for reasons in threads.map(lambda batch: self._send(client, batch), batches):
                refused |= reasons
        for change in changes:
            if change.sequence not in refused:
                digest = hashlib.blake2b(change.id.encode(), digest_size=8, salt=self._salt)
                self._output.ids.frombytes(digest.digest())
                self._output.states.append(2 * change.sequence + (change.document is not None))
        return refused

    def close(self) -> SolrSinkOutput:
        self._client.close()
        return self._output

    @cached_property
    def _client(self) -> SolrClient:
        """Made on first use, so that neither connections nor the login are pickled."""
        return SolrClient(self._base)

    def _send(self, client: SolrClient, batch: Sequence[Change]) -> dict[int, str]:
        """A refused batch is halved until the changes at fault stand alone."""
        documents = list(map(self._encode, batch))
        try:
            client.update(self._collection, json.dumps(documents, separators=(",", ":")).encode())
        except SolrError as error:
            if error.status not in _REFUSALS:
                raise
            if len(batch) == 1:
                return {batch[0].sequence: f"Solr refused it: {error.cause}"}
            half = len(batch) // 2
            return self._send(client, batch[:half]) | self._send(client, batch[half:])
        return {}


def records_sent(outputs: Sequence[SolrSinkOutput]) -> int:
    """The number of ids whose last change is a record."""
    import numpy as np

    ids = np.concatenate([np.empty(0, np.int64), *(output.ids for output in outputs)])
    states = np.concatenate([np.empty(0, np.int64), *(output.states for output in outputs)])
    if not len(ids):
        return 0
    order = np.lexsort((states, ids))
    ids = ids[order]
    is_last = np.append(ids[1:] != ids[:-1], True)
    return int(np.count_nonzero(states[order[is_last]] & 1))
