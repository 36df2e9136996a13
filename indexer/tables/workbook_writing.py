"""Rows as an xlsx workbook that is ready to filter. openpyxl is slow to import, so it waits."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice, zip_longest
from typing import Any, BinaryIO

from indexer.errors import UsageError
from indexer.tables.sheet import TypedCell, letter

# XML cannot hold these, so Excel writes them as _x000B_.
_CONTROL = re.compile("[\0-\x08\x0b-\x1f\ufffe\uffff]")
_NOT_IN_NAME = re.compile(r"[\\/*?:\[\]\0-\x1f]")
_MOST_ROWS, _MOST_COLUMNS, _LONGEST_CELL, _LONGEST_NAME = 1_048_576, 16_384, 32_767, 31
_NARROWEST, _WIDEST = 8, 60
_ROWS_MEASURED = 200

About = Callable[[], Iterable[Sequence[str]]]
"""Gives labels and values that describe a table. It is called once all rows are written."""


def write_xlsx(
    stream: BinaryIO, rows: Iterable[Sequence[str]], header: int, name: str, about: About | None
) -> None:
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    _fill(book.create_sheet(_NOT_IN_NAME.sub(" ", name)[:_LONGEST_NAME] or None), rows, header)
    if about:
        _fill(book.create_sheet("About"), about(), None)
    book.save(stream)


def _fill(sheet: Any, rows: Iterable[Sequence[str]], header: int | None) -> None:
    """The first rows set the widths. A row of headings gets a filter."""
    rest = _storable_rows(rows)
    first = list(islice(rest, (header or 0) + _ROWS_MEASURED))
    for column, texts in enumerate(zip_longest(*first[header:], fillvalue="")):
        width = max(map(len, texts)) + 2
        sheet.column_dimensions[letter(column)].width = min(max(width, _NARROWEST), _WIDEST)
    if header == 0:
        sheet.freeze_panes = "A2"
    try:
        for number, row in enumerate(chain(first, rest)):
            sheet.append([_cell(sheet, text, number == header) if text else None for text in row])
        if header is not None:
            sheet.auto_filter.ref = f"A{header + 1}:{letter(len(first[header]) - 1)}{number + 1}"
    finally:
        sheet.close()


def _cell(sheet: Any, text: str, is_heading: bool) -> Any:
    """Text stays text, whatever it starts with."""
    if not (is_heading or isinstance(text, TypedCell) or text[0] in "=+-@#"):
        return text  # which is quicker
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font

    made = WriteOnlyCell(sheet, text.value if isinstance(text, TypedCell) else text)
    if isinstance(text, TypedCell):
        made.number_format = text.number_format
    else:
        made.data_type = "s"
        made.quotePrefix = text[0] in "=+-@"  # It then stays text when it is edited.
    if is_heading:
        made.font = Font(bold=True)
    return made


def _storable_rows(rows: Iterable[Sequence[str]]) -> Iterator[list[str]]:
    """openpyxl would cut a long cell without a word."""
    for number, row in enumerate(rows, 1):
        if number > _MOST_ROWS or len(row) > _MOST_COLUMNS:
            raise UsageError("the list is larger than a workbook can be: write .csv or .tsv")
        cells = list(map(_storable, row))
        if any(len(cell) > _LONGEST_CELL for cell in cells):
            raise UsageError(f"row {number} has a cell too long for a workbook: write .csv or .tsv")
        yield cells


def _storable(text: str) -> str:
    if text.isprintable():
        return text
    return _CONTROL.sub(lambda char: f"_x{ord(char[0]):04X}_", text.replace("\r\n", "\n"))
