"""Rows as CSV, TSV or a workbook, in which no cell is a formula."""

from __future__ import annotations

import codecs
import io
import os
import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import PurePath
from typing import BinaryIO

from indexer.errors import UsageError
from indexer.tables import workbook_writing
from indexer.tables.cells import defused, safe_lines
from indexer.tables.sheet import rows_named

FORMATS = ("tsv", "csv", "xlsx")

# Readers of KBART know no quoting, so TSV has it only where it cannot do without.
_TO_QUOTE = {",": re.compile(r'[,"\r\n]'), "\t": re.compile(r'^ *"|[\t\r\n]')}


def format_of(path: str | os.PathLike[str]) -> str:
    ending = PurePath(path).suffix.lower().removeprefix(".")
    if (format := {"txt": "tsv"}.get(ending, ending)) not in FORMATS:
        raise UsageError(f"{os.fspath(path)}: the name must end in .csv, .tsv or .xlsx")
    return format


def write(
    stream: BinaryIO,
    rows: Iterable[Sequence[str]],
    format: str,
    *,
    header: int = 0,
    name: str = "",
    warn: Callable[[str], None] | None = None,
    about: workbook_writing.About | None = None,
) -> None:
    """Write the rows as they come. `header` says which has the headings.

    `name` is that of a workbook's sheet, and `about` fills a second one. Text has neither.
    """
    if format not in FORMATS:
        raise UsageError(f"there is no format {format!r}: use one of {', '.join(FORMATS)}")
    if format == "xlsx":
        workbook_writing.write_xlsx(stream, rows, header, name, about)
        return
    if format == "csv":
        stream.write(codecs.BOM_UTF8)  # Without it, Excel reads CSV in its code page.
    separator, changed = "," if format == "csv" else "\t", []
    for number, row in enumerate(rows, 1):
        shown = list(map(safe_lines, row))
        cells = [defused(cell, separator) for cell in shown]
        if cells != shown:
            changed.append(number)
        stream.write((separator.join(_quoted(cell, separator) for cell in cells) + "\n").encode())
    if changed and warn:
        warn(
            f"{rows_named(changed)}: an apostrophe keeps text from being taken for a formula; "
            ".xlsx needs none"
        )


def to_bytes(
    rows: Iterable[Sequence[str]],
    format: str,
    header: int = 0,
    name: str = "",
    warn: Callable[[str], None] | None = None,
) -> bytes:
    write(stream := io.BytesIO(), rows, format, header=header, name=name, warn=warn)
    return stream.getvalue()


def _quoted(cell: str, separator: str) -> str:
    return '"' + cell.replace('"', '""') + '"' if _TO_QUOTE[separator].search(cell) else cell
