"""The script routine: ISO 15924 codes, as ICU knows them."""

from __future__ import annotations

from functools import cache

import icu


def script_code(text: str) -> str | None:
    """The code in lower case, if it is one.

    >>> script_code("Cyrl"), script_code("Cyrillic")
    ('cyrl', None)
    """
    code = text.strip().lower()
    private = len(code) == 4 and code.isascii() and code.isalpha() and "qaaa" <= code <= "qabx"
    return code if private or code in _codes() else None


@cache
def _codes() -> frozenset[str]:
    last = icu.Char.getIntPropertyMaxValue(icu.UProperty.SCRIPT)
    return frozenset(icu.Script(number).getShortName().lower() for number in range(last + 1))
