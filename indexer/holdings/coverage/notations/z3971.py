"""ANSI/NISO Z39.71, ``v.1:no.1(1970:Jan.)-v.10(1979),v.15(1984)-``, and the form of American
cataloguers, ``Vol. 1, no. 1 (Apr. 15, 1892)-v. 131, no. 4 (Dec. 2022)``.

    statement = piece {("," | ";") piece}
    piece     = term ["-" [term]]
    term      = [supplement | index] [series] (levels ["(" dates ")"] | date)
    levels    = [caption] number {(":" | ",") [lower caption] number}
    dates     = date ["-" [date]] {"," dates}

A comma is a gap and a semicolon a break without one, but a comma before a lower caption leads to
the issue. A bare number goes on at the level of the one before it. `_TERMS` has the forms of a
term, written over the kinds of `tokens`.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise

from indexer.holdings.coverage.notations.drafts import Draft, WrittenTerm, add_dates
from indexer.holdings.coverage.notations.pieces import (
    NotUnderstood,
    Piece,
    Unit,
    checked_run,
    series_name,
)
from indexer.holdings.coverage.notations.tokens import DATE, Tokens, chronology, tokens_of
from indexer.holdings.coverage.words import year_span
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


def read(text: str) -> list[Piece]:
    """
    >>> [str(piece.range) for piece in read("v.1-5(1970-1974),v.8:no.2(1977)-")]
    ['1.1970 - 5.1974', '8.1977,2 -']
    """
    terms = list(_terms(tokens_of(text)))
    drafts: list[Draft] = []
    for term in terms:
        if term is None:
            drafts[-1].open = True
        else:
            _add(drafts, term)
    pieces = [_piece(draft) for draft in drafts]
    _check_order(pieces, is_strict=any(term.has_foreign_word for term in terms if term))
    return pieces


def _terms(tokens: Tokens) -> Iterator[WrittenTerm | None]:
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


def _term(sign: str, found: re.Match[str], tokens: Tokens) -> WrittenTerm:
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
    return WrittenTerm(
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


def _add(drafts: list[Draft], term: WrittenTerm) -> None:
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
        drafts.append(Draft(term, point, is_short=bool(before and before.is_short)))
    # Some catalogues put incomplete volumes in brackets; cataloguers, a first number they supply.
    drafts[-1].is_incomplete |= term.is_bracketed and term.issue != "1"
    if term.dates:
        add_dates(drafts, term)


def _point(term: WrittenTerm, before: Draft | None) -> tuple[Point, bool]:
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


def _later_date(last: Point, term: WrittenTerm, before: Draft) -> Point:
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


def _extend(draft: Draft, point: Point, is_same_volume: bool) -> None:
    if draft.end:  # v.503-528:no.7474-7583 gives the issues at both ends
        if not is_same_volume or draft.start.issue:
            raise NotUnderstood
        draft.start = draft.start._replace(issue=draft.end.issue)
    draft.end = point


def _piece(draft: Draft) -> Piece:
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
