"""The fast path against the plain evaluator, and against Whoosh's own writer and searcher."""

import random
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analyzers import sort_key
from indexer import Catalog, Field, Profile, Record
from indexer.engines.whoosh import merging, title_sets
from indexer.engines.whoosh.lean import lean_fields
from indexer.keys.document import make_document
from indexer.query.languages.winibw import parse
from indexer.query.planning.planner import make_plan
from scripts.bench import stock_whoosh
from tests.oracle import corpus, expected_ids, queries, random_record

pytestmark = pytest.mark.slow

PROFILE = Profile.load()


class World(list):
    def _repr_pretty_(self, printer, cycle):
        printer.text("world")  # or Hypothesis prints every record with each failure


@pytest.fixture(scope="module")
def world(tmp_path_factory):
    """The same history in our index and in one that Whoosh wrote: four commits, with deletions."""
    folder, rng = tmp_path_factory.mktemp("world"), random.Random(7)
    records = {record.id: record for record in corpus(1, 300)}
    stock = stock_whoosh.create(folder / "stock", PROFILE)
    Catalog.build(folder / "ours", records.values())
    with stock.writer() as writer:
        stock_whoosh.add(writer, [make_document(each, PROFILE) for each in records.values()])

    with Catalog.open(folder / "ours") as catalog, pytest.MonkeyPatch.context() as patch:
        patch.setattr(merging, "_TINY", 0)
        for count in (40, 15, 5):
            changed = [random_record(rng, f"r{n}") for n in rng.sample(range(350), count)]
            records |= {record.id: record for record in changed}
            gone = rng.sample(sorted(records), 8)
            catalog.update(changed)
            catalog.delete(gone)
            records = {key: record for key, record in records.items() if key not in gone}
            writer = stock.writer()
            for record_id in [*gone, *(record.id for record in changed)]:
                writer.delete_by_term("id", record_id)
            kept = [make_document(each, PROFILE) for each in changed if each.id in records]
            stock_whoosh.add(writer, kept)
            writer.commit(merge=False)
        assert catalog.info()["segments"] == 4
        ours = stock_whoosh.index.open_dir(str(folder / "ours"))
        with stock.searcher() as on_stock, ours.searcher() as on_ours:
            yield World([list(records.values()), catalog, on_stock, on_ours])


@settings(max_examples=400)
@given(queries())
def test_hits_are_those_of_the_plain_evaluator(world, query):
    records, catalog, *_ = world
    result = catalog.search(query, limit=None)
    assert sorted(hit.id for hit in result.hits) == sorted(expected_ids(records, query))
    assert result.total == len(result.hits)


@settings(max_examples=120)
@given(queries())
def test_whoosh_finds_the_same_in_its_own_index_and_in_ours(world, query):
    _, catalog, *searchers = world
    where = make_plan(parse(query, PROFILE.keys), PROFILE.keys).where
    expected = sorted(hit.id for hit in catalog.stream(query))
    for searcher in searchers:
        docs = searcher.docs_for_query(stock_whoosh.translate(where, searcher.reader()))
        assert sorted(searcher.stored_fields(doc)["id"] for doc in docs) == expected


@given(queries())
def test_the_query_as_understood_means_the_same(world, query):
    _, catalog, *_ = world
    first = catalog.search(query, limit=None, sort="title")
    again = catalog.search(first.query, limit=None, sort="title")
    assert [hit.id for hit in again.hits] == [hit.id for hit in first.hits]


@given(
    queries(),
    st.sampled_from(["relevance", "title", "-title", "year", "-year"]),
    st.integers(0, 30),
    st.integers(0, 12),
)
def test_a_page_is_a_slice_of_all_hits(world, query, sort, offset, limit):
    _, catalog, *_ = world
    everything = [hit.id for hit in catalog.stream(query, sort=sort)]
    page = catalog.search(query, sort=sort, offset=offset, limit=limit)
    assert [hit.id for hit in page.hits] == everything[offset : offset + limit]


