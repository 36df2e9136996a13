"""The times of OAI-PMH, and periods that can be halved until a server accepts them."""

from __future__ import annotations

import re
from datetime import datetime, timedelta, timezone
from typing import NamedTuple

SECOND, DAY = timedelta(seconds=1), timedelta(days=1)

_TIME = re.compile(r"(\d{4}-\d\d-\d\d)(?:(T\d\d:\d\d:\d\d)(?:\.\d+)?(Z|[+-]\d\d:\d\d))?")
_DAWN = datetime(1900, 1, 1, tzinfo=timezone.utc)


class Period(NamedTuple):
    """From `start` to just before `end`; None leaves a side open. A server counts in `step`."""

    start: datetime | None
    end: datetime | None
    step: timedelta

    def __str__(self) -> str:
        return (
            " ".join(f"{name} {time}" for name, time in self.arguments().items()) or "of all time"
        )

    def arguments(self) -> dict[str, str]:
        """The protocol includes both bounds."""
        bounds = {"from": self.start, "until": self.end and self.end - self.step}
        return {name: written(time, self.step) for name, time in bounds.items() if time}

    def halves(self, earliest: datetime | None, now: datetime) -> tuple[Period, Period] | None:
        """None for a single step. An open side stays open, so that nothing falls outside.

        >>> period = Period(parse_time("2026-01-01"), None, DAY)
        >>> print(*period.halves(None, parse_time("2026-01-04T08:00:00Z")), sep=", ")
        from 2026-01-01 until 2026-01-02, from 2026-01-03
        """
        end = self._steps(self.end) if self.end else self._steps(now) + 1
        start = self._steps(self.start or earliest or _DAWN)
        if not self.start and end - start < 2:  # The server has older records than it says.
            start = 0
        if end - start < 2:
            return None
        middle = _DAWN + (start + end) // 2 * self.step
        return self._replace(end=middle), self._replace(start=middle)

    def _steps(self, time: datetime) -> int:
        return (time - _DAWN) // self.step


def parse_time(text: str) -> datetime | None:
    """A day, or a time with its zone, in UTC.

    >>> print(parse_time("2026-01-31T23:30:00.5-01:00"), parse_time("2026-02-30"))
    2026-02-01 00:30:00+00:00 None
    """
    if not (match := _TIME.fullmatch(text.strip())):
        return None
    zone = (match[3] or "Z").replace("Z", "+00:00")
    try:
        time = datetime.fromisoformat(match[1] + (match[2] or "T00:00:00") + zone)
        return time.astimezone(timezone.utc)
    except (ValueError, OverflowError):
        return None


def written(time: datetime, step: timedelta = SECOND) -> str:
    day = time.date().isoformat()
    return day if step == DAY else f"{day}T{time:%H:%M:%S}Z"
