"""Collections, their config sets and aliases."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from indexer.engines.solr.client import SolrClient
from indexer.engines.solr.head import Layout


class Cluster:
    """Each collection of ours has a config set of its own, under the same name."""

    def __init__(self, client: SolrClient) -> None:
        self._client = client

    def collections(self) -> set[str]:
        return set(self._call("LIST")["collections"])

    def aliases(self) -> dict[str, list[str]]:
        aliases = self._call("LISTALIASES").get("aliases", {})
        return {alias: targets.split(",") for alias, targets in aliases.items()}

    def create(self, name: str, config_set: bytes, layout: Layout, route: str = "") -> None:
        """`route` is the field that decides on a document's shard, in place of the id."""
        if name not in self._config_sets():
            self._client.admin("configs", "UPLOAD", config_set, name=name)
        self._call(
            "CREATE",
            name=name,
            numShards=layout.shards,
            replicationFactor=layout.replicas,
            waitForFinalState=True,
            **{"collection.configName": name},
            **({"router.field": route} if route else {}),
        )

    def delete(self, name: str) -> None:
        if name in self.collections():
            self._call("DELETE", name=name)
        if name in self._config_sets():
            self._client.admin("configs", "DELETE", name=name)

    def layout(self, collection: str) -> Layout:
        """Known even while nodes are down. A shard that has been split counts as its parts."""
        shards = self._status(collection)["collections"][collection]["shards"].values()
        replicas = [len(shard["replicas"]) for shard in shards if shard["state"] == "active"]
        return Layout(max(len(replicas), 1), max([*replicas, 1]))

    def replicate(self, collection: str, replicas: int) -> None:
        """See to it that each shard has at least so many replicas."""
        for name, shard in self._status(collection)["collections"][collection]["shards"].items():
            for _ in range(replicas - len(shard["replicas"])):
                self._call("ADDREPLICA", collection=collection, shard=name, waitForFinalState=True)

    def point(self, alias: str, collection: str) -> None:
        self._call("CREATEALIAS", name=alias, collections=collection)

    def config_name(self, collection: str) -> str:
        return str(self._status(collection)["collections"][collection]["configName"])

    def ailing_replicas(self, collection: str) -> Iterator[str]:
        """A sentence for each replica that does not answer searches."""
        status = self._status(collection)
        for name, shard in status["collections"][collection]["shards"].items():
            for replica in shard["replicas"].values():
                node = replica["node_name"]
                state = replica["state"] if node in status["live_nodes"] else "down"
                if state != "active":
                    yield f"the replica of {name} of {collection} on {node} is {state}"

    def _status(self, collection: str) -> Any:
        return self._call("CLUSTERSTATUS", collection=collection)["cluster"]

    def _config_sets(self) -> list[str]:
        return list(self._client.admin("configs", "LIST")["configSets"])

    def _call(self, action: str, **params: Any) -> Any:
        return self._client.admin("collections", action, **params)
