"""Which issues and days does the end of a run name? ``1-5,7(Juli)``, ``Jan.,Mai-Juli``."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from indexer.holdings.coverage.words import ISSUE_CAPTION, WORD, month_number, number_span
from indexer.holdings.coverage.years import Span
from indexer.holdings.ranges import Point

_ITEMS = re.compile(r" ?(?:,|\+|\bu\.|(?<=[0-9])u\.|\bund\b) ?(?![^()]*\))")
_DASH = re.compile(r" ?(?:-|\bbis\b) ?(?![^()]*\))")
_numbered = re.compile(
    rf"(?:(?i:{ISSUE_CAPTION})\.? ?)?(?P<number>[0-9/]+) ?(?:\((?P<date>[^()]*)\))?"
).fullmatch
_worded_date = re.compile(rf"(?:([0-9]{{1,2}})\. ?)?({WORD}\.?(?:/{WORD}\.?)*)").fullmatch
_figured_date = re.compile(r"([0-9]{1,2})\.([0-9]{1,2})\.?").fullmatch
_LAST_DAY = 31


def day_number(month: int, day: int) -> int:
    """Days of one year as numbers that sort."""
    return month * 100 + day


def named_issues(point: Point) -> list[Span] | None:
    """None unless all that is named are numbered issues.

    >>> named_issues(Point(issue="1-5,7(Juli)u.9/10"))
    [(1, 5), (7, 7), (9, 10)]
    """
    return _listed(point.issue, _issue)


def named_days(point: Point) -> list[Span] | None:
    """None unless all that is named has a date. Seasons are none.

    >>> named_days(Point(issue="Jan.,5(3.Mai)-Juli"))
    [(101, 131), (503, 731)]
    """
    if point.month:
        days = _days(point.month, point.day)
        return [days] if days else None
    return _listed(point.issue, _date)


def _listed(text: str, read: Callable[[str], Span | None]) -> list[Span] | None:
    found = []
    for item in _ITEMS.split(text):
        ends = [read(end) for end in _DASH.split(item)]
        first, last = ends[0], ends[-1]
        if not (first and last) or len(ends) > 2 or first[0] > last[1]:
            return None
        found.append((first[0], last[1]))
    return found if _is_in_order(found) else None


def _is_in_order(spans: Sequence[Span]) -> bool:
    """``1,3-4,2`` has several levels, or is a slip."""
    return list(spans) == sorted(spans)


def _issue(text: str) -> Span | None:
    return number_span(found["number"]) if (found := _numbered(text)) else None


def _date(text: str) -> Span | None:
    if numbered := _numbered(text):
        text = numbered["date"] or ""
    found = _worded_date(text) or _figured_date(text)
    return _days(found[2], found[1] or "") if found else None


def _days(months: str, day: str) -> Span | None:
    first, last = month_number(months.partition("/")[0]), month_number(months.rpartition("/")[2])
    days = number_span(day) if day else (1, _LAST_DAY)
    if not (first and last and days) or first > last:
        return None
    return day_number(first, days[0]), day_number(last, days[1])
