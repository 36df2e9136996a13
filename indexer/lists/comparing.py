"""An offer against what a library has. Every answer is a `Holding`'s own."""

from __future__ import annotations

import calendar
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from more_itertools import consecutive_groups

from indexer.holdings import Covers, Holding
from indexer.holdings.ranges import Wall

_BEST_FIRST: tuple[Covers, ...] = ("yes", "partly", "unknown", "no")
_MONTHS = range(1, 13)
_ISSUES = range(1, 54)


def best(answers: Iterable[Covers]) -> Covers:
    """Of several holdings for one question."""
    return min(answers, key=_BEST_FIRST.index, default="no")


def overall(answers: Iterable[Covers]) -> Covers:
    """Of the parts of one question.

    >>> overall(["yes", "no"]), overall(["no", "unknown"]), overall(["yes", "unknown"])
    ('partly', 'unknown', 'unknown')
    """
    given = set(answers)
    if "partly" in given or {"yes", "no"} <= given:
        return "partly"
    return given.pop() if len(given) == 1 else "unknown"


def offered_years(offer: Holding) -> list[int]:
    """KBART's ``R2Y`` is this calendar year and the last."""
    this_year = date.today().year
    kept = [wall.length for wall in offer.walls if wall.only_last and wall.unit == "Y"]
    open_years = range(this_year - min(kept, default=this_year) + 1, this_year + 1)
    stretches = (
        range(first, last + 1) for first, last, covers in offer.timeline() if covers != "no"
    )
    return [year for years in stretches for year in years if year in open_years]


def covers_year(offer: Holding, year: int, holdings: Sequence[Holding]) -> Covers:
    """Whether holdings that are judged for the year have all that is offered of it.

    Where they have part of it, that may be just the part offered, or add up to it.
    """
    if (whole := best(each.covers for each in holdings)) != "partly":
        return whole
    holdings = [_without_shared_walls(each, offer) for each in holdings]
    if best(each.judged(year).covers for each in holdings) == "yes":
        return "yes"
    issues = (_covers(offer, holdings, year=year, issue=issue) for issue in _ISSUES)
    for answers in (_covers_months(offer, year, holdings), filter(None, issues)):
        if (answer := overall(answers)) in ("yes", "no"):
            return answer
    return whole


def years_added(years: Mapping[int, Covers]) -> str:
    """Those that are not wholly held; with a question mark, those that cannot be judged.

    >>> years_added({1950: "yes", 1951: "partly", 1952: "no", 1953: "unknown", 1960: "no"})
    '1951-1952, 1953?, 1960'
    """
    lacking = [year for year, covers in years.items() if covers in ("partly", "no")]
    doubtful = [year for year, covers in years.items() if covers == "unknown"]
    return ", ".join(sorted([*_spans(lacking), *(f"{span}?" for span in _spans(doubtful))]))


def _without_shared_walls(holding: Holding, offer: Holding) -> Holding:
    """A wall hides nothing that an offer has if the offer's own is as strict."""

    def is_shared(wall: Wall) -> bool:
        alike = (own for own in offer.walls if own.only_last == wall.only_last)
        return any(
            own.days <= wall.days if own.only_last else own.days >= wall.days for own in alike
        )

    if not (holding.coded or holding.statement):  # Then the wall is all that it says.
        return holding
    return replace(holding, walls=tuple(wall for wall in holding.walls if not is_shared(wall)))


def _covers_months(offer: Holding, year: int, holdings: Sequence[Holding]) -> Iterator[Covers]:
    for month in _MONTHS:
        answer = _covers(offer, holdings, date=f"{year}-{month:02}")
        if answer == "partly" and offer.judged(date=f"{year}-{month:02}").covers == "partly":
            days = range(1, calendar.monthrange(year, month)[1] + 1)
            answers = (_covers(offer, holdings, date=date(year, month, day)) for day in days)
            answer = overall(filter(None, answers))
        if answer:
            yield answer


def _covers(offer: Holding, holdings: Sequence[Holding], **part: Any) -> Covers | None:
    """None if that part is not offered."""
    if offer.judged(**part).covers == "no":
        return None
    return best(each.judged(**part).covers for each in holdings)


def _spans(years: Iterable[int]) -> Iterator[str]:
    for group in consecutive_groups(sorted(years)):
        first, *rest = group
        yield f"{first}-{rest[-1]}" if rest else str(first)
