"""Which segments an update writes again, so that searches stay quick and updates small.

Each update adds a segment. Segments of about one size are merged once there are enough of them,
as digits carry in a counter, so each record is rewritten only a few times.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

_PEERS = 3  # so many segments of a size class may stand; the next one merges them
_TINY = 2000  # rewriting so few records costs less than starting an update does
_LARGEST = 200_000
_MOST_DEAD = 1 / 3


class Size(NamedTuple):
    live: int
    total: int


def segments_to_merge(sizes: Sequence[Size], changes: int) -> list[int]:
    """The places in `sizes` of the segments to write again together with so many changes."""
    waiting = sorted(range(len(sizes)), key=lambda place: sizes[place].live)
    chosen: list[int] = []
    records = changes
    while waiting:
        peers = [place for place in waiting if sizes[place].live < 2 * max(records, _TINY)]
        tiny = sizes[waiting[0]].live < _TINY
        group = waiting[:1] if tiny else peers
        more = sum(sizes[place].live for place in group)
        if not tiny and (len(peers) < _PEERS or records + more > _LARGEST):
            break
        chosen, waiting, records = chosen + group, waiting[len(group) :], records + more
    wasteful = [
        place for place in waiting if sizes[place].live < (1 - _MOST_DEAD) * sizes[place].total
    ]
    return chosen + wasteful[:1]
