"""What a job is about to lose, whichever way it goes: refused, warned of, or passed in silence."""

import re
import shutil

import pytest

from indexer import BadDeliveryError, Catalog, Options
from indexer.engines.whoosh.snapshot import WhooshSnapshot
from indexer.jobs.guards.outcome import take_inventory
from tests.conftest import ROOT
from tests.jobs.deliveries import ANY_SIZE, contents, deleted, embedded, file, holding, pool, title
from tests.jobs.slips import HOLDINGS, SLIPS, TITLES, complete, run, slip, table
from tests.records import record
from tests.released import FORMAT_2, build_with_release

pytestmark = pytest.mark.slow

WHOLE = ["build", "sync"]


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("losses") / "index"
    assert Catalog.build(folder, complete()).warnings == []
    return folder


@pytest.fixture
def index(built, tmp_path):
    return shutil.copytree(built, tmp_path / "index")


@pytest.mark.parametrize("name", SLIPS)
def test_a_slip_is_refused_and_its_flag_insists(index, tmp_path, name):
    before = contents(index)
    insist = slip(name, index, tmp_path)
    assert contents(index) == before
    assert insist().job


@pytest.mark.parametrize("job", WHOLE)
def test_an_ordinary_night_is_silent(index, job):
    night = [*TITLES[3:], title("t200", date="20260602"), *HOLDINGS[2:-4]]
    assert run(job, index, night).warnings == []


def test_and_reads_only_the_shelves_that_it_touches(index, monkeypatch):
    shelves = WhooshSnapshot.shelves
    monkeypatch.setattr(WhooshSnapshot, "shelves", lambda self, ids: shelves(self, ids))
    assert run("sync", index, [*TITLES, *HOLDINGS[1:]]).holdings_changes == {"deleted": 1}
    assert run("update", index, HOLDINGS[:1]).holdings_changes == {"added": 1}


@pytest.mark.parametrize("job", WHOLE)
def test_a_few_dozen_records_may_lose_anything(tmp_path, job):
    run(job, tmp_path, [*TITLES[:60], *HOLDINGS[:60]])
    assert run(job, tmp_path, [title("t1", "Bote", embedded("e"), date="20190101")]).warnings == []


@pytest.mark.parametrize("job", WHOLE)
def test_one_of_two_holdings_files_is_warned_of(index, job):
    assert run(job, index, [*TITLES, *HOLDINGS[:120]]).warnings == [
        "the index has lost 112 of 232 holdings (48%)",
        "libraries have lost holdings: DE-X2 100 of 100, DE-X3 12 of 12",
    ]


@pytest.mark.parametrize("job", WHOLE)
def test_so_is_one_small_library(index, job):
    warnings = run(job, index, [*TITLES, *HOLDINGS[:220]]).warnings
    assert warnings == ["libraries have lost holdings: DE-X3 12 of 12"]


@pytest.mark.parametrize("job", WHOLE)
def test_so_is_another_catalogue_of_the_same_size(index, job):
    others = [title(f"t{number}", date="20260601") for number in range(500, 620)]
    warnings = run(job, index, [*others, *HOLDINGS]).warnings
    assert warnings == ["the index has lost 120 of 120 titles (100%)"]


def test_so_are_deletions_and_going_back(index):
    with Catalog.open(index) as catalog:
        lost = "the index has lost 119 of 120 titles (99%)"
        assert catalog.delete(f"t{number}" for number in range(119)).warnings == [lost]
        assert catalog.update(file(*TITLES)).warnings == []
        assert catalog.rollback().warnings == [lost]


@pytest.mark.parametrize("job", [*WHOLE, "update", "reindex"])
@pytest.mark.parametrize("name", ["DE-X3", "x3"])
def test_narrowing_to_a_real_library_works_and_is_told(index, job, name):
    report = run(job, index, [*TITLES, *HOLDINGS], libraries=[name])
    (warning,) = report.warnings
    assert (report.holdings_indexed, "lost 220 of 232 holdings" in warning) == (12, True)
    assert run(job, index, [*TITLES, *HOLDINGS], libraries=[name]).warnings == []


@pytest.mark.parametrize("job", WHOLE)
def test_dropping_holdings_works_and_is_told(index, job):
    report = run(job, index, TITLES, drop_holdings=True)
    assert report.warnings[0] == "the index has lost 232 of 232 holdings (100%)"


def test_libraries_may_be_chosen_before_their_holdings_come(tmp_path):
    assert run("build", tmp_path, TITLES, libraries=["DE-l"]).warnings == []
    (warning,) = run("update", tmp_path, HOLDINGS).warnings
    assert "none of the 232 is of DE-l" in warning
    with pytest.raises(BadDeliveryError, match="with commas"):
        run("build", tmp_path, TITLES, libraries=["DE-X1;DE-X2"])


