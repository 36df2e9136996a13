"""Rebuilds, updates and their failures, on a real cluster."""

import io
import json
import os
import pickle
import queue
import threading
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest

from indexer import Catalog, Profile
from indexer.engines.protocol import Change, Removal
from indexer.engines.solr import SolrEngine, lock, sink
from indexer.engines.solr.client import PASSWORD, USER, SolrAddress, SolrClient, SolrError
from indexer.engines.solr.export import export
from indexer.engines.solr.head import Layout
from indexer.engines.solr.schema import config_set
from indexer.engines.state import State
from indexer.errors import BadDeliveryError, IndexLockedError, StorageError
from indexer.jobs.options import Options
from indexer.jobs.steps.versions import deletion
from indexer.jobs.update import updating
from indexer.keys.document import make_document
from tests.oracle import corpus

pytestmark = pytest.mark.solr

PROFILE = Profile.load()


@pytest.fixture(scope="module")
def index(new_index):
    """One index for all tests here, since building takes seconds. Each may change it."""
    address = new_index()
    Catalog.build(address, corpus(0, 20), shards=2)
    return address


@pytest.fixture
def catalog(index):
    with Catalog.open(index) as catalog:
        yield catalog


@pytest.fixture
def engine(index):
    engine = SolrEngine(index, shards=2)
    yield engine
    engine.close()


def collections_of(index, cluster):
    prefix = f"{SolrAddress.parse(index).name}_zeta_2"
    return {name for name in cluster.collections() if name.startswith(prefix)}


def test_searches_go_on_through_rebuilds_and_only_our_collections_go(index, catalog, cluster):
    lookalike = f"{SolrAddress.parse(index).name}_zeta_20200101000000_abcdef"
    cluster.create(lookalike, config_set(None), Layout(1, 1))
    totals, built, done, seen = [len(catalog)], [], threading.Event(), queue.SimpleQueue()

    def search():
        while not done.wait(0.02):
            totals.append(len(catalog.search("?", limit=100).hits))
            seen.put(totals[-1])

    with ThreadPoolExecutor() as threads:
        searching = threads.submit(search)
        try:
            for size in (31, 32):
                Catalog.build(index, corpus(size, size), shards=2)
                built.append(catalog.info()["collection"])
                while seen.get(timeout=120) != size:  # no search may outlast two builds
                    pass
        finally:
            done.set()
        searching.result()
    assert [*dict.fromkeys([*totals, len(catalog)])] == [totals[0], 31, 32]
    assert collections_of(index, cluster) == {*built, lookalike}
    cluster.delete(lookalike)


def test_a_refused_delivery_leaves_the_alias_and_no_collection(index, catalog, cluster):
    before, collections = catalog.info(), collections_of(index, cluster)
    with pytest.raises(BadDeliveryError):
        Catalog.build(index, [])
    assert catalog.info() == before
    assert collections_of(index, cluster) <= collections


def test_a_lost_batch_fails_the_count(index, catalog, monkeypatch):
    before = catalog.info()
    monkeypatch.setattr(sink.SolrSink, "_send", lambda *_: {})
    with pytest.raises(StorageError, match=r"9 records were sent to .*, but it has 0 of them$"):
        Catalog.build(index, corpus(1, 9))
    with pytest.raises(StorageError, match="it has 0 of them; some of the changes may stay"):
        catalog.update(corpus(1, 9))
    assert catalog.info() == before


def test_the_higher_sequence_wins_and_a_refusal_names_its_record(engine, catalog):
    old, new = corpus(1, 40), corpus(2, 40)

    def put(sequence, record):
        return Change(sequence, record.id, make_document(record, PROFILE))

    oversized = put(90, new[9])
    oversized.document.keys["icd"] = ["x" * 40_000]
    late = [
        put(50, new[0]),
        Change(51, "r1", None),
        Change(52, "r2", None, Removal("r0")),
        put(53, new[3]),
    ]
    early = [put(n, record) for n, record in enumerate(old) if n != 3]
    early += [Change(3, "r3", None, Removal("r0")), oversized]
    with engine.transaction(create=True) as transaction:
        first = transaction.rebuild(PROFILE, 2)
        second = pickle.loads(pickle.dumps(first))
        assert first.write(late) == {}
        refused = second.write(early)
        assert transaction.stage([first.close(), second.close()]) == 38
        transaction.commit(State.new(PROFILE))
    assert list(refused) == [90]
    assert "icd" in refused[90]
    found = [catalog.get(id) for id in ("r0", "r1", "r2", "r3", "r9", "r39")]
    assert found == [new[0], None, new[0], new[3], old[9], old[39]]
    assert engine.snapshot().removals() == {"r2": Removal("r0")}
    assert len(catalog) == catalog.search("?").total == 38


def test_updates_redirects_and_marks_outlive_a_reindex(index, catalog, engine):
    records = corpus(3, 30)
    Catalog.build(index, records[:25], options=Options(workers=2))
    changes = [*records[24:], corpus(4, 1)[0], deletion("r1"), deletion("r2", "r3")]
    with updating(engine, "harvest", None) as run:
        run.apply(changes, {"source": "2026-01-01"})
    report = run.report
    assert (report.added, report.changed, report.deleted, report.unchanged) == (5, 1, 2, 1)
    assert report.records == len(catalog) == 28
    assert catalog.update(changes).unchanged == len(changes)

    catalog.reindex()
    facts = catalog.info()
    assert (facts["records"], facts["shards"], facts["redirects"]) == (28, 2, 1)
    assert facts["harvests"] == {"source": "2026-01-01"}
    assert (catalog.get("r1"), catalog.get("r2")) == (None, records[3])
    catalog.update(records[1:3])
    assert [catalog.get("r1"), catalog.get("r2")] == records[1:3]
    assert Catalog.check(index) == []


