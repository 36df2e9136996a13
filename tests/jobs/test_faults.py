"""Every kind of job is broken at seeded points while others search.

By default a few points run. ZETA_FAULTS=all runs more than 1,000, and ZETA_FAULTS=2/4 the second of
four equal shares of them. ZETA_FAULT_SEED picks other ones.
"""

import os
import random
import shutil
import signal
import subprocess
import sys
from contextlib import closing
from functools import cache
from itertools import product
from typing import NamedTuple

import pytest

from indexer import Catalog, IndexLockedError
from tests.jobs.editions import NEW, OLD, OLDER
from tests.jobs.faults import PATIENCE, Scenario, World, harvested, leftovers, roll_back, survivors
from tests.jobs.oai_server import serving

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(os.name != "posix", reason="needs signals and resource limits"),
]

SEED = os.environ.get("ZETA_FAULT_SEED", "0")


class Point(NamedTuple):
    """The fault comes in the `part`-th of so many equal `parts` of a role's steps of a kind."""

    command: str
    fault: str
    role: str
    kind: str
    part: int
    parts: int
    cold: bool = False

    def __str__(self):
        where = f"{self.role}-{self.kind}-{self.part + 1}of{self.parts}"
        return f"{self.command}-{self.fault}-{where}{'-cold' * self.cold}"

    def step(self, rehearsal):
        steps = len(rehearsal.steps_of(self.role, self.kind))
        if self.kind == "work":  # It differs from run to run, as the batches fall to the workers.
            steps = int(steps * (0.9 if self.role == "worker" else 0.95))
        assert steps >= self.parts, "two points would be the same"
        first, end = (steps * part // self.parts for part in (self.part, self.part + 1))
        return [self.role, self.kind, 1 + random.Random(f"{SEED} {self}").randrange(first, end)]


def spread(commands, faults, role, kind, parts, cold=False):
    combinations = product(commands, faults, range(parts))
    return [Point(command, fault, role, kind, n, parts, cold) for command, fault, n in combinations]


WITH_WORKERS = ("index", "update", "sync", "harvest")
COMMANDS = (*WITH_WORKERS, "rollback")
AT_THE_DISK = ["SIGKILL", "SIGINT", "full disk"]
ALL_POINTS = [
    *spread(["index"], AT_THE_DISK, "job", "disk", 40),
    *spread(["update", "sync"], AT_THE_DISK, "job", "disk", 54),
    *spread(["harvest"], AT_THE_DISK, "job", "disk", 72),
    *spread(["rollback"], AT_THE_DISK, "job", "disk", 24),
    *spread(COMMANDS, ["SIGTERM"], "job", "disk", 6),
    *spread(COMMANDS, ["SIGKILL", "SIGINT"], "job", "work", 12),
    *spread(WITH_WORKERS, ["SIGKILL", "SIGINT", "dead worker"], "worker", "work", 8),
    *spread(["index"], [*AT_THE_DISK, "dead worker"], "worker", "disk", 12),
    *spread(["index", "sync"], ["SIGINT"], "job", "work", 4, cold=True),
    *spread(["index", "sync"], ["SIGKILL", "dead worker"], "worker", "work", 2, cold=True),
]
QUICK_POINTS = [
    Point("index", "SIGKILL", "worker", "disk", 1, 4, cold=True),
    Point("index", "dead worker", "worker", "work", 3, 4),
    Point("index", "full disk", "worker", "disk", 2, 4),
    Point("update", "SIGINT", "job", "work", 4, 6),
    Point("update", "SIGTERM", "job", "disk", 1, 4),
    Point("sync", "full disk", "job", "disk", 0, 4),
    Point("sync", "SIGKILL", "job", "disk", 2, 4),
    Point("harvest", "dead worker", "worker", "work", 2, 4),
    Point("harvest", "full disk", "job", "disk", 2, 4),
    Point("rollback", "SIGINT", "job", "disk", 0, 4),
    Point("rollback", "SIGKILL", "job", "disk", 3, 4),
]


def chosen_points():
    if not (wanted := os.environ.get("ZETA_FAULTS")):
        return QUICK_POINTS
    share, shares = (1, 1) if wanted == "all" else map(int, wanted.split("/"))
    return ALL_POINTS[share - 1 :: shares]


@pytest.fixture(scope="module")
def world(tmp_path_factory):
    with closing(World(tmp_path_factory.mktemp("world"))) as world:
        yield world


@pytest.fixture(scope="module")
def rehearsed(world, tmp_path_factory):
    """For a command, its scenario, a run of it without a fault, and the index after that."""

    @cache
    def scenario_of(command):
        return Scenario(world, command, repository)

    @cache
    def rehearse(command, cold):
        scenario, index = scenario_of(command), world.old_index(tmp_path_factory.mktemp(command))
        with world.watched(index) as seen:
            run = scenario.run(index, cold=cold)
        assert (run.status, run.errors, seen[0], seen[-1]) == (0, "", OLD, scenario.path[-1])
        return scenario, run, index

    with serving() as repository:
        yield lambda command, cold=False: rehearse(command, cold)


def break_and_recover(scenario, folder, step, fault, cold=False):
    """Give the broken run and the edition that it left."""
    world, path = scenario.world, scenario.path
    index = world.old_index(folder)
    with world.watched(index) as seen:
        run = scenario.run(index, step, fault, cold)
        assert any(each.kind == "fault" for each in run.steps), "the point was never reached"
        assert survivors(run) == set()
        assert "Traceback" not in run.errors
        assert "internal error" not in run.errors
        left = world.edition_of(index)
        assert left in path
        assert Catalog.check(index) == []
        assert harvested(index) <= max(left, OLD), "the resume point is ahead of the records"
        if fault.startswith("SIG"):
            assert run.status == -signal.Signals[fault]
        else:
            assert run.status == (0 if left == path[-1] else 3), run.errors
        if fault != "SIGKILL" and left == OLD:
            assert leftovers(index) == set()
        copy = shutil.copytree(index, folder / "copy", copy_function=os.link)
        scenario.run_unharmed(index, left)
    assert seen == sorted(seen, key=path.index), "a search went back to an earlier edition"
    assert (seen[-1], world.edition_of(index)) == (path[-1], path[-1])
    assert (Catalog.check(index), leftovers(index)) == ([], set())

    # A rollback takes back all that the broken job did, or else the job before it.
    roll_back(copy, possible=left != OLDER)
    assert (world.edition_of(copy), harvested(copy)) == (OLD if left > OLD else OLDER, OLD)
    for each in (index, copy):
        shutil.rmtree(each)
    return run, left


@pytest.mark.parametrize("point", chosen_points(), ids=str)
def test_a_fault_loses_nothing(rehearsed, tmp_path, record_property, point):
    scenario, rehearsal, _ = rehearsed(point.command, point.cold)
    step = point.step(rehearsal)
    run, left = break_and_recover(scenario, tmp_path, step, point.fault, point.cold)
    record_property("struck", next(step.what for step in run.steps if step.kind == "fault"))
    record_property("left", left)
    if point.role == "worker" and point.fault != "full disk":  # which may come after the last write
        assert left != NEW


def test_there_are_a_thousand_points():
    assert len(set(ALL_POINTS)) >= 1000


@pytest.mark.parametrize("command", COMMANDS)
def test_one_rename_is_the_commit(rehearsed, tmp_path_factory, command):
    scenario, rehearsal, _ = rehearsed(command)
    steps = enumerate(rehearsal.steps_of("job", "disk"), 1)
    renames = [n for n, what in steps if "rename" in what]
    assert len(renames) == len(scenario.path) - 1
    for after, expected in enumerate(scenario.path[:2]):
        folder, step = tmp_path_factory.mktemp("rename"), ["job", "disk", renames[0] + after]
        assert break_and_recover(scenario, folder, step, "SIGKILL")[1] == expected


@pytest.mark.parametrize("command", COMMANDS)
def test_files_are_synced_before_they_are_published(rehearsed, command):
    _, rehearsal, index = rehearsed(command)
    steps = [step.what for step in rehearsal.steps if step.kind == "disk"]
    rename = max(n for n, what in enumerate(steps) if "rename" in what)
    new = [
        path for path in index.iterdir() if f"open {path.name}" in steps or path.suffix == ".toc"
    ]
    assert len(new) > 5
    unsynced = {path.name for path in new if f"fsync {path.stat().st_ino}" not in steps[:rename]}
    assert unsynced <= {"zeta.lock"}
    assert steps[rename - 1] == steps[rename + 1] == f"fsync {index.stat().st_ino}"


@pytest.mark.parametrize("command", ["index", "sync"])
def test_a_killed_first_build_does_not_block_the_folder(world, rehearsed, tmp_path, command):
    scenario, index = rehearsed(command)[0], tmp_path / "index"
    run = scenario.run(index, ["worker", "disk", 3], "SIGKILL")
    assert (run.status, survivors(run)) == (-signal.SIGKILL, set())
    scenario.run_unharmed(index)
    assert (world.edition_of(index), leftovers(index)) == (NEW, set())


def test_only_a_living_writer_holds_the_lock(world, rehearsed, tmp_path):
    scenario, index = rehearsed("update")[0], world.old_index(tmp_path)
    command = [sys.executable, "-m", "indexer", "update", "-", "--index", index]
    with subprocess.Popen(command, stdin=subprocess.PIPE, bufsize=0) as writer:
        try:
            # This is more than a pipe holds, so it returns once the writer reads, under its lock.
            writer.stdin.write(b"003@ $01\n021A $aNever committed\n\n" * 40_000)
            with pytest.raises(IndexLockedError, match="another writer is running"):
                scenario.run_unharmed(index)
            assert world.edition_of(index) == OLD
        finally:
            writer.kill()
            writer.wait(PATIENCE)
    scenario.run_unharmed(index)
    assert world.edition_of(index) == NEW
