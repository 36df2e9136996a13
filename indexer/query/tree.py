"""A query as it was asked: keys, text and operators, before any analysis.

The WinIBW language, CQL, a patron's plain words and Python callers all arrive here.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from indexer.profile.keys import DEFAULT_KEY
from indexer.query.masks import ANY, Piece, tidy

LONGEST_QUERY = 10_000
DEEPEST_NESTING = 50

OPERATORS = {"und": "and", "and": "and", "oder": "or", "or": "or", "nicht": "not", "not": "not"}
QUOTES = '"„“”'
HELD = "bestand"
"""The key that takes a library and a year."""

PARSERS: dict[str, Callable[[str], Query]] = {}
"""The package fills it, by language."""

_EVERY_YEAR = "0000-9999"
_SYNTAX = re.compile(r"[?*!#\[\]()]")
_WITHOUT_QUOTES = str.maketrans(QUOTES, " " * len(QUOTES))


class Query:
    """A query built in Python. Text given here is only ever text, never syntax.

    Combine queries with ``&``, ``|``, ``-`` and ``~``; `str` gives the WinIBW form.

    >>> print(Query.words("Kunst oder Kitsch?", key="tit") - Query.years(1980, 1990, key="eja"))
    tit Kunst "oder" "Kitsch?" nicht eja 1980-1990
    """

    @staticmethod
    def words(text: str, *, key: str = DEFAULT_KEY) -> Query:
        """All these words or codes, in any order. Under a phrase key, this whole phrase."""
        return Text(key, tidy([text]))

    @staticmethod
    def phrase(text: str, *, key: str = DEFAULT_KEY) -> Query:
        """These words next to each other, or exactly this code."""
        return Text(key, tidy([text]), quoted=True)

    @staticmethod
    def prefix(text: str, *, key: str = DEFAULT_KEY) -> Query:
        """As `phrase`, with anything after it."""
        return Text(key, tidy([text, ANY]), quoted=True)

    @staticmethod
    def years(first: int | None, last: int | None, *, key: str = "jahr") -> Query:
        """A year from `first` to `last`. None leaves that end open."""
        return Text(key, (f"{first or 0:04}-{9999 if last is None else last:04}",))

    @staticmethod
    def held(library: str, year: int | None = None) -> Query:
        """The titles that the library with this ISIL or Sigel holds, for that year if one is given.

        >>> print(Query.held("Mar 1", 1930))
        bestand Mar 1 1930
        """
        years = _EVERY_YEAR if year is None else f"{year:04}"
        return Text(HELD, (f"{library} {years}",), built_in=True)

    @staticmethod
    def plain(text: str) -> Query:
        """Whatever was typed or pasted into a search box. Searching it never fails on syntax."""
        return PARSERS["plain"](text)

    @staticmethod
    def cql(text: str) -> Query:
        """A query in CQL, as SRU clients send it."""
        return PARSERS["cql"](text)

    @staticmethod
    def everything() -> Query:
        return And(())

    def __and__(self, other: Query) -> Query:
        return And((*_parts(self, And), *_parts(other, And)))

    def __or__(self, other: Query) -> Query:
        return Or((*_parts(self, Or), *_parts(other, Or)))

    def __sub__(self, other: Query) -> Query:
        return self & Not(other)

    def __invert__(self) -> Query:
        return Not(self)


@dataclass(frozen=True)
class Text(Query):
    """Text and masks under one key. `span` is its place in the query's text, for messages."""

    key: str
    pieces: tuple[Piece, ...]
    quoted: bool = False
    span: tuple[int, int] | None = field(default=None, compare=False)
    built_in: bool = field(default=False, compare=False)
    """Whether it means our key, even in an index where a user's own has that name."""

    def __str__(self) -> str:
        return f"{self.key} " + ("".join(map(self._written, self.pieces)).strip() or '""')

    def _written(self, piece: Piece) -> str:
        if not isinstance(piece, str):
            return str(piece)
        text = piece.translate(_WITHOUT_QUOTES)
        return f'"{text}"' if self.quoted else re.sub(r"\s+|(\S+)", _quote_if_needed, text)


def built_in_code(code: str, key: str) -> Query:
    """As `Query.phrase`, for code that relies on what a built-in key holds."""
    return Text(key, tidy([code]), quoted=True, built_in=True)


@dataclass(frozen=True)
class And(Query):
    """With no parts, every record."""

    parts: tuple[Query, ...]

    def __str__(self) -> str:
        text = ""
        for part in self.parts:
            if text:
                text += " " if isinstance(part, Not) else " und "
            text += _enclosed(part, Or)
        return text or f"{DEFAULT_KEY} ?"


@dataclass(frozen=True)
class Or(Query):
    """With no parts, no record."""

    parts: tuple[Query, ...]

    def __str__(self) -> str:
        return " oder ".join(map(str, self.parts)) or str(Not(And(())))


@dataclass(frozen=True)
class Not(Query):
    part: Query

    def __str__(self) -> str:
        return "nicht " + _enclosed(self.part, And, Or, Not)


@dataclass(frozen=True)
class Typed(Query):
    """A query with the text that it was parsed from.

    In ``Kunst und Kultur`` the operator is also a word of the title that is wanted, so `titles`
    keeps the text under each key, operators included.
    """

    part: Query
    source: str = field(compare=False)
    titles: tuple[str, ...] = field(default=(), compare=False)

    def __str__(self) -> str:
        return str(self.part)


def _parts(query: Query, kind: type[And | Or]) -> tuple[Query, ...]:
    return query.parts if isinstance(query, kind) else (query,)


def _enclosed(query: Query, *kinds: type) -> str:
    while isinstance(query, Typed):
        query = query.part
    return f"({query})" if isinstance(query, kinds) and query != And(()) else str(query)


def _quote_if_needed(match: re.Match[str]) -> str:
    word = match[1]
    if not word:
        return " "
    return f'"{word}"' if word.lower() in OPERATORS or _SYNTAX.search(word) else word
