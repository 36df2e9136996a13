"""The year routine."""

from __future__ import annotations


def year_key(text: str) -> str | None:
    """A year of four digits. Stand-ins for an unknown or open year give none.

    >>> [year_key(text) for text in ("1987", "19XX", "uuuu", "9999")]
    ['1987', None, None, None]
    """
    year = text.strip()
    return year if len(year) == 4 and year.isascii() and year.isdigit() and year != "9999" else None
