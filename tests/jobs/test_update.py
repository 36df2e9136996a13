import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from indexer import BadDeliveryError, Catalog, Options
from indexer.engines.whoosh import merging
from indexer.engines.whoosh.merging import Size, segments_to_merge
from indexer.jobs.steps.versions import deletion
from tests.oracle import corpus, queries, random_record
from tests.records import ids, record

IDS = [f"r{number}" for number in range(14)]
CHANGES = st.one_of(
    st.builds(random_record, st.integers(0, 5).map(random.Random), st.sampled_from(IDS)),
    st.builds(deletion, st.sampled_from(IDS), st.none() | st.sampled_from(IDS)),
)


def counts(report):
    return report.added, report.changed, report.deleted, report.unchanged, report.superseded


@pytest.mark.slow
@settings(max_examples=30)
@given(
    st.lists(st.lists(CHANGES, min_size=1, max_size=6), min_size=1, max_size=6),
    st.lists(queries(), min_size=3, max_size=3),
    st.sampled_from([0, 3, 2000]),
)
def test_any_updates_answer_like_a_fresh_build(tmp_path_factory, files, asked, tiny):
    folder, start = tmp_path_factory.mktemp("updates"), corpus(3, 10)
    Catalog.build(folder / "updated", start)
    updated = Catalog.open(folder / "updated")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(merging, "_TINY", tiny)
        for changes in files:
            updated.update(changes)
    final = {each.id: each for changes in (start, *files) for each in changes}
    Catalog.build(folder / "fresh", final.values(), options=Options(allow_empty=True))

    def answers(catalog):
        searches = [
            catalog.search(query, limit=None, sort=sort, facets=["spr", "tih"]).to_dict()
            for query in (*asked, "?")
            for sort in ("relevance", "year")
        ]
        scans = [catalog.scan(key, limit=99) for key in ("tit", "tst", "eja")]
        return len(catalog), searches, scans, [catalog.get(each) for each in IDS]

    assert answers(updated) == answers(Catalog.open(folder / "fresh"))
    assert Catalog.check(folder / "updated") == []


def test_a_file_applied_twice_changes_nothing_the_second_time(tmp_path, catalog_of):
    catalog = catalog_of(*(record(number, "Bär") for number in "1234"))
    changes = [
        record("1", "Ba\u0308r"),
        record("2", "Falsch"),
        record("2", "Neu"),
        deletion("3"),
        deletion("4", "1"),
        record("5", "Neu"),
    ]
    assert counts(catalog.update(changes)) == (1, 1, 2, 1, 1)
    files = sorted((tmp_path / "index").iterdir())
    assert counts(catalog.update(changes)) == (0, 0, 0, 5, 1)
    assert sorted((tmp_path / "index").iterdir()) == files


@pytest.mark.slow
@pytest.mark.parametrize(
    ("status", "live"), [("d", 0), ("u", 0), ("zd", 0), ("zu", 0), ("g", 1), ("k", 1)]
)
def test_the_status_in_009_decides(catalog_of, status, live):
    catalog = catalog_of(record("1", "Bote"))
    catalog.update(record("1", "Bote", f"009@ $a13-09-04$b{status}"))
    assert len(ids(catalog, "bote")) == live


def test_redirects_chain_outlast_a_reindex_and_end_when_the_id_returns(catalog_of):
    catalog = catalog_of(*(record(number, "Bote") for number in "123"))
    catalog.update([deletion("1", "2"), deletion("2", "3"), deletion("8", "9"), deletion("9", "8")])
    assert catalog.reindex().read == 1
    assert (catalog.get("1").id, catalog.get("8")) == ("3", None)
    catalog.update(record("2", "Wieder da"))
    assert catalog.get("1").id == "2"
    assert counts(catalog.delete(["2", "77"])) == (0, 0, 1, 1, 0)
    assert catalog.get("1") is None


def test_a_redirect_may_name_its_target_by_zdb_id(catalog_of):
    catalog = catalog_of(record("1", "Bote", "006Z $0731377-9"), deletion("2", "731377-9"))
    assert (catalog.get("2").id, catalog.get("731377-9").id, catalog.get("1-9")) == ("1", "1", None)


def test_an_empty_change_file_is_refused(catalog_of):
    with pytest.raises(BadDeliveryError, match="--allow-empty"):
        catalog_of(record("1", "Bote")).update([])


@pytest.mark.parametrize("changes", [1, 300, 10_000])
def test_merging_keeps_segments_few_and_rewrites_little(changes):
    sizes, rewritten = [Size(250_000, 250_000)] * 8, 0
    for _ in range(100):
        merged = segments_to_merge(sizes, changes)
        moved = sum(sizes[place].live for place in merged)
        sizes = [size for place, size in enumerate(sizes) if place not in merged]
        sizes.append(Size(moved + changes, moved + changes))
        rewritten += moved
        assert len(sizes) <= 8 + 12
    assert rewritten <= 100 * max(2 * changes, 2000)


def test_one_segment_with_many_deletions_is_rewritten_at_a_time():
    assert segments_to_merge(
        [Size(90_000, 10**5), Size(60_000, 10**5), Size(50_000, 10**5)], 5
    ) == [2]
