"""The ways to write a small number in a title: 19, 19th, XIX, nineteenth."""

from __future__ import annotations

import re

_UNITS = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
_COUNTS = (
    "one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen"
    " sixteen seventeen eighteen nineteen twenty",
    "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth"
    " fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth twentieth",
    "eins zwei drei vier funf sechs sieben acht neun zehn elf zwolf dreizehn vierzehn funfzehn"
    " sechzehn siebzehn achtzehn neunzehn zwanzig",
    "erste zweite dritte vierte funfte sechste siebte achte neunte zehnte elfte zwolfte dreizehnte"
    " vierzehnte funfzehnte sechzehnte siebzehnte achtzehnte neunzehnte zwanzigste",
    "premiere deuxieme troisieme quatrieme cinquieme sixieme septieme huitieme neuvieme dixieme"
    " onzieme douzieme treizieme quatorzieme quinzieme seizieme dixseptieme dixhuitieme"
    " dixneuvieme vingtieme",
)
_ORDINAL = re.compile("([0-9]{1,4}|[ivx]{2,})(?:st|nd|rd|th|e|er|re|eme|te[nrs]?|o|a)?")

_ROMAN = {"x" * (number // 10) + _UNITS[number % 10]: number for number in range(1, 40)}
_WORDS = {word: number for row in _COUNTS for number, word in enumerate(row.split(), 1)}
_VALUES = _ROMAN | _WORDS


def value(word: str) -> int | None:
    """The number that a folded word stands for.

    >>> [value(word) for word in ("19th", "xixe", "neunzehntes", "nine", "nein")]
    [19, 19, 19, 9, None]
    """
    if word in _VALUES:
        return _VALUES[word]
    if word.endswith(("ten", "ter", "tes")) and word[:-1] in _WORDS:
        return _WORDS[word[:-1]]
    if found := _ORDINAL.fullmatch(word):
        return int(found[1]) if found[1].isdigit() else _ROMAN.get(found[1])
    return None


def numerals(number: int) -> list[str]:
    """The usual ways to write it."""
    ending = {1: "st", 2: "nd", 3: "rd"}.get(number % 10 if number % 100 // 10 != 1 else 0, "th")
    words = [word for word, each in _VALUES.items() if each == number]
    endings = [word + ("s" if word.endswith("te") else "e") for word in words]
    return [str(number), f"{number}{ending}", f"{number}e", *words, *endings]
