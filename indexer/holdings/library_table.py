"""Reading a table of libraries as people save it: which columns have ISIL, Sigel and name."""

from __future__ import annotations

import re
from collections.abc import Callable

from indexer.holdings.formats.texts import tidy
from indexer.tables.kinds import TableKind
from indexer.tables.sheet import Sheet, folded, is_blank

_ROWS_SEARCHED = 100
_LIBRARY = "(bibliothek|library|institution|einrichtung|organi[sz]ation)"
# For each column, patterns for a heading's letters and digits, the most telling first.
_HEADINGS = {
    "isil": ("isil", f"({_LIBRARY}s?)?isil(code|nr|nummer|number)?"),
    "sigel": ("sigel", f"({_LIBRARY}s?|zdb)?sie?gel"),
    "name": (
        "name",
        f"{_LIBRARY}s?name|name(der|of|ofthe)?{_LIBRARY}|(full|voll)name",
        f"{_LIBRARY}|bezeichnung|label",
    ),
}
_BREAK = re.compile(r"[\t\r\n]+")
_ISIL = re.compile(r"[A-Za-z]{1,4}[-‑][^\s;,|\"]+")
# Sigel are short forms, such as "Gö 116" and "Stg 117"; addresses have no blanks.
_NAME = re.compile(r"(?!\S+[:@]\S+$).*[^\W\d_][^\W\d_A-Z]{4}", re.DOTALL)


def rows_of(sheet: Sheet, warn: Callable[[str], None]) -> list[tuple[str, str, str]]:
    """ISIL, Sigel and name of each library. Raises `ValueError` if the columns cannot be told."""
    header = _header_row(sheet.rows)
    first = 0 if header is None else header + 1
    body = {n: row for n, row in enumerate(sheet.rows[first:], first) if not is_blank(row)}
    top = [] if header is None else sheet.rows[header]
    columns = _columns(top, list(body.values()))
    if "name" not in columns:
        warn("no column has the libraries' names; its heading would be 'name'")
    width = len(top) or min(map(len, body.values()))
    libraries, doubts = [], {n: doubt for n, doubt in sheet.doubts.items() if n in body}
    for number, row in body.items():
        isil, sigel, name = (_cell(row, columns.get(role)) for role in _HEADINGS)
        if number in doubts and len(row) > width:
            doubts[number] += ", and is left out"
        elif sigel or is_isil(isil) or (isil and name):
            libraries.append((isil, sigel, name))
        else:
            doubts[number] = "has neither ISIL nor Sigel, and is left out"
    sheet.tell(doubts, warn)
    if not libraries:
        warn("there is no library in it")
    return libraries


def _columns(top: list[str], body: list[list[str]]) -> dict[str, int]:
    """By their headings or, without any, in the order ISIL, Sigel, name."""
    if not top and not (body and is_isil(body[0][0])):
        raise ValueError("a row must name the columns isil, sigel and name")
    columns = _named(top) if top else {"isil": 0}
    free = [n for n in range(len(top) or max(map(len, body))) if n not in columns.values()]
    worded = [n for n in free if _has_names(body, n)]
    if not top:
        order = ("name", "sigel") if worded[:1] == [1] and 2 not in worded else ("sigel", "name")
        columns.update(zip(order, free, strict=False))
    elif "name" not in columns and len(worded) == 1:
        columns["name"] = worded[0]
    return columns


def _named(row: list[str]) -> dict[str, int]:
    headings, columns = list(map(folded, row)), dict[str, int]()
    for role, patterns in _HEADINGS.items():
        for pattern in patterns:
            for column, heading in enumerate(headings):
                if re.fullmatch(pattern, heading):
                    columns.setdefault(role, column)
    return columns


def _header_row(rows: list[list[str]]) -> int | None:
    """Rows above it, such as a title, are passed over."""
    named = (_named(row).keys() for row in rows[:_ROWS_SEARCHED])
    counts = [len(roles) if roles - {"name"} else 0 for roles in named]
    return counts.index(max(counts)) if any(counts) else None


def _has_names(body: list[list[str]], column: int) -> bool:
    cells = [cell for row in body if (cell := _cell(row, column))]
    return 2 * sum(1 for cell in cells if _NAME.match(cell)) > len(cells)


def _cell(row: list[str], column: int | None) -> str:
    return "" if column is None or column >= len(row) else tidy(_BREAK.sub(" ", row[column]))


def is_isil(cell: str) -> bool:
    return _ISIL.fullmatch(cell.strip()) is not None


LIBRARY_TABLE = TableKind("table of libraries", _header_row, _named, is_isil)
