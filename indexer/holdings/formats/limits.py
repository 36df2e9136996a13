"""Periods of keeping and moving walls: PICA+ 231L and MARC 869.

Each shelf mark may have its own. A library has what stands under any of its shelf marks.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import NamedTuple

from indexer.holdings.ranges import Caveat, Range, Wall, coded_walls

_MAIN = "00"


class OfShelfMark(NamedTuple):
    number: str
    """Empty if the record does not say."""
    periods: tuple[Range, ...]
    walls: Sequence[str]
    """As written, such as ``+005Y``."""


class Limits(NamedTuple):
    periods: tuple[Range, ...] = ()
    walls: tuple[Wall, ...] = ()
    caveats: tuple[Caveat, ...] = ()


_NONE, _UNREAD = Limits(), Limits(caveats=("unread",))


def combined(given: Sequence[OfShelfMark], shelf_marks: Collection[str]) -> Limits:
    """The limits of a holding that has the shelf marks with these numbers.

    >>> recent, older = OfShelfMark("09", (), ["+002Y"]), OfShelfMark("00", (), ["-002Y"])
    >>> combined([recent], ["09"]).walls, combined([recent, older], ["00", "09"]).walls
    ((Wall(only_last=True, length=2, unit='Y'),), ())
    """
    each = [*dict.fromkeys(own for own in map(_read, given) if own != _NONE)]
    if not each:
        return _NONE
    numbers = {own.number for own in given}
    if _MAIN in shelf_marks and _MAIN not in numbers and numbers <= {*shelf_marks}:
        return Limits(caveats=("limited retention",))  # the rest may stand under the main one
    if len(each) == 1:
        return each[0]
    if not any(own.walls or own.caveats for own in each):
        return Limits(tuple(period for own in each for period in own.periods))
    if all(len(own.walls) == 1 and not (own.periods or own.caveats) for own in each):
        return _widest([own.walls[0] for own in each])
    return _UNREAD


def _read(given: OfShelfMark) -> Limits:
    walls = [coded_walls([text]) for text in given.walls if text.strip()]
    read = tuple(wall for own in walls for wall in own)
    return Limits(given.periods, read, () if all(walls) else _UNREAD.caveats)


def _widest(walls: Sequence[Wall]) -> Limits:
    """The latest years here and the rest there make no wall."""
    by_reach = sorted(walls, key=lambda wall: wall.reach)
    latest = next((wall for wall in reversed(by_reach) if wall.only_last), None)
    rest = next((wall for wall in by_reach if not wall.only_last), None)
    if not (latest and rest):
        return Limits(walls=(latest or by_reach[0],))
    meet = latest.length >= rest.length if latest.unit == rest.unit else latest.days >= rest.days
    return _NONE if meet else _UNREAD
