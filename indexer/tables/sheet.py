"""A table as it was read, before anything is known of its meaning."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

GENERAL = "General"
"""The number format of a cell that has none."""
WIDEST_GAP = 50
"""More empty rows or columns than this are closed up to one."""

_DOUBTS_NAMED = 10
_FEW_PLACES, _MOST_PLACES_A_CELL = 1_000_000, 100

Cells = dict[int, dict[int, str]]
"""The filled cells by row and column, which count from 0."""


class TypedCell(str):
    """The text of a workbook's number, date or truth value, which a workbook gets back as such."""

    value: Any
    number_format: str

    @classmethod
    def of(cls, value: Any, text: str | None = None, number_format: str = GENERAL) -> TypedCell:
        cell = cls(value if text is None else text)
        cell.value, cell.number_format = value, number_format
        return cell


class ScatteredError(ValueError):
    """The cells would make a table that is nearly all empty, and too large for that."""


@dataclass
class Sheet:
    rows: list[list[str]]
    """All rows, also the empty ones. They may differ in length."""
    form: str
    """How the file was read, for people: ``tab-separated text in UTF-8``."""
    name: str = ""
    """Its name in a workbook."""
    hidden: bool = False
    doubts: dict[int, str] = field(default_factory=dict)
    """What is wrong with the rows that may have been misread, by their place in `rows`."""
    row_places: Sequence[int] = ()
    """Where each row stands in the file, if gaps were closed up."""
    column_places: Sequence[int] = ()

    @classmethod
    def of_cells(cls, cells: Cells, form: str, name: str = "", hidden: bool = False) -> Sheet:
        """It costs by the cells that are filled, however far apart they lie."""
        row_places = _closed_up(cells)
        column_places = _closed_up({column for row in cells.values() for column in row})
        filled = sum(map(len, cells.values()))
        if len(row_places) * len(column_places) > max(_FEW_PLACES, filled * _MOST_PLACES_A_CELL):
            raise ScatteredError(
                f"{filled:,} cells are scattered over {len(row_places):,} rows and "
                f"{len(column_places):,} columns: delete those outside the table"
            )
        columns = {place: column for column, place in enumerate(column_places)}
        rows = []
        for row in (cells.get(place, {}) for place in row_places):
            width = columns[max(row)] + 1 if row else 0
            rows.append([row.get(place, "") for place in column_places[:width]])
        return cls(rows, form, name, hidden, {}, row_places, column_places)

    def row_number(self, row: int) -> int:
        """As a spreadsheet shows it."""
        return (self.row_places[row] if self.row_places else row) + 1

    def column_number(self, column: int) -> int:
        return (self.column_places[column] if self.column_places else column) + 1

    def column_letter(self, column: int) -> str:
        return letter(self.column_number(column) - 1)

    def tell(self, doubts: Mapping[int, str], warn: Callable[[str], None]) -> None:
        """Name the first rows that are in doubt, and count the rest."""
        rows = sorted(doubts)
        for row in rows[:_DOUBTS_NAMED]:
            warn(f"row {self.row_number(row)} {doubts[row]}")
        if rest := rows[_DOUBTS_NAMED:]:
            warn(f"in doubt as well: {rows_named(list(map(self.row_number, rest)))}")


def is_blank(row: list[str]) -> bool:
    return not any(map(str.strip, row))


def cells_at(row: Sequence[str], columns: Iterable[int]) -> list[str]:
    """A short row has empty cells at its end."""
    return [row[column] if column < len(row) else "" for column in columns]


def folded(heading: str) -> str:
    """
    >>> folded(" Print _Identifier"), folded("Título")
    ('printidentifier', 'titulo')
    """
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", heading.casefold())))


def rows_named(numbers: Sequence[int]) -> str:
    """
    >>> rows_named([3]), rows_named([3, 5, 8])
    ('row 3', 'row 3 and 2 more')
    """
    return f"row {numbers[0]}" + (f" and {len(numbers) - 1:,} more" if len(numbers) > 1 else "")


def letter(column: int) -> str:
    """A column's name in a spreadsheet.

    >>> letter(0), letter(25), letter(26)
    ('A', 'Z', 'AA')
    """
    before, last = divmod(column, 26)
    return (letter(before - 1) if before else "") + chr(ord("A") + last)


def _closed_up(filled: Iterable[int]) -> list[int]:
    """
    >>> _closed_up([0, 3, 9000])
    [0, 1, 2, 3, 4, 9000]
    """
    kept: list[int] = []
    for place in sorted(filled):
        start = kept[-1] + 1 if kept else 0
        kept += [start, place] if place - start > WIDEST_GAP else range(start, place + 1)
    return kept
