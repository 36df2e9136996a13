"""The routines for codes."""

from __future__ import annotations

import re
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


def country_key(text: str) -> str | None:
    """The country in a code, without its continent and without a state or canton.

    >>> [country_key(code) for code in ("XA-DE-BY", "XA-DXDE", "DE", "XA")]
    ['de', 'dxde', 'de', 'xa']
    """
    return re.sub("^x[a-z]-", "", code_key(text) or "").partition("-")[0] or None
