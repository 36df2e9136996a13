"""The size of the whole ZDB, with synthetic records: building, searching and updating."""

from __future__ import annotations

import os
import random
import shutil
import statistics
from collections.abc import Iterator
from pathlib import Path

from indexer import Catalog, Record
from indexer.jobs.tasks import deletion
from scripts.bench import corpus, workload
from scripts.bench.bench import Bench
from scripts.bench.measure import ZETA, heading, mb, ms, run, show, size_of
from scripts.bench.peers import show_latencies

_UPDATES = 100
_RECORDS_A_CHANGE = 210  # 10,000 changes to 2.1 million titles


def at_scale(bench: Bench) -> None:
    heading(f"{bench.scale:,} SYNTHETIC records")
    index, builds = bench.work / "scaled", []
    for size in (bench.scale // 10, bench.scale):
        dump = corpus.write(corpus.scaled(bench.dump, size), bench.work / "scaled.dat")
        build = run(*ZETA, "index", dump, "--index", index)
        builds.append(build.seconds)
        rate = f"{build.seconds:,.1f} s, {size / build.seconds:,.0f} records/s"
        show(f"Build of {size:,}", f"{rate}, peak {mb(build.peak_bytes)}")
    show("Time a record, large against small", f"{builds[1] / builds[0] / 10:.2f} times")
    with Catalog.open(index) as catalog:
        show("Index", f"{mb(size_of(index))} in {catalog.info()['segments']} segments")
        show_latencies("Mixed searches", catalog, bench)
    for name, search in workload.STANDARD.items():
        facets = [f"--facet={facet}" for facet in search.facets]
        command = (*ZETA, "search", search.query, "--sort", search.sort, *facets, "--index", index)
        taken = statistics.median(run(*command).seconds for _ in range(5))
        show(f"zeta search as a whole process: {name}", ms(taken))
    _updates(bench, index, rebuild=builds[1])


def _updates(bench: Bench, fresh: Path, rebuild: float) -> None:
    index = shutil.copytree(fresh, bench.work / "updated", copy_function=os.link)
    rng, size, times = random.Random(4), bench.scale // _RECORDS_A_CHANGE, []
    templates = corpus.sample(bench.dump, size)
    for number in range(_UPDATES):
        changes = _changes(templates, bench.scale + number * size, rng)
        file = corpus.write(changes, bench.work / "changes.dat")
        times.append(run(*ZETA, "update", file, "--index", index).seconds)
    summary = {"first": times[0], "median": statistics.median(times)}
    for name, taken in (summary | {"mean": statistics.mean(times), "longest": max(times)}).items():
        label = f"{_UPDATES} updates of {size:,} changes: {name}"
        show(label, f"{taken:.1f} s, {taken / rebuild:.1%} of a rebuild")

    with Catalog.open(fresh) as before, Catalog.open(index) as after:
        rounds = [
            [sum(workload.latencies(c, bench.mixed)) for c in (before, after)] for _ in range(2)
        ]
        ratio = rounds[-1][1] / rounds[-1][0]
        segments = after.info()["segments"]
    show(
        "Mixed searches after them, against the fresh build",
        f"{ratio:.2f} times; {segments} segments",
    )


def _changes(templates: list[Record], next_number: int, rng: random.Random) -> Iterator[Record]:
    """Eight in ten replace a record, one adds a record, one deletes a record."""
    for place, number in enumerate(rng.sample(range(next_number), len(templates))):
        if place % 10 == 0:
            yield deletion(corpus.synthetic_id(number))
        else:
            new = place % 10 == 1
            yield corpus.synthetic(templates[place], next_number + place if new else number, rng)
