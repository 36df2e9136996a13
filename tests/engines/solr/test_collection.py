import pytest

from indexer import Catalog
from tests.collection.shelves import OWNER, held, random_records, title

pytestmark = pytest.mark.solr


def test_both_engines_give_one_list(new_index, catalog_of):
    online = title("8", "039D $nDruck-Ausgabe$97", type="Obxz"), held(OWNER, "1955 -", "8")
    records = [*random_records(1), title("7"), held(OWNER, "1950 - 1959", "7"), *online]
    Catalog.build(address := new_index(), records)
    with Catalog.open(address) as solr, catalog_of(*records) as folder:
        for question in ({}, {"copies": 2, "among": "X 2", "offset": 1}, {"workers": 2}):
            rows = list(solr.collection(OWNER, **question))
            assert rows == list(folder.collection(OWNER, **question))
    assert [row.online_years for row in rows if row.id == "7"] == ["1955-1959"]
