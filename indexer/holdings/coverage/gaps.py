"""What a holding lacks: ``[N=4;30; L=24-29]``, and comments such as ``1942 lückenhaft``."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from indexer.holdings.coverage.runs import YEAR, Run
from indexer.holdings.coverage.statements import GAP_MARK, has_year, pieces_of

WANTED = "Desiderat:"

_MARKS = re.compile(rf"({GAP_MARK}|{WANTED})")
_SEPARATORS = re.compile(rf"[;\[\]]|(?:,|u\.) ?(?={YEAR}(?![0-9]))")
_has_word = re.compile(r"\w").search
_SENTENCES = re.compile(r"\. - ")

speaks_of_gaps = re.compile(
    r"l(?:ü|ue)cke(?!nlos)|unvollst|\bfehl(?:t|en)|verlust|vermi(?:ss|ß)t|ausgesondert|makuliert"
    r"|einzelne? ?(?:heft|n(?:umme)?r)|nicht (?:mehr )?(?:vorh|vh)|incomplete|lack(?:s|ing)|missing"
    rf"|bestand .{{0,40}}erfragen|wanting|\bgaps?\b|(?-i:{GAP_MARK})",
    re.IGNORECASE,
).search
_is_all_gone = re.compile(r"\W*(?:ausgesondert|makuliert|(?:kriegs)?verlust|vermisst)\W*", re.I)
_NOTHING_MORE = re.compile(r"mehr nicht|(?:keine|ohne) lücken?", re.IGNORECASE)
_LOST = re.compile(r"\W*(?:vermi(?:ss|ß)t|(?:kriegs)?verlust|(?:es )?fehl(?:t|en))\b:?", re.I)
_PLAIN_WORDS = re.compile(
    r"\b(?:bestand|ist|sind|l(?:ü|ue)cken?(?:haft)?|unvollst\w*|fehl(?:t|en))\b", re.IGNORECASE
)


class Gap(NamedTuple):
    """Volumes that are `missing`, or else incomplete. Without a `run`, nobody can tell which."""

    run: Run | None
    missing: bool = False
    wanted: bool = False
    """From a list of wanted volumes, which may lie outside the holding."""


def listed(text: str) -> Iterator[Gap]:
    """The gaps in a field that is there for them. N is taken as missing and L as incomplete."""
    missing, wanted = not speaks_of_gaps(text), False
    for part in _MARKS.split(text):
        if part == WANTED:
            missing = wanted = True
        elif _MARKS.fullmatch(part):
            missing = part[0] == "N"
        else:
            for item in _SEPARATORS.split(part):
                is_balanced = item.count("(") == item.count(")")
                pieces = pieces_of(item.strip(" " if is_balanced else " ()"))
                for piece in pieces:
                    yield Gap(piece.run, missing, wanted) if piece.clear else Gap(None)
                if not pieces and _has_word(item):
                    yield Gap(None)


def mentioned(comment: str) -> Iterator[Gap]:
    """The gaps that a comment speaks of."""
    for sentence in _SENTENCES.split(_NOTHING_MORE.sub("", comment)):
        if not speaks_of_gaps(sentence):
            continue
        if mark := _MARKS.search(sentence):
            yield from listed(sentence[mark.start() :])
        elif _is_all_gone.fullmatch(sentence):
            yield Gap(None, missing=True)
        elif (lost := _LOST.match(sentence)) and has_year(sentence):
            yield from listed(sentence[lost.end() :])
        else:
            yield from _loosely(sentence)


def _loosely(sentence: str) -> Iterator[Gap]:
    """``Jg.18.1991 Bestand lückenhaft`` names its place; ``ab 1991 lückenhaft`` does not."""
    bare = _PLAIN_WORDS.sub("", sentence).strip(" .:")
    gaps = [gap._replace(missing=False) for gap in listed(bare)]
    yield from gaps or [Gap(None)]
