"""How recent a delivery or an index is, as its newest records tell.

A sync does not parse the records that the index has, so it cannot read their dates. The index
therefore notes a few records of each of its last days, and the sync sees which of them came again.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from datetime import date, datetime, timedelta
from itertools import groupby

from indexer.engines.inventory import Dated

_DAYS, _RECORDS_A_DAY = 100, 3
_DAY = slice(len("YYYYMMDD"))

Newest = dict[str, list[Dated]]


class Dates:
    """The newest of the ``titles`` and ``holdings`` that it is given. Deletions are left out."""

    def __init__(self) -> None:
        self._days: dict[str, dict[str, list[int]]] = {}
        """By kind and day, some digests."""
        self._too_old: dict[str, str] = {}

    def add(self, kind: str, records: Iterable[tuple[str, int]]) -> None:
        """Each record is as `Dated`."""
        days, too_old = self._days.setdefault(kind, {}), self._too_old.get(kind, "")
        for version, digest in records:
            if (day := version[_DAY]) > too_old:
                digests = days.setdefault(day, [])
                if len(digests) < _RECORDS_A_DAY:
                    digests.append(digest)
        for day in sorted(days)[:-_DAYS]:
            self._too_old[kind] = day
            del days[day]

    def note(self, kind: str, version: str) -> None:
        """A record that a sync could not know by its digest."""
        self.add(kind, [Dated(version)])

    def newest(self) -> Newest:
        return {
            kind: [Dated(day, digest) for day in sorted(days) for digest in days[day]]
            for kind, days in self._days.items()
            if days
        }

    def after(self, old: Mapping[str, Sequence[Dated]]) -> Newest:
        """The newest of an index that has taken these as changes.

        A record of a day that the index has reached may have come again in other bytes, and
        then the index does not have its digest.
        """
        merged, new = Dates(), self.newest()
        for kind in {**old, **new}:
            had = old.get(kind, ())
            reached = f"{day:%Y%m%d}" if (day := last_day(had)) else ""
            noted = {each.version for each in had}
            later = [each for each in new.get(kind, ()) if each.version > reached]
            merged.add(kind, [*had, *(each for each in later if each.version not in noted)])
        return merged.newest()


def last_day(newest: Sequence[Dated]) -> date | None:
    """A day to come is a slip of a cataloguer's, unless several records have it.

    >>> last_day([Dated("20190103"), Dated("20190231"), Dated("20990101")])
    datetime.date(2019, 1, 3)
    """
    tomorrow = date.today() + timedelta(days=1)
    for written, records in groupby(each.version for each in reversed(newest)):
        with suppress(ValueError):
            day = datetime.strptime(written, "%Y%m%d").date()
            if day <= tomorrow or len([*records]) == _RECORDS_A_DAY:
                return day
    return None
