"""Excel's workbooks. Their libraries are slow to import, so each is loaded when it is needed."""

from __future__ import annotations

import io
import re
import warnings
from collections.abc import Iterable, Iterator
from datetime import datetime, time
from typing import Any

from indexer.tables.sheet import GENERAL, Sheet, TypedCell

_DIGIT_PLACES = re.compile(r"0+(-0+)?")
# XML cannot hold control characters, so Excel writes them as _x000B_.
_WRITTEN_CONTROL = re.compile("_x(00[01][0-9A-F])_")


def read_xlsx(data: bytes) -> list[Sheet]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of styles and extensions that openpyxl passes over
        return list(_xlsx_sheets(data))


def read_xls(data: bytes) -> list[Sheet]:
    import xlrd

    book = xlrd.open_workbook(file_contents=data, formatting_info=True, logfile=io.StringIO())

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

    return [
        _sheet((map(text, row) for row in each.get_rows()), "xls", each.name, each.visibility > 0)
        for each in book.sheets()
    ]


def _xlsx_sheets(data: bytes) -> Iterator[Sheet]:
    from openpyxl import load_workbook

    written: Any = load_workbook(io.BytesIO(data), read_only=True, keep_links=False)
    computed: Any = None
    for sheet in written.worksheets:
        rows = _cells(sheet)
        if any(cell.data_type == "f" for row in rows for cell in row):
            computed = computed or load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            results = _cells(computed[sheet.title])
            rows = [list(map(_result, *pair)) for pair in zip(rows, results, strict=True)]
        texts = (
            (
                _text(cell.value, None if cell.data_type == "s" else cell.number_format)
                for cell in row
            )
            for row in rows
        )
        yield _sheet(texts, "xlsx", sheet.title, sheet.sheet_state != "visible")


def _cells(sheet: Any) -> list[Any]:
    sheet.reset_dimensions()  # Some programs state a wrong size.
    return list(sheet.iter_rows())


def _result(written: Any, computed: Any) -> Any:
    """A formula's result or, if it was saved without one, its text."""
    return written if computed.value is None and computed.data_type == "n" else computed


def _sheet(texts: Iterable[Iterable[str]], format: str, name: str, hidden: bool) -> Sheet:
    """Without the empty cells at the edges, which are there only for their colour or border."""
    rows = [_trimmed(list(row)) for row in texts]
    return Sheet(_trimmed(rows), f"sheet {name!r} of an {format} workbook", name, hidden)


def _trimmed(items: list[Any]) -> list[Any]:
    while items and not items[-1]:
        items.pop()
    return items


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
