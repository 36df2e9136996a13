"""Keeping access tokens out of the addresses that are shown and stored."""

from __future__ import annotations

import re
from collections.abc import Mapping

_IN_PATH = re.compile(r"/accessToken(?:~|%7E)([^/?#\s]*)", re.IGNORECASE)
_IN_QUERY = re.compile(r"([?&])access_?Token=([^&#\s]*)(&?)", re.IGNORECASE)


def without_token(text: str) -> str:
    """
    >>> without_token("https://example.org/oai/accessToken~0a1b/repository prefix=MARC21-xml")
    'https://example.org/oai/repository prefix=MARC21-xml'
    >>> without_token("https://example.org/oai?accessToken=0a1b&catalogue=zdb")
    'https://example.org/oai?catalogue=zdb'
    """
    return _IN_QUERY.sub(lambda match: match[1] if match[3] else "", _IN_PATH.sub("", text))


def tokens(address: str) -> list[str]:
    found = _IN_PATH.findall(address) + [match[2] for match in _IN_QUERY.finditer(address)]
    return [token for token in found if token]


def clean_resume_points(points: Mapping[str, str]) -> dict[str, str]:
    """Harvests' resume points under names without tokens. Of one source's, the latest counts.

    >>> clean_resume_points({"a/accessToken~2/b": "2026-02-01", "a/accessToken~1/b": "2026-01-01"})
    {'a/b': '2026-02-01'}
    """
    cleaned: dict[str, str] = {}
    for name, time in points.items():
        clean = without_token(name)
        cleaned[clean] = max(time, cleaned.get(clean, time))
    return cleaned
