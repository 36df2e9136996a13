"""What the parts of one run share. Each thing is made when the first part needs it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from indexer import Catalog, Record
from scripts.bench import corpus, workload
from scripts.bench.measure import ZETA, Run, run

_SAMPLE = 1000


@dataclass
class Bench:
    dump: Path
    work: Path
    scale: int
    solr: str | None

    @cached_property
    def build(self) -> Run:
        return run(*ZETA, "index", self.dump, "--index", self.work / "zeta")

    def build_again(self, dump: Path) -> Run:
        return run(*ZETA, "index", dump, "--index", self.work / "again")

    @cached_property
    def index(self) -> Path:
        _ = self.build
        return self.work / "zeta"

    @cached_property
    def catalog(self) -> Catalog:
        return Catalog.open(self.index)

    @cached_property
    def marc(self) -> Path:
        return corpus.write(corpus.titles(self.dump), self.work / "dump.mrc", "marc")

    @cached_property
    def sample(self) -> list[Record]:
        return corpus.sample(self.dump, _SAMPLE)

    @cached_property
    def mixed(self) -> list[workload.Search]:
        return workload.mixed(self.sample)

    def rate(self, seconds: float) -> str:
        return f"{seconds:,.1f} s, {len(self.catalog) / seconds:,.0f} records/s"
