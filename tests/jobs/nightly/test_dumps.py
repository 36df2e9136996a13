"""The first run, a new dump, and taking an index over."""

import gzip
import shutil
from dataclasses import replace

import pytest

from indexer import Catalog, Options
from indexer.engines import state
from indexer.jobs.nightly.recent import Recent
from tests.jobs.deliveries import embedded, file, holding, title
from tests.jobs.nightly.publisher import answers
from tests.jobs.oai_server import PREFIX, Item, Response, marcxml

pytestmark = pytest.mark.slow


def starts(zdb):
    return {each["set"]: each.get("from") for each in zdb.repository.lists if "set" in each}


def outage(zdb):
    zdb.repository.faults = dict.fromkeys(range(1000), lambda _: Response(b"Down", 503))


def found(library, id):
    with Catalog.open(library.index) as catalog:
        return (record := catalog.get(id)) and record.id


def dumps_then_changes(zdb):
    """The dumps of day 100, which lack what was silently deleted; and changes after them."""
    zdb.go_to(50)
    zdb.delete("titles", "t5", silently=True)
    zdb.delete("holdings", "h5", silently=True)
    zdb.go_to(100)
    zdb.title("t2", "Changed, and deleted before any harvest")
    zdb.title("t6", "Made and deleted between two harvests")
    zdb.holding("h6", "t0")
    dumps = {kind: zdb.dump(kind) for kind in ("titles", "holdings")}
    zdb.go_to(104)
    zdb.title("t1", "Changed")
    zdb.title("t7", "New")
    zdb.holding("h1", "t1", "DE-X2", "1935 -")
    zdb.holding("h7", "t7")
    zdb.holding("h3", "t4")
    zdb.delete("titles", "t3", "t4")
    for kind, id in ("titles", "t2"), ("titles", "t6"), ("holdings", "h2"), ("holdings", "h6"):
        zdb.delete(kind, id)
    return dumps


def test_the_first_run_builds_from_the_newest_dumps_and_catches_up(zdb, library, dumped):
    zdb.folder.put("titles_20230701.mrc.gz", b"an older dump")
    zdb.go_to(20)
    zdb.title("t1", "Changed")
    zdb.delete("holdings", "h2")
    library.follows("dump", "harvest")
    report = library.night()
    library.assert_is_current()
    assert zdb.folder.downloads == dumped
    assert starts(zdb) == dict.fromkeys(["zdb", "zdb:holdings"], "2024-01-07T00:00:00Z")
    assert [step.name.split()[0] for step in report.steps] == [
        *("dump", "dump", "sync", "harvest", "harvest")
    ]
    assert (report.records, report.holdings_indexed, report.changed) == (6, 5, 1)
    assert library.info()["current_to"].startswith("2024-01-21T08:00")

    zdb.go_to(21)
    assert library.night().warnings == []
    assert zdb.folder.downloads == dumped
    assert min(starts(zdb).values()).startswith("2024-01-21T08:00")


def test_a_slip_in_a_date_does_not_move_the_start(zdb, library, dumped):
    slip = title("t9", date="20620101000000.0")
    zdb.publish("titles", zdb.dump("titles") + slip)
    library.follows("dump", "harvest")
    library.night()
    assert starts(zdb)["zdb"] == "2024-01-07T00:00:00Z"
    zdb.go_to(100)
    zdb.title("t0")
    zdb.publish("titles")
    library.night()
    library.assert_is_current()


def test_a_whole_set_is_fetched_only_on_request(zdb, library, dumped):
    (library.folder / "titles.mrc").write_bytes(title("t0"))
    harvest = f'[[harvest]]\nurl = "{zdb.repository.url}"\nset = "zdb"\n'
    for dump in '[[dump]]\nfiles = "titles.mrc"\n', "":
        library.config.write_text(f'index = "zdb"\n{dump}{harvest}')
        assert library.failing_night("whole set.*'since'")[0] == ["harvest"]
    assert zdb.repository.requests == []
    shutil.rmtree(library.index)
    library.config.write_text(f'index = "zdb"\n{harvest}since = 1900-01-01')
    assert library.night().records == 6


def test_no_harvest_begins_before_all_dumps_are_in(zdb, library, dumped):
    zdb.folder.faults[dumped[1]] = ["garbled"]
    library.follows("dump", "changes", "harvest")
    failed, _ = library.failing_night("checksum")
    assert failed == ["dump", "sync", "changes", "changes", "harvest", "harvest"]
    assert (zdb.repository.requests, library.index.exists()) == ([], False)
    library.night()
    assert zdb.folder.downloads == [*dumped, dumped[1]]


