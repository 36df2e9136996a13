"""Spellings of one word that differ by age, country or romanisation."""

from __future__ import annotations

import re
from functools import lru_cache

# Each line is one sound. Longer spellings are read first.
_SOUNDS = {
    "s": "schtsch shch sch sh sz ss s",
    "c": "tsch tch ch kh ts tz cz ck zh c k z",
    "t": "th dt t",
    "f": "ph f",
    "v": "v w",
    "i": "i j y",
    "e": "e",
    "o": "ou o",
}
_SOUND_OF = {spelling: sound for sound, line in _SOUNDS.items() for spelling in line.split()}
_SPELLING = re.compile("|".join(sorted(_SOUND_OF, key=len, reverse=True)))
_SOFTENED = re.compile("(?<=[aou])e|a(?=e)|^i(?=e)")
_DOUBLED = re.compile(r"(.)\1+")

# What a catalogue may have where a citation has the key. The likeliest comes first.
_INSTEAD = {
    "schtsch": "sc shch",
    "shch": "sc",
    "tsch": "c ch",
    "sch": "s sh z",
    "our": "or",
    "sh": "s z sch",
    "zh": "z",
    "kh": "ch h",
    "ch": "c kh",
    "ts": "c z",
    "tz": "z c",
    "ph": "f",
    "th": "t",
    "ae": "e a",
    "oe": "e o",
    "ye": "e je",
    "or": "our",
    "iy": "ij",
    "ii": "ij",
    "ia": "ija ja",
    "iu": "ju",
    "is": "iz",
    "w": "v",
    "v": "w u",
    "y": "j i",
    "j": "y i",
    "c": "k z",
    "k": "c",
    "z": "c s",
    "f": "ph",
    "t": "th",
    "e": "ae",
    "i": "j y",
    "h": "ch",
}
_PLACE = re.compile(f"({'|'.join(_INSTEAD)})")
_ROMANISED = re.compile(
    "[kz]h|shch|sch|[iy][aiyju]$|[oe][iyj]$|sk|[kvw][lnrst]|[jkwz].*[jkwz]|y[aeu]"
)
_MOST_RESPELLINGS = 80
_MOST_PLACES = 10


@lru_cache(1 << 15)
def sound(word: str) -> str:
    """What is left of a folded word when the spellings of each sound are made one.

    >>> {sound(word) for word in ("centralblatt", "zentralblatt")}
    {'centralblat'}
    >>> {sound(word) for word in ("khimiya", "chimija", "khimiia")}
    {'cimia'}
    """
    word = _SPELLING.sub(lambda found: _SOUND_OF[found[0]], word.replace("ae", "e"))
    return _DOUBLED.sub(r"\1", _SOFTENED.sub("", word)).replace("ise", "ice").replace("v", "u")


@lru_cache(1 << 10)
def respellings(word: str) -> tuple[str, ...]:
    """The word, and other ways to spell it, those with the fewest changes first.

    >>> "pravda" in respellings("prawda"), "behaviour" in respellings("behavior")
    (True, True)
    """
    pieces = _PLACE.split(word)
    places = range(1, len(pieces), 2)
    # Spellings of several letters, and the rarer letters, are the likelier to be wrong.
    ranked = sorted(places, key=lambda at: (-len(pieces[at]), pieces[at] in "teih"))[:_MOST_PLACES]
    found = [(pieces, 0)]
    # Only in a word from another script does one difference seldom come alone.
    for known, first in found if _ROMANISED.search(word) else found[:1]:
        for rank, at in enumerate(ranked[first:], first):
            if len(found) < _MOST_RESPELLINGS:
                others = _INSTEAD[pieces[at]].split()
                found += [([*known[:at], other, *known[at + 1 :]], rank + 1) for other in others]
    return tuple(dict.fromkeys("".join(each) for each, _ in found))


def first_letters(word: str) -> str:
    """The letters that the word may begin with in the catalogue, its own first.

    >>> first_letters("centralblatt"), first_letters("khimiya")
    ('ckz', 'kch')
    """
    found = _PLACE.match(word)
    others = _INSTEAD[found[0]].split() if found else []
    return "".join(dict.fromkeys(each[0] for each in (word, *others)))
