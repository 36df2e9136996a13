"""Two shards against Whoosh and the plain evaluator."""

import csv
import random
from itertools import product
from string import ascii_lowercase

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from indexer import Catalog, Field, Record
from indexer.engines.protocol import SORTS
from indexer.engines.solr import facets, lexicon, snapshot
from indexer.errors import QueryTooCostlyError
from indexer.query.masks import ANY
from indexer.query.tree import Or, Query, Text
from tests.oracle import KEYS, corpus, expected_ids, queries, random_record

pytestmark = pytest.mark.solr

SIGNS = [*"+-&|!(){}[]^~*?:\\/\"'<>@#.,;=", "${x}", "${x:y}", "{!terms}", "/*", "\\u0041", "𠀀"]
MANY_WORDS = ["z" + "".join(letters) for letters in product(ascii_lowercase[:14], repeat=3)]


def record(record_id, title, code="x"):
    fields = [("003@", "0", record_id), ("017A", "a", code), ("021A", "a", title)]
    return Record(Field(tag, "", ((subfield, value),)) for tag, subfield, value in fields)


class World(list):
    def _repr_pretty_(self, printer, cycle):
        printer.text("world")  # or Hypothesis prints every record with each failure


@pytest.fixture(scope="module")
def world(new_index, tmp_path_factory):
    """Random records after an update and deletions, on both engines."""
    folder, address, rng = tmp_path_factory.mktemp("world") / "index", new_index(), random.Random(7)
    first = corpus(1, 300)
    changed = [random_record(rng, f"r{n}") for n in rng.sample(range(350), 60)]
    gone = {f"r{n}" for n in rng.sample(range(350), 25)}
    Catalog.build(folder, first)
    Catalog.build(address, first, shards=2)
    with Catalog.open(folder) as whoosh, Catalog.open(address) as solr:
        for catalog in whoosh, solr:
            catalog.update(changed)
            catalog.delete(gone)
        latest = {each.id: each for each in first + changed if each.id not in gone}
        yield World([list(latest.values()), whoosh, solr])


@pytest.fixture(scope="module")
def oddities(new_index, tmp_path_factory):
    """Keys full of Solr's own syntax, and more words than its limit on clauses."""
    records = [record(f"a{sign}b{sign}", "Signs", f"a{sign}b{sign}") for sign in SIGNS]
    records += [record(word, f"Journal of {word} studies") for word in MANY_WORDS]
    records += [record("apart", "Journal of the zaaa"), record("long", "y" * 900 + " end")]
    folder, address = tmp_path_factory.mktemp("oddities") / "index", new_index()
    Catalog.build(folder, records)
    Catalog.build(address, records, shards=2)
    with Catalog.open(folder) as whoosh, Catalog.open(address) as solr:
        yield whoosh, solr


def outcome(catalog, query, **options):
    result = catalog.search(query, **options)
    return result.total, [(hit.id, hit.title) for hit in result.hits], dict(result.facets)


def test_acceptance_queries(shared, new_index, tmp_path):
    folder, address = shared / "acceptance", new_index()
    Catalog.build(tmp_path / "index", folder / "records.pica3")
    Catalog.build(address, folder / "records.pica3", shards=2)
    with (folder / "queries.tsv").open(encoding="utf-8") as lines:
        rows = list(csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE))
    assert rows
    with Catalog.open(tmp_path / "index") as whoosh, Catalog.open(address) as solr:
        for row, sort in product(rows, ["relevance", "title"]):
            query, options = row["query"], {"sort": sort, "limit": 50, "facets": ["eja", "scr"]}
            found = outcome(solr, query, **options)
            assert sorted(id for id, _ in found[1]) == sorted(row["ids"].split()), query
            assert found == outcome(whoosh, query, **options), query


@settings(max_examples=250)
@given(queries(), st.sampled_from([*SORTS, "relevance", "relevance"]))
def test_random_queries_give_the_same_hits_order_and_facets(world, query, sort):
    records, whoosh, solr = world
    options = {"sort": sort, "limit": None, "facets": ["eja", "spr", "tih", "tst"]}
    found = outcome(solr, query, **options)
    assert {id for id, _ in found[1]} == expected_ids(records, query)
    assert found == outcome(whoosh, query, **options)


@pytest.mark.parametrize("sort", SORTS)
@pytest.mark.parametrize(
    ("offset", "limit"),
    [(0, 0), (3, 7), (150, 100), (5000, 5), (5000, None), (45, None), (9, 10**9), (2**31 - 1, 9)],
)
def test_pages_are_the_same(world, monkeypatch, sort, offset, limit):
    _, whoosh, solr = world
    monkeypatch.setattr(snapshot, "_PAGE", 100)
    monkeypatch.setattr(snapshot, "_STRIDE", 20)
    page = {"query": "tit a? oder kunst", "sort": sort, "offset": offset, "limit": limit}
    assert outcome(solr, **page) == outcome(whoosh, **page)


