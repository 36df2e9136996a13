"""A holding's answers for all years at once. A set of years is an integer with a bit for each."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import date
from typing import Literal, NamedTuple

from indexer.holdings import Holding
from indexer.holdings.coverage.years import spans, years
from indexer.query.held import FIRST_YEAR, LAST_YEAR

Current = Literal["yes", "unknown", "no"]

_FAR_FUTURE = years(LAST_YEAR, LAST_YEAR)  # only an open run gets there


class HeldYears(NamedTuple):
    """The years for which `Holding.judged` says `yes`, `partly` and `unknown`."""

    whole: int
    partly: int
    unknown: int
    is_temporary: bool
    """Whether only the latest years are kept, so that what it has today will go."""
    current: Current
    """Whether it is still received."""

    @property
    def kept(self) -> int:
        """The years that others can rely on."""
        return 0 if self.is_temporary else self.whole


def held_years(holding: Holding, today: date) -> HeldYears:
    coverage = holding.coverage
    held, partial, unsure = coverage.on(today)
    current: Current = "no"
    if not holding.appeared.ceased and (coverage.years.held | coverage.years.unsure) & _FAR_FUTURE:
        current = "yes" if coverage.years.held & _FAR_FUTURE else "unknown"
    is_temporary = any(wall.only_last for wall in coverage.walls)
    return HeldYears(held & ~partial, held & partial, unsure & ~held, is_temporary, current)


def union(sets: Iterable[int]) -> int:
    found = 0
    for some in sets:
        found |= some
    return found


def years_of_serial(holding: Holding) -> int:
    """The years in which its serial may have appeared."""
    first, last = holding.appeared
    return years(first.earliest if first else FIRST_YEAR, last.latest if last else LAST_YEAR)


def why(holding: Holding, some: int, today: date) -> str:
    """The reason for the holding's answer for the first of these years."""
    first, _ = next(spans(some))
    return holding.judged(first, today=today).reason


def in_words(some: int) -> str:
    """
    >>> in_words(years(1950, 1959) | years(1962, 1962)), in_words(years(0, 1900))
    ('1950-1959, 1962', 'up to 1900')
    """
    return ", ".join(
        f"up to {last}" if first == FIRST_YEAR else f"{first}-{last}" if first < last else str(last)
        for first, last in spans(some)
    )
