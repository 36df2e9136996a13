"""The age at which ``/health`` fails."""

from datetime import datetime, timedelta, timezone

PATTERN = "^[0-9]{1,5}[hd]$"

_UNITS = {"h": timedelta(hours=1), "d": timedelta(days=1)}


def is_older(time: str, age: str) -> bool:
    """
    >>> is_older("2001-01-31T22:00:00Z", "36h"), is_older("2001-01-31T22:00:00Z", "99999d")
    (True, False)
    """
    then = datetime.fromisoformat(time.replace("Z", "+00:00"))
    return datetime.now(timezone.utc) - then > int(age[:-1]) * _UNITS[age[-1]]
