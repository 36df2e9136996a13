"""ANSI/NISO Z39.71, ``v.1:no.1(1970:Jan.)-v.10(1979),v.15(1984)-``, and the form of American
cataloguers, ``Vol. 1, no. 1 (Apr. 15, 1892)-v. 131, no. 4 (Dec. 2022)``.

A comma is a gap and a semicolon a break without one, but a comma before a lower caption leads to
the issue. The grammar is written over the kinds of `tokens`, one letter each.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from indexer.holdings.coverage.notations.pieces import (
    NotUnderstood,
    Piece,
    Unit,
    checked_run,
    series_name,
)
from indexer.holdings.coverage.notations.tokens import DATE, Tokens, chronology, tokens_of
from indexer.holdings.coverage.words import number_span, year_span
from indexer.holdings.ranges import NOWHERE, Point, Range

_LEVELS = "(?:[VW]?N(?:[:,]?[IW]N|:N)?|IN)(?:[:,]?PN|:N)?|PN"
_TERMS = [
    re.compile(f"(?P<unit>[UX]:?)?(?:(?P<series>S)[,:]?)?{form}(?=[-,;]|$)").match
    for form in (
        rf"(?P<levels>{_LEVELS})-\(?(?P<dates>(?:{DATE})-)\)?",  # v.1- (1990- )
        rf"(?P<levels>{_LEVELS}),?\((?P<dates>[^()]+)\)(?P<issue>[:,]?IN(?![(:])|:N)?",  # v.1(1990)
        rf"(?P<levels>{_LEVELS}),?(?P<dates>(?:{DATE})(?:-(?:{DATE}))?)",  # v.1-10, 1990-1999
        rf"(?P<levels>{_LEVELS})",  # v.1:no.2
        r"(?P<dates>Y)(?P<issue>[:,]?[IP]N|:N)(?:\((?P<months>[MN]+)\))?",  # 2020:no.17
        rf"(?P<dates>{DATE}|M(?::?N)?)",  # Feb. 1954
        r"\((?P<dates>[^()]+)\)",  # (1990)
    )
]
_LONGEST_VOLUME = 1
"""How many years after its first issue a volume may have its last."""


@dataclass
class _Term:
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
class _Draft:
    """A piece as far as it has been read."""

    term: _Term
    start: Point
    end: Point | None = None
    open: bool = False
    is_incomplete: bool = False
    is_short: bool = False
    """Whether years have been written with two digits."""

    @property
    def last(self) -> Point:
        return self.end or self.start


def read(text: str) -> list[Piece]:
    """
    >>> [str(piece.range) for piece in read("v.1-5(1970-1974),v.8:no.2(1977)-")]
    ['1.1970 - 5.1974', '8.1977,2 -']
    """
    terms = list(_terms(tokens_of(text)))
    drafts: list[_Draft] = []
    for term in terms:
        if term is None:
            drafts[-1].open = True
        else:
            _add(drafts, term)
    pieces = [_piece(draft) for draft in drafts]
    _check_order(pieces, is_strict=any(term.has_foreign_word for term in terms if term))
    return pieces


def _terms(tokens: Tokens) -> Iterator[_Term | None]:
    """None stands for the nothing after the hyphen of an open range."""
    at, sign = 0, ";"
    while True:
        if sign == "-" and tokens.kinds[at : at + 1] in ("", ",", ";"):
            yield None
        else:
            found = next(filter(None, (form(tokens.kinds, at) for form in _TERMS)), None)
            if not found:
                raise NotUnderstood
            yield _term(sign, found, tokens)
            at = found.end()
        if at == len(tokens.kinds):
            return
        sign, at = tokens.kinds[at], at + 1


def _term(sign: str, found: re.Match[str], tokens: Tokens) -> _Term:
    def part(name: str) -> Tokens:
        return tokens.part(*found.span(name)) if found.groupdict().get(name) else Tokens("", [])

    levels, dates, issue = part("levels"), chronology(part("dates")), part("issue")
    if months := part("months").of("M"):
        dates = [Range(dates[0].start._replace(month=months[0]))]
    foreign = [word.lower() for word in levels.of("W")]
    if foreign and (not dates or len(set(foreign)) < len(foreign)):
        raise NotUnderstood
    numbers = levels.of("N")
    lower = numbers[1:] + issue.of("N")
    is_part = "P" in levels.kinds[1:] + issue.kinds
    unit: Unit = "basic" if not found["unit"] else "index" if "X" in found["unit"] else "supplement"
    return _Term(
        sign,
        levels.kinds[:1].strip("N"),
        numbers,
        "pt." * is_part + ":".join(lower),
        dates,
        series_name("".join(part("series").texts)),
        unit,
        has_foreign_word=bool(foreign),
        ends_with_issue=bool(issue.kinds),
        is_bracketed=not tokens.bracketed.isdisjoint(range(*found.span())),
    )


def _add(drafts: list[_Draft], term: _Term) -> None:
    """A hyphen leads to the end of a piece. Another sign starts one, unless issues are listed."""
    before = drafts[-1] if drafts else None
    point, is_same_volume = _point(term, before)
    if before and term.sign == "-":
        if before.open or term.unit != "basic":
            raise NotUnderstood
        _extend(before, point, is_same_volume)
        if term.series not in ("", before.term.series):
            before.end = before.last._replace(volume="")  # the volumes between cannot be counted
    else:
        if before and term.unit != "basic" and term.sign == "," and not before.last.year:
            raise NotUnderstood  # v.5, suppl. 2 may be the supplement alone
        is_bare_issue = is_same_volume and not (term.caption or point.year)
        if before and is_bare_issue and before.start.volume != point.volume:
            raise NotUnderstood  # v.1-5:no.3,8 may go on with issue 8 or with volume 8
        drafts.append(_Draft(term, point, is_short=bool(before and before.is_short)))
    # Some catalogues put incomplete volumes in brackets; cataloguers, a first number they supply.
    drafts[-1].is_incomplete |= term.is_bracketed and term.issue != "1"
    if term.dates:
        _date(drafts, term)


def _point(term: _Term, before: _Draft | None) -> tuple[Point, bool]:
    """The numbers of a term, and whether it goes on with the issues of the volume before it."""
    if not term.numbers:
        return Point(issue=term.issue), False
    own = Point(term.numbers[0], issue=term.issue)
    if not before or term.series or term.issue or term.sign == ";":
        return own, False
    last = before.last
    if not last.issue:
        if last.year and not (last.volume or term.caption):
            return _later_date(last, term, before), False
        return own, False
    if term.caption in ("V", "W"):
        return own, False
    years = [year_span(date.start.year) for date in term.dates]
    span, own_span = year_span(last.year), years[0] if years else None
    if span and own_span and own_span[0] > span[1]:  # issue or volume, it is of a later year
        return Point(issue=own.volume if term.caption else ""), False
    if span and not own_span and not (term.caption or before.term.ends_with_issue):
        raise NotUnderstood
    issue = "pt." * last.issue.startswith("pt.") + own.volume
    return Point(last.volume, "" if term.dates else last.year, issue), True


def _later_date(last: Point, term: _Term, before: _Draft) -> Point:
    """A bare number after a date: the day in ``1990:Jan.1-15``, the year in ``1950-59,62``."""
    number = term.numbers[0]
    if term.dates:
        raise NotUnderstood
    if last.day and term.sign == "-":
        return last._replace(day=number)
    is_short = term.sign == "-" or before.is_short
    span = year_span(f"{last.year[:4]}/{number[:2]}")
    if last.month or len(number.partition("/")[0]) != 2 or not (span and is_short):
        raise NotUnderstood
    before.is_short = True
    return Point(year=f"{span[1]}{number[2:]}")


def _extend(draft: _Draft, point: Point, is_same_volume: bool) -> None:
    if draft.end:  # v.503-528:no.7474-7583 gives the issues at both ends
        if not is_same_volume or draft.start.issue:
            raise NotUnderstood
        draft.start = draft.start._replace(issue=draft.end.issue)
    draft.end = point


def _date(drafts: list[_Draft], term: _Term) -> None:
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


def _undated(drafts: list[_Draft]) -> list[_Draft]:
    """The last pieces, as far as they have numbers alone and only commas between them."""
    found: list[_Draft] = []
    for draft in reversed(drafts):
        if draft.start.year or draft.last.year or not draft.start.volume:
            break
        found.insert(0, draft)
        if draft.term.sign != ",":
            break
    return found


def _share(drafts: list[_Draft], date: Range) -> None:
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


def _set_dates(draft: _Draft, date: Range) -> None:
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


def _piece(draft: _Draft) -> Piece:
    start, end, term = draft.start, draft.end, draft.term
    if (end and draft.open) or NOWHERE in (start, end):
        raise NotUnderstood
    if end and start.volume and start.volume == end.volume and start.issue:
        first, last = year_span(start.year), year_span(end.year)
        if first and last and last[0] - first[1] > _LONGEST_VOLUME:  # v.1:no.3-10(1990-1999)
            end = end._replace(volume="")
    given = Range(start, end, draft.open)
    counts_issues = term.caption == "I" if term.caption else None
    return Piece(
        given, checked_run(given), term.series, term.unit, counts_issues, draft.is_incomplete
    )


def _check_order(pieces: list[Piece], *, is_strict: bool) -> None:
    """Bare numbers do not mix with bare years. A foreign word before a number is taken for a
    caption only if the pieces follow each other: else it may well mean `except`."""
    for before, after in pairwise(pieces):
        if after.counts_issues is None and not (after.run.held or before.run.counts_volumes):
            raise NotUnderstood
        stop, start = before.run.last.years, after.run.first.years
        if is_strict and not (stop and start and stop[1] <= start[1]):
            raise NotUnderstood
