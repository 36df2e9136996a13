"""Did this year or volume appear under this title?"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Literal

from indexer.holdings import Holding
from indexer.holdings.ranges import Point, Range
from indexer.locating.question import Part
from indexer.serial import Serial, Year

Appeared = Literal["yes", "maybe", "no"]

_HELD = ("yes", "partly")
_numbers = re.compile("[0-9]{1,6}").findall
_has_digit = re.compile("[0-9]").search
# Of such a run the cataloguer saw only a part.
_ONLY_ATTESTED = re.compile(r"nachgewiesen|\[\?\]", re.IGNORECASE)


def numbering(serial: Serial) -> str:
    """Its numbering as a statement, without remarks such as ``damit Ersch. eingest.``"""
    text = _ONLY_ATTESTED.sub("", ";".join(serial.numbering))
    pieces = (piece.strip() for piece in text.split(";"))
    return "; ".join(filter(_has_digit, pieces))


class TitleRun:
    """All that appeared under a title. It is judged as if one library held it."""

    def __init__(self, serial: Serial, holdings: Callable[[Serial], Sequence[Holding]]) -> None:
        """`holdings` is asked only for a volume, and only if the record does not count them."""
        self.serial = serial
        self._holdings = holdings
        self._stated = Holding("", statement=numbering(serial), appeared=serial.years)

    def has(self, part: Part) -> Appeared:
        """The year decides. A volume that does not go with it leaves a doubt."""
        by_volume = self.has_volume(part.volume)
        if part.year is None:
            return by_volume
        by_year = self.has_year(part.year)
        return "maybe" if by_year == "yes" and by_volume == "no" else by_year

    def has_year(self, year: int) -> Appeared:
        first, last = self.serial.years
        if (first and year < first.earliest) or (last and year > last.latest):
            return "no"
        if not first or year < first.latest or (last and year > last.earliest):
            return "maybe"
        return "maybe" if self._stated.judged(year).covers == "no" else "yes"

    def has_volume(self, volume: int | str | None) -> Appeared:
        if volume is None or not self._counted:
            return "maybe"
        covers = self._counted.judged(None, volume).covers
        if covers == "no" and not any(map(_ONLY_ATTESTED.search, self.serial.numbering)):
            return "no"
        return "yes" if covers in _HELD else "maybe"

    def confirms(self, part: Part) -> bool:
        """Whether it had that very volume in that very year."""
        if part.year is None or self.has_volume(part.volume) != "yes" or not self._counted:
            return False
        return self._counted.judged(part.year, part.volume).covers in _HELD

    def states(self, year: int) -> bool:
        """Whether its numbering has that year."""
        return self._stated.judged(year).covers in _HELD

    def is_counted_on_by(self, later: TitleRun) -> bool:
        """Whether the later title takes up the count of volumes where this one stops."""
        if not (self._counted and later._counted):
            return False
        last_range = self._counted.ranges[-1]
        last = _numbers((last_range.end or last_range.start).volume)[-1:]
        first = _numbers(later._counted.ranges[0].start.volume)[:1]
        return bool(last and first) and int(first[0]) - int(last[0]) in (0, 1)

    @cached_property
    def _counted(self) -> Holding | None:
        """The run in volumes: from the record, or else from holdings that reach its two ends."""
        if any(each.start.volume for each in self._stated.ranges):
            return self._stated
        first, last = years = self.serial.years
        held = (each for each in self._holdings(self.serial) if not each.prefix)
        ranges = [each for holding in held for each in holding.ranges]
        start = _volume_of(first, [each.start for each in ranges], min)
        end = _volume_of(last, [each.end or each.start for each in ranges], max)
        if not start or (last and not end):
            return None
        return Holding("", coded=(Range(start, end, open=not last),), appeared=years)


def _volume_of(
    year: Year | None, points: Sequence[Point], choose: Callable[[list[int]], int]
) -> Point | None:
    """The lowest or highest volume that holdings date to that year."""
    dated = [each for each in points if year and each.year.startswith(year.digits)]
    volumes = [int(number) for each in dated for number in _numbers(each.volume)]
    return Point(str(choose(volumes)), year.digits) if year and volumes else None
