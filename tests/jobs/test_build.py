import gzip
import json
import os
import subprocess
import sys
import threading

import psutil
import pytest

from indexer import (
    BadDeliveryError,
    Catalog,
    Field,
    IndexLockedError,
    InputError,
    Options,
    Record,
    StorageError,
)
from indexer.jobs.steps.versions import deletion
from tests.oracle import corpus
from tests.records import ids, record

GOOD = b"003@ \x1f0%d\x1e021A \x1faBote\x1e\n"
DAMAGED = b"003@ \x1f0bad\x1e21A kaputt\x1e\n"


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def delivery(tmp_path, data):
    (tmp_path / "delivery.dat").write_bytes(data)
    return tmp_path / "delivery.dat"


def good(count):
    return b"".join(GOOD % number for number in range(count))


def test_each_record_read_is_counted_once(tmp_path):
    records = [
        record("1", "Alt"),
        record("2", "Bote", "099X $aeigen"),
        record("3", "Weg"),
        record("4", "002@ $0Tp1"),
        record("x" * 201, "Lang"),
        record("1", "Neu"),
        deletion("3", "2"),
    ]
    report = Catalog.build(tmp_path / "index", records)
    counts = report.added, report.superseded, report.deleted, report.authority, report.rejected
    assert (report.read, counts) == (7, (2, 2, 1, 1, 1))
    assert report.unknown_fields == {"099X": 1}
    catalog = Catalog.open(tmp_path / "index")
    assert ids(catalog, "alt oder neu oder weg") == ["1"]
    assert catalog.get("3") == catalog.get("2") == records[1]


def test_a_record_without_a_number_gets_a_stable_id(catalog_of):
    composed, decomposed = (Record([Field("021A", "", (("a", t),))]) for t in ("Bär", "Ba\u0308r"))
    assert ids(catalog_of(composed, decomposed), "bär") == [composed.id]


@pytest.mark.slow
def test_workers_give_what_one_process_gives(tmp_path):
    records = corpus(1, 4100) + corpus(2, 2100) + [deletion("r3000")]

    def answers(workers):
        report = Catalog.build(tmp_path / str(workers), records, options=Options(workers=workers))
        catalog = Catalog.open(tmp_path / str(workers))
        return report.superseded, [(hit.id, hit.title) for hit in catalog.stream("tit bote")]

    assert answers(3) == answers(1)


@pytest.mark.slow
def test_workers_run_from_a_thread_of_an_unguarded_script_under_spawn(tmp_path):
    script = tmp_path / "app.py"
    script.write_text(
        "import multiprocessing, sys, threading\n"
        "from indexer import Catalog, Options\n"
        "multiprocessing.set_start_method('spawn')\n"
        "def build():\n"
        "    print(Catalog.build('index', sys.argv[1:], options=Options(workers=2)).added)\n"
        "thread = threading.Thread(target=build)\n"
        "thread.start()\n"
        "thread.join()\n"
    )
    command = [sys.executable, script, delivery(tmp_path, good(5))]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert (done.stdout, done.stderr) == ("5\n", "")


@pytest.mark.slow
def test_a_dead_worker_fails_the_build_and_leaves_nothing(tmp_path, catalog_of):
    catalog_of(record("1", "Bote"))
    before, others = contents(tmp_path / "index"), set(psutil.Process().children())

    def kill_one(progress):
        if progress.phase == "writing":
            (set(psutil.Process().children()) - others).pop().kill()

    options = Options(workers=2, on_progress=kill_one)
    with pytest.raises(StorageError, match=r"worker process \d+ died \(signal 9\)"):
        Catalog.build(tmp_path / "index", corpus(1, 2100), options=options)
    assert contents(tmp_path / "index") == before
    assert set(psutil.Process().children()) <= others


@pytest.mark.slow
@pytest.mark.parametrize(
    ("data", "flag", "override", "size"),
    [
        (good(1100)[:-9], "--allow-truncated", {"allow_truncated": True}, 1099),
        (
            gzip.compress(good(1100), mtime=0)[:-4],
            "--allow-truncated",
            {"allow_truncated": True},
            1100,
        ),
        (b"", "--allow-empty", {"allow_empty": True, "allow_shrink": True}, 0),
        (good(600) + DAMAGED * 101, "--max-rejects", {"max_rejects": 101}, 600),
        (good(500), "--allow-shrink", {"allow_shrink": True}, 500),
    ],
    ids=["cut", "cut stream", "empty", "rejects", "shrink"],
)
def test_a_bad_delivery_changes_nothing_unless_allowed(tmp_path, data, flag, override, size):
    index = tmp_path / "index"
    Catalog.build(index, [delivery(tmp_path, good(1001))])
    before = contents(index)
    with pytest.raises((BadDeliveryError, InputError), match=flag):
        Catalog.build(index, [delivery(tmp_path, data)])
    assert contents(index) == before
    Catalog.build(index, [delivery(tmp_path, data)], options=Options(**override))
    assert Catalog.open(index).search("bote", facets=["spr"]).total == size


def test_rejected_records_are_saved_as_they_came(tmp_path):
    report = Catalog.build(tmp_path / "index", delivery(tmp_path, good(2) + DAMAGED + GOOD % 7))
    assert (report.added, report.rejected) == (3, 1)
    assert report.rejects_file.parent == tmp_path / "index.rejects"
    assert report.rejects_file.read_bytes() == DAMAGED
    reason = json.loads(report.rejects_file.with_suffix(".jsonl").read_text())
    assert (reason["id"], reason["number"], reason["saved_bytes"]) == ("bad", 3, len(DAMAGED))


def test_a_failed_first_build_leaves_no_folder(tmp_path):
    with pytest.raises(BadDeliveryError):
        Catalog.build(tmp_path / "new/index", [])
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("name", ["thesis.txt", "_MAIN_1.toc"])
def test_a_folder_with_other_files_is_left_alone(tmp_path, name):
    (tmp_path / name).write_text("mine")
    with pytest.raises(StorageError, match=f"not a zeta index.*{name}"):
        Catalog.build(tmp_path, [record("1", "Bote")])
    with pytest.raises(StorageError, match="holds no zeta index"):
        Catalog.open(tmp_path)
    assert contents(tmp_path) == {name: b"mine"}


def test_a_second_writer_is_turned_away(tmp_path, catalog_of):
    catalog = catalog_of(record("1", "Alt"))
    reading, go_on = threading.Event(), threading.Event()

    def slow():
        reading.set()
        go_on.wait()
        yield record("2", "Neu")

    first = threading.Thread(target=Catalog.build, args=(tmp_path / "index", slow()))
    first.start()
    reading.wait()
    try:
        with pytest.raises(IndexLockedError, match="another writer"):
            catalog.delete("1")
        assert ids(catalog, "alt oder neu") == ["1"]
    finally:
        go_on.set()
        first.join()
    assert ids(catalog, "alt oder neu") == ["2"]


def test_all_is_synced_before_it_is_published(tmp_path, monkeypatch):
    index, synced, fsync = tmp_path / "index", {False: set(), True: set()}, os.fsync

    def note(descriptor):
        synced[(index / "_MAIN_1.toc").exists()].add(os.fstat(descriptor).st_ino)
        fsync(descriptor)

    monkeypatch.setattr(os, "fsync", note)
    Catalog.build(index, [record("1", "Bote")])
    files = [path for path in index.iterdir() if path.name not in ("zeta-index", "zeta.lock")]
    assert {path.stat().st_ino for path in (tmp_path, index, *files)} <= synced[False]
    assert index.stat().st_ino in synced[True]
