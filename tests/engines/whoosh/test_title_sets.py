"""Sets of titles as numbers and as flags, and the sets that a commit keeps."""

from types import SimpleNamespace

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from indexer.engines.whoosh import dictionary, facets, key_cache, matching
from indexer.engines.whoosh.title_sets import Candidates, TitleSet
from tests.jobs.deliveries import file, holding, title
from tests.records import ids, record

SIZE = 2000  # up to 7 titles are numbers, and more are flags
LISTS = st.lists(st.integers(0, 24), max_size=14)


def made(numbers):
    return TitleSet.of([np.array(numbers, np.intp)], SIZE)


@given(LISTS, LISTS, LISTS)
def test_both_forms_behave_as_sets(one, two, three):
    a, b, c = map(made, (one, two, three))
    assert (a & b).numbers.tolist() == sorted({*one} & {*two})
    assert TitleSet.union([a, b, c], SIZE).numbers.tolist() == sorted({*one, *two, *three})
    assert (~a & b).numbers.tolist() == sorted({*two} - {*one})
    assert (len(a), a.numbers.tolist()) == (len({*one}), sorted({*one}))
    if two:
        assert Candidates(b.numbers, SIZE).among(a).tolist() == [
            number in one for number in sorted({*two})
        ]


def test_a_key_is_read_once_until_others_push_it_out(catalog_of, monkeypatch):
    catalog = catalog_of(record("t1", "Bote"), record("t2", "Kurier"))
    read, documents = [], dictionary.Dictionary.documents
    monkeypatch.setattr(
        dictionary.Dictionary, "documents", lambda *a: read.append(a[1:]) or documents(*a)
    )
    assert ids(catalog, "tih bote") == ids(catalog, "tih bote") == ["t1"]
    assert read.count(("tih", b"bote")) == 1
    monkeypatch.setattr(key_cache, "_MOST_KEPT_BYTES", 0)
    assert (ids(catalog, "tih kurier"), ids(catalog, "tih bote")) == (["t2"], ["t1"])
    assert read.count(("tih", b"bote")) == 2


def test_what_is_kept_does_not_outlast_its_commit(catalog_of):
    catalog = catalog_of(file(title("t1"), title("t2"), title("t3"), holding("c1", "t1")))
    assert catalog.search("bote", facets=["isil"]).facets["isil"] == [("de-x1", 1)]
    catalog.update(file(title("t4"), holding("c2", "t4"), holding("c3", "t9")))
    result = catalog.search("bote", facets=["isil"])
    assert (result.total, result.facets["isil"]) == (4, [("de-x1", 2)])


def test_a_field_of_many_keys_is_counted_as_one_of_few(catalog_of, monkeypatch):
    delivery = title("t1"), title("t2", "Kurier"), holding("c1", "t1"), holding("c2", "t9", "DE-X2")
    expected = {"isil": [("de-x1", 1)], "tih": [("bote", 1), ("kurier", 1)]}
    for most in (0, 100):
        monkeypatch.setattr(facets, "_MOST_KEYS", most)
        assert catalog_of(file(*delivery)).search("*", facets=expected).facets == expected


def test_the_first_use_of_a_facet_does_not_count_towards_the_timeout(catalog_of, monkeypatch):
    catalog, clock, pairs = catalog_of(file(title("t1"), holding("c1", "t1"))), [0], facets._pairs

    def slow_pairs(*arguments):
        clock[0] += 60
        return pairs(*arguments)

    monkeypatch.setattr(matching, "time", SimpleNamespace(monotonic=lambda: clock[0]))
    monkeypatch.setattr(facets, "_pairs", slow_pairs)
    result = catalog.search("bote", facets=["isil", "bbg"], timeout=5)
    assert (clock, result.facets["isil"]) == ([120], [("de-x1", 1)])


def test_a_pinned_catalog_stays_with_its_commit(catalog_of):
    catalog = catalog_of(file(title("t1")))
    pinned = catalog._pinned()
    catalog.update(file(title("t2")))
    assert (ids(pinned, "bote"), ids(catalog, "bote", sort="title")) == (["t1"], ["t1", "t2"])
