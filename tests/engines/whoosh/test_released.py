import shutil

import pytest

from indexer import Catalog
from tests.jobs.deliveries import held
from tests.records import ids, record
from tests.released import (
    RELEASES,
    WITHOUT_NUMBERS,
    build_with_release,
    reindex_records_without_numbers,
    search_update_and_reindex,
)


@pytest.mark.slow
@pytest.mark.parametrize("release", RELEASES)
def test_a_folder_that_a_release_wrote(tmp_path, release):
    build_with_release(tmp_path, tmp_path / "index", release=release)
    search_update_and_reindex(tmp_path / "index", release)


@pytest.mark.slow
def test_records_without_numbers_stay_reachable_and_single(tmp_path):
    build_with_release(tmp_path, tmp_path / "index", delivery=WITHOUT_NUMBERS)
    reindex_records_without_numbers(tmp_path / "index")


def test_an_index_of_format_2_opens_whole_and_takes_jobs(tmp_path, fixtures):
    catalog = Catalog.open(shutil.copytree(fixtures / "index-format-2", tmp_path / "index"))
    assert Catalog.check(tmp_path / "index") == []
    catalog.rollback()
    assert ids(catalog, "tit mir") == []
    catalog.update(record("3", "Mir"))
    for _ in range(2):
        assert ids(catalog, 'tit "freie arb"? und bestand DE-X1 1930') == ["1"]
        assert held(catalog, "2") == [("c1", "DE-X1")]
        assert catalog.update(record("2", "Alt", "001B $09999:01-01-19")).older == 1
        catalog.reindex()
