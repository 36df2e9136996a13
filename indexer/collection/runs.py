"""The unbroken runs that a holding surely has, for a link resolver to promise."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import Any, NamedTuple

from indexer.collection.years import years_of_serial
from indexer.holdings import Holding
from indexer.holdings.coverage.runs import OPEN, End, Run
from indexer.holdings.coverage.years import ALWAYS, spans, years
from indexer.query.held import FIRST_YEAR, LAST_YEAR

_MONTHS = 12
_MOST_ISSUES = 366  # in a year
_numbers_in = re.compile("[0-9]{1,6}").findall


class Bound(NamedTuple):
    """The first or last issue of a run. Any text may be empty."""

    date: str = ""
    """ISO 8601, as exact as the record is."""
    volume: str = ""
    issue: str = ""


class SureRuns(NamedTuple):
    runs: list[tuple[Bound, Bound]]
    """An empty second bound says that the run goes on."""
    doubtful: int
    """The years of which the holding has, or may have, more than that."""


def sure_runs(holding: Holding, today: date) -> SureRuns:
    """Gaps and doubtful years split a run. Moving walls are left for the caller to apply."""
    coverage = holding.coverage
    held, partial, unsure = coverage.years
    possible = coverage.begun(today) if holding.appeared.ceased else ALWAYS
    whole = held & ~partial & possible
    found, offered = [], 0
    for run in coverage.runs:
        sure = (whole | _exact_ends(holding, run, held & partial, today)) & run.held & ~offered
        found += [(first, *_bounds(holding, run, first, last)) for first, last in spans(sure)]
        offered |= sure
    found += [(first, _year(first), _year(last)) for first, last in spans(whole & ~offered)]
    doubtful = (held | unsure & years_of_serial(holding)) & coverage.begun(today)
    return SureRuns([(start, end) for _, start, end in sorted(found)], doubtful & ~offered & ~whole)


def _exact_ends(holding: Holding, run: Run, partly: int, today: date) -> int:
    """A run may begin or end within a year, if the record says where and nothing else lacks."""
    found = 0
    for end, is_last in ((run.first, False), (run.last, True)):
        if end.years and (year := years(end.years[is_last], end.years[is_last]) & partly):
            without_walls = replace(holding, walls=())
            questions = _questions(end, end.years[is_last], is_last)
            answers = [without_walls.judged(today=today, **each).covers for each in questions]
            found |= year if set(answers) == {"yes"} else 0
    return found


def _questions(end: End, year: int, is_last: bool) -> Iterator[dict[str, Any]]:
    """Together they ask for all of that year that lies within the run."""
    volume = end.volumes[is_last] if end.volumes else None
    if month := _month(end):
        yield {"date": _date(end, year)}
        rest = range(1, month) if is_last else range(month + 1, _MONTHS + 1)
        yield from ({"date": f"{year}-{each:02}"} for each in rest)
    elif issue := int(_issue(end, is_last) or 0):
        issues = f"1-{issue}" if is_last else f"{issue}-{issue + _MOST_ISSUES}"
        yield {"year": year, "volume": volume, "issue": issues}
    elif volume and not end.cut:
        yield {"volume": volume}


def _bounds(holding: Holding, run: Run, first: int, last: int) -> tuple[Bound, Bound]:
    return _bound(holding, run.first, first, False), _bound(holding, run.last, last, True)


def _bound(holding: Holding, end: End, year: int, is_last: bool) -> Bound:
    """Volume and issue are known only at the ends that the record names."""
    if end is OPEN or not end.years or end.years[is_last] != year:
        return _year(year)
    number = str(end.volumes[is_last]) if end.volumes else ""
    if holding.coverage.evidence.counts_issues:
        return Bound(_date(end, year), issue=number or _issue(end, is_last))
    return Bound(_date(end, year), number, _issue(end, is_last))


def _year(year: int) -> Bound:
    return Bound() if year in (FIRST_YEAR, LAST_YEAR) else Bound(str(year))


def _month(end: End) -> int:
    """0 for a season, and where a volume has two years for the month to be in."""
    month = end.point.month
    return int(month) if month.isdecimal() and int(month) <= _MONTHS and not end.is_split else 0


def _date(end: End, year: int) -> str:
    if not (month := _month(end)):
        return str(year)
    try:
        return date(year, month, int(end.point.day)).isoformat()
    except ValueError:
        return f"{year}-{month:02}"


def _issue(end: End, is_last: bool) -> str:
    numbers = _numbers_in(end.point.issue.partition("(")[0])
    return str(int(numbers[-1 if is_last else 0])) if numbers else ""
