"""A holding as its shelf has it: what its search keys tell before its record is read."""

from __future__ import annotations

import re
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from indexer.holdings.coverage.years import years
from indexer.holdings.formats.records import read
from indexer.holdings.holding import Holding
from indexer.record import unpack
from indexer.serial import Years

# See `blocks` and `open_key` in `indexer.query.held`.
_blocks_in = re.compile(" ([0-9]+:[0-9]+) ").findall
_OPEN = " >"


class StoredHolding(NamedTuple):
    isil: str
    sigel: str
    """Each as its `library_key`, or empty."""
    year_keys: str
    packed: str

    @property
    def years(self) -> int:
        """The years that it has wholly or in part, but for walls and the end of its serial."""
        found = 0
        for block in _blocks_in(self.year_keys):
            found |= _years_of(block)
        return found

    @property
    def is_open(self) -> bool:
        """Whether it may have a run without an end."""
        return _OPEN in self.year_keys

    def is_in(self, loan_region: str) -> bool:
        """`loan_region` is in capitals."""
        if loan_region not in self.packed.upper():
            return False
        return read(unpack(self.packed)).loan_region.upper() == loan_region

    def read(self, appeared: Years, *, brief: bool = False) -> Holding:
        """`appeared` are the years of its serial. A `brief` one is judged alike, and says less."""
        return replace(read(unpack(self.packed), brief=brief), appeared=appeared)


@lru_cache(4096)
def _years_of(block: str) -> int:
    first, size = map(int, block.split(":"))
    return years(first, first + size - 1)