@pytest.mark.parametrize("limit", [0, 1, None, 2**31 - 1])
@pytest.mark.parametrize("query", ["?", "tit nowhere"])
@pytest.mark.parametrize("few", [3, facets._FEW_KEYS])
def test_facet_limits_are_the_same(world, monkeypatch, query, limit, few):
    _, whoosh, solr = world
    monkeypatch.setattr(facets, "_FEW_KEYS", few)
    options = {"facets": ["tst", "idn", "kor"], "facet_limit": limit}
    assert outcome(solr, query, **options) == outcome(whoosh, query, **options)


def test_a_facet_finds_the_key_that_leads_on_no_shard(new_index):
    """The ids' prefixes make Solr put the records on one shard and the other."""
    records = [
        Record([*record(f"{shard}!{n}", "Title").fields, Field("017B", "", codes)])
        for shard in "ab"
        for n in range(3)
        for codes in [(*(("a", f"{shard}{k}") for k in range(11_000)), *[("a", "thin")] * (n < 2))]
    ]
    Catalog.build(address := new_index(), records, shards=2)
    with Catalog.open(address) as solr:
        counts = solr.search("?", facets=["icd"], facet_limit=3).facets["icd"]
    assert counts == [("x", 6), ("thin", 4), ("a0", 3)]


def test_a_facet_with_too_many_keys_is_refused(oddities, monkeypatch):
    monkeypatch.setattr(facets, "MOST_KEYS", 2000)
    with pytest.raises(QueryTooCostlyError, match="more than 2,000 values of the facet idn"):
        oddities[1].search("?", facets=["idn"])


@settings(max_examples=50)
@given(
    st.sampled_from(["tit", "tst", "cod", "idn", "all"]),
    st.sampled_from(["", "1995", "r17", "kunst bote", "zz", "𠀀", *KEYS]),
    st.integers(0, 30),
    st.integers(0, 30),
)
def test_scans_are_the_same(world, key, start, limit, before):
    _, whoosh, solr = world
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(lexicon, "_PAGE", 16)
        found = solr.scan(key, start, limit=limit, before=before)
    assert found == whoosh.scan(key, start, limit=limit, before=before)


@pytest.mark.parametrize("query", ["kunts", "tit gunst", "ukltur", "archxve bote", "tit strase"])
def test_suggestions_are_the_same(world, monkeypatch, query):
    _, whoosh, solr = world
    monkeypatch.setattr("indexer.searching.search._SUGGESTION_SECONDS", 60)
    assert solr.search(query).suggestions == whoosh.search(query).suggestions != []


def test_completions_and_records_are_the_same(world):
    records, whoosh, solr = world
    assert solr.complete("kunst b") == whoosh.complete("kunst b") != []
    assert solr.get(records[0].id) == records[0]
    assert len(solr) == len(records)


@pytest.mark.parametrize("sign", SIGNS)
def test_signs_stay_text(oddities, sign):
    whoosh, solr = oddities
    text = f"a{sign}b{sign}"
    assert solr.get(text).id == text
    query = Query.words(text, key="icd")
    many = Or((query, *(Query.words(f"{n}{sign}", key="icd") for n in range(9))))
    truncated = Text("icd", (text[:-1], ANY))
    for each in query, many, truncated:
        found = outcome(solr, each, limit=50, facets=["icd"])
        assert (text, "Signs") in found[1]
        assert found == outcome(whoosh, each, limit=50, facets=["icd"])
    assert solr.scan("icd", text, before=2) == whoosh.scan("icd", text, before=2)


@pytest.mark.parametrize(
    ("query", "total"),
    [
        ("tit z?", len(MANY_WORDS) + 1),
        ('tit "journal of z"?', len(MANY_WORDS)),
        ("tit of-?a?-stud?", sum("a" in word for word in MANY_WORDS)),
        ("tit z?-z?", 0),
        ("tit ?f-z?-?s", len(MANY_WORDS)),
        ('tit "journal of q"?', 0),
        (f'tit "{"y" * 900} end"', 1),
        (f"tit {'y' * 899}?", 1),
    ],
    ids=lambda value: str(value)[:24],
)
def test_truncation_is_not_capped(oddities, query, total):
    whoosh, solr = oddities
    assert outcome(solr, query) == outcome(whoosh, query)
    assert solr.search(query).total == total


def test_long_lists_of_numbers_are_no_burden(oddities):
    _, solr = oddities
    query = Or(tuple(Query.words(word, key="idn") for word in MANY_WORDS))
    assert solr.search(query).total == len(MANY_WORDS)


@pytest.mark.parametrize(
    "query",
    [" oder ".join(f"{word}?" for word in MANY_WORDS[:200]), "tit ?a" + "!" * 30],
    ids=["clauses", "mask"],
)
def test_a_query_beyond_solr_is_refused(oddities, query):
    with pytest.raises(QueryTooCostlyError, match="too many terms or too intricate"):
        oddities[1].search(query)


def test_a_phrase_with_too_many_readings_is_refused(oddities, monkeypatch):
    monkeypatch.setattr(lexicon, "MOST_EXPANSIONS", 2000)
    with pytest.raises(QueryTooCostlyError, match="more than 2,000 words"):
        oddities[1].search('tit "journal of z"?')
    assert oddities[1].search('tit "the z"?').total == 1  # only words beside "the" count
