"""Sort keys: German phone book order, word by word, numbers by their value."""

from __future__ import annotations

import unicodedata
from functools import cache
from typing import Any

import icu

from analyzers.characters import APOSTROPHES, LONGEST_KEY, TRANSLITERATION_SIGNS, Translation
from analyzers.nonsort import filing_text

_NEXT_PART = "\ufffe"  # ICU sorts it below everything, so a title ends before its sub-series


def sort_key(*parts: str) -> bytes:
    """Bytes that sort as a title and its sub-series should. Case and punctuation do not count.

    >>> sorted(["Muff", "Der @Müller", "Band 10", "[Band 9]"], key=sort_key)
    ['[Band 9]', 'Band 10', 'Der @Müller', 'Muff']
    """
    text = _NEXT_PART.join(map(_sortable, parts))[:LONGEST_KEY]
    key: bytes = _collator().getSortKey(text)
    return key


def _sortable(part: str) -> str:
    text = unicodedata.normalize("NFC", filing_text(part))
    return " ".join(text.translate(_WITHOUT_PUNCTUATION).split())


def _without_punctuation(char: str) -> str:
    category = unicodedata.category(char)
    if char in APOSTROPHES + TRANSLITERATION_SIGNS or category == "Cf":
        return ""
    return char if category[0] in "LMN" else " "


_WITHOUT_PUNCTUATION = Translation(_without_punctuation)


@cache
def _collator() -> Any:
    collator = icu.Collator.createInstance(icu.Locale("de@collation=phonebook"))
    collator.setStrength(icu.Collator.SECONDARY)
    collator.setAttribute(icu.UCollAttribute.NUMERIC_COLLATION, icu.UCollAttributeValue.ON)
    return collator
