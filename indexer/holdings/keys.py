"""Which keys does a holding give its title?"""

from __future__ import annotations

import sys
from collections.abc import Sequence
from functools import lru_cache

from analyzers.codes import code_key
from indexer.holdings.coverage.evidence import Extent, evidence_of
from indexer.holdings.coverage.plain import plain
from indexer.holdings.coverage.weighing import Coverage
from indexer.holdings.coverage.years import spans
from indexer.holdings.holding import Holding
from indexer.query.held import FIELD, blocks, library_key, open_key, wall_key

Endings = tuple[str, ...]

_NO_WALL = wall_key(None)


def holding_keys(holding: Holding) -> dict[str, Sequence[str]]:
    """The keys for each of `FIELDS`, which a shelf's line has as one text.

    They stay right as time passes; see `indexer.query.held`.
    """
    isil, sigel, libraries = library_keys(holding.isil, holding.sigel)
    (endings,) = key_endings([holding.extent])
    held = [library + ending for library in libraries for ending in endings]
    return {"isil": (isil,) if isil else (), "sigel": (sigel,) if sigel else (), FIELD: held}


@lru_cache(16384)
def library_keys(isil: str, sigel: str) -> tuple[str, str, tuple[str, ...]]:
    """The key of the ISIL and of the Sigel, and each way in which a key of `FIELD` begins."""
    beginnings = dict.fromkeys(filter(None, map(library_key, (isil, sigel))))
    return code_key(isil) or "", code_key(sigel) or "", tuple(beginnings)


def key_endings(extents: Sequence[Extent]) -> list[Endings]:
    """For each, what follows the library in its keys of `FIELD`.

    Each step takes all before the next begins, which keeps it in the processor's caches.
    """
    short = [*map(plain, extents)]
    others = [evidence_of(each) for each, found in zip(extents, short, strict=True) if not found]
    weighed = iter([*map(Coverage, others)])
    return [
        _endings(found.held, found.open_from, _NO_WALL) if found else _endings_of(next(weighed))
        for found in short
    ]


def _endings_of(coverage: Coverage) -> Endings:
    walls = coverage.walls  # a key has room for one: that which leaves least
    wall = wall_key(walls[0].days, walls[0].only_last) if walls else _NO_WALL
    return _endings(coverage.years.held, coverage.open_from, wall)


@lru_cache(32768)
def _endings(held: int, open_from: int | None, wall: str) -> Endings:
    endings: Endings = ()
    for first, last in spans(held):
        endings += _run_endings(first, last, wall)
    return (*endings, open_key(open_from)) if held and open_from else endings


@lru_cache(32768)
def _run_endings(first: int, last: int, wall: str) -> Endings:
    return tuple([sys.intern(block + wall) for block in blocks(first, last)])
