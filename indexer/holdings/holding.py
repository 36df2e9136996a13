"""One library's run of one serial, whatever format it came in."""

from __future__ import annotations

import datetime
import re
from dataclasses import dataclass, field, replace
from operator import attrgetter
from typing import Any

from indexer.holdings.coverage.evidence import Extent
from indexer.holdings.coverage.judging import judge
from indexer.holdings.coverage.question import question_of
from indexer.holdings.coverage.weighing import Coverage, coverage_of
from indexer.holdings.coverage.years import Covers
from indexer.holdings.ranges import NOWHERE, Caveat, Entry, Notation, Range, Wall
from indexer.query.held import library_key
from indexer.record import Record
from indexer.serial import Preservation, Years
from indexer.serial.preservation import preservation

LOANS = {
    "a": "loan only",
    "b": "paper copy only",
    "c": "loan and copy",
    "d": "no interlibrary loan",
    "e": "electronic copy only",
}

_extent_fields = attrgetter(*Extent._fields)
_is_bik = re.compile("[0-9]{1,6}-[0-9Xx]").fullmatch


@dataclass(frozen=True)
class Holding:
    """What one library has of one serial. A text that the record lacks is empty.

    >>> holding = Holding("1", "DE-X1", statement="1.1920 - 21.1940", gaps="[N=11]")
    >>> [holding.judged(year).covers for year in (1929, 1930)]
    ['yes', 'no']
    """

    id: str
    isil: str = ""
    sigel: str = ""
    name: str = ""
    shelf_mark: str = ""
    location: str = ""
    loan: str = ""
    """A letter of MARC 924 $d; see `LOANS`."""
    urls: tuple[str, ...] = ()
    """The full text comes first."""
    prefix: str = ""
    """The text before the statement, such as ``N.F.`` or ``- Index zu``."""
    statement: str = ""
    gaps: str = ""
    comment: str = ""
    coded: tuple[Range, ...] = ()
    """The ranges in the fields for machines."""
    periods: tuple[Range, ...] = ()
    """The periods of keeping or licence, which limit the ranges."""
    walls: tuple[Wall, ...] = ()
    """The moving walls in the fields for machines."""
    covers: Covers = "unknown"
    """The answer to the year and volume that were asked for, if any."""
    source: Record | None = field(default=None, compare=False, repr=False)
    appeared: Years = field(default=Years(), compare=False, repr=False)
    """The years of the serial, with which an open run ends."""
    loan_region: str = ""
    """The region of interlibrary loan, such as ``NRW``."""
    notation: Notation = ""
    entries: tuple[Entry, ...] = ()
    """Ranges and statements that add up. If there are any, they are judged in place of `coded`
    and `statement`, which in the ZDB say one thing twice."""
    caveats: tuple[Caveat, ...] = ()
    bik: str = ""
    """The library's number in the ZDB, such as ``011001-2``."""
    reason: str = ""
    """Why `covers` is what it is, in a few words."""

    @property
    def notes(self) -> tuple[str, ...]:
        """What the record remarks, to be shown with every answer."""
        texts = [*self.comment.split(". - "), *map(_note_on, self.entries)]
        return tuple(dict.fromkeys(filter(None, texts)))

    @property
    def url(self) -> str:
        return self.urls[0] if self.urls else ""

    @property
    def ranges(self) -> tuple[Range, ...]:
        """From the fields for machines, or else from the statement; from both if they add up."""
        if self.coded and not self._added_up:
            return self.coded
        stated = [piece.range for piece in self.coverage.evidence.pieces if piece.unit != "index"]
        return tuple(own for own in stated if own != Range(NOWHERE)) or self.periods

    @property
    def period(self) -> str:
        """The statement, or the ranges in its style if there is none."""
        return "; ".join(self._added_up) or self.statement or "; ".join(map(str, self.ranges))

    @property
    def _added_up(self) -> list[str]:
        basic = [entry for entry in self.entries if entry.unit == "basic" and entry.published]
        return [str(entry.held) for entry in basic if entry.held]

    @property
    def wall(self) -> Wall | None:
        """From the fields for machines, or else from the words of the record."""
        return next(iter(self.coverage.walls), None)

    @property
    def coverage(self) -> Coverage:
        """Its evidence, weighed."""
        return coverage_of(self.extent).of_serial(self.appeared)

    @property
    def extent(self) -> Extent:
        """All that it says about what it has."""
        return Extent._make(_extent_fields(self))

    @property
    def preservation(self) -> list[Preservation]:
        """The promises and digitisation in its own 583, which are of its run unless they say."""
        return [
            each._replace(
                library=each.library or self.isil or self.sigel,
                statement=each.statement or f"{self.period} {self.gaps}".strip(),
            )
            for each in (preservation(self.source) if self.source else ())
            if each.action
        ]

    def is_at(self, library: str) -> bool:
        """Whether this is the library's ISIL, Sigel or BIK, whatever the case and the blanks."""
        if self.bik and _is_bik(library.strip()) and _bik_key(library) == _bik_key(self.bik):
            return True
        key = library_key(library)
        return bool(key) and key in (library_key(self.isil), library_key(self.sigel))

    def judged(
        self,
        year: int | None = None,
        volume: int | str | None = None,
        today: datetime.date | None = None,
        *,
        issue: int | str | None = None,
        date: datetime.date | str | None = None,
    ) -> Holding:
        """The holding with `covers` and `reason` set. Without a question, it is `unknown`.

        `date` is a day, or a text such as ``1997-03`` or ``1997-03-15``.
        """
        reason = None
        if (year, volume, issue, date) != (None, None, None, None):
            question = question_of(year, volume, issue, date)
            reason = judge(self.coverage, question, today or datetime.date.today())
        covers, words = (reason.covers, reason.words) if reason else ("unknown", "")
        return (
            self
            if words == self.reason and covers == self.covers
            else replace(self, covers=covers, reason=words)
        )

    def timeline(self, today: datetime.date | None = None) -> list[tuple[int, int, Covers]]:
        """From the first year held to the last, each stretch with the answer that `judged` gives.

        >>> Holding("1", statement="1920 - 1940,3", gaps="[N=1930]").timeline()
        [(1920, 1929, 'yes'), (1930, 1930, 'no'), (1931, 1939, 'yes'), (1940, 1940, 'partly')]
        """
        return self.coverage.timeline(today or datetime.date.today())

    def to_dict(self) -> dict[str, Any]:
        texts = ("isil", "sigel", "name", "shelf_mark", "location", "loan", "url")
        wall = self.wall
        return {
            "id": self.id,
            **{name: getattr(self, name) or None for name in texts},
            "urls": list(self.urls),
            **{
                name: getattr(self, name) or None
                for name in ("prefix", "statement", "gaps", "comment")
            },
            "ranges": [given.to_dict() for given in self.ranges],
            "moving_wall": wall.to_dict() if wall else None,
            "covers": self.covers,
            "reason": self.reason or None,
            "notes": list(self.notes),
            "loan_region": self.loan_region or None,
        }


def _bik_key(bik: str) -> str:
    return bik.strip().upper().lstrip("0")


def _note_on(entry: Entry) -> str:
    """Supplements and indexes are shown as notes. So is which entry a note belongs to."""
    if entry.unit == "basic" and entry.published:
        return f"{entry.held}: {entry.note}" if entry.held and entry.note else entry.note
    label = {"basic": "Not published", "supplement": "Supplements", "index": "Indexes"}[entry.unit]
    return f"{label}: " + "; ".join(filter(None, (str(entry.held), entry.note)))
