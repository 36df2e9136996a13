"""What is asked of a holding."""

from __future__ import annotations

import calendar
import datetime
import re
from typing import NamedTuple

from indexer.errors import UsageError
from indexer.holdings.coverage.words import CAPTION, number_span
from indexer.holdings.coverage.years import Span

_date = re.compile("([0-9]{4})(?:-?([0-9]{2})(?:-?([0-9]{2}))?)?").fullmatch
_CAPTION = re.compile(rf"^{CAPTION}(?:\. ?| |(?=[0-9]))(?=\w)", re.IGNORECASE)


class Days(NamedTuple):
    """A day, or the days of a month."""

    first: datetime.date
    last: datetime.date


class Question(NamedTuple):
    year: int | None = None
    volumes: Span | None = None
    issues: Span | None = None
    days: Days | None = None
    has_odd_volume: bool = False
    """A volume was asked for that is no number."""


def question_of(
    year: int | None,
    volume: int | str | None,
    issue: int | str | None,
    date: datetime.date | str | None,
) -> Question:
    """
    >>> question_of(None, "Bd. XII", "3-4", "1997")[:4]
    (1997, (12, 12), (3, 4), None)
    """
    days = None
    if date:
        dated, days = days_of(date)
        if year not in (None, dated):
            raise UsageError(f"the date {date} is not in the year {year}")
        year = dated
    volumes = _numbers(volume)
    is_odd = not volumes and bool(str("" if volume is None else volume).strip())
    return Question(year, volumes, _numbers(issue), days, is_odd)


def days_of(date: datetime.date | str) -> tuple[int, Days | None]:
    """The year of a date, and its days if it is more than a year."""
    text = date.strip() if isinstance(date, str) else date.isoformat()[:10]
    try:
        if not (found := _date(text)):
            raise ValueError(text)
        year = int(found[1])
        if not found[2]:
            return year, None
        first = datetime.date(year, int(found[2]), int(found[3] or 1))
    except ValueError:
        raise UsageError(f"a date is like 1997-03 or 1997-03-15, unlike {text!r}") from None
    last = first if found[3] else first.replace(day=calendar.monthrange(year, first.month)[1])
    return year, Days(first, last)


def _numbers(asked: int | str | None) -> Span | None:
    if asked is None:
        return None
    text = _CAPTION.sub("", str(asked).strip()).rstrip(".")
    return number_span(re.sub("(?<=[0-9]) ?[-–] ?", "/", text))
