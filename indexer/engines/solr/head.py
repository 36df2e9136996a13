"""The document in which a collection describes itself. It changes hands with the alias."""

from __future__ import annotations

import json
from typing import Any, NamedTuple

from indexer.engines.protocol import HoldingsCount
from indexer.engines.solr.client import SolrAddress, SolrClient, SolrError
from indexer.engines.solr.schema import (
    CONTENT,
    FORMAT,
    HEAD,
    KIND,
    ROUTE,
    SEQUENCE,
    TITLE,
    for_format,
)
from indexer.engines.solr.syntax import term
from indexer.engines.state import State
from indexer.errors import MissingIndexError, ProfileError, StorageError
from indexer.keys.document import ID

_ID = " head"  # no record's id starts with a blank


class Layout(NamedTuple):
    shards: int
    replicas: int


class Head(NamedTuple):
    collection: str
    layout: Layout
    sequence: int
    """Higher than that of every change that has been committed."""
    records: int
    state: State
    holdings: HoldingsCount = HoldingsCount()
    previous: str | None = None
    """The collection that a rollback returns to."""
    format: int = FORMAT

    @property
    def stamp(self) -> str:
        """Differs from commit to commit."""
        return f"{self.collection}/{self.sequence}"

    def document(self) -> dict[str, Any]:
        content = self._asdict() | {"state": self.state.to_json()}
        labels = {ID: _ID, ROUTE: _ID, KIND: HEAD, TITLE: self.stamp}
        fields = labels | {SEQUENCE: self.sequence, CONTENT: json.dumps(content)}
        return for_format(fields, self.format)


def read_stamp(client: SolrClient, address: SolrAddress) -> str:
    return _read(client, address, TITLE)


def read_head(client: SolrClient, address: SolrAddress) -> Head:
    try:
        data = json.loads(_read(client, address, CONTENT))
        if data["format"] > FORMAT:
            raise StorageError(
                f"{address} has format {data['format']}, and this release reads up to {FORMAT}: "
                "upgrade zeta-index"
            )
        layout, state = Layout(*data["layout"]), State.from_json(data["state"])
        newer = HoldingsCount(*data.get("holdings", ())), data.get("previous"), data["format"]
        return Head(data["collection"], layout, data["sequence"], data["records"], state, *newer)
    except (ValueError, LookupError, TypeError, ProfileError) as error:
        raise StorageError(f"the index {address} is damaged ({error}): build it again") from None


def _read(client: SolrClient, address: SolrAddress, field: str) -> str:
    params = {"q": term(ID, _ID), "fl": field, "_route_": _ID, "distrib.singlePass": "true"}
    try:
        answer = client.read(f"{address.name}/select", params)
    except SolrError as error:
        if error.status in (404, 405):
            reason = f"there is no index at {address}: 'zeta index' builds one"
            raise MissingIndexError(reason) from None
        raise
    for document in answer.get("response", {}).get("docs", ()):
        if field in document:
            return str(document[field])
    raise StorageError(f"{address} holds something other than an index of ours")
