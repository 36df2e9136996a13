"""Days as the names of files and the dates of records have them: YYYYMMDD."""

from __future__ import annotations

import re
from datetime import datetime, timedelta, timezone

DIGITS = 8

_IN_NAME = re.compile(r"(?<![0-9])((?:19|20)[0-9]{2})-?([01][0-9])-?([0-3][0-9])")


def in_name(name: str) -> str:
    """The day in a file's name, or nothing. Of a period it is the end.

    >>> in_name("week_20260105-20260111.mrc.gz"), in_name("2026-01-11.xml"), in_name("week_2.mrc")
    ('20260111', '20260111', '')
    """
    return max(("".join(parts) for parts in _IN_NAME.findall(name) if _is_day(parts)), default="")


def today() -> str:
    return f"{datetime.now(timezone.utc):%Y%m%d}"


def start_of(day: str) -> datetime:
    """A record's date may be the 30th of February, which counts on into March."""
    month = datetime(int(day[:4]), int(day[4:6]), 1, tzinfo=timezone.utc)
    return month + timedelta(days=int(day[6:DIGITS]) - 1)


def plus(day: str, days: int) -> str:
    return f"{start_of(day) + timedelta(days=days):%Y%m%d}"


def between(earlier: str, later: str) -> int:
    return (start_of(later) - start_of(earlier)).days


def shown(day: str) -> str:
    return f"{day[:4]}-{day[4:6]}-{day[6:DIGITS]}"


def _is_day(parts: tuple[str, str, str]) -> bool:
    return "01" <= parts[1] <= "12" and "01" <= parts[2] <= "31"
