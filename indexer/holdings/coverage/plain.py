"""A short way for the statements that most holdings have: ``1.1904 - 8.1911; 10.1913,3 -``.

It gives what the grammars and `weighing` would, or None. A property test holds the two equal.
"""

from __future__ import annotations

import re
from functools import lru_cache
from itertools import zip_longest
from typing import NamedTuple

from indexer.holdings.coverage.evidence import Extent
from indexer.holdings.coverage.notes import findings
from indexer.holdings.coverage.words import year_span
from indexer.holdings.coverage.years import years
from indexer.holdings.ranges import YEAR, Range
from indexer.query.held import LAST_YEAR

_YEARS = f"{YEAR}(?:/[0-9]{{2}}(?:[0-9]{{2}})?)?"
_NUMBER = "[0-9]{1,3}(?:/[0-9]{1,3})?"
_VOLUME = rf"(?:{_NUMBER}\.|\[{_NUMBER}\.\])"
_SIDE = rf"{_VOLUME}?({_YEARS})(?:\({_YEARS}\))?(,{_NUMBER}(?:(?:[-,]|u\.){_NUMBER})*)?"
_DASH = "(?: +- +|(?(2)(?!)|-))"  # without blanks it joins issues, if there are any
_piece = re.compile(rf" *(?:N\.F\. )?{_SIDE}(?:{_DASH}{_SIDE}|( -))? *").fullmatch
_is_caption = re.compile(r"N\.F\.|Nr\.|Bd\.|Jg\.|Aufl\.|[2-9]\. ?Ex\.").fullmatch
_year_span = lru_cache(8192)(year_span)
_WHOLE = "", "", ""
"""The issue, month and day of a coded volume that is whole."""


class Plain(NamedTuple):
    held: int
    """The years that are held, if only in part."""
    open_from: int | None
    is_whole: bool
    """Whether it is one run of whole volumes. If not, some of its years may be partial."""


def plain(extent: Extent) -> Plain | None:
    """For a holding with a plain statement and nothing that limits it."""
    prefix, statement, gaps, comment, coded, periods, walls, notation, entries, caveats = extent
    if gaps or periods or walls or entries or caveats or notation == "z39.71":
        return None
    if (prefix and not _is_caption(prefix)) or (comment and findings(comment, notation)):
        return None
    texts = statement.split("; ")
    if len(texts) == 1 and len(coded) <= 1:
        return _plain_piece(statement, coded[0] if coded else None)
    if coded and len(coded) != len(texts):
        return None
    held, open_from = 0, None
    for text, given in zip_longest(texts, coded):
        found = _plain_piece(text, given)
        if not found or open_from:
            return None
        if found.open_from and held & years(found.open_from, LAST_YEAR):  # out of order
            return None
        held, open_from = held | found.held, found.open_from
    return Plain(held, open_from, False)


def _plain_piece(text: str, coded: Range | None) -> Plain | None:
    if not (found := _piece(text)):
        return None
    start, first_issues, stop, last_issues, is_open = found.groups()
    if coded:
        first, last, is_coded_open = coded
        if is_coded_open == (not is_open) or first[2:] != _WHOLE or (last and last[2:] != _WHOLE):
            return None
        coded_years = first.year, (last or first).year
        if coded_years != (start, stop or start) and not _is_shortened(start, stop, *coded_years):
            return None
    return _between(start, stop or start, bool(is_open), not (first_issues or last_issues))


@lru_cache(65536)
def _between(start: str, stop: str, is_open: bool, is_whole: bool) -> Plain | None:
    first, last = _year_span(start), _year_span(stop)
    if not (first and last and first[0] <= last[0] and first[1] <= last[1]):
        return None
    held = years(first[0], LAST_YEAR if is_open else last[1])
    return Plain(held, last[1] + 1 if is_open else None, is_whole)


def _is_shortened(start: str, stop: str | None, coded_start: str, coded_stop: str) -> bool:
    """The coded form may have 1898 for ``1898/99`` and, at the end of a range, 1899."""
    last = _year_span(stop) if stop else None
    stop = stop or start
    stops = stop, stop[:4], str(last[1]) if last else stop
    return coded_start in (start, start[:4]) and coded_stop in stops
