"""The benchmark's own logic. Nothing here is timed."""

import gzip
from collections import Counter

import pytest

from indexer import Catalog
from scripts.bench import corpus, iso2709, synthetic, workload


@pytest.fixture
def marc(tmp_path, fixtures):
    return corpus.as_marc(fixtures / "title-history.pica3", tmp_path / "dump.mrc")


@pytest.fixture
def scaled(tmp_path, marc):
    return iso2709.write(synthetic.scaled(marc, 200), tmp_path / "scaled.mrc")


def test_plain_marc_is_used_as_it_is_and_packed_marc_is_unpacked(tmp_path, marc):
    assert corpus.as_marc(marc, tmp_path / "unused.mrc") == marc
    (tmp_path / "dump.gz").write_bytes(gzip.compress(marc.read_bytes()))
    assert (
        corpus.as_marc(tmp_path / "dump.gz", tmp_path / "plain").read_bytes() == marc.read_bytes()
    )
    assert all(iso2709.pack(each, iso2709.fields(each)) == each for each in iso2709.read(marc))


def test_a_scaled_dump_has_distinct_valid_records(tmp_path, scaled):
    records = list(corpus.titles(scaled))
    for tag, code in (("003@", "0"), ("006Z", "0"), ("021A", "ae")):
        assert len({tuple(record.values(tag, code)) for record in records}) == 200
    report = Catalog.build(tmp_path / "index", scaled)
    assert (report.added, report.severities["error"]) == (200, 0)

    sample = corpus.sample(scaled, 48)
    assert len({record.id for record in sample}) == 48
    assert {record.id for record in sample} - {record.id for record in records[:100]}
    with Catalog.open(tmp_path / "index") as catalog:
        assert Counter(search.on(catalog) > 0 for search in workload.mixed(sample))[True] >= 40


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["titles", "holdings"])
def test_a_night_changes_drops_and_adds_one_record_in_a_hundred(marc, kind):
    def by_id(records):
        return {dict(iso2709.fields(record))[b"001"]: record for record in records}

    titles = synthetic.scaled(marc, 5000 if kind == "titles" else 650)
    before = by_id(titles if kind == "titles" else synthetic.holdings(titles))
    after = by_id(synthetic.next_night(before.values(), 1))
    changed = [key for key in before.keys() & after.keys() if before[key] != after[key]]
    assert 0.005 < len(changed) / len(before) < 0.012
    assert all(b"Nachtrag 1" in after[key] for key in changed)
    assert 0 < len(before.keys() - after.keys()) < 20
    assert 0 < len(after.keys() - before.keys()) < 20


def test_a_change_file_changes_the_first_record_of_each_dump(tmp_path, scaled):
    holdings = iso2709.write(synthetic.holdings([next(iso2709.read(scaled))]), tmp_path / "held")
    Catalog.build(tmp_path / "index", [scaled, holdings])
    changes = iso2709.write(synthetic.change_file(scaled, holdings), tmp_path / "changes.mrc")
    with Catalog.open(tmp_path / "index") as catalog:
        report = catalog.update([changes])
    assert (report.read, report.changed, report.holdings_changes) == (2, 1, {"changed": 1})
