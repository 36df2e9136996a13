"""Masks: keys with places left open."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property


@dataclass(frozen=True)
class Wild:
    """An open place: ``?`` any run, ``!`` one character, ``#`` none or one, or a class."""

    symbol: str
    ranges: tuple[tuple[str, str], ...] = ()
    """A class's characters, as first and last of each range."""

    def __str__(self) -> str:
        if not self.ranges:
            return self.symbol
        return "[" + "".join(a if a == b else f"{a}-{b}" for a, b in self.ranges) + "]"


ANY, ONE, OPTIONAL = Wild("?"), Wild("!"), Wild("#")

Piece = str | Wild

MOST_OPTIONALS = 8
"""Each ``#`` can double the work of matching one key."""


@dataclass(frozen=True)
class Pattern:
    """Analysed text and open places, to be matched against whole keys.

    >>> Pattern.of(["m", ONE, "ller", ANY]).matches("mullers")
    True
    """

    pieces: tuple[Piece, ...]

    @classmethod
    def of(cls, pieces: Iterable[Piece]) -> Pattern:
        return cls(tidy(pieces))

    @property
    def prefix(self) -> str:
        """What every matching key starts with."""
        return self.pieces[0] if isinstance(self.pieces[0], str) else ""

    @property
    def is_prefix(self) -> bool:
        """Whether every key that starts with `prefix` matches."""
        return self.pieces in ((ANY,), (self.prefix, ANY))

    def matches(self, key: str) -> bool:
        return self.regex.fullmatch(key) is not None

    def stretches(self, spell: Callable[[Piece], str]) -> list[str]:
        """What stands before, between and after the ``?``, with each piece as `spell` writes it."""
        stretches = [""]
        for piece in self.pieces:
            if piece == ANY:
                stretches.append("")
            else:
                stretches[-1] += spell(piece)
        return stretches

    @cached_property
    def regex(self) -> re.Pattern[str]:
        """For `fullmatch`, in time linear in the key.

        The text between two ``?`` is taken where it first fits and never reconsidered: an
        earlier end cannot rule out a match. The look-ahead with its back reference is an atomic
        group, which Python 3.10 has no syntax for.
        """
        head, *rest = self.stretches(_regex)
        middle = "".join(rf"(?=(?P<g{n}>.*?{text}))(?P=g{n})" for n, text in enumerate(rest[:-1]))
        return re.compile(head + middle + "".join(f".*{tail}" for tail in rest[-1:]))


def tidy(pieces: Iterable[Piece]) -> tuple[Piece, ...]:
    """Join neighbouring texts, and make ``??`` one ``?``."""
    tidied: list[Piece] = []
    for piece in pieces:
        last = tidied[-1] if tidied else None
        if isinstance(piece, str) and isinstance(last, str):
            tidied[-1] = last + piece
        elif piece and not piece == last == ANY:
            tidied.append(piece)
    return tuple(tidied)


def _regex(piece: Piece) -> str:
    if isinstance(piece, str):
        return re.escape(piece)
    if piece.ranges:
        return "[" + "".join(f"{re.escape(a)}-{re.escape(b)}" for a, b in piece.ranges) + "]"
    return "." if piece == ONE else ".??"
