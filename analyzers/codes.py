"""The code routine."""

from __future__ import annotations

import unicodedata

from analyzers.characters import LONGEST_KEY


def code_key(text: str) -> str | None:
    """A code in lower case, with its special characters.

    >>> code_key("XA-DE")
    'xa-de'
    """
    if not text.isascii():
        text = unicodedata.normalize("NFC", unicodedata.normalize("NFD", text).casefold())
    return " ".join(text.lower().split())[:LONGEST_KEY] or None
