"""PICA+ over SRU has a title's copies, whatever format they came in."""

import io

import pytest

from indexer import Catalog
from indexer.web import create_app
from tests.holdings.marc_text import holdings_in, parsed
from tests.jobs.deliveries import embedded, file, holding, title, withdrawn

PICA = """003@ $0t2
021A $aKurier
101@ $a7$dInvented Library <X 7>
203@/01 $0p1
209A/01 $aZ 1$du$x00
231B/01 $a1.1969 -
203@/02 $0p2
231B/02 $a1970
"""


@pytest.fixture
def client(tmp_path, serve):
    inside = embedded("e1", "DE-X2"), "852 0 $aDE-X3$hQK1", "863 40$81.1$i1950-1959"
    many = [holding(f"c{number}", "t1") for number in range(101)]
    marc = file(title("t1", "Bote", *inside), *many, holding("m1", "t2"), withdrawn("p2", "t2"))
    Catalog.build(tmp_path / "index", [io.BytesIO(PICA.encode()), marc])
    return serve(create_app(tmp_path / "index"))


@pytest.mark.slow
@pytest.mark.parametrize("schema", ["PicaPlus-xml", "picaxml"])
@pytest.mark.parametrize(("id", "count"), [("t1", 103), ("t2", 2)])
def test_the_reply_reads_back_as_the_same_holdings(client, tmp_path, schema, id, count):
    asked = {"operation": "searchRetrieve", "query": f"idn={id}", "recordSchema": schema}
    [record] = parsed(client.get("/sru", params=asked).content)
    with Catalog.open(tmp_path / "index") as catalog:
        assert set(holdings_in(record)) == set(catalog.holdings(id))
    assert len(holdings_in(record)) == count
    assert record.values("209A", "d") == (["u"] if id == "t2" else [])
