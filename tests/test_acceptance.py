"""The acceptance queries and the real files."""

import csv

import pytest

from indexer import Catalog
from tests.records import ids


@pytest.mark.parametrize("name", ["records.pica3", "records.pp"])
def test_acceptance_queries(shared, tmp_path, name):
    Catalog.build(tmp_path / "index", [shared / "acceptance" / name])
    with (shared / "acceptance/queries.tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    assert len(rows) > 100
    with Catalog.open(tmp_path / "index") as catalog:
        found = {row["query"]: sorted(ids(catalog, row["query"])) for row in rows}
    assert found == {row["query"]: sorted(row["ids"].split()) for row in rows}


def test_real_reproductions_are_found(shared, tmp_path):
    Catalog.build(tmp_path / "index", [shared / "data/pica/zdb-10.dat"])
    found = ids(Catalog.open(tmp_path / "index"), 'tig "digitale sammlungen" und eja 2013')
    assert sorted(found) == ["104133527X", "1041335652"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("pica/dnb-1000.dat", {"records": 700, "authority": 300}),
        ("marc/zdb-sru-holdings.xml", {"records": 20, "holdings": 205}),
        ("marc/lc-multiscript.mrc", {"records": 29, "deleted": 1}),
        ("mab/zdb-4338.dat", {"records": 4327, "deleted": 11}),
    ],
)
def test_only_live_titles_are_indexed(shared, tmp_path, name, counts):
    report = Catalog.build(tmp_path / "index", [shared / "data" / name]).to_dict()
    assert {key: report[key] for key in counts} == counts
    assert report["read"] == sum(counts.values())
