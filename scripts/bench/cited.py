"""Does a journal come first when it is named as other people's lists name it?

A list is a file of lines that each have a name, a tab, and the ZDB-IDs that are right for it.
"""

from __future__ import annotations

import random
import statistics
import time
import zlib
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple, cast

import click

from analyzers import fold
from indexer import Catalog, Query
from indexer.engines.protocol import Answer, Request, Snapshot
from indexer.finding import find
from indexer.keys.title_words import FUNCTION_WORDS
from indexer.query.plan import Term, Without, all_of, any_of
from indexer.record import unpack
from indexer.serial import Serial
from scripts.bench import tantivy_peer
from scripts.bench.measure import heading, ms, show

_TIMED = 300


class Cited(NamedTuple):
    name: str
    zdb_ids: frozenset[str]

    @property
    def is_set_aside(self) -> bool:
        """A third of the journals, the same in all lists. No rule is tuned on them."""
        return zlib.crc32(min(self.zdb_ids).encode()) % 3 == 0


class Shares(NamedTuple):
    first: float
    first_aside: float
    sure: float
    sure_and_right: float
    """Of those that are sure."""
    sure_when_removed: float
    plain: float
    bm25: float


class WithoutRecords:
    """A snapshot as if these records had been deleted."""

    def __init__(self, snapshot: Snapshot, ids: Sequence[str]) -> None:
        self._snapshot = snapshot
        self._others = Without(any_of(Term("id", each) for each in ids))

    def __getattr__(self, name: str) -> Any:
        return getattr(self._snapshot, name)

    def search(self, request: Request) -> Answer:
        plan = replace(request.plan, where=all_of([request.plan.where, self._others]))
        return self._snapshot.search(request._replace(plan=plan))


class Titles:
    """All titles of an index, read once."""

    def __init__(self, snapshot: Snapshot) -> None:
        self.by_zdb_id: dict[str, str] = {}
        self._namesakes: dict[str, list[str]] = defaultdict(list)
        for kept in snapshot.records():
            serial = Serial(unpack(kept.record))
            self.by_zdb_id[serial.zdb_id or serial.id] = title = serial.title
            self._namesakes[_letters(title)].append(serial.id)

    def with_namesakes(self, cited: Cited) -> list[str]:
        """The ids of the journal, and of all that have its title or the cited one."""
        titles = [cited.name, *(self.by_zdb_id.get(each, "") for each in cited.zdb_ids)]
        return [each for title in titles for each in self._namesakes.get(_letters(title), ())]


def read_list(path: Path, most: int | None) -> list[Cited]:
    rows = (line.split("\t") for line in path.read_text(encoding="utf-8").splitlines())
    names = [Cited(name, frozenset(ids.split())) for name, ids in rows]
    return random.Random(1).sample(names, most) if most and most < len(names) else names


def accuracy(catalog: Catalog, folder: Path, most: int | None = None) -> dict[str, Shares]:
    """For each list, and as the mean over lists. The index must hold the journals they name."""
    heading("Cited journals: the right one first, and how often that is sure")
    snapshot = catalog._snapshot()
    titles = Titles(snapshot)
    bm25 = tantivy_peer.best_title(titles.by_zdb_id) if tantivy_peer.is_installed() else None
    columns = ("first", "set aside", "sure", "then right", "if removed", "plain", "BM25")
    print(f"{'':<22}{'names':>7}", *(f"{column:>10}" for column in columns))
    results = {}
    for path in sorted(folder.glob("*.tsv")):
        names = read_list(path, most)
        results[path.stem] = _shares(catalog, names, titles, bm25)
        _row(path.stem, f"{len(names):,}", results[path.stem])
    lists = dict(results)
    for kinds in (("abbr",), ("title",), ("abbr", "title")):
        if rows := [shares for name, shares in lists.items() if name.startswith(kinds)]:
            label = f"mean of {', '.join(kinds)}"
            results[label] = Shares(*map(statistics.mean, zip(*rows, strict=True)))
            _row(label, "", results[label])
    return results


