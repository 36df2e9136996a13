"""Rollback, backup, restore and export."""

import io
import os
import shutil

import pytest

from indexer import Catalog, Options, StorageError
from indexer.formats import OUTPUT_FORMATS, Writer
from indexer.jobs.update import updating
from tests.jobs.deliveries import answers, contents, file, holding, pool, title
from tests.records import ids, record


def harvest(catalog, *windows):
    with updating(catalog._engine, "harvest", None) as run:
        for records, mark in windows:
            run.apply(records, {"source": mark})


JOBS = {
    "index": lambda catalog: Catalog.build(catalog.location, file(*pool(2))),
    "sync": lambda catalog: catalog.sync(file(*pool(1)[2:], title("t1", "Neu"))),
    "update": lambda catalog: catalog.update(file(title("t1", "Neu"), holding("c1", "t1"))),
    "delete": lambda catalog: catalog.delete(ids(catalog, "?")),
    "harvest": lambda catalog: harvest(catalog, (file(*pool(2)), "2"), (file(*pool(3)), "3")),
}


@pytest.fixture
def catalog(catalog_of):
    catalog = catalog_of(file(*pool(1)))
    harvest(catalog, ([record("9", "Ernte")], "1"))
    return catalog


def state(catalog):
    return answers(catalog), catalog.info()["harvests"]


@pytest.mark.slow
@pytest.mark.parametrize("job", JOBS)
def test_a_rollback_takes_back_the_last_job_that_changed_anything(catalog, job):
    before = state(catalog)
    JOBS[job](catalog)
    assert state(catalog) != before
    catalog.delete("nobody")
    harvest(catalog, ([], "4"))
    assert catalog.rollback().records == len(catalog)
    assert (state(catalog), Catalog.check(catalog.location)) == (before, [])
    with pytest.raises(StorageError, match="no earlier state"):
        catalog.rollback()


def test_it_can_be_turned_off_and_the_index_remembers(tmp_path, catalog):
    JOBS["index"](catalog)
    assert catalog.info()["rollback_bytes"] > 0
    catalog.reindex(options=Options(rollback=False))
    JOBS["index"](catalog)
    on_disk = sum(map(len, contents(tmp_path / "index").values()))
    manifest = next((tmp_path / "index").glob("*.json")).stat().st_size
    assert (catalog.info()["rollback"], catalog.info()["bytes"]) == (False, on_disk - manifest)


def test_it_leaves_a_damaged_state_and_never_enters_one(tmp_path, catalog):
    old, before = set((tmp_path / "index").glob("*.trm")), state(catalog)
    JOBS["index"](catalog)
    twin = shutil.copytree(tmp_path / "index", tmp_path / "twin")
    for path in set((tmp_path / "index").glob("*.trm")) - old:
        path.unlink()
    Catalog.rollback(tmp_path / "index")
    assert state(catalog) == before
    for path in old:
        (twin / path.name).write_bytes(b"x")
    with pytest.raises(StorageError, match=r"the earlier state of .* is damaged"):
        Catalog.rollback(twin)


@pytest.mark.slow
def test_a_backup_is_restored_under_an_open_catalog(tmp_path, catalog):
    before = state(catalog)
    Catalog.copy(catalog.location, tmp_path / "backup")
    JOBS["index"](catalog)
    after = state(catalog)
    Catalog.copy(tmp_path / "backup", catalog.location)
    assert state(catalog) == before
    catalog.rollback()
    assert state(catalog) == after


@pytest.mark.slow
def test_a_restore_mends_damage_and_a_damaged_backup_is_refused(tmp_path, catalog):
    before = state(catalog)
    Catalog.copy(catalog.location, tmp_path / "backup")
    for path in (tmp_path / "index").glob("*.pst"):
        path.write_bytes(b"x")
    with pytest.raises(StorageError, match=r"the index .* is damaged"):
        Catalog.copy(catalog.location, tmp_path / "backup")
    Catalog.copy(tmp_path / "backup", catalog.location)
    assert (state(catalog), Catalog.check(catalog.location)) == (before, [])


@pytest.mark.slow
def test_copying_a_backup_over_the_folder_is_pointed_out(tmp_path, catalog):
    shutil.copytree(tmp_path / "index", tmp_path / "backup")
    JOBS["index"](catalog)
    assert "warning" not in catalog.info()
    (toc,) = (tmp_path / "index").glob("*.toc")
    shutil.copytree(tmp_path / "backup", tmp_path / "index", dirs_exist_ok=True)
    while max(p.stat().st_ctime_ns for p in toc.parent.glob("*.toc")) == toc.stat().st_ctime_ns:
        shutil.copytree(tmp_path / "backup", tmp_path / "index", dirs_exist_ok=True)
    assert "zeta restore" in catalog.info()["warning"]


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="needs a umask")
def test_a_strict_umask_hides_nothing_from_other_users(tmp_path, catalog):
    modes = {path.stat().st_mode for path in (tmp_path / "index").iterdir()}
    umask = os.umask(0o077)
    try:
        JOBS["update"](catalog)
    finally:
        os.umask(umask)
    assert {path.stat().st_mode for path in (tmp_path / "index").iterdir()} <= modes


@pytest.mark.slow
@pytest.mark.parametrize("format", sorted({*OUTPUT_FORMATS} - {"plain"}))
@pytest.mark.parametrize("seed", [1, 4])
def test_an_index_built_from_an_export_answers_the_same(tmp_path, catalog_of, format, seed):
    catalog = catalog_of(file(*pool(seed, tangled=False)))
    catalog.update(file(*pool(seed + 1, tangled=False)[:8]))
    exported = io.BytesIO()
    with Writer(format, exported, catalog.profile, lambda *_: None) as writer:
        for each in catalog.export(marc=format.startswith("marc")):
            writer.write(each)
    Catalog.build(tmp_path / "again", file(exported.getvalue()))
    old, new = answers(catalog), answers(Catalog.open(tmp_path / "again"))
    for each in (old, new):
        each["records"] = [own and own.id for own in each["records"]]
    assert new == old
