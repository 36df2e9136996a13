"""A table as it was read, before anything is known of its meaning."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

GENERAL = "General"
"""The number format of a cell that has none."""


class TypedCell(str):
    """The text of a workbook's number, date or truth value, which a workbook gets back as such."""

    value: Any
    number_format: str

    @classmethod
    def of(cls, value: Any, text: str | None = None, number_format: str = GENERAL) -> TypedCell:
        cell = cls(value if text is None else text)
        cell.value, cell.number_format = value, number_format
        return cell


@dataclass
class Sheet:
    rows: list[list[str]]
    """All rows, also the empty ones. They may differ in length."""
    form: str
    """How the file was read, for people: ``tab-separated text in UTF-8``."""
    name: str = ""
    """Its name in a workbook."""
    hidden: bool = False


def is_blank(row: list[str]) -> bool:
    return not any(map(str.strip, row))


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
