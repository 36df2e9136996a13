"""Every kind of file is damaged in seeded ways, and then each job runs."""

import os
import random
import re
import shutil
from contextlib import suppress

import pytest

from indexer import BadDeliveryError, Catalog, DamagedIndexError, Options, ZetaError
from indexer.engines.whoosh import files
from indexer.engines.whoosh.manifest import Manifest
from indexer.jobs.update import updating
from tests.jobs.deliveries import contents, deleted, file, held, holding, title
from tests.records import ids, record

pytestmark = pytest.mark.slow

SEED = os.environ.get("ZETA_FAULT_SEED", "0")
TITLES = [f"t{number}" for number in range(20)]
DELIVERY = [
    *(title(each, f"Bote {each}") for each in TITLES),
    *(holding(f"c{each}", each) for each in TITLES),
    deleted("t90", "t1", date="20200101"),
]
KINDS = [
    *("_MAIN_*.toc", "zeta-*.json", "zeta-2.live", "zeta-2.redirects", "zeta-2.deleted"),
    *("zeta-2.owners", "zeta-2.spare", "zeta-1.previous", "zeta-1.live"),
    *(
        "MAIN_*.key",
        "HELD_*.key",
        "MAIN_*.trm",
        "MAIN_*.pst",
        "MAIN_*.pos",
        "MAIN_*.marks",
        "MAIN_*._stored.col",
    ),
    *("MAIN_*._tih_len.col", "MAIN_*.sort_title.col", "MAIN_*.sort_year.col"),
    *("MAIN_*.sort_length.col", "HELD_*.trm", "HELD_*.pst", "HELD_*.marks", "HELD_*.sizes"),
    "HELD_*._stored.col",
]


def harvest(index):
    with Catalog.open(index) as catalog, updating(catalog._engine, "harvest", None) as run:
        run.apply(file(title("t50")), {"source": "2026-01-01"})
    return run.report


JOBS = {
    "update": lambda index: Catalog.open(index).update(file(title("t3", "Neu"), title("t50"))),
    "delete": lambda index: Catalog.open(index).delete("t21"),
    "harvest": harvest,
    "sync": lambda index: Catalog.sync(index, file(*DELIVERY, title("t50"))),
    "titles alone": lambda index: Catalog.build(index, file(*DELIVERY[:20], DELIVERY[-1])),
    "reindex": Catalog.reindex,
    "rollback": Catalog.rollback,
    "backup": lambda index: (
        Catalog.copy(index, index.with_name("backup")),
        Catalog.copy(index.with_name("backup"), index),
    ),
}


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    index = tmp_path_factory.mktemp("sound")
    Catalog.build(index, file(*DELIVERY, title("t21"), title("t22")))
    Catalog.open(index).delete("t22")
    return index


@pytest.fixture
def index(tmp_path, sound):
    return shutil.copytree(sound, tmp_path / "index")


def current(index, pattern):
    """The file of this kind, and where the earlier state has one too, the current one."""
    in_use = Manifest.read(index / "zeta-2.json").files
    return max(index.glob(pattern), key=lambda path: (path.name in in_use, path.name))


def damage(path, rng, how=None):
    data = bytearray(path.read_bytes())
    how = how or rng.choice(["flip", "zero", "cut", "remove"])
    place = rng.randrange(len(data))
    if how == "flip":
        data[place] ^= 1 << rng.randrange(8)
    path.write_bytes({"flip": data, "zero": bytes(len(data))}.get(how, data[:place]))
    if how == "remove":
        path.unlink()


def test_the_kinds_are_all_that_an_index_has(sound):
    def kind(path):
        return re.sub(r"[0-9a-f]{16}|\d+|(?<=\._)\w+(?=_len)", "", path.name)

    covered = {kind(path) for pattern in KINDS for path in sound.glob(pattern)}
    assert {kind(path) for path in sound.iterdir() if path.stat().st_size} == covered


@pytest.mark.parametrize("kind", KINDS)
def test_no_job_makes_a_damaged_index_sound_with_something_missing(
    tmp_path, sound, monkeypatch, kind
):
    monkeypatch.setattr(files, "_SMALL_FILE", 0)  # as in a large index, opening sees little
    for name, job in JOBS.items():
        index = shutil.copytree(sound, tmp_path / name / "index")
        damage(current(index, kind), random.Random(f"{SEED} {kind} {name}"))
        done = False
        with suppress(ZetaError):
            done = bool(job(index))
        if name == "sync" or (name == "reindex" and "_stored" not in kind):
            assert Catalog.check(index) == [], name
        if not Catalog.check(index):
            with Catalog.open(index) as catalog:
                assert set(TITLES) <= set(ids(catalog, "isil de-x1")), name
                assert (held(catalog, "t7"), catalog.get("t90").id) == ([("ct7", "DE-X1")], "t1")
                assert (catalog.get("t22") is None) == (name != "rollback" or not done), name


def test_an_update_does_not_build_on_wrong_deletions(index):
    catalog = Catalog.open(index)
    (index / "zeta-2.live").write_bytes(b"\0" + (index / "zeta-2.live").read_bytes()[1:])
    before = contents(index)
    for attempt in (lambda: Catalog.open(index), lambda: catalog.update(record("1", "Neu"))):
        with pytest.raises(DamagedIndexError, match=r"zeta-2\.live does not match"):
            attempt()
    assert contents(index) == before


@pytest.mark.parametrize("how", ["flip", "cut"])
@pytest.mark.parametrize("seed", range(4))
def test_reindex_names_each_record_that_it_cannot_read(index, how, seed):
    path = current(index, "MAIN_*._stored.col")
    data, place = path.read_bytes(), random.Random(seed).randrange(500, 3000)
    flipped = data[:place] + bytes([data[place] ^ 4]) + data[place + 1 :]
    path.write_bytes(flipped if how == "flip" else data[:place])
    before = contents(index)
    with pytest.raises(BadDeliveryError, match=r"record t\d+.*--allow-loss"):
        Catalog.reindex(index)
    assert contents(index) == before
    report = Catalog.reindex(index, options=Options(allow_loss=True))
    named = {warning.rpartition(" ")[2] for warning in report.warnings}
    found = set(ids(Catalog.open(index), "?"))
    assert (named | found, named & found) == ({*TITLES, "t21"}, set())
    assert len(named) == report.lost
    assert len(named) == 1 or (how == "cut" and found)


def test_an_open_catalog_refuses_a_cut_file_and_recovers(index):
    catalog = Catalog.open(index)
    path = current(index, "MAIN_*.trm")
    data = path.read_bytes()
    path.write_bytes(b"")
    for _ in range(2):
        with pytest.raises(DamagedIndexError, match="has 0 bytes"):
            catalog.search("bote")
    path.write_bytes(data)
    assert catalog.search("bote").total == 21


@pytest.mark.parametrize("name", ["zeta-2.live", "zeta-2.json", "_MAIN_2.toc"])
def test_format_1_is_mended_without_a_spare(tmp_path, fixtures, name):
    index = shutil.copytree(fixtures / "index-format-1", tmp_path / "index")
    damage(index / name, random.Random(0), "zero")
    report = Catalog.reindex(index, options=Options(allow_loss=name.endswith("json")))
    assert (report.records, ids(Catalog.open(index), "?", sort="year")) == (2, ["1", "3"])
