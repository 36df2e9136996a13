"""The engines, and the choice between them."""

from __future__ import annotations

import os
from pathlib import Path

from indexer.engines.protocol import Engine
from indexer.errors import UsageError

Location = str | os.PathLike[str]


def is_url(location: Location) -> bool:
    return isinstance(location, str) and location.lower().startswith(("http://", "https://"))


def open_engine(
    location: Location, *, shards: int | None = None, replicas: int | None = None
) -> Engine:
    """Solr for an http or https address, else Whoosh. `shards` and `replicas` shape a rebuild."""
    if is_url(location):
        from indexer.engines.solr import SolrEngine

        return SolrEngine(str(location), shards=shards, replicas=replicas)
    if {shards, replicas} - {None, 1}:
        raise UsageError("shards and replicas are for Solr; a folder holds one Whoosh index")
    if not os.fspath(location):
        raise UsageError("the index's path is empty")
    from indexer.engines.whoosh import WhooshEngine

    return WhooshEngine(Path(location))
