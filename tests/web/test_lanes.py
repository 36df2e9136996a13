import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from indexer import Catalog, QueryTooCostlyError
from indexer.web import create_app, limits
from tests.web.reading import diagnostics, page, sru, texts
from tests.web.serving import PATIENCE

EXPENSIVE = ["/api/search?q=teuer", "/sru?query=teuer", "/?q=teuer"]


class Stalling(Catalog):
    """A search for "teuer" runs out of a short timeout, and with a long one waits to be let go."""

    def __init__(self, engine):
        super().__init__(engine)
        self.tried = threading.Semaphore(0)
        self.running, self.let_go = threading.Event(), threading.Event()

    def search(self, query, *, timeout, **options):
        if "teuer" in str(query):
            if timeout < limits.SEARCH_SECONDS:
                self.tried.release()
                raise QueryTooCostlyError("out of time")
            self.running.set()
            assert self.let_go.wait(PATIENCE)
        return super().search(query, timeout=timeout, **options)


@pytest.fixture
def stalled(index, serve, monkeypatch):
    """A catalog, a client, and a way to send a request without waiting for its answer."""
    monkeypatch.setattr(limits, "WAITING_SECONDS", PATIENCE)
    monkeypatch.setattr(limits, "QUICK_SECONDS", PATIENCE / 2)
    monkeypatch.setattr(limits, "SEARCH_SECONDS", PATIENCE)
    catalog = Stalling.open(index)
    client = serve(create_app(catalog))
    with ThreadPoolExecutor(12) as pool:
        yield catalog, client, lambda address: pool.submit(client.get, address)
        catalog.let_go.set()


def test_expensive_searches_hold_up_only_each_other(stalled):
    catalog, client, send = stalled
    waiting = [send(address) for address in EXPENSIVE * 4]
    assert all(catalog.tried.acquire(timeout=PATIENCE) for _ in waiting)
    assert catalog.running.wait(PATIENCE)

    pasted = "Jahrbuch+Ökologie+" * 200
    for address in (
        *("/api/search?q=jahrbuch", f"/api/search?mode=plain&q={pasted}", "/api/suggest?q=ja"),
        *("/?q=jahrbuch", f"/?q={pasted}", "/browse?from=j", "/records/810000415"),
        *("/sru?query=jahrbuch", "/api/records/810000415"),
    ):
        assert "Ökologie" in client.get(address).raise_for_status().text
    assert client.get("/health").status_code == 200
    assert not any(each.done() for each in waiting)

    catalog.let_go.set()
    assert {each.result().status_code for each in waiting} == {200}


def test_a_search_that_stalls_in_its_first_try_does_not_keep_the_turn(stalled, monkeypatch):
    catalog, client, send = stalled
    monkeypatch.setattr(limits, "QUICK_SECONDS", PATIENCE)
    first = send(EXPENSIVE[0])
    assert catalog.running.wait(PATIENCE)
    assert client.get("/api/search?q=jahrbuch").json()["total"] == 2
    assert not first.done()


def test_a_search_that_gets_no_turn_is_refused_while_the_other_still_runs(stalled, monkeypatch):
    catalog, client, send = stalled
    first = send(EXPENSIVE[0])
    assert catalog.running.wait(PATIENCE)
    monkeypatch.setattr(limits, "WAITING_SECONDS", 0)
    response = client.get(EXPENSIVE[0])
    assert (response.status_code, response.headers["retry-after"]) == (429, "5")
    assert response.json()["error"]["code"] == "busy"
    assert diagnostics(sru(client, query="teuer")) == [2]
    assert texts(page(client, q="teuer", status=429), "//h1") == ["Please try again in a moment"]
    assert not first.done()


def test_a_search_that_runs_out_of_time_is_refused(client, monkeypatch):
    monkeypatch.setattr(limits, "QUICK_SECONDS", -1)
    assert client.get("/api/search?q=?buch").json()["total"] == 2
    monkeypatch.setattr(limits, "SEARCH_SECONDS", -1)
    response = client.get("/api/search?q=?buch")
    assert (response.status_code, response.json()["error"]["code"]) == (400, "too-costly")
    assert diagnostics(sru(client, query="*buch")) == [47]
    refused = page(client, q="tit ?buch", lang="de", status=400)
    assert texts(refused, "//h1") == ["Diese Suche dauert zu lange"]
