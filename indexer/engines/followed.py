"""What `zeta nightly` has put into an index. It is part of the index's `State`.

Days are written YYYYMMDD, as in the names of files and the dates of records; an unknown one is
empty. The kinds of record are ``titles`` and ``holdings``.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

TITLES, HOLDINGS = "titles", "holdings"


@dataclass(frozen=True)
class SyncedDump:
    """The dump of one series that the index was last synced to."""

    name: str
    stamp: str
    """Its checksum, or whatever else tells it from another file of that name."""
    newest: str
    """The date of its newest record, perhaps with hhmmss."""
    day: str
    """The day of the catalogue that it shows."""
    kinds: list[str]


@dataclass(frozen=True)
class AppliedChanges:
    """The change files of one series that the index has."""

    files: list[str] = field(default_factory=list)
    """Their names, in the order in which they were applied."""
    stamp: str = ""
    """That of the last one, as in `SyncedDump`."""
    day: str = ""
    """The day that the last of them reaches."""
    kinds: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Followed:
    """Each series goes by its `files` in the configuration, without secrets."""

    dumps: Mapping[str, SyncedDump] = field(default_factory=dict)
    changes: Mapping[str, AppliedChanges] = field(default_factory=dict)
    sets: Mapping[str, list[str]] = field(default_factory=dict)
    """The kinds of record in each harvested set, by its name in `State.harvests`."""

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Followed:
        return cls(
            {series: SyncedDump(**each) for series, each in data["dumps"].items()},
            {series: AppliedChanges(**each) for series, each in data["changes"].items()},
            data["sets"],
        )

    def facts(self) -> dict[str, Any]:
        """For `zeta info`: of each series its last file, and the day that it reaches."""

        def last(name: str, day: str) -> dict[str, str | None]:
            return {"file": name, "day": _as_time(day).partition("T")[0] or None}

        dumps = {series: last(own.name, own.day) for series, own in self.dumps.items()}
        changes = {
            series: last(own.files[-1], own.day)
            for series, own in self.changes.items()
            if own.files
        }
        return {"dumps": dumps, "changes": changes}

    def latest_day(self, harvests: Mapping[str, str]) -> str:
        """The last day of which any source has told."""
        days = [each.day for each in self.dumps.values()]
        days += [each.day for each in self.changes.values()]
        return max([*days, *map(day_of, harvests.values())], default="")

    def current_to(self, harvests: Mapping[str, str]) -> str | None:
        """The time in UTC up to which the index has both titles and holdings, if that is known.

        >>> dump = SyncedDump("all_20260105.mrc", "", "", "20260103", [HOLDINGS, TITLES])
        >>> followed = Followed({"all_*": dump}, sets={"a": [TITLES], "b": [HOLDINGS]})
        >>> followed.current_to({"a": "2026-02-01T02:30:00Z"})
        '2026-01-03T00:00:00Z'
        >>> followed.current_to({"a": "2026-02-01T02:30:00Z", "b": "2026-01-31T02:30:00Z"})
        '2026-01-31T02:30:00Z'
        """
        times = [self._current_to(kind, harvests) for kind in (TITLES, HOLDINGS)]
        return min(filter(None, times), default=None)

    def _current_to(self, kind: str, harvests: Mapping[str, str]) -> str:
        """Dumps, change files and sets stand in for one another; but each of a sort is needed."""
        sorts = (
            [_as_time(each.day) for each in self.dumps.values() if kind in each.kinds],
            [_as_time(each.day) for each in self.changes.values() if kind in each.kinds],
            [harvests.get(name, "") for name, kinds in self.sets.items() if kind in kinds],
        )
        return max(min(times, default="") for times in sorts)


def day_of(time: str) -> str:
    """
    >>> day_of("2026-01-31T22:00:00Z")
    '20260131'
    """
    return time.partition("T")[0].replace("-", "")


def _as_time(day: str) -> str:
    return day and f"{day[:4]}-{day[4:6]}-{day[6:]}T00:00:00Z"
