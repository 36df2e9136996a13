from contextlib import ExitStack

import pytest

from indexer import Catalog
from indexer.web import create_app
from tests.web.serving import served


@pytest.fixture(scope="session")
def index(tmp_path_factory, fixtures):
    path = tmp_path_factory.mktemp("web") / "index"
    Catalog.build(path, sorted(fixtures.glob("*.pica3")))
    return path


@pytest.fixture(scope="module")
def client(index):
    with Catalog.open(index) as catalog, served(create_app(catalog)) as client:
        yield client


@pytest.fixture
def serve():
    """Serves an application until the test ends, and gives a client for it."""
    with ExitStack() as stack:
        yield lambda app: stack.enter_context(served(app))


@pytest.fixture
def client_of(catalog_of, serve):
    """Serves an index of some records."""
    return lambda *records: serve(create_app(catalog_of(*records)))


@pytest.fixture(autouse=True)
def _no_proxy(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
