"""Change files: once, in order, and without a gap."""

import pytest

from indexer import Catalog
from tests.jobs.deliveries import deleted, title


@pytest.fixture
def incoming(library):
    """Puts a file beside a dump of 1 January."""

    def put(name, *records):
        (library.folder / name).write_bytes(b"".join(records))

    put("all_20240101.mrc", title("t0", date="20240101000000.0"))
    library.config.write_text(
        'index = "zdb"\n[[dump]]\nfiles = "all_*.mrc"\n[[changes]]\nfiles = "week_*.mrc"\n'
    )
    return put


def applied(report):
    steps = [step for step in report.steps if step.outcome == "done"]
    return [step.name.removeprefix("update ") for step in steps if step.name.startswith("update")]


def titles(library):
    with Catalog.open(library.index) as catalog:
        return {hit.id: hit.title for hit in catalog.stream("?")}


def test_each_file_after_the_dump_is_applied_once_and_in_order(library, incoming):
    incoming("week_20231225.mrc", title("t9", "Deleted before the dump"))
    incoming("week_20240108.mrc", title("t1", "Second"))
    incoming("week_20240101.mrc", title("t1", "First"))
    assert applied(library.night()) == ["week_20240101.mrc", "week_20240108.mrc"]
    incoming("week_20240115.mrc", title("t1", "Second"))  # which changes nothing
    assert applied(library.night()) == ["week_20240115.mrc"]
    assert applied(library.night()) == []
    assert titles(library) == {"t0": "Bote", "t1": "Second"}


def test_names_without_a_day_go_by_their_numbers(library, incoming):
    incoming("week_1.mrc", title("t9", date="20231201000000.0"))
    incoming("week_9.mrc", title("t1", "First"))
    incoming("week_10.mrc", title("t1", "Second"))
    assert applied(library.night()) == ["week_9.mrc", "week_10.mrc"]
    assert titles(library) == {"t0": "Bote", "t1": "Second"}


def test_a_file_of_one_name_is_applied_whenever_it_is_another(library, incoming):
    library.config.write_text(library.config.read_text().replace("week_*", "week"))
    for text in "First", "The second":
        incoming("week.mrc", title("t1", text))
        assert [applied(library.night()) for _ in range(2)] == [["week.mrc"], []]


def test_a_bad_file_holds_up_the_later_ones(library, incoming):
    incoming("week_20240108.mrc", title("t1", "First")[:-9])
    incoming("week_20240115.mrc", title("t1", "Second"))
    assert library.failing_night("cut off.*wait: 1")[0] == ["update"]
    assert titles(library) == {"t0": "Bote"}
    incoming("week_20240108.mrc", title("t1", "First"))
    assert applied(library.night()) == ["week_20240108.mrc", "week_20240115.mrc"]


def test_a_file_that_comes_late_does_not_have_the_last_word(library, incoming):
    incoming("week_20240108.mrc")  # still being copied
    incoming("week_20240115.mrc", deleted("t1"))
    library.night()
    incoming("week_20240108.mrc", title("t1"), title("t2"))
    library.night()
    assert titles(library).keys() == {"t0", "t2"}


@pytest.mark.slow
@pytest.mark.parametrize("mend", ["file", "dump", "insisting"])
def test_a_gap_is_reported_until_it_is_mended(library, incoming, mend):
    for day in "08", "15", "29":
        incoming(f"week_202401{day}.mrc", title(f"t{day}", date=f"202401{day}000000.0"))
    for _ in range(2):
        library.failing_night("between 2024-01-15 and 2024-01-29 are missing.*--allow-gap")
    assert "t29" not in titles(library)
    if mend == "file":
        incoming("week_20240122.mrc", title("t22"))
    if mend == "dump":
        incoming("all_20240125.mrc", title("t22", date="20240123000000.0"))
    report = library.night(allow_gap=mend == "insisting")
    assert len(report.warnings) == (mend == "insisting")
    assert "t29" in titles(library)
    assert library.night().warnings == []


def test_files_that_are_gone_since_the_dump_are_a_gap(library, incoming):
    incoming("week_20240506.mrc", title("t1"))
    library.failing_night("between 2024-01-01 and 2024-05-06")


def test_while_the_rhythm_is_unknown_a_long_interval_is_a_warning(library, incoming):
    incoming("week_20240201.mrc", title("t1"))
    assert "no file between 2024-01-01 and 2024-02-01" in library.night().warnings[0]
    library.config.write_text(library.config.read_text() + "every_days = 31")
    incoming("week_20240301.mrc", title("t2"))
    assert library.night().warnings == []
    incoming("week_20240501.mrc", title("t3"))
    library.failing_night("gap")


@pytest.mark.slow
@pytest.mark.usefixtures("dumped")
def test_a_harvest_closes_a_gap_and_has_the_last_word(zdb, library):
    library.follows("dump", "changes", "harvest")
    zdb.go_to(150)
    zdb.delete("titles", "t1")
    zdb.publish_changes()
    zdb.go_to(151)
    zdb.title("t1", "Back again")
    zdb.folder.faults["week-titles_20240530.mrc.gz"] = ["garbled"]
    zdb.go_to(152)
    assert library.failing_night()[0] == ["update"]
    assert library.night().warnings == []
    library.assert_is_current()


@pytest.mark.slow
@pytest.mark.usefixtures("dumped")
@pytest.mark.parametrize("is_first_run", [True, False])
def test_a_server_that_does_not_reach_back_is_reported(zdb, library, is_first_run):
    library.follows("dump", "harvest")
    if not is_first_run:
        library.night()
    zdb.go_to(200)
    zdb.repository.earliest = "2024-04-01"
    assert "only a newer dump brings them" in library.night().warnings[0]