def test_an_interrupted_update_keeps_the_mark_and_misleads_no_later_one(index, catalog, engine):
    original, resume_points = catalog.get("r5"), catalog.info()["harvests"]
    strays = [corpus(8, 6)[5], corpus(8, 100)[99]]
    with engine.transaction(create=False) as transaction:
        writer, *_ = transaction.update(2)
        writer.write([Change(n, r.id, make_document(r, PROFILE)) for n, r in enumerate(strays)])
        writer.close()
    assert catalog.get("r5") == original
    assert catalog.update([original]).changed == 1
    assert catalog.get("r5") == original
    assert catalog.info()["harvests"] == resume_points
    assert Catalog.check(index) == []


def test_writes_whose_answers_get_lost_do_no_harm(catalog, monkeypatch):
    send, seen = SolrClient._send_once, set()

    def forgetful(self, path, deadline, request):
        answer = send(self, path, deadline, request)
        content = request.get("content", b"")
        if content.startswith(b"[") and b"lock" not in content[:20] and content not in seen:
            seen.add(content)
            raise SolrError("the line went dead")
        if path.endswith("lock/update") and path not in seen:
            seen.add(path)
            raise SolrError("the line went dead")
        return answer

    monkeypatch.setattr(SolrClient, "_send_once", forgetful)
    size = len(catalog)
    assert catalog.update(corpus(9, 203)[200:]).records == size + 3
    assert len(seen) == 2


def test_check_notices_a_record_that_vanished(index, catalog, client):
    commands = json.dumps({"delete": {"query": "id:r7"}, "commit": {}}).encode()
    client.update(catalog.info()["collection"], commands)
    [problem] = Catalog.check(index)
    assert f"has {len(catalog)} records, but {len(catalog) + 1} were committed" in problem


def test_a_second_writer_is_told_of_the_first(engine, catalog):
    with engine.transaction(create=False), pytest.raises(IndexLockedError, match="by process"):
        catalog.delete("r4")
    assert catalog.delete("r4").deleted == 1


def test_a_silent_writer_is_taken_for_dead_and_cannot_publish(engine, catalog, monkeypatch):
    monkeypatch.setattr(lock.Lock, "_beat", lambda *_: None)
    monkeypatch.setattr(lock, "BEAT_SECONDS", 0.02)
    with engine.transaction(create=False) as silent:
        assert catalog.delete("r6").deleted == 1
        with pytest.raises(IndexLockedError, match="taken over"):
            silent.commit(State.new(PROFILE, {"too": "late"}))
    assert "too" not in catalog.info()["harvests"]


def test_names_that_others_use_are_left_alone(new_index, cluster):
    collection, alias, unused = new_index(), new_index(), new_index()
    cluster.create(SolrAddress.parse(collection).name, config_set(None), Layout(1, 1))
    cluster.point(SolrAddress.parse(alias).name, SolrAddress.parse(collection).name)
    before = cluster.collections(), cluster.aliases()
    for address, cause in ((collection, "is a collection"), (alias, "was not built under")):
        with pytest.raises(StorageError, match=cause):
            Catalog.build(address, corpus(1, 3))
        with pytest.raises(StorageError, match="something other than an index"):
            Catalog.open(address)
    with pytest.raises(StorageError, match="there is no index at"):
        Catalog.open(unused)
    assert (cluster.collections(), cluster.aliases()) == before


def test_the_cluster_asks_for_the_login(index, monkeypatch):
    if not os.environ.get(PASSWORD):
        pytest.skip("this cluster was started without a login")
    monkeypatch.setenv(PASSWORD, "wrong-secret")
    with pytest.raises(StorageError, match="did not accept the login") as refusal:
        Catalog.open(index)
    assert "wrong-secret" not in str(refusal.value)
    monkeypatch.delenv(USER)
    monkeypatch.delenv(PASSWORD)
    with pytest.raises(StorageError, match="asks for a login"):
        Catalog.build(index, corpus(1, 3))


def test_an_export_loads_into_a_schema_with_plain_fields(new_index, cluster, client):
    schema = """<schema name="site" version="1.6"><uniqueKey>id</uniqueKey>
      <fieldType name="s" class="solr.StrField"/><fieldType name="n" class="solr.LongPointField"/>
      <field name="id" type="s"/><field name="_version_" type="n" docValues="true"/>
      <dynamicField name="*" type="s" multiValued="true"/></schema>"""
    name, archive, exported = SolrAddress.parse(new_index()).name, io.BytesIO(), io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(config_set(None))) as ours, zipfile.ZipFile(archive, "w") as z:
        z.writestr("solrconfig.xml", ours.read("solrconfig.xml"))
        z.writestr("schema.xml", schema)
    cluster.create(name, archive.getvalue(), Layout(1, 1))
    records = corpus(5, 50)
    export(records, PROFILE, exported)
    client.update(name, exported.getvalue(), commit=True)
    found = client.read(f"{name}/select", {"q": "spr:ger", "rows": 50})["response"]["docs"]
    expected = {record.id for record in records if "ger" in record.values("010@", "a")}
    assert {document["id"] for document in found} == expected != set()
