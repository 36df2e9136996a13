import pytest

from indexer import Catalog, IndexLockedError, Options
from tests.jobs.nightly.conftest import dumped, library, zdb  # noqa: F401
from tests.jobs.nightly.publisher import answers
from tests.jobs.nightly.test_dumps import dumps_then_changes, outage

pytestmark = pytest.mark.solr


@pytest.mark.usefixtures("dumped")
def test_nights_with_changes_new_dumps_and_a_rollback(zdb, library, new_index):  # noqa: F811
    library.index = new_index()
    zdb.go_to(0)
    for number in range(10, 20):  # so that most titles stay as they are
        zdb.title(f"t{number}")
    zdb.go_to(11)
    zdb.publish("titles")
    library.follows("dump", "changes", "harvest", top="shards = 2")
    library.night()
    library.assert_is_current()
    dumps = dumps_then_changes(zdb)
    zdb.publish_changes()
    library.night()
    library.assert_nothing_went_back()

    outage(zdb)
    for day, (kind, dump) in enumerate(dumps.items(), 110):
        zdb.go_to(day)
        zdb.publish(kind, dump)
        failed, report = library.failing_night()
        assert (failed, report.afresh) == (["harvest", "harvest"], None)
        library.assert_nothing_went_back()
    library.assert_is_current()

    zdb.repository.faults = {}
    before = answers(library.index), library.info()["harvests"]
    zdb.title("t9")
    Catalog.reindex(library.index)
    zdb.go_to(112)
    zdb.publish("holdings", dumps["holdings"])
    assert library.night().afresh
    library.assert_is_current()
    Catalog.rollback(library.index)
    assert (answers(library.index), library.info()["harvests"]) == before


@pytest.mark.usefixtures("dumped")
def test_the_lock_is_held_during_downloads(library, new_index):  # noqa: F811
    library.index, refused = new_index(), []

    def try_to_write(progress):
        if not refused:
            with pytest.raises(IndexLockedError):
                Catalog.build(library.index, [])
            refused.append(progress.phase)

    library.follows("dump")
    library.night(options=Options(on_progress=try_to_write))
    assert refused == ["downloading"]
