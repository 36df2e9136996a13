"""What a row offers of its journal: from when to when, behind which embargo, and where."""

from __future__ import annotations

import re
from typing import Literal, NamedTuple

from indexer.holdings import Holding
from indexer.holdings.ranges import NOWHERE, YEAR, Point, Range, Wall
from indexer.lists import headings, kbart, values
from indexer.lists.columns import Columns
from indexer.tables.sheet import folded

Depth = Literal["full text", "selected articles", "abstracts", "print"]

# The columns beside those that `Columns` has, by patterns for a heading's letters and digits.
_HEADINGS = {
    "first_date": "datefirstissueonline",
    "last_date": "datelastissueonline",
    "first_volume": "(num)?(first|start)vol(ume)?(online)?",
    "first_issue": "numfirstissue(online)?|(first|start)issue(no|number)?",
    "last_volume": "(num)?(last|end)vol(ume)?(online)?",
    "last_issue": "numlastissue(online)?|(last|end)issue(no|number)?",
    "embargo": "embargo.*|movingwall",
    "depth": "coveragedepth",
    "url": "(title|titel|journal|platformtitle)?(url|link)",
    "online_issn": "onlineidentifier|(e|online)issn",
    "note": "(coverage)?notes?",
}
# KBART allows several, as in "abstracts; selected articles". The first of these that fits counts.
_DEPTHS: dict[Depth, str] = {
    "full text": "^(?!selected|partial).*(fulltext|volltext)",
    "selected articles": "select|ausgew|partial|teilw",
    "abstracts": "abstract|index|citation|toc|tableofcontents",
    "print": "print|druck",
}
_SPAN_IN_ONE_CELL = re.compile(
    rf"{YEAR}(?:[-–/][0-9]{{2}})?\W*[-–]\s*(?:{kbart.GOES_ON}\W*$|$|.*{YEAR})|{YEAR}[,;] ?{YEAR}",
    re.IGNORECASE,
)
_OPEN_END = re.compile(rf"\s*{kbart.GOES_ON}\W*$", re.IGNORECASE)
_BOUNDS = ("first_date", "last_date", "embargo")
_SOME_MISSING = "[L]"


class Offer(NamedTuple):
    ranges: tuple[Range, ...] = ()
    statement: str = ""
    """The run in words, where one cell has it all."""
    walls: tuple[Wall, ...] = ()
    depth: Depth = "full text"
    url: str = ""
    note: str = ""
    is_online: bool = False
    """Whether the row itself shows that, by an address or an online ISSN."""
    fault: str = ""
    """What cannot be read, in words that can follow "the row"."""

    @property
    def says_when(self) -> bool:
        return bool(self.ranges or self.statement or self.walls or self.fault)

    @property
    def shortcoming(self) -> str:
        """Why it cannot stand for a holding, if so."""
        if self.fault:
            return f"the row {self.fault}"
        return "the row offers no full text" if self.depth == "abstracts" else ""

    def holding(self) -> Holding:
        """What a library would have that took the offer."""
        return Holding(
            "",
            coded=self.ranges,
            statement=self.statement,
            walls=self.walls,
            gaps=_SOME_MISSING if self.depth == "selected articles" else "",
        )


class Offers:
    """Reads the offer in each row of one list."""

    def __init__(self, columns: Columns, rows: list[list[str]]) -> None:
        self._headings = columns.headings
        self._year = next(iter(columns.chosen["year"]), None)
        self._columns = _offer_columns(columns)
        dates = (self._cell(row, role) for row in rows for role in ("first_date", "last_date"))
        self._day_first = kbart.is_day_first(dates)
        self.bounds = [self._columns[role] for role in _BOUNDS if role in self._columns]
        """The columns that say most of when an offer begins and ends."""
        asks_for_a_year = "year" in columns.named and self._year != self._columns.get("first_date")
        self.are_judged = not asks_for_a_year
        """A user who names another column of years wants those judged instead."""

    def of(self, row: list[str]) -> Offer:
        url, depth = self._cell(row, "url"), _depth(self._cell(row, "depth"))
        offer = Offer(
            depth=depth,
            url=url if "://" in url else "",
            note=self._cell(row, "note"),
            is_online=depth != "print" and bool(url or self._cell(row, "online_issn")),
        )
        embargo = self._columns.get("embargo")
        try:
            walls = kbart.walls(self._cell(row, "embargo"), self._headings[embargo or 0])
            year = self._cell(row, "first_date") or _cell(row, self._year)
            if _SPAN_IN_ONE_CELL.search(year) and not self._cell(row, "last_date"):
                return offer._replace(statement=_OPEN_END.sub("", year), walls=walls)
            return offer._replace(ranges=self._ranges(row), walls=walls)
        except ValueError as error:
            return offer._replace(fault=str(error))

    def _ranges(self, row: list[str]) -> tuple[Range, ...]:
        start, end = self._point(row, "first"), self._point(row, "last")
        if start.year and end.year and _is_before(end, start):
            raise ValueError("ends before it begins")
        if end != NOWHERE:
            return (Range(start, end),)
        return () if start == NOWHERE else (Range(start, open=True),)

    def _point(self, row: list[str], end: str) -> Point:
        date, volume, issue = (
            self._cell(row, f"{end}_{part}") for part in ("date", "volume", "issue")
        )
        return kbart.point(date, volume, issue, self._day_first)

    def _cell(self, row: list[str], role: str) -> str:
        return _cell(row, self._columns.get(role))


def _offer_columns(columns: Columns) -> dict[str, int]:
    """The column of years has the first date, if its heading or a column for the last says so."""
    year, last = columns.chosen["year"], columns.chosen["last_year"]
    found: dict[str, int] = {}
    for column, heading in enumerate(map(folded, columns.headings)):
        roles = (role for role, pattern in _HEADINGS.items() if re.fullmatch(pattern, heading))
        role = next(roles, None)
        if role and (role == "first_date" or column not in year + last):
            found.setdefault(role, column)
    if last:
        found["last_date"] = last[0]
    if year and (headings.is_first_year(columns.headings[year[0]]) or last):
        found.setdefault("first_date", year[0])
    return found


def _cell(row: list[str], column: int | None) -> str:
    cell = "" if column is None or column >= len(row) else " ".join(row[column].split())
    return "" if values.is_placeholder(cell) else cell


def _depth(cell: str) -> Depth:
    fitting = (depth for depth, words in _DEPTHS.items() if re.search(words, folded(cell)))
    return next(fitting, "full text")


def _is_before(one: Point, other: Point) -> bool:
    """As far as both are exact."""
    parts = zip(
        (one.year[:4], one.month, one.day), (other.year[:4], other.month, other.day), strict=True
    )
    given = [(ours, theirs) for ours, theirs in parts if ours and theirs]
    return [ours for ours, _ in given] < [theirs for _, theirs in given]
