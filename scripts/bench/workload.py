"""The queries to measure with."""

from __future__ import annotations

import random
import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from unidecode import unidecode

from analyzers import display_text
from analyzers.characters import TRANSLITERATION_SIGNS
from indexer import Catalog, Record
from indexer.engines.whoosh import WhooshEngine
from scripts.bench.measure import seconds


class Search(NamedTuple):
    query: str
    sort: str = "relevance"
    facets: tuple[str, ...] = ()

    def on(self, catalog: Catalog) -> int:
        """As if for the first time: a repeated search would be flattered by the kept keys."""
        if forget := _forgetting(catalog):
            forget()
        return self.again_on(catalog)

    def again_on(self, catalog: Catalog) -> int:
        return catalog.search(self.query, sort=self.sort, facets=self.facets).total


def _forgetting(catalog: Catalog) -> Callable[[], None] | None:
    engine = catalog._engine
    snapshot = engine._snapshot if isinstance(engine, WhooshEngine) else None
    return snapshot.key_cache.forget if snapshot else None


STANDARD = {
    "frequent word": Search("tit journal"),
    "AND": Search("tit journal und tit international"),
    "NOT": Search("tit journal nicht tit international"),
    "phrase": Search('tit "journal of"'),
    "prefix": Search("tit inter?"),
    "facet": Search("tit journal", facets=("spr",)),
    "sorted": Search("tit journal", sort="title"),
}


def bare_words(record: Record) -> list[str]:
    """The main title as someone types it on an ASCII keyboard, without punctuation."""
    title = re.sub(f"[{TRANSLITERATION_SIGNS}]", "", display_text(record.first("021A", "a") or ""))
    return re.findall("[a-z0-9]+", unidecode(title).lower())


def mixed(records: Sequence[Record]) -> list[Search]:
    """One search for each record, made from its title; twelve kinds in turn."""
    rng, searches = random.Random(3), list[Search]()
    for record in records:
        words = [f'"{word}"' for word in bare_words(record)]
        if not words:
            continue
        one, two = rng.choice(words), rng.choice(words)
        start = " ".join(word.strip('"') for word in words[:2])
        longest = max(words, key=len).strip('"')
        year = rng.randint(1900, 2015)
        kinds = [
            Search(one),
            Search(f"tit {one} {two}"),
            Search(" ".join(words)),
            Search(f'tit "{start}"'),
            Search(f"tit {longest[:4]}?"),
            Search(f'tst "{start}"?'),
            Search(f"tit {one} und jahr {year}"),
            Search(f"tit {one} nicht spr ger"),
            Search(one, facets=("spr", "bbg", "eja")),
            Search(f"tit {one} oder {two}", sort=rng.choice(["title", "year"])),
            Search(f'num "{record.first("006Z", "0")}"'),
            Search(f"tit ?{longest[-6:]}"),
        ]
        searches.append(kinds[len(searches) % len(kinds)])
    return searches


def latencies(catalog: Catalog, searches: Sequence[Search]) -> list[float]:
    """Seconds for each search with its whole JSON answer: page, highlights and suggestions."""
    return [seconds(partial(_answer, catalog, search)) for search in searches]


def slowdowns(
    before: Catalog, after: Catalog, searches: Sequence[Search], rounds: int
) -> list[float]:
    """For each round, the time that the searches take on one index against that on the other.

    They take turns search by search, and at going first. One more round warms both up.
    """
    found = []
    for _ in range(rounds + 1):
        taken = [0.0, 0.0]
        for number, search in enumerate(searches):
            for side in (number % 2, 1 - number % 2):
                taken[side] += seconds(partial(search.on, (before, after)[side]))
        found.append(taken[1] / taken[0])
    return found[1:]


def _answer(catalog: Catalog, search: Search) -> object:
    return catalog.search(search.query, sort=search.sort, facets=search.facets).to_dict()
