"""Which keys does a holding give its title?"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from analyzers.codes import code_key
from indexer.holdings.coverage.plain import plain
from indexer.holdings.coverage.years import spans
from indexer.holdings.holding import Holding
from indexer.query.held import FIELD, blocks, library_key, open_key, wall_key

_NO_WALL = wall_key(None)


def holding_keys(holding: Holding) -> dict[str, Sequence[str]]:
    """The keys for each of `FIELDS`. They stay right as time passes; see `indexer.query.held`."""
    isil, sigel, libraries = _library_keys(holding.isil, holding.sigel)
    if found := plain(holding.extent):
        endings = _endings(found.held, found.open_from, _NO_WALL)
    else:
        coverage = holding.coverage
        walls = coverage.walls  # a key has room for one: that which leaves least
        wall = wall_key(walls[0].days, walls[0].only_last) if walls else _NO_WALL
        endings = _endings(coverage.years.held, coverage.open_from, wall)
    held = [library + ending for library in libraries for ending in endings]
    return {"isil": isil, "sigel": sigel, FIELD: held}


@lru_cache(16384)
def _library_keys(isil: str, sigel: str) -> tuple[tuple[str, ...], ...]:
    keys = [code_key(isil)], [code_key(sigel)], dict.fromkeys(map(library_key, (isil, sigel)))
    return tuple(tuple(filter(None, own)) for own in keys)


@lru_cache(32768)
def _endings(held: int, open_from: int | None, wall: str) -> tuple[str, ...]:
    endings = [block + wall for span in spans(held) for block in blocks(*span)]
    return (*endings, open_key(open_from)) if held and open_from else tuple(endings)
