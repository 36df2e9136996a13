"""One run is one job: one lock, one report, one rollback."""

import json
from dataclasses import fields

import pytest

from indexer import Catalog, IndexLockedError, NightlyReport, Options, Report, StorageError
from indexer.jobs.nightly.night import Night
from tests.jobs.deliveries import contents
from tests.jobs.nightly.publisher import answers

pytestmark = pytest.mark.usefixtures("dumped")

OWN_KEY = """[keys.own]
routine = "words"
label = "Former owner"

[fields."092P"]
label = "Former owner"
keys = { own = "a" }
"""


def busy_night(zdb):
    zdb.go_to(14)
    zdb.title("t6")
    zdb.publish("titles")
    zdb.title("t7")
    zdb.publish_changes()
    zdb.delete("holdings", "h1")


def test_the_lock_is_held_between_the_steps(library, monkeypatch):
    library.follows("dump", "harvest")
    step, refused = Night.step, []

    def try_to_write(night, name):
        with pytest.raises(IndexLockedError):
            Catalog.build(library.index, [])
        refused.append(name)
        return step(night, name)

    monkeypatch.setattr(Night, "step", try_to_write)
    assert [each.name for each in library.night().steps] == refused


@pytest.mark.slow
def test_one_rollback_takes_back_all_steps_and_the_next_run_repeats_them(zdb, library):
    library.follows("dump", "changes", "harvest")
    zdb.title("t1", "Changed")
    library.night()
    with pytest.raises(StorageError, match="no earlier state"):
        Catalog.rollback(library.index)
    facts = "dumps", "changes", "harvests", "current_to"
    before = answers(library.index), [library.info()[name] for name in facts]
    busy_night(zdb)
    library.night()
    library.night()  # which changes nothing, and so is no job to take back
    Catalog.rollback(library.index)
    assert (answers(library.index), [library.info()[name] for name in facts]) == before
    library.night()
    library.assert_is_current()


@pytest.mark.slow
def test_a_dry_run_says_what_is_due_and_changes_nothing(zdb, library):
    library.follows("dump", "changes", "harvest", top='report = "report.json"')
    assert library.night(dry_run=True).steps[2].detail == "there is no index"
    assert [*library.folder.iterdir()] == [library.config]
    library.night()
    busy_night(zdb)
    before = contents(library.index), len(zdb.folder.downloads), len(zdb.repository.requests)
    due = [step.name for step in library.night(dry_run=True).steps if step.outcome == "due"]
    assert before == (
        contents(library.index),
        len(zdb.folder.downloads),
        len(zdb.repository.requests),
    )
    assert due == [step.name for step in library.night().steps if step.outcome == "done"]


@pytest.mark.slow
def test_the_report_names_each_step_also_after_a_failure(zdb, library):
    library.follows("dump", "harvest", top='report = "logs/report.json"')
    library.night()
    zdb.title("t6")
    zdb.folder.is_down = True
    library.failing_night()
    report = json.loads((library.folder / "logs/report.json").read_text())
    assert (report["status"], report["job"], report["added"], report["records"]) == (
        3,
        "nightly",
        1,
        7,
    )
    outcomes = [step["outcome"] for step in report["steps"]]
    assert outcomes == ["failed", "failed", "nothing to do", "done", "done"]
    assert report["steps"][0]["detail"] in report["error"]
    assert report["steps"][3]["report"]["added"] == 1


def test_the_profile_is_taken_from_the_file(library):
    library.follows("dump", top='profile = "own.toml"')
    library.failing_night("own.toml")
    (library.folder / "own.toml").write_text(OWN_KEY)
    library.night()
    assert "own" in library.info()["keys"]
    assert library.night().steps[2].outcome == "nothing to do"
    (library.folder / "own.toml").write_text(
        OWN_KEY.replace("own]", "mine]").replace("own =", "mine =")
    )
    assert library.night().steps[2].name == "reindex"
    assert "mine" in library.info()["keys"]


@pytest.mark.slow
def test_the_index_is_as_current_as_its_stalest_source(zdb, library):
    library.follows("dump", "harvest")
    text = library.config.read_text()
    library.config.write_text(text.replace('"zdb:holdings"', '"zdb:holdings"\nprefix = "wrong"'))
    zdb.go_to(20)
    library.failing_night("cannotDisseminateFormat")
    assert library.info()["current_to"] == "2024-01-09T00:00:00Z"
    library.config.write_text(text + text[text.rindex("[[") :].replace("holdings", "other"))
    library.night()
    zdb.go_to(30)
    library.config.write_text(text)
    assert library.night().current_to.startswith("2024-01-31T08")


def test_an_index_of_a_later_release_is_not_built_over(library):
    library.follows("dump")
    library.night()
    (manifest,) = library.index.glob("zeta-*.json")
    manifest.write_text(manifest.read_text().replace('{"format": 2', '{"format": 99', 1))
    before = contents(library.index)
    with pytest.raises(StorageError, match="upgrade zeta-index"):
        library.night()
    assert contents(library.index) == before


def test_options_go_before_the_file(library):
    library.follows("dump", top='libraries = ["DE-X1"]')
    library.night(options=Options(libraries=["DE-X2"]))
    assert library.info()["libraries"] == ["DE-X2"]


def test_the_report_sums_every_count_that_adds_up():
    counts = [each.name for each in fields(Report) if each.type == "int"]
    total, step = NightlyReport(), Report("sync", **dict.fromkeys(counts, 1))
    total.include(step)
    of_the_index = ["records", "holdings_indexed", "holdings_waiting"]
    assert [name for name in counts if not getattr(total, name)] == of_the_index
