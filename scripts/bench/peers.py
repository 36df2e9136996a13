"""Building and searching beside Whoosh's own code, tantivy and Solr."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from statistics import geometric_mean
from typing import Any

from indexer import Catalog
from indexer.engines.whoosh.segment import ORDER
from indexer.keys.document import Document, make_document
from indexer.query.languages.winibw import parse
from indexer.query.planning.planner import make_plan
from scripts.bench import cited, corpus, references, stock_whoosh, tantivy_peer, workload
from scripts.bench.bench import Bench
from scripts.bench.measure import (
    ZETA,
    heading,
    mb,
    median_seconds,
    ms,
    percentile,
    ratio,
    run,
    seconds,
    show,
    size_of,
    summary,
)

# isort: split
from whoosh import sorting


def own(bench: Bench) -> None:
    heading("zeta")
    show("Build", f"{bench.rate(bench.build.seconds)}, peak {mb(bench.build.peak_bytes)}")
    show("Index", f"{len(bench.catalog):,} records, {mb(size_of(bench.index))}")
    show_latencies("Mixed searches", bench.catalog, bench)


def finding(bench: Bench) -> None:
    cited.speed(bench.catalog, bench.titles, bench.cited)
    if bench.cited:
        cited.accuracy(bench.catalog, bench.cited)


def whole_references(bench: Bench) -> None:
    if bench.references:
        references.report(bench.catalog, bench.references, bench.cited)
    else:
        heading("Whole references: left out, as it needs --references")


def against_whoosh(bench: Bench) -> None:
    heading("Whoosh's own writer and searcher")
    index = stock_whoosh.create(bench.work / "whoosh", bench.catalog.profile)

    def build() -> None:
        with index.writer(limitmb=1024) as writer:
            stock_whoosh.add(writer, _documents(bench))

    _show_build(bench, seconds(build))
    size = size_of(bench.work / "whoosh")
    show("Index", f"{mb(size)}; ours is {size_of(bench.index) / size:.2f} times that")
    with index.searcher() as searcher:
        searches = {
            name: partial(_whoosh_search, searcher, search, bench.catalog)
            for name, search in workload.STANDARD.items()
        }
        _show_searches(bench, {n: (s(), median_seconds(s, 3)) for n, s in searches.items()})


def against_tantivy(bench: Bench) -> None:
    heading("tantivy, given our keys (their making is not counted)")
    if not tantivy_peer.is_installed():
        print("Not installed.")
        return
    folder = bench.work / "tantivy"
    index, taken = tantivy_peer.build(_documents(bench), folder, bench.catalog.profile)
    _show_build(bench, taken)
    show("Index", mb(size_of(folder)))
    searches = tantivy_peer.searches(index)
    _show_searches(bench, {n: (s(), median_seconds(s, 21)) for n, s in searches.items()})


def on_solr(bench: Bench) -> None:
    heading("The Solr engine on two shards; 'we' and 'ours' mean the default engine")
    if not bench.solr:
        print("Left out: give --solr URL.")
        return
    build = run(*ZETA, "index", bench.dump, "--index", bench.solr, "--shards", 2, "--allow-shrink")
    _show_build(bench, build.seconds)
    with Catalog.open(bench.solr) as catalog:
        show_latencies("Mixed searches, each asked once", catalog, bench)
        searches = {name: partial(s.on, catalog) for name, s in workload.STANDARD.items()}
        _show_searches(bench, {n: (s(), median_seconds(s, 21)) for n, s in searches.items()})


def from_marc(bench: Bench) -> None:
    heading("Building from ISO 2709 and from PICA+, both uncompressed")
    pica = corpus.write(corpus.titles(bench.dump), bench.work / "dump.dat")
    rounds = [
        [bench.built(dump).round(number) for dump in (pica, bench.marc)]
        for number in range(bench.rounds)
    ]
    plain, marc = zip(*rounds, strict=True)
    show("PICA+", summary(plain))
    show("ISO 2709", f"{summary(marc)}; {ratio(marc, plain)} times as long")


def show_latencies(label: str, catalog: Catalog, bench: Bench) -> None:
    times = workload.latencies(catalog, bench.mixed)
    shares = ", ".join(f"{share}% {ms(percentile(times, share))}" for share in (50, 95, 99))
    show(f"{label} ({len(times):,})", shares)


def _documents(bench: Bench) -> Iterator[Document]:
    profile = bench.catalog.profile
    return (make_document(record, profile) for record in corpus.titles(bench.dump))


def _whoosh_search(searcher: Any, search: workload.Search, catalog: Catalog) -> int:
    keys = catalog.profile.keys
    query = stock_whoosh.translate(
        make_plan(parse(search.query, keys), keys).where, searcher.reader()
    )
    facets = {
        name: sorting.FieldFacet(name, allow_overlap=True, maptype=sorting.Count)
        for name in search.facets
    }
    order = ORDER if search.sort == "title" else None
    results = searcher.search(query, limit=10, sortedby=order, groupedby=facets or None)
    for hit in results:
        hit.fields()
    return len(results)


def _show_build(bench: Bench, taken: float) -> None:
    show("Build", f"{bench.rate(taken)}; we are {taken / bench.build.seconds:.2f} times as fast")


def _show_searches(bench: Bench, theirs: dict[str, tuple[int, float]]) -> None:
    ratios = []
    for name, (hits, taken) in theirs.items():
        search: Callable[[], int] = partial(workload.STANDARD[name].on, bench.catalog)
        total, ours = search(), median_seconds(search, 21)
        ratios.append(taken / ours)
        show(
            f"{name}: {hits:,} hits, ours {total:,}",
            f"{ms(taken)}, ours {ms(ours)}: {ratios[-1]:.2f} times as fast",
        )
    show("Geometric mean", f"we are {geometric_mean(ratios):.2f} times as fast")
