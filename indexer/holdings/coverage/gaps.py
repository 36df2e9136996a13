"""Lists of what a holding lacks: ``[N=4;30; L=24-29]``, or what follows ``Lacks:``."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from indexer.holdings.coverage import notations
from indexer.holdings.coverage.notations import NotUnderstood, Piece
from indexer.holdings.coverage.notations.remarks import GAP_MARK, tidied
from indexer.holdings.coverage.runs import Run
from indexer.holdings.ranges import WANTED, YEAR, Notation

_MARKS = re.compile(rf"({GAP_MARK}|{WANTED}|\b[NL](?= ?\]))")
_SEPARATORS = re.compile(rf"[;\[\]]|(?:,|u\.) ?(?={YEAR}(?![0-9]))")
_AND = re.compile(r" ?(?:\bund\b|\band\b|&|(?<= )u\.) ?")
_UNTIL = re.compile(r" (?:bis|to|through) ")
_is_number_list = re.compile(r"(?:[^\W\d]+\.? ?)?[-0-9/ ]+(?:,[-0-9/ ]+)+").fullmatch
_has_word = re.compile(r"\w").search

has_marks = _MARKS.search


class Gap(NamedTuple):
    """Volumes that are `missing`, or else incomplete."""

    run: Run
    missing: bool = False
    counts_issues: bool = False
    wanted: bool = False
    """From a list of wanted volumes, which may lie outside the holding."""
    unpublished: bool = False


class Somewhere(NamedTuple):
    """Something is `missing` or incomplete, and nobody can tell what."""

    missing: bool = False


def gaps_of(
    pieces: Iterable[Piece], *, missing: bool, wanted: bool = False, unpublished: bool = False
) -> list[Gap]:
    """A lacking index or supplement is no gap in the volumes."""
    return [
        Gap(piece.run, missing, bool(piece.counts_issues), wanted, unpublished)
        for piece in pieces
        if piece.unit == "basic"
    ]


def marked(text: str) -> Iterator[Gap | Somewhere]:
    """The gaps in the ZDB's form. N is missing and L incomplete; L alone says so of the run."""
    missing, wanted = True, False
    parts = _MARKS.split(tidied(text))
    for mark, items in zip(["", *parts[1::2]], parts[::2], strict=True):
        if mark:
            missing, wanted = mark[0] != "L", wanted or mark == WANTED
        if mark in ("N", "L"):
            yield Somewhere(missing)
        for item in filter(_has_word, _SEPARATORS.split(items)):
            is_balanced = item.count("(") == item.count(")")
            try:
                pieces = notations.read(item.strip(" " if is_balanced else " ()"), "zdb")
            except NotUnderstood:
                yield Somewhere(missing)
            else:
                yield from gaps_of(pieces, missing=missing, wanted=wanted)


def named(text: str, notation: Notation) -> tuple[Piece, ...]:
    """The volumes that a note lists, if that is all that the text does."""
    text = _UNTIL.sub(" - ", _AND.sub("; ", text.strip(" .:,")))
    if _is_number_list(text) and (notation == "zdb" or ", " in text):
        notation = "z39.71" if ", " in text else ""  # a note need not follow the ZDB's rules
    try:
        return notations.read(text, notation)
    except NotUnderstood:
        return ()
