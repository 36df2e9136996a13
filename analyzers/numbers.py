"""The number routine."""

from __future__ import annotations

import re

from analyzers.characters import HYPHENS
from analyzers.codes import code_key

# Word processors turn the hyphen of an ISSN into a dash or a minus sign.
_SEPARATORS = re.compile(rf"[{HYPHENS}‒–—−\s]")


def number_key(text: str) -> str | None:
    """A number in lower case, without hyphens and blanks.

    >>> number_key("0103-507X")
    '0103507x'
    """
    number = text.replace("-", "")
    return code_key(number if number.isalnum() else _SEPARATORS.sub("", number))
