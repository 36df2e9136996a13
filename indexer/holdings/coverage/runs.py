"""Ranges as numbers."""

from __future__ import annotations

import functools
from typing import NamedTuple

from indexer.holdings.coverage.words import month_number, number_span, year_span
from indexer.holdings.coverage.years import ALWAYS, Span, years
from indexer.holdings.ranges import NOWHERE, Point, Range, new_range
from indexer.query.held import FIRST_YEAR, LAST_YEAR

ENDLESS = 10**9

_BRACKETS = str.maketrans("", "", "[]. ")
_FIRST = frozenset({"1", "01", "001"})


class End(NamedTuple):
    """The first or last volume of a run."""

    volumes: Span | None
    years: Span | None
    cut: bool = False
    """Only some issues of the volume are meant."""
    year_cut: bool = False
    """Only some issues of its years are meant."""
    printed: Span | None = None
    point: Point = NOWHERE

    def has_volume(self, volume: int) -> bool:
        return has(self.volumes, volume)

    @property
    def is_split(self) -> bool:
        """Whether it lasts from one year into another."""
        return bool(self.years and self.years[0] < self.years[1])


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
    def counts_volumes(self) -> bool:
        return bool(self.first.volumes or (self.last is not OPEN and self.last.volumes))

    def has_volume(self, volume: int) -> bool:
        ends = self.first, self.last
        return has(self.volumes, volume) or any(end.has_volume(volume) for end in ends)

    def is_cut_at(self, volume: int) -> bool:
        return any(end.cut and end.has_volume(volume) for end in (self.first, self.last))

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
        for end in (first, last):
            if end.years and end.has_volume(volumes[0]) and end.has_volume(volumes[1]):
                return years(*end.years), True
        if not (self.volumes and first.volumes and last.volumes and first.years and last.years):
            return self.held | self.unsure, False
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


_new_end, _new_run = functools.partial(tuple.__new__, End), functools.partial(tuple.__new__, Run)


def has(span: Span | None, number: int) -> bool:
    return bool(span and span[0] <= number <= span[1])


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
    partial = years(*start) if start and first.year_cut else 0
    if stop and last.year_cut:
        partial |= years(*stop)
    return _new_run((first, last, held, partial, unsure))


def run_in(given: Range, printed: tuple[str, str] = ("", "")) -> Run:
    """A range in numbers. `printed` has the years of printing of its two ends."""
    start, end, is_open = given
    first = _end(start, printed[0])
    if not (end or is_open):
        return run_of(first, first)
    last = _end(end, printed[1]) if end and not is_open else OPEN
    return run_of(_as_start(first) if first.cut else first, _as_stop(last) if last.cut else last)


def coded_run(given: Range) -> Run:
    """A range from the fields for machines, which may have a year in the place of the volume."""
    start, end, is_open = given
    return run_in(new_range((_mended(start), end and _mended(end), is_open)))


def _mended(point: Point) -> Point:
    if point.year.isdigit() and (point.volume.isdigit() or not point.volume):
        return point
    volume, year = point.volume.translate(_BRACKETS), point.year.translate(_BRACKETS)
    if not year and year_span(volume):
        volume, year = "", volume
    return Point(volume, year, *point[2:])


def _end(point: Point, printed: str) -> End:
    cut = any(point[2:])
    volumes = number_span(point.volume) if point.volume else None
    return _new_end((volumes, year_span(point.year), cut, cut, year_span(printed), point))


def _as_start(end: End) -> End:
    """A run that starts with the first issue has the whole volume; with January, the whole year."""
    volume, _, issue, month, day = end.point
    is_first_issue = issue.partition("(")[0].strip() in _FIRST
    is_january = month_number(month.partition("/")[0]) == 1 and not end.is_split
    is_new_year = is_january and (is_first_issue or not day or day in _FIRST)
    has_volume = is_first_issue or (is_new_year and not issue)
    has_year = is_new_year or (is_first_issue and (not month or volume in _FIRST))
    return end._replace(cut=not has_volume, year_cut=not has_year)


def _as_stop(end: End) -> End:
    """A run that stops with December has the whole year. Nothing says which issue is the last."""
    _, _, issue, month, day = end.point
    if month_number(month.rpartition("/")[2]) == 12 and day in ("", "31") and not end.is_split:
        return end._replace(cut=bool(issue), year_cut=False)
    return end
