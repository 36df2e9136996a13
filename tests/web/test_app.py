import shutil
import threading
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urljoin

import pytest
from fastapi import FastAPI
from starlette.applications import Starlette

from indexer import Catalog, StorageError, UsageError
from indexer.web import create_app
from tests.records import record
from tests.web.reading import diagnostics, page, sru, texts, xml
from tests.web.serving import PATIENCE, address_of

OPAC = "https://opac.example.org"


@pytest.mark.slow
@pytest.mark.parametrize(("host", "prefix"), [(FastAPI, "/zdb"), (Starlette, "/a/b%C3%BC")])
def test_mounted_under_a_prefix(serve, index, host, prefix):
    app = host()
    app.mount(prefix.replace("%C3%BC", "ü"), create_app(index))
    client = serve(app)
    home = address_of(client) + prefix
    assert client.get(f"{prefix}/api/search?q=jahrbuch").json()["total"] == 2
    assert client.get(f"{prefix}/openapi.json").json()["servers"][0]["url"].startswith(prefix[:4])
    assert client.get(prefix, follow_redirects=True).status_code == 200
    missing = client.get(f"{prefix}/api/nothing", headers={"Accept": "text/html"})
    assert missing.json()["error"]["code"] == "not-found"
    database = texts(xml(client.get(f"{prefix}/sru")), "//zr:database")
    assert database == [prefix[1:].replace("%C3%BC", "ü") + "/sru"]

    links = set()
    for path in ("/", "/?q=arbeiter", "/browse", "/records/810000628"):
        found = texts(page(client, home + path), "//@href | //@src | //@action")
        links |= {urljoin(home + path, link) for link in found}
    assert len(links) > 50
    assert [link for link in links if not link.startswith(f"{home}/")] == []
    assert [link for link in links if client.get(link).status_code != 200] == []


def test_cors_is_off_unless_configured(client):
    response = client.get("/api/search?q=a", headers={"Origin": OPAC})
    assert "access-control-allow-origin" not in response.headers


@pytest.mark.slow
@pytest.mark.parametrize("written", [[OPAC], OPAC, ["HTTPS://OPAC.example.org:443/"]])
def test_cors_for_the_named_origin_only(serve, index, written):
    client = serve(create_app(index, cors=written))

    def allowed(address, origin, method="GET"):
        headers = {"Origin": origin, "Access-Control-Request-Method": "GET"}
        response = client.request(method, address, headers=headers)
        return response.headers.get("access-control-allow-origin")

    for address in ("/api/search?q=a", "/api/search?q=(", "/sru"):
        assert allowed(address, OPAC) == allowed(address, OPAC, "OPTIONS") == OPAC
        assert allowed(address, "https://other.example.org") is None


def test_reconciliation_answers_every_origin_whatever_is_configured(serve, index):
    headers = {"Origin": "http://127.0.0.1:3333", "Access-Control-Request-Method": "POST"}
    response = serve(create_app(index, cors=[OPAC])).options("/reconcile", headers=headers)
    assert (response.is_success, response.headers["access-control-allow-origin"]) == (True, "*")


@pytest.mark.parametrize("origin", ["opac.example.org", f"{OPAC}/search", "https://*.example.org"])
def test_an_origin_that_could_never_match_is_refused(index, origin):
    with pytest.raises(UsageError, match="is no origin"):
        create_app(index, cors=[origin])


def test_a_missing_index_is_told_at_the_start(tmp_path):
    with pytest.raises(StorageError):
        create_app(tmp_path / "nothing")


def test_answers_go_on_through_a_rebuild(client_of, tmp_path):
    client = client_of(record("old", "Bote"))
    reading, go_on = threading.Event(), threading.Event()

    def delivery():
        yield record("new-1", "Bote")
        reading.set()
        assert go_on.wait(PATIENCE)
        yield record("new-2", "Bote")

    def found():
        return sorted(hit["id"] for hit in client.get("/api/search?q=bote").json()["hits"])

    with ThreadPoolExecutor(1) as pool:
        build = pool.submit(Catalog.build, tmp_path / "index", delivery())
        assert reading.wait(PATIENCE)
        seen = [found()]
        go_on.set()
        while not build.done():
            seen.append(found())
        build.result()
    old, new = ["old"], ["new-1", "new-2"]
    assert seen[0] == old
    assert seen == [old] * seen.count(old) + [new] * seen.count(new)
    assert found() == new


def test_a_lost_index_is_an_outage_that_ends_by_itself(client_of, tmp_path, caplog):
    client = client_of(record("1", "Bote"))
    shutil.rmtree(tmp_path / "index")
    for address in ("/health", "/api/search?q=a", "/api/records/1", "/", "/?q=a", "/browse"):
        response = client.get(address)
        assert (response.status_code, response.headers["retry-after"]) == (503, "5")
        assert tmp_path.name not in response.text
    assert diagnostics(sru(client, query="a")) == diagnostics(sru(client)) == [2]
    assert tmp_path.name in caplog.text
    Catalog.build(tmp_path / "index", [record("2", "Bote")])
    assert client.get("/api/records/2").status_code == 200
