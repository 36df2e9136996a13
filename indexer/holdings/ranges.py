"""What a holding says it has, in the words of its record: ranges and moving walls."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from functools import partial
from typing import Any, Literal, NamedTuple

YEAR = "(?:1[5-9]|20)[0-9]{2}"
has_year = re.compile(rf"(?<![0-9]){YEAR}(?![0-9])").search

WANTED = "Desiderat:"
"""Among the gaps, it starts a list of wanted volumes."""

Notation = Literal["", "zdb", "z39.71"]
"""The rules that a record says its statements follow. Empty where it gives no sign."""

Caveat = Literal["incomplete", "limited retention", "not retained", "not received", "unread"]
"""What codes say of a whole holding: it has gaps somewhere; only some recent part is kept, nobody
says how much; nothing is kept; no more is received; a field about its extent could not be read."""


class Point(NamedTuple):
    """One end of a range. Each part is as written, such as ``1929/30``, or empty."""

    volume: str = ""
    year: str = ""
    issue: str = ""
    month: str = ""
    day: str = ""

    def __str__(self) -> str:
        when = ".".join(filter(None, (self.day, self.month)))
        whole = ".".join(filter(None, (self.volume, self.year)))
        return ",".join(filter(None, (whole, self.issue, when)))

    def to_dict(self) -> dict[str, str | None]:
        return {name: value or None for name, value in self._asdict().items()}


NOWHERE = Point()


class Range(NamedTuple):
    """Without an `end`, and unless it is `open`, a range is the one volume `start`."""

    start: Point
    end: Point | None = None
    open: bool = False

    def __str__(self) -> str:
        """As a statement would have it."""
        end = " -" if self.open else f" - {self.end}" if self.end else ""
        return f"{self.start}{end}".strip()

    def to_dict(self) -> dict[str, Any]:
        end = self.end.to_dict() if self.end else None
        return {"start": self.start.to_dict(), "end": end, "open": self.open}


new_point, new_range = partial(tuple.__new__, Point), partial(tuple.__new__, Range)
"""Each takes one tuple of all parts, and half the time of the constructor."""


class Entry(NamedTuple):
    """One of the fields that add up to a holding outside the ZDB, as 863 to 868 do."""

    held: Range | str
    """A coded range, or a statement. Empty if the field has only a note."""
    note: str = ""
    """It speaks of this entry alone, if that names any volumes."""
    unit: Literal["basic", "supplement", "index"] = "basic"
    published: bool = True


_DAYS = {"Y": 365.25, "V": 365.25, "I": 365.25, "M": 30.4375, "D": 1}
_UNITS = {"Y": "years", "V": "volumes", "I": "issues", "M": "months", "D": "days"}
_LONGEST = 250 * 365


class Wall(NamedTuple):
    """A moving wall: `only_last` so many units are held, or else all but those."""

    only_last: bool
    length: int
    unit: str
    """``Y``, ``M`` or ``D`` for years, months or days; ``V`` or ``I`` for volumes or issues."""

    def __str__(self) -> str:
        return f"{'+' if self.only_last else '-'}{self.length:03}{self.unit}"

    @property
    def reach(self) -> int:
        """How many days back it stands at most, if a volume or an issue takes a year at most."""
        days = (self.length + (self.unit in "VI")) * _DAYS[self.unit]
        return min(math.floor(days) if self.only_last else math.ceil(days), _LONGEST)

    @property
    def days(self) -> int:
        """How many days back the part that is surely held ends, or begins."""
        return 0 if self.only_last and self.unit in "VI" else self.reach

    def describe(self) -> str:
        """
        >>> Wall(True, 5, "Y").describe(), Wall(False, 1, "M").describe()
        ('only the last 5 years', 'not the last month')
        """
        units = _UNITS[self.unit]
        length = units[:-1] if self.length == 1 else f"{self.length} {units}"
        return f"{'only' if self.only_last else 'not'} the last {length}"

    def to_dict(self) -> dict[str, Any]:
        return {"only_last": self.only_last, "length": self.length, "unit": _UNITS[self.unit]}


_CODED = re.compile(r"([+-]) ?(?:([0-9]{1,4}) ?([YMDVI])|([YMDVI]) ?([0-9]{1,4}))", re.ASCII)


def coded_walls(texts: Iterable[str]) -> tuple[Wall, ...]:
    """
    >>> [str(wall) for wall in coded_walls(["-012M", "+Y5"])]
    ['-012M', '+005Y']
    """
    return tuple(
        Wall(sign == "+", int(length or late_length), unit or early_unit)
        for text in texts
        for sign, length, unit, early_unit, late_length in _CODED.findall(text.upper())
    )
