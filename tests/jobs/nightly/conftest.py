import pytest

from indexer.engines.whoosh.folder import Folder
from indexer.network import clients, session
from tests.jobs.nightly.library import Library
from tests.jobs.nightly.publisher import publishing


@pytest.fixture
def zdb(monkeypatch):
    """A publisher without records. Its clients make no pauses, and load no certificates."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(session, "sleep", lambda seconds: None)

    def http_client(failure, **settings):
        return clients.http_client(failure, verify=False, **settings)

    monkeypatch.setattr(session, "http_client", http_client)
    with publishing() as publisher:
        yield publisher


@pytest.fixture
def library(tmp_path, zdb):
    return Library(tmp_path, zdb)


@pytest.fixture
def dumped(zdb):
    """Six titles with a holding each, dumped on day 10 as they were on day 8."""
    for number in range(6):
        zdb.go_to(0 if number else 8)
        zdb.title(f"t{number}", f"Bote {number}")
        zdb.holding(f"h{number}", f"t{number}", f"DE-X{1 + number % 2}")
    zdb.go_to(10)
    return [zdb.publish("titles"), zdb.publish("holdings")]


@pytest.fixture
def watched(library, monkeypatch):
    """After each commit to the library's index, nothing may have gone back."""
    publish = Folder.publish

    def publish_and_look(folder, manifest):
        publish(folder, manifest)
        if folder.path == library.index:
            library.assert_nothing_went_back()

    monkeypatch.setattr(Folder, "publish", publish_and_look)
