"""Excel's workbooks. Their libraries are slow to import, so each is loaded when it is needed."""

from __future__ import annotations

import io
import re
import warnings
from collections.abc import Iterable, Iterator
from datetime import datetime, time
from typing import Any

from indexer.tables.sheet import GENERAL, Cells, Sheet, TypedCell

_DIGIT_PLACES = re.compile(r"0+(-0+)?")
# XML cannot hold control characters, so Excel writes them as _x000B_.
_WRITTEN_CONTROL = re.compile("_x(00[01][0-9A-F])_")

_Place = tuple[int, int]
_Texts = Iterator[tuple[_Place, str]]


def read_xlsx(data: bytes) -> list[Sheet]:
    from openpyxl import load_workbook

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of styles and extensions that openpyxl passes over
        book = load_workbook(io.BytesIO(data), read_only=True, keep_links=False)
        return [
            _sheet(_xlsx_texts(each), "xlsx", each.title, each.sheet_state != "visible")
            for each in book.worksheets
        ]


def read_xls(data: bytes) -> list[Sheet]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )

    def text(cell: Any) -> str:
        value = cell.value
        if cell.ctype == xlrd.XL_CELL_DATE and 0 < value < 2_958_466:  # up to the year 9999
            value = xlrd.xldate_as_datetime(value, book.datemode)
            value = value if cell.value >= 1 else value.time()
        elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
            value = bool(value)
        elif cell.ctype == xlrd.XL_CELL_ERROR:
            value = xlrd.error_text_from_code[value]
        shown_as = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return _text(value, shown_as.format_str if shown_as else None)

    def texts(sheet: Any) -> _Texts:
        for row in range(sheet.nrows):
            filled = (n for n, value in enumerate(sheet.row_values(row)) if value != "")
            yield from (((row, column), text(sheet.cell(row, column))) for column in filled)

    return [_sheet(texts(each), "xls", each.name, each.visibility > 0) for each in book.sheets()]


def _xlsx_texts(sheet: Any) -> _Texts:
    """A formula gives its result or, if it was saved without one, its text."""
    cells = dict(_xlsx_cells(sheet, results=False))
    if any(cell.data_type == "f" for cell in cells.values()):
        cells.update(_xlsx_cells(sheet, results=True))
    for place, cell in cells.items():
        yield place, _text(cell.value, None if cell.data_type == "s" else cell.number_format)


def _xlsx_cells(sheet: Any, results: bool) -> Iterator[tuple[_Place, Any]]:
    """From openpyxl's parser, since its sheets make up an empty cell for every place between."""
    from openpyxl.cell.read_only import ReadOnlyCell
    from openpyxl.worksheet._reader import WorkSheetParser

    book = sheet.parent
    with sheet._get_source() as source:
        parser = WorkSheetParser(
            source,
            sheet._shared_strings,
            data_only=results,
            epoch=book.epoch,
            date_formats=book._date_formats,
            timedelta_formats=book._timedelta_formats,
        )
        for _, row in parser.parse():
            for cell in row:
                if cell["value"] is not None or (results and cell["data_type"] != "n"):
                    yield (cell["row"] - 1, cell["column"] - 1), ReadOnlyCell(sheet, **cell)


def _sheet(texts: Iterable[tuple[_Place, str]], format: str, name: str, hidden: bool) -> Sheet:
    """Without the cells that have only a colour, a border or a blank."""
    cells: Cells = {}
    for (row, column), text in texts:
        if text.strip():
            cells.setdefault(row, {})[column] = text
    return Sheet.of_cells(cells, f"sheet {name!r} of an {format} workbook", name, hidden)


def _text(value: Any, number_format: str | None) -> str:
    if value is None or isinstance(value, str):
        return _WRITTEN_CONTROL.sub(lambda code: chr(int(code[1], 16)), value or "")
    if hasattr(value, "ref"):  # a formula for a range of cells
        return str(getattr(value, "text", ""))
    number_format = number_format or GENERAL
    return TypedCell.of(value, _shown(value, number_format), number_format)


def _shown(value: Any, number_format: str) -> str:
    r"""
    >>> _shown(16993.0, "General"), _shown(16993, r"0000\-0000"), _shown(datetime(1999, 1, 2), "")
    ('16993', '0001-6993', '1999-01-02')
    """
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    if not isinstance(value, int | float):
        return str(value)
    text = str(value) if isinstance(value, int) else f"{value:.15g}"
    places = re.sub(r'[\\"]', "", number_format)
    if text.isdigit() and (pattern := _DIGIT_PLACES.fullmatch(places)):
        text = text.zfill(places.count("0"))
        if pattern[1]:
            cut = 1 - len(pattern[1])
            return f"{text[:cut]}-{text[cut:]}"
    return text
