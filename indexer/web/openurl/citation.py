"""What does this OpenURL ask for?"""

from __future__ import annotations

import datetime
import re
from typing import NamedTuple
from urllib.parse import parse_qsl

from indexer.errors import UsageError
from indexer.locating import library_names
from indexer.web import limits

Keys = dict[str, list[str]]

_MOST_NUMBERS = 10
_LONGEST_VALUE = 2000
_NUMBER = re.compile(r"(?:urn:|info:)?(issn|zdb(?:-?id)?)[:/](.+)", re.IGNORECASE)
_ISSN = re.compile(r"(?<![0-9])([0-9]{4})\W?([0-9]{3}[0-9X])(?![0-9])", re.IGNORECASE)
_ZDB_ID = re.compile(r"(?<![0-9])([0-9]{1,10})\W?([0-9X])(?![0-9])", re.IGNORECASE)
_DATE = re.compile(r"(?<![0-9])([0-9]{4})(?:-?([0-9]{2})(?:-?([0-9]{2}))?)?(?![0-9])")
# VuFind puts a question mark after its base address, even if that has a query.
_SECOND_QUERY = re.compile(r"^((?:(?!://)[^?])*)\?(?=[\w.]+=)")
_GENRES_OF_SERIALS = ("journal", "issue", "article")
_NO_SERIALS = ("book", "bookitem", "report", "dissertation", "patent")


class OpenUrlCitation(NamedTuple):
    issns: list[str]
    zdb_ids: list[str]
    title: str
    year: int | None
    date: str | None
    """The month or the day, if the request is that exact."""
    volume: str | None
    issue: str | None
    libraries: tuple[str, ...]
    """By ISIL or Sigel."""
    bik: str
    """The ZDB's number for the library."""
    bibid: str
    """The EZB's name for the library, which no record has."""
    carriers: set[str]
    """``online``, ``print`` or both."""

    @classmethod
    def read(cls, keys: Keys) -> OpenUrlCitation:
        """
        >>> keys = keys_in(b"rft.issn=0028-0836&date=1930-05&pid=isil%3DDE-1")
        >>> asked = OpenUrlCitation.read(keys)
        >>> asked.issns, asked.year, asked.date, asked.libraries
        (['0028-0836'], 1930, '1930-05', ('DE-1',))
        """

        def given(*names: str) -> list[str]:
            return list(dict.fromkeys(value for name in names for value in keys.get(name, ())))

        def first(*names: str) -> str:
            return next(iter(given(*names)), "")

        issns, zdb_ids = given("issn", "eissn"), given("zdbid", "zdb", "zdb-id", "zdb_id")
        title = first("jtitle") if _is_book(keys) else first("jtitle", "title", "stitle")
        libraries = library_names(given("library", "isil", "sigel"))
        if not (issns or zdb_ids or title):
            raise UsageError("name the journal with issn, zdbid or title; books are not listed")
        if max(len(issns), len(zdb_ids)) > _MOST_NUMBERS:
            raise UsageError(f"a request can have {_MOST_NUMBERS} ISSNs and ZDB-IDs at most")
        if len(libraries) > limits.MOST_LIBRARIES:
            raise UsageError(f"a request can name {limits.MOST_LIBRARIES} libraries at most")
        if len(title) > limits.LONGEST_QUICK_QUERY:
            raise UsageError(f"a title can have {limits.LONGEST_QUICK_QUERY:,} characters at most")
        carriers = {name for name in ("online", "print") if first(name) == "1"}
        return cls(
            _numbers(_ISSN, issns),
            _numbers(_ZDB_ID, zdb_ids),
            title,
            *_year_and_date(first("date", "year")),
            first("volume")[: limits.LONGEST_NAME] or None,
            first("issue")[: limits.LONGEST_NAME] or None,
            libraries,
            first("bik"),
            first("bibid"),
            carriers or {"online", "print"},
        )


def keys_in(*queries: bytes) -> Keys:
    """The values of each key, those in the private data and in identifiers too.

    Both versions of OpenURL have the same keys, but for ``rft.`` in front.

    >>> keys_in(b"print=1&library=DE-1?genre=article")
    {'print': ['1'], 'library': ['DE-1'], 'genre': ['article']}
    """
    if sum(map(len, queries)) > limits.LARGEST_BODY:
        raise UsageError(f"a request can have {limits.LARGEST_BODY:,} bytes at most")
    text = "&".join(_SECOND_QUERY.sub(r"\1&", query.decode("latin-1")) for query in queries)
    pairs = [(key, _decoded(value)) for key, value in parse_qsl(text, encoding="latin-1")]
    for key, value in pairs.copy():
        if key in ("pid", "rft_dat"):
            pairs += parse_qsl(value)
        elif key in ("id", "rft_id") and (number := _NUMBER.fullmatch(value)):
            pairs.append((number[1], number[2]))
    keys: Keys = {}
    for key, value in pairs:
        if value := value.strip()[:_LONGEST_VALUE]:
            keys.setdefault(key.lower().removeprefix("rft."), []).append(value)
    return keys


def _is_book(keys: Keys) -> bool:
    """Then `title` is not that of a journal."""
    [genre, *_], [format, *_] = (keys.get(name, [""]) for name in ("genre", "rft_val_fmt"))
    if genre.lower() in _NO_SERIALS or format.rpartition(":")[2] in _NO_SERIALS:
        return True
    return ("isbn" in keys or "btitle" in keys) and genre.lower() not in _GENRES_OF_SERIALS


def _numbers(pattern: re.Pattern[str], texts: list[str]) -> list[str]:
    """With a hyphen. What is no number at all is left out."""
    found = (number for text in texts for number in pattern.findall(text))
    return list(dict.fromkeys("-".join(parts).upper() for parts in found))[:_MOST_NUMBERS]


def _year_and_date(text: str) -> tuple[int | None, str | None]:
    """
    >>> [_year_and_date(text) for text in ("19310501", "1997-98", "Spring 2001")]
    [(1931, '1931-05-01'), (1997, None), (2001, None)]
    """
    if not (found := _DATE.search(text)):
        return None, None
    year, month, day = found.groups()
    try:
        datetime.date(int(year), int(month or 1), int(day or 1))
    except ValueError:
        return int(year) or None, None
    return int(year), "-".join(filter(None, found.groups())) if month else None


def _decoded(value: str) -> str:
    """Version 0.1 names no encoding, and old senders use Latin-1."""
    try:
        return value.encode("latin-1").decode()
    except UnicodeDecodeError:
        return value
