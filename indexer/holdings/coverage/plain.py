"""A short way for the statements that most holdings have: ``1.1904 - 8.1911; 10.1913,3 -``.

It gives what the grammars and `weighing` would, or None. A property test holds the two equal.
"""

from __future__ import annotations

import re
from functools import lru_cache, partial
from typing import NamedTuple

from indexer.holdings.coverage.evidence import Extent
from indexer.holdings.coverage.notes import findings
from indexer.holdings.coverage.words import year_span
from indexer.holdings.coverage.years import NEVER, years
from indexer.holdings.ranges import YEAR, Notation, Range
from indexer.query.held import LAST_YEAR

_YEARS = f"{YEAR}(?:/[0-9]{{2}}(?:[0-9]{{2}})?)?"
_NUMBER = "[0-9]{1,3}(?:/[0-9]{1,3})?"
_VOLUME = rf"(?:(?:(?:Nr|Jg|Bd)\. ?)?{_NUMBER}\. ?|\[{_NUMBER}\.\])"
_PRINTED = rf"(?: ?\({_YEARS}(?:-{_YEARS})?\))"
_MONTH = r"(?:Jan\.|Febr?\.|März|Apr\.|Mai|Juni|Juli|Aug\.|Sept\.|Okt\.|Nov\.|Dez\.)"
_ISSUE = rf"{_NUMBER}(?:\([0-9]{{1,2}}\.{_MONTH}\))?"
_ISSUES = (
    rf", ?(?:(?:Nr\. ?|Qu\.)?{_ISSUE}(?:(?:[-,]|u\.){_ISSUE})*|[1-4]\. ?Qu(?:\.|artal)|{_MONTH})"
)
_COUNTED_THROUGH = rf" ?= ?Nr\. ?{_NUMBER}(?:-{_NUMBER})?"
_SIDE = rf"(?:N\.F\. ?)?{_VOLUME}?({_YEARS}){_PRINTED}?((?:{_ISSUES})?(?:{_COUNTED_THROUGH})?)"
_piece = re.compile(rf" *{_SIDE}(?: +- +{_SIDE}|( -))? *").fullmatch
_bare_piece = re.compile(
    rf"(?:[0-9]{{1,3}}\.)?({_YEARS})()(?: ?- ?(?:[0-9]{{1,3}}\.)?({_YEARS})()|( -))?"
).fullmatch
"""The commonest, and quicker to match. Its dash needs no blanks, as it cannot join issues."""
_is_caption = re.compile(r"N\.F\.(?: ?Nr\.)?|Nr\.|Bd\.|Jg\.|Aufl\.|[2-9]\. ?Ex\.").fullmatch
_WHOLE = "", "", ""
"""The issue, month and day of a coded volume that is whole."""


class Plain(NamedTuple):
    held: int
    """The years that are held, if only in part."""
    open_from: int | None
    is_whole: bool
    """Whether it is one run of whole volumes. If not, some of its years may be partial."""


class _Run(NamedTuple):
    held: int
    last_named: int
    ends: tuple[int, int]
    """The years of its first volume, and of its last."""


_Witness = tuple[list[_Run], int, bool]
"""Runs, all their years, and whether they are one run of whole volumes at most."""

_new_plain = partial(tuple.__new__, Plain)


def plain(extent: Extent) -> Plain | None:
    """For a holding with a plain statement and nothing that limits it."""
    prefix, statement, gaps, comment, ranges, periods, walls, notation, entries, caveats = extent
    if gaps or periods or walls or entries or caveats or notation not in ("", "zdb"):
        return None
    if (prefix and not _is_caption(prefix)) or (comment and findings(comment, notation)):
        return None
    if not ((stated := _stated(statement, notation)) and (coded := _coded(ranges))):
        return None
    (stated_runs, held, is_whole), (coded_runs, coded_years, is_coded_whole) = stated, coded
    if coded_runs and coded_years != held:
        if not notation:  # the coded ranges might speak for another grammar
            return None
        both = _in_both(stated_runs, held, coded_years)
        held, is_whole = both, is_whole and both == held | coded_years
    is_open = held & NEVER
    open_from = max([run.last_named for run in stated_runs + coded_runs]) + 1 if is_open else None
    return _new_plain((held, open_from, is_whole and is_coded_whole))


def _stated(statement: str, notation: Notation) -> _Witness | None:
    """Without a sign of the ZDB's notation, only what all grammars read alike is plain."""
    runs: list[_Run] = []
    held, is_open, is_whole = 0, False, "Nr" not in statement  # issues may start within a year
    for text in statement.split("; "):
        found = _bare_piece(text) or (notation and _piece(text))
        if is_open or not found:
            return None
        start, first_issues, stop, last_issues, dash = found.groups()
        if not (run := _run(start, stop or start, is_open := bool(dash))):
            return None
        is_whole = is_whole and not (runs or first_issues or last_issues)
        held |= run.held
        runs.append(run)
    return runs, held, is_whole


def _coded(ranges: tuple[Range, ...]) -> _Witness | None:
    runs: list[_Run] = []
    held, is_whole = 0, True
    for first, last, is_open in ranges:
        run = _run(first.year, (last or first).year, is_open)
        if not run or (last and is_open):
            return None
        is_whole = not runs and first[2:] == (last or first)[2:] == _WHOLE
        held |= run.held
        runs.append(run)
    return runs, held, is_whole


@lru_cache(65536)
def _run(start: str, stop: str, is_open: bool) -> _Run | None:
    first, last = year_span(start), year_span(stop)
    if not (first and last and first[0] <= last[0] and first[1] <= last[1]):
        return None
    held = years(first[0], LAST_YEAR if is_open else last[1])
    return _Run(held, last[1], (years(*first), years(*last)))


def _in_both(stated: list[_Run], stated_years: int, coded_years: int) -> int:
    """What `witnessed` makes of it: the coded form may shorten 1898/99 to 1898."""
    held = stated_years & coded_years
    for run in stated:
        for end in run.ends:
            if end & coded_years:
                held |= end
    return held
