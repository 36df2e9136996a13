"""The pieces of Z39.71 while they are being read, and which of them a chronology belongs to."""

from __future__ import annotations

from dataclasses import dataclass

from indexer.holdings.coverage.notations.pieces import NotUnderstood, Unit
from indexer.holdings.coverage.words import number_span, year_span
from indexer.holdings.ranges import Point, Range


@dataclass
class WrittenTerm:
    """What stands between two signs. `dates` are those written with it, which may be a range."""

    sign: str
    caption: str
    numbers: list[str]
    issue: str
    dates: list[Range]
    series: str
    unit: Unit
    has_foreign_word: bool
    ends_with_issue: bool
    is_bracketed: bool


@dataclass
class Draft:
    """A piece as far as it has been read."""

    term: WrittenTerm
    start: Point
    end: Point | None = None
    open: bool = False
    is_incomplete: bool = False
    is_short: bool = False
    """Whether years have been written with two digits."""

    @property
    def last(self) -> Point:
        return self.end or self.start


def add_dates(drafts: list[Draft], term: WrittenTerm) -> None:
    """Give a term's dates to its piece or, as in ``v.1-5,8(1970-1974,1977)``, to several."""
    draft, dates = drafts[-1], term.dates
    if not term.numbers and len(drafts) > 1 and not dates[0].start.year and term.sign == ",":
        draft.start = draft.start._replace(year=drafts[-2].last.year)  # 1990:Jan.,Mar.
    undated = _undated(drafts)
    if len(dates) > 1 and len(dates) == len(undated):
        for each, date in zip(undated, dates, strict=True):
            _set_dates(each, date)
        return
    whole = Range(dates[0].start, dates[-1].end or dates[-1].start) if dates[1:] else dates[0]
    if dates[1:]:
        if whole.end and whole.start.year != whole.end.year:
            raise NotUnderstood
        draft.is_incomplete = True
    if len(undated) > 1 and whole.open:  # v.5-7,9- (1994- ) does not say when the gap is
        draft.open = True
    elif len(undated) > 1 and (whole.end or draft.start.issue):
        _share(undated, whole)
    else:
        _set_dates(draft, whole)


def _undated(drafts: list[Draft]) -> list[Draft]:
    """The last pieces, as far as they have numbers alone and only commas between them."""
    found: list[Draft] = []
    for draft in reversed(drafts):
        if draft.start.year or draft.last.year or not draft.start.volume:
            break
        found.insert(0, draft)
        if draft.term.sign != ",":
            break
    return found


def _share(drafts: list[Draft], date: Range) -> None:
    """One range of dates after several pieces may be that of the last, or of all."""
    own = drafts[-1]
    if all(draft.start.volume == draft.last.volume == own.last.volume for draft in drafts):
        for draft in drafts:
            _set_dates(draft, Range(Point(year=_both_years(date))))
        return
    start, stop = date.start.year, (date.end or date.start).year
    first, own_first, last = drafts[0].start.volume, own.start.volume, own.last.volume
    is_plain = (start + stop + first + own_first + last).isdigit() and start and stop and last
    if not date.end or (is_plain and int(stop) - int(start) == int(last) - int(own_first)):
        _set_dates(own, date)
    elif is_plain and int(stop) - int(start) == int(last) - int(first):
        for draft in drafts:  # one volume a year
            ends = [number_span(point.volume) or (0, 0) for point in (draft.start, draft.last)]
            years = [Point(year=str(int(start) + end[0] - int(first))) for end in ends]
            _set_dates(draft, Range(years[0], years[1] if draft.end else None))
    else:
        own.end = _dated(own.last, date.end)


def _set_dates(draft: Draft, date: Range) -> None:
    draft.open = draft.open or date.open
    if not draft.end:
        if not date.end:
            draft.start = _dated(draft.start, date.start)
        elif draft.start.volume and not (date.start.month or date.end.month):
            draft.start = draft.start._replace(year=_both_years(date))
        else:
            draft.start, draft.end = _dated(draft.start, date.start), _dated(draft.start, date.end)
    elif date.open:
        raise NotUnderstood
    elif draft.start.year:
        last = date.end or date.start
        draft.end = _dated(draft.end, last._replace(year=last.year or draft.start.year))
    elif date.end:
        draft.start, draft.end = _dated(draft.start, date.start), _dated(draft.end, date.end)
    else:
        draft.end = _dated(draft.end, date.start)
        is_one_volume = draft.start.volume == draft.end.volume
        if is_one_volume or draft.start.month:  # v.1:no.1-6(1990), Jan.-June 1990
            draft.start = draft.start._replace(year=draft.end.year)


def _dated(point: Point, date: Point) -> Point:
    return point._replace(year=date.year or point.year, month=date.month, day=date.day)


def _both_years(date: Range) -> str:
    first, last = date.start.year, (date.end or date.start).year
    span = year_span(last)
    return first if first == last or not span else f"{first[:4]}/{span[1]}"
