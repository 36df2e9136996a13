"""A short way for the statements that most holdings have: ``1.1904 - 8.1911; 10.1913,3 -``.

It gives what the grammars and `weighing` would, or None. A property test holds the two equal.
"""

from __future__ import annotations

import re
from functools import lru_cache

from indexer.holdings.coverage.words import year_span
from indexer.holdings.coverage.years import Span, years
from indexer.holdings.ranges import YEAR, Range
from indexer.query.held import LAST_YEAR

_YEARS = f"{YEAR}(?:/[0-9]{{2}}(?:[0-9]{{2}})?)?"
_SIDE = rf"(?:[0-9]{{1,3}}(?:/[0-9]{{1,3}})?\.)?({_YEARS})(?:\({_YEARS}\))?(?:,[0-9]{{1,3}})?"
_piece = re.compile(f"{_SIDE}(?: -(?: {_SIDE}|()))?").fullmatch
_year_span = lru_cache(8192)(year_span)


def plain_years(statement: str, coded: tuple[Range, ...]) -> tuple[int, int | None] | None:
    """The years that are held, if only in part, and the first that an open run does not name.

    >>> plain_years("1.1904 - 8.1911/12; 10.1914,3 -", ())[1]
    1915
    """
    texts = statement.split("; ")
    if coded and len(coded) != len(texts):
        return None
    held, open_from, latest = 0, None, 0
    for number, text in enumerate(texts):
        if open_from or not (found := _piece(text)):
            return None
        start, stop, is_open = found.groups()
        first = _year_span(start)
        last = _year_span(stop) if stop else first
        if not (first and last and latest <= first[1] <= last[1] and first[0] <= last[0]):
            return None
        if coded and not _agrees(coded[number], first, last, is_open is not None):
            return None
        latest = last[1]
        open_from = None if is_open is None else latest + 1
        held |= years(first[0], LAST_YEAR if open_from else latest)
    return held, open_from


def _agrees(given: Range, first: Span, last: Span, is_open: bool) -> bool:
    """The coded form may shorten ``1898/99`` to 1898."""
    start, end, is_coded_open = given
    coded_first = _year_span(start.year)
    coded_last = _year_span(end.year) if end else coded_first
    if not (coded_first and coded_last) or is_open != is_coded_open:
        return False
    starts_alike = coded_first[0] == first[0] and coded_first[1] <= first[1]
    return starts_alike and last[0] <= coded_last[1] <= last[1]
