"""Text as a sheet: KBART, CSV, TSV, or one name a line."""

from __future__ import annotations

import re
from collections import Counter
from itertools import islice

from indexer.errors import UsageError
from indexer.tables import untidy
from indexer.tables.kinds import TableKind
from indexer.tables.sheet import WIDEST_GAP, Sheet, is_blank
from indexer.tables.splitting import split

SEPARATORS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|", "none": ""}

_DECLARED = re.compile(r'"?sep=([^\w\r\n"])"?[\t;,]*(?:\r\n|\r|\n)', re.IGNORECASE)
_ROWS_JUDGED = 500


def read(text: str, separator: str | None, kind: TableKind) -> Sheet:
    """Without a `separator`, it is detected."""
    text = text.removesuffix("\x1a")  # the end of a file under DOS
    if separator is not None:
        separator = _named(separator)
    if declared := _DECLARED.match(text):
        text, separator = text[declared.end() :], declared[1] if separator is None else separator
    if separator is None:
        separator = _detected(text, kind)
    name = next((name for name, char in SEPARATORS.items() if char == separator), repr(separator))
    form = f"{name}-separated text" if separator else "one name a line"
    rows, doubts = untidy.mended(list(split(text, separator)), separator, kind)
    if max(map(len, rows), default=0) <= WIDEST_GAP:
        return Sheet(rows, form, doubts=doubts)
    filled = ({n: cell for n, cell in enumerate(row) if cell.strip()} for row in rows)
    sheet = Sheet.of_cells({n: cells for n, cells in enumerate(filled) if cells}, form)
    sheet.doubts = {n: doubts[place] for n, place in enumerate(sheet.row_places) if place in doubts}
    return sheet


def _named(typed: str) -> str:
    separator = "\t" if typed == r"\t" else SEPARATORS.get(typed.lower(), typed)
    if len(separator) > 1 or separator in ('"', "\r", "\n"):
        raise UsageError(f"a separator is one character, or one of {', '.join(SEPARATORS)}")
    return separator


def _detected(text: str, kind: TableKind) -> str:
    evidence = {each: _evidence(text, each, kind) for each in SEPARATORS.values() if each}
    best = max(evidence, key=evidence.__getitem__)
    return best if any(evidence[best]) else ""


def _evidence(text: str, separator: str, kind: TableKind) -> tuple[int, int, float]:
    """What speaks for a separator: it sets off headings, or identifiers, or is in rows alike."""
    filled = (row.cells for row in split(text, separator) if not is_blank(row.cells))
    rows = list(islice(filled, _ROWS_JUDGED))
    if not (divided := [row for row in rows if len(row) > 1]):
        return 0, 0, 0
    header = kind.header_row(rows)
    named = len(kind.roles(rows[header])) if header is not None and rows[header][1:] else 0
    if named == 1 and len(divided) * 2 <= len(rows):
        named = 0
    numbered = sum(any(map(kind.is_identifier, row)) for row in divided)
    alike = Counter(map(len, divided)).most_common(1)[0][1] / len(rows)
    # Titles have commas and semicolons too, but with a blank after them.
    is_prose = 2 * sum(row[1].startswith(" ") for row in divided) > len(divided)
    is_regular = (
        len(divided) * 2 >= len(rows) if separator == "\t" else alike > 0.6 and not is_prose
    )
    return named, numbered if numbered * 4 >= len(rows) else 0, alike if is_regular else 0
