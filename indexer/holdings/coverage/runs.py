"""Ranges as numbers."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from indexer.holdings.coverage.years import ALWAYS, Span, years
from indexer.holdings.ranges import Point, Range
from indexer.query.held import FIRST_YEAR, LAST_YEAR

YEAR = "(?:1[5-9]|20)[0-9]{2}"
ENDLESS = 10**9


_years = re.compile(f"({YEAR})(?:/(?:[0-9]{{1,4}}/){{0,9}}([0-9]{{1,4}}))?").fullmatch
_volumes = re.compile("([0-9]{1,6})(?:/(?:[0-9]{1,6}/){0,9}([0-9]{1,6}))?").fullmatch
_BRACKETS = str.maketrans("", "", "[]. ")
_FIRST = frozenset({"", "1", "01", "001"})


class End(NamedTuple):
    """The first or last volume of a run. It is `cut` if only some of its issues are meant."""

    volumes: Span | None
    years: Span | None
    cut: bool = False


OPEN = End((ENDLESS, ENDLESS), (LAST_YEAR, LAST_YEAR))


class Run(NamedTuple):
    """An unbroken run of volumes, with the years that it gives; `run_of` works those out."""

    first: End
    last: End
    held: int
    partial: int
    unsure: int
    """The years that may belong to it, as an end has no year."""

    @property
    def volumes(self) -> Span | None:
        """None also where the count starts anew on the way."""
        first, last = self.first.volumes, self.last.volumes
        return (first[0], last[1]) if first and last and first[0] <= last[1] else None

    @property
    def is_dense(self) -> bool:
        """Whether it has more volumes than years."""
        if self.last is OPEN or self.unsure or not self.volumes:
            return False
        return self.volumes[1] - self.volumes[0] >= self.held.bit_count()

    @property
    def volumes_a_year(self) -> int:
        first, last = self.volumes or (0, 0)
        return (last - first + 1) // self.held.bit_count() if self.is_dense else 1

    def years_of(self, volumes: Span) -> tuple[int, bool]:
        """The years of some of its volumes, and whether that is more than an estimate."""
        first, last = self.first, self.last
        if not (self.volumes and first.volumes and last.volumes and first.years and last.years):
            return self.held, False
        for end in (first, last):
            if end.volumes and end.volumes[0] <= volumes[0] and volumes[1] <= end.volumes[1]:
                return years(*end.years) if end.years else 0, True
        count, time = last.volumes[1] - first.volumes[0], last.years[1] - first.years[0]
        start, stop = volumes[0] - first.volumes[0], volumes[1] - first.volumes[0]
        year, width = first.years[0], first.years[1] - first.years[0]
        if last is OPEN:
            return years(year + start, year + stop + width) & self.held, False
        if count > time:
            start, stop = start * time // count, -(-stop * time // count)
            return years(year + start, year + stop) & self.held, time == 0
        is_yearly = count + width == time and width == last.years[1] - last.years[0]
        return years(year + start, year + stop + time - count) & self.held, is_yearly


def run_of(first: End, last: End) -> Run:
    start, stop = first.years, last.years
    if start and stop and start[0] <= stop[1]:
        held, unsure = years(start[0], stop[1]), 0
    elif start and not stop:
        held, unsure = years(*start), years(start[0], LAST_YEAR)
    elif stop and not start and last is not OPEN:
        held, unsure = years(*stop), years(FIRST_YEAR, stop[1])
    else:
        held, unsure = 0, ALWAYS
    partial = years(*start) if start and first.cut else 0
    if stop and last.cut:
        partial |= years(*stop)
    return Run(first, last, held, partial, unsure)


@lru_cache(32768)
def run_in(given: Range) -> Run:
    """A range in numbers. One that starts with the first issue starts with a whole volume."""
    start, end, is_open = given
    first = _end(start)
    if first.cut and (end or is_open) and _FIRST.issuperset(start[2:]):
        first = first._replace(cut=False)
    return run_of(first, OPEN if is_open else _end(end) if end else first)


@lru_cache(32768)
def _end(point: Point) -> End:
    volume, year = point.volume.translate(_BRACKETS), point.year.translate(_BRACKETS)
    if not year and _years(volume):  # a year in the place of the volume
        volume, year = "", volume
    return End(volume_span(volume), year_span(year), any(point[2:]))


def volume_span(text: str) -> Span | None:
    if not (found := _volumes(text)):
        return None
    return int(found[1]), max(int(found[1]), int(found[2] or 0))


def year_span(text: str) -> Span | None:
    """
    >>> year_span("1899/00"), year_span("1886/1989"), year_span("11962")
    ((1899, 1900), (1886, 1989), None)
    """
    if not (found := _years(text)):
        return None
    first, digits = int(found[1]), found[2] or found[1]
    last = int(found[1][: 4 - len(digits)] + digits)
    if last < first:
        last += 10 ** len(digits)
    return (first, last) if last < 2100 else (first, first)
