"""One of the two nodes is stopped."""

import time

import pytest

from indexer import Catalog
from indexer.engines.solr.client import SolrAddress
from indexer.errors import StorageError
from tests.oracle import corpus

pytestmark = pytest.mark.solr


def everything(catalog):
    result = catalog.search('tit a? oder "kunst b"?', limit=None, facets=["spr"])
    return [hit.id for hit in result.hits], result.facets, catalog.scan("tit", "k", before=3)


def await_recovery(cluster):
    for _ in range(1200):
        if not any(any(cluster.ailing_replicas(name)) for name in cluster.collections()):
            return
        time.sleep(0.1)
    pytest.fail("some replicas did not recover")


def test_two_replicas_stay_complete_and_one_fails_rather_than_answer_in_part(
    new_index, control, cluster
):
    doubled, single = new_index(), new_index()
    Catalog.build(doubled, corpus(1, 5))  # its lock starts with one replica
    Catalog.build(doubled, corpus(1, 200), shards=2, replicas=2)
    Catalog.build(single, corpus(1, 200), shards=2)
    with Catalog.open(doubled) as safe, Catalog.open(single) as exposed:
        before, half_gone = everything(safe), exposed._engine.snapshot()
        assert everything(exposed) == before
        await_recovery(cluster)
        control("stop-node", "2")
        try:
            assert everything(safe) == before
            assert safe.update(corpus(1, 210)[200:]).records == 210
            assert [problem.split()[-1] for problem in Catalog.check(doubled)] == ["down"] * 2
            assert (
                len([*cluster.ailing_replicas(f"{SolrAddress.parse(doubled).name}_zeta_lock")]) == 1
            )
            for attempt in (
                lambda: exposed.search("tit a?"),
                lambda: half_gone.size,
                lambda: half_gone.scan(["tih"], "", 5),
                lambda: half_gone.fetch(["r1"]),
            ):
                with pytest.raises(StorageError, match="answered 5"):
                    attempt()
        finally:
            control("start-node", "2")
            await_recovery(cluster)
        assert everything(exposed) == before
        assert Catalog.check(doubled) == []