def test_a_table_vouches_for_a_further_library_and_is_missed(index, tmp_path):
    libraries = table(tmp_path, 20)
    run("reindex", index, libraries=["DE-X1", "DE-X19"], library_table=libraries)
    with pytest.raises(BadDeliveryError, match="DE-X18 matches no holding"):
        run("reindex", index, libraries=["DE-X18"])
    warnings = run("reindex", index, library_table="").warnings
    assert warnings == ["the table of libraries has shrunk from 20 to 0 rows"]


def test_a_forgotten_profile_is_told(tmp_path):
    (profile := tmp_path / "own.toml").write_text("keys.pro.routine = 'words'")
    Catalog.build(tmp_path / "index", [record("1", "Bote")], profile=profile)
    assert Catalog.sync(tmp_path / "index", [record("1", "Kurier")]).warnings == []
    (warning,) = Catalog.build(tmp_path / "index", [record("1", "Bote")]).warnings
    assert "--profile was not given" in warning


@pytest.mark.parametrize("job", WHOLE)
@pytest.mark.parametrize(
    ("kind", "later"),
    [("titles", title("t200", date="20261001")), ("holdings", holding("c", "t1", date="20261001"))],
    ids=["title", "holding"],
)
def test_a_dump_is_old_though_all_its_records_are_known(index, job, kind, later):
    run("update", index, [later])
    with pytest.raises(BadDeliveryError, match=f"{kind} .* 2026-06-01, .* 2026-10-01, .*-older"):
        run(job, index, [*TITLES, *HOLDINGS])
    run(job, index, [*TITLES, *HOLDINGS], allow_older=True)
    assert run(job, index, [*TITLES[1:], *HOLDINGS]).records == 119


@pytest.mark.parametrize(
    "change",
    [
        title("t200", date="20260701"),
        title("t200", date="20991231"),
        deleted("t5", date="20261001"),
    ],
    ids=["some weeks", "a slip in a date", "a deletion"],
)
def test_a_dump_is_not_old_for(index, change):
    run("update", index, [change])
    assert run("sync", index, [*TITLES, *HOLDINGS]).records == 120


def test_a_part_of_the_holdings_is_judged_by_its_size_and_not_by_its_date(index):
    run("update", index, [holding("c", "t1", "DE-X2", date="20261001")])
    assert "lost 113 of 233" in run("sync", index, [*TITLES, *HOLDINGS[:120]]).warnings[0]


def test_a_dump_is_not_old_for_the_only_records_that_are_parsed(index):
    assert run("sync", index, [*TITLES, title("t200", date="19990101"), *HOLDINGS]).added == 1


@pytest.mark.parametrize("seed", range(3))
def test_the_counts_by_library_stay_true(tmp_path, seed):
    Catalog.build(tmp_path, file(*pool(seed)))
    with Catalog.open(tmp_path) as catalog:
        for step, job in enumerate([catalog.update, catalog.sync] * 2):
            job(file(*pool(seed + step // 2)[step * 3 :]), options=ANY_SIZE)
            snapshot = catalog._snapshot()
            assert snapshot.state.inventory.holdings == take_inventory(snapshot).holdings


def test_an_index_of_the_last_release_is_guarded_too(tmp_path):
    build_with_release(tmp_path, tmp_path / "old", delivery=[*TITLES, *HOLDINGS], release=FORMAT_2)
    for name in SLIPS:
        slip(name, tmp_path / "old", tmp_path)


def test_no_job_commits_by_itself():
    jobs = ROOT / "indexer" / "jobs"
    sources = [*jobs.glob("*.py"), *jobs.glob("steps/*.py"), *jobs.glob("holdings/*.py")]
    assert len(sources) > 20
    assert [path for path in sources if re.search(r"transaction\.commit\(", path.read_text())] == []


def test_a_far_smaller_backup_is_not_restored_unasked(index, tmp_path):
    run("build", tmp_path / "small", TITLES[:5])
    before = contents(index)
    with pytest.raises(BadDeliveryError, match="from 120 to 5 records; --allow-shrink"):
        Catalog.copy(tmp_path / "small", index)
    assert contents(index) == before
    assert Catalog.copy(tmp_path / "small", index, options=Options(allow_shrink=True)).records == 5


def test_a_backup_replaces_only_an_earlier_one(index, built, tmp_path):
    backup = tmp_path / "backup"
    for records in ([*TITLES, *HOLDINGS], TITLES[:5]):
        run("build", index, records, allow_shrink=True)
        Catalog.copy(index, backup, backup=True)
    with pytest.raises(BadDeliveryError, match=f"holds a backup of {index}; --replace"):
        Catalog.copy(built, backup, backup=True)
    with pytest.raises(BadDeliveryError, match="no backup of"):  # source and target swapped
        Catalog.copy(backup, index, backup=True)
    run("update", backup, TITLES[5:6])
    with pytest.raises(BadDeliveryError, match="no backup of"):  # it has become a live index
        Catalog.copy(index, backup, backup=True)
