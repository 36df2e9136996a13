"""A cited name as words, and the parts of it that may be a title."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import dropwhile, pairwise

from indexer.finding import costs
from indexer.finding.likeness import ACRONYM
from indexer.finding.reference import Reading
from indexer.finding.words import (
    BLANK,
    JOINED,
    LONGEST_ACRONYM,
    LONGEST_LIKE_A_WORD,
    PAUSE,
    STOP,
    Words,
    capitals_apart,
    words_of,
)
from indexer.keys.title_words import ARTICLES

_ACRONYM = re.compile(r"[^\W\d_][\w&-]{1,23}|(?:[^\W\d_]\. ?){2,7}[^\W\d_]?")
_LONGEST_CUT = 3  # among full words, a dot after more letters is a full stop
_MOST_STRETCHES = 10
_SPELLING_OUT = frozenset({"of", "the", "and", "&", "und", "fur", "fuer", "zur"})


@dataclass(frozen=True)
class Name:
    words: Words
    cost: float = 0
    """Of reading the text this way."""
    note: str = ""
    shouted: bool = False
    """Whether it is all in capitals, which then say nothing."""

    @cached_property
    def plain(self) -> Words:
        """The words outside brackets."""
        return tuple(word for word in self.words if not word.aside) or self.words

    @cached_property
    def spelled_out(self) -> float:
        """What it costs to take a word without a dot for an abbreviation."""
        if self.is_one_word:
            return costs.ONE_WORD_CUT
        return costs.CUT_AMONG_FULL_WORDS * any(word.text in _SPELLING_OUT for word in self.plain)

    @property
    def is_in_full(self) -> bool:
        """Whether it has words such as "of" or is one word, and no dot that might cut a word."""
        return bool(self.spelled_out) and not any(word.dotted for word in self.plain)

    @cached_property
    def is_one_word(self) -> bool:
        """But for its article. A and An may stand for Acta and Anales."""
        first = self.plain[0].text
        return len(self.plain) == 1 + (first in ARTICLES and first not in ("a", "an"))

    @property
    def may_be_acronym(self) -> bool:
        word = self.plain[0]
        has_capitals = word.is_capitals or (word.shown[0] + word.shown[-1]).isupper()  # AcP
        return len(self.plain) == 1 and len(word.text) <= LONGEST_LIKE_A_WORD and has_capitals

    @cached_property
    def stretches(self) -> list[Words]:
        """The name, and the parts of it that may be a title, the likeliest first."""
        plain = self.plain
        cuts = [at for at in range(1, len(plain)) if self.gap(plain, at) >= PAUSE]
        found = [plain, self.words, *(plain[:cut] for cut in reversed(cuts))]
        found += [plain[cut:] for cut in cuts[:1] + cuts[-1:]]
        found += [plain[start:end] for start, end in pairwise(cuts)]
        found += [tuple(dropwhile(lambda word: word.gap != STOP, self.words[len(plain) + 1 :]))]
        found = [each for each in dict.fromkeys(found) if not all(word.minor for word in each)]
        return found[:_MOST_STRETCHES] or [self.words]

    def gap(self, words: Words, at: int) -> int:
        """How clearly some of its words are divided before this one."""
        if at in (0, len(words)):
            return STOP
        gap, before = words[at].gap, words[at - 1]
        if gap == JOINED and self.shouted:  # such lists write a hyphen where they have no colon
            return gap if any(word.gap == STOP for word in self.plain[1:]) else PAUSE
        if gap == PAUSE and before.dotted:
            lone = sum(word.dotted for word in self.plain) == 1
            return STOP if len(before.text) > _LONGEST_CUT and (self.spelled_out or lone) else BLANK
        return gap


def names_of(reading: Reading) -> list[Name]:
    """Word by word, and then as an acronym if it may be one. Empty if it has no words."""
    if not (words := words_of(reading.name)):
        return []
    name = Name(words, reading.cost, reading.note, shouted=reading.name.isupper())
    acronym = _as_acronym(reading.name)
    return [name, replace(acronym, cost=acronym.cost + reading.cost)] if acronym else [name]


def _as_acronym(text: str) -> Name | None:
    """PNAS, ZfBB or HarvTheolR as a row of abbreviations."""
    if not _ACRONYM.fullmatch(text):
        return None
    if text[1:].islower():
        text = text.upper()
    words = capitals_apart(text)
    letters = sum(len(word.text) for word in words)
    if not 1 < len(words) <= LONGEST_ACRONYM:
        return None
    cost = costs.READ_AS_ACRONYM - costs.ACRONYM_LETTER_BONUS * (letters - len(words))
    return Name(words, max(cost, costs.LEAST_FOR_ACRONYM), ACRONYM)
