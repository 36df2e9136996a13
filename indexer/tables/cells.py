"""Text that neither steers a terminal nor becomes a formula in a spreadsheet."""

from __future__ import annotations

import re

# Besides the controls: line and paragraph separators, and bytes that were not text.
CONTROL = r"\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff"
BIDI = r"\u202a-\u202e\u2066-\u2069"
_UNSAFE = re.compile(rf"[\n{CONTROL}]|([{BIDI}])")
_BETWEEN_BREAKS = re.compile(r"(?:[^\t\r\n]|\r(?!\n))+")

_SIGN = "[-=+@－＝＋＠]"
_FORMULA = re.compile(rf'[\s"]*{_SIGN}')
_HARMLESS = re.compile(r"\s*([-+]?[0-9]+([.,][0-9]+)?|-+)\s*")
# Spreadsheets set up for German split a line of CSV at its semicolons, so a cell can start there.
_FORMULA_WITHIN = re.compile(rf';(?={_SIGN}|\s{{0,100}}"[\s"]{{0,100}}{_SIGN}|\s{{1,100}}[=＝])')


def safe(text: str) -> str:
    r"""One line that cannot steer a terminal: controls are spelt out, bidi overrides dropped.

    >>> print(safe("a\x1b[2J\u202eb\n"))
    a\x1b[2Jb\n
    """
    if text.isprintable():
        return text
    return _UNSAFE.sub(lambda match: "" if match[1] else ascii(match[0])[1:-1], text)


def safe_lines(text: str) -> str:
    """The same for a cell that is quoted, and so may keep its line breaks and tabs."""
    return text if text.isprintable() else _BETWEEN_BREAKS.sub(lambda part: safe(part[0]), text)


def defused(cell: str, separator: str = ",") -> str:
    """An apostrophe keeps a spreadsheet from taking text for a formula.

    >>> [defused(cell) for cell in ("=1+1", "a;@b", "-5", "Bau; -technik")]
    ["'=1+1", "a;'@b", '-5', 'Bau; -technik']
    """
    if _FORMULA.match(cell) and not _HARMLESS.fullmatch(cell):
        cell = f"'{cell}"
    return _FORMULA_WITHIN.sub(";'", cell) if separator == "," and ";" in cell else cell