def speed(catalog: Catalog, titles: Sequence[str], folder: Path | None = None) -> None:
    """`titles` are some of the index's own, so this works on any index."""
    heading(f"Median time of a find among {len(catalog):,} titles, against a plain search")
    titles = titles[:_TIMED]
    texts = {"its titles": titles, "its titles, abbreviated": list(map(_abbreviated, titles))}
    for kind in ("title", "abbr"):
        texts[f"the lists {kind}-*"] = some_names(folder, kind) if folder else []
    plain = median_time(lambda text: catalog.search(Query.plain(text)), titles)
    show("Plain search for its titles", ms(plain))
    for label, names in texts.items():
        if names:
            taken = median_time(catalog.find, names)
            show(f"Find {label}", f"{ms(taken)}, {taken / plain:.1f} times")


def some_names(folder: Path, kind: str) -> list[str]:
    """As many from each list of that kind, and the same in every run."""
    paths = sorted(folder.glob(f"{kind}-*.tsv"))
    return [cited.name for path in paths for cited in read_list(path, _TIMED // len(paths))]


def some_titles(catalog: Catalog) -> list[str]:
    """Main titles, chosen at random and the same in every run."""
    size, rng = len(catalog), random.Random(1)
    places = sorted(rng.sample(range(size), min(size, _TIMED)))
    snapshot, wanted = catalog._snapshot(), set(places)
    records = (kept.record for place, kept in enumerate(snapshot.records()) if place in wanted)
    return [unpack(packed).first("021A", "a") or "" for packed in records]


def _shares(
    catalog: Catalog, names: list[Cited], titles: Titles, bm25: Callable[[str], str | None] | None
) -> Shares:
    def is_right(cited: Cited, hits: Sequence[Any]) -> bool:
        return bool(hits) and hits[0].serial.zdb_id in cited.zdb_ids

    def is_sure_when_removed(cited: Cited) -> bool:
        snapshot = WithoutRecords(catalog._snapshot(), titles.with_namesakes(cited))
        return find(cast(Snapshot, snapshot), cited.name, limit=1).sure

    founds = (catalog.find(cited.name, limit=1) for cited in names)
    rows = [
        (c, is_right(c, found.hits), found.sure) for c, found in zip(names, founds, strict=True)
    ]
    return Shares(
        share([right for _, right, _ in rows]),
        share([right for cited, right, _ in rows if cited.is_set_aside]),
        share([sure for _, _, sure in rows]),
        share([right for _, right, sure in rows if sure]),
        share([is_sure_when_removed(cited) for cited in names]),
        share([is_right(c, catalog.search(Query.plain(c.name), limit=1).hits) for c in names]),
        share([bm25(cited.name) in cited.zdb_ids for cited in names] if bm25 else []),
    )


def share(outcomes: Sequence[bool]) -> float:
    return sum(outcomes) / len(outcomes) if outcomes else float("nan")


def _row(label: str, count: str, shares: Shares) -> None:
    print(f"{label:<22}{count:>7}", *(f"{share:>10.1%}" for share in shares), flush=True)


def median_time(call: Callable[[str], object], texts: Sequence[str]) -> float:
    times = []
    for text in texts:
        started = time.perf_counter()
        call(text)
        times.append(time.perf_counter() - started)
    return statistics.median(times)


def _words(title: str) -> list[str]:
    words = "".join(char if char.isalnum() else " " for char in fold(title, umlauts=False)).split()
    return [word for word in words if word not in FUNCTION_WORDS] or words


def _letters(title: str) -> str:
    return "".join(_words(title))


def _abbreviated(title: str) -> str:
    words = _words(title)
    return " ".join(f"{w[:4]}." if len(w) > 6 and len(words) > 1 else w for w in words).title()


@click.command(help=__doc__)
@click.argument("index")
@click.argument(
    "lists", type=click.Path(exists=True, file_okay=False, path_type=Path), required=False
)
@click.option("--most", type=click.IntRange(1), help="Names of each list.  [default: all]")
@click.option("--time-only", is_flag=True, help="For an index that lacks the lists' journals.")
def main(index: str, lists: Path | None, most: int | None, time_only: bool) -> None:
    with Catalog.open(index) as catalog:
        speed(catalog, some_titles(catalog), lists)
        if lists and not time_only:
            accuracy(catalog, lists, most)


if __name__ == "__main__":
    main()
