"""Builds and updates are broken at seeded points while others search.

By default a few points run. ZETA_FAULTS=all runs all 144, and ZETA_FAULT_SEED picks other ones.
"""

import os
import random
import signal
import subprocess
import sys
from functools import cache
from itertools import product
from typing import NamedTuple

import pytest

from indexer import Catalog, IndexLockedError
from tests.jobs.faults import PATIENCE, QUERIES, Scenario, leftovers, survivors

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs signals and resource limits")

SEED = os.environ.get("ZETA_FAULT_SEED", "0")


class Point(NamedTuple):
    """The fault comes in the `part`-th of so many equal `parts` of a process's steps of a kind."""

    command: str
    fault: str
    role: str
    kind: str
    part: int
    parts: int

    def __str__(self):
        return f"{self.command}-{self.fault}-{self.role}-{self.kind}-{self.part + 1}of{self.parts}"

    def step(self, rehearsal):
        steps = rehearsal.count(self.role, self.kind)
        if self.kind == "work":  # It differs from run to run, as the batches fall to the workers.
            steps *= 0.8 if self.role == "worker" else 0.95
        share = (self.part + random.Random(f"{SEED} {self}").random()) / self.parts
        return [self.role, self.kind, 1 + int(share * steps)]


def spread(commands, faults, role, kind, parts):
    combinations = product(commands, faults, range(parts))
    return [Point(command, fault, role, kind, n, parts) for command, fault, n in combinations]


BOTH = ("index", "update")
ALL_POINTS = [
    *spread(BOTH, ["SIGKILL"], "job", "disk", 20),
    *spread(BOTH, ["SIGINT", "full disk"], "job", "disk", 8),
    *spread(BOTH, ["SIGTERM"], "job", "disk", 4),
    *spread(BOTH, ["SIGKILL", "SIGINT"], "job", "work", 6),
    *spread(BOTH, ["SIGKILL", "SIGINT", "dead worker"], "worker", "work", 4),
    *spread(["index"], ["SIGKILL", "SIGINT", "dead worker", "full disk"], "worker", "disk", 4),
]
QUICK_POINTS = [
    Point("index", "SIGKILL", "worker", "disk", 1, 4),
    Point("index", "dead worker", "worker", "work", 3, 4),
    Point("index", "full disk", "worker", "disk", 2, 4),
    Point("update", "SIGINT", "job", "work", 4, 6),
    Point("update", "SIGTERM", "job", "disk", 1, 4),
]


@pytest.fixture(scope="module")
def rehearsed(tmp_path_factory):
    """For a command, its scenario and a run of it without a fault."""

    @cache
    def rehearse(command):
        folder = tmp_path_factory.mktemp(command)
        scenario = Scenario(command, folder)
        assert all(scenario.old[query] != scenario.new[query] for query in QUERIES)
        index = scenario.copy_index(folder)
        with scenario.watched(index) as seen:
            run = scenario.run(index)
        assert (run.status, run.errors, seen[0], seen[-1]) == (0, "", "old", "new")
        return scenario, run, index

    return rehearse


def break_and_recover(scenario, folder, step, fault):
    """Give the broken run and the version of the index that it left."""
    index = scenario.copy_index(folder)
    with scenario.watched(index) as seen:
        run = scenario.run(index, step, fault)
        assert any(each.kind == "fault" for each in run.steps), "the point was never reached"
        assert survivors(run) == set()
        assert "Traceback" not in run.errors
        assert "internal error" not in run.errors
        version = scenario.version_of(index)
        assert Catalog.check(index) == []
        if fault.startswith("SIG"):
            assert run.status == -signal.Signals[fault]
        else:
            assert (run.status, version) in ((3, "old"), (0, "new"))
        if fault != "SIGKILL" and version == "old":
            assert leftovers(index) == set()
        scenario.run_unharmed(index)
    assert seen == sorted(seen, key=["old", "new"].index), "a search went back to the old index"
    assert (seen[-1], scenario.version_of(index)) == ("new", "new")
    assert (Catalog.check(index), leftovers(index)) == ([], set())
    return run, version


@pytest.mark.parametrize(
    "point", ALL_POINTS if os.environ.get("ZETA_FAULTS") == "all" else QUICK_POINTS, ids=str
)
def test_a_fault_loses_nothing(rehearsed, tmp_path, record_property, point):
    scenario, rehearsal, _ = rehearsed(point.command)
    run, version = break_and_recover(scenario, tmp_path, point.step(rehearsal), point.fault)
    record_property("struck", next(step.what for step in run.steps if step.kind == "fault"))
    record_property("left", version)
    if point.role == "worker":
        assert version == "old"


@pytest.mark.parametrize(("command", "after", "left"), [("index", 0, "old"), ("update", 1, "new")])
def test_one_rename_is_the_commit(rehearsed, tmp_path, command, after, left):
    scenario, rehearsal, _ = rehearsed(command)
    (rename,) = [n for n, what in enumerate(rehearsal.disk_steps(), 1) if "rename" in what]
    _, version = break_and_recover(scenario, tmp_path, ["job", "disk", rename + after], "SIGKILL")
    assert version == left


@pytest.mark.parametrize("command", BOTH)
def test_files_are_synced_before_they_are_published(rehearsed, command):
    _, rehearsal, index = rehearsed(command)
    steps = [step.what for step in rehearsal.steps if step.kind == "disk"]
    rename = next(n for n, what in enumerate(steps) if "rename" in what)
    new = [
        path for path in index.iterdir() if f"open {path.name}" in steps or path.suffix == ".toc"
    ]
    assert len(new) > 5
    unsynced = {path.name for path in new if f"fsync {path.stat().st_ino}" not in steps[:rename]}
    assert unsynced <= {"zeta.lock"}
    assert steps[rename - 1] == steps[rename + 1] == f"fsync {index.stat().st_ino}"


def test_a_killed_first_build_does_not_block_the_folder(rehearsed, tmp_path):
    scenario, _, _ = rehearsed("index")
    run = scenario.run(tmp_path / "index", ["worker", "disk", 3], "SIGKILL")
    assert (run.status, survivors(run)) == (-signal.SIGKILL, set())
    scenario.run_unharmed(tmp_path / "index")
    assert (scenario.version_of(tmp_path / "index"), leftovers(tmp_path / "index")) == (
        "new",
        set(),
    )


def test_only_a_living_writer_holds_the_lock(rehearsed, tmp_path):
    scenario, _, _ = rehearsed("update")
    index = scenario.copy_index(tmp_path)
    command = [sys.executable, "-m", "indexer", "update", "-", "--index", index]
    with subprocess.Popen(command, stdin=subprocess.PIPE, bufsize=0) as writer:
        try:
            # This is more than a pipe holds, so it returns once the writer reads, under its lock.
            writer.stdin.write(b"003@ $01\n021A $aNever committed\n\n" * 40_000)
            with pytest.raises(IndexLockedError, match="another writer is running"):
                scenario.run_unharmed(index)
            assert scenario.version_of(index) == "old"
        finally:
            writer.kill()
            writer.wait(PATIENCE)
    scenario.run_unharmed(index)
    assert scenario.version_of(index) == "new"
