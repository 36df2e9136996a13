"""A simulated year. After each run that succeeds, the index answers like a fresh build."""

import random
import signal
import subprocess
import sys
from datetime import timedelta

import pytest

from indexer import Catalog
from tests.conftest import ROOT
from tests.jobs.nightly.publisher import CHECKSUMS
from tests.jobs.oai_server import Response

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("watched")]

# For each dump the day whose state it has, and the day on which it appears.
DUMPS = {"titles": {10: 17, 187: 196}, "holdings": {6: 20, 192: 210}}
FIRST_NIGHT = 28
KEPT_DAYS = 100


def days_of_a_year(zdb, seed):
    """Each day's changes are made, and what is due is published, before its number is given."""
    rng, waiting = random.Random(seed), {}
    for day in range(365):
        zdb.go_to(day)
        for _ in range(3 if day else 20):
            change_something(zdb, rng)
        for kind, dumps in DUMPS.items():
            if day in dumps:
                waiting[kind, dumps[day]] = zdb.dump(kind)
            if dump := waiting.get((kind, day)):
                zdb.publish(kind, dump)
        if day % 7 == 0:
            zdb.publish_changes()
        for name in [*zdb.folder.files]:
            if name.startswith("week") and f"{zdb.day - timedelta(KEPT_DAYS):%Y%m%d}" in name:
                zdb.folder.remove(name)
        yield day


def change_something(zdb, rng):
    """Few ids, so that records are changed, deleted and brought back again and again."""
    title, holding = f"t{rng.randrange(24)}", f"h{rng.randrange(40)}"
    titles, deed = zdb.live("titles"), rng.random()
    if deed < 0.35 or len(titles) < 3:
        zdb.title(title, f"{rng.choice(['Bote', 'Kurier'])} {rng.randrange(1000)}")
    elif deed < 0.75:
        years = rng.choice(["1920 - 1940", "1935 -"])
        zdb.holding(holding, rng.choice([*titles]), rng.choice(["DE-X1", "DE-X2"]), years)
    elif deed < 0.9 and holding in zdb.live("holdings"):
        zdb.delete("holdings", holding)
    elif deed >= 0.9 and title in titles:
        target = rng.choice([None, rng.choice(sorted(titles.keys() - {title}))])
        for id, version in zdb.live("holdings").items():
            if f"004 {title}" in version.fields:
                zdb.holding(id, target) if target else zdb.delete("holdings", id)
        zdb.delete("titles", title, target)


def kill(library, step, moment):
    command = [sys.executable, "-m", "tests.jobs.nightly.killed", library.config, step, moment]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=300)
    assert done.returncode == -signal.SIGKILL, done.stderr
    if any(library.index.glob("*.toc")):
        assert Catalog.check(library.index) == []
        library.assert_nothing_went_back()


def test_a_year_of_dumps_and_harvests(zdb, library):
    library.follows("dump", "harvest")
    folder, oai = zdb.folder, zdb.repository
    outage = dict.fromkeys(range(10_000), lambda _: Response(b"Down", 503))
    kills = {
        FIRST_NIGHT: [("dump", "download"), ("sync", "before"), ("harvest", "after")],
        112: [("harvest", "before")],
        210: [("sync", "after")],
    }
    for day in days_of_a_year(zdb, seed=1):
        if day < FIRST_NIGHT or not (day % 14 == 0 or day in (29, 30, 195, 197, 198, 211, 364)):
            continue
        folder.is_down, oai.faults = day == 70, outage if day in (84, 98, 197) else {}
        for step, moment in kills.get(day, ()):
            kill(library, step, moment)
        if day == 196:
            folder.faults[f"titles_{zdb.day:%Y%m%d}.mrc.gz"] = ["garbled", "cut", "busy", "cut"]
        failing = {70: "dump", 84: "harvest", 98: "harvest", 196: "dump", 197: "harvest"}
        if day in failing:
            assert set(library.failing_night()[0]) == {failing[day]}
        else:
            assert library.night().warnings == []
            library.assert_is_current()

    assert library.downloaded() == ["holdings_20240729.mrc.gz", "titles_20240715.mrc.gz"]
    assert len(folder.downloads) == 4 + 1 + 4  # the dumps, after the kill, and after the faults
    assert min(each["from"] for each in oai.lists if "metadataPrefix" in each) >= "2024-01-04"


def test_a_year_of_dumps_and_change_files(zdb, library):
    library.follows("dump", "changes")
    folder = zdb.folder
    kills = {56: ("update", "download"), 63: ("update", "before"), 203: ("update", "after")}
    for day in days_of_a_year(zdb, seed=2):
        if day < FIRST_NIGHT or day % 7 or (day % 21 and day not in (28, 56, 196, 203, 364)):
            continue
        if day in kills:
            kill(library, *kills[day])
        folder.faults[CHECKSUMS] = ["busy"] * (4 if day == 84 else 0)
        if day == 126:
            folder.faults[f"week-titles_{zdb.day - timedelta(14):%Y%m%d}.mrc.gz"] = ["garbled"]
        if day == 84:
            assert library.failing_night()[0] == ["dump", "dump", "changes", "changes"]
        elif day == 126:
            assert library.failing_night("checksum.*wait: 2")[0] == ["update"]
        else:
            assert library.night().warnings == []
            library.assert_is_current()

    assert library.downloaded() == ["holdings_20240729.mrc.gz", "titles_20240715.mrc.gz"]
    assert len(folder.downloads) == len(set(folder.downloads)) + 2  # after the kill and the fault
