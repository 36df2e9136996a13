"""What is wanted of a journal, from whom, and how it is to be supplied."""

from __future__ import annotations

import datetime
from collections.abc import Iterable
from dataclasses import dataclass

from indexer.errors import UsageError
from indexer.holdings import Holding

SERVICES = {"loan": ("b", "d", "e"), "copy": ("a", "d")}
"""Each service, and the loan codes that rule it out; see `holdings.LOANS`."""

_LAST_YEAR = 9999
_LONGEST_NUMBER = 9


@dataclass(frozen=True)
class Part:
    """A part of a serial, as exactly as somebody names it."""

    year: int | None = None
    volume: int | str | None = None
    issue: int | str | None = None
    date: datetime.date | str | None = None

    @classmethod
    def of(
        cls,
        year: int | None = None,
        volume: int | str | None = None,
        issue: int | str | None = None,
        date: datetime.date | str | None = None,
    ) -> Part:
        """From a caller's arguments.

        >>> Part.of(volume=" 12", issue="", date="1997-03")
        Part(year=1997, volume=12, issue=None, date='1997-03')
        """
        if year is not None and not 0 <= year <= _LAST_YEAR:
            raise UsageError(f"a year has up to four digits, unlike {year}")
        if date:
            Holding("").judged(year, date=date)  # a bad date is refused even if nothing is held
            year = int(str(date).strip()[:4])
        return cls(year, _number_or_text(volume), _number_or_text(issue), date or None)

    def or_else(self, cited: Part) -> Part:
        """With what a text cites in the places that are left open."""
        return Part(
            cited.year if self.year is None else self.year,
            cited.volume if self.volume is None else self.volume,
            cited.issue if self.issue is None else self.issue,
            self.date,
        )

    def __bool__(self) -> bool:
        """An issue alone names nothing."""
        return self.year is not None or self.volume is not None

    def judge(self, holding: Holding) -> Holding:
        return holding.judged(self.year, self.volume, issue=self.issue, date=self.date)


@dataclass(frozen=True)
class Suppliers:
    """Whose holdings are wanted."""

    libraries: tuple[str, ...] = ()
    """By ISIL or Sigel. They come first."""
    others: bool = True
    """Whether the remaining libraries are listed too."""
    service: str | None = None

    @classmethod
    def of(
        cls, libraries: Iterable[str] | str | None, others: bool = True, service: str | None = None
    ) -> Suppliers:
        if service and service not in SERVICES:
            raise UsageError(f"there is no service {service!r}: use {' or '.join(SERVICES)}")
        return cls(library_names(libraries), others, service or None)

    def owns(self, holding: Holding) -> bool:
        return any(map(holding.is_at, self.libraries))

    def admit(self, holding: Holding) -> bool:
        """A holding without a loan code rules out no service."""
        is_ruled_out = self.service is not None and holding.loan in SERVICES[self.service]
        return not is_ruled_out and (self.others or self.owns(holding))


def library_names(libraries: Iterable[str] | str | None) -> tuple[str, ...]:
    """One library or several, also with commas, each once.

    >>> library_names("DE-1, 1a"), library_names(["DE-1", " ", "DE-1 "]), library_names(None)
    (('DE-1', '1a'), ('DE-1',), ())
    """
    names = (libraries if isinstance(libraries, str) else ",".join(libraries or ())).split(",")
    return tuple(dict.fromkeys(filter(None, map(str.strip, names))))


def _number_or_text(given: int | str | None) -> int | str | None:
    if not isinstance(given, str):
        return given
    text = given.strip()
    return int(text) if text.isdecimal() and len(text) <= _LONGEST_NUMBER else text or None
