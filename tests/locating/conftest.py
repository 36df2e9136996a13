import pytest

from indexer import Catalog
from indexer.web import create_app
from tests.locating.world import RECORDS
from tests.web.serving import served


@pytest.fixture(scope="session")
def catalog(tmp_path_factory):
    path = tmp_path_factory.mktemp("locating") / "index"
    Catalog.build(path, RECORDS)
    with Catalog.open(path) as catalog:
        yield catalog


@pytest.fixture(scope="module")
def client(catalog):
    """A site with a library and a national licence."""
    with served(create_app(catalog, library=["DE-X1", "ZDB-1-NAT"])) as client:
        yield client
