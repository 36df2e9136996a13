"""Text as rows of cells: KBART, CSV, TSV, or one name a line.

The csv module is not used to read. Vendors write quotation marks without quoting them, and it
then drops them or takes the following rows for one cell.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from indexer.errors import UsageError
from indexer.tables.kinds import TableKind
from indexer.tables.sheet import is_blank

SEPARATORS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|", "none": ""}

_DECLARED = re.compile(r'"?sep=([^\w\r\n"])"?[\t;,]*(?:\r\n|\r|\n)', re.IGNORECASE)
_ROWS_JUDGED = 500
_QUOTED = r'[^"]*(?:""[^"]*)*'
_QUOTED_IN_LINE = r'[^"\r\n]*(?:""[^"\r\n]*)*'
# Where tabs separate, a cell with tabs and line ends is rows between two stray quotation marks.
_QUOTED_WITHOUT_TABS = r'[^"\t]*(?:""[^"\t]*)*'


def read(text: str, separator: str | None, kind: TableKind) -> tuple[list[list[str]], str]:
    """The rows, and the form of the text."""
    text = text.removesuffix("\x1a")  # the end of a file under DOS
    if separator is not None:
        separator = _named(separator)
    if declared := _DECLARED.match(text):
        text, separator = text[declared.end() :], declared[1] if separator is None else separator
    if separator is None:
        separator = _detected(text, kind)
    name = next((name for name, char in SEPARATORS.items() if char == separator), repr(separator))
    form = f"{name}-separated text" if separator else "one name a line"
    return list(_rows(text, separator)), form


def _named(typed: str) -> str:
    separator = "\t" if typed == r"\t" else SEPARATORS.get(typed.lower(), typed)
    if len(separator) > 1 or separator in ('"', "\r", "\n"):
        raise UsageError(f"a separator is one character, or one of {', '.join(SEPARATORS)}")
    return separator


def _rows(text: str, separator: str) -> Iterator[list[str]]:
    """A cell is quoted only if its closing mark is also its end."""
    mark = re.escape(separator or "\0")
    quoted = {"": _QUOTED_IN_LINE, "\t": f"{_QUOTED_IN_LINE}|{_QUOTED_WITHOUT_TABS}"}
    blanks = "" if separator == " " else " *"
    cells = re.compile(
        rf'(?:{blanks}"({quoted.get(separator, _QUOTED)})"{blanks}|([^{mark}\r\n]*))'
        rf"({mark}|\r?\r\n|\r|\n|\Z)"
    )
    row: list[str] = []
    for cell in cells.finditer(text):
        if not (cell[0] or row):
            return
        row.append(cell[2] if cell[1] is None else cell[1].replace('""', '"'))
        if not separator or cell[3] != separator:
            yield row
            row = []


def _detected(text: str, kind: TableKind) -> str:
    evidence = {each: _evidence(text, each, kind) for each in SEPARATORS.values() if each}
    best = max(evidence, key=evidence.__getitem__)
    return best if any(evidence[best]) else ""


def _evidence(text: str, separator: str, kind: TableKind) -> tuple[int, int, float]:
    """What speaks for a separator: it sets off headings, or identifiers, or is in rows alike."""
    filled = (row for row in _rows(text, separator) if not is_blank(row))
    rows = list(islice(filled, _ROWS_JUDGED))
    if not (split := [row for row in rows if len(row) > 1]):
        return 0, 0, 0
    header = kind.header_row(rows)
    named = len(kind.roles(rows[header])) if header is not None and rows[header][1:] else 0
    if named == 1 and len(split) * 2 <= len(rows):
        named = 0
    numbered = sum(any(map(kind.is_identifier, row)) for row in split)
    alike = Counter(map(len, split)).most_common(1)[0][1] / len(rows)
    # Titles have commas and semicolons too, but with a blank after them.
    is_prose = 2 * sum(row[1].startswith(" ") for row in split) > len(split)
    is_regular = len(split) * 2 >= len(rows) if separator == "\t" else alike > 0.6 and not is_prose
    return named, numbered if numbered * 4 >= len(rows) else 0, alike if is_regular else 0
