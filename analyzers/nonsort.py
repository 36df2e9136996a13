"""The marks for text that does not file: ``Der @freie Arbeiter``, ``Listen {[u.a.] Bücher``."""

from __future__ import annotations

import re
import unicodedata

from analyzers.characters import JOINERS

# An @ with no word after it marks nothing: in "Library @ work" it is the word "at".
_NONSORT = re.compile(rf"(?:^|(?<=[\s{JOINERS}]))@(?=\S)")
_SKIPPED = re.compile(r"\s\{\S*")
_MARC_NONSORT = re.compile("\x98[^\x98\x9c]*\x9c")  # some records keep MARC's way of marking
_MARKS = re.compile(rf"(?<=\S[{JOINERS}]) @(?=\S)|{_NONSORT.pattern}|(?<=\s)\{{|[\x98\x9c]")


def has_marks(text: str) -> bool:
    """A quick test that may say yes too often."""
    return "@" in text or "{" in text or "\x98" in text


def filing_text(text: str) -> str:
    """What is left of a subfield for phrase and sort keys.

    >>> filing_text("Die @Neuerwerbungen {[u.a.] Listen"), filing_text("M@gazin")
    ('Neuerwerbungen Listen', 'M@gazin')
    """
    if "\x98" in text:
        text = _MARC_NONSORT.sub("", text)
    if "@" in text and (mark := _NONSORT.search(text)):
        text = text[mark.end() :]
    return _SKIPPED.sub("", text) if "{" in text else text


def display_text(text: str) -> str:
    """A subfield as readers see it: all words, no marks, NFC.

    >>> display_text("L' @œuvre {de Paris")
    "L'œuvre de Paris"
    """
    if has_marks(text):
        text = _MARKS.sub("", text)
    return unicodedata.normalize("NFC", text)
