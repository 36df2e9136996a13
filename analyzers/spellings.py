"""The spellings under which one word is found."""

from __future__ import annotations

import re
from typing import NamedTuple

from unidecode import unidecode

from analyzers.characters import LONGEST_KEY
from analyzers.folding import fold, transliterator

_ROMANISED = {
    "Cyrillic-Latin": re.compile("[\u0400-\u052f]"),
    "Greek-Latin": re.compile("[\u0370-\u03ff\u1f00-\u1fff]"),
}
# Folding can bring out punctuation, as in ŀ; romanising brings signs for ь and ъ.
_PUNCTUATION = re.compile(r"[\s!-/:-@\[-`{-~·]")


class Spellings(NamedTuple):
    """A query is spelled the `main` way; a text is indexed in all four, which mostly coincide."""

    main: str
    plain: str
    """Umlauts without their e, C++ without its signs."""
    iso: str
    """Cyrillic and Greek in ICU's ISO romanisation."""
    popular: str
    """Cyrillic and Greek as Unidecode writes them."""


def spell(word: str, suffix: str = "") -> Spellings:
    """All spellings of a word in NFC. `suffix` is the ``++`` of C++ or the ``#`` of C#.

    >>> spell("Книжное")
    Spellings(main='книжное', plain='книжное', iso='kniznoe', popular='knizhnoe')
    """
    if word.isascii():
        plain = fold(word)[:LONGEST_KEY]
        return Spellings(plain + suffix, plain, plain, plain)
    plain = iso = popular = _key(word, umlauts=False)
    transforms = [name for name, letters in _ROMANISED.items() if letters.search(word)]
    if transforms:
        latin = word.lower()
        for name in transforms:
            latin = transliterator(name).transliterate(latin)
        iso = _key(latin, umlauts=False) or plain
        popular = _key(unidecode(word), umlauts=False) or plain
    return Spellings(_key(word, umlauts=True) + suffix, plain, iso, popular)


def _key(word: str, *, umlauts: bool) -> str:
    return _PUNCTUATION.sub("", fold(word, umlauts=umlauts))[:LONGEST_KEY]
