"""Jobs to break, the means to break them, and readers who watch meanwhile."""

import json
import os
import shutil
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

import psutil
import pytest

from indexer import Catalog, StorageError
from indexer.engines.whoosh.manifest import Manifest
from tests.jobs import editions
from tests.jobs.editions import NEW, OLD, OLDER, QUESTIONS
from tests.jobs.oai_server import PREFIX, Item

PATIENCE = 120
SABOTEUR = Path(__file__).with_name("saboteur")


class Step(NamedTuple):
    pid: int
    role: str
    kind: str
    what: str


class Run(NamedTuple):
    status: int
    errors: str
    steps: list[Step]

    def steps_of(self, role, kind):
        return [step.what for step in self.steps if (step.role, step.kind) == (role, kind)]


class World:
    """Each edition's files and right answers, an index of the old one, and the nursery."""

    def __init__(self, folder):
        self.folder, self.files, self.answers = folder, {}, {question: [] for question in QUESTIONS}
        for edition in range(NEW + 1):
            records = [*editions.whole(edition).values()]
            self.files[edition] = editions.write(folder / f"edition-{edition}", records)
            Catalog.build(folder / "fresh", self.files[edition])
            with Catalog.open(folder / "fresh") as catalog:
                for question, answers in self.answers.items():
                    answers.append(editions.answer(catalog, question))
                    assert answers[-1] not in answers[:-1], question
        for edition in (OLDER, OLD):
            Catalog.build(folder / "old", self.files[edition])
        self.nursery = subprocess.Popen(
            [sys.executable, "-B", SABOTEUR / "nursery.py", *self.files[OLD]],
            env=_environment(),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )

    def close(self):
        self.nursery.communicate(timeout=PATIENCE)

    def old_index(self, folder):
        """It has the older edition to roll back to."""
        return Path(shutil.copytree(self.folder / "old", folder / "index"))

    def edition(self, catalog, question):
        answer = editions.answer(catalog, question)
        assert answer in self.answers[question], f"wrong answer to {question}"
        return self.answers[question].index(answer)

    def edition_of(self, index):
        with Catalog.open(index) as catalog:
            (edition,) = {self.edition(catalog, question) for question in QUESTIONS}
        return edition

    @contextmanager
    def watched(self, index):
        """Ask all the while, in turn through a long-lived catalog and a newly opened one."""
        seen, stop = [], threading.Event()

        def watch(lasting):
            last_round = False
            while not last_round:
                last_round = stop.is_set()
                for question in QUESTIONS:
                    seen.append(self.edition(lasting, question))
                    stop.wait(0.02)
                with Catalog.open(index) as fresh:
                    seen.append(self.edition(fresh, QUESTIONS[len(seen) % len(QUESTIONS)]))

        with Catalog.open(index) as catalog, ThreadPoolExecutor(1) as thread:
            seen.append(self.edition(catalog, QUESTIONS[0]))
            watching = thread.submit(watch, catalog)
            try:
                yield seen
            finally:
                stop.set()
            watching.result()


class Scenario:
    """A job that takes the old index along a `path` of editions."""

    def __init__(self, world, command, repository):
        self.world, self.command, self._repository = world, command, repository
        self.path = {"rollback": [OLD, OLDER], "harvest": [*range(OLD, NEW + 1)]}.get(
            command, [OLD, NEW]
        )
        self._files, later = world.files[NEW], range(OLD + 1, NEW + 1)
        if command == "update":
            records = [text for edition in later for text in editions.changes(edition).values()]
            self._files = editions.write(world.folder / "changes", records)
        elif command == "harvest":  # An edition a day, and no list may hold two.
            repository.most_records = len(editions.changes(NEW))
            repository.page_size = repository.most_records // 2
            repository.items = {
                (name, edition): Item(name, _released(edition), text, False, "zdb")
                for edition in later
                for name, text in editions.changes(edition).items()
            }

    def run(self, index, point=None, fault=None, cold=False):
        """Run the real command, with the saboteur in it and in its workers.

        A `cold` run starts its interpreters as a user's does, and takes ten times as long.
        """
        log = index.with_name("steps.jsonl")
        plan = {"index": str(index), "log": str(log), "point": point, "fault": fault}
        arguments = [self.command, "--index", str(index)]
        if self.command != "rollback":
            sources = [self._address()] if self.command == "harvest" else map(str, self._files)
            arguments += [*sources, "--workers", "2"]
        if cold:
            # The errors come through a pipe that workers share, so this also waits for them.
            done = subprocess.run(
                [sys.executable, "-B", "-m", "indexer", *arguments],
                env=_environment() | {"SABOTEUR_PLAN": json.dumps(plan)},
                capture_output=True,
                text=True,
                timeout=PATIENCE,
            )
            status, errors = done.returncode, done.stderr
        else:
            print(json.dumps([arguments, plan]), file=self.world.nursery.stdin, flush=True)
            status, errors = json.loads(self.world.nursery.stdout.readline())
        steps = [Step(*json.loads(line)) for line in log.read_text().splitlines()]
        return Run(status, errors, steps)

    def run_unharmed(self, index, left=OLD):
        """`left` is the edition that the index has."""
        if self.command in ("index", "sync"):
            {"index": Catalog.build, "sync": Catalog.sync}[self.command](index, self._files)
        elif self.command == "rollback":
            roll_back(index, possible=left == OLD)
        else:
            with Catalog.open(index) as catalog:
                if self.command == "update":
                    catalog.update(self._files)
                else:
                    catalog.harvest(self._address(), prefix=PREFIX)

    def _address(self):
        """Each harvest finds the server as the first did."""
        self._repository.now = datetime(2001, 1, NEW + 1)
        self._repository.requests.clear()
        return self._repository.url


def roll_back(index, possible):
    if possible:
        Catalog.rollback(index)
    else:
        with pytest.raises(StorageError, match="no earlier state"):
            Catalog.rollback(index)


def harvested(index):
    """The last edition that the next harvest will not fetch again."""
    with Catalog.open(index) as catalog:
        resume_point = max(catalog.info()["harvests"].values(), default="")
    return max(
        (each for each in range(OLD + 1, NEW + 1) if _released(each) < resume_point), default=OLD
    )


def leftovers(index):
    """The files in the folder that neither its newest commit nor a rollback needs."""
    newest = max(int(path.stem.rpartition("_")[2]) for path in index.glob("*.toc"))
    needed = Manifest.read(index / f"zeta-{newest}.json").needed
    return {path.name for path in index.iterdir()} - needed - {"zeta-index", "zeta.lock"}


def survivors(run):
    """The processes of a run that will not end."""
    pids, deadline = {step.pid for step in run.steps}, time.monotonic() + PATIENCE
    while (alive := set(filter(_is_alive, pids))) and time.monotonic() < deadline:
        time.sleep(0.02)
    return alive


def _is_alive(pid):
    with suppress(psutil.NoSuchProcess):
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    return False


def _released(edition):
    return f"2001-01-0{edition}T05:00:00Z"


def _environment():
    path = os.pathsep.join(filter(None, [str(SABOTEUR), os.environ.get("PYTHONPATH")]))
    return os.environ | {"PYTHONPATH": path, "OPENBLAS_NUM_THREADS": "1"}
