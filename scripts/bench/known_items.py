"""Does a title, typed as bare words, bring that title first?"""

from __future__ import annotations

from collections import Counter

from analyzers import display_text
from indexer import Hit, QueryError, Record
from scripts.bench import corpus
from scripts.bench.bench import Bench
from scripts.bench.measure import heading, show
from scripts.bench.workload import bare_words


def known_items(bench: Bench) -> None:
    heading("Known-item search: the main title as bare ASCII words, in the query language")
    same_words, misses = 0, []
    for record in bench.sample:
        typed = " ".join(bare_words(record))
        try:
            first: Hit | None = next(iter(bench.catalog.search(typed, limit=1).hits), None)
        except QueryError:
            first = None
        same_words += first is not None and bare_words(first.record) == bare_words(record)
        if first is None or _title(first.record) != _title(record):
            misses.append(f"{_title(record)!r} brought {first and first.title!r}")
    size = len(bench.sample)
    show("The first hit has that title, letter for letter", f"{1 - len(misses) / size:.1%}")
    show("The first hit's title is typed the same", f"{same_words / size:.1%}")
    show("The most that any order reaches, letter for letter", f"{_best_possible(bench):.1%}")
    for miss in misses:
        print(f"  {miss}")


def _best_possible(bench: Bench) -> float:
    """Of titles that are typed the same only one can be first, at best the most frequent one."""
    titles = Counter((" ".join(bare_words(r)), _title(r)) for r in corpus.titles(bench.dump))
    most: Counter[str] = Counter()
    for (typed, _), count in titles.items():
        most[typed] = max(most[typed], count)
    return most.total() / titles.total()


def _title(record: Record) -> str:
    return display_text(record.first("021A", "a") or "")