@settings(max_examples=40)
@given(queries())
def test_orders_and_facets_are_those_worked_out_plainly(world, query):
    records, catalog, *_ = world
    hits = [record for record in records if query.holds(record)]
    hits.sort(key=lambda r: (sort_key(r.first("021A", "a"), *r.values("021C", "a")), r.id))
    orders = {
        "title": hits,
        "-title": hits[::-1],
        "year": sorted(hits, key=lambda r: int(r.first("011@", "a") or 9999)),
        "-year": sorted(hits, key=lambda r: -int(r.first("011@", "a") or 0)),
    }
    for sort, expected in orders.items():
        assert [hit.id for hit in catalog.stream(query, sort=sort)] == [r.id for r in expected]
    years = Counter(year for record in hits for year in set(record.values("011B", "ab")))
    facets = catalog.search(query, facets=["eja"], facet_limit=5).facets
    assert facets["eja"] == sorted(years.items(), key=lambda item: (-item[1], item[0]))[:5]


def test_phrases_are_found_in_the_lean_file_and_beside_it(tmp_path):
    def linking(number, title, linked):
        own = [Field("003@", "", (("0", number),)), Field("021A", "", (("a", title),))]
        return Record([*own, Field("039E", "", (("b", "f"), ("t", linked)))])

    records = [linking("1", "Alte Welt", "Neue Zeit"), linking("2", "Neue Zeit", "Zeit, neue Welt")]
    Catalog.build(tmp_path / "index", records)
    with Catalog.open(tmp_path / "index") as catalog:
        queries = 'vti "neue zeit"', 'vti "neue w"?', 'tih "neue zeit"', 'vti "alte welt"'
        found = [[hit.id for hit in catalog.search(query).hits] for query in queries]
    assert found == [["1"], ["2"], ["2"], []]


def test_scan_counts_are_those_of_searches(world):
    _, catalog, *_ = world
    entries = catalog.scan("tit", limit=100)
    assert len(entries) == 18
    assert entries == sorted(entries)
    assert entries == [(key, catalog.search(f'tit "{key}"').total) for key, _ in entries]
    assert catalog.scan("tit", entries[6].key, limit=5, before=2) == entries[4:9]


def test_whoosh_sees_the_same_postings_and_scores_in_both_indexes(tmp_path):
    documents = sorted((make_document(r, PROFILE) for r in corpus(2, 400)), key=lambda d: d.order)
    Catalog.build(tmp_path / "ours", corpus(2, 400))
    with stock_whoosh.create(tmp_path / "stock", PROFILE).writer() as writer:
        stock_whoosh.add(writer, documents)

    lean = lean_fields(PROFILE)

    def contents(name):
        with stock_whoosh.index.open_dir(str(tmp_path / name)).searcher() as searcher:
            reader, terms = searcher.reader(), {}
            for term in (term for term in reader.all_terms() if term[0] not in lean):
                matcher, info, postings = searcher.postings(*term), reader.term_info(*term), []
                while matcher.is_active():
                    places = matcher.supports("positions") and matcher.value_as("positions")
                    postings.append((matcher.id(), matcher.weight(), places, matcher.score()))
                    matcher.next()
                terms[term] = info.doc_frequency(), info.weight(), info.max_id(), postings
            columns = [list(reader.column_reader(c)) for c in ("sort_title", "sort_length")]
            return terms, list(reader.all_stored_fields()), columns

    assert contents("ours") == contents("stock")


@settings(max_examples=150)
@given(queries())
def test_small_sets_give_what_flags_give(world, query):
    def answer(dense, bytes_a_number):
        with pytest.MonkeyPatch.context() as patch, Catalog.open(world[1].location) as catalog:
            patch.setattr(title_sets, "_DENSE", dense)
            patch.setattr(title_sets, "_BYTES_A_NUMBER", bytes_a_number)
            result = catalog.search(query, limit=20, facets=["spr"])
            return result.total, [hit.id for hit in result.hits], result.facets

    assert answer(0, 0) == answer(10**6, 0) == answer(10**6, 10**6)
