"""The tests marked ``solr`` use the cluster that scripts/solr has started."""

import os
import subprocess
from pathlib import Path

import pytest

from indexer.engines.solr.client import SolrClient
from indexer.engines.solr.cluster import Cluster

SCRIPT = Path(__file__).parents[3] / "scripts" / "solr"


@pytest.fixture(scope="session")
def control():
    """Runs scripts/solr and gives what it prints."""
    return lambda *words: subprocess.check_output([SCRIPT, *words], text=True).strip()


@pytest.fixture(scope="session")
def client(control):
    client = SolrClient(control("url"))
    yield client
    client.close()


@pytest.fixture(scope="session")
def cluster(client):
    return Cluster(client)


@pytest.fixture(scope="module")
def new_index(client, cluster):
    """Gives addresses that are not in use, and removes what the module has built there."""
    prefix, names = f"test{os.urandom(3).hex()}", []

    def address():
        names.append(f"{prefix}-{len(names)}")
        return f"{client.base}/{names[-1]}"

    yield address
    for alias in cluster.aliases().keys() & names:
        client.admin("collections", "DELETEALIAS", name=alias)
    for collection in cluster.collections():
        if collection.startswith(prefix):
            cluster.delete(collection)
