"""The nightly job beside Zebra: the first build, searches, the next night, and a month of them."""

from __future__ import annotations

from functools import partial
from statistics import median

from indexer import Catalog
from scripts.bench import workload, zebra
from scripts.bench.bench import Bench
from scripts.bench.measure import (
    ZETA,
    heading,
    mb,
    medians_in_turns,
    ms,
    ratio,
    run,
    show,
    size_of,
    summary,
)

_REPEATS = 41


def against_zebra(bench: Bench) -> None:
    heading("Zebra with ICU, both from the same ISO 2709 file")
    if not zebra.is_installed():
        print("Not installed: it needs Debian's idzebra-2.0 and yaz.")
        return
    theirs, ours = bench.race
    show("Zebra's build", summary(theirs))
    show("Our build", summary(ours))
    show("Our build against Zebra's", f"{ratio(theirs, ours)} times as fast")
    index, dump = bench.built(bench.marc).index, bench.marc.stat().st_size
    for whose, folder in (("Zebra's", bench.work / "zebra/register"), ("Our", index)):
        size = size_of(folder)
        show(f"{whose} index against the dump", f"{mb(size)}, {size / dump:.2f} times")
    with zebra.client(bench.work / "zebra") as client, Catalog.open(index) as catalog:
        _compare_terms(client, catalog)
        for name, query in zebra.QUERIES.items():
            fetch = partial(client.search, query)
            search = workload.STANDARD[name]
            first, again = partial(search.on, catalog), partial(search.again_on, catalog)
            calls = first, fetch, again, partial(fetch, raw=True)
            total, hits, *_ = (call() for call in calls)
            own, marc, kept, raw = medians_in_turns(calls, _REPEATS)
            show(f"{name}, fetching ten hits of {total:,}", f"{ms(own)}; keys kept {ms(kept)}")
            for form, taken in (("as MARC", marc), ("raw", raw)):
                label = f"  Zebra, ten of {hits:,} {form}"
                show(label, f"{ms(taken)}; we are {taken / own:.2f} times as fast")


def next_night(bench: Bench) -> None:
    heading("zeta sync to the next night")
    build = bench.built(bench.marc)
    builds = dict(zip(("Zebra's", "our"), bench.race, strict=True)) if zebra.is_installed() else {}
    builds.setdefault("our", [build.round(number) for number in range(bench.rounds)])
    night = bench.ready_made("next") or bench.night_after(bench.marc)
    syncs = [build.sync(night) for _ in range(bench.rounds)]
    show("Sync", summary(syncs))
    for whose, runs in builds.items():
        show(f"Sync against {whose} build", f"{ratio(runs, syncs)} times as fast")


def many_nights(bench: Bench) -> None:
    heading(f"{bench.nights} SYNTHETIC nights of zeta sync")
    build, night, syncs = bench.built(bench.marc), bench.marc, []
    index = build.copy()
    for number in range(1, bench.nights + 1):
        night = bench.night_after(night, number)
        syncs.append(run(*ZETA, "sync", night, "--index", index))
    times = [each.seconds for each in syncs]
    for name, taken in (("Median", median(times)), ("Longest", max(times))):
        show(f"{name} sync", f"{taken:.1f} s, {taken / build.round().seconds:.1%} of a build")
    # A build of the first night stands for one of the last, as their sizes and words are alike.
    with Catalog.open(build.index) as fresh, Catalog.open(index) as synced:
        before, after = fresh.info(), synced.info()
        show("Segments", f"{after['segments']}, against {before['segments']} when fresh")
        show("Size against a fresh build", f"{after['bytes'] / before['bytes']:.2f} times")
        standard = list(workload.STANDARD.values()) * 10
        for name, searches in (("Mixed", bench.mixed), ("Standard", standard)):
            slower = workload.slowdowns(fresh, synced, searches, bench.rounds)
            show(f"{name} searches against a fresh build", f"{median(slower):.2f} times as long")


def _compare_terms(client: zebra.Client, catalog: Catalog) -> None:
    """Ask both for the most frequent of each key's first terms: has Zebra done the same work?"""
    for key in zebra.PROBED:
        if terms := catalog.scan(key, "", limit=2000):
            _, total, term = max((text.isalnum(), count, text) for text, count in terms)
            hits = client.search(zebra.probe(key, term))
            show(f"Did it index the terms? {key} {term[:25]}", f"{hits:,} hits; we have {total:,}")
            if key == "tit" and not hits:
                raise SystemExit("Zebra did not index what it was given; its time means nothing.")
