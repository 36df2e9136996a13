"""ISO 5426, the character set of MAB2: ASCII, special letters, and accents before their letter."""

from __future__ import annotations

import codecs
import re

_UNDEFINED = "\ufffe"
_UPPER_HALF = (
    "........\x98\x9c......"
    "................"
    ".¡„£$¥†§′‘“«♭©℗®"
    "ʻʼ‚...‡·″’”»♯ʹʺ¿"
    "\u0309\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u0308\u030a\u0315\u0313\u030b\u031b\u030c"
    "\u0327\u031c\u0326\u0328\u0325\u032e\u0323\u0324\u0332\u0333\u0329\u032d.\ufe20\ufe21\ufe23"
    ".ÆĐ...Ĳ.ŁØŒ.Þ..."
    ".æđð.ıĳ.łøœßþ..."
)
_TABLE = "".join(map(chr, range(128))) + _UPPER_HALF.replace(".", _UNDEFINED)
_ACCENTS = re.compile("([\u0300-\u036f\ufe20-\ufe23]+)([^\x00-\x1f\u0300-\u036f\ufe20-\ufe23])")


def decode(data: bytes) -> str:
    r"""The text, with accents after their letters.

    >>> decode(b"Gr\xc9u\xfbe") == "Gru\u0308ße"
    True
    """
    return _ACCENTS.sub(r"\2\1", codecs.charmap_decode(data, "strict", _TABLE)[0])
