"""What holdings add to a build, a sync and a search."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from statistics import median

from indexer import Catalog
from scripts.bench import iso2709, synthetic, workload
from scripts.bench.bench import Bench
from scripts.bench.measure import (
    heading,
    mb,
    medians_in_turns,
    ms,
    ratio,
    show,
    size_of,
    summary,
)


def with_holdings(bench: Bench) -> None:
    holdings = holdings_file(bench, "holdings", bench.marc)
    heading(described(bench, "holdings", bench.marc, holdings))
    alone, both = bench.built(bench.marc), bench.built(bench.marc, holdings)
    rounds = [(alone.round(number), both.round(number)) for number in range(bench.rounds)]
    without, builds = zip(*rounds, strict=True)
    show("Build of the titles alone", summary(without))
    show("Build with holdings", summary(builds))
    show("With holdings against titles alone", f"{ratio(builds, without)} times as long")
    show("Index", f"{mb(size_of(both.index))}, against {mb(size_of(alone.index))}")

    night = bench.night_after(holdings)
    syncs = [both.sync(bench.marc, night) for _ in range(bench.rounds)]
    show("Sync with 1% of the holdings changed", summary(syncs))
    show("That sync against the build with holdings", f"{ratio(syncs, builds)} times as long")
    with Catalog.open(both.index) as catalog:
        _questions(bench, catalog)


def two_sizes(bench: Bench) -> list[tuple[Path, Path]]:
    """The titles and holdings of the dump, and of a larger one."""
    large = bench.ready_made("large")
    titles = (
        bench.head(large, bench.held)
        if large
        else iso2709.write(synthetic.scaled(bench.marc, bench.held), bench.work / "held.mrc")
    )
    return [
        (bench.marc, holdings_file(bench, "holdings", bench.marc)),
        (titles, holdings_file(bench, "large-holdings", titles)),
    ]


def holdings_at_scale(bench: Bench) -> None:
    sizes = two_sizes(bench)
    heading(f"Memory with {described(bench, 'large-holdings', *sizes[1])}")
    counts, peaks = [iso2709.count(holdings) for _, holdings in sizes], []
    for files, count in zip(sizes, counts, strict=True):
        build = bench.built(*files).round()
        peaks.append(build.peak_bytes)
        show(f"Build with {count:,} holdings", summary([build]))
        show("Its index", mb(size_of(bench.built(*files).index)))
        show("Disk at the peak", mb(build.disk_bytes))
    growth = f"{peaks[1] / peaks[0]:.2f} times, for {counts[1] / counts[0]:.1f} times the holdings"
    show("Peak memory, large against small", growth)
    changes = iso2709.write(synthetic.change_file(*sizes[1]), bench.work / "changes.mrc")
    update = bench.built(*sizes[1]).update(changes)
    show("Update of the large one, with 0.1% of all records changed", summary([update]))
    sync = bench.built(*sizes[1]).sync(sizes[1][0], bench.night_after(sizes[1][1]))
    show("Sync of the large one, with 1% of the holdings changed", summary([sync]))


def holdings_file(bench: Bench, option: str, titles: Path) -> Path:
    path = bench.work / f"synthetic-{option}.mrc"
    if given := bench.ready_made(option):
        return given
    return path if path.exists() else iso2709.write(synthetic.holdings(iso2709.read(titles)), path)


def described(bench: Bench, option: str, titles: Path, holdings: Path) -> str:
    kind = "" if option in bench.given else "SYNTHETIC "
    return f"{iso2709.count(titles):,} titles and {iso2709.count(holdings):,} {kind}holdings"


def _questions(bench: Bench, catalog: Catalog) -> None:
    """For sampled titles: a word of the title, the title's holdings, and that word in one of
    the libraries that hold it."""
    rng, rows = random.Random(5), []
    for record in bench.sample:
        words = workload.bare_words(record)
        libraries = [holding.isil for holding in catalog.holdings(record.id) if holding.isil]
        if words and libraries:
            query, year = f'tit "{rng.choice(words)}"', rng.randint(1900, 2015)
            held = f"{query} und bestand {rng.choice(libraries)} {year}"
            calls: Iterable[Callable[[], object]] = (
                partial(workload.Search(query).on, catalog),
                partial(catalog.holdings, record.id, year=year),
                partial(workload.Search(held).on, catalog),
            )
            rows.append(medians_in_turns(tuple(calls), bench.rounds))
    if not rows:
        raise SystemExit("None of the sampled titles has a holding with an ISIL.")
    plain, *others = map(median, zip(*rows, strict=True))
    show(f"A plain search, median of {len(rows):,}", ms(plain))
    for name, taken in zip(("holdings()", "The search by library and year"), others, strict=True):
        show(f"{name} against it", f"{ms(taken)}, {taken / plain:.2f} times as long")
