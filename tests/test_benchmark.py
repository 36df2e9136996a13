"""The benchmark's own logic. Nothing here is timed."""

from collections import Counter

from indexer import Catalog
from scripts.bench import corpus, workload


def test_a_scaled_dump_has_distinct_valid_records_with_the_added_fields(tmp_path, fixtures):
    records = list(corpus.scaled(fixtures / "title-history.pica3", 400))
    for tag, code in (("003@", "0"), ("006Z", "0"), ("021A", "a")):
        assert len({record.first(tag, code) for record in records}) == 400
    report = Catalog.build(tmp_path / "index", corpus.write(records, tmp_path / "scaled.dat"))
    assert (report.added, report.severities["error"]) == (400, 0)

    catalog = Catalog.open(tmp_path / "index")
    assert all(catalog.search(query).total for query in ("tig sammlung", "eja 1960-", "scr cyrl"))
    found = Counter(search.on(catalog) > 0 for search in workload.mixed(records[:48]))
    assert found[True] >= 40
