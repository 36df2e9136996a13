"""SRU and the pages mean the built-in keys, though a user's own have their names."""

from indexer import Profile
from indexer.web import create_app
from tests.jobs.deliveries import file, holding
from tests.records import record
from tests.released import later_names, own_keys


def test_sru_and_facets_tell_our_isil_from_the_users(catalog_of, serve):
    delivery = record("t1", "Bote", "092P $aSeefahrt"), file(holding("c1", "t1"))
    catalog = catalog_of(*delivery, profile=Profile.extended(own_keys(later_names())))
    client = serve(create_app(catalog))

    def sru(**asked):
        return client.get("/sru", params={"version": "1.1", **asked}).text

    for query, hits in {"isil=DE-X1": 1, "isil=seefahrt": 0, "zeta.isil=seefahrt": 1}.items():
        assert f"numberOfRecords>{hits}<" in sru(operation="searchRetrieve", query=query), query
    assert "value>de-x1<" in sru(operation="scan", scanClause="isil=a")
    assert "value>seefahrt<" in sru(operation="scan", scanClause="zeta.isil=a")
    page = client.get("/", params={"q": "bote"}).text
    assert ("isil=de-x1" in page, "isil=seefahrt" in page) == (True, False)
