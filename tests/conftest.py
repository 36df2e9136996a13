import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from indexer import Catalog

ROOT = Path(__file__).parent.parent

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=[*HealthCheck]
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder of real records and acceptance data beside the checkout."""
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        if os.environ.get("CI"):
            pytest.fail(f"{folder} is missing")
        pytest.skip(f"{folder} is missing")
    return folder


@pytest.fixture(scope="session")
def fixtures():
    return ROOT / "fixtures"


@pytest.fixture
def catalog_of(tmp_path):
    """Builds an index of some records and opens it."""

    def build(*records, **settings):
        Catalog.build(tmp_path / "index", records, **settings)
        return Catalog.open(tmp_path / "index")

    return build


@pytest.fixture
def saved(tmp_path):
    """Writes a table, and gives its path."""

    def save(content):
        path = tmp_path / "list"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save
