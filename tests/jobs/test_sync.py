import os
import random

import pytest

from indexer import BadDeliveryError, Catalog, Options
from indexer.engines import state
from indexer.engines.whoosh import merging
from indexer.formats import OUTPUT_FORMATS, Writer, batches
from indexer.jobs.update import updating
from indexer.profile import Profile
from tests.jobs.deliveries import ANY_SIZE, answers, contents, deleted, file, holding, pool, title
from tests.oracle import corpus
from tests.records import ids, record


def counts(report):
    return report.added, report.changed, report.deleted, report.unchanged, report.superseded


def mix_jobs_and_compare(index, fresh, seed, steps=6):
    """Each delivery is the one before with a few records swapped, repeated and moved."""
    rng, pieces = random.Random(seed), pool(seed)
    delivery = rng.sample(pieces, 20)
    Catalog.build(index, file(*delivery), options=ANY_SIZE)
    with Catalog.open(index) as catalog:
        for step in range(steps):
            job = "sync" if step == steps - 1 else rng.choice(["sync", "update", "harvest"])
            if job == "update":
                catalog.update(file(*rng.sample(pieces, 2)))
            elif job == "harvest":
                with updating(catalog._engine, job, None) as run:
                    run.apply(file(*rng.sample(pieces, 2)), {"source": f"2026-01-0{step + 1}"})
            else:
                for _ in range(rng.choice([1, 2, 4, 20])):
                    delivery.pop(rng.randrange(len(delivery)))
                    delivery.insert(rng.randrange(len(delivery)), rng.choice(pieces))
                report = catalog.sync(file(*delivery), options=ANY_SIZE)
                built = Catalog.build(fresh, file(*delivery), options=ANY_SIZE)
                assert answers(catalog) == answers(Catalog.open(fresh))
                assert (report.read, report.holdings) == (built.read, built.holdings)
                assert catalog.info()["harvests"] == {}
    assert Catalog.check(index) == []


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(int(os.environ.get("ZETA_SEEDS", "25"))))
def test_after_any_jobs_a_sync_answers_like_a_fresh_build(tmp_path, monkeypatch, seed):
    monkeypatch.setattr(merging, "_TINY", seed % 3)
    mix_jobs_and_compare(tmp_path / "index", tmp_path / "fresh", seed)


@pytest.mark.slow
@pytest.mark.parametrize("format", sorted({*OUTPUT_FORMATS} - {"plain"}))
def test_only_what_changed_is_parsed(tmp_path, monkeypatch, format):
    def write(records):
        with (tmp_path / "dump").open("wb") as stream:
            with Writer(format, stream, Profile.load(), lambda *_: None) as writer:
                for each in records:
                    writer.write(each)
            return tmp_path / "dump"

    old = corpus(1, 30)
    assert Catalog.sync(tmp_path / "index", write(old)).afresh == "there was no index"
    parsed, parse = [], batches.FileBatch.parse

    def counting(batch, profile):
        parsed.append(len(batch))
        return parse(batch, profile)

    monkeypatch.setattr(batches.FileBatch, "parse", counting)
    new = [record("r0", "Anders"), record("neu", "Neu"), *reversed(old[3:])]
    report = Catalog.sync(tmp_path / "index", write(new))
    assert (counts(report), report.afresh, parsed) == ((1, 1, 2, 27, 0), None, [2])
    assert ids(Catalog.open(tmp_path / "index"), "anders oder neu") == ["r0", "neu"]


def test_the_same_delivery_again_writes_nothing(tmp_path):
    delivery = [
        title("t1", "Alt"),
        title("t1"),
        holding("c1"),
        deleted("t2", "t1"),
        holding("c2", "t2"),
    ]
    Catalog.build(tmp_path, file(*delivery))
    before = contents(tmp_path)
    report = Catalog.sync(tmp_path, file(*delivery))
    assert (counts(report)[:3], report.holdings_changes) == ((0, 0, 0), {})
    assert contents(tmp_path) == before


def test_a_rejected_record_is_told_of_each_night_with_its_own_place(tmp_path):
    (tmp_path / "dump").write_bytes(b"003@ \x1f01\x1e021A \x1faBote\x1e\n21A kaputt\x1e\n")
    for _ in range(2):
        (reject,) = Catalog.sync(tmp_path / "index", tmp_path / "dump").rejects
        assert (reject.location.number, reject.location.line) == (2, 2)


@pytest.mark.slow
def test_it_builds_afresh_where_comparing_is_no_use(tmp_path, monkeypatch):
    def reason(records):
        report = Catalog.sync(tmp_path, records)
        assert report.records == len(records)
        return report.afresh

    first, second = corpus(1, 9), corpus(2, 7) + corpus(1, 9)[7:]
    assert [reason(first), reason(second)] == ["there was no index", "most records had changed"]
    assert Catalog.open(tmp_path).info()["segments"] == 1
    Catalog.reindex(tmp_path)
    assert [reason(second), reason(second)] == ["the index was empty or had been reindexed", None]
    monkeypatch.setattr(state.icu, "ICU_VERSION", "999.1")
    assert reason(second) == "a reindex was due"
    next(tmp_path.glob("zeta-*.live")).unlink()
    for path in tmp_path.glob("*.pst"):
        path.write_bytes(b"x")
    assert reason(second) == "the index was damaged"


@pytest.mark.slow
def test_it_has_the_guards_of_a_rebuild(tmp_path):
    titles = [title(f"t{number}") for number in range(1001)]
    Catalog.build(tmp_path, file(*titles))
    before = contents(tmp_path)
    for delivery, flag in ((titles[:500], "--allow-shrink"), ([], "--allow-empty")):
        with pytest.raises(BadDeliveryError, match=flag):
            Catalog.sync(tmp_path, file(*delivery))
    assert contents(tmp_path) == before
    report = Catalog.sync(tmp_path, file(*titles[:500]), options=Options(allow_shrink=True))
    assert (report.deleted, report.records) == (501, 500)


def test_it_keeps_the_additions_to_the_profile(tmp_path):
    (tmp_path / "own.toml").write_text('[fields."099X"]\nkeys = { tih = "a" }\n')
    Catalog.build(tmp_path / "index", [record("1", "Bote")], profile=tmp_path / "own.toml")
    Catalog.sync(tmp_path / "index", [record("1", "Bote"), record("2", "Blatt", "099X $aEigen")])
    assert ids(Catalog.open(tmp_path / "index"), "eigen") == ["2"]
