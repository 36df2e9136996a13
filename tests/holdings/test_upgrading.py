"""What a reindex makes of the holdings that release 1a81f33 stored without reading them."""

import shutil

import pytest

from indexer import BadDeliveryError, Catalog, Options
from tests.holdings.marc_text import answers
from tests.jobs.deliveries import embedded, file, marc, title
from tests.records import ids
from tests.released import FORMAT_2, build_with_release

pytestmark = pytest.mark.slow

FIRST = "852 0 $aDE-X1$hQK1", "866 41$a1950-1959"
SECOND = "852 0 $aDE-X2$hQK2", "866 41$a1970-1979"
WALLED = "092   $kNRW", "852   $aDE-X1", "866 30$a1.1990 -", "869   $y+006M"
DELIVERY = [
    title("t1"),
    marc("ny", "001 c1", "004 t1", *WALLED),
    title("t2", "Kurier", *FIRST, *SECOND),
    title("t3", "Post", embedded("e1", "DE-X3"), *FIRST),
]


def libraries(catalog, id):
    return [holding.isil for holding in catalog.holdings(id)]


def test_a_reindex_reads_what_was_stored_and_a_delivery_brings_the_rest(tmp_path):
    build_with_release(tmp_path, tmp_path / "index", delivery=DELIVERY, release=FORMAT_2)
    with Catalog.open(tmp_path / "index") as catalog:
        [walled] = catalog.holdings("t1")
        assert (answers(walled, 2000), walled.loan_region) == (["no"], "NRW")
        assert (ids(catalog, "bestand DE-X1 2000"), libraries(catalog, "t2")) == (["t1"], [])

        catalog.reindex(options=Options(workers=1))
        assert (ids(catalog, "bestand DE-X1 2000"), ids(catalog, "bestand DE-X2 1975")) == (
            [],
            ["t2"],
        )
        assert (libraries(catalog, "t2"), libraries(catalog, "t3")) == (
            ["DE-X1", "DE-X2"],
            ["DE-X3"],
        )

        catalog.sync(file(*DELIVERY))
        assert libraries(catalog, "t3") == ["DE-X1", "DE-X3"]


def test_holdings_for_an_index_of_format_1_ask_for_a_reindex(tmp_path, fixtures):
    index = shutil.copytree(fixtures / "index-format-1", tmp_path / "index")
    with Catalog.open(index) as catalog, pytest.raises(BadDeliveryError, match="zeta reindex"):
        catalog.update([fixtures / "holdings" / "demo.xml"])
