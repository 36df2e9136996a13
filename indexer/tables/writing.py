"""Rows as CSV, TSV or a workbook, in which no cell is a formula."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from pathlib import PurePath

from indexer.errors import UsageError
from indexer.tables import workbooks

FORMATS = ("tsv", "csv", "xlsx")

_SIGN = "[-=+@－＝＋＠]"
_FORMULA = re.compile(rf'[\s"]*{_SIGN}')
_HARMLESS = re.compile(r"\s*([-+]?[0-9]+([.,][0-9]+)?|-+)\s*")
# Spreadsheets set up for German split a line of CSV at its semicolons, so a cell can start there.
_FORMULA_WITHIN = re.compile(rf';(?="{{0,100}}{_SIGN}|[\s"]{{1,100}}[=＝])')
# Readers of KBART know no quoting, so TSV has it only where it cannot do without.
_TO_QUOTE = {",": re.compile(r'[,"\r\n]'), "\t": re.compile(r'^ *"|[\t\r\n]')}


def format_of(path: str | os.PathLike[str]) -> str:
    ending = PurePath(path).suffix.lower().removeprefix(".")
    if (format := {"txt": "tsv"}.get(ending, ending)) not in FORMATS:
        raise UsageError(f"{os.fspath(path)}: the name must end in .csv, .tsv or .xlsx")
    return format


def to_bytes(
    rows: list[list[str]], format: str, header: int, name: str, warn: Callable[[str], None]
) -> bytes:
    if format not in FORMATS:
        raise UsageError(f"there is no format {format!r}: use one of {', '.join(FORMATS)}")
    if format == "xlsx":
        return workbooks.write_xlsx(rows, header, name)
    separator = "," if format == "csv" else "\t"
    lines, changed = [], []
    for number, row in enumerate(rows, 1):
        cells = [_defused(cell, separator) for cell in row]
        if cells != row:
            changed.append(number)
        lines.append(separator.join(_quoted(cell, separator) for cell in cells) + "\n")
    if changed:
        more = f" and {len(changed) - 1:,} more" if changed[1:] else ""
        warn(
            f"row {changed[0]}{more}: an apostrophe keeps text from being taken for a formula; "
            ".xlsx needs none"
        )
    # Without the byte-order mark, Excel reads CSV in its code page.
    return "".join(lines).encode("utf-8-sig" if format == "csv" else "utf-8")


def _defused(cell: str, separator: str) -> str:
    """
    >>> [_defused(cell, ",") for cell in ("=1+1", "a;@b", "-5", "Bau; -technik")]
    ["'=1+1", "a;'@b", '-5', 'Bau; -technik']
    """
    if _FORMULA.match(cell) and not _HARMLESS.fullmatch(cell):
        cell = f"'{cell}"
    return _FORMULA_WITHIN.sub(";'", cell) if separator == "," and ";" in cell else cell


def _quoted(cell: str, separator: str) -> str:
    return '"' + cell.replace('"', '""') + '"' if _TO_QUOTE[separator].search(cell) else cell