@pytest.mark.usefixtures("dumped", "watched")
@pytest.mark.parametrize("source", ["harvest", "changes"])
@pytest.mark.parametrize("order", [("titles", "holdings"), ("holdings", "titles")])
def test_a_new_dump_takes_nothing_newer_back(zdb, library, source, order):
    library.follows("dump", source)
    zdb.publish_changes()
    library.night()
    dumps = dumps_then_changes(zdb)
    zdb.publish_changes()
    library.night(allow_gap=True)
    before, downloads = library.info(), len(zdb.folder.downloads)
    outage(zdb)  # so that no harvest mends what the dump did
    for day, kind in enumerate(order, 110):
        zdb.go_to(day)
        zdb.publish(kind, dumps[kind])
        library.failing_night() if source == "harvest" else library.night()
    library.assert_is_current()
    assert found(library, "t3") == "t4"
    assert [library.info()[name] for name in ("harvests", "changes")] == [
        before[name] for name in ("harvests", "changes")
    ]
    assert len(zdb.folder.downloads) == downloads + 2


@pytest.mark.parametrize("afresh", [False, True])
def test_the_guard_against_old_dumps_sees_what_is_kept(zdb, library, afresh):
    for number in range(120):
        zdb.title(f"t{number}")
        zdb.holding(f"h{number}", f"t{number}")
    zdb.publish("holdings")
    zdb.publish("titles")
    library.follows("dump", "harvest")
    library.night()
    zdb.go_to(100)
    zdb.title("t1", "Changed")
    dump = zdb.dump("titles")
    zdb.go_to(200)
    zdb.title("t2", "Changed")
    zdb.holding("h2", "t3")
    library.night()
    if afresh:
        Catalog.reindex(library.index)
    zdb.publish("titles", dump)
    report = library.night()
    assert (report.warnings, bool(report.afresh)) == ([], afresh)
    library.assert_is_current()


def damage(library, monkeypatch):
    for path in library.index.glob("*.pos"):
        path.write_bytes(b"damaged")


def upgrade(library, monkeypatch):
    monkeypatch.setattr(state, "ANALYSIS_VERSION", state.ANALYSIS_VERSION + 1)


def reindex(library, monkeypatch):
    Catalog.reindex(library.index)


def name_libraries(library, monkeypatch):
    library.follows("dump", "harvest", top='libraries = ["DE-X1", "DE-X2"]')


@pytest.mark.usefixtures("dumped", "watched")
@pytest.mark.parametrize("cause", [damage, upgrade, reindex, name_libraries])
def test_nor_does_a_dump_that_is_built_afresh(zdb, library, monkeypatch, cause):
    library.follows("dump", "harvest")
    library.night()
    dumps = dumps_then_changes(zdb)
    library.night()
    cause(library, monkeypatch)
    zdb.go_to(110)
    for kind, dump in dumps.items():
        zdb.publish(kind, dump)
    outage(zdb)
    failed, report = library.failing_night()
    assert (failed, bool(report.afresh)) == (["harvest", "harvest"], True)
    library.assert_is_current()
    assert found(library, "t3") == "t4"
    assert min(library.info()["harvests"].values()) > "2024-04-14"


@pytest.mark.usefixtures("dumped", "watched")
@pytest.mark.parametrize(("cause", "step"), [(damage, "sync"), (upgrade, "reindex")])
def test_damage_and_upgrades_are_seen_to_without_a_new_dump(zdb, library, monkeypatch, cause, step):
    library.follows("dump", "harvest")
    library.night()
    zdb.go_to(20)
    zdb.title("t1", "Changed")
    library.night()
    cause(library, monkeypatch)
    assert (step, "done") in [(each.name, each.outcome) for each in library.night().steps]
    assert (Catalog.check(library.index), library.info()["reindex"]) == ([], [])
    assert library.night().steps[2].outcome == "nothing to do"
    library.assert_is_current()


@pytest.mark.usefixtures("dumped")
def test_a_dump_overrules_what_is_older_even_by_an_hour(zdb, library):
    library.follows("dump", "harvest")
    library.night()
    zdb.go_to(99)
    zdb.title("t1", "Harvested")
    zdb.delete("titles", "t2")
    library.night()
    zdb.title("t1", "Dumped")
    zdb.go_to(100)
    zdb.title("t2", "Back again")
    zdb.publish("titles")
    outage(zdb)
    library.failing_night()
    library.assert_is_current()


