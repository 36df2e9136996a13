"""What the parts of one run share. Each thing is made when the first part needs it."""

from __future__ import annotations

import os
import shutil
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from pathlib import Path

from analyzers import display_text
from indexer import Catalog, Record
from scripts.bench import corpus, iso2709, synthetic, workload, zebra
from scripts.bench.measure import ZETA, Run, run

_SAMPLE = 1000
WHOLE_ZDB = 2_100_000


class Build:
    """An index of some files, built from nothing in each round."""

    def __init__(self, files: tuple[Path, ...], folder: Path) -> None:
        self._files, self._folder = files, folder
        self._runs: list[Run] = []

    def round(self, number: int = 0) -> Run:
        while len(self._runs) <= number:
            folder = self._folder.with_name("again") if self._runs else self._folder
            self._runs.append(run(*ZETA, "index", *self._files, "--index", folder))
            shutil.rmtree(self._folder.with_name("again"), ignore_errors=True)
        return self._runs[number]

    @property
    def index(self) -> Path:
        self.round()
        return self._folder

    def copy(self) -> Path:
        """One to change, until the next is made. Files never change, so links will do."""
        folder = self._folder.with_name("copy")
        shutil.rmtree(folder, ignore_errors=True)
        return shutil.copytree(self.index, folder, copy_function=os.link)

    def update(self, changes: Path) -> Run:
        return run(*ZETA, "update", changes, "--index", self.copy())

    def sync(self, *files: Path) -> Run:
        return run(*ZETA, "sync", *files, "--index", self.copy())


@dataclass
class Bench:
    dump: Path
    work: Path
    rounds: int = 3
    nights: int = 30
    scale: int | None = None
    held: int = 500_000
    cited: Path | None = None
    references: Path | None = None
    solr: str | None = None
    given: dict[str, Path] = field(default_factory=dict)
    """Ready-made files, by the name of their option."""
    _builds: dict[tuple[Path, ...], Build] = field(default_factory=dict)

    def built(self, *files: Path) -> Build:
        return self._builds.setdefault(files, Build(files, self.work / f"zeta-{len(self._builds)}"))

    @property
    def build(self) -> Run:
        return self.built(self.dump).round()

    @property
    def index(self) -> Path:
        return self.built(self.dump).index

    @cached_property
    def catalog(self) -> Catalog:
        return Catalog.open(self.index)

    @cached_property
    def race(self) -> tuple[list[Run], list[Run]]:
        """Zebra's builds of `marc` and ours, in turns."""
        ours = self.built(self.marc)
        rounds = [
            (zebra.build(self.marc, self.work / "zebra"), ours.round(number))
            for number in range(self.rounds)
        ]
        return [theirs for theirs, _ in rounds], [own for _, own in rounds]

    @cached_property
    def marc(self) -> Path:
        """The dump as plain ISO 2709, which Zebra reads and the other files are derived from."""
        return corpus.as_marc(self.dump, self.work / "dump.mrc")

    @cached_property
    def large(self) -> Path:
        if given := self.ready_made("large"):
            return self.head(given, self.scale) if self.scale else given
        records = synthetic.scaled(self.marc, self.scale or WHOLE_ZDB)
        return iso2709.write(records, self.work / "large.mrc")

    def ready_made(self, option: str) -> Path | None:
        given = self.given.get(option)
        return given and corpus.as_marc(given, self.work / f"{option}.mrc")

    def head(self, marc: Path, size: int) -> Path:
        return iso2709.write(islice(iso2709.read(marc), size), self.work / f"first-{size}.mrc")

    def night_after(self, marc: Path, night: int = 1) -> Path:
        """It lasts until the night after next is made."""
        records = synthetic.next_night(iso2709.read(marc), night)
        return iso2709.write(records, self.work / f"night-{night % 2}.mrc")

    @cached_property
    def sample(self) -> list[Record]:
        return corpus.sample(self.dump, _SAMPLE)

    @cached_property
    def mixed(self) -> list[workload.Search]:
        return workload.mixed(self.sample)

    @cached_property
    def titles(self) -> list[str]:
        """The main titles of the sample."""
        return [display_text(title) for each in self.sample if (title := each.first("021A", "a"))]

    def rate(self, seconds: float) -> str:
        return f"{seconds:,.1f} s, {len(self.catalog) / seconds:,.0f} records/s"
