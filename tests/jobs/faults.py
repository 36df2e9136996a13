"""Jobs to break, the points to break them at, and readers who watch meanwhile."""

import json
import os
import shutil
import subprocess
import sys
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

import psutil

from indexer import Catalog
from indexer.engines.whoosh.manifest import Manifest

QUERIES = (
    "tit ?",
    "tit alt",
    'tit "neu band"',
    "tst zeitschrift 1?",
    "eja 1990-1994 nicht tit alt",
)
PATIENCE = 120


class Step(NamedTuple):
    pid: int
    role: str
    kind: str
    what: str


class Run(NamedTuple):
    status: int
    errors: str
    steps: list[Step]

    def count(self, role, kind):
        """The steps of that kind that the busiest process in that role took."""
        counts = Counter(step.pid for step in self.steps if (step.role, step.kind) == (role, kind))
        return max(counts.values(), default=0)

    def disk_steps(self):
        return [step.what for step in self.steps if (step.role, step.kind) == ("job", "disk")]


class Scenario:
    """An index, and a job that takes it from the `old` answers to the `new` ones."""

    def __init__(self, command, folder):
        self.command = command
        self._template = folder / "old"
        old = {number: _title(number, "alt") for number in range(400)}
        changes = {number: _title(number, "neu") for number in range(250, 500)}
        changes |= {number: f"003@ $0{number}\n009@ $bd\n" for number in range(0, 250, 5)}
        final = [text for text in (old | changes).values() if "009@" not in text]
        delivered = final if command == "index" else [*changes.values()]
        self.files = _write(folder / "delivery", delivered)
        self.old = _answers_of_build(self._template, _write(folder / "first", [*old.values()]))
        self.new = _answers_of_build(folder / "new", _write(folder / "final", final))

    def copy_index(self, folder):
        return Path(shutil.copytree(self._template, folder / "index"))

    def run(self, index, point=None, fault=None):
        """Run the real command, with the saboteur in it and in its workers."""
        log = index.with_name("steps.jsonl")
        plan = {"index": str(index), "log": str(log), "point": point, "fault": fault}
        path = [str(Path(__file__).with_name("saboteur")), os.environ.get("PYTHONPATH")]
        arguments = [self.command, *self.files, "--index", index, "--workers", "2"]
        # The errors come through a pipe that workers share, so this also waits for the workers.
        done = subprocess.run(
            [sys.executable, "-B", "-m", "indexer", *arguments],
            env=os.environ
            | {
                "PYTHONPATH": os.pathsep.join(filter(None, path)),
                "SABOTEUR_PLAN": json.dumps(plan),
            },
            capture_output=True,
            text=True,
            timeout=PATIENCE,
        )
        steps = [Step(*json.loads(line)) for line in log.read_text().splitlines()]
        return Run(done.returncode, done.stderr, steps)

    def run_unharmed(self, index):
        if self.command == "index":
            return Catalog.build(index, self.files)
        with Catalog.open(index) as catalog:
            return catalog.update(self.files)

    def version(self, catalog, query):
        answer = _answer(catalog, query)
        assert answer in (self.old[query], self.new[query]), f"wrong answer to {query}"
        return "old" if answer == self.old[query] else "new"

    def version_of(self, index):
        with Catalog.open(index) as catalog:
            (version,) = {self.version(catalog, query) for query in QUERIES}
        return version

    @contextmanager
    def watched(self, index):
        """Search all the while, in turn through a long-lived catalog and a newly opened one."""
        seen, stop = [], threading.Event()

        def watch(lasting):
            last_round = False
            while not last_round:
                last_round = stop.is_set()
                for query in QUERIES:
                    seen.append(self.version(lasting, query))
                    with Catalog.open(index) as fresh:
                        seen.append(self.version(fresh, query))
                    stop.wait(0.02)

        with Catalog.open(index) as catalog, ThreadPoolExecutor(1) as thread:
            watching = thread.submit(watch, catalog)
            try:
                yield seen
            finally:
                stop.set()
            watching.result()


def leftovers(index):
    """The files in the folder that its newest commit does not need."""
    newest = max(int(path.stem.rpartition("_")[2]) for path in index.glob("*.toc"))
    manifest = index / f"zeta-{newest}.json"
    needed = {*Manifest.read(manifest).files, manifest.name, "zeta-index", "zeta.lock"}
    return {path.name for path in index.iterdir()} - needed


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


def _title(number, word):
    year = 1985 + (number + len(word) + ord(word[0])) % 15
    return f"003@ $0{number}\n011B $a{year}\n021A $aZeitschrift {number} {word} Band\n"


def _write(folder, records):
    """Several files make several batches, so that each worker gets some."""
    folder.mkdir()
    for part in range(6):
        (folder / f"{part}.pp").write_text("\n".join(records[part::6]))
    return sorted(folder.iterdir())


def _answer(catalog, query):
    result = catalog.search(query, limit=None, sort="title", facets=["eja"])
    return result.total, [(hit.id, hit.title) for hit in result.hits], result.facets


def _answers_of_build(index, files):
    Catalog.build(index, files)
    with Catalog.open(index) as catalog:
        return {query: _answer(catalog, query) for query in QUERIES}
