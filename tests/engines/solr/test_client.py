"""Addresses, retries and errors. These need no Solr."""

import time

import httpx
import pytest

from indexer import Catalog
from indexer.engines.solr import client as module
from indexer.engines.solr.client import PASSWORD, USER, SolrAddress, SolrClient
from indexer.errors import QueryTooCostlyError, StorageError, UsageError


@pytest.fixture
def replying(monkeypatch):
    """Gives a client that gets these replies in turn, and the list of those that are left."""
    monkeypatch.setattr(module.time, "sleep", lambda _: None)

    def make(*replies):
        left = list(replies)

        def reply(request):
            if isinstance(left[0], Exception):
                raise left.pop(0)
            return left.pop(0)

        client = SolrClient("http://127.0.0.1/solr")
        client._http = httpx.Client(transport=httpx.MockTransport(reply))
        return client, left

    return make


def failure(status, message="no"):
    return httpx.Response(status, json={"error": {"msg": message}})


@pytest.mark.parametrize(
    ("url", "base", "name"),
    [
        ("http://127.0.0.1:8983/solr/zdb", "http://127.0.0.1:8983/solr", "zdb"),
        ("HTTPS://[::1]/a/solr/zdb-2.x/", "HTTPS://[::1]/a/solr", "zdb-2.x"),
    ],
)
def test_an_address_has_a_base_and_a_name(url, base, name):
    assert SolrAddress.parse(url) == (base, name)


@pytest.mark.parametrize(
    "url",
    [
        "http://me:secret@127.0.0.1/solr/zdb",
        "http://me:sec/ret@127.0.0.1/solr/secret",
        "http://127.0.0.1:secret/solr/zdb",
        "http://127.0.0.1/solr/zdb?password=secret",
        "http://127.0.0.1/solr/#/secret",
        "http://127.0.0.1/solr/secret,other",
        "http://127.0.0.1/secret",
    ],
)
def test_a_wrong_address_is_refused_and_not_repeated(url):
    with pytest.raises(UsageError, match="a Solr address") as refusal:
        Catalog.open(url)
    assert "secret" not in str(refusal.value)


def test_half_a_login_is_refused(monkeypatch):
    monkeypatch.setenv(USER, "me")
    monkeypatch.delenv(PASSWORD, raising=False)
    with pytest.raises(UsageError, match="set both"):
        SolrClient("http://127.0.0.1/solr")


def test_passing_failures_are_retried(replying):
    good = httpx.Response(200, json={"ok": 1})
    client, _ = replying(httpx.ConnectError("refused"), failure(503), failure(429), good)
    assert client.update("zdb", b"[]") == {"ok": 1}


def test_retries_end(replying):
    client, left = replying(*[failure(503, "no leader")] * 10)
    with pytest.raises(StorageError, match="503: no leader"):
        client.update("zdb", b"[]")
    assert len(left) == 3


@pytest.mark.parametrize(
    ("reply", "message"),
    [
        (failure(400, "bad\x1b[2J"), r"400: bad \[2J"),
        (failure(403), "does not allow this user"),
        (httpx.Response(200, text="<html>"), "not in Solr's words"),
        (httpx.Response(302, headers={"Location": "/login"}), "302 Found"),
        (httpx.Response(200, json={"responseHeader": {"partialResults": True}}), "only a part"),
    ],
)
def test_other_failures_are_final(replying, reply, message):
    client, _ = replying(reply)
    with pytest.raises(StorageError, match=message):
        client.read("zdb/select", {})


@pytest.mark.parametrize(
    "reply",
    [
        httpx.Response(200, json={"responseHeader": {"partialResults": True}}),
        httpx.ReadTimeout("slow"),
    ],
)
def test_a_search_that_runs_out_of_time_gives_no_hits(replying, reply):
    client, _ = replying(reply)
    with pytest.raises(QueryTooCostlyError, match="took too long"):
        client.read("zdb/select", {}, time.monotonic() + 600)
