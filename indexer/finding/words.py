"""A name as a row of words, with the punctuation that tells its parts apart."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple
from unicodedata import normalize

from analyzers.splitting import HYPHEN, TOUCH, chunks
from indexer.finding import numerals
from indexer.finding.spelling import sound
from indexer.keys.title_words import CONJUNCTIONS, FUNCTION_WORDS, latin, unelided

MOST_WORDS = 48
LONGEST_ACRONYM = 7
LONGEST_LIKE_A_WORD = 4
"""A word in capitals of no more letters may be an acronym, even if a title has it as a word."""

# What stands before a word.
JOINED, BLANK, PAUSE, STOP = range(4)

AND = "&"
KINDS_OF_SERIAL = frozenset(
    """journal magazine review newspaper bulletin zeitschrift zeitung magazin jahrbuch revue revista
    rivista tijdschrift tidsskrift zurnal online""".split()  # noqa: SIM905
)
"""Words that people add to a name, or leave out, to say what it is."""
SECTION_LABELS = frozenset(
    """part pt series ser serie seria serija seriya section sect sec sectio sektion reihe teil
    abteilung abt folge ns nf""".split()  # noqa: SIM905
)

_NEW = frozenset({"new", "neue", "nouvelle", "nueva", "nova", "nuova"})
_STOP = re.compile(r"[:;=/|?!()<>\[\]]|^\W* [-–—]|[–—]|--")
_SIGN = re.compile(r"(?<![+C])[&+](?!\+)")
_CAPITALISED = re.compile(r"[^\W_][^A-ZÀ-ÞА-Я\W]*|&")


class Word(NamedTuple):
    text: str
    """Folded, and in Latin letters if it was Cyrillic or Greek."""
    shown: str
    keys: tuple[str, ...]
    """Its spellings in the index, the one for queries first."""
    forms: frozenset[str]
    """Two words are the same if they have one of these in common."""
    sound: str
    minor: bool
    """Whether it is a function word."""
    gap: int = BLANK
    dotted: bool = False
    aside: bool = False
    """Whether it stands in brackets."""

    @property
    def is_capitals(self) -> bool:
        return self.shown.isupper()

    @property
    def may_be_cut(self) -> bool:
        """Am, For and Des can be abbreviations; am, for and des are function words."""
        marked = self.dotted or not self.shown.islower()
        return not self.minor or (marked and self.text not in ("of", "the", "and", AND))

    @property
    def names_a_host(self) -> bool:
        """As in "(via …)", which is said of an online edition."""
        return self.aside and self.text == "via"

    @property
    def is_designation(self) -> bool:
        """Whether it can number a section: a letter or a numeral."""
        return (len(self.text) == 1 and self.text.isascii()) or self.number is not None

    @property
    def number(self) -> int | None:
        return numerals.value(self.text)


Words = tuple[Word, ...]


@lru_cache(1 << 13)
def words_of(text: str) -> Words:
    """The first `MOST_WORDS` words of a text.

    >>> [(word.text, word.gap, word.aside) for word in words_of("Süd-Ost: R&D (Kiel)")]
    ... # doctest: +NORMALIZE_WHITESPACE
    [('sud', 3, False), ('ost', 0, False), ('r', 3, False), ('&', 1, False), ('d', 1, False),
     ('kiel', 3, True)]
    """
    found: list[Word] = []
    before, depth = ":", 0
    if "&" in text or "+" in text:
        text = _SIGN.sub(" & ", text)
    for chunk in chunks(text):
        pieces, end = _pieces(chunk)
        for signs, word in pieces:
            before += signs
            if depth or before != " ":
                depth = max(depth + _nesting(before), 0)
                word = word._replace(gap=_gap(before, word, found), aside=depth > 0)
            found.append(word)
            before = ""
        before += end + " "
        if len(found) >= MOST_WORDS:
            break
    return tuple(found[:MOST_WORDS])


def capitals_apart(text: str) -> Words:
    """An acronym as the abbreviations that it is made of.

    >>> [word.shown for word in capitals_apart("ZfKirchG")]
    ['Zf', 'Kirch', 'G']
    """
    words = words_of(" ".join(_CAPITALISED.findall(text)))
    return tuple(word._replace(dotted=True, minor=word.text == AND) for word in words)


def only_number_a_section(words: Sequence[Word]) -> bool:
    """Part B, 2 and New series do. New alone makes another title."""
    labelled = any(word.text in SECTION_LABELS for word in words)
    return all(
        word.text in SECTION_LABELS or word.is_designation or (labelled and word.text in _NEW)
        for word in words
    )


def shown(words: Words, places: range) -> str:
    """Some of the words, with a hint of the punctuation between them."""
    text = ""
    for at in places:
        word = words[at]
        sign = ("-" if word.text.isascii() else "", " ", ", ", ", ")[word.gap]
        text += (" " if text.endswith(".") else sign if text else "") + word.shown
        text += "." if word.dotted and at != places[-1] else ""
    return text


@lru_cache(1 << 15)
def _pieces(chunk: str) -> tuple[tuple[tuple[str, Word], ...], str]:
    """Each word of a chunk with the signs before it, and the signs after the last."""
    if chunk == AND:
        return (("", Word(AND, AND, (), frozenset(AND), AND, minor=True)),), ""
    chunk = normalize("NFC", chunk)
    pieces, end = [], 0
    for each in unelided(chunk):
        text, keys = latin(each), tuple(dict.fromkeys(each.spellings))
        forms = {text, *keys}
        if text in CONJUNCTIONS:
            forms.add(AND)
        if (number := numerals.value(text)) is not None:
            forms.add(str(number))
        word = Word(
            text,
            chunk[each.start : each.end],
            keys,
            frozenset(forms),
            sound(text),
            minor=text in FUNCTION_WORDS,
            gap=JOINED if each.link in (HYPHEN, TOUCH) else BLANK,
            dotted=chunk[each.end : each.end + 1] == ".",
        )
        pieces.append((chunk[end : each.start], word))
        end = each.end
    return tuple(pieces), chunk[end:]


def _nesting(signs: str) -> int:
    return sum(map(signs.count, "([<")) - sum(map(signs.count, ")]>"))


def _gap(signs: str, word: Word, earlier: list[Word]) -> int:
    if _STOP.search(signs):
        return STOP
    if "," in signs or ("." in signs and len(earlier[-1].text) > 1):
        return PAUSE
    return word.gap
