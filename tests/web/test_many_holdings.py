"""Titles with very many holdings: their pages, their replies, and their turn."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from indexer.holdings import shelf
from indexer.web import create_app, limits
from tests.records import record
from tests.web.holdings import holding, title_with
from tests.web.reading import page, texts
from tests.web.serving import PATIENCE

LIBRARIES = "//ul[@class='libraries']/li/h3/bdi"
RECORDS = [
    *title_with(
        "1",
        "Deichbote",
        holding("a", "DE-X1", "1900 - 1909", gaps="[N=1905]"),
        holding("b", "DE-X1", "1900 - 1901"),
        holding("c", "DE-X2", "1900 - 1903"),
        holding("d", "DE-X3", "1900 - 1901"),
        holding("e", "DE-X3", "1902,3"),
        years="$a1900$b1909",
    ),
    *title_with("2", "Kurier", holding("f")),
]
EXPENSIVE = [
    *("/records/1", "/api/records/1/holdings", "/api/find?text=Deichbote&library=DE-X1"),
    *("/sru?query=deichbote&recordSchema=PicaPlus-xml", "/openurl?title=Deichbote&date=1901"),
    "/locate?id=1",
]


@pytest.fixture
def client(client_of):
    return client_of(*RECORDS)


def test_each_library_counts_once_for_each_year_that_it_has(client):
    tree = page(client, "/records/1", library="DE-X2")
    assert texts(tree, "//figure//a/title")[1:6] == [
        *("1901: held 3", "1902: held 2, partly held 1", "1903: held 2"),
        *("1904: held 1", "1905: held 0"),
    ]
    assert texts(tree, "//figcaption/span") == [
        "Most in one year: 3",
        "Complete in at most 2 libraries: 1902–1904, 1906–1909",
        "Not known to be held anywhere: 1905",
    ]


def test_a_page_has_a_stated_most_and_leads_to_the_rest(client, monkeypatch):
    monkeypatch.setattr(limits, "MOST_HOLDINGS_ON_PAGE", 4)
    first = page(client, "/records/1", year=1901)
    assert texts(first, "//a[@rel='next']") == []
    first = page(client, "/records/1")
    assert "A page has at most 4 holdings." in texts(first, "//p")
    second = page(client, "/records/1" + texts(first, "//a[@rel='next']/@href")[0])
    assert [len(each.xpath("//div[@class='run']")) for each in (first, second)] == [4, 1]
    assert texts(second, LIBRARIES) == ["DE-X3"]
    assert texts(second, "//figcaption") == texts(first, "//figcaption")
    assert texts(page(client, "/records/1", page=9), LIBRARIES) == ["DE-X3"]
    page(client, "/records/1", page=0, status=400)


def test_a_page_shows_the_start_of_a_very_long_record(client_of, monkeypatch):
    monkeypatch.setattr(limits, "MOST_FIELDS_ON_PAGE", 3)
    client = client_of(record("1", "Bote", "037A $aFirst", "037A $aLast"))
    tree = page(client, "/records/1")
    assert ["Last" in text for text in texts(tree, "//pre")] == [False, False]
    assert "Last" in client.get(*texts(tree, "//a[.='The whole record as JSON']/@href")).text


def test_the_api_gives_all_unless_asked_for_a_part(client):
    whole = client.get("/api/records/1/holdings").json()
    part = client.get("/api/records/1/holdings?limit=2&offset=1").json()
    assert (len(whole["holdings"]), part["total"]) == (5, 5)
    assert part["holdings"] == whole["holdings"][1:3]


def test_they_hold_up_only_each_other(catalog_of, serve, monkeypatch):
    monkeypatch.setattr(limits, "MOST_QUICK_HOLDINGS", 4)
    monkeypatch.setattr(limits, "WAITING_SECONDS", PATIENCE)
    client = serve(create_app(catalog_of(*RECORDS)))
    threads, reading, let_go, read = set(), threading.Event(), threading.Event(), shelf.read

    def slowly(source, **options):
        if (found := read(source, **options)).id != "f":
            threads.add(threading.current_thread().name)
            reading.set()
            assert let_go.wait(PATIENCE)
        return found

    monkeypatch.setattr(shelf, "read", slowly)
    with ThreadPoolExecutor(len(EXPENSIVE)) as pool:
        waiting = [pool.submit(client.get, address) for address in EXPENSIVE]
        try:
            assert reading.wait(PATIENCE)
            for address in ("/health", "/?q=kurier", "/records/2", "/api/records/2/holdings"):
                assert client.get(address).status_code == 200
            assert not any(each.done() for each in waiting)
        finally:
            let_go.set()
        assert {each.result().status_code for each in waiting} == {200}
    assert len(threads) == 1
