"""Whether a serial had a cited volume, as far as the numbering in its record tells."""

from __future__ import annotations

import re
from enum import Enum, auto
from typing import NamedTuple

from indexer.finding.reference.dates import YEAR
from indexer.serial import Serial

_LEEWAY = 1  # volumes and years seldom begin together
_SLOWEST_PACE = 3  # years for a volume
_FASTEST_PACE = 100  # volumes in a year
_LEAST_YEARS_TO_TELL = 12

# 12.1990, or Vol. 12, no. 1 (March 1990)
_DATED_VOLUME = re.compile(
    rf"(?<![0-9,.])(?P<volume>[0-9]{{1,4}})(?:/[0-9]+)?\]?\.\]?\[?(?P<year>{YEAR})(?![0-9])"
    rf"|\b(?:vol|band|bd|jahrgang|jg|tom)\w*\.? ?(?P<labelled>[0-9]{{1,4}})\b[^()]{{0,30}}?"
    rf"\([^()]*?(?P<bracketed>{YEAR})",
    re.I,
)
_NEW_COUNT = re.compile(r"=|\bN\.? ?[FSR]\b|\bser|\b(?:folge|reihe)|[0-9]\. ?[FRS]\.", re.I)
_ONLY_ATTESTED = re.compile(r"nachgewiesen|\?", re.I)
_COUNTS_ISSUES = re.compile(r"\W*(?:nr|no|h|heft|ausg)\b", re.I)
_ANY_YEAR = re.compile(YEAR)


class Fit(Enum):
    CONFIRMED = auto()
    """It had that volume in that year."""
    POSSIBLE = auto()
    TOO_LOW = auto()
    """For the year, even if the serial was slow."""
    TOO_HIGH = auto()
    """For the year: a later one had a lower volume, or the serial was too young."""
    OUTSIDE = auto()


class DatedVolume(NamedTuple):
    year: int
    volume: int


class Volumes(NamedTuple):
    """The volumes that a record dates, and the ends of its run where those are certain.

    >>> volumes = Volumes([DatedVolume(1950, 11), DatedVolume(1999, 60)], lowest=11, highest=60)
    >>> [volumes.fit(volume, 1990).name for volume in (51, 40, 12, 61)]
    ['CONFIRMED', 'POSSIBLE', 'TOO_LOW', 'OUTSIDE']
    """

    dated: list[DatedVolume]
    lowest: int | None = None
    highest: int | None = None
    counts_on: bool = True
    """Whether it has one count of volumes, which never began anew."""

    @classmethod
    def of(cls, serial: Serial) -> Volumes:
        text = "; ".join(serial.numbering)
        found = list(_DATED_VOLUME.finditer(text))
        dated = [
            DatedVolume(
                int(each["year"] or each["bracketed"]), int(each["volume"] or each["labelled"])
            )
            for each in found
        ]
        volumes = [each.volume for each in dated]
        began_anew = _NEW_COUNT.search(text) or volumes != sorted(volumes)
        if not dated or began_anew or _COUNTS_ISSUES.match(text):
            return cls(dated, counts_on=False)
        begins = not _ANY_YEAR.search(text, 0, found[0].start())
        ends = (
            serial.years.last is not None and serial.years.last.latest <= dated[-1].year + _LEEWAY
        )
        if _ONLY_ATTESTED.search(text):
            begins = ends = False
        return cls(
            dated, min(volumes) if begins else None, max(volumes) + _LEEWAY if ends else None
        )

    def fit(self, volume: int, year: int | None) -> Fit:
        if self.ends_before(volume) or self.begins_after(volume):
            return Fit.OUTSIDE
        if year is None:
            return Fit.POSSIBLE
        if any(abs((volume - each.volume) - (year - each.year)) <= _LEEWAY for each in self.dated):
            return Fit.CONFIRMED
        if self.counts_on and any(each.year > year and each.volume < volume for each in self.dated):
            return Fit.TOO_HIGH
        if not (since := max((each for each in self.dated if each.year <= year), default=None)):
            return Fit.POSSIBLE
        years, counted = year - since.year, volume - since.volume
        if self.counts_on and counted > (years + 1) * _FASTEST_PACE:
            return Fit.TOO_HIGH
        is_too_slow = years >= _LEAST_YEARS_TO_TELL and counted < years / _SLOWEST_PACE
        return Fit.TOO_LOW if is_too_slow else Fit.POSSIBLE

    def begins_after(self, volume: int) -> bool:
        return self.lowest is not None and volume < self.lowest

    def ends_before(self, volume: int) -> bool:
        return self.highest is not None and volume > self.highest
