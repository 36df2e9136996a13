"""Reading a statement, wholly or not at all, in the notation that its record points to."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise

from indexer.holdings.coverage.notations import resolver, z3971, zdb
from indexer.holdings.coverage.notations.pieces import NotUnderstood, Piece, of_issues
from indexer.holdings.coverage.runs import OPEN
from indexer.holdings.ranges import YEAR, Notation

__all__ = ["GRAMMARS", "Ambiguous", "NotUnderstood", "Piece", "read"]

GRAMMARS: dict[str, Callable[[str], list[Piece]]] = {
    "zdb": zdb.read,
    "z39.71": z3971.read,
    "resolver": resolver.read,
}

_looks_like_zdb = re.compile(rf"{YEAR}| - |^[^-]*$").search
"""Other catalogues send the ZDB's indicators too, so they do not settle ``1-5,8-10``."""
_is_plainly_zdb = re.compile(rf"[0-9]\.{YEAR}| - ").search
"""Nothing less makes a comma the start of the issues, if the record says that it is a gap."""


class Ambiguous(NotUnderstood):
    """Two grammars read the text differently, and nothing tells them apart."""


@lru_cache(8192)
def read(text: str, notation: Notation = "", coded_years: int = 0) -> tuple[Piece, ...]:
    """The pieces of a text without remarks. `coded_years` are those of the coded ranges, if any.

    >>> [str(piece.range) for piece in read("1-5,8", "z39.71")]
    ['1 - 5', '8']
    """
    if notation == "zdb" and not _looks_like_zdb(text):
        notation = ""
    if notation and (own := _reading(notation, text, coded_years)):
        return own
    others = [name for name in GRAMMARS if name != notation]
    if notation == "z39.71" and "," in text and not _is_plainly_zdb(text):
        others.remove("zdb")
    readings = [found for name in others if (found := _reading(name, text, coded_years))]
    if not readings:
        raise NotUnderstood
    if coded_years:
        readings = [found for found in readings if _years(found) == coded_years] or readings
    if len(set(map(_gist, readings))) > 1:
        raise Ambiguous
    return readings[0]


def _reading(notation: str, text: str, coded_years: int) -> tuple[Piece, ...]:
    try:
        pieces = _carried_over(GRAMMARS[notation](text))
    except NotUnderstood:
        return ()
    if any(piece.is_far_fetched for piece in pieces) and _years(pieces) != (coded_years or None):
        return ()
    if notation != "resolver" and _goes_on_after_open_end(pieces):
        return ()
    return pieces


def _carried_over(pieces: list[Piece]) -> tuple[Piece, ...]:
    """A caption holds until the next, and so does ``Index`` for pieces of the same form."""
    found: list[Piece] = []
    for piece in pieces:
        if found and piece.unit == "basic" and not piece.series:
            before = found[-1]
            is_alike = before.run.counts_volumes == piece.run.counts_volumes
            if (
                before.unit != "basic"
                and is_alike
                and piece.counts_issues in (None, before.counts_issues)
            ):
                piece = piece._replace(unit=before.unit)
            if piece.counts_issues is None and before.counts_issues is not None:
                piece = piece._replace(counts_issues=before.counts_issues)
        found.append(piece._replace(run=of_issues(piece.run)) if piece.counts_issues else piece)
    return tuple(found)


def _goes_on_after_open_end(pieces: tuple[Piece, ...]) -> bool:
    """Then an end has probably been lost."""
    basic = [piece for piece in pieces if piece.unit == "basic"]
    return any(before.run.last is OPEN for before, _ in pairwise(basic))


def _years(pieces: tuple[Piece, ...]) -> int:
    held = 0
    for piece in pieces:
        held |= piece.run.held
    return held


def _gist(pieces: tuple[Piece, ...]) -> tuple[int, frozenset[object]]:
    """What readings have to agree on."""
    return _years(pieces), frozenset(piece.run.volumes for piece in pieces) - {None}