@pytest.mark.usefixtures("dumped", "watched")
def test_a_change_that_the_dump_missed_while_it_was_written_stays(zdb, library):
    library.follows("dump", "harvest")
    library.night()
    zdb.go_to(99)
    first_part = zdb.dump("titles")
    zdb.title("t1", "Missed")
    zdb.title("t8", "Missed too")
    zdb.go_to(100)
    zdb.title("t9")
    library.night()
    zdb.publish("titles", first_part + zdb.dump("titles").split(b"\x1d")[-2] + b"\x1d")
    library.night()
    library.assert_is_current()


@pytest.mark.usefixtures("dumped")
def test_with_dumps_alone_the_index_equals_each(zdb, library):
    library.follows("dump")
    library.night()
    zdb.go_to(11)
    zdb.delete("titles", "t1")
    zdb.title("t8")
    zdb.publish("titles")
    library.night()
    zdb.go_to(12)
    zdb.delete("titles", "t8")  # the newest record, so the dump seems older
    zdb.publish("titles")
    library.night()
    library.assert_is_current()


@pytest.mark.usefixtures("dumped")
def test_a_redirect_lasts_until_the_holdings_are_dumped_too(zdb, library):
    library.follows("dump", "harvest")
    library.night()
    zdb.go_to(30)
    zdb.delete("titles", "t3", "t4")
    library.night()
    zdb.go_to(100)
    zdb.title("t0")
    zdb.publish("titles")
    assert (library.night().holdings_waiting, found(library, "t3")) == (0, "t4")
    zdb.holding("h3", "t4")
    zdb.publish("holdings")
    assert (library.night().holdings_waiting, found(library, "t3")) == (0, None)


@pytest.mark.usefixtures("dumped")
def test_records_without_a_date_are_fetched_again_after_a_dump(zdb, library):
    library.follows("dump", "harvest")
    library.night()
    zdb.go_to(100)
    zdb.title("t0")
    dump = zdb.dump("titles")
    zdb.repository.items["t9"] = Item(
        "t9", "2024-04-12T10:00:00Z", marcxml("t9", "X"), False, "zdb"
    )
    zdb.go_to(105)
    library.night()
    zdb.publish("titles", dump)
    library.night()
    assert found(library, "t9") == "t9"


@pytest.mark.usefixtures("dumped")
def test_a_record_that_is_restored_with_its_old_date_is_harvested(zdb, library):
    library.follows("dump", "harvest")
    items = dict(zdb.repository.items)
    zdb.delete("titles", "t1")
    zdb.delete("holdings", "h1")
    assert library.night().records == 5
    zdb.go_to(11)
    for key in ("titles", "t1"), ("holdings", "h1"):
        zdb.repository.items[key] = replace(items[key], datestamp="2024-01-12T07:00:00Z")
    report = library.night()
    assert (report.records, report.holdings_indexed) == (6, 6)


def test_a_dump_of_one_day_is_not_parsed_again_for_another_series(zdb, library, monkeypatch):
    for number in range(5):
        zdb.title(f"t{number}")
    zdb.holding("h1", "t1")
    zdb.publish("titles")
    zdb.publish("holdings")
    library.follows("dump")
    library.night()
    zdb.go_to(5)
    zdb.publish("holdings")
    monkeypatch.setattr(Recent, "_versions", None)
    report = library.night()
    assert (report.read, report.unchanged, report.afresh) == (6, 5, None)


def test_holdings_within_newer_titles_stay_with_them(library):
    def put(name, *records):
        (library.folder / name).write_bytes(b"".join(records))

    old = [title(f"t{n}", "Bote", embedded(f"c{n}"), date="20240101000000.0") for n in range(3)]
    newer = title("t1", date="20240705000000.0") + holding("c7") + holding("c8")
    put("all_20240102.mrc", *old)
    put("week_20240706.mrc", newer)
    library.config.write_text(
        'index = "zdb"\n[[dump]]\nfiles = "all_*.mrc"\n[[changes]]\nfiles = "week_*.mrc"'
    )
    library.night(allow_gap=True)
    put("all_20240707.mrc", *old[:2], title("t3", date="20240701000000.0"))
    library.night()
    held = answers(library.index)["holdings"]
    assert {id: len(own) for id, own in held.items()} == {"t0": 1, "t1": 2, "t3": 0}


@pytest.mark.usefixtures("dumped")
def test_a_titles_deletion_spares_the_holding_with_its_number(zdb, library):
    zdb.holding("77", "t0")
    zdb.publish("holdings")
    zdb.delete("titles", "77")
    library.follows("dump", "harvest")
    library.night()
    zdb.go_to(11)
    library.night()
    zdb.delete("titles", "77")
    library.night()
    library.assert_is_current()


