"""Sets of years.

A set is an integer with one bit a year, so that a statement of any length takes a few operations
for each of its ranges.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from typing import Literal, NamedTuple

from indexer.query.held import FIRST_YEAR, LAST_YEAR

Covers = Literal["yes", "partly", "no", "unknown"]

Span = tuple[int, int]
"""A first and a last number."""


@lru_cache(32768)
def years(first: int, last: int) -> int:
    """The set of these years and those between."""
    first, last = max(first, FIRST_YEAR), min(last, LAST_YEAR)
    return (2 << (last - first)) - 1 << (first - FIRST_YEAR) if first <= last else 0


ALWAYS = years(FIRST_YEAR, LAST_YEAR)
NEVER = years(LAST_YEAR, LAST_YEAR)
"""Only an open run gets there."""


def spans(some: int) -> Iterator[Span]:
    """
    >>> list(spans(years(1920, 1930) | years(1935, 1935)))
    [(1920, 1930), (1935, 1935)]
    """
    while some:
        lowest = some & -some
        carried = some + lowest
        some &= carried
        yield FIRST_YEAR + lowest.bit_length() - 1, FIRST_YEAR + (carried ^ some).bit_length() - 2


def hull(some: int) -> int:
    """The set without its holes."""
    return some and (1 << some.bit_length()) - (some & -some)


class YearSets(NamedTuple):
    """Sets of years. `partial` counts only within `held`, and `unsure` only outside it."""

    held: int = 0
    partial: int = 0
    unsure: int = 0

    def within(self, limit: YearSets) -> YearSets:
        """What is left if `limit` has to hold too."""
        possible = (self.held | self.unsure) & (limit.held | limit.unsure)
        return YearSets(self.held & limit.held, self.partial | limit.partial, possible)

    def only_in(self, scope: int) -> YearSets:
        """As a limit that leaves all other years alone."""
        return YearSets(self.held | ALWAYS & ~scope, self.partial & scope, self.unsure)

    def covers(self, some: int) -> Covers:
        """The answer for one year, or for the years of one volume."""
        if self.held & some:
            return "partly" if some & (self.partial | ~self.held) else "yes"
        return "unknown" if self.unsure & some else "no"


UNLIMITED, DOUBTFUL, UNKNOWN = YearSets(ALWAYS), YearSets(ALWAYS, ALWAYS), YearSets(unsure=ALWAYS)


def stretches(answers: YearSets, shown: int) -> list[tuple[int, int, Covers]]:
    """The first and last year of each stretch of `shown` that has one answer."""
    held, partial, unsure = answers
    sets: dict[Covers, int] = {
        "yes": held & ~partial,
        "partly": held & partial,
        "unknown": shown & ~held & unsure,
        "no": shown & ~held & ~unsure,
    }
    return sorted((*span, covers) for covers, some in sets.items() if some for span in spans(some))
