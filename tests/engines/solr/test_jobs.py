"""Sync, rollback, holdings and the released format, on a real cluster."""

import pytest

from indexer import BadDeliveryError, Catalog, StorageError
from tests.holdings.test_open_runs import serial
from tests.jobs.deliveries import ANY_SIZE, answers, file, holding, pool, title
from tests.jobs.slips import HOLDINGS, SLIPS, TITLES, complete, run, slip
from tests.jobs.test_sync import mix_jobs_and_compare
from tests.records import ids
from tests.released import (
    RELEASES,
    WITHOUT_NUMBERS,
    build_with_release,
    keep_own_definitions,
    reindex_records_without_numbers,
    search_update_and_reindex,
)

pytestmark = pytest.mark.solr


@pytest.fixture(scope="module")
def index(new_index):
    address = new_index()
    Catalog.build(address, file(*pool(1)), shards=2)
    return address


@pytest.mark.parametrize("seed", [0, 1])
def test_after_any_jobs_a_sync_answers_like_a_fresh_folder(index, tmp_path, seed):
    mix_jobs_and_compare(index, tmp_path, seed)


def test_a_rebuild_can_be_rolled_back_and_an_update_cannot(index):
    with Catalog.open(index) as catalog:
        before = answers(catalog)
        Catalog.build(index, file(*pool(2)), options=ANY_SIZE)
        with pytest.raises(BadDeliveryError):
            Catalog.build(index, [])
        assert (answers(catalog) != before, catalog.info()["rollback"]) == (True, True)
        catalog.rollback()
        assert (answers(catalog), catalog.info()["rollback"]) == (before, False)
        Catalog.build(index, file(*pool(2)), options=ANY_SIZE)
        catalog.update(file(title("t77")))
        with pytest.raises(StorageError, match="no earlier state"):
            catalog.rollback()


def test_a_slip_is_refused_before_anything_is_written_in_place(new_index, tmp_path):
    Catalog.build(index := new_index(), complete())
    with Catalog.open(index) as catalog:
        before = answers(catalog)
        for name in SLIPS:
            slip(name, index, tmp_path)
        (warning,) = run("sync", index, [*TITLES, *HOLDINGS[:220]]).warnings
        assert "DE-X3 12 of 12" in warning
        assert catalog.update(file(*HOLDINGS[220:])).warnings == []
        assert answers(catalog) == before


def test_an_open_run_ends_with_its_serial(index):
    Catalog.build(
        index, file(serial("1933"), holding("c1", "t1", years="1920 -")), options=ANY_SIZE
    )
    with Catalog.open(index) as catalog:
        found = [ids(catalog, f"bestand DE-X1 {years}") for years in ("1933", "1934", "1600-")]
    assert found == [["t1"], [], ["t1"]]


def test_find_answers_as_on_a_folder(index, tmp_path, fixtures):
    files = [*sorted(fixtures.glob("*.pica3")), fixtures / "holdings/demo.xml"]
    names = ["Coastal Res. Lett.", "CRL", "Freie Arbeiter 27 (1930)", "Kuestenwrate", "9990-0122"]
    names += [
        "Doe, A. J. (1994). On mud in Wales. Coast. Res. Lett., 5(2), 1-9.",
        "Doe, CRL 1994, 12",
    ]
    found = []
    for each in (index, tmp_path):
        Catalog.build(each, files)
        with Catalog.open(each) as catalog:
            found.append([catalog.find(name, library="DE-X1").to_dict() for name in names])
    assert found[0] == found[1]
    assert found[0][2]["hits"][0]["holdings"]


@pytest.mark.parametrize("release", RELEASES)
def test_a_collection_that_a_release_wrote(new_index, tmp_path, release):
    build_with_release(tmp_path, index := new_index(), "--shards=2", release=release)
    search_update_and_reindex(index, release)


@pytest.mark.parametrize("release", RELEASES)
def test_a_users_own_definitions_mean_what_they_meant(new_index, tmp_path, release):
    keep_own_definitions(tmp_path, new_index(), release)


def test_records_without_numbers_stay_reachable_and_single(new_index, tmp_path):
    build_with_release(tmp_path, index := new_index(), delivery=WITHOUT_NUMBERS)
    reindex_records_without_numbers(index)
