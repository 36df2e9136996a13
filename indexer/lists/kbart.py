"""KBART's dates and embargoes, also after a spreadsheet or a vendor has had its way with them.

What cannot be read beyond doubt raises `ValueError`, with words that can follow "the row".
"""

from __future__ import annotations

import datetime
import re
import unicodedata
from collections.abc import Iterable

from indexer.holdings.ranges import NOWHERE, YEAR, Point, Wall
from indexer.lists import values
from indexer.tables.sheet import folded

GOES_ON = "(?:current|present|ongoing|now|today|latest|open|heute|laufend|lfd|aktuell|ff)"
"""What stands for the end of a run that has none."""

_TIME = r"(?:[ T][0-9:.]+ ?[A-Z]{0,2})?"
_YEAR_FIRST = re.compile(rf"({YEAR})(?:([-/.]?)([0-9]{{1,2}})(?:\2([0-9]{{1,2}}))?)?{_TIME}")
_YEAR_LAST = re.compile(rf"(?:([0-9]{{1,2}})([-/.]) ?)?([0-9]{{1,2}})[-/.] ?({YEAR}){_TIME}")
_YEAR_AS_AMOUNT = re.compile(r"[12][.,' ]?[0-9]{3}(?:[.,]00?)?")
_SPLIT_YEAR = re.compile(rf"{YEAR}/(?:[0-9]{{2}}|{YEAR})")
_MONTHS = (
    *("jan|jän", "feb", "m[aä]r|mrz", "apr", "ma[iy]", "jun"),
    *("jul", "aug", "sep", "o[ck]t", "nov", "de[cz]"),
)
_VOLUME = re.compile(r"\b(?:vol(?:ume)?|bd|band|jg)\b\.? ?([0-9]+)", re.IGNORECASE)
_ISSUE = re.compile(r"\b(?:iss(?:ue)?|no|nr|heft|h)\b\.? ?([0-9]+)", re.IGNORECASE)
_OPEN = re.compile(f"(?:to|bis)?{GOES_ON}(?:issue)?|todate|9999(?:1231)?")
_EMBARGO = re.compile(r"([PR]) ?([0-9]{1,4}) ?([DMY])")
_EMBARGO_IN_WORDS = re.compile(
    "(?:embargo)?([0-9]{1,4})(day|tag|month|monat|year|jahr)(?:s|en?)?(?:embargo)?"
)
_UNITS = {"day": "D", "tag": "D", "month": "M", "monat": "M", "year": "Y", "jahr": "Y"}
_NO_EMBARGO = ("0", "no", "nein", "kein", "keins", "noembargo")
_MOST_MONTHS = 12


def is_day_first(cells: Iterable[str]) -> bool | None:
    """The order in dates such as 01/02/1987, if some date of the list shows it."""
    dates = (found for cell in cells if (found := _YEAR_LAST.fullmatch(cell.strip())) and found[1])
    pairs = [(int(found[1]), int(found[3])) for found in dates if found[2] != "."]
    orders = {first > second for first, second in pairs if max(first, second) > _MOST_MONTHS}
    return orders.pop() if len(orders) == 1 else None


def point(date: str, volume: str = "", issue: str = "", day_first: bool | None = None) -> Point:
    """One end of a run. `NOWHERE` if the cells are empty, or say that it goes on.

    >>> point("1987-02-01", "1", "01")
    Point(volume='1', year='1987', issue='1', month='02', day='01')
    >>> point("Vol. 42 Iss. 4 (Jan, 1999)")
    Point(volume='42', year='1999', issue='4', month='01', day='')
    """
    date = unicodedata.normalize("NFKC", date).strip().strip("='\"")
    if _is_open(date):
        return NOWHERE
    numbers = [(volume, _VOLUME.search(date)), (issue, _ISSUE.search(date))]
    volume, issue = (_numbering(cell or (found[1] if found else "")) for cell, found in numbers)
    if values.is_placeholder(date):
        return Point(volume, issue=issue) if volume else NOWHERE
    if _is_split_year(date):
        return Point(volume, date, issue)
    try:
        year, month, day = _parts(date, day_first)
        datetime.date(year, month or 1, day or 1)
    except ValueError:
        raise ValueError(f"has a date that cannot be read beyond doubt, {date!r}") from None
    return Point(volume, str(year), issue, *(f"{part:02}" if part else "" for part in (month, day)))


def walls(embargo: str, heading: str = "") -> tuple[Wall, ...]:
    """R leaves only the latest issues, and P all but those. A bare number has its unit above it.

    >>> [str(wall) for wall in walls("R10Y;P30D") + walls("12", "Embargo (months)")]
    ['+010Y', '-030D', '-012M']
    """
    if values.is_placeholder(embargo) or folded(embargo) in _NO_EMBARGO:
        return ()
    codes = [_EMBARGO.fullmatch(part.strip()) for part in re.split("[;,]", embargo.upper()) if part]
    if all(codes):
        read = (Wall(code[1] == "R", int(code[2]), code[3]) for code in codes if code)
        return tuple(wall for wall in read if wall.length or wall.only_last)
    unit = folded(heading).replace("embargo", "").removeprefix("in") if embargo.isdigit() else ""
    if re.search("[0-9][.,][0-9]", embargo) is None and (
        words := _EMBARGO_IN_WORDS.fullmatch(folded(embargo) + unit)
    ):
        return (Wall(False, int(words[1]), _UNITS[words[2]]),)
    raise ValueError(f"has an embargo that cannot be read, {embargo!r}")


def _is_open(cell: str) -> bool:
    return _OPEN.fullmatch(folded(cell)) is not None


def _numbering(cell: str) -> str:
    return "" if _is_open(cell) else values.numbering(cell) or ""


def _is_split_year(date: str) -> bool:
    """1999/00 is, and 1999/03 is March."""
    return bool(_SPLIT_YEAR.fullmatch(date)) and str(int(date[:4]) + 1).endswith(date[5:])


def _parts(date: str, day_first: bool | None) -> tuple[int, int, int]:
    """Year, month and day; 0 for what is not given."""
    if _YEAR_AS_AMOUNT.fullmatch(date) and (year := values.year(date)):
        return year, 0, 0
    if found := _YEAR_FIRST.fullmatch(date):
        return int(found[1]), int(found[3] or 0), int(found[4] or 0)
    if found := _YEAR_LAST.fullmatch(date):
        first, second = int(found[1] or 0), int(found[3])
        if not first or found[2] == "." or first == second or day_first:
            return int(found[4]), second, first
        if day_first is None:
            raise ValueError("day and month may be either way round")
        return int(found[4]), first, second
    rest = _VOLUME.sub("", _ISSUE.sub("", date))
    if len(years := re.findall(rf"(?<![0-9]){YEAR}(?![0-9])", rest)) != 1:
        raise ValueError("no year")
    months = [n for n, name in enumerate(_MONTHS, 1) if re.search(rf"\b(?:{name})", rest, re.I)]
    days = re.findall("[0-9]+", rest.replace(years[0], "")) if len(months) == 1 else []
    return (
        int(years[0]),
        months[0] if len(months) == 1 else 0,
        int(days[0]) if len(days) == 1 else 0,
    )
