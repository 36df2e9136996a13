"""Whether a cited word can stand for a word of a title, and at what cost."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import takewhile
from operator import eq
from typing import NamedTuple

from indexer.finding import costs
from indexer.finding.spelling import sound
from indexer.finding.words import Word, Words

ABBREVIATION, ACRONYM = "abbreviation", "acronym"
SPELLING, SLIP, ENDING = "other spelling", "near spelling", "other ending"
SPACING, SMALL_WORDS, ORDER = "joined or split", "small words differ", "other word order"

# Lengths, in letters.
_SHORT = 3  # so few fit many words by chance
_STEM_FOR_ENDING, _STEM_FOR_PLURAL, _LONGEST_STEM = 4, 5, 8
_ONE_SLIP_FROM, _TWO_SLIPS_FROM = 5, 9

_SLIP_IN_OTHER_SPELLING = 0.25  # counts as so much more of a slip
_VOWELS = frozenset("aeiou")
_SONOROUS = frozenset("aeioulnr")
_KNOWN_BY_A_LETTER = frozenset({"journal", "zeitschrift", "zurnal", "quarterly"})
_SUFFIX = re.compile(
    "(?:og|ist|at|ic?|ion|ation|ar|ur|ment|en[ct]|an[ct]|in|it|isch|iqu|ing|ung|iv|r|al|s[ck]h?){0,3}"
    "(?:[aeiouy]{0,2}[nrsm]?)$"
)
_PLURALS = frozenset({"s", "es", "e", "n", "en"})
_ENDINGS = frozenset("s es e n en a ae i y ies um al er em o os as is".split())  # noqa: SIM905


class Likeness(NamedTuple):
    cost: float
    note: str


@lru_cache(1 << 16)
def likeness(cited: str, word: str, dotted: bool) -> Likeness | None:
    """Of two folded words that are not equal.

    >>> [likeness(cited, "national", False).note for cited in ("nat", "natl", "natoinal")]
    ['abbreviation', 'abbreviation', 'near spelling']
    """
    if not (cited.isalpha() and word.isalpha()):
        return None
    shared = sum(1 for _ in takewhile(bool, map(eq, cited, word)))
    endings = {cited[shared:], word[shared:]} - {""}
    inflected = shared >= _STEM_FOR_ENDING and endings <= _ENDINGS
    plural = shared >= _STEM_FOR_PLURAL and endings <= _PLURALS
    only_one_letter = inflected and len(word) == shared + 1  # nobody writes Cell for "cells"
    if shared == len(cited) and (dotted or not (plural or only_one_letter)):
        return Likeness(_cut_cost(cited, word), ABBREVIATION)
    # German writes ž as sch.
    if len(cited) > _SHORT and sound(word) in (sound(cited), sound(cited.replace("sch", "z"))):
        return Likeness(costs.OTHER_SPELLING, SPELLING)
    if inflected:
        return Likeness(costs.OTHER_ENDING, ENDING)
    if len(cited) < len(word) - 1:
        if len(cited) > 1 and sound(word).startswith(sound(cited)):
            return Likeness(costs.CUT_IN_OTHER_SPELLING + _cut_cost(cited, word), ABBREVIATION)
        if shared and (cost := _contraction_cost(cited, word, shared)):
            return Likeness(cost, ABBREVIATION)
    return _slip(cited, word)


def known_share(words: Sequence[Word], among: Words) -> float:
    """How many of the words are among the others, where either may be abbreviated."""
    known = sum(any(_akin(word, other) for other in among) for word in words)
    return known / len(words) if words else 0


def _akin(word: Word, other: Word) -> bool:
    if not word.forms.isdisjoint(other.forms):
        return True
    if word.sound[:1] != other.sound[:1] or min(len(word.text), len(other.text)) < _SHORT:
        return False
    if other.dotted and len(other.text) < len(word.text):
        word, other = other, word
    like = likeness(word.text, other.text, word.dotted)
    return like is not None and like.cost < costs.SLIGHT


def _cut_cost(cited: str, word: str) -> float:
    """Abbreviations end in a consonant, and mostly drop a suffix: Phys is rather not physiology."""
    if len(cited) == 1:
        return (
            costs.CUT_TO_ITS_USUAL_LETTER if word in _KNOWN_BY_A_LETTER else costs.CUT_TO_A_LETTER
        )
    dropped = word[len(cited) :]
    of_the_stem = min(len(_SUFFIX.sub("", dropped)), _LONGEST_STEM)
    return (
        costs.CUT
        + costs.CUT_LETTER_OF_STEM * of_the_stem
        + costs.CUT_OF_LITTLE * (len(dropped) < _SHORT)
        + costs.CUT_AFTER_VOWEL * (cited[-1] in _VOWELS)
    )


def _contraction_cost(cited: str, word: str, shared: int) -> float | None:
    """Natl, Ztg and Wkly drop vowels; Verwarch drops the middle of a compound."""
    letters = iter(word[shared:])
    if not all(letter in letters for letter in cited[shared:]):
        return None
    if _VOWELS.isdisjoint(cited[shared:]):
        ends_like_a_cut = (
            len(cited) == shared + 1 and cited[-2] in _SONOROUS and cited[-1] != word[-1]
        )
        if (len(cited) <= _SHORT or ends_like_a_cut) and not _VOWELS.isdisjoint(cited):
            return costs.CONTRACTION_LIKE_A_CUT
        return costs.CONTRACTION if cited[-1] == word[-1] else costs.CONTRACTION_WITHOUT_END
    if len(cited) <= _SHORT and cited[-1] == word[-1]:
        return costs.CONTRACTION_LIKE_A_CUT
    dropped = len(word) - len(cited)
    return costs.COMPOUND_CONTRACTED if min(shared, dropped) >= _SHORT else None


def _slip(cited: str, word: str) -> Likeness | None:
    from rapidfuzz.distance import OSA

    length = max(len(cited), len(word))
    most = (length >= _ONE_SLIP_FROM) + (length >= _TWO_SLIPS_FROM)
    if not most:
        return None
    edits: float = OSA.distance(cited, word, score_cutoff=most)
    if edits > most:
        edits = OSA.distance(sound(cited), sound(word), score_cutoff=most) + _SLIP_IN_OTHER_SPELLING
    return Likeness(costs.SLIP + costs.SECOND_SLIP * (edits - 1), SLIP) if edits <= most else None
