"""The wording of link resolvers: ``Available from 1970 volume: 1 issue: 1 until 1989.``

    statement = piece {["." | ";" | "," | "and"] piece}
    piece     = ["available"] ("from" point [("until" | "to") (point | "present")] | "in" point)
              | point ("until" | "to" | "-") (point | "present")
    point     = date ["volume:" number] ["issue:" number]
    date      = 1970 | 1970-03 | 1970-03-15 | 15.03.1970 | 03/15/1970 | 15/03/1970 | March 15, 1970

German has the same form. ``Most recent 1 year(s) not available`` is a remark, read as notes are.
"""

from __future__ import annotations

import re

from indexer.holdings.coverage.notations.pieces import NotUnderstood, Piece, checked_run
from indexer.holdings.coverage.words import WORD, YEARS, month_number
from indexer.holdings.ranges import YEAR, Point, Range

_DAY = "[0-3]?[0-9]"
_DATES = (
    rf"(?P<year>{YEAR})[-/](?P<month>[01][0-9])[-/](?P<day>{_DAY})",
    rf"(?P<year>{YEAR})-(?P<month>0[1-9]|1[0-2])",
    rf"(?P<day>{_DAY})\.(?P<month>{_DAY})\.(?P<year>{YEAR})",
    rf"(?P<one>{_DAY})/(?P<other>{_DAY})/(?P<year>{YEAR})",
    rf"(?P<month>{_DAY})/(?P<year>{YEAR})",
    rf"(?P<day>{_DAY})\.? (?P<month>{WORD})\.? (?P<year>{YEAR})",
    rf"(?P<month>{WORD})\.? (?:(?P<day>{_DAY}), )?(?P<year>{YEAR})",
    rf"(?P<year>{YEARS})",
)
_NUMBERING = (
    r"(?:,? \(?(?:volume|vol\.|band|jahrgang|jg\.):? ?(?P<volume>[0-9/]{1,9}))?"
    r"(?:,? \(?(?:issue|no\.|heft|ausgabe):? ?(?P<issue>[-0-9/]{1,9}))?\)?"
)
_POINTS = [re.compile(f"{date}(?![0-9]){_NUMBERING}").match for date in _DATES]
_OPENING = re.compile(
    r"(?:(?:online|full[- ]?text|volltext|access|coverage|available|verfügbar|zugänglich):? )*"
    r"(?:(?P<since>from|since|von|ab|seit):? |(?P<within>in|im jahr|für):? )?"
)
_UNTIL = re.compile(r",? (?:until|till|to|through|bis):? | ?- ?")
_PRESENT = re.compile(r"(?:the )?(?:present|current|date|now|today|heute|aktuell)\b|$")
_CLOSING = re.compile(r"(?: (?:onwards?|verfügbar))?(?:$|[.;,]? (?:and |und )?|\.$)")


def read(text: str) -> list[Piece]:
    """
    >>> [str(piece.range) for piece in read("Available from 1970 volume: 1 until 1989 volume: 20.")]
    ['1.1970 - 20.1989']
    """
    text, at, pieces = text.lower(), 0, []
    while at < len(text):
        given, at = _range(text, at)
        if not (closing := _CLOSING.match(text, at)):
            raise NotUnderstood
        at = closing.end()
        pieces.append(Piece(given, checked_run(given)))
    return pieces


def _range(text: str, at: int) -> tuple[Range, int]:
    opening = _OPENING.match(text, at)
    assert opening  # all its parts are optional
    start, at = _point(text, opening.end())
    if opening["within"]:
        return Range(start), at
    if until := _UNTIL.match(text, at):
        if present := _PRESENT.match(text, until.end()):
            return Range(start, open=True), present.end()
        end, at = _point(text, until.end())
        return Range(start, end), at
    if not opening["since"]:
        raise NotUnderstood
    return Range(start, open=True), at


def _point(text: str, at: int) -> tuple[Point, int]:
    found = next(filter(None, (form(text, at) for form in _POINTS)), None)
    if not found:
        raise NotUnderstood
    parts = found.groupdict("")
    month, day = parts.get("month", ""), parts.get("day", "")
    if "one" in parts:
        month, day = _month_and_day(parts["one"], parts["other"])
    elif month and not month_number(month):
        raise NotUnderstood
    return Point(parts["volume"], parts["year"], parts["issue"], month, day), found.end()


def _month_and_day(one: str, other: str) -> tuple[str, str]:
    """With slashes, some write the month first and some the day."""
    if int(one) != int(other) and month_number(one) and month_number(other):
        return "?", ""
    return (one, other) if month_number(one) else (other, one)