@pytest.mark.usefixtures("dumped")
def test_an_old_or_empty_dump_under_a_new_name_is_refused(zdb, library):
    library.follows("dump", "harvest")
    old = zdb.dump("titles")
    zdb.go_to(100)
    zdb.title("t8")
    zdb.publish("titles")
    library.night()
    for day, dump, flag in (110, b"", "--allow-empty"), (111, old, "--allow-older"):
        zdb.go_to(day)
        zdb.title("t1", f"Day {day}")
        zdb.publish("titles", dump)
        assert library.failing_night(flag)[0] == ["sync"]
        library.assert_is_current()
    library.follows("dump", "harvest", top="allow_older = true")
    library.night()
    assert library.info()["dumps"].popitem()[1]["day"] == "2024-01-09"
    library.assert_is_current()


@pytest.mark.usefixtures("dumped")
def test_further_libraries_get_their_newer_holdings_too(zdb, library):
    library.follows("dump", "harvest", top='libraries = ["DE-X1"]')
    zdb.go_to(20)
    zdb.holding("h1", "t1", "DE-X2", "1935 -")
    zdb.delete("holdings", "h3")
    library.night()
    library.assert_is_current(libraries=["DE-X1"])
    zdb.go_to(30)
    library.follows("dump", "harvest", top="libraries = []")
    library.night()
    library.assert_is_current()
    (library.folder / "names.csv").write_text("ISIL,Name\nDE-X2,Second\n")
    library.follows("dump", "harvest", top='libraries = ["DE-X2"]\nlibrary_table = "names.csv"')
    assert library.night().steps[2].name == "settings"
    library.assert_is_current(libraries=["DE-X2"], library_table=library.folder / "names.csv")


@pytest.mark.usefixtures("watched")
def test_an_index_that_was_kept_by_hand_is_taken_over(zdb, library, dumped):
    dumps = [file(gzip.decompress(zdb.folder.files[name])) for name in dumped]
    Catalog.build(library.index, dumps)
    zdb.go_to(30)
    zdb.title("t1", "Changed")
    zdb.delete("titles", "t2")
    zdb.delete("holdings", "h2")
    with Catalog.open(library.index) as catalog:
        for name in "zdb", "zdb:holdings":
            catalog.harvest(zdb.repository.url, prefix=PREFIX, set=name, since="2024-01-20")
    library.follows("dump", "harvest")
    library.night()
    library.assert_is_current()
    assert set(starts(zdb).values()) == {"2024-01-07T00:00:00Z"}


@pytest.mark.usefixtures("dumped")
@pytest.mark.parametrize("name", ["index-format-1", "index-format-2"])
def test_so_is_one_of_an_earlier_release(library, fixtures, name):
    shutil.copytree(fixtures / name, library.index)
    library.follows("dump", "harvest")
    library.night(options=Options(allow_shrink=True))
    library.assert_is_current()


@pytest.mark.usefixtures("dumped")
def test_a_deletion_by_hand_lasts_until_a_dump_is_newer(zdb, library):
    library.follows("dump", "harvest")
    zdb.go_to(30)
    library.night()
    with Catalog.open(library.index) as catalog:
        catalog.delete("t1")
    zdb.publish("holdings")
    library.night()
    assert found(library, "t1") is None
    zdb.go_to(100)
    zdb.title("t0")
    zdb.publish("titles")
    library.night()
    assert found(library, "t1") == "t1"


def test_a_sync_that_lacks_the_other_series_says_where_it_belongs(zdb, library, dumped):
    library.follows("dump", "harvest")
    library.night()
    (holdings,) = library.folder.glob(f"zdb.downloads/*/{dumped[1]}")
    aside = holdings.rename(library.folder / "aside")
    zdb.folder.remove(dumped[1])
    zdb.go_to(14)
    zdb.title("t6")
    zdb.publish("titles")
    failed, report = library.failing_night()
    assert (failed, f"put that file back as {holdings}," in report.steps[2].detail) == (
        ["sync"],
        True,
    )
    aside.rename(holdings)
    library.night()
    library.assert_is_current()


def test_a_pattern_that_fits_two_files_of_one_day_is_warned_of(zdb, library, dumped):
    library.follows("dump")
    second_part = dumped[0].replace(".mrc", "_2.mrc")
    zdb.folder.put(second_part, gzip.compress(title("t9", "Wattblatt")))
    (warning,) = library.night().warnings
    assert warning.startswith(f"{second_part} is taken, and not {dumped[0]} of the same day")
    assert library.night().warnings == []
