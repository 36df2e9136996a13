import pytest

from indexer import Catalog
from indexer.lists import TitleList


@pytest.fixture(scope="session")
def index(tmp_path_factory, fixtures):
    path = tmp_path_factory.mktemp("lists") / "index"
    Catalog.build(path, sorted(fixtures.glob("*.pica3")))
    return path


@pytest.fixture
def listed(saved):
    return lambda content, **settings: TitleList.read(saved(content), **settings)
