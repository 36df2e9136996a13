"""What a name is looked up by: its most telling words, and its initials."""

from __future__ import annotations

from itertools import product

from indexer.finding.numerals import numerals
from indexer.finding.spelling import first_letters
from indexer.finding.words import (
    JOINED,
    KINDS_OF_SERIAL,
    LONGEST_LIKE_A_WORD,
    SECTION_LABELS,
    Word,
    Words,
)
from indexer.keys.title_words import MOST_INITIALS

MOST_WORDS = 7  # with the fields of each, that keeps a plan far from Solr's 1,024 clauses

_MOST_KEYS = 64
_SHORTEST_STEM = 3


def telling_words(words: Words, shortest: int = _SHORTEST_STEM, asides: bool = False) -> list[Word]:
    """The words that say most, which are taken to be the longest."""
    telling = [
        word
        for word in words
        if (not word.minor or (shortest < _SHORTEST_STEM and word.dotted))
        and (len(word.text) >= shortest or not word.text.isascii())
        and (asides or not word.aside)
        and word.text not in SECTION_LABELS
    ]
    telling = [word for word in telling if word.text not in KINDS_OF_SERIAL] or telling
    return sorted(telling[: 2 * MOST_WORDS], key=lambda word: -len(word.text))[:MOST_WORDS]


def initials_of(words: Words, respelled: bool) -> list[str]:
    """Every key that the words may have: Am may be American or am, and USA three words."""
    keys = [""]
    for at, word in enumerate(words):
        letter = word.text[0]
        letters = list(first_letters(word.text)) if respelled else [letter]
        if word.minor and not (word.may_be_cut and word.shown[0].isupper()):
            continue
        if (
            word.minor
            or word.gap == JOINED
            or (word.is_designation and at)
            or word.text in SECTION_LABELS
        ):
            letters.append("")
        elif (
            len(word.text) <= LONGEST_LIKE_A_WORD
            and word.is_capitals
            and not words[at - 1].is_capitals
        ):
            letters.append(word.text)
        if word.number is not None:
            letters += [each[0] for each in numerals(word.number)]
        longer = ((key + more)[:MOST_INITIALS] for key, more in product(keys, letters))
        keys = list(dict.fromkeys(longer))[:_MOST_KEYS]
    return [key for key in keys if key]
